#!/usr/bin/env -S python3 -B
"""What a program gets from a whole PC: paging, upper memory, variables, EMS, a screen, CD-ROMs."""
import os
import subprocess
import unittest

from emulators import DOSBOXES, EACH_DOSBOX, QEMUS, for_each
from test_prompt import AtThePrompt

NO_SCREEN = {**os.environ, "SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy"}

# Runs `virtual` in virtual-8086 mode, where the pages at 60000h and 61000h have changed places. It
# may use no INT instruction, since only INT 3 has a gate: that is the way back.
PAGED = """
        push 7000h\n pop es\n xor di, di\n mov eax, 71007h\n stosd
        mov di, 1000h\n mov eax, 7\n mov cx, 110h
page:   stosd\n add eax, 1000h\n loop page
        xor byte [es:1000h + 60h * 4 + 1], 10h\n xor byte [es:1000h + 61h * 4 + 1], 10h
        push 0\n pop es\n mov eax, [es:21h * 4]\n mov [int21], eax
        mov [real + 2], cs\n xor ebp, ebp\n mov bp, cs\n mov edx, ebp\n shl edx, 4
        add [gdtr + 2], edx\n add [idtr + 2], edx\n or [gdt + 10], edx\n or [gdt + 18], edx
        add edx, task\n or [gdt + 26], edx
        push 2\n popf\n in al, 21h\n mov [masks], al\n mov al, 0FFh\n out 21h, al
        lgdt [gdtr]\n lidt [idtr]\n mov eax, 70000h\n mov cr3, eax
        mov eax, cr0\n or eax, 80000001h\n mov cr0, eax\n jmp 8:ring0
ring0:  mov ax, 16\n mov ss, ax\n mov ax, 24\n ltr ax
        times 5 push ebp
        push dword 0C000h\n push dword 23002h\n push ebp\n push dword virtual\n iretd
gate:   mov ax, 16\n mov ds, ax\n mov eax, cr0\n and eax, 7FFFFFFEh\n mov cr0, eax\n jmp far [real]
real:   dw back, 0
int21:  dd 0
masks:  db 0
gdt:    dq 0, 9A000000FFFFh, 92000000FFFFh, 890000000067h
idt:    dq 0, 0, 0\n dw gate, 8, 0EE00h, 0
gdtr:   dw 31, gdt, 0
idtr:   dw 31, idt, 0
ivtr:   dw 3FFh, 0, 0
task:   dd 0, 0D000h, 16
        times 92 db 0
%macro vdos 1
        mov ax, %1\n pushf\n call far [cs:int21]
%endmacro
virtual:
        push 6000h\n pop ds\n mov word [0], "F"\n xor dx, dx\n vdos 3D00h\n mov bx, ax
        mov cx, 3000\n mov dx, 0F00h\n vdos 3F00h\n mov bx, 1\n vdos 4000h\n int3
back:   mov ax, cs\n mov ds, ax\n mov ss, ax\n mov sp, 0FFFEh\n lidt [ivtr]
        mov al, [masks]\n out 21h, al\n sti
        push 6000h\n pop ds\n mov bx, 1\n mov cx, 4\n xor dx, dx\n dos 4000h"""

LARGEST_UPPER_BLOCK = """
        mov bx, 1\n dos 5803h\n mov bx, 40h\n dos 5801h
        mov bx, 0FFFFh\n mov ah, 48h\n int 21h\n show bx\n dos 4800h\n show ax"""
VARIABLES = "mov es, [2Ch]\n xor si, si\n more: call print_string\n print ';'\n cmp byte [es:si], 0\n jne more"


class Paging:
    def test_dos_reads_and_writes_what_the_program_sees(self):
        text = b"".join(b"%04d" % n for n in range(750))
        (self.dir / "F").write_bytes(text)
        result = self.guest(PAGED)
        self.assertPrints(result, text + text[256:260])


class Dosbox:
    def test_memory(self):
        result = self.guest("mov ax, [2]\n mov bx, cs\n sub ax, bx\n show ax\n" + LARGEST_UPPER_BLOCK)
        conventional, upper, segment = (int(word, 16) for word in result.stdout.split())
        self.assertGreaterEqual(conventional // 64, 590 if self.emulator else 625)
        self.assertGreaterEqual(upper // 64, 32)
        self.assertGreater(segment, 0xC000)

    def test_the_way_to_upper_memory_starts_at_640_kib(self):
        self.assertPrints(self.guest("mov ah, 52h\n int 21h\n show [es:bx + 66h]"), b"9FFF ")

    def test_its_variables_come_before_ours(self):
        self.assertRegex(self.guest(VARIABLES).stdout, rb"BLASTER=A220 ")
        mine = self.guest(VARIABLES, "--env", "BLASTER=mine").stdout
        self.assertEqual((mine.count(b"BLASTER"), mine.count(b"BLASTER=mine;")), (1, 1))

    def test_emmxxxx0_describes_the_page_frame(self):
        self.assertPrints(self.guest("""
            open 3D00h, "EMMXXXX0"\n dos 4400h\n and dx, 4080h\n show dx
            mov dx, BUFFER\n mov byte [BUFFER], 1\n mov cx, 6\n dos 4402h\n show ax
            mov cx, 5\n mov ax, 4402h\n int 21h\n sbb ax, ax\n show ax
            mov eax, [BUFFER]\n shr eax, 4\n mov es, ax
            mov ah, 41h\n int 67h\n shr bx, 10\n imul bx, 6\n show [es:bx + 10]"""), b"4080 0006 FFFF FF03 ")


class Sections:
    def test_disk_calls_claim_the_section_once_it_is_switched_on(self):
        self.assertPrints(self.guest("""
            jmp go
    log:    push bx\n mov bx, [cs:next]\n mov [cs:bx], ax\n add word [cs:next], 2\n pop bx\n iret
    next:   dw BUFFER
    go:     hook 2Ah, log\n dos 0D00h
            mov ax, 1607h\n mov bx, 15h\n mov cx, 1\n mov dx, 1\n int 2Fh
            text dx, "NONE"\n mov ax, 3D00h\n int 21h\n sbb bx, bx\n show bx\n show ax\n dos 1900h
            show [BUFFER]\n show [BUFFER + 2]\n show [next]"""), b"FFFF 0002 8001 8101 4004 ")


class Screen:
    def test_ansi_and_the_last_text_of_a_failure(self):
        source = """
            open 3D01h, "CON"\n write bx, `one\\e[3;5H\\e[1;33mcaf\\x82`
            push 0B800h\n pop es\n expect word [es:2 * 160 + 8], 0E63h
            mov word [es:9 * 160], 0778h\n mov word [es:8 * 160], 07DBh\n exit """
        failed = self.guest(source + "7", "--window", env=NO_SCREEN)
        self.assertEqual((failed.stderr.decode(), failed.returncode), ("one\n    café\nx\n", 7))
        self.assertPrints(self.guest(source + "0", "--window", env=NO_SCREEN), b"")


class Discs(AtThePrompt):
    def test_a_cd_rom_stays_one_and_upper_memory_comes_back(self):
        (self.top / "disc").mkdir()
        self.assemble("""
            mov cx, 3\n mov ax, 150Bh\n int 2Fh\n show bx\n mov bl, 4\n dos 4409h\n and dx, 1000h\n show dx
            text dx, "D:\\*.*"\n mov cx, 8\n dos 4E00h\n mov si, 9Eh\n call print_string""")
        self.assemble(LARGEST_UPPER_BLOCK + "\n xor bx, bx\n dos 5801h\n dos 5803h", "UPPER.COM")
        self.batch(["upper > before", "t > theirs", "dosplug t > ours", "upper > after"],
                   "--drive", f"D={self.top}/disc,cdrom,label=GAME")
        self.assertRegex(self.read("THEIRS"), rb"ADAD .000 GAME")  # DOSBox-X does not call it remote
        self.assertEqual(self.read("OURS"), b"ADAD 1000 GAME")
        self.assertEqual(self.read("BEFORE"), self.read("AFTER"))

    def test_one_that_the_user_mounts(self):
        (self.top / "disc").mkdir()
        self.assemble('text dx, "E:\\*.*"\n mov cx, 8\n dos 4E00h\n mov si, 9Eh\n call print_string'
                      "\n xor bx, bx\n mov ax, 1500h\n int 2Fh\n show cx")
        self.batch([f"mount e {self.top}/disc -t cdrom -label LONG_LABEL", "dosplug t > ours"])
        self.assertEqual(self.read("OURS"), b"LONG_LAB.EL0004 ")

    def test_an_iso_image_that_the_user_mounts(self):
        (self.top / "F").write_bytes(b"on the disc")
        subprocess.run(["genisoimage", "-quiet", "-V", "DISC", "-o", "d.iso", "F"], cwd=self.top, check=True)
        self.assemble('open 3D00h, "E:F"\n mov si, bx\n copy si, 1, 20\n'
                      "mov bx, BUFFER\n mov cx, 4\n xor dx, dx\n mov ax, 1505h\n int 2Fh\n"
                      "mov bx, 1\n mov cx, 4\n mov dx, BUFFER + 40\n dos 4000h")
        self.batch([f"imgmount e {self.top}/d.iso -t iso", "dosplug t > ours"])
        self.assertEqual(self.read("OURS"), b"on the discDISC")


globals().update(for_each([DOSBOXES[0], DOSBOXES[-1], *QEMUS], Paging))
globals().update(for_each([DOSBOXES[0]], Sections))
globals().update(for_each(EACH_DOSBOX, Dosbox))
globals().update(for_each([DOSBOXES[0], DOSBOXES[-1]], Screen))
globals().update(for_each(EACH_DOSBOX, Discs))

if __name__ == "__main__":
    unittest.main()
