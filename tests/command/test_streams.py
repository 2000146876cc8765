#!/usr/bin/env -S python3 -B
"""Pipes and files, time-outs and signals."""
import os
import signal
import subprocess
import time
import unittest

from support import GuestCase, wait_until

EVERY_BYTE = bytes(range(256)) * 1000
WRITE_FILE = 'open 3C00h, "OUT.TXT"\n write bx, "kept"\n'
PRINT_FOR_EVER = 'again: print "0123456789"\n jmp again'


class Streams(GuestCase):
    def file(self, content, mode):
        path = self.top / "stream"
        path.write_bytes(content)
        return self.enterContext(open(path, mode, buffering=0))

    def test_bytes_pass_unchanged(self):
        for size in (1, 30000):
            self.assemble(f"copy 0, 1, {size}")
            self.assertPrints(self.launch("T", given=EVERY_BYTE), EVERY_BYTE)
            self.assertPrints(self.launch("T", stdin=self.file(EVERY_BYTE, "rb")), EVERY_BYTE)

    def test_a_slow_pipe_gives_no_short_read(self):
        self.assemble('print "?"\n xor bx, bx\n mov cx, 6\n mov dx, BUFFER\n dos 3F00h\n show ax')
        process = self.start("T", stdin=subprocess.PIPE, bufsize=0)
        process.stdin.write(b"abc")
        self.assertEqual(process.stdout.read(1), b"?")
        time.sleep(0.1)
        self.assertPrints(self.finish(process, b"defg"), b"0006 ")

    def test_output_and_errors_keep_their_order(self):
        result = self.guest('print "1"\n write 2, "2"\n print "3"', stderr=subprocess.STDOUT)
        self.assertEqual(result.stdout, b"123")

    def test_con_without_a_terminal(self):
        result = self.guest('open 3D02h, "CON"\n write bx, "con"\n mov bp, bx\n copy bp, 1, 9', given=b"in")
        self.assertEqual((result.stdout, result.stderr[:3], result.returncode), (b"", b"con", 0))

    def test_seeking_input(self):
        self.assemble("""
            dos 0800h\n dos 0800h\n seek 0, 1, -1\n show ax
            seek 0, 2, 0\n show dx\n show ax\n seek 0, 0, 3\n dos 0800h\n show ax
            seek 0, 2, -2\n copy 0, 1, 9""")
        content = b"abcd" + bytes(0x30000) + b"yz"
        self.assertPrints(self.launch("T", given=content), b"0001 0003 0006 0864 yz")
        self.assertPrints(self.launch("T", stdin=self.file(content, "rb")), b"0001 0003 0006 0864 yz")

    def test_seeking_to_the_end_of_an_endless_pipe_gives_up(self):
        with open("/dev/zero", "rb") as zeros:
            result = self.guest("xor bx, bx\n xor cx, cx\n xor dx, dx\n mov ax, 4202h\n int 21h", stdin=zeros)
        self.assertPrints(result, b"")

    def test_unread_input_is_given_back(self):
        stream = self.file(b"abcdef", "rb")
        stream.read(1)
        self.assertPrints(self.guest("dos 0100h\n dos 0100h", stdin=stream), b"bc")
        self.assertEqual(stream.read(), b"def")

    def test_seeking_output(self):
        self.guest('print "abcd"\n seek 1, 0, 1\n print "X"\n seek 1, 2, 0\n show ax', stdout=self.file(b"", "wb"))
        self.assertEqual((self.top / "stream").read_bytes(), b"aXcd0004 ")

    def test_output_that_cannot_seek_tells_its_position(self):
        self.assemble('print "abc"\n seek 1, 1, 0\n show ax')
        self.assertPrints(self.launch("T"), b"abc0003 ")
        self.launch("T", stdout=self.file(b"old", "ab"))
        self.assertEqual((self.top / "stream").read_bytes(), b"oldabc0006 ")

    def test_closed_descriptors(self):
        result = self.guest(WRITE_FILE + 'print "lost"\n copy 0, 1, 9', preexec_fn=lambda: os.closerange(0, 3))
        self.assertEqual((result.returncode, self.find("OUT.TXT").read_text()), (0, "kept"))

    def test_full_output_is_reported(self):
        with open("/dev/full", "wb") as full:
            self.assertRefused(self.guest('print "lost"', stdout=full), 125, "")


class Endings(GuestCase):
    """Each keeps what was written."""

    def tearDown(self):
        self.assertEqual(self.find("OUT.TXT").read_text(), "kept")

    def test_exit_code(self):
        self.assertPrints(self.guest(WRITE_FILE + "exit 200"), b"", 200)

    def test_time_out(self):
        self.assertRefused(self.guest(WRITE_FILE + "cli\n jmp $", "--timeout", "0.3"), 124, "timed out")

    def test_time_out_while_waiting(self):
        for call in ("dos 0800h", "mov ah, 0\n int 16h", "seek 0, 2, 0\n jmp $"):
            self.assemble(WRITE_FILE + call)
            silence, writer = os.pipe()
            self.assertRefused(self.launch("--timeout", "0.3", "T", stdin=silence), 124, "timed out")
            os.close(silence)
            os.close(writer)

    def test_time_out_while_nobody_reads(self):
        self.assemble(WRITE_FILE + PRINT_FOR_EVER)
        self.assertEqual(self.start("--timeout", "0.3", "T").wait(30), 124)

    def test_signals(self):
        self.assemble(WRITE_FILE + 'print "ready"\n jmp $')
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            process = self.start("T", bufsize=0, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
            self.assertEqual(process.stdout.read(5), b"ready")
            process.send_signal(number)
            self.assertPrints(self.finish(process), b"", -number if number == signal.SIGINT else 128 + number)

    def test_data_reaches_the_host_while_the_guest_computes(self):
        self.assemble(WRITE_FILE + "jmp $")
        self.start("T")
        wait_until(lambda: self.find("OUT.TXT") and self.find("OUT.TXT").stat().st_size, "the data")

    def test_closed_pipe(self):
        for loop in (PRINT_FOR_EVER, "again: mov ax, 0E41h\n int 10h\n jmp again"):
            self.assemble(WRITE_FILE + loop)
            process = self.start("T")
            process.stdout.read(10)
            process.stdout.close()
            self.assertEqual((process.wait(30), process.stderr.read()), (128 + signal.SIGPIPE, b""))

    def test_asking_for_keys_after_the_end(self):
        for call in ("dos 0100h", "mov dx, BUFFER\n mov byte [BUFFER], 80\n dos 0A00h",
                     "mov ah, 0\n int 16h", "poll: mov ah, 1\n int 16h\n jz poll\n mov ah, 0\n int 16h"):
            with self.subTest(call):
                result = self.guest(f'{WRITE_FILE} again: print "Well? "\n {call}\n jmp again', given=b"y\n")
                self.assertRefused(result, 125, "input")
                self.assertLess(len(result.stdout), 10000)

    def test_fault(self):
        self.assertRefused(self.guest(WRITE_FILE + "ud2"), 125, "invalid opcode")


class EndingsOnX86emu(Endings):
    host = "x86emu"


if __name__ == "__main__":
    unittest.main()
