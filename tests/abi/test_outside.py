#!/usr/bin/env python3
"""What shows only from outside: the header, the symbols, and personalities through the command."""
import re
import struct
import subprocess
import sys
import unittest
from pathlib import Path

sys.dont_write_bytecode = True
HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "command"))
from support import BUILD, DOSPLUG, GuestCase

FIXTURE = HERE / "fixtures" / "version-1.personality"


def run(*words):
    return subprocess.run(words, capture_output=True, text=True, check=False)


class Library(unittest.TestCase):
    def test_each_header_stands_alone_as_c99_and_cxx(self):
        for header in (HERE.parents[1] / "plugin").glob("dosplug*.h"):
            for language in (["cc", "-std=c99", "-xc"], ["c++", "-std=c++11", "-xc++"]):
                done = run(*language, "-fsyntax-only", "-pedantic-errors", "-Wall", header)
                self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_each_setting_begins_a_line_of_the_table_in_the_header(self):
        plugin = HERE.parents[1] / "plugin"
        rows = re.findall(r'^  \{ "([^"]+)",\s+\w+,\s+(\w+),', (plugin / "settings.c").read_text(), re.M)
        table = (plugin / "dosplug.h").read_text().partition("/* Settings, as text.")[2].partition("`get` gives")[0]
        self.assertIn(("dos", "set_dos"), rows)
        self.assertCountEqual(
            re.findall(r"^   \*   (\S+)", table, re.M), [key for key, setter in rows if setter != "NULL"]
        )

    def test_one_symbol(self):
        done = run("nm", "-D", "--defined-only", "-j", BUILD / "plugin/.libs/libdosplug.so.0")
        self.assertEqual(done.stdout, "dosplug_entry\n")


class Personalities(GuestCase):
    def test_the_list(self):
        lines = run(DOSPLUG, "personalities").stdout.splitlines()
        self.assertEqual(len(lines), 12)
        self.assertEqual([line.split()[0] for line in lines if "default" in line], ["msdos-5.00"])

    def test_two_names_give_the_differences_alone(self):
        out = run(DOSPLUG, "personalities", "msdos-5.00", FIXTURE).stdout
        self.assertRegex(out, r"five-drives +off +on")
        self.assertRegex(out, r"version +5\.00 +6\.20")
        self.assertNotIn("named-blocks", out)

    def test_what_is_shown_reads_back_as_a_file(self):
        copy = self.dir / "copy.ini"
        copy.write_text(run(DOSPLUG, "personalities", FIXTURE).stdout + "\n")
        copy.write_text(copy.read_text().replace("[personality]", "[personality]\nbase=msdos-1.25"))
        self.assertIn("do not differ", run(DOSPLUG, "personalities", FIXTURE, copy).stdout)

    def test_an_unknown_name_gets_the_known_ones(self):
        done = run(DOSPLUG, "personalities", "os2")
        self.assertEqual(done.returncode, 125)
        self.assertRegex(done.stderr, r"\A.*os2.*dosplus-2\.1.*\n\Z")

    def test_setdos_lists_and_refuses(self):
        for name in ("msdos-1.25", "msdos-6.22"):
            self.assertIn(f"* {name}\r\n".encode(), self.finish(self.start("--dos", name, "SETDOS")).stdout)
        done = self.finish(self.start("SETDOS", "os2"))
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"no such personality", done.stdout)

    def test_setdos_outlasts_itself(self):
        self.assemble(r"""
            mov ah, 4Ah
            mov bx, 1000h
            int 21h
            mov [block + 4], cs
            mov ax, 4B00h
            mov bx, block
            mov dx, setdos
            int 21h
            mov ax, 3000h
            int 21h
            mov al, ah
            mov ah, 4Ch
            int 21h
            setdos db "Z:\SETDOS.COM", 0
            wanted db 11, " MSDOS-6.22", 13
            block dw 0, wanted, 0, 0, 0, 0, 0""")
        self.assertEqual(self.finish(self.start("T")).returncode, 22)

    def test_a_file_is_intact_after_thousands_of_swaps(self):
        subprocess.run(["nasm", "-o", self.dir / "S.COM", HERE / "swapper.asm"], check=True)
        for self.host in ("unicorn", "dosbox"):
            with self.subTest(self.host):
                self.assertEqual(self.finish(self.start("S")).returncode, 0)
                (written,) = self.dir.glob("[Oo][Uu][Tt].*")
                self.assertEqual(written.read_bytes(), struct.pack("<7007H", *range(7007)))
                written.unlink()


if __name__ == "__main__":
    unittest.main()
