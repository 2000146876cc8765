#!/usr/bin/env -S python3 -B
"""What a transport must get right: memory that is not plain RAM, translated code, registers and
interrupts. And the emulator's own services stay usable."""
import os
import random
import subprocess
import unittest

from emulators import DOSBOXES, QEMUS, EmulatorCase, for_each

SIZE = 16000
DATA = random.Random(1).randbytes(SIZE)

# With a segment in BP: DOS reads into it, and the CPU checks that. Then the CPU changes it, and DOS writes from it.
THROUGH_SEGMENT = f"""
        open 3D00h, "DATA.BIN"\n mov cx, {SIZE}\n mov dx, BUFFER\n dos 3F00h
        seek bx, 0, 0
        mov ds, bp\n mov cx, {SIZE}\n mov dx, 11h\n dos 3F00h\n push cs\n pop ds
        mov es, bp\n mov si, BUFFER\n mov di, 11h\n repe cmpsb\n jne failed
        mov cx, {SIZE}
invert: dec di\n not byte [es:di]\n loop invert
        mov ds, bp\n mov bx, 1\n mov cx, {SIZE}\n mov dx, 11h\n dos 4000h\n push cs\n pop ds
"""
MAP_EMS = """
        mov ah, 41h\n int 67h\n expect ah, 0\n mov bp, bx
        mov ah, 43h\n mov bx, 1\n int 67h\n expect ah, 0
        mov ax, 4400h\n xor bx, bx\n int 67h\n expect ah, 0
"""


class AnyEmulator:
    def through(self, preparation):
        (self.dir / "DATA.BIN").write_bytes(DATA)
        self.assertPrints(self.guest(preparation + THROUGH_SEGMENT), bytes(~byte & 255 for byte in DATA))

    def test_text_memory(self):
        self.through("mov bp, 0B800h")

    def test_graphics_memory(self):
        self.through("mov ax, 13h\n int 10h\n mov bp, 0A000h")

    def test_code_over_code(self):
        """Read over code that has run often: whole, one byte, and across a page boundary."""
        (self.dir / "CODE.BIN").write_bytes(b"\xB8\x02\x00\xC3\x03" + b"\x90" * 5000 + b"\xB8\x04\x00\xC3")
        source = """
            mov dword [BUFFER], 0C30001B8h\n call often
            open 3D00h, "CODE.BIN"\n mov cx, 4\n mov dx, BUFFER\n dos 3F00h\n call often
            mov cx, 1\n mov dx, BUFFER + 1\n dos 3F00h\n call often
            mov cx, 5004\n mov dx, BUFFER - 5000\n dos 3F00h\n call often\n exit 0
often:      mov cx, 50
.again:     call BUFFER\n loop .again\n show ax\n ret"""
        self.assertPrints(self.guest(source), b"0001 0002 0003 0004 ")

    def test_a_child_over_a_child(self):
        for name in "AB":
            self.assemble(f'mov dl, "{name}"\n dos 0200h', f"{name}.COM")
        source = """
            mov sp, 1000h\n mov bx, 100h\n dos 4A00h\n mov [block + 4], cs
            text dx, "A.COM"\n mov bx, block\n dos 4B00h\n push cs\n pop ds\n push cs\n pop es
            text dx, "B.COM"\n mov bx, block\n dos 4B00h\n exit 0
block:      dw 0, 80h, 0, 5Ch, 0, 6Ch, 0"""
        self.assertPrints(self.guest(source), b"AB")

    def test_wide_registers_and_a_full_fpu_are_kept(self):
        source = """
            fninit\n %rep 8\n fldpi\n %endrep\n fst qword [BUFFER]
            mov eax, 12341900h\n mov esi, 56789ABCh\n push 1111h\n pop fs\n std\n int 21h
            pushf\n pop bx\n and bx, 600h\n cld\n show bx
            shr eax, 16\n show ax\n expect esi, 56789ABCh\n mov ax, fs\n show ax
            fst qword [BUFFER + 8]\n mov eax, [BUFFER + 4]\n expect eax, [BUFFER + 12]
            fninit\n fld1\n fsin\n fstp dword [BUFFER]\n show [BUFFER + 2]"""
        self.assertPrints(self.guest(source), b"0600 1234 1111 3F57 ")

    def test_timer_interrupts_run_while_a_key_is_awaited(self):
        for wait in ("dos 0800h", "mov ah, 0\n int 16h"):
            self.assemble(f"""
                hook 1Ch, timer\n {wait}\n mov ah, 0\n show ax\n exit 0
timer:          inc word [cs:ticks]\n cmp word [cs:ticks], 4\n jne .done
                push ax\n mov ax, 0E00h + "!"\n int 10h\n pop ax
.done:          iret
ticks:          dw 0""")
            process = self.start("--timeout", "20", "T", stdin=subprocess.PIPE, bufsize=0)
            self.assertEqual(process.stdout.read(1), b"!")
            self.assertPrints(self.finish(process, b"k"), b"006B ")

    def test_data_is_written_out_while_the_guest_computes(self):
        for loop in ("cli\n jmp $", "cli\n hlt"):
            self.assemble(f'print "data"\n {loop}')
            process = self.start("T", bufsize=0)
            self.assertEqual(process.stdout.read(4), b"data")
            process.kill()

    def test_the_bios_has_the_streams(self):
        source = """
            print "a"\n mov ax, 0E00h + "b"\n int 10h\n print "c"
            text bp, "de"\n mov cx, 2\n mov bx, 7\n xor dx, dx\n mov ax, 1301h\n int 10h
            mov ax, 0900h + "f"\n mov cx, 1\n int 10h\n mov ah, 03h\n int 10h\n inc dl\n mov ah, 02h\n int 10h
            mov ah, 1\n int 16h\n jz failed\n mov ah, 0\n int 16h\n show ax\n mov ah, 1\n int 16h\n jnz failed"""
        with open(self.top / "keys", "w+b") as keys:
            os.pwrite(keys.fileno(), b"a", 0)
            self.assertPrints(self.guest(source, stdin=keys), b"abcdef1E61 ")

    def test_faults_name_their_place(self):
        self.assertRefused(self.guest("jmp there\n times 200h - ($ - $$) nop\n there: db 0Fh, 0FFh"), 125,
                           "invalid opcode at [0-9A-F]{4}:0300")

    def test_plenty_of_memory(self):
        result = self.guest("mov ax, [2]\n mov bx, cs\n sub ax, bx\n show ax")
        self.assertGreater(int(result.stdout, 16) * 16, 600 * 1024)


class OnlyDosbox:
    def test_the_ems_frame(self):
        self.through(MAP_EMS)

    def test_a_name_and_the_stack_in_the_ems_frame(self):
        (self.dir / "A.B").touch()
        self.assertPrints(self.guest(MAP_EMS + """
            mov ss, bp\n mov sp, 1000h\n mov ds, bp\n mov dword [0], "A.B"\n xor dx, dx
            stc\n mov ax, 3D00h\n int 21h\n jc failed
            mov byte [0], "C"\n mov ax, 3D00h\n int 21h\n jnc failed\n show ax"""), b"0002 ")

    def test_the_ems_device(self):
        self.assertPrints(self.guest('open 3D00h, "EMMXXXX0"\n dos 4407h\n expect al, 0FFh'), b"")

    def test_xms_and_the_high_memory_area(self):
        self.through("""
            mov ax, 4300h\n int 2Fh\n expect al, 80h\n mov ax, 4310h\n int 2Fh\n push es\n push bx\n mov bp, sp
            mov ah, 09h\n mov dx, 1024\n call far [bp]\n expect ax, 1
            mov ah, 03h\n call far [bp]\n expect ax, 1\n mov bp, 0FFFFh""")

    def test_the_mouse(self):
        self.assertPrints(self.guest("xor ax, ax\n int 33h\n show ax"), b"FFFF ")


class Choice(EmulatorCase):
    transport = ""

    def test_direct_is_the_default_on_any_machine(self):
        self.assemble('print "ran"')
        for machine in ("svga_s3", "cga", "hercules", "tandy"):
            settings = self.settings(f"[dosbox]\nmachine={machine}\nmemsize=2\n")
            result = self.launch("--dosbox-conf", settings, "--verbose", "T")
            self.assertEqual(result.stdout, b"ran")
            self.assertIn(b"the transport is direct\n", result.stderr)

    def test_a_dosbox_of_another_shape_gets_the_portable_one(self):
        disguised = {**os.environ, "LD_PRELOAD": os.path.abspath("tests/emulators/.libs/disguise.so"),
                     "ASAN_OPTIONS": "verify_asan_link_order=0"}
        result = self.guest('print "ran"', "--verbose", env=disguised)
        self.assertEqual((result.stdout, result.returncode), (b"ran", 0))
        self.assertIn(b"the transport is portable: DOSBox's page table was not found\n", result.stderr)
        self.assertRefused(self.launch("--dos", "host", "T", env=disguised), 125, "needs the direct transport")
        self.transport = "direct"
        self.assertRefused(self.launch("T", env=disguised), 125, "page table was not found")

    def test_an_unknown_transport(self):
        self.transport = "teleport"
        self.assertRefused(self.guest(""), 125, "teleport")


globals().update(for_each(DOSBOXES, OnlyDosbox, AnyEmulator), **for_each(QEMUS, AnyEmulator))

if __name__ == "__main__":
    unittest.main()
