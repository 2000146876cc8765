; The beginning of a .COM program that gives its memory to the stub. It moves the stub into place
; and goes on at `main`, in the stub's segment and on its stack, with the PSP in BP. Define
; DOORBELL and HOST_ENTRIES before this, and `main` and `stub_end` after it.
                cpu 386
                bits 16
                org 100h

PAGE_PARAGRAPHS equ 100h
PSP_END_SEGMENT equ 2
KEPT_PARAGRAPHS equ 20h                 ; the PSP and this code, where a spare stack can be later

; The stub's data begins at the first page boundary that leaves room for its code before it.
                mov bp, cs
                lea ax, [bp + KEPT_PARAGRAPHS + CODE_SIZE / 16]
                add ax, PAGE_PARAGRAPHS - 1
                and ax, -PAGE_PARAGRAPHS
                sub ax, CODE_SIZE / 16
                mov es, ax
                mov si, section.stub.start
                mov di, stub_end - 1    ; downwards, since the two places can overlap
                add si, di
                mov cx, stub_end
                std
                rep movsb
                mov bx, main
                push es
                push stub_install
                retf

%include "hosts/external/guest/stub.inc"
