#!/usr/bin/env -S python3 -B
"""What a driver or a redirector does not take ends in a line and a failing status."""
import unittest

import test_drivers as drivers
from test_drivers import ASKED, control

LOST = "has been lost"
REDIRECTED_OUTPUT = 'open 3C00h, "P:A"\n mov cx, 1\n dos 4600h\n text dx, "line$"\n dos 0900h\n'

ABORTED = "aborted after a critical error"
AS_INPUT = "xor cx, cx\n dos 4600h\n"
READ_KEY = "mov ah, 07h\n int 21h\n show ax\n"
# Locks all of A, and then opens it again.
LOCKED = """
    open 3C00h, "A"\n write bx, "abc"\n xor cx, cx\n xor dx, dx\n xor si, si\n mov di, 99\n dos 5C00h
    open 3D02h, "A"\n"""


class Losses(drivers.DriverCase):
    redirected = drivers.Redirector.redirected
    ramdisk = drivers.Block.ramdisk
    loop = drivers.Character.loop
    dos, layout = drivers.Redirector.dos, drivers.Redirector.layout

    def assertLost(self, result):
        self.assertEqual(result.returncode, 125)
        self.assertIn(LOST, result.stderr.decode())

    def test_console_output_that_a_redirector_refuses_or_cuts_short(self):
        for fault in "mov byte [refused], 09h", "mov word [room], 2":
            with self.subTest(fault):
                self.assertLost(self.redirected(f"{fault}\n {REDIRECTED_OUTPUT} dos 3E00h\n mov bx, 1\n dos 3E00h"))

    def test_a_redirector_that_cannot_close(self):
        source = 'open 3C00h, "P:A"\n dos 3E00h\n mov byte [refused], 06h\n open {}, "P:A"\n mov ah, 3Eh\n int 21h'
        self.assertLost(self.redirected(source.format("3D01h")))
        self.assertPrints(self.redirected(source.format("3D00h")), b"")

    def test_console_output_that_a_character_driver_refuses(self):
        source = 'open 3D02h, "LOOP$"\n mov cx, 1\n dos 4600h\n' + control("4403h", 1, 1) + 'mov dl, "x"\n dos 0200h'
        self.assertLost(self.loop(source))

    def test_a_sector_whose_failure_is_ignored(self):
        source = (ASKED + 'open 3C00h, "D:A"\n push bx\n' + control("4405h", 4, 1)
                  + 'pop bx\n write bx, "text"\n exit 0\n answers: times 9 db 0')
        self.assertLost(self.ramdisk(source))

    def test_console_output_that_a_lock_refuses(self):
        for call in 'text dx, "line$"\n dos 0900h', 'mov dl, "x"\n dos 0600h':
            with self.subTest(call):
                result = self.guest(f"{LOCKED} mov cx, 1\n dos 4600h\n {call}", "--share")
                self.assertRefused(result, 125, "A has been lost: the file is locked")

    def test_console_input_that_fails_does_not_pass_for_its_end(self):
        remote = 'open 3C00h, "P:A"\n write bx, "abc"\n dos 3E00h\n open 3D00h, "P:A"\n' + AS_INPUT
        device = 'open 3D02h, "LOOP$"\n' + AS_INPUT + control("4403h", "bx", 1)
        for name, run, source in (("lock", lambda source: self.guest(source, "--share"), LOCKED + AS_INPUT),
                                  ("redirector", self.redirected, remote + "mov byte [refused], 08h\n"),
                                  ("driver", self.loop, device)):
            with self.subTest(name):
                self.assertIn(ABORTED, run(source + READ_KEY).stderr.decode())
        self.assertPrints(self.loop(ASKED + device + READ_KEY + "exit 0\n answers: db 1"), b"0002 0743 ")
        self.assertPrints(self.redirected(ASKED + remote + "mov byte [refused], 08h\n" + READ_KEY
                                          + "jmp over\n answers: db 1, 3\n over:"), b"000A 000A 071A ")

    def test_a_file_that_is_shared_is_not_ready_where_it_is_locked(self):
        source = LOCKED.replace("3C00h, \"A\"", "3D42h, \"A\"").replace("3D02h", "3D42h")
        (self.dir / "A").touch()
        self.assertPrints(self.guest(source + "dos 4406h\n show ax", "--share"), b"1A00 ")


if __name__ == "__main__":
    unittest.main()
