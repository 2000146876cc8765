#!/usr/bin/env -S python3 -B
"""`dosplug shell` on a pseudo-terminal."""
import unittest

from shell import DOSPLUG, ShellCase, Terminal

UP, DOWN, RIGHT, LEFT, HOME, DELETE = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D", "\x1b[H", "\x1b[3~"


class Prompt(ShellCase):
    def setUp(self):
        super().setUp()
        self.terminal = Terminal(self, [DOSPLUG, "shell", "--share"])
        self.terminal.expect("C:\\>")

    def enter(self, keys, answer):
        self.terminal.look()
        self.terminal.screen = b""
        self.terminal.type(keys)
        self.terminal.expect(answer)

    def test_editing_and_history(self):
        self.enter(f"cho onX{LEFT}{DELETE}e{HOME}e\r", "\none\r")
        self.enter("echo twX\x7fo\r", "\ntwo\r")
        self.enter(f"{UP}{UP}!\r", "\none!\r")
        self.enter(f"{UP}{UP}{UP}{DOWN}\r", "\ntwo\r")
        self.put("FOLDER/NOTES.TXT", "the notes")
        self.enter("type f\tn\t\r", "the notes")
        self.enter("set a=b\recho %a% %c%\r", "\nb %c%\r")
        self.terminal.type("\x04")
        self.assertEqual(self.terminal.finish(), 0)

    def test_setdos(self):
        self.enter("setdos 3.30\rver\r", "DOS version 3.30")
        self.terminal.type("exit 3\r")
        self.assertEqual(self.terminal.finish(), 3)

    def test_ctrl_c(self):
        self.enter("echo lost\x03", "^C")
        self.put("T.BAT", "@ECHO OFF\nPAUSE\nECHO looping\n:a\nGOTO a\n")
        self.enter("t\r", "any key")
        self.enter("\x03", "(Y/N)? ")
        self.enter("n", "looping")
        self.enter("\x03", "(Y/N)? ")
        self.enter("y", "C:\\>")

    def test_copy_asks_before_it_replaces(self):
        self.put("A", "old")
        self.enter("copy con a\r", "(Yes/No/All)? ")
        self.enter("y\rlost\r", "lost")
        self.enter("\x03", "C:\\>")
        self.assertEqual(self.find("A").read_bytes(), b"old")
        self.enter("copy con a /y\rnew\r\x1a\r", "1 file copied")
        self.assertEqual(self.find("A").read_bytes(), b"new\r\n")

    def test_a_critical_error_asks(self):
        self.assemble("mov ax, 1900h\n mov di, 0\n int 24h\n mov ah, 0\n show ax", "FAULT.COM")
        self.enter("fault\r", "Cannot write to A: it is write-protected. Abort, Retry, Fail? ")
        self.enter("ir", "0001")

    def test_a_critical_error_in_an_internal_command(self):
        self.assemble('open 3D12h, "A"\n mov dx, 100h\n dos 3100h', "HOLD.COM")
        self.put("A", "a")
        self.put("T.BAT", "@TYPE A\n@ECHO next\n")
        self.enter("hold\rt\r", "Cannot read C: it is in use")
        self.enter("r", "Fail? ")
        self.enter("f", "TYPE: A: access is denied\r\r\nnext")
        self.enter("t\r", "Fail? ")
        self.enter("a", "End the batch file (Y/N)? ")
        self.enter("n", "next")


if __name__ == "__main__":
    unittest.main()
