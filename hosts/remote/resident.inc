; The beginning of a .COM program that lends its memory to the stub. It moves the stub into place
; and goes on at `main`, in the stub's segment and on its stack, with the PSP in BP. Define
; DOORBELL and HOST_ENTRIES before this, and `main` and `stub_end` after it.
                cpu 386
                bits 16
                org 100h

PAGE_PARAGRAPHS equ 100h
PSP_END_SEGMENT equ 2

; The stub's data begins at the first page boundary that leaves room for its code before it.
                mov ax, section.stub.start
                add ax, stub_end + CODE_SIZE + 15
                shr ax, 4
                mov bp, cs
                add ax, bp
                add ax, PAGE_PARAGRAPHS - 1
                and ax, -PAGE_PARAGRAPHS
                sub ax, CODE_SIZE / 16
                mov es, ax
                mov si, section.stub.start
                xor di, di
                mov cx, stub_end
                cld
                rep movsb
                mov bx, main
                push es
                push stub_install
                retf

%include "hosts/remote/stub.inc"
