#!/usr/bin/env -S python3 -B
"""`dosplug dosbox`, driven from the [autoexec] section, on a screen that nobody sees."""
import os
import subprocess
import unittest

from emulators import AWKWARD, DOSBOXES, DOSPLUG, EACH_DOSBOX, for_each

VERSION = "dos 3000h\n show ax\n exit 42"
# The vector table, and the largest free block before and after giving memory back.
STATE = """
        mov bx, 1\n push 0\n pop ds\n xor dx, dx\n mov cx, 400h\n dos 4000h
        mov ax, cs\n show ax\n show [cs:2]
        mov bx, 1000h\n dos 4A00h\n mov bx, 0FFFFh\n mov ah, 48h\n int 21h\n show bx"""


class AtThePrompt:
    def command(self, *words):
        return ["env", f"DOSPLUG_TRANSPORT={self.transport}", DOSPLUG, "dosbox", *self.choice(), *map(str, words)]

    def prompt(self, commands, *options):
        commands = commands.replace("exit\n", ":end\nexit\ngoto end\n")  # Staging ignores an early EXIT
        settings = self.settings("[cpu]\ncycles=fixed 50000\n[mixer]\nnosound=true\n[autoexec]\n" + commands)
        return self.launch("--dosbox-conf", settings, *options,
                           env={**os.environ, "SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy",
                                "MALLOC_PERTURB_": "65"})  # shows up what DOSBox leaves uninitialised

    def batch(self, lines, *options):
        (self.dir / "GO.BAT").write_bytes("".join(f"{line}\r\n" for line in lines).encode())
        self.assertPrints(self.prompt("call c:\\go\nexit\n", *options), b"")

    def read(self, name):
        return self.find(name).read_bytes()


class Command(AtThePrompt):
    def test_setdos_holds_for_later_commands(self):
        self.assemble(VERSION)
        (self.dir / "B.BAT").write_bytes(b"@t\r\n")
        self.batch(["dosplug setdos 3.30", "dosplug t > a", "dosplug /dos:4 t > b", "dosplug b > c",
                    "setdos 6.22", "dosplug t > d"])
        self.assertEqual([self.read(name) for name in "ABCD"], [b"1E03 ", b"0004 ", b"1E03 ", b"1606 "])

    def test_both_doses_and_errorlevel(self):
        self.assemble(VERSION)
        self.assemble(STATE, "STATE.COM")
        self.assemble("hook 60h, $\n hook 21h, $\n db 0Fh, 0FFh", "BAD.COM")
        self.batch(["state > before", "dosplug /dos:MSDOS-4.00 t > four",
                    "if errorlevel 42 if not errorlevel 43 echo 42>> levels",
                    "dosplug bad", "if errorlevel 125 if not errorlevel 126 echo 125>> levels",
                    "dosplug none", "if errorlevel 127 echo 127>> levels",
                    "dosplug /dos:none t", "if errorlevel 125 echo 125>> levels",
                    "dosplug", "if errorlevel 125 echo 125>> levels",
                    "dosplug t > five", "t > own", "state > after"])
        self.assertEqual([self.read(name) for name in ("FOUR", "FIVE", "OWN")], [b"0004 ", b"0005 ", b"0005 "])
        self.assertEqual(self.read("LEVELS").split(), [b"42", b"125", b"127", b"125", b"125"])
        self.assertEqual(len(self.read("BEFORE")), 0x400 + 15)
        self.assertEqual(self.read("BEFORE"), self.read("AFTER"))

    def test_the_shells_drives_directory_variables_and_files(self):
        (self.top / "d" / "SUB").mkdir(parents=True)
        (self.dir / "INPUT").write_text("<input>")
        self.assemble("""
            mov bx, 1\n mov dx, 81h\n movzx cx, byte [80h]\n dos 4000h\n copy 0, 1, 9
            mov es, [2Ch]\n xor si, si
more:       call print_string\n print ";"\n cmp byte [es:si], 0\n jne more
            open 3C00h, "NEW.TXT"\n write bx, "new" """)
        self.batch([f'mount d "{self.top}/d"', "d:", "cd sub", "dir > nul", "set LATE=2",
                    "dosplug c:\\t  a /b< c:\\input> c:\\out", "type new.txt > c:\\typed"], "--env", "EARLY=1")
        self.assertRegex(self.read("OUT"), rb"\A  a /b *<input>.*EARLY=1;.*LATE=2;")
        self.assertEqual(self.read("TYPED"), b"new")


class Options(AtThePrompt):
    def test_the_users_drive_c_wins(self):
        self.assemble('open 3C00h, "RAN"', "../mine/T.COM")
        self.assertPrints(self.prompt(f'MOUNT C "{self.top}/mine"\nc:\ndosplug t\nexit\n'), b"")
        self.assertEqual(len(list((self.top / "mine").iterdir())), 2)

    def test_an_image_of_dosboxs_is_not_mistaken_for_c(self):
        self.assemble('open 3C00h, "RAN"')
        subprocess.run(["mformat", "-C", "-f", "1440", "-i", self.dir / "F.IMG", "::"], check=True)
        self.batch(["imgmount a f.img -t floppy", "a:", "dosplug t", "if errorlevel 125 echo no> c:\\result"])
        self.assertEqual(self.read("RESULT").strip(), b"no")
        self.assertIsNone(self.find("RAN"))
        self.batch(["z:", "dosplug c:\\t"])
        self.assertIsNotNone(self.find("RAN"))

    def test_a_stale_callback_does_no_harm(self):
        self.assemble("exit 0")
        self.assemble("db 0FEh, 38h, 126, 0, 0FEh, 38h, 127, 0\n exit 5", "STALE.COM")
        self.batch(["dosplug t", "stale", "if errorlevel 5 echo alive> result"])
        self.assertEqual(self.read("RESULT").strip(), b"alive")

    def test_paths_and_variables_arrive_unchanged(self):
        directory = self.top / AWKWARD / "SUB&"
        directory.mkdir(parents=True)
        self.assemble("""
            mov es, [2Ch]\n xor si, si
more:       call print_string\n print ";"\n cmp byte [es:si], 0\n jne more""")
        self.batch(["c:\\t > own"], "--drive", f"D={directory.parent}", "--cwd", "D:\\SUB&",
                   "--env", 'A= 100% <a|b> "é" %PATH%', "--env", "PATH=C:\\")
        (output,) = directory.iterdir()
        self.assertIn('A= 100% <a|b> "é" %PATH%;'.encode("cp437"), output.read_bytes())

    def test_what_cannot_arrive_is_refused(self):
        self.assertRefused(self.prompt("exit\n", "--env", "A=" + "x" * 20000), 125, "variables need")
        self.assertRefused(self.prompt("exit\n", "--codepage", "866", "--env", "A=я"), 125, "code page 437")

    def test_its_own_drive_cannot_be_changed(self):
        self.batch(["echo x > x:\\new", "md x:\\dir", "ren x:\\dosplug.com other.com"])
        self.assertEqual({"NEW", "DIR", "OTHER.COM"} & set(os.listdir("hosts/dosbox/dosbox-drive")), set())

    def test_time_out(self):
        self.assertRefused(self.prompt("", "--timeout", "1.5"), 124, "timed out")

    def test_refusals(self):
        self.assertRefused(self.prompt("", "--drive", "D=none"), 125, "drive D")
        self.assertRefused(self.prompt("", "--dos", "host"), 125, "--dos host")
        self.assertRefused(self.prompt("", "T.COM"), 125, "no program")


globals().update(for_each(DOSBOXES, Command), **for_each(EACH_DOSBOX, Options))

if __name__ == "__main__":
    unittest.main()
