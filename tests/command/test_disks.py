#!/usr/bin/env python3
"""Archives, disc images and sets of disks as drives."""
import os
import random
import struct
import subprocess
import unittest
import zipfile

from support import GuestCase, Terminal

os.environ["PATH"] += ":/usr/sbin:/sbin"

# Prints the names in the root of D:, the label too.
LIST = """
        text dx, "D:\\*.*"
        mov cx, 1Eh
        mov ax, 4E00h
more:   int 21h
        jc done
        mov si, 9Eh
letter: lodsb
        mov dl, al
        mov ah, 2
        int 21h
        cmp dl, 0
        jne letter
        mov ax, 4F00h
        jmp more
done:
"""


def show(name):
    return f'open 3D00h, "{name}"\nmov bp, bx\ncopy bp, 1, 5000\n'


def installer(wait):
    """Copies PART from each of three disks, and asks for the next."""
    return "".join(show("A:PART") + f'mov bx, bp\ndos 3E00h\nprint "next{n}?"\n{wait}\n' for n in range(3))


class Disks(GuestCase):
    def tool(self, *words):
        subprocess.run(words, cwd=self.top, check=True, capture_output=True)

    def zip(self, members, method=zipfile.ZIP_DEFLATED):
        with zipfile.ZipFile(self.top / "game.zip", "w", method) as archive:
            for name, data in members.items():
                archive.writestr(name, data)
        return self.top / "game.zip"

    def patch(self, path, old, new):
        self.assertIn(old, path.read_bytes())
        path.write_bytes(path.read_bytes().replace(old, new))

    def names(self, drive):
        result = self.guest(LIST, "--drive", f"D={drive}")
        self.assertEqual((result.stderr, result.returncode), (b"", 0))
        return sorted(result.stdout.decode("cp437").split("\0")[:-1])

    def iso(self, members, *options):
        for name, data in members.items():
            (self.top / "disc" / name).parent.mkdir(parents=True, exist_ok=True)
            (self.top / "disc" / name).write_bytes(data)
        self.tool("genisoimage", "-V", "THE_GAME_DISC_1", *options, "-o", "game.iso", "disc")
        return self.top / "game.iso"

    def floppies(self):
        for n in "123":
            (self.top / "PART").write_text(f"part{n}")
            self.tool("mkfs.fat", "-C", f"{n}.img", "360")
            self.tool("mcopy", "-i", f"{n}.img", "PART", "::")
        return "A=../1.img+../2.img+../3.img"

    def test_a_zip_is_read_in_any_order(self):
        big = random.Random(1).randbytes(200_000)
        archive = self.zip({"a.txt": "first", "deep/er/big.bin": big, "empty": "", "z.txt": "last"})
        source = "".join(map(show, ["D:Z.TXT", "D:DEEP\\ER\\BIG.BIN", "D:EMPTY", "D:A.TXT", "D:Z.TXT"]))
        self.assertPrints(self.guest(source, "--drive", f"D={archive}"), b"last" + big + b"firstlast")

    def test_a_program_runs_from_a_zip_and_saves_to_an_overlay(self):
        program = self.assemble('open 3D02h, "DATA\\SCORE"\nwrite bx, "new"\ndos 3E00h\n' + show("DATA\\SCORE"))
        archive = self.zip({"GAME.COM": program.read_bytes(), "data/score": "old score"})
        before = archive.read_bytes()
        self.assertPrints(self.launch("--drive", f"C={archive},overlay=../saves", "GAME"), b"new score")
        self.assertEqual((self.top / "saves/data/score").read_text(), "new score")
        self.assertEqual(archive.read_bytes(), before)
        self.assertEqual(self.launch("--drive", f"C={archive}", "GAME").returncode, 99)

    def test_members_that_lead_outside_are_not_shown(self):
        link = zipfile.ZipInfo("link")
        link.external_attr = 0o120777 << 16
        archive = self.zip({"../up": "", "/root": "", "a/../../b": "", "c:/drive": "", "..\\back": "", link: "/etc",
                            "./fine": "", "fine/below": ""})
        self.assertEqual(self.names(archive), ["FINE"])

    def test_names_are_utf_8_or_code_page_437(self):
        archive = self.zip({"äpfel": "", "Xl": ""})
        self.patch(archive, b"Xl", b"\x99l")
        self.assertEqual(self.names(archive), ["ÄPFEL", "ÖL"])

    def test_an_archive_that_expands_too_far_is_refused(self):
        archive = self.zip({"a": "x" * 12345, "b": "x" * 12345})
        self.patch(archive, struct.pack("<I", 12345), struct.pack("<I", 0x50000000))
        self.assertRefused(self.guest("", "--drive", f"D={archive}"), 125, "more than 2 GiB")

    def test_a_member_that_is_not_as_stated_cannot_be_read(self):
        for method, old, new in [(zipfile.ZIP_DEFLATED, struct.pack("<I", 12345), struct.pack("<I", 10)),
                                 (zipfile.ZIP_STORED, b"xxx", b"xxy")]:
            archive = self.zip({"a": "x" * 12345}, method)
            self.patch(archive, old, new)
            self.assertRefused(self.guest(show("D:A"), "--drive", f"D={archive}"), 99, "game.zip: a: ")

    def test_a_damaged_archive_is_named(self):
        archive = self.zip({"a": "text"})
        archive.write_bytes(archive.read_bytes()[:40])
        self.assertRefused(self.guest("", "--drive", f"D={archive}"), 125, "not a usable ZIP archive")

    def test_an_iso_has_its_label_and_the_names_that_mscdex_shows(self):
        big = random.Random(2).randbytes(100_000)
        for options in [[], ["-J"], ["-R"]]:
            disc = self.iso({"a long directory/long name.text": big, "same1": b"x", "empty": b""}, *options)
            self.assertEqual(self.names(disc), ["A_LONG_D", "EMPTY", "SAME1", "THE_GAME._DI"])
            self.assertPrints(self.guest(show("D:A_LONG_D\\LONG_NAM.TEX"), "--drive", f"D={disc}"), big)

    def test_an_iso_is_a_cd_rom(self):
        source = """
            mov ax, 150Bh
            mov cx, 3
            int 2Fh
            expect bx, 0ADADh
            mov ax, 1505h       ; its own volume descriptor
            mov bx, BUFFER
            xor dx, dx
            int 2Fh
            expect word [BUFFER + 40 + 13], '_1'
            text dx, "D:F"
            dos 4300h
            expect cx, 1
        """
        self.assertPrints(self.guest(source, "--drive", f"D={self.iso({'f': b'x'})}"), b"")

    def test_an_iso_can_have_an_overlay(self):
        source = 'open 3D02h, "D:F"\nwrite bx, "new"\ndos 3E00h\n' + show("D:F")
        disc = self.iso({"f": b"old text"})
        self.assertPrints(self.guest(source, "--drive", f"D={disc},overlay=../saves"), b"new text")

    def test_piped_input_steps_through_a_set(self):
        drive = self.floppies()
        poll = "%push\n%$poll: mov ah, 0Bh\nint 21h\nor al, al\njz %$poll\n%pop\n"
        for wait in ["mov ah, 8\nint 21h", poll + "mov ah, 7\nint 21h", "mov ah, 0\nint 16h"]:
            result = self.guest(installer(wait) + show("A:PART"), "--drive", drive, given=b"\x1ey" * 3)
            self.assertEqual(result.stdout, b"part1next0?part2next1?part3next2?part1")
            self.assertIn(b"drive A: now has disk 2 of 3, 2.img\n", result.stderr)

    def test_a_key_steps_through_a_set(self):
        self.assemble(installer("mov ah, 8\nint 21h"))
        terminal = Terminal(self, self.command("--drive", self.floppies(), "T.COM"))
        for n in range(3):
            terminal.expect(f"part{n + 1}next{n}?")
            terminal.type("\x1e\r")
        self.assertEqual(terminal.finish(), 0)

    def test_without_a_set_the_key_is_the_program_s(self):
        self.assertPrints(self.guest("mov ah, 1\nint 21h", given=b"\x1e"), b"\x1e")

    def test_a_bad_disk_of_a_set_is_refused_at_the_start(self):
        drive = self.floppies()
        (self.top / "2.img").write_text("no disk")
        self.assertRefused(self.guest("", "--drive", drive), 125, "2.img: not a usable FAT image")

    def test_a_path_that_exists_is_no_set(self):
        (self.top / "c++").mkdir()
        (self.top / "c++/f").write_text("text")
        self.assertPrints(self.guest(show("D:F"), "--drive", "D=../c++"), b"text")


if __name__ == "__main__":
    unittest.main()
