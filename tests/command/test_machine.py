#!/usr/bin/env -S python3 -B
"""The CPU hosts and their BIOS."""
import unittest

from support import TUNED, GuestCase

PLACE = "jmp place\n times 200h - ($ - $$) nop\n place:"  # at offset 300h


class Machine(GuestCase):
    def test_equipment_and_memory(self):
        source = """
            int 11h\n and ax, 30h\n show ax\n int 12h\n show ax
            mov ah, 88h\n int 15h\n show ax\n mov ah, 0Fh\n int 10h\n show ax"""
        self.assertPrints(self.guest(source), b"0020 0280 0000 5003 ")

    def test_the_coprocessor_is_found_only_if_there_is_one(self):
        source = "mov word [BUFFER], 0\n fninit\n fnstcw [BUFFER]\n show [BUFFER]\n int 11h\n and ax, 2\n show ax"
        self.assertPrints(self.guest(source), b"037F 0002 " if self.host == "unicorn" else b"0000 0000 ")

    def test_teletype_keeps_its_order_with_dos(self):
        source = """
            print "a"\n mov ax, 0E00h + "b"\n int 10h\n print "c"
            text bp, "de"\n mov cx, 2\n mov ax, 1301h\n int 10h"""
        self.assertPrints(self.guest(source), b"abcde")

    def test_coloured_text(self):
        source = """
            text si, "colour"
next:       lodsb\n mov ah, 09h\n mov bx, 0Eh\n mov cx, 1\n int 10h
            mov ah, 03h\n int 10h\n inc dl\n mov ah, 02h\n int 10h
            cmp byte [si], 0\n jne next"""
        self.assertPrints(self.guest(source), b"colour")

    def test_a_program_that_needs_a_screen(self):
        self.assertRefused(self.guest("mov ax, 13h\n int 10h"), 125, "--host dosbox")
        drawing = "push 0B800h\n pop es\n xor di, di\n mov ax, 0741h\n mov cx, 80\n rep stosw\n exit 3"
        self.assertRefused(self.guest(drawing), 3, "--host dosbox")

    def test_keys_share_their_buffer_with_dos(self):
        source = """
            mov ah, 1\n int 16h\n show ax\n dos 0800h\n show ax
            %rep 4\n mov ah, 0\n int 16h\n show ax\n %endrep
            mov ah, 1\n int 16h\n jnz failed"""
        self.assertPrints(self.guest(source, given=b"aB\r\n\n\0\x48"), b"1E61 0861 3042 1C0D 1C0D 4800 ")

    def test_stuffed_key(self):
        self.assertPrints(self.guest("mov ah, 5\n mov cx, 1234h\n int 16h\n mov ah, 0\n int 16h\n show ax"), b"1234 ")

    def test_extended_keys_arrive_when_the_ring_is_damaged(self):
        for head, bounds in (("0", "0"), ("001C001Ch", "0000001Ch")):
            with self.subTest(head):
                source = f"""
                    push 40h\n pop es\n mov dword [es:1Ah], {head}\n mov dword [es:80h], {bounds}
                    %rep 2\n mov ah, 0\n int 16h\n show ax\n %endrep"""
                self.assertPrints(self.guest(source, given=b"\0\x3Bx"), b"3B00 2D78 ")

    def test_the_ring_has_15_keys_and_the_shifts_are_beside_it(self):
        source = """
            mov cx, 1234h\n %rep 15\n mov ah, 5\n int 16h\n expect al, 0\n %endrep\n mov ah, 5\n int 16h\n show ax
            push 40h\n pop es\n mov byte [es:17h], 40h\n mov ah, 2\n int 16h\n show ax"""
        self.assertPrints(self.guest(source), b"0501 0040 ")

    def test_ticks_advance(self):
        source = """
            push 40h\n pop es\n mov ax, [es:6Ch]
spin:       cmp ax, [es:6Ch]\n je spin
            mov ah, 0\n int 1Ah\n mov bx, dx
            mov ah, 86h\n mov cx, 3\n xor dx, dx\n int 15h
            mov ah, 0\n int 1Ah\n cmp bx, dx\n je failed"""
        self.assertPrints(self.guest(source), b"")

    def test_timer_interrupts_leave_a_computation_intact(self):
        for vector in ("08h", "1Ch"):
            source = f"""
                hook {vector}, timer
                xor si, si
count:          inc word [BUFFER]\n inc si\n push si\n pop di\n add word [BUFFER + 2], 3
                expect si, [BUFFER]
                cmp byte [ticks], 5\n jb count
                exit 0
timer:          inc byte [cs:ticks]\n iret
ticks:          db 0"""
            self.assertPrints(self.guest("mov word [BUFFER], 0\n" + source), b"")

    def test_a_tick_waits_while_interrupts_are_off_or_masked(self):
        for off, on in (("cli", "sti"), ("mov al, 0B9h\n out 21h, al", "mov al, 0B8h\n out 21h, al\n sti")):
            source = f"""
                {off}\n hook 08h, timer\n push 40h\n pop es\n mov bx, [es:6Ch]
spin:           cmp bx, [es:6Ch]\n je spin
                expect byte [ticks], 0\n {on}\n mov cx, 20\n loop $\n cmp byte [ticks], 0\n je failed\n exit 0
timer:          inc byte [cs:ticks]\n iret
ticks:          db 0"""
            self.assertPrints(self.guest(source), b"")

    def test_hooking_and_chaining_the_bios(self):
        source = """
            dos 3510h\n mov [old], bx\n mov [old + 2], es\n hook 10h, upper
            mov ax, 0E00h + "a"\n int 10h\n exit 0
upper:      sub al, 20h\n jmp far [cs:old]
old:        dd 0"""
        self.assertPrints(self.guest(source), b"A")

    def test_single_steps_and_breakpoints(self):
        source = f"""
            hook 1, trap\n hook 3, trap
            {PLACE} pushf\n pushf\n pop ax\n or ah, 1\n push ax\n popf
            nop\n mov ax, 1\n popf\n int3\n exit 0
trap:       push bp\n mov bp, sp\n show [bp + 2]\n pop bp\n iret"""
        self.assertPrints(self.guest(source), b"0309 030C 030D 030E ")

    def test_divide_errors_go_to_their_handler_every_time(self):
        source = f"""
            hook 0, trap\n xor bx, bx\n mov cx, 4\n mov esi, 12345678h
            {PLACE} div bx\n loop place\n expect esi, 12345678h\n exit 0
trap:       push bp\n mov bp, sp\n show [bp + 2]\n add word [bp + 2], 2\n pop bp\n iret"""
        self.assertPrints(self.guest(source), b"0300 " * 4)

    def test_invalid_opcodes_go_to_their_handler(self):
        self.assertPrints(self.guest(f"hook 6, trap\n {PLACE} ud2\n trap: pop ax\n show ax"), b"0300 ")

    def test_faults_name_their_place(self):
        for code, cause in [("ud2", "invalid opcode"), ("div bx", "(?i:divide)"), ("hlt", "halted"),
                            ("int 60h", "INT 60h"), ("int 19h", "reboot")]:
            with self.subTest(code):
                result = self.guest(f"xor bx, bx\n cli\n {PLACE} {code}")
                self.assertRefused(result, 125, cause + ".*[0-9A-F]{4}:030[02]")

    def test_addresses_wrap(self):
        source = """
            push 0FFFFh\n pop es\n push 0\n pop ds
            mov word [es:4F0h + 10h], 1234h\n show [4F0h]\n inc word [4F0h]\n show [es:4F0h + 10h]"""
        self.assertPrints(self.guest(source), b"1234 1235 ")

    def test_call_5(self):
        self.assertPrints(self.guest('mov cl, 2\n mov dl, "5"\n call 5'), b"5")

    def test_new_code_over_old(self):
        """By a store, by a store that wraps, by DOS, and on a page that was data in between."""
        (self.dir / "CODE.BIN").write_bytes(b"\xB8\x04\x00\xC3")
        source = """
            mov dword [BUFFER], 0C30001B8h\n call BUFFER\n show ax
            mov byte [BUFFER + 1], 2\n call BUFFER\n show ax
            mov ax, ds\n dec ax\n shl ax, 4\n mov bx, ax\n push 0FFFFh\n pop es
            mov byte [es:bx + 20h + BUFFER + 1], 3\n call BUFFER\n show ax
            open 3D00h, "CODE.BIN"\n mov cx, 4\n mov dx, BUFFER\n dos 3F00h\n call BUFFER\n show ax
            mov byte [BUFFER + 1], 0\n mov byte [BUFFER + 1], 5\n call BUFFER\n show ax
            mov byte [next + 1], 6
next:       mov ax, 0\n show ax"""
        self.assertPrints(self.guest(source), b"0001 0002 0003 0004 0005 0006 ")


class MachineOnX86emu(Machine):
    host = "x86emu"


class UnicornOnly(GuestCase):
    def test_patched_code_after_a_store_beside_it(self):
        """Unicorn 2.1.0 and 2.1.1 stop watching a page after one store."""
        source = """
            call routine\n mov byte [data], 1\n mov byte [routine + 1], 7\n call routine\n exit al
routine:    mov al, 1\n ret
data:       db 0"""
        self.assertPrints(self.guest(source), b"", 7)

    def test_a_word_stored_across_two_routines(self):
        source = """
            call first\n call second\n mov word [second - 1], 0B4CBh\n mov byte [second - 1], 0C3h
            call first\n call second\n show ax\n exit 0
            align 2\n nop\n nop
first:      mov al, 1\n ret
second:     mov al, 2\n ret"""
        self.assertPrints(self.guest(source), b"0201 ")

    def test_patched_code_in_another_page(self):
        for call, back in (("call routine", "ret"), ("call [pointer]", "ret"), ("\nfar_call: call 0:routine", "retf")):
            source = f"""
                {"mov [far_call + 3], cs" if back == "retf" else ""}
                xor bx, bx\n mov cx, 6
again:          {call}\n cmp cx, 4\n jne same\n mov byte [routine + 2], 10h
same:           loop again\n show bx\n exit 0
pointer:        dw routine\n times 2000h db 0
routine:        add bx, byte 1\n {back}"""
            self.assertPrints(self.guest(source), b"0033 ")

    def test_every_kind_of_loop_can_be_interrupted(self):
        for there, back in (("jmp there", "jmp here"), ("jc there", "jc here"), ("jmp there", "jmp si"),
                            ("call there", "pop ax\n push si\n ret"), ("jmp there", "\njump: jmp 0:here")):
            source = f"""
                {"mov [jump + 3], cs" if "jump" in back else ""}
                hook 1Ch, timer\n mov si, here\n stc
here:           {there}\n times 2000h db 0
there:          {back}
timer:          exit 7"""
            self.assertPrints(self.guest(source), b"", 7)

    def test_loads_of_each_size_and_sign(self):
        source = """
            movsx eax, byte [data]\n expect eax, -7Fh\n movzx eax, byte [data]\n expect eax, 81h
            movsx eax, word [data]\n expect eax, -7D7Fh\n movzx eax, word [data]\n expect eax, 8281h
            expect dword [data], 84838281h
            fild word [data]\n fild dword [data]\n fild qword [data]
            fistp qword [BUFFER]\n expect dword [BUFFER + 4], 88878685h
            fistp dword [BUFFER]\n expect dword [BUFFER], 84838281h
            fistp dword [BUFFER]\n expect dword [BUFFER], -7D7Fh\n exit 0
data:       dq 8887868584838281h"""
        self.assertPrints(self.guest(source), b"")

    @unittest.skipUnless(TUNED, "Unicorn's translator has this fault")
    def test_flags_survive_the_end_of_a_conditional_loop(self):
        for loop in ("loopne $ + 2", "loope $ + 2", "a32 loopne $ + 3"):
            source = f"""
                mov ecx, 1\n or sp, sp\n jmp $ + 2\n cmp cx, 2\n {loop}\n jnc failed
                mov ecx, 1\n mov bx, cx\n or sp, sp\n sahf\n jmp $ + 2\n dec bx\n {loop}\n jnz failed"""
            self.assertPrints(self.guest("xor ax, ax\n" + source), b"")

    @unittest.skipUnless(TUNED, "the plain engine is slow enough as it is")
    def test_a_loop_that_measures_the_speed_is_held_back(self):
        """As Turbo Pascal's Crt does: count passes in a tick, and run the same loop for a delay."""
        source = """
            push 40h\n pop es\n mov di, 6Ch\n mov bp, 3
again:      mov bl, [es:di]
sync:       hlt\n cmp bl, [es:di]\n je sync
            mov bl, [es:di]\n mov ax, -1\n mov dx, ax\n call count
            not dx\n cmp dx, 2\n ja failed\n dec bp\n jnz again
            mov esi, [es:di]\n xor di, di\n mov bl, [es:di]\n mov dx, 4\n call count
            sub esi, [es:6Ch]\n neg esi\n cmp esi, 4\n jb failed\n exit 0
count:      sub ax, 1\n sbb dx, 0\n jc done\n cmp bl, [es:di]\n je count
done:       ret"""
        self.assertPrints(self.guest(source), b"")


if __name__ == "__main__":
    unittest.main()
