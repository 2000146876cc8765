#!/usr/bin/env -S python3 -B
"""The shell's commands lose no file: not to an alias, a failing disk or another encoding."""
import os
import subprocess
import sys
import unittest

from shell import HERE, ShellCase, dos_text

sys.path.insert(0, str(HERE.parent / "faults"))
from faults import each_fault  # noqa: E402

MARK = b"\xEF\xBB\xBF"


class Files(ShellCase):
    def files(self, name):
        return {path.name: path.read_bytes() for path in (self.dir / name).iterdir()}

    def image(self, *files):
        image = self.top / "a.img"
        subprocess.run(["mformat", "-C", "-f", "360", "-i", image], check=True)
        if files:
            subprocess.run(["mcopy", "-i", image, *files, "::"], check=True)
        return image


class Aliases(Files):
    def test_a_copy_has_the_long_name_of_its_source(self):
        for number, (text, dos) in enumerate([(r"COPY src\hello_world.c {}", "5.00"), (r"COPY src\*.c {}", "3.30"),
                                              (r"COPY src {}", "6.22"), (r"COPY src\*.c {}\*.c", "7.10"),
                                              (r"FOR %%F IN (src\*.c) DO COPY %%F {}", "5.00")]):
            with self.subTest(text):
                self.put("src/hello_world.c", "new")
                self.put(f"d{number}/hello_again.c", "precious")
                self.assertSays(self.batch(text.format(f"d{number}") + ">NUL", "--dos", dos), "")
                self.assertEqual(self.files(f"d{number}"), {"hello_again.c": b"precious", "hello_world.c": b"new"})

    def test_each_file_replaces_its_own_older_copy(self):
        names = ["hello_world.c", "hello_worm.c", "Hello wide world.text", ".profile", "a.b.c"]
        for name in names:
            self.put(f"src/{name}", name)
        self.put("dst/hello_again.c", "precious")
        self.put("dst/hello_worm.c", "old")
        self.assertSays(self.batch(r"COPY src\*.* dst>NUL"), "")
        self.assertEqual(self.files("dst"), {**self.files("src"), "hello_again.c": b"precious"})

    def test_another_extension(self):
        self.put("d/hello_world.c", "new")
        self.put("d/hello_again.bak", "precious")
        self.assertSays(self.batch("COPY d\\*.c d\\*.bak>NUL\nREN d\\*.c *.old"), "")
        self.assertEqual(self.files("d"),
                         {"hello_again.bak": b"precious", "hello_world.bak": b"new", "hello_world.old": b"new"})

    def test_a_long_extension(self):
        self.put("d/hello_world.c", "new")
        self.put("d/hello_again.backup", "precious")
        for options in ((), ("--drive", "C=.,long-names")):
            self.assertSays(self.batch(r"COPY d\*.c d\*.backup>NUL", *options), "")
            self.assertEqual(self.files("d"),
                             {"hello_again.backup": b"precious", "hello_world.backup": b"new", "hello_world.c": b"new"})

    def test_joining_finds_the_namesake(self):
        for name in ("a/hello_world.c", "b/hello_again.c", "b/hello_world.c"):
            self.put(name, name)
        (self.dir / "d").mkdir()
        self.assertSays(self.batch(r"COPY /B a\*.c + b\*.c d\*.c>NUL"), "")
        self.assertEqual(self.files("d"), {"hello_world.c": b"a/hello_world.cb/hello_world.c"})

    def test_onto_an_image(self):
        self.put("src/hello_world.c", "new")
        drive = ("--drive", f"A={self.image(self.put('hello_again.c', 'precious'))}")
        self.assertSays(self.batch("COPY src\\*.c A:>NUL", *drive), "")
        self.assertSays(self.batch("TYPE A:hello_again.c\nTYPE A:hello_world.c", *drive), "preciousnew")

    def test_names_that_dos_cannot_give(self):
        names = ["日本.txt", "aux.c", "dot.", "what?.c", "own~1.c", "long_name_A.c", "long_name_a.c"]
        for dos in ("5.00", "7.10"):
            self.put(f"d{dos}/中国.txt", "precious")
            for version in ("old", "new"):
                for name in names:
                    self.put(f"s/{name}", (name + version).encode())
                self.assertSays(self.batch(f"COPY s d{dos}>NUL", "--dos", dos), "")
                self.assertEqual(self.files(f"d{dos}"), {**self.files("s"), "中国.txt": b"precious"})

    def test_names_that_differ_only_in_case(self):
        names = ["Makefile", "makefile", "long_name_A.c", "long_name_a.c"]
        for name in names:
            self.put(f"s/{name}", name)
        for dos in ("5.00", "7.10"):
            (self.dir / f"d{dos}").mkdir()
            drive = ("--dos", dos, "--drive", f"A={self.image()}")
            self.assertSays(self.batch(f"COPY s d{dos}>NUL\nCOPY s A:>NUL\n" * 2, *drive), "")
            self.assertCountEqual(self.files(f"d{dos}").values(), self.files("s").values())
            shown = self.batch("FOR %%F IN (A:*.*) DO TYPE %%F", *drive).stdout.decode()
            self.assertEqual([shown.count(name) for name in names], [1] * len(names))

    def test_a_pattern_changes_the_long_name_as_it_changes_the_alias(self):
        for name in ("chapter_one.txt", "chapter_two.txt"):
            self.put(f"d/{name}", name)
        self.assertSays(self.batch("COPY d\\*.TXT d\\????????.BAK>NUL\nREN d\\*.TXT *.OLD"), "")
        self.assertEqual(self.files("d"), {f"chapter_{number}.{kind}": f"chapter_{number}.txt".encode()
                                           for number in ("one", "two") for kind in ("bak", "old")})

    def test_a_name_that_only_looks_like_the_other_file(self):
        self.put("s/hello_~1.c", "new")
        self.put("d/hello_again.c", "precious")
        for dos in ("5.00", "7.10"):
            self.assertComplains(self.batch("COPY s d>NUL", "--dos", dos), "another file")
            self.assertEqual(self.files("d"), {"hello_again.c": b"precious"})


class Overwriting(Files):
    OLD, NEW = b"old " * 3000, b"new!" * 5000

    def test_hidden_and_system_files_are_refused(self):
        self.put("A", "new")
        for attribute in (2, 4):
            self.put("KEY", "precious")
            self.assemble(f'text dx, "KEY"\n mov cx, {attribute}\n dos 4301h', "HIDE.COM")
            self.assertComplains(self.batch("HIDE\nCOPY A KEY"), "KEY: access is denied")
            self.assertEqual((self.dir / "KEY").read_bytes(), b"precious")

    def test_links_and_the_mode_stay(self):
        self.put("A", self.NEW)
        target = self.put("d/b", self.OLD)
        target.chmod(0o750)
        os.link(target, self.dir / "d/link")
        self.assertSays(self.batch(r"COPY A d\B>NUL"), "")
        self.assertEqual((self.files("d"), target.stat().st_mode & 0o777), ({"b": self.NEW, "link": self.NEW}, 0o750))

    def test_a_join_does_not_read_its_target_through_a_link(self):
        self.put("SMALL", "a")
        self.put("LARGE", self.NEW)
        target = self.put("b", self.OLD)
        (self.dir / "link").symlink_to("b")
        for sources in ("SMALL+LINK", "LARGE+LINK", "LINK+SMALL"):
            self.assertComplains(self.batch(f"COPY /B {sources} B>NUL"), "under another name")
            self.assertEqual(target.read_bytes(), self.OLD)
        self.assertSays(self.batch("COPY LINK B>NUL"), "")
        self.assertEqual(target.read_bytes(), self.OLD)

    def test_with_no_room_for_a_backup(self):
        self.put("NEW", b"n" * 300000)
        self.put("BIG", b"b" * 400000)
        for options in ((), ("--env", "TMP=", "--env", "TEMP=")):
            options += ("--drive", f"A={self.image(self.put('OLD', b'o' * 290000))}")
            result = self.batch("COPY BIG A:OLD>NUL\nTYPE A:OLD\nDIR /B A:", *options)
            self.assertComplains(result, "disk is full", "o" * 290000 + "OLD\n", 1)
            self.assertSays(self.batch("COPY NEW A:OLD>NUL\nTYPE A:OLD\nDIR /B A:", *options), "n" * 300000 + "OLD\n")

    def test_the_backup_gives_way_to_the_new_contents(self):
        self.put("NEW", b"n" * 300000)
        self.put("BIG", b"b" * 400000)
        drive = ("--drive", f"A={self.image(self.put('OLD', b'o' * 100000))}")
        result = self.batch("COPY BIG A:OLD>NUL\nTYPE A:OLD\nDIR /B A:", *drive)
        self.assertComplains(result, "disk is full", "o" * 100000 + "OLD\n", 1)
        self.assertSays(self.batch("COPY NEW A:OLD>NUL\nTYPE A:OLD\nDIR /B A:", *drive), "n" * 300000 + "OLD\n")

    def test_output_that_does_not_fit_fails_the_batch_file(self):
        self.put("BIG", b"x" * 400000)
        self.assertComplains(self.batch("TYPE BIG>A:NEW", "--drive", f"A={self.image()}"), "disk is full", status=1)

    def check_faults(self, command, old, new):
        """The target is old or new; or else the old is beside it, and the user knows unless killed."""
        self.put("T.BAT", f"@{command}>NUL\n")
        (self.dir / "d").mkdir()
        for fault in each_fault(self.dir / "d", ("enospc+", "eio", "eio+", "short", "kill")):
            with self.subTest(fault):
                for path in (self.dir / "d").iterdir():
                    path.unlink()
                self.put("d/a", self.NEW)
                self.put("d/b", old)
                result = self.launch("T.BAT", env=fault.environment)
                files = self.files("d")
                backup = files.get("copy0000.old")
                self.assertEqual(files["a"], self.NEW)
                if not fault.struck:
                    self.assertEqual((files, result.stderr, result.returncode), ({"a": self.NEW, "b": new}, b"", 0))
                if files["b"] != new and fault.kind != "kill":
                    self.assertTrue(result.stderr)
                if files["b"] not in (old, new):
                    self.assertTrue(backup == old or files["b"].startswith(old.rstrip(b"\x1A")))
                    self.assertNotEqual(result.returncode, 0)

    def test_every_io_of_a_replacement_fails(self):
        self.check_faults(r"COPY d\a d\b", self.OLD, self.NEW)

    def test_every_io_of_an_addition_fails(self):
        self.check_faults(r"COPY d\b+d\a d\b", self.OLD + b"\x1A", self.OLD + self.NEW + b"\x1A")


class Utf8(Files):
    def run_both(self, text, *options):
        """As a batch file, and as the prompt's input."""
        for words, given in ((["T.BAT"], None), (["COMMAND"], text)):
            self.put("T.BAT", text)
            (self.dir / "d").mkdir(exist_ok=True)
            yield self.launch(*options, *words, given=given)
            for path in (self.dir / "d").iterdir():
                path.unlink()

    def test_names_are_converted(self):
        text = MARK + "@ECHO 1>d\\a\r\n@REM €\r\n@ECHO é>d\\büro\r\n@ECHO €\r\n@ECHO 3>d\\u\u0308\r\n".encode()
        for result in self.run_both(text, "--codepage", "850"):
            self.assertEqual((result.stderr, result.returncode), (b"", 0))
            self.assertEqual(self.files("d"), {"a": b"1\r\n", "büro": b"\x82\r\n", "ü": b"3\r\n"})

    def test_a_line_that_the_code_page_cannot_hold_is_not_run(self):
        for result in self.run_both(MARK + "@ECHO 1>d\\a\r\n@DEL d\\€\r\n@ECHO 2>d\\€\r\n".encode()):
            self.assertEqual((result.stderr.count(b"lacks one of its characters"), result.returncode), (2, 1))
            self.assertEqual(self.files("d"), {"a": b"1\r\n"})

    def test_a_line_that_names_no_file_is_run_as_it_is(self):
        self.put("T.BAT", MARK + "@ECHO OFF\r\nECHO.€\r\nGOTO €\r\nECHO passed over\r\n:€\r\n".encode())
        self.assertPrints(self.launch("T.BAT"), "€\r\n".encode())

    def test_other_text_is_in_the_code_page(self):
        for text in (dos_text("@ECHO \xC4\xBF>d\\a\n"), MARK + dos_text("@ECHO \xDA\xC4\xBF>d\\a\n")):
            for _ in self.run_both(text):
                self.assertEqual(self.files("d"), {"a": text[text.index(b" ") + 1:-6] + b"\r\n"})


if __name__ == "__main__":
    unittest.main()
