; An option ROM that takes the place of booting: it puts the stub into RAM and asks the host for a
; program. The command fills in the checksum.
                cpu 386
                bits 16

ROM_SIZE        equ 800h
BLOCK_SIZE      equ 512
BOOT_VECTOR     equ 19h
STUB_SEGMENT    equ 0C0h                ; its code ends with the first page

%include "hosts/qemu/guest/qemu.inc"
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
                WRAP_AT_1_MIB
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

%include "hosts/external/guest/stub.inc"

main:           int 12h                 ; AX is the KiB that the BIOS leaves to programs
start:          EVENT
stub_end:
                times CODE_SIZE - ($ - $$) db 0
