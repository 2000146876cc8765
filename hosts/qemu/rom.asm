; An option ROM that takes the place of booting: it puts the stub into RAM and asks the host for a
; program. The command fills in the checksum.
                cpu 386
                bits 16

ROM_SIZE        equ 800h
BLOCK_SIZE      equ 512
BOOT_VECTOR     equ 19h
STUB_SEGMENT    equ 0C0h                ; as in plugin.c
CONTROL_PORT_A  equ 92h
A20_ENABLED     equ 02h

; A NOP that no compiler makes. The plugin has QEMU call it before each.
%macro DOORBELL 0
                db 0Fh, 1Fh, 84h, 21h, 0D0h
%endmacro
%define HOST_ENTRIES 0, 0

                db 55h, 0AAh, ROM_SIZE / BLOCK_SIZE
                push ds
                push byte 0
                pop ds
                mov word [BOOT_VECTOR * 4], boot
                mov [BOOT_VECTOR * 4 + 2], cs
                pop ds
                retf
                times 20h - ($ - $$) db 0 ; no PCI or Plug and Play header

boot:           cli
                in al, CONTROL_PORT_A   ; addresses wrap at 1 MiB, as CALL 5 needs
                and al, ~A20_ENABLED
                out CONTROL_PORT_A, al
                push cs
                pop ds
                push STUB_SEGMENT
                pop es
                mov si, section.stub.start
                xor di, di
                mov cx, stub_end
                cld
                rep movsb
                mov bx, main
                jmp STUB_SEGMENT:stub_install

%include "hosts/remote/stub.inc"

main:           int 12h                 ; AX is the KiB that the BIOS leaves to programs
start:          EVENT
stub_end:
                times CODE_SIZE - ($ - $$) db 0
