#!/usr/bin/env -S python3 -B
"""DOSBox's window, on an X server of our own."""
import subprocess
import unittest

from emulators import DOSBOXES, DOSPLUG, PATIENCE, EmulatorCase, for_each, start_display, wait_until

AWAIT_KEY = 'dos 0800h\n open 3C00h, "READY"\n'
READ_LINE = """
        print "Name? "
        xor bx, bx\n mov cx, 80\n mov dx, BUFFER\n dos 3F00h\n mov si, ax
        open 3C00h, "LINE"\n mov cx, si\n mov dx, BUFFER\n dos 4000h
        push 0B800h\n pop ds\n xor dx, dx\n mov cx, 4000\n dos 4000h\n dos 3E00h\n exit 6"""


class Typing:
    def open_window(self):
        self.display = start_display(self)
        process = self.start("--window", "T", env=self.display, stdout=subprocess.DEVNULL)
        self.knock()
        return process

    def knock(self):
        """A new window can miss its first key. So Backspace, which does nothing to an empty line, is
        pressed until the guest has had one."""
        wait_until(lambda: self.find("READY") or self.xdotool("key", "BackSpace", "sleep", "0.2"), "the first key")

    def xdotool(self, *words):
        """There is no window manager, so the keys go to the window under the pointer."""
        subprocess.run(["xdotool", "mousemove", "100", "100", *words], env=self.display, check=True, timeout=PATIENCE)


class Line(Typing):
    def test_a_line_is_typed_edited_and_echoed(self):
        self.assemble(AWAIT_KEY + READ_LINE)
        process = self.open_window()
        self.xdotool("type", "--delay", "40", "Hello, DOZ\bS\r")
        self.assertEqual(process.wait(PATIENCE), 6)
        line, _, screen = self.find("LINE").read_bytes().partition(b"\n")
        self.assertEqual(line, b"Hello, DOS\r")
        self.assertIn(b"Name? Hello, DOS ", screen[::2])


class Window(Typing, EmulatorCase):
    def test_closing_it_keeps_what_was_written(self):
        self.assemble(AWAIT_KEY + 'write bx, "kept"\n jmp $')
        process = self.open_window()
        self.xdotool("key", "ctrl+F9")
        self.assertRefused(self.finish(process), 125, "closed")
        self.assertEqual(self.find("READY").read_text(), "kept")

    def test_a_command_typed_at_the_prompt(self):
        self.assemble(READ_LINE)
        self.display = start_display(self)
        settings = self.settings("[autoexec]\npause\necho > ready\n")
        self.command = lambda: [DOSPLUG, "dosbox", "--dosbox-conf", settings]
        process = self.start(env=self.display)
        self.knock()
        self.xdotool("type", "--delay", "40", "dosplug t\rtyped\rexit\r")
        self.assertPrints(self.finish(process), b"")
        self.assertTrue(self.find("LINE").read_bytes().startswith(b"typed\r\n"))

    def test_no_display(self):
        self.assertRefused(self.guest("", "--window", env={"PATH": "/usr/bin:/bin", "SDL_VIDEODRIVER": "x11"}), 125, "SDL")


globals().update(for_each([DOSBOXES[0], DOSBOXES[-1]], Line))

if __name__ == "__main__":
    unittest.main()
