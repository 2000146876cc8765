#!/usr/bin/env -S python3 -B
"""--dos host: DOSBox's own DOS gets what the plugin gets."""
import json
import subprocess
import unittest

from emulators import AWKWARD, OWN_DOSES, for_each

import test_streams

SURROUNDINGS = """
        mov bx, 1\n mov dx, 81h\n movzx cx, byte [80h]\n dos 4000h
        mov dx, 5Ch\n mov cx, 12\n dos 4000h
        dos 1900h\n mov ah, 0\n show ax
        mov si, BUFFER\n xor dl, dl\n dos 4700h\n call print_string
        mov es, [2Ch]\n xor si, si
more:   call print_string\n print ";"\n cmp byte [es:si], 0\n jne more
        add si, 3\n call print_string
        dos 2A00h\n show cx\n show dx\n dos 2C00h\n show cx\n show dx
        show [2]\n mov bx, 2\n dos 4400h\n and dx, 83h\n show dx\n show [8000h]\n exit 9"""


class OwnDos:
    options = ("--dos", "host")

    def test_it_is_dosboxs(self):
        self.assertPrints(self.guest("mov ax, 0D500h\n xor bx, bx\n int 2Fh\n show bx"), b"0000 ")
        if self.transport == "direct" and not self.emulator:
            self.assertPrints(self.guest("dos 3521h\n mov ax, es\n show ax"), b"F000 ")

    def test_the_same_surroundings(self):
        program = self.assemble(SURROUNDINGS, "../tools & <more>/T.COM")
        (self.top / "100% d" / "SUB").mkdir(parents=True)
        words = ["--drive", "D=../100% d", "--cwd", "D:\\SUB", "--env", "A=<b>", "--clock", "1994-05-31T06:22:07",
                 "--env", "TMP=", "--env", "TEMP=", "--memory", "512", program, "one.txt", "|two"]
        theirs = self.launch(*words)
        self.options = ()
        self.assertPrints(self.launch(*words), theirs.stdout.replace(b"W:", b"Z:"), 9)  # Staging keeps its Z:
        self.assertRegex(theirs.stdout, rb"\A one.txt \|two.ONE     TXT0003 SUB.*A=<b>;.*Y:\\T.COM07CA 051F 0616 0700 8000 0083 0000")
        self.assertEqual(theirs.returncode, 9)

    def test_any_directory_and_settings_file(self):
        directory = self.top / AWKWARD
        self.assemble('open 3C00h, "D:NEW"\n push 0F000h\n pop es\n mov al, [es:0FFFEh]\n exit al')
        directory.mkdir()
        (directory / "-exit").write_text("[dosbox]\nmachine=tandy\n")
        result = self.launch("--drive", f"D={directory}", "--dosbox-conf", directory / "-exit", "T")
        self.assertPrints(result, b"", 0xFF)  # a Tandy's model byte
        self.assertEqual(len(list(directory.iterdir())), 2)

    def test_the_version_and_free_memory(self):
        source = "dos 3000h\n show ax\n mov ax, [2]\n mov bx, cs\n sub ax, bx\n show ax"
        self.assertPrints(self.guest(source, "--dos-version", "3.30", "--free-memory", "500"), b"1E03 7D00 ")

    def test_a_traced_call_keeps_its_flags_and_stack(self):
        source = """
            mov bp, sp\n stc\n std\n mov ah, 19h\n int 21h\n pushf\n pop ax\n cld\n and ax, 601h\n show ax
            text dx, "NONE"\n clc\n mov ax, 3D00h\n int 21h\n jnc failed\n expect sp, bp
            mov dx, cs\n add dx, 1000h\n mov es, dx\n dos 2600h\n show [es:0]\n ret"""
        self.assertPrints(self.guest(source, "--trace", self.top / "trace"), b"0601 20CD ")

    def test_streams(self):
        data = bytes(range(256)) * 400
        self.assertPrints(self.guest("copy 0, 1, 3000", given=data), data)
        self.assertEqual(self.guest('print "1"\n write 2, "2"\n print "3"', stderr=subprocess.STDOUT).stdout, b"123")
        self.assertPrints(self.guest('print "a"\n mov ax, 0E00h + "b"\n int 10h\n print "c"'), b"abc")

    def test_each_way_to_exit(self):
        for source, status in [("exit 200", 200), ("ret", 0), ("mov dx, 20h\n mov ax, 3105h\n int 21h", 5),
                               ("mov dx, 200h\n int 27h", 0)]:
            self.assertPrints(self.guest(source + "\n exit 1"), b"", status)

    def test_endings_keep_what_was_written(self):
        for source, status, cause in [("cli\n jmp $", 124, "timed out"), ("xor bx, bx\n div bx", 125, "divide"),
                                      ("mov byte [BUFFER], 9\n mov dx, BUFFER\n dos 0A00h", 125, "input")]:
            self.assertRefused(self.guest(test_streams.WRITE_FILE + source, "--timeout", "1"), status, cause)
            self.assertEqual(self.find("OUT.TXT").read_text(), "kept")

    def test_a_read_only_drive(self):
        (self.dir / "KEPT").write_text("kept")
        (self.dir / "DIR").mkdir()
        attempts = [("3C00h", "KEPT"), ("4100h", "KEPT"), ("3900h", "NEW"), ("3A00h", "DIR"), ("5600h", "KEPT")]
        source = "".join(f'text dx, "{name}"\n text di, "NEW"\n xor cx, cx\n mov ax, {call}\n int 21h\n jnc failed\n'
                         for call, name in attempts)
        # Staging opens it for reading instead, and refuses the write.
        source += 'text dx, "KEPT"\n mov ax, 3D02h\n int 21h\n jc refused\n mov bx, ax\n mov ah, 40h\n int 21h\n jnc failed\nrefused: '
        self.assertPrints(self.guest(source + 'open 3D00h, "KEPT"\n mov bp, bx\n copy bp, 1, 9', "--drive", "C=.,ro"), b"kept")
        self.assertEqual(sorted(path.name for path in self.dir.iterdir()), ["DIR", "KEPT", "T.COM"])

    def test_refusals(self):
        self.assertRefused(self.launch("NONE"), 127, "NONE")
        self.assertRefused(self.guest("", "--drive", "Z=."), 125, "drive Z")
        (self.top / "upper").mkdir()
        self.assertRefused(self.guest("", "--drive", "C=.,label=É"), 125, "label")
        self.assertRefused(self.guest("", "--drive", "C=.,overlay=../upper"), 125, "overlay")

    def test_the_trace_has_the_child_and_not_the_shell(self):
        self.assemble("dos 3000h\n exit 4", "CHILD.COM")
        source = """
            mov sp, 1000h\n mov bx, 100h\n dos 4A00h\n mov [block + 4], cs
            text dx, "CHILD.COM"\n mov bx, block\n dos 4B00h\n dos 4D00h\n exit al
block:      dw 0, 80h, 0, 5Ch, 0, 6Ch, 0"""
        names = []
        for self.options in [("--dos", "host"), ()]:
            self.assertPrints(self.guest(source, "--trace", self.top / "trace"), b"", 4)
            lines = map(json.loads, (self.top / "trace").read_text().splitlines())
            names.append([line["name"] for line in lines if "name" in line])
        self.assertEqual(names[0], names[1])
        self.assertGreaterEqual(len(names[0]), 6)


globals().update(for_each(OWN_DOSES, OwnDos))

if __name__ == "__main__":
    unittest.main()
