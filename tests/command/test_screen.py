#!/usr/bin/env -S python3 -B
"""Full-screen programs on a real terminal: tmux."""
import os
import shlex
import signal
import subprocess
import unittest

from support import GuestCase, Terminal, wait_until

DRAWING = """
%macro draw 4                   ; row, column, attribute, text: straight into video memory
        push 0B800h\n pop es\n mov di, (%1 * 80 + %2) * 2\n text si, %4\n mov ah, %3
%%next: lodsb\n stosw\n cmp byte [si], 0\n jne %%next
%endmacro
%macro place 2
        mov ah, 2\n xor bh, bh\n mov dx, %1 * 256 + %2\n int 10h
%endmacro
%macro key 0
        mov ah, 0\n int 16h
%endmacro
"""


class InTmux(GuestCase):
    def tmux(self, *words):
        return subprocess.run(["tmux", "-u", "-f", os.devnull, "-S", self.top / "socket", *words], cwd=self.dir,
                              check=True, capture_output=True, encoding="utf-8").stdout

    def show(self, source, rows=25):
        self.assemble(DRAWING + source)
        line = f"echo before; TERM=screen-256color {shlex.join(self.command('T'))}; echo status $?; cat"
        self.tmux("new-session", "-d", "-x", "80", "-y", str(rows), "sh", "-c", line)
        self.addCleanup(self.tmux, "kill-server")

    def rows(self, *flags):
        return self.tmux("capture-pane", "-p", *flags).splitlines()

    def await_row(self, number, text):
        wait_until(lambda: self.rows()[number] == text, f"{text!r} in row {number}")

    def state(self):
        return self.tmux("display", "-p", "#{alternate_on} #{cursor_flag} #{cursor_y} #{cursor_x}").strip()

    def await_end(self):
        """What the terminal has afterwards, with the lines that have scrolled away."""
        wait_until(lambda: "status 0" in self.rows(), "the end")
        self.assertTrue(self.state().startswith("0 1 "))
        return [row for row in self.rows("-S", "-") if row]

    def test_video_memory_colours_and_the_cursor(self):
        self.show(r"""print `streamed\r\n`
                      draw 3, 10, 1Eh, `\xC9\xCD box`
                      place 7, 5
                      key
                      draw 3, 10, 07h, "      "
                      """)
        self.await_row(3, " " * 10 + "╔═ box")
        self.assertEqual(self.rows()[0], "streamed")
        self.assertRegex(self.rows("-e")[3], "\x1b\\[93m\x1b\\[44m╔═ box")
        wait_until(lambda: self.state() == "1 1 7 5", "the cursor")
        self.tmux("send-keys", "x")
        self.assertEqual(self.await_end(), ["before", "streamed", "status 0"])

    def test_dos_prints_on_the_screen_and_all_of_it_stays(self):
        self.show(r"""place 2, 0
                      mov bp, 30
again:                show bp
                      print `\e[31mred\e[0m\r\n`
                      dec bp
                      jnz again""")
        self.assertEqual(self.await_end(), ["before", *(f"{n:04X} red" for n in range(30, 0, -1)), "status 0"])

    def test_a_sequence_with_a_string_draws_nothing(self):
        self.show('draw 9, 0, 7, "x"\n place 0, 0\n print `\\e[0;59;"dir";13pa\\e[2;3Hb`\n key')
        self.await_row(1, "  b")
        self.assertEqual(self.rows()[0], "a")

    def test_scrolling_a_window(self):
        self.show("""draw 1, 0, 7, "aaaa"\n draw 2, 0, 7, "bbbb"\n draw 3, 0, 7, "cccc"
                     mov ax, 0601h\n mov bh, 7\n mov cx, 0101h\n mov dx, 0302h\n int 10h\n key""")
        self.await_row(3, "c  c")
        self.assertEqual(self.rows()[1:3], ["abba", "bccb"])

    def test_a_small_terminal_follows_the_cursor(self):
        self.show('draw 0, 0, 7, "first"\n draw 24, 0, 7, "last"\n key\n place 24, 0\n key', rows=10)
        self.await_row(0, "first")
        self.tmux("send-keys", "x")
        self.await_row(9, "last")

    def test_keys_come_by_irq_1_to_a_program_that_hooks_it(self):
        self.show("""
            dos 3509h\n mov [old], bx\n mov [old + 2], es\n hook 9, keyboard\n draw 9, 0, 7, "ready"
            %rep 3\n key\n show ax\n %endrep\n dos 0800h\n show ax
            mov si, codes\n print "/"
list:       lodsb\n mov ah, 0\n show ax\n cmp si, codes + 10\n jb list\n jmp $
keyboard:   push ax\n push bx\n in al, 60h\n mov bx, [cs:next]\n mov [cs:bx], al\n inc word [cs:next]
            pop bx\n pop ax\n jmp far [cs:old]
old:        dd 0
next:       dw codes
codes:      times 32 db 0""")
        self.await_row(9, "ready")
        self.tmux("send-keys", "A", "M-f", "Up", "z")
        self.await_row(0, "1E41 2100 4800 087A /002A 001E 009E 00AA 0038 0021 00A1 00B8 0048 00C8")


class OnAPseudoTerminal(GuestCase):
    def terminal(self, source, kind="xterm"):
        self.assemble(DRAWING + source)
        return Terminal(self, self.command("T"), env={**os.environ, "TERM": kind})

    def test_progress_on_one_line_stays_a_stream(self):
        terminal = self.terminal('print "10%"\n place 0, 0\n print "99%"')
        self.assertEqual((terminal.finish(), terminal.screen), (0, b"10%\b\b\b99%"))

    def test_every_exit_leaves_the_alternate_screen(self):
        for number in (signal.SIGTERM, signal.SIGUSR1):
            terminal = self.terminal('draw 5, 5, 7, "drawn"\n jmp $')
            terminal.expect("drawn")
            terminal.process.send_signal(number)
            terminal.finish()
            self.assertEqual([terminal.screen.count(b"\x1b[?1049" + how) for how in (b"h", b"l")], [1, 1])
            self.assertEqual(terminal.modes(), terminal.first_modes)

    def test_a_terminal_without_a_cursor_gets_advice(self):
        terminal = self.terminal('place 5, 5\n print "text"\n draw 9, 5, 7, "drawn"', "dumb")
        self.assertEqual(terminal.finish(), 0)
        self.assertRegex(terminal.screen, rb"\Atextdosplug: [^\x1b]*--host dosbox")

    def test_a_pipe_stays_plain(self):
        self.assertPrints(self.guest(DRAWING + 'place 5, 5\n print "a"\n place 2, 2\n mov ax, 0E62h\n int 10h'), b"ab")


if __name__ == "__main__":
    unittest.main()
