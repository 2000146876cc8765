#!/usr/bin/env -S python3 -B
"""Device drivers and a redirector of our own, in guest memory."""
import struct
import subprocess
import sys
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "command"))
from support import PATIENCE, GuestCase  # noqa: E402

# An INT 24h handler that prints the error and gives the answers at `answers` in turn.
ASKED = """
            jmp hooked
asked:      show di\n mov si, [cs:answer]\n inc word [cs:answer]\n mov al, [cs:si]\n iret
answer:     dw answers
hooked:     hook 24h, asked\n"""
SHRINK = "mov bx, 1000h\n push cs\n pop es\n dos 4A00h\n"
EXEC = """
            mov [BUFFER + 4], cs\n mov word [BUFFER + 2], 80h\n mov word [BUFFER], 0
            text dx, "{}"\n mov bx, BUFFER\n push cs\n pop es\n dos 4B00h\n dos 4D00h\n show ax\n"""


def control(function, handle, byte):
    return f"mov byte [BUFFER], {byte}\n mov dx, BUFFER\n mov cx, 1\n mov bx, {handle}\n dos {function}\n"


def fails(call):
    return f"mov ax, {call}\n int 21h\n jnc failed\n show ax\n"


def relocated_exe(relocations):
    """Ends with code 7 if each of that many words holds its own segment."""
    code = (b"\x8C\xC8\x8E\xC0\xBF\x20\x00\xB9" + struct.pack("<H", relocations)
            + b"\xFC\xF3\xAF\xB8\x07\x4C\x74\x02\xB0\x01\xCD\x21").ljust(0x20) + bytes(2 * relocations)
    table = b"".join(struct.pack("<HH", 0x20 + 2 * i, 0) for i in range(relocations))
    paragraphs = (0x1C + len(table) + 15) // 16
    size = paragraphs * 16 + len(code)
    header = struct.pack("<2s13H", b"MZ", size % 512, -(-size // 512), relocations, paragraphs,
                         0x20, 0x20, 0, len(code) + 0x100, 0, 0, 0, 0x1C, 0)
    return (header + table).ljust(paragraphs * 16, b"\0") + code


class DriverCase(GuestCase):
    def driver(self, source, *defines, name="D.SYS"):
        subprocess.run(["nasm", "-I", f"{HERE}/", *(f"-D{d}" for d in defines), "-o", self.dir / name,
                        HERE / source], check=True)
        return name


class Character(DriverCase):
    def loop(self, source, *defines, **how):
        return self.guest(source, "--device", self.driver("loop.asm", *defines) + ",/x:1,b", **how)

    def test_it_gets_its_line_and_a_cooked_read_ends_with_that(self):
        source = """
            open 3D02h, "SUB/../loop$.txt"\n write bx, "more"
            mov dx, BUFFER\n mov cx, 99\n dos 3F00h\n mov cx, ax\n mov bx, 1\n dos 4000h"""
        self.assertPrints(self.loop(source, "GREETS"), b"!C:\\D.SYS /X:1,B\r")

    def test_raw_transfers_status_and_control(self):
        source = """
            open 3D02h, "LOOP$"\n dos 4400h\n show dx\n mov dx, 0A0h\n dos 4401h\n write bx, `a\\x1Ab`
            dos 4406h\n show ax\n mov dx, BUFFER\n mov cx, 99\n dos 3F00h\n show ax\n dos 4406h\n movzx ax, al\n show ax
            mov cx, 0355h\n dos 440Ch\n show [BUFFER]
            push bx\n dos 4500h\n mov bx, ax\n dos 3E00h\n pop bx\n mov cx, 2\n dos 4402h\n show [BUFFER]"""
        self.assertPrints(self.loop(source), b"C8C0 43FF 0013 0000 5503 0102 ")

    def test_the_console_calls_reach_it_through_the_standard_handles(self):
        source = """
            mov bx, 1\n dos 4500h\n push ax\n open 3D02h, "LOOP$"\n xor cx, cx\n dos 4600h\n inc cx\n dos 4600h
            mov byte [BUFFER], 80\n mov dx, BUFFER\n dos 0A00h\n text dx, "end$"\n dos 0900h
            pop bx\n dos 4600h\n open 3D00h, "LOOP$"\n mov bp, bx\n copy bp, 1, 99"""
        self.assertPrints(self.loop(source), b"C:\\D.SYS /X:1,B\rend")

    def test_it_takes_the_place_of_a_standard_device(self):
        source = 'mov dl, "p"\n dos 0500h\n copy 4, 1, 99'
        self.assertPrints(self.loop(source, 'NAME="PRN     "', "ATTRIBUTES=8000h"), b"C:\\D.SYS /X:1,B\rp")

    def test_its_fault_goes_to_int_24h(self):
        source = (ASKED + 'open 3D02h, "LOOP$"\n' + control("4403h", "bx", 1) + "dos 4000h\n show ax\n"
                  + control("4403h", "bx", 1) + fails("3F00h") + "exit 0\n answers: db 1, 3")
        self.assertPrints(self.loop(source), b"0002 0001 0002 0005 ")

    def test_one_that_declines_takes_no_memory(self):
        source = 'show cs\n text dx, "LOOP$"\n' + fails("3D00h")
        self.assertPrints(self.loop(source, "DECLINES"), self.guest(source).stdout)

    def test_one_that_spoils_the_stack_ends_the_run(self):
        self.assertRefused(self.loop('open 3D02h, "LOOP$"\n' + control("4403h", "bx", 2)), 125, "out of balance")

    def test_one_that_never_returns_ends_the_run(self):
        self.assemble('open 3D02h, "LOOP$"\n' + control("4403h", "bx", 3))
        run = self.start("--device", self.driver("loop.asm"), "T.COM")
        run.wait(20 + 2 * PATIENCE)
        self.assertRefused(self.finish(run), 125, "has not returned to DOS in 20 seconds")

    def test_a_file_that_is_none_is_refused(self):
        (self.dir / "TEXT.SYS").write_text("FILES=30\nBUFFERS=20\n")
        self.assertRefused(self.guest("", "--device", "text.sys"), 125, "TEXT.SYS: not a device driver")
        self.assertRefused(self.guest("", "--device", "absent.sys"), 125, "absent.sys: no such driver")


class Block(DriverCase):
    def ramdisk(self, source, *options):
        return self.guest(source, "--device", self.driver("ramdisk.asm"), *options)

    def test_files_and_directories(self):
        data = bytes(range(251)) * 300
        (self.dir / "IN").write_bytes(data)
        source = """
            text dx, "D:SUB"\n dos 3900h\n open 3D00h, "IN"\n mov si, bx\n open 3C00h, "D:SUB\\A"\n mov bp, bx
            copy si, bp, 3000\n mov bx, bp\n dos 3E00h\n text dx, "D:SUB\\A"\n text di, "D:B"\n dos 5600h
            text dx, "D:SUB"\n dos 3A00h\n mov dl, 4\n dos 3600h\n show bx
            open 3D00h, "D:B"\n mov bp, bx\n copy bp, 1, 7001"""
        for mood in 0, 2:
            with self.subTest(mood=mood):
                self.assertPrints(self.ramdisk(control("4405h", 4, mood) + source), b"0068 " + data)

    def test_what_is_written_reaches_the_driver(self):
        source = """
            open 3C00h, "D:NAME"\n write bx, "text"\n dos 3E00h
            mov dl, 4\n push ds\n dos 3200h\n mov ax, [bx + 15h]\n pop ds\n mov es, ax
            mov di, 0\n mov cx, -1\n mov al, 0F8h
.seek:      repne scasb\n cmp word [es:di], -1\n jne .seek
            lea si, [di + 511]\n mov byte [es:si + 4], 0\n call print_string\n lea si, [di + 1535]
            mov byte [es:si + 4], 0\n call print_string"""
        self.assertPrints(self.ramdisk(source), b"NAMEtext")

    def test_a_program_runs_from_it(self):
        (self.dir / "R.EXE").write_bytes(relocated_exe(700))
        source = SHRINK + """
            open 3D00h, "R.EXE"\n mov si, bx\n open 3C00h, "D:R.EXE"\n mov bp, bx\n copy si, bp, 999
            mov bx, bp\n dos 3E00h\n""" + control("4405h", 4, 2) + EXEC.format("D:R.EXE")
        self.assertPrints(self.ramdisk(source), b"0007 ")

    def test_a_changed_disk_is_read_again(self):
        source = 'open 3C00h, "D:A"\n dos 3E00h\n' + control("4405h", 4, 3) + 'text dx, "D:A"\n' + fails("3D00h")
        self.assertPrints(self.ramdisk(source), b"0002 ")

    def test_a_write_that_fails_goes_to_int_24h(self):
        source = (ASKED + control("4405h", 4, 1) + 'text dx, "D:SUB"\n' + fails("3900h") + fails("3B00h")
                  + "exit 0\n answers: db 1, 3")
        self.assertEqual(self.ramdisk(source).stdout, b"0000 0000 0005 0003 ")

    def test_a_program_links_one_in(self):
        self.driver("ramdisk.asm")
        source = SHRINK + """
            mov bx, 2100h\n dos 4800h\n mov [block], ax\n mov [entry + 2], ax
            text dx, "D.SYS"\n mov bx, block\n dos 4B03h
            mov es, [block]\n push word [es:8]\n push word [es:6]\n push cs\n pop es\n mov bx, packet
            pop word [entry]\n call far [entry]\n pop word [entry]\n call far [entry]
            mov ax, [block]\n mov [dpb + 15h], ax
            dos 5200h\n les bx, [es:bx + 16h]\n add bx, 5 * 58h
            mov word [es:bx + 43h], 4000h\n mov word [es:bx + 45h], dpb\n mov [es:bx + 47h], cs
            open 3C00h, "F:A"\n write bx, "linked"\n dos 3E00h\n open 3D00h, "F:A"\n mov bp, bx\n copy bp, 1, 99
            exit 0
block:      dw 0, 0
entry:      dd 0
packet:     times 30 db 0
dpb:        db 5\n times 32 db 0"""
        self.assertPrints(self.guest(source), b"linked")


class Redirector(GuestCase):
    dos, layout = "msdos-5.00", "SDA_NAME equ 9Eh\n SDA_POSITION equ 2AEh\n CDS_SIZE equ 58h"

    def redirected(self, source, **how):
        return self.guest(f"""
            {self.layout}
            %include "{HERE}/redirector.inc"
            {SHRINK} call install\n {source}\n call remove""", "--dos", self.dos, **how)

    def test_a_file_by_handle(self):
        source = """
            open 3C00h, "p:sub/data.bin"\n write bx, "remote"\n dos 440Ah\n show dx\n dos 6800h
            push bx\n dos 4500h\n mov bx, ax\n dos 3E00h\n pop bx\n dos 3E00h\n mov si, path\n call print_string
            open 3D40h, "P:\\SUB\\DATA.BIN"\n seek bx, 0, 2\n mov bp, bx\n copy bp, 1, 3
            mov bx, bp\n dos 5C00h\n dos 3E00h\n mov ax, 1220h\n int 2Fh\n call print_log"""
        self.assertPrints(self.redirected(source), b"804F \\\\SERV\\SUB\\DATA.BINmote"
                          b"0017 0009 0007 0006 0006 0016 0008 0008 0008 000A 0006 ")

    def test_its_entries_are_freed(self):
        source = 'mov bp, 100\n again: open 3C00h, "P:A"\n dos 3E00h\n dec bp\n jnz again'
        self.assertPrints(self.redirected(source), b"")

    def test_names_and_directories(self):
        source = """
            open 3C00h, "P:A"\n dos 3E00h\n text dx, "P:A"\n text di, "P:B"\n dos 5600h\n""" + fails("4300h") + """
            text dx, "P:B"\n dos 4300h\n show cx\n dos 4E00h\n mov si, 9Eh\n call print_string\n""" + fails("4F00h") + """
            text dx, "P:B"\n dos 4100h\n text dx, "P:NONE"\n""" + fails("3B00h") + """
            text dx, "P:SUB"\n dos 3B00h\n mov dl, 16\n mov si, BUFFER\n dos 4700h\n call print_string
            mov dl, 16\n dos 3600h\n show ax\n show bx\n show dx\n mov bl, 16\n dos 4409h\n show dx
            xor cx, cx\n dos 5F02h\n show cx"""
        self.assertPrints(self.redirected(source), b"0002 0021 DATA.BIN0012 0003 SUB0004 003C 0064 1000 5F02 ")

    def test_a_file_by_fcb(self):
        source = """
            mov dx, fcb\n dos 1600h\n mov dword [80h], "FCB!"\n dos 1500h\n dos 1000h\n mov dword [80h], 0
            mov byte [fcb + 20h], 0\n dos 0F00h\n show [fcb + 10h]\n dos 1400h\n dos 1000h
            mov byte [84h], 0\n mov si, 80h\n call print_string\n jmp past
fcb:        db 16, "DATA    BIN"\n times 25 db 0
past:"""
        self.assertPrints(self.redirected(source), b"0080 FCB!")

    def test_the_console_calls_on_its_file(self):
        source = """
            mov bx, 1\n dos 4500h\n push ax\n open 3C00h, "P:A"\n mov cx, 1\n dos 4600h
            text dx, `line\\r$`\n dos 0900h\n seek 1, 0, 0\n xor cx, cx\n dos 4600h\n pop bx\n inc cx\n dos 4600h
            mov byte [BUFFER], 80\n mov dx, BUFFER\n dos 0A00h\n show [BUFFER]"""
        self.assertPrints(self.redirected(source), b"line\r0450 ")

    def test_a_program_runs_from_it(self):
        (self.dir / "R.EXE").write_bytes(relocated_exe(700))
        source = """
            open 3D00h, "R.EXE"\n mov si, bx\n open 3C00h, "P:R.EXE"\n mov bp, bx\n copy si, bp, 999
            mov bx, bp\n dos 3E00h\n""" + EXEC.format("P:R.EXE") + "mov bx, [logged]\n movzx ax, byte [bx - 1]\n show ax"
        self.assertPrints(self.redirected(source), b"0007 0022 ")

    def test_it_can_ask_the_user(self):
        source = ASKED + 'text dx, "P:NEW"\n' + fails("3900h") + "jmp past\n answers: db 1, 3\n past:"
        self.assertPrints(self.redirected(source), b"0002 0002 0005 ")


class RedirectorOnDos3(Redirector):
    dos, layout = "msdos-3.30", "SDA_NAME equ 92h\n SDA_POSITION equ 292h\n CDS_SIZE equ 51h"


class OnDosbox(DriverCase):
    host = "dosbox"
    ramdisk = Block.ramdisk
    redirected = Redirector.redirected
    dos, layout = Redirector.dos, Redirector.layout
    test_a_program_runs_from_a_block_device = Block.test_a_program_runs_from_it
    test_a_program_runs_from_a_redirector = Redirector.test_a_program_runs_from_it


if __name__ == "__main__":
    unittest.main()
