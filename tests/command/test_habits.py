#!/usr/bin/env -S python3 -B
"""What makes a DOS tool fit among Unix's: files of options, paths, text, completion and the manual."""
import os
import re
import shutil
import subprocess
import unittest

from support import DOSPLUG, HERE, GuestCase

TOP = HERE.parent.parent
SHOW_TAIL = "mov bx, 1\n mov dx, 81h\n movzx cx, byte [80h]\n dos 4000h"
SHOW_DIRECTORY = "mov ah, 19h\n int 21h\n mov ah, 0\n show ax\n mov dl, 0\n mov si, BUFFER\n dos 4700h\n call print_string"
SHOW_VARIABLES = 'mov es, [2Ch]\n xor si, si\n more: call print_string\n print "|"\n cmp byte [es:si], 0\n jne more'


class Habits(GuestCase):
    def dosplug(self, *words, **how):
        return subprocess.run([DOSPLUG, *map(str, words)], stdin=subprocess.DEVNULL, capture_output=True,
                              **{"cwd": self.dir, **how})

    def make(self, *names):
        for name in names:
            (self.dir / name).parent.mkdir(parents=True, exist_ok=True)
            (self.dir / name).touch()


class Config(Habits):
    def config(self, text):
        path = self.top / "options"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    def test_version_1_is_read(self):
        shutil.copy(HERE / "fixtures/version-1.conf", self.top)
        (self.top / "tools/my lib").mkdir(parents=True)
        source = "\n".join([SHOW_DIRECTORY, "dos 3000h\n show ax", SHOW_VARIABLES, r"print `\r\n`", 'write 4, "printed"',
                            'text dx, "NEW"\n mov ah, 39h\n int 21h\n jnc failed'])
        result = self.guest(source, "--config", self.top / "version-1.conf", env={**os.environ, "PASSED": "on"})
        self.assertEqual((result.stderr, result.returncode), (b"", 0))
        self.assertRegex(result.stdout, rb"\A0003 MYLIB~11E03 .*\|\n\Z")
        for variable in (rb"LIB=D:\LIB;D:\MORE|", b"NOTE=a # b|", b"PASSED=on|"):
            self.assertIn(variable, result.stdout)
        self.assertEqual((self.top / "printer.txt").read_bytes(), b"printed")

    def test_the_command_line_wins(self):
        path = self.config("env = A=file\nenv = B=file\ndrive = C=missing\ndos = unheard-of")
        result = self.guest(SHOW_VARIABLES, "--env", "a=line", "--config", path, "--drive", "c=.", "--dos", "msdos-5.00")
        self.assertEqual(sorted(re.findall(rb"\b[AB]=\w+", result.stdout)), [b"A=line", b"B=file"])

    def test_only_when_asked(self):
        self.assemble(SHOW_VARIABLES)
        how = {"env": {**os.environ, "DOSPLUG_CONFIG": str(self.config("Env = A=1\r\n".encode("utf-16")))}}
        self.assertIn(b"A=1|", self.launch("T", **how).stdout)
        self.assertIn(b"A=1|", self.dosplug("T.COM", **how).stdout)
        self.assertNotIn(b"A=1|", self.launch("--config", "", "T", **how).stdout)

    def test_a_driver_is_beside_the_file(self):
        (self.top / "beside.sys").write_text("no driver")
        self.assemble("")
        result = self.launch("--config", self.config("device = beside.sys,/A"), "T")
        self.assertEqual(result.stderr, self.launch("--device", f"{self.top}/beside.sys,/A", "T").stderr)

    def test_mistakes_name_their_line(self):
        for text, complaint in (("colour = red", "unknown key 'colour'"), ("format = 2", "format '2'"),
                                ("share = maybe", "yes or no"), ("memory = 9999", "64 to 640"), ("[other]", "section"),
                                ("config = more", "another"), ("timeout =", "needs a value"), ("files = 9", "twice")):
            with self.subTest(text):
                self.assertRefused(self.launch("--config", self.config(f"files = 20\n{text}"), "T"), 125,
                                   f"options:2: .*{complaint}")
        self.assertRefused(self.launch("--config", "absent", "T"), 125, "absent")

    def test_passing_on_a_variable(self):
        result = self.guest(SHOW_VARIABLES, "--env", "MINE", "--env", "UNSET_HERE", env={"MINE": "a b=c", "OTHER": "x"})
        self.assertEqual(re.findall(rb"(?:MINE|UNSET|OTHER)[^|]*", result.stdout), [b"MINE=a b=c"])


class Paths(Habits):
    def test_cwd_takes_a_host_path(self):
        self.make("src/long directory/x")
        self.assertPrints(self.guest(SHOW_DIRECTORY, "--cwd", self.dir / "src/long directory"), rb"0002 SRC\LONGDI~1")
        self.assertPrints(self.launch("--cwd", "/src", "./T"), b"0002 SRC")
        self.assertRefused(self.launch("--cwd", self.top, "./T"), 125, str(self.top))

    def test_arguments(self):
        self.make("src/a.c", "src/inc/x.h", "out/x", "a.c", "src/one, two.c", "../outside/b.c")
        self.assemble(SHOW_TAIL)
        for given, wanted in {
                f"{self.dir}/src/a.c": r"C:\SRC\A.C", "src/a.c,out/a.exe;": r"SRC\A.C,OUT\a.exe;",
                "-Isrc/inc": r"-ISRC\INC", "/Foout/": "/FoOUT\\", f"/Fo{self.dir}/n.obj": r"/FoC:\n.obj",
                "@src/a.c": r"@SRC\A.C", "name=./a.c": "name=A.C", "src/*.c": r"SRC\*.c",
                "src/one, two.c": r"SRC\ONE_TW~1.C", "../outside/b.c": r"Y:\B.C",
                **{same: same for same in ("/c", "/AL/Ox", "1/2", "a.c", "/tmp", "/", r"C:\SRC", "D:src/a.c")}}.items():
            with self.subTest(given):
                self.assertPrints(self.launch("--host-paths", "T", given), b" " + wanted.encode())
        self.assertPrints(self.launch("--host-paths", "--cwd", "OUT", "./T", "a.c", "all"), rb" C:\A.C all")
        self.assertPrints(self.launch("T", "src/a.c"), b" src/a.c")

    def test_the_path_command(self):
        self.make("Sub Dir/Long Name.txt", "../d/x")
        result = self.dosplug("path", "--drive", "D=../d", "Sub Dir/Long Name.txt", "../d/new.c", ".",
                              r"c:\subdir~1\LONGNA~1.TXT", r"D:NEW.C", r"\SUBDIR~1\..")
        self.assertEqual(result.stdout.decode().splitlines(), [
            r"C:\SUBDIR~1\LONGNA~1.TXT", r"D:\new.c", "C:\\",
            f"{self.dir}/Sub Dir/Long Name.txt", f"{self.top}/d/new.c", str(self.dir)])
        self.assertPrints(self.dosplug("path", "--to-host", "SUBDIR~1"), f"{self.dir}/Sub Dir\n".encode())
        for path in (self.top, "Q:\\X", "C:\\.."):
            self.assertRefused(self.dosplug("path", path), 125, "not .*drive")

    def test_a_program_in_the_place_of_a_command(self):
        self.assemble(SHOW_TAIL + "\n exit 3")
        for name in ("t.com", self.dir / "T.COM"):
            self.assertPrints(self.dosplug(name, "--help", "x"), b" --help x", 3)
        self.assertRefused(self.dosplug("t"), 125, "unknown command")


class Scratch(Habits):
    def test_each_run_has_its_own(self):
        self.assemble(r"""open 5B00h, "T:\TMP\001"
                          write bx, "data"
                          dos 3E00h
                          print "made"
                          dos 0800h""")
        how = {"env": {**os.environ, "TMPDIR": str(self.dir)}}
        first = self.start("T", stdin=subprocess.PIPE, **how)
        self.assertEqual(first.stdout.read(4), b"made")
        self.assertPrints(self.launch("T", given=b"x", **how), b"made")
        first.kill()
        self.finish(first)
        self.assertEqual(os.listdir(self.dir), ["T.COM"])

    def test_the_users_choice_stands(self):
        self.assemble(SHOW_VARIABLES)
        for options, wanted in (([], [rb"TEMP=T:\TMP", rb"TMP=T:\TMP"]), (["--drive", "T=."], [rb"TEMP=S:\TMP", rb"TMP=S:\TMP"]),
                                (["--env", "tmp=C:"], [rb"TEMP=T:\TMP", b"TMP=C:"]), (["--env", "TMP=", "--env", "TEMP="], [])):
            self.assertEqual(sorted(re.findall(rb"TE?MP=[^|]*", self.launch(*options, "T").stdout)), wanted)


class Text(Habits):
    def test_input(self):
        self.assemble('open 3C00h, "OUT"\n mov bp, bx\n copy 0, bp, 3')
        edge = b"x" * (65536 - 1)  # The next character lies across two reads.
        for given, wanted in (("\ufeffé\nø€\r\n".encode() + b"\x82\xC3", b"\x82\r\n\x9B?\r\n\x82\xC3"),
                              (edge + "é".encode(), edge + b"\x82"), (edge + b"\r\n", edge + b"\r\n")):
            (self.top / "in").write_bytes(given)
            with open(self.top / "in") as file:
                self.assertPrints(self.launch("--text", "--codepage", "850", "T", stdin=file), b"")
            self.assertEqual(self.find("OUT").read_bytes(), wanted)

    def test_output(self):
        source = r"""print `\x82\r`
                     mov ax, 0E0Ah
                     int 10h
                     print `a\rb\x1A\r`
                     write 2, `\xC9\r\n`"""
        result = self.guest(source, "--text")
        self.assertEqual((result.stdout, result.stderr), ("é\na\rb\r".encode(), "╔\n".encode()))

    def test_a_unix_pipe_answers_a_prompt(self):
        source = "mov byte [BUFFER], 40\n" + "mov dx, BUFFER\n dos 0A00h\n" * 2 + "exit [BUFFER + 1]"
        self.assertEqual(self.guest(source, "--text", given=b"one\nseven\n").returncode, 5)


class Help(Habits):
    def commands(self):
        return re.findall(r"(?m)^  ([a-z]+)  ", self.dosplug("--help").stdout.decode())

    def complete(self, *words):
        script = f'. {TOP}/cli/completion/dosplug; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))\n' \
                 '_dosplug "$1" "${@: -1}"; echo "${COMPREPLY[@]}"'
        return subprocess.check_output(["bash", "-c", script, "-", DOSPLUG, *words], cwd=self.dir, text=True).split()

    def test_completion(self):
        self.make("prog.exe")
        self.assertLessEqual(set(self.commands()), set(self.complete("")))
        self.assertEqual(self.complete("run", "--no-"), ["--no-xms", "--no-ems"])
        self.assertEqual(self.complete("diff", "--share", "--codep"), ["--codepage"])
        self.assertEqual(self.complete("run", "--host", "=", "x8"), ["x86emu"])
        self.assertIn("msdos-3.30", self.complete("run", "--dos", "msdos-3"))
        self.assertEqual(self.complete("run", "--env", "A", "=", "b", "--timeout", "5", "pr"), ["prog.exe"])
        self.assertEqual(self.complete("run", "--timeout", "pr"), [])
        self.assertEqual(self.complete("run", "prog.exe", "--no-"), [])

    def test_the_man_page_has_every_command_and_option(self):
        page = (TOP / "cli/dosplug.1").read_text().replace("\\-", "-")
        for command in self.commands():
            with self.subTest(command):
                self.assertRegex(page, rf"(?m)^\.SS dosplug {command}\b")
                options = re.findall(r"(?m)^ +(?:-., )?(--[-a-z0-9]+)", self.dosplug(command, "--help-all").stdout.decode())
                self.assertEqual([o for o in options if not o.startswith("--help") and not re.search(o + r"(?![-a-z])", page)], [])


if __name__ == "__main__":
    unittest.main()
