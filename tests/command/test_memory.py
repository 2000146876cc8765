#!/usr/bin/env -S python3 -B
"""Memory above 640 KiB on the bare CPUs: the A20 gate, XMS, EMS and protected mode."""
import unittest

from support import TUNED, GuestCase

XMS = """
%macro xms 1-2 1                ; function, and the AX that it must give
        mov ah, %1\n call far [driver]\n expect ax, %2
%endmacro
%macro refused 2                ; function, error
        xms %1, 0\n expect bl, %2
%endmacro
%macro move 5                   ; count, and a handle and an offset for each side
        mov dword [request], %1\n push word %2\n pop word [request + 4]\n mov dword [request + 6], %3
        push word %4\n pop word [request + 10]\n mov dword [request + 12], %5\n mov si, request
%endmacro
        jmp start
driver: dd 0
request: times 16 db 0
start:  mov ax, 4300h\n int 2Fh\n expect al, 80h
        mov ax, 4310h\n int 2Fh\n mov [driver], bx\n mov [driver + 2], es
"""
EMS = """
%macro ems 1-2 0                ; function, and the status that it must give
        mov ax, %1\n int 67h\n expect ah, %2
%endmacro
%macro map 2                    ; slot, page
        mov bx, %2\n ems 4400h + %1
%endmacro
        ems 4100h\n mov es, bx\n mov bx, 3\n ems 4300h
"""
# Shows 1 if addresses wrap.
WRAPS = """
%macro wraps 0
        push ds\n push 0\n pop ds\n push 0FFFFh\n pop fs
        mov byte [fs:500h], 0\n mov byte [4F0h], 1\n movzx ax, byte [fs:500h]\n pop ds\n show ax
%endmacro
"""


class Memory(GuestCase):
    def test_each_way_to_the_a20_gate(self):
        for opening, closing in (
                ("mov al, 2\n out 92h, al", "mov al, 0\n out 92h, al"),
                ("mov al, 0D1h\n out 64h, al\n mov al, 0DFh\n out 60h, al", "mov al, 0DDh\n out 64h, al"),
                ("mov ax, 2401h\n int 15h", "mov ax, 2400h\n int 15h"),
                ("xms 5\n xms 5\n xms 6\n xms 7", "xms 6\n xms 7, 0")):
            with self.subTest(opening):
                source = f"{XMS}{WRAPS} wraps\n {opening}\n wraps\n {closing}\n wraps"
                self.assertPrints(self.guest(source), b"0001 0000 0001 ")

    def test_loads_and_calls_follow_the_gate_at_once(self):
        source = """
            push 0\n pop es\n push 0FFFFh\n pop fs\n mov al, 2\n out 92h, al
            mov dword [es:4F0h], 0CB01C380h\n mov dword [fs:500h], 0CB10C380h\n xor bx, bx\n mov cx, 6
again:      xor al, 2\n out 92h, al\n add bh, [fs:502h]\n call 0FFFFh:500h\n call 0FFFFh:500h\n loop again
            show bx"""
        self.assertPrints(self.guest(source), b"3366 ")

    def test_dos_reaches_the_hma(self):
        source = XMS + """
            xms 1\n refused 1, 91h\n xms 3\n push 0FFFFh\n pop ds
            mov dword [8000h], "hma$"\n mov dx, 8000h\n dos 0900h\n push cs\n pop ds\n xms 2\n refused 2, 93h"""
        self.assertPrints(self.guest(source), b"hma")

    def test_xms_blocks(self):
        source = XMS + """
            mov ah, 8\n call far [driver]\n show ax\n show dx
            mov dx, 1\n xms 9\n mov bp, dx\n mov dx, 1\n xms 9\n mov di, dx
            mov dword [BUFFER], "kept"\n move 4, 0, BUFFER, bp, 1020\n mov [request + 8], ds\n xms 0Bh
            mov dx, bp\n mov bx, 40000\n xms 0Fh
            move 4, bp, 1020, 0, BUFFER + 4\n mov [request + 14], ds\n xms 0Bh\n expect dword [BUFFER + 4], "kept"
            mov dx, bp\n xms 0Ch\n show dx\n show bx\n mov dx, bp\n refused 0Ah, 0ABh\n xms 0Dh\n refused 0Dh, 0AAh
            mov dx, 30000\n refused 9, 0A0h\n mov dx, bp\n xms 0Ah\n refused 0Ah, 0A2h
            move 4, bp, 0, di, 0\n refused 0Bh, 0A3h\n move 4, di, 0, di, -2\n refused 0Bh, 0A6h
            move -2, di, 4, di, 0\n refused 0Bh, 0A7h\n refused 10h, 0B1h\n refused 88h, 80h"""
        self.assertPrints(self.guest(source), b"FBC0 FBC0 0011 0800 ")

    def test_without_xms_the_bios_has_the_memory(self):
        source = """
            mov ax, 4300h\n int 2Fh\n show ax\n mov ah, 88h\n int 15h\n show ax
            mov ax, ds\n movzx eax, ax\n shl eax, 4\n add eax, BUFFER\n mov [one + 2], eax\n push ds\n pop es
            mov word [BUFFER], 1234h\n call move\n mov word [BUFFER], 0
            mov eax, [one + 2]\n xchg eax, [two + 2]\n mov [one + 2], eax\n call move\n show [BUFFER]\n exit 0
move:       mov si, one - 16\n mov cx, 1\n mov ah, 87h\n int 15h\n jc failed\n ret
one:        dq 0
two:        dw 0, 0, 30h, 0"""
        self.assertPrints(self.guest(source, "--no-xms"), b"4300 FC00 1234 ")

    def test_ems_is_found_unless_it_is_off(self):
        source = 'open 3D00h, "EMMXXXX0"\n mov ah, 46h\n int 67h\n show ax\n mov ah, 42h\n int 67h\n show bx'
        self.assertPrints(self.guest(source), b"0040 0400 ")
        self.assertPrints(self.guest(source, "--no-ems"), b"", 99)

    def test_ems_pages_keep_their_data_and_code(self):
        source = EMS + """
            map 0, 0\n mov dword [es:0], 0CB0001B8h\n map 0, 1\n mov dword [es:0], 0CB0002B8h
            mov [frame + 2], es\n call far [frame]\n show ax
            ems 4700h\n map 0, 0\n call far [frame]\n show ax\n ems 4500h, 86h\n ems 4800h\n show [es:1]
            map 3, 1\n mov byte [es:0C010h], 7\n show [es:10h]
            mov bx, 3\n ems 4400h, 8Ah\n mov bx, 0\n ems 4404h, 8Bh\n ems 4500h\n ems 4500h, 83h\n exit 0
frame:      dd 0"""
        self.assertPrints(self.guest(source), b"0002 0001 0002 0007 ")

    def test_dos_reads_into_the_frame(self):
        (self.dir / "DATA").write_bytes(b"paged$")
        source = EMS + """
            map 0, 2\n push dx\n open 3D00h, "DATA"\n push es\n pop ds\n xor dx, dx\n mov cx, 6\n dos 3F00h\n pop dx
            map 0, 0\n map 1, 2\n mov dx, 4000h\n dos 0900h"""
        self.assertPrints(self.guest(source), b"paged")

    def test_ems_4_moves_maps_and_names(self):
        source = EMS + """
            mov [move + 12], dx\n mov [move + 9], ds\n mov si, move\n ems 5700h
            mov si, pairs\n mov cx, 2\n ems 5000h\n expect dword [es:3FFEh], "both"
            push es\n push ds\n pop es\n mov di, BUFFER\n ems 4E00h\n pop es
            map 1, 2\n mov si, BUFFER\n ems 4E01h\n expect word [es:4000h], "th"
            mov word [BUFFER + 4], 5000\n ems 4E01h, 0A3h
            mov si, name\n ems 5301h\n mov bp, dx\n xor dx, dx\n ems 5401h\n expect dx, bp
            mov bx, 1\n ems 5100h\n mov si, move\n ems 5700h, 93h\n mov bx, 2000\n ems 5100h, 87h\n ems 0DE00h, 84h
            exit 0
move:       dd 4\n db 0\n dw 0, name, 0\n db 1\n dw 0, 3FFEh, 0
pairs:      dw 0, 0, 1, 1
name:       db "both    \""""
        self.assertPrints(self.guest(source), b"")


class MemoryOnX86emu(Memory):
    host = "x86emu"

    def test_protected_mode_is_refused_at_once(self):
        self.assertRefused(self.guest("smsw ax\n or al, 1\n lmsw ax\n jmp $"), 125, "protected mode.*--host")


# Runs 32-bit code with flat segments but for CS and DS, and comes back. The IDT has `handler` for
# every vector. ES is flat.
PROTECTED = """
        mov al, 2\n out 92h, al\n xor ebp, ebp\n mov bp, cs\n mov [back + 3], bp\n shl ebp, 4
        add [gdt_pointer + 2], ebp\n add [idt_pointer + 2], ebp
        or [gdt + 8 + 2], ebp\n or [gdt + 16 + 2], ebp\n or [gdt + 32 + 2], ebp
        cli\n lgdt [gdt_pointer]\n lidt [idt_pointer]\n mov eax, cr0\n inc ax\n mov cr0, eax\n jmp 8:inside
gdt:    dq 0, 00409A000000FFFFh, 000092000000FFFFh, 00CF92000000FFFFh, 00009A000000FFFFh
idt:    times 32 dw handler, 8, 8E00h, 0
gdt_pointer: dw 39\n dd gdt
idt_pointer: dw 32 * 8 - 1\n dd idt
real_table: dw 3FFh, 0, 0
        bits 32
inside: mov ax, 16\n mov ds, ax\n mov ss, ax\n mov ax, 24\n mov es, ax
        {inside}
leave:  cli\n jmp 32:narrow
handler: {handler}
        bits 16
narrow: mov eax, cr0\n and eax, 7FFFFFFEh\n mov cr0, eax
back:   jmp 0:real
real:   mov ax, cs\n mov ds, ax\n mov ss, ax\n lidt [real_table]\n sti\n show bx
"""
# Maps the first 4 MiB to themselves, with the table at 2 MiB + 4 KiB.
PAGING = """
        mov edi, 201000h\n mov eax, 3
.map:   stosd\n add eax, 1000h\n cmp edi, 202000h\n jb .map
        mov dword [es:200000h], 201003h\n mov eax, 200000h\n mov cr3, eax\n mov eax, cr0\n bts eax, 31\n mov cr0, eax
%macro remap 2
        mov dword [es:201000h + (%1 >> 10)], %2\n invlpg [es:%1]
%endmacro
"""


@unittest.skipUnless(TUNED, "the plain engine has no protected mode")
class ProtectedMode(GuestCase):
    def protected(self, inside, handler="jmp leave"):
        return self.guest(PROTECTED.format(inside=inside, handler=handler))

    def test_memory_ends_at_64_mib(self):
        inside = """
            mov byte [es:3FFFFFFh], 12h\n mov byte [es:4000000h], 34h\n mov dword [es:-4], 0
            mov bx, [es:3FFFFFFh]"""
        self.assertPrints(self.protected(inside), b"FF12 ")

    def test_a_fault_gives_its_error_code(self):
        self.assertPrints(self.protected("mov ax, 1230h\n mov fs, ax", "pop ebx\n jmp leave"), b"1230 ")

    def test_a_fault_in_a_gate_points_at_the_int(self):
        handler = "pop ebx\n pop eax\n cmp eax, culprit\n je leave\n xor ebx, ebx\n jmp leave"
        self.assertPrints(self.protected("culprit: int 40h", handler), b"0202 ")

    def test_invalid_opcodes_and_int_6_differ_in_their_return_address(self):
        for code, distance in (("ud2", b"0000 "), ("int 6", b"0002 ")):
            self.assertPrints(self.protected("here: " + code, "pop ebx\n sub ebx, here\n jmp leave"), distance)

    def test_the_timer_follows_the_interrupt_controller(self):
        inside = """
            mov word [idt + 18h * 8], timer\n mov al, 11h\n out 20h, al
            mov al, 18h\n out 21h, al\n mov al, 4\n out 21h, al\n mov al, 1\n out 21h, al
            xor ebx, ebx\n sti\n hlt
.spin:      cmp bl, 2\n jb .spin\n jmp leave
timer:      mov al, 0Bh\n out 20h, al\n in al, 20h\n add bl, al\n mov al, 20h\n out 20h, al\n iretd"""
        self.assertPrints(self.protected(inside), b"0002 ")

    def test_code_follows_its_physical_page(self):
        inside = PAGING + """
            mov dword [es:300000h], 0C301B3h\n mov dword [es:301000h], 0C310B3h
            mov dword [gdt + 8], 0FFFFh\n mov dword [gdt + 12], 00CF9A00h\n or [gdt + 8 + 2], ebp\n jmp 8:.wide
.wide:      mov esi, 380000h\n sub esi, ebp\n xor ebx, ebx
            remap 380000h, 300003h\n call esi\n add bh, bl
            mov byte [es:300001h], 2\n call esi\n add bh, bl
            remap 380000h, 301003h\n call esi\n add bh, bl"""
        self.assertPrints(self.protected(inside), b"1310 ")

    def test_the_same_code_runs_before_and_after_paging_begins(self):
        inside = """
            mov byte [es:300000h], 1\n mov byte [es:380000h], 10h\n xor ebx, ebx\n call twice
            """ + PAGING + """
            remap 380000h, 300003h\n call twice
            mov eax, cr0\n btr eax, 31\n mov cr0, eax\n call twice\n jmp leave
twice:      call once
once:       add bl, [es:380000h]\n ret"""
        self.assertPrints(self.protected(inside), b"0042 ")

    def test_instructions_do_the_same_with_and_without_paging(self):
        """Without it, their loads are rewritten to skip the TLB."""
        forms = [f"{name} [esi], {source}" for name in "add adc sbb xor cmp xchg xadd cmpxchg".split()
                 for source in ("dl", "dx", "edx")]
        forms += [f"{name} {size} [esi], {count}" for name in "rol rcl rcr shl sar".split()
                  for size in ("byte", "dword") for count in ("1", "5", "cl")]
        forms += [f"{name} [esi], {source}, {count}" for name in ("shld", "shrd")
                  for source in ("dx", "edx") for count in ("7", "cl")]
        forms += [f"{name} dword [esi]" for name in "neg inc mul imul".split()]
        forms += [f"{name} edx, [esi]" for name in "bsf bsr cmovc cmovnc imul".split()]
        forms += ["bts [esi], ecx", "btc dword [esi], 9", "cmpxchg8b [esi]", "lodsw"]
        each = "".join(f"call prepare\n {form}\n call digest\n" for form in forms)
        inside = f"""
            xor ebx, ebx\n {each}\n jmp done
prepare:    mov esi, BUFFER\n imul eax, ebx, 9E3779B1h\n add eax, 12345678h\n mov [esi], eax
            imul edx, eax, 85EBCA6Bh\n mov ecx, 11\n add eax, edx\n ret
digest:     pushfd\n add ebx, [esp]\n popfd\n add ebx, [BUFFER]\n add ebx, eax\n add ebx, edx
            imul ebx, 01000193h\n rol ebx, 7\n ret
done:"""
        direct = self.protected(inside)
        self.assertRegex(direct.stdout, rb"\A[0-9A-F]{4} \Z")
        self.assertPrints(self.protected(PAGING + inside), direct.stdout)

    def test_a_page_fault_can_be_mended(self):
        inside = PAGING + "remap 380000h, 0\n mov word [es:380000h], 1234h\n mov bx, [es:300000h]"
        self.assertPrints(self.protected(inside, "pop eax\n remap 380000h, 300003h\n iretd"), b"1234 ")

    def test_a_triple_fault_ends_the_run(self):
        self.assertRefused(self.protected("mov word [idt_pointer], 0\n lidt [idt_pointer]\n int3"), 125, "triple fault")

    def test_cpuid_has_an_fpu(self):
        self.assertPrints(self.guest("mov eax, 1\n cpuid\n and dx, 1\n show dx"), b"0001 ")


if __name__ == "__main__":
    unittest.main()
