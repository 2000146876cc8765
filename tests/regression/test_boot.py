#!/usr/bin/env python3
"""--dos boot=IMAGE, with a DOS of our own that is just large enough."""
import subprocess
import unittest

from regression import HERE, RegressionCase, records

WORK = """
        dos 3000h
        mov [BUFFER], al
        add byte [BUFFER], '0'
        mov bx, 1
        mov cx, 1
        mov dx, BUFFER
        dos 4000h
        copy 0, 1, 9
        write 2, "trouble"
        open 3D00h, "IN.TXT"
        mov si, bx
        open 3C00h, "OUT.TXT"
        mov di, bx
        copy si, di, 4
        text dx, "OLD.TXT"
        dos 4100h
"""


class Boot(RegressionCase):
    def setUp(self):
        super().setUp()
        self.image = self.top / "tiny, boot.img"
        subprocess.run(["nasm", "-o", self.image, HERE / "tiny-dos.asm"], check=True)
        with open(self.image, "ab") as file:
            file.truncate(1440 * 1024)
        self.dos = ("--host", "qemu", "--dos", f"boot={self.image}")
        for name in ("in.txt", "old.txt"):
            (self.dir / name).write_text("hello")

    def test_a_run(self):
        self.assemble(WORK + "exit 7")
        before = self.image.read_bytes(), (self.dir / "in.txt").stat().st_mtime_ns
        result = self.dosplug("run", *self.dos, "--trace", self.top / "trace", "T.COM", given=b"typed")
        self.assertEqual((result.stdout, result.stderr, result.returncode), (b"9typed", b"trouble", 7))
        self.assertEqual(sorted(path.name for path in self.dir.iterdir()), ["T.COM", "in.txt", "out.txt"])
        self.assertEqual((self.dir / "out.txt").read_text(), "hello")
        self.assertEqual((self.image.read_bytes(), (self.dir / "in.txt").stat().st_mtime_ns), before)
        self.assertEqual(records(self.top / "trace")[1]["out"]["major"], 9)

    def test_a_crash_keeps_the_output_and_spares_the_drive(self):
        self.assemble(WORK + "ud2")
        result = self.dosplug("run", *self.dos, "T.COM", given=b"typed")
        self.assertEqual((result.stdout, result.returncode), (b"9typed", 125))
        self.assertEqual(sorted(path.name for path in self.dir.iterdir()), ["T.COM", "in.txt", "old.txt"])

    def test_as_a_side(self):
        self.assemble(WORK)
        result = self.dosplug("diff", "--left", f"qemu:boot=../{self.image.name}", "--right", "unicorn",
                              "--free-memory", "400", "T.COM")
        self.assertDiffers(result, "< 9\n> 5\n", "Files agree: 2 changed", "Likely cause: get_version",
                           "Tested in")

    def test_conform(self):
        result = self.dosplug("conform", "--only", "system", f"qemu:boot={self.image}")
        self.assertDiffers(result, "system.version\n", "this DOS    0909")

    def test_refusals(self):
        self.assemble("")
        self.assemble("", "../elsewhere/T.COM")
        for words, message in (
                (("--drive", "F=../elsewhere", "T.COM"), "drive F: .*in a row"),
                (("--drive", "A=../elsewhere", "T.COM"), "drive A:"),
                (("../elsewhere/T.COM",), "must be on a drive"),
                (("--country", "49", "T.COM"), "--country"),
                (("--dos", "boot=none", "T.COM"), "boot=none: No such file"),
                (("--dos", "boot=in.txt", "T.COM"), "boot=in.txt: "),
                (("--host", "unicorn", "T.COM"), "needs --host qemu")):
            with self.subTest(words):
                self.assertRefused(self.dosplug("run", *self.dos, *words), 125, message)


if __name__ == "__main__":
    unittest.main()
