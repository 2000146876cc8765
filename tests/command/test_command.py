#!/usr/bin/env -S python3 -B
"""The command line: finding the program, the options, and one line for each kind of bad input."""
import os
import re
import shutil
import struct
import subprocess
import unittest

from support import BUILD, DOSPLUG, HERE, TUNED, GuestCase

PRINT_TAIL = "mov bx, 1\n mov dx, 81h\n movzx cx, byte [80h]\n dos 4000h"
PRINT_ENVIRONMENT = """
        mov es, [2Ch]
        xor si, si
next:   call print_string
        print "|"
        cmp byte [es:si], 0
        jne next"""
PRINT_OWN_PATH = """
        mov es, [2Ch]
        mov si, -1
scan:   inc si
        cmp word [es:si], 0
        jne scan
        add si, 4
        call print_string"""


def dosplug(*words, **how):
    return subprocess.run([DOSPLUG, *words], capture_output=True, **how)


class Subcommands(GuestCase):
    def test_version(self):
        self.assertRegex(dosplug("--version").stdout, rb"\Adosplug \d+\.\d+\.\d+\n\Z")

    def test_the_manual_has_every_command_and_option(self):
        commands = re.findall(r"^  ([a-z]+) ", dosplug("--help").stdout.decode(), re.M)
        options = re.findall(r"^  (--[a-z-]+)", dosplug("run", "--help").stdout.decode(), re.M)
        self.assertIn("run", commands)
        self.assertIn("--drive", options)
        page = (HERE / "../../cli/dosplug.1").read_text().replace("\\-", "-")
        manual = (HERE / "../../docs/command.md").read_text()
        for word in commands + options:
            self.assertIn(word, page)
            self.assertIn(word, manual)

    def test_unknown_or_missing_command(self):
        self.assertRefused(dosplug("walk"), 125, "walk.*run, ")
        self.assertRefused(dosplug(), 125, "run, ")
        self.assertRefused(dosplug("run"), 125, "which program")

    def test_hosts(self):
        listing = dosplug("hosts").stdout.decode()
        self.assertRegex(listing, r"(?m)^unicorn +usable.*default" if TUNED else r"(?m)^dosbox +usable.*default")
        self.assertRegex(listing, r"(?m)^x86emu +usable")

    def test_a_host_that_was_not_built_names_its_package(self):
        (self.top / "config.status").touch()
        (self.top / "cli").mkdir()
        bare = shutil.copy(DOSPLUG, self.top / "cli")
        listing = subprocess.run([bare, "hosts"], capture_output=True).stdout.decode()
        self.assertRegex(listing, r"(?m)^x86emu +lacks .*libx86emu-dev")
        self.assertRefused(subprocess.run([bare, "run", "T"], capture_output=True), 125, "libunicorn-dev")

    def test_another_library(self):
        environment = {**os.environ, "DOSPLUG_LIBRARY": str(self.top / "absent.so")}
        self.assertRefused(self.guest("", env=environment), 125, "absent.so")


class FindingTheProgram(GuestCase):
    def test_any_case_and_no_extension(self):
        self.assemble("exit 7", "Sub/Hello.com")
        for name in ("Sub/Hello.com", "sub/HELLO", "./SUB/hello.COM", r"sub\hello", r"c:\SUB\HELLO.COM",
                     str(self.dir / "SUB/hello")):
            with self.subTest(name):
                self.assertPrints(self.launch(name), b"", 7)

    def test_long_name(self):
        self.assemble(PRINT_OWN_PATH, "a long name.com")
        self.assertRegex(self.launch("A Long Name").stdout, rb"\AC:\\ALON.*~.*\.COM\Z")

    def test_a_dos_program_comes_before_a_host_program(self):
        self.assemble("exit 7", "HELLO.COM")
        shutil.copy("/bin/true", self.dir / "hello")
        self.assertPrints(self.launch("hello"), b"", 7)

    def test_along_path(self):
        self.assemble("exit 7", "BIN/TOOL.COM")
        self.assertPrints(self.launch("--env", r"PATH=C:\BIN", "tool"), b"", 7)

    def test_the_guests_directory_comes_first(self):
        self.assemble("exit 1")
        self.assemble("exit 2", "SUB/T.COM")
        self.assertPrints(self.launch("--cwd", r"C:\SUB", "T"), b"", 2)
        self.assertPrints(self.launch("--drive", "C=SUB", "T"), b"", 2)
        self.assertPrints(self.launch("--drive", "C=SUB", "./T"), b"", 1)

    def test_outside_every_drive(self):
        program = self.assemble(f'{PRINT_OWN_PATH}\n open 3D00h, "Y:BESIDE.TXT"\n mov bp, bx\n copy bp, 1, 9', "../far/T.COM")
        program.with_name("beside.txt").write_text(" and its file")
        self.assertPrints(self.launch("../far/t"), rb"Y:\T.COM and its file")

    def test_its_directory_joins_path(self):
        self.assemble(PRINT_ENVIRONMENT, "../far/T.COM")
        self.assertRegex(self.launch("--env", r"path=C:\BIN", "../far/t").stdout, rb"PATH=C:\\BIN;(Z:\\;)?Y:\\\|")

    def test_everything_after_it_is_the_guests(self):
        self.assemble(PRINT_TAIL)
        self.assertPrints(self.launch("T", "--help", "--", "/x", "a b", "é"), b" --help -- /x a b \x82")
        self.assertPrints(self.launch("--", "T", "x" * 125), b" " + b"x" * 125)

    def test_compiled_c(self):
        subprocess.run(["bcc", "-ansi", "-Md", "-o", self.dir / "WORDS.COM", HERE / "words.c"], check=True)
        self.assertPrints(self.launch("words", "a", "b", given=b"1\n2\n3\n"), b"[a][b] 3 lines\r\n", 3)

    def test_the_demo(self):
        result = self.launch(BUILD / "examples/DEMO.COM")
        self.assertIn(b"Found NOTE3.TXT; a child program types it: This is note 3.\r\n", result.stdout)
        self.assertEqual(result.returncode, 0)


class Options(GuestCase):
    def test_drive_and_cwd(self):
        (self.top / "d,e" / "sub").mkdir(parents=True)
        self.assemble('open 3C00h, "NEW.TXT"\n write bx, "new"')
        self.assertPrints(self.launch("--drive", "d=../d,e", "--cwd", r"D:\SUB", "T"), b"")
        self.assertEqual([p.read_text() for p in (self.top / "d,e/sub").iterdir()], ["new"])

    def test_drive_options(self):
        self.assemble('open 3C00h, "NEW.TXT"')
        self.assertNotEqual(self.launch("--drive", "C=.,ro", "T").returncode, 0)
        self.assertIsNone(self.find("NEW.TXT"))

    def test_env(self):
        self.assertIn(b"|LIB=C:\\lib|", b"|" + self.guest(PRINT_ENVIRONMENT, "--env", r"LIB=C:\lib").stdout)

    def test_memory(self):
        self.assertPrints(self.guest("show [2]\n int 12h\n show ax", "--memory", "256"), b"4000 0100 ")

    def test_dos_and_dos_for(self):
        self.assemble("dos 3000h\n show ax")
        self.assertPrints(self.launch("T"), b"0005 ")
        self.assertPrints(self.launch("--dos", "msdos-4.00", "T"), b"0004 ")
        self.assertPrints(self.launch("--dos-for", "T.COM=msdos-4.00", "T"), b"0004 ")

    def test_country_and_codepage(self):
        source = "mov dx, BUFFER\n dos 3800h\n show bx\n dos 6601h\n show bx"
        self.assertPrints(self.guest(source, "--country", "49", "--codepage", "850"), b"0031 0352 ")

    def test_share(self):
        self.assemble('open 3D10h, "T.COM"\n open 3D12h, "T.COM"')
        self.assertEqual(self.launch("T").returncode, 0)
        self.assertEqual(self.launch("--share", "T").returncode, 99)

    def test_clock(self):
        self.assemble("""
            dos 2A00h\n show cx\n show dx\n dos 2C00h\n show cx\n show dx
            mov ah, 2\n int 1Ah\n show cx\n mov ah, 4\n int 1Ah\n show cx\n show dx
            hlt\n hlt\n mov ah, 0\n int 1Ah\n show cx\n show dx""")
        for time in ("1994-05-31T12:00:00", "1994-05-31 12:00", "1994-05-31T12:00:00+02:00"):
            self.assertPrints(self.launch("--clock", time, "T"), b"07CA 051F 0C00 0000 1200 1994 0531 000C 0058 ")

    def test_aux_and_printer(self):
        (self.top / "aux").write_bytes(b"in")
        source = """
            dos 0300h\n mov dl, al\n dos 0400h\n dos 0500h
            mov ax, "!"\n xor dx, dx\n int 17h"""
        self.assertPrints(self.guest(source, "--aux", "../aux", "--printer", "../prn"), b"")
        self.assertEqual(((self.top / "aux").read_bytes(), (self.top / "prn").read_bytes()), (b"ini", b"i!"))

    def test_net_share(self):
        (self.top / "far").mkdir()
        (self.top / "far/note.txt").write_text("shared")
        source = r"""
            text si, "N:"
            text di, "\\HOST\FAR", 0
            mov bl, 4
            dos 5F03h
            open 3D00h, "N:\NOTE.TXT"
            mov bp, bx
            copy bp, 1, 99"""
        self.assertPrints(self.guest(source, "--net-share", r"\\HOST\FAR=../far"), b"shared")

    def test_verbose(self):
        self.assemble("mov ah, 0DCh\n int 21h")
        self.assertPrints(self.launch("T"), b"")
        self.assertRefused(self.launch("--verbose", "T"), 0, "DC")


class BadInput(GuestCase):
    def test_options(self):
        self.assemble("")
        for words, cause in [
            (["--speed"], "--speed"),
            (["--host", "vice"], "vice.*unicorn, .*x86emu"),
            (["--dos", "cp/m"], "cp/m"),
            (["--dos", "msdos-9"], "msdos-9.*msdos-4.00.*msdos-5.00"),
            (["--dos", "host"], "--host dosbox"),
            (["--window"], "--host dosbox"),
            (["--drive", "D=absent"], "(?<=dosplug: )drive D: absent"),
            (["--drive", "D=.,fast"], "fast"),
            (["--drive", "DD=."], "DD="),
            (["--drive", "D="], "D="),
            (["--cwd", r"C:\ABSENT"], "ABSENT"),
            (["--env", "=NAMELESS"], "NAMELESS"),
            (["--memory", "9000"], "9000.*640"),
            (["--memory", "lots"], "lots"),
            (["--timeout", "-1"], "-1"),
            (["--timeout", "nan"], "nan"),
            (["--clock", "noon"], "noon"),
            (["--clock", "1970-01-01"], "1980"),
            (["--codepage", "1"], "437"),
            (["--country", "0x"], "0x"),
            (["--printer", "absent/prn"], "absent/prn"),
            (["--aux", "absent/aux"], "absent/aux"),
        ]:
            with self.subTest(words):
                self.assertRefused(self.launch(*words, "T"), 125, cause)

    def test_not_found(self):
        for name in ("absent", "absent/t.com", "/absent/t.com", r"Q:\T.COM", "''", "."):
            with self.subTest(name):
                self.assertRefused(self.launch(name.strip("'")), 127, "(?i:" + re.escape(name) + ")")

    def test_control_characters_stay_out_of_the_line(self):
        self.assertRefused(self.launch("/a\nb\033[2J"), 127, r"a\?b\?\[2J")

    def test_not_loadable(self):
        header = b"MZ" + struct.pack("<13H", 0, 20, 0, 2, 0, 0xFFFF, 0, 0x100, 0, 0, 0, 28, 0)
        for name, content in [("SHORT.EXE", header[:9]), ("CUT.EXE", header + bytes(40)),
                              ("BIG.COM", bytes(70000)), ("LINUX.EXE", b"\x7fELF" + bytes(400)),
                              ("NOTES.TXT", b"Some notes.\n")]:
            with self.subTest(name):
                (self.dir / name).write_bytes(content)
                self.assertRefused(self.launch("--timeout", "5", name), 126, name)

    def test_an_exe_may_lack_a_few_bytes(self):
        header = b"MZ" + struct.pack("<15H", 39, 1, 0, 2, 32, 0xFFFF, 0, 0x100, 0, 0, 0, 28, 0, 0, 0)
        (self.dir / "T.EXE").write_bytes(header + b"\xB8\x07\x4C\xCD\x21")  # exit 7
        self.assertPrints(self.launch("T"), b"", 7)

    def test_long_tail(self):
        self.assemble("")
        self.assertRefused(self.launch("T", "x" * 126), 125, "126")


if __name__ == "__main__":
    unittest.main()
