#!/usr/bin/env -S python3 -B
"""Paths, text and Ctrl-C mean to dosplug what they mean to the user and to the OS."""
import os
import shlex
import signal
import subprocess
import termios
import unittest

from support import DOSPLUG, GuestCase, Terminal, wait_until

os.environ["PATH"] += ":/usr/sbin:/sbin"
SHOW_TAIL = "mov bx, 1\n mov dx, 81h\n movzx cx, byte [80h]\n dos 4000h"
NEXT_DISK = b"\x1e\r"
DRIVER = """
        dd -1\n dw 8000h, keep, serve\n db 'MYDEV   '
packet: dd 0
keep:   mov [cs:packet], bx\n mov [cs:packet + 2], es\n retf
serve:  push es\n push bx\n les bx, [cs:packet]\n mov word [es:bx + 3], 100h
        mov word [es:bx + 14], last\n mov [es:bx + 16], cs\n pop bx\n pop es\n retf
last:
"""


class Shell(GuestCase):
    def put(self, name, text):
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def batch(self, text, *options, **how):
        self.put("T.BAT", f"@ECHO OFF\n{text}\n")
        return self.launch(*options, self.dir / "T.BAT", **how)

    def both_disks(self, *options):
        return self.batch("TYPE A:ID\nPAUSE>NUL\nTYPE A:ID", *options, given=NEXT_DISK)


class Separators(Shell):
    FOLDER = "Smith, John/c++"

    def setUp(self):
        super().setUp()
        for number in "12":
            self.put(f"{self.FOLDER}/{number}/id", number)

    def test_a_set_and_an_overlay(self):
        drive = f"A={self.FOLDER}/1+{self.FOLDER}/2,overlay={self.FOLDER}/saves,case=upper"
        self.assertEqual(self.both_disks("--drive", drive).stdout, b"12")
        self.assertPrints(self.batch("ECHO x>A:NEW", "--drive", drive), b"")
        self.assertEqual((self.dir / self.FOLDER / "saves/1/NEW").read_bytes(), b"x\r\n")

    def test_every_path_in_a_file_of_options_is_relative_to_it(self):
        self.put("2/id", "another")
        config = self.put(f"{self.FOLDER}/run.conf", "drive = A=1 + 2 , overlay=saves\ndrive = D=.,ro\n")
        self.assertEqual(self.both_disks("--config", config).stdout, b"12")
        self.assertTrue((self.dir / self.FOLDER / "saves/2").is_dir())

    def test_a_driver(self):
        source = self.put("d.asm", DRIVER)
        subprocess.run(["nasm", "-o", self.dir / self.FOLDER / "d.sys", source], check=True)
        config = self.put(f"{self.FOLDER}/run.conf", "device = d.sys,/x\n")
        for options in (["--device", f"{self.FOLDER}/d.sys,/x"], ["--config", config]):
            self.assertPrints(self.batch("IF EXIST MYDEV ECHO yes", *options), b"yes\r\n")
            subprocess.run([DOSPLUG, "diff", *options, "--left", "unicorn:msdos-5.00", "--right", "unicorn:msdos-5.00", "T.BAT"],
                           cwd=self.dir, check=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)

    def test_arguments(self):
        self.assemble(SHOW_TAIL)
        result = self.launch("--host-paths", "T", f"{self.FOLDER}/1/id+{self.FOLDER}/2/new,x", f"-I{self.FOLDER}/1")
        self.assertPrints(result, rb" SMITH_~1\C__~1\1\ID+SMITH_~1\C__~1\2\new,x -ISMITH_~1\C__~1\1")


class BelowALink(Shell):
    def setUp(self):
        super().setUp()
        self.put("real/src/a", "right")
        self.put("other/src/a", "wrong")
        self.put("real/build/run.conf", "drive = D=../src\n")
        self.link = self.dir / "other/build"
        self.link.symlink_to("../real/build")
        self.inside = {"cwd": self.link, "env": {**os.environ, "PWD": str(self.link)}}

    def test_arguments(self):
        for path in ("../src/a", self.link / "../src/a"):
            result = self.launch("--host-paths", "--drive", f"D={self.dir}", "COMMAND", "/C", "TYPE", path, **self.inside)
            self.assertPrints(result, b"right")

    def test_a_file_of_options(self):
        self.assertPrints(self.batch("TYPE D:A", "--config", self.link / "run.conf"), b"right")

    def test_converting_paths(self):
        for words, wanted in ((["--drive", f"D={self.dir}", "../src/a"], r"D:\REAL\SRC\A"),
                              (["--drive", "D=../src", r"D:\A"], self.dir / "real/src/a")):
            self.assertEqual(subprocess.check_output([DOSPLUG, "path", *words], text=True, **self.inside), f"{wanted}\n")


class OverlaysOfASet(Shell):
    def setUp(self):
        super().setUp()
        for name in ("one/disk", "two/disk", "three"):
            self.put(f"{name}/id", name)

    def test_each_disk_has_its_own(self):
        self.batch("ECHO x>>A:ID", "--drive", "A=three+one/disk,overlay=saves")
        self.assertEqual(self.both_disks("--drive", "A=one/disk+three,overlay=saves").stdout, b"one/diskthreex\r\n")

    def test_disks_of_one_name(self):
        drive = ("--drive", "A=one/disk+two/disk,overlay=saves")
        self.batch("ECHO x>>A:ID", *drive)
        self.assertEqual(self.both_disks(*drive).stdout, b"one/diskx\r\ntwo/disk")
        self.assertEqual(self.both_disks("--drive", "A=two/disk+one/disk,overlay=saves").stdout, b"two/diskone/diskx\r\n")

    def test_a_disk_with_a_comma(self):
        self.put("disk,ro/id", "four")
        self.assertPrints(self.batch("ECHO x>>A:ID", "--drive", "A=disk,ro+three,overlay=saves"), b"")
        self.assertEqual((self.dir / "saves/disk,ro/id").read_bytes(), b"fourx\r\n")

    def test_one_overlay_for_all_still_opens(self):
        self.batch("ECHO saved>A:ID", "--drive", "A=three,overlay=saves")
        result = self.both_disks("--drive", "A=three+one/disk,overlay=saves")
        self.assertEqual((result.stdout, result.returncode), (b"saved\r\n" * 2, 0))
        self.assertIn(b"is one overlay", result.stderr)


class Text(GuestCase):
    def converted(self, given, *options):
        self.assemble('open 3C00h, "OUT"\n mov bp, bx\n copy 0, bp, 500')
        (self.top / "in").write_bytes(given)
        with open(self.top / "in") as file:
            self.result = self.launch("--text", *options, "T", stdin=file)
        return self.find("OUT").read_bytes()

    def test_dos_text_stays(self):
        for text, page in (("─┐\r\n┌──┐\r\n╔══╗", 437), ("герой\r\n", 866), ("x" * 65535 + "┌──┐", 437)):
            self.assertEqual(self.converted(text.encode(f"cp{page}"), "--codepage", page), text.encode(f"cp{page}"))
            self.assertPrints(self.result, b"")

    def test_accents_are_composed(self):
        self.assertEqual(self.converted("e\u0301\0A\u030A\n".encode()), b"\x82\0\x8F\r\n")
        self.assertEqual(self.converted(b"\n" * 65535 + "e\u0301".encode())[-2:], b"\n\x82")

    def test_a_wrong_guess_is_reported(self):
        self.assertEqual(self.converted("é\n".encode() + b"x\n" * 40000 + b"\xDA\xC4\xBF")[-3:], b"\xDA\xC4\xBF")
        self.assertRefused(self.result, 125, "not UTF-8")

    def test_a_key_needs_no_line_end(self):
        self.assemble("dos 0800h\n mov ah, 4Ch\n int 21h")
        process = self.start("--text", "T", stdin=subprocess.PIPE, bufsize=0)
        process.stdin.write("é".encode())
        self.assertEqual(process.wait(30), 0x82)


class SharedTerminal(GuestCase):
    def script(self, text):
        return Terminal(self, ["bash", "-c", text.format(run=shlex.join(self.command()))])

    def test_sigint_stops_a_script(self):
        self.assemble('print "ready"\n jmp $')
        process = self.enterContext(subprocess.Popen(
            ["bash", "-c", shlex.join(self.command("T")) + "; echo went on"], cwd=self.dir, bufsize=0,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, start_new_session=True))
        self.assertEqual(process.stdout.read(5), b"ready")
        os.killpg(process.pid, signal.SIGINT)
        self.assertEqual(self.finish(process).stdout, b"")

    def test_a_typed_ctrl_c_stops_a_script(self):
        self.assemble("dos 0800h")
        (self.dir / "B.BAT").write_text("@T\n@T\n")
        for program, keys in (("T", "\x03"), ("B", "\x03y")):
            terminal = self.script(f"{{run}} {program}; echo went on")
            terminal.type(keys)
            self.assertEqual((terminal.finish(), terminal.modes()), (-signal.SIGINT, terminal.first_modes))

    def test_a_status_of_130_does_not(self):
        self.assemble("dos 0800h\n exit 130")
        terminal = self.script("{run} T; echo went on")
        terminal.type("x")
        self.assertEqual(terminal.finish(), 0)

    def test_overlapping_runs_leave_the_modes_as_they_were(self):
        """Each looks for keys until a file of its name is there."""
        for name in "AB":
            self.assemble(f'dos 0B00h\n open 3C00h, "{name}.ON"\n again: hlt\n dos 0B00h\n text dx, "{name}.OFF"\n'
                          "mov ax, 4300h\n int 21h\n jc again", f"{name}.COM")
        for order in ("ab", "ba"):
            terminal = self.script("({run} A </dev/tty; touch a.end) & until [ -e a.on ]; do sleep .02; done; "
                                   "{run} B; touch b.end; wait")
            wait_until((self.dir / "b.on").exists, "both to run")
            for name in order:
                wait_until(lambda: not terminal.modes()[3] & termios.ICANON, "raw mode")
                (self.dir / f"{name}.off").touch()
                wait_until((self.dir / f"{name}.end").exists, "its end")
            self.assertEqual((terminal.finish(), terminal.modes()), (0, terminal.first_modes))
            for path in self.dir.glob("[ab].[oe]*"):
                path.unlink()


if __name__ == "__main__":
    unittest.main()
