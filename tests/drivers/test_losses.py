#!/usr/bin/env -S python3 -B
"""What a driver or a redirector does not take ends in a line and a failing status."""
import unittest

import test_drivers as drivers
from test_drivers import control

LOST = "has been lost"
REDIRECTED_OUTPUT = 'open 3C00h, "P:A"\n mov cx, 1\n dos 4600h\n text dx, "line$"\n dos 0900h\n'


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
        source = (drivers.ASKED + 'open 3C00h, "D:A"\n push bx\n' + control("4405h", 4, 1)
                  + 'pop bx\n write bx, "text"\n exit 0\n answers: times 9 db 0')
        self.assertLost(self.ramdisk(source))


if __name__ == "__main__":
    unittest.main()
