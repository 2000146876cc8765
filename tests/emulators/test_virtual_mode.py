#!/usr/bin/env -S python3 -B
"""DOSPLUG.COM at a prompt that already runs in virtual-8086 mode, as under a memory manager."""
import unittest

from emulators import DOSBOXES, for_each
from test_prompt import AtThePrompt

# Stays resident in virtual-8086 mode, and reflects every interrupt to its real-mode handler.
MONITOR = """
IDT     equ 2000h
        mov di, IDT\n mov bx, stubs\n mov cx, 256
gate:   mov ax, bx\n stosw\n mov ax, 8\n stosw\n mov eax, 0EE00h\n stosd\n add bx, 4\n loop gate
        xor ebp, ebp\n mov bp, cs\n mov edx, ebp\n shl edx, 4
        add [gdtr + 2], edx\n add [idtr + 2], edx\n or [gdt + 10], edx\n or [gdt + 18], edx
        add edx, task\n or [gdt + 26], edx
        push 2\n popf\n lgdt [gdtr]\n lidt [idtr]\n mov eax, cr0\n or al, 1\n mov cr0, eax\n jmp 8:ring0
ring0:  mov ax, 16\n mov ss, ax\n mov ax, 24\n ltr ax
        times 5 push ebp
        push dword 3000h\n push dword 23202h\n push ebp\n push dword virtual\n iretd
virtual:
        mov dx, 400h\n mov ax, 3100h\n int 21h
stubs:
%rep 256
        call reflect\n nop
%endrep
reflect:                ; from BP + 12: the guest's EIP, CS, EFLAGS, ESP and SS
        push eax\n push ebx\n push bp\n mov bp, sp\n mov ax, 32\n mov ds, ax
        sub word [bp + 24], 6\n movzx ebx, word [bp + 28]\n shl ebx, 4\n movzx eax, word [bp + 24]\n add ebx, eax
        mov ax, [bp + 12]\n mov [ebx], ax\n mov ax, [bp + 16]\n mov [ebx + 2], ax
        mov ax, [bp + 20]\n mov [ebx + 4], ax\n and word [bp + 20], ~300h
        mov bx, [bp + 10]\n sub bx, stubs + 3
        mov ax, [bx]\n mov [bp + 12], ax\n mov ax, [bx + 2]\n mov [bp + 16], ax
        pop bp\n pop ebx\n pop eax\n add sp, 2\n iretd
gdt:    dq 0, 9A000000FFFFh, 92000000FFFFh, 8900000000E8h, 8F92000000FFFFh
gdtr:   dw 39, gdt, 0
idtr:   dw 7FFh, IDT, 0
task:   dd 0, 4000h, 16
        times 90 db 0
        dw 68h
        times 81h db 0  ; the ports below 400h are open"""

COPIER = 'smsw ax\n and ax, 1\n show ax\n open 3D00h, "F"\n mov si, bx\n copy si, 1, 20'


class UnderAMonitor(AtThePrompt):
    def test_programs_run(self):
        (self.dir / "F").write_bytes(b"read by DOS")
        self.assemble(MONITOR, "MONITOR.COM")
        self.assemble(COPIER)
        self.batch(["monitor", "t > theirs", "dosplug t > first", "dosplug t > second"])
        self.assertEqual([self.read(name) for name in ("THEIRS", "FIRST", "SECOND")], [b"0001 read by DOS"] * 3)


globals().update(for_each([each for each in DOSBOXES if each[2] == "normal"], UnderAMonitor))

if __name__ == "__main__":
    unittest.main()
