#!/usr/bin/env -S python3 -B
"""Old tools on today's files: long names, saving by a rename, and the Makefile of docs/building.md."""
import os
import re
import struct
import subprocess
import unittest

from support import BUILD, HERE, GuestCase


def rename(old, new):
    return f'text dx, "{old}"\n text di, "{new}"\n dos 5600h\n'


def create(name):
    return f'open 3C00h, "{name}"\n write bx, "new"\n dos 3E00h\n'


def delete(name):
    return f'text dx, "{name}"\n dos 4100h\n'


class Building(GuestCase):
    def write(self, files):
        for name, text in files.items():
            (self.dir / name).parent.mkdir(parents=True, exist_ok=True)
            (self.dir / name).write_text(text)

    def contents(self):
        return {str(path.relative_to(self.dir)): path.read_text() for path in self.dir.rglob("*")
                if path.is_file() and path.name != "T.COM"}

    def test_a_name_spelled_in_full_finds_its_own_file(self):
        self.write({"hello_world.c": "1", "hello_wo.c": "2", "My-Project/a.test.c": "3", ".profile": "4", "x.html": "5"})
        names = ["HELLO_WORLD.C", "hello_wood.c", r"my-project\..\MY-PROJECT/a.test.c", ".profile", "x.html"]
        source = "".join(f'open 3D00h, "{name}"\n mov bp, bx\n copy bp, 1, 9\n' for name in names)
        self.assertPrints(self.guest(source), b"12345")

    def test_every_call_takes_the_full_name(self):
        self.write({"long_directory/hello_world.c": "1", "long_directory/hello_wo.c": "2"})
        source = ('text dx, "long_directory"\n dos 3B00h\n text dx, "hello_world.c"\n dos 4300h\n dos 4E00h\n'
                  "mov si, 80h + 30\n call print_string\n" + delete("hello_world.c"))
        self.assertPrints(self.guest(source), b"HELLO_~1.C")
        self.assertEqual(self.contents(), {"long_directory/hello_wo.c": "2"})

    def test_new_names_are_cut_unless_the_drive_keeps_them(self):
        source = ('text dx, "long_directory"\n dos 3900h\n' + create(r"long_directory\HELLO_WORLD.OBJ")
                  + create("MixedCaseName.OBJ") + create("temp") + rename("temp", "renamed_later.text"))
        for options, wanted in (("", ["long_dir/hello_wo.obj", "mixedcas.obj", "renamed_.tex"]),
                                (",long-names", ["MixedCaseName.obj", "long_directory/hello_world.obj", "renamed_later.text"])):
            self.setUp()
            self.assertPrints(self.guest(source, "--drive", "C=." + options), b"")
            self.assertEqual(sorted(self.contents()), wanted)

    def test_a_missing_long_name_is_not_its_neighbour(self):
        self.write({"hello_wo.c": "2"})
        self.assertPrints(self.guest('open 3D00h, "hello_world.c"', "--drive", "C=.,long-names"), b"", 99)

    def test_saving_by_a_rename_keeps_the_spelling(self):
        for name, spelled in (("Makefile", "MAKEFILE"), ("README.md", "readme.md"), ("UPPER.C", "upper.c"),
                              ("Hello_World.c", "hello_world.c"), ("Hello_World.c", "HELLO_~1.C")):
            for removal in (delete(spelled), rename(spelled, "OLD") + delete("OLD")):
                with self.subTest(name=name, spelled=spelled):
                    self.setUp()
                    self.write({name: "old"})
                    self.assertPrints(self.guest(create("NEW.$$$") + removal + rename("NEW.$$$", spelled)), b"")
                    self.assertEqual(self.contents(), {name: "new"})

    def test_a_pe_file_runs_unless_its_dos_part_only_apologises(self):
        header = struct.pack("<2s12H", b"MZ", 0, 1, 0, 4, 16, 16, 0, 0x200, 0, 0, 0, 0x40).ljust(0x3C, b"\0")
        for text, status in ((b"cannot find the loader", 7), (b"This program cannot be run in DOS mode.", 126)):
            stub = header + struct.pack("<I", 0x200) + bytes.fromhex("b8074ccd21") + text
            (self.dir / "P.EXE").write_bytes(stub.ljust(0x200, b"\0") + b"PE\0\0" + bytes(100))
            self.assertEqual(self.launch("P.EXE").returncode, status)

    def test_the_manuals_makefile(self):
        page = (HERE / "../../docs/building.md").read_text()
        config, makefile = re.findall(r"(?s)```\w+\n(.*?)```", page)
        self.write({"msc.conf": config, "Makefile": makefile, "msc/INC/x": "",
                    "hello_world.c": "one ", "hello_words.c": "two ", "src/greeting.c": "three"})
        subprocess.run(["nasm", "-I", f"{HERE}/", "-o", self.dir / "msc/CL.COM", HERE / "compiler.asm"], check=True)
        how = {"cwd": self.dir, "capture_output": True, "timeout": 120,
               "env": {**os.environ, "MAKEFLAGS": "", "PATH": f"{BUILD}/cli:{os.environ['PATH']}"}}
        self.assertEqual(subprocess.run(["make", "-j4"], **how).stderr, b"")
        self.assertEqual((self.dir / "hello_world.exe").read_text(), "one two three")
        self.assertEqual(subprocess.run(["make", "-q"], **how).returncode, 0)


if __name__ == "__main__":
    unittest.main()
