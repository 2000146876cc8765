#!/usr/bin/env -S python3 -B
"""The command on a real pseudo-terminal."""
import os
import shlex
import signal
import subprocess
import time
import unittest

from support import GuestCase, Terminal

READ_LINE = """
        mov byte [BUFFER], 40\n mov dx, BUFFER\n dos 0A00h
        print "<"\n mov bx, 1\n mov dx, BUFFER + 2\n movzx cx, byte [BUFFER + 1]\n dos 4000h\n print ">"
"""
SHOW_KEYS = 'again: dos 0700h\n mov ah, 0\n show ax\n cmp al, "."\n jne again'


class OnATerminal(GuestCase):
    def terminal(self, source, *options, **how):
        self.assemble(source)
        return Terminal(self, self.command(*options, "T"), **how)

    def assertEnds(self, terminal, status, text=""):
        self.assertEqual(terminal.finish(), status, terminal.screen)
        self.assertIn(text, terminal.screen.decode())
        self.assertEqual(terminal.modes(), terminal.first_modes)

    def test_output_is_utf8(self):
        self.assertEnds(self.terminal(r"print `\xC9\x82\x9B\x01`"), 0, "╔é¢☺")
        self.assertEnds(self.terminal(r"print `\x9B`", "--codepage", "850"), 0, "ø")
        self.assertEnds(self.terminal("mov ax, 0E82h\n int 10h"), 0, "é")

    def test_keys(self):
        terminal = self.terminal(SHOW_KEYS)
        terminal.type("é€\r\x7f\x03\x1a\x13\x1b[A\x1bOP\x1b[15~\x1b[1;5D\x1b[3~\x1bx\x1b[99~.")
        self.assertEnds(terminal, 0, "0082 003F 000D 0008 0003 001A 0013 0000 0048 0000 003B 0000 003F "
                                     "0000 0073 0000 0053 0000 002D 002E ")

    def test_a_program_finds_ansi_sys_only_on_a_terminal(self):
        check = "mov ax, 1A00h\n int 2Fh\n show ax\n"
        terminal = self.terminal(check + r"print `\e[6n`" + "\n" + SHOW_KEYS, env={**os.environ, "TERM": "xterm"})
        terminal.expect("1AFF \x1b[6n")
        terminal.type("\x1b[1;2R\x1b[1;2R.")
        self.assertEnds(terminal, 0, "001B 005B 0030 0031 003B 0030 0032 0052 000D 0000 0056 002E ")
        self.assertPrints(self.guest(check), b"1A00 ")

    def test_the_escape_key(self):
        terminal = self.terminal("dos 0700h\n show ax")
        terminal.type("\x1b")
        self.assertEnds(terminal, 0, "071B")

    def test_bios_keys(self):
        terminal = self.terminal("%rep 2\n mov ah, 0\n int 16h\n show ax\n %endrep")
        terminal.type("q\x1b[B")
        self.assertEnds(terminal, 0, "1071 5000 ")

    def test_line_editing(self):
        terminal = self.terminal(READ_LINE * 3)
        terminal.type("helpx\x7f\x7flo\r")
        terminal.expect("<hello>")
        terminal.type("\x1b[C\x1b[Cy\x1bOR!\r")  # right twice, and F3 for the rest of the last line
        terminal.expect("<heylo!>")
        terminal.type("wrong\x1b")
        terminal.expect("\\")
        terminal.type("right\r")
        self.assertEnds(terminal, 0, "<right>")

    def test_ctrl_z_ends_cooked_input(self):
        terminal = self.terminal('open 3C00h, "OUT.TXT"\n mov bp, bx\n copy 0, bp, 99')
        terminal.type("line\r\x1a\r")
        self.assertEnds(terminal, 0)
        self.assertEqual(self.find("OUT.TXT").read_bytes(), b"line\r\n")

    def test_ctrl_c_ends_the_program(self):
        for source in (READ_LINE, 'again: mov dl, "."\n dos 0200h\n hlt\n jmp again'):
            terminal = self.terminal(source)
            terminal.type("\x03")
            self.assertEnds(terminal, -signal.SIGINT, "^C")

    def test_ctrl_c_goes_to_its_handler(self):
        terminal = self.terminal(f'hook 23h, caught\n {READ_LINE}\n exit 5\n caught: print "caught"\n iret')
        terminal.type("\x03")
        terminal.expect("caught")
        terminal.type("on\r")
        self.assertEnds(terminal, 5, "<on>")

    def test_stopping_a_guest_that_never_looks(self):
        for keys, status in (("\x03" * 4, -signal.SIGINT), ("\x1c", 128 + signal.SIGQUIT)):
            terminal = self.terminal("jmp $")
            terminal.type(keys)
            self.assertEnds(terminal, status)

    def test_modes_return_on_every_exit(self):
        for ending, options, status in (("exit 3", [], 3), ("ud2", [], 125), ("jmp $", ["--timeout", "1"], 124)):
            terminal = self.terminal("dos 0800h\n" + ending, *options)
            terminal.type("x")
            self.assertEnds(terminal, status)
        for number, status in ((signal.SIGTERM, 128 + signal.SIGTERM), (signal.SIGUSR1, -signal.SIGUSR1)):
            terminal = self.terminal("dos 0800h")
            terminal.type("")
            terminal.process.send_signal(number)
            self.assertEnds(terminal, status)

    def test_con_is_the_terminal_when_all_is_redirected(self):
        terminal = self.terminal('open 3D02h, "CON"\n write bx, "Name? "\n mov bp, bx\n copy bp, 1, 99',
                                 stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        terminal.expect("Name? ")
        terminal.type("Ada\r\x1a\r")
        self.assertEnds(terminal, 0)
        self.assertEqual(terminal.process.stdout.read(), b"Ada\r\n")

    def test_a_filter_leaves_the_terminal_alone(self):
        for how in ({"stdin": subprocess.DEVNULL}, {}):
            terminal = self.terminal('hlt\n hlt\n hlt\n print "ready"\n jmp $', stdout=subprocess.PIPE, **how)
            self.assertEqual(terminal.process.stdout.read(5), b"ready")
            self.assertFalse(terminal.is_taken())

    def shell(self, script):
        """Runs a script under job control, with the command for its {}."""
        self.assemble('print "ready"\n dos 0100h')
        return Terminal(self, ["sh", "-mc", script.format(shlex.join(self.command("T")))])

    def test_in_the_background(self):
        terminal = self.shell("{} & read line; fg")
        terminal.expect("ready")
        time.sleep(0.2)
        self.assertFalse(terminal.is_taken())
        os.write(terminal.master, b"for the shell\n")
        terminal.type("k")
        self.assertEnds(terminal, 0)

    def test_suspending(self):
        terminal = self.shell("{}; echo suspended; read line; fg")
        terminal.type("")
        os.killpg(os.tcgetpgrp(terminal.master), signal.SIGTSTP)
        terminal.expect("suspended")
        self.assertEqual(terminal.modes(), terminal.first_modes)
        os.write(terminal.master, b"\n")
        terminal.type("k")
        self.assertEnds(terminal, 0)


if __name__ == "__main__":
    unittest.main()
