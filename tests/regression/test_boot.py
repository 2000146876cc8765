#!/usr/bin/env python3
"""--dos boot=IMAGE, with a DOS of our own that is just large enough."""
import os
import re
import signal
import subprocess
import unittest

from regression import DOSPLUG, HERE, PATIENCE, RegressionCase, records, wait_until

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

# This DOS has no 56h, so the program goes to the BIOS for the first sector of C:'s root.
ROOT = """
        mov bx, BUFFER
        mov ax, 201h
        mov cx, 1
        mov dx, 180h
        int 13h
        mov ax, [BUFFER + 16h]
        add ax, ax
        add ax, [BUFFER + 0Eh]
        add ax, [BUFFER + 1Ch]
        xor dx, dx
        div word [BUFFER + 18h]
        mov cl, dl
        inc cl
        div byte [BUFFER + 1Ah]
        mov ch, al
        mov dh, ah
        mov dl, 80h
        mov ax, 201h
        int 13h
        {}
        mov ax, 301h
        int 13h
"""
RENAME = ROOT.format("""
        mov si, BUFFER - 32
next:   add si, 32
        cmp dword [si], "DIR "
        jne next
        mov dword [si], "NEW "
""")
WIPE = ROOT.format("""
        mov di, BUFFER
next:   mov byte [di], 0
        inc di
        cmp di, BUFFER + 512
        jne next
""")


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

    def names(self):
        return sorted(str(path.relative_to(self.dir)) for path in self.dir.rglob("*"))

    def boot(self, *words, **how):
        process = self.enterContext(subprocess.Popen(
            [DOSPLUG, "run", *self.dos, *map(str, words)], cwd=self.dir, env=self.environment,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **how))
        self.addCleanup(process.kill)
        return process

    def kept_disk(self, errors):
        """Checks that the drive is as it was, and returns the file that the message names."""
        self.assertEqual(self.names(), ["T.COM", "in.txt", "old.txt"])
        (kept,) = self.temporary.iterdir()
        self.assertIn(f"dosplug: the scratch disk of C: is kept in {kept}\n", errors.decode())
        return kept.rename(self.top / "kept.img")

    def assertWorkIsKept(self, errors):
        self.assertEqual(re.findall(rb"not copied back: (.*)", errors),
                         [b"C:\\OUT.TXT (new)", b"C:\\OLD.TXT (deleted)"])
        drive = f"D={self.kept_disk(errors)}"
        self.assertEqual(self.dosplug("run", "--drive", drive, "COMMAND", "/C", "TYPE D:OUT.TXT").stdout, b"hello")

    def test_a_crash_keeps_the_output_and_the_disk(self):
        self.assemble(WORK + "ud2")
        result = self.finish(self.boot("T.COM"), b"typed")
        self.assertEqual((result.stdout, result.returncode), (b"9typed", 125))
        self.assertWorkIsKept(result.stderr)

    def test_a_time_out_keeps_the_disk(self):
        self.assemble(WORK + "jmp $")
        result = self.finish(self.boot("--timeout", "3", "T.COM"), b"")
        self.assertEqual(result.returncode, 124)
        self.assertWorkIsKept(result.stderr)

    def test_a_signal_keeps_the_disk(self):
        self.assemble(WORK + "dos 3000h\ndos 3000h\njmp $")
        trace = self.top / "trace"
        for number, to_qemu in (signal.SIGTERM, False), (signal.SIGUSR1, False), (signal.SIGKILL, True):
            with self.subTest(number):
                trace.write_text("")
                process = self.boot("--trace", trace, "T.COM")
                process.stdin.close()
                wait_until(lambda: trace.read_text().count("get_version") > 1, "the work")
                with open(f"/proc/{process.pid}/task/{process.pid}/children", encoding="ascii") as children:
                    os.kill(int(children.read()) if to_qemu else process.pid, number)
                self.assertIn(process.wait(PATIENCE), [125] if to_qemu else [128 + number, -number])
                self.assertWorkIsKept(process.stderr.read())

    def test_a_wiped_directory_deletes_nothing(self):
        self.assemble(WIPE + "exit 0")
        result = self.finish(self.boot("T.COM"), b"")
        self.assertEqual(result.returncode, 125)
        self.assertIn(b"the scratch disk of C: is damaged", result.stderr)
        self.kept_disk(result.stderr)

    def test_a_renamed_directory_keeps_its_names_and_links(self):
        self.assemble(RENAME + "exit 0")
        (self.dir / "dir").mkdir()
        (self.dir / "dir/hello_world.c").write_text("hello")
        (self.dir / "dir/link").symlink_to(self.image)
        self.assertEqual(self.dosplug("run", *self.dos, "--cwd", "dir", "./T.COM").returncode, 0)
        self.assertEqual(self.names(), ["T.COM", "in.txt", "new", "new/hello_world.c", "new/link", "old.txt"])

    def test_files_that_appear_take_no_alias(self):
        self.assemble('text dx, "REPORT~1.TXT"\ndos 4100h\nexit 7', "program-b.com")
        (self.dir / "report-june.txt").write_text("old")
        process = self.boot("program-b.com")
        process.stdin.write(bytes(200000))  # more than a pipe holds: the drive has been copied
        process.stdin.flush()
        (self.dir / "report-july.txt").write_text("new")
        self.assemble("exit 8", "program-a.com")
        self.assertEqual(self.finish(process, b"").returncode, 7)
        self.assertEqual([path.name for path in self.dir.glob("report*")], ["report-july.txt"])

    def test_a_read_only_drive_refuses_writes(self):
        self.assemble('text dx, "NEW.TXT"\nxor cx, cx\nmov ah, 3Ch\nint 21h\nmov ax, 4C00h\nadc al, 0\nint 21h')
        result = self.dosplug("run", *self.dos, "--drive", "C=.,ro", "T.COM")
        self.assertEqual((result.stderr, result.returncode), (b"", 1))

    def test_an_image_and_an_overlay(self):
        self.assemble(WORK)
        image = self.top / "c.img"
        subprocess.run(["mformat", "-C", "-f", "720", "-i", image], check=True)
        subprocess.run(["mcopy", "-i", image, *self.dir.iterdir(), "::"], check=True)
        for drive in f"C={image}", f"C=.,overlay={self.top / 'overlay'}":
            with self.subTest(drive):
                self.assertEqual(self.dosplug("run", *self.dos, "--drive", drive, "C:\\T.COM").returncode, 0)
                result = self.dosplug("run", "--drive", drive, "COMMAND", "/C", "DIR /B /ON")
                self.assertEqual(result.stdout.split(), [b"IN.TXT", b"OUT.TXT", b"T.COM"])
                self.assertEqual(self.names(), ["T.COM", "in.txt", "old.txt"])

    def test_a_side_that_crashes_leaves_no_disk(self):
        self.assemble(WORK + "ud2")
        result = self.dosplug("diff", "--left", f"qemu:boot=../{self.image.name}", "--right", "unicorn", "T.COM")
        self.assertNotEqual(result.returncode, 0)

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
