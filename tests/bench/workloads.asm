; INT 21h workloads. Assemble one with: nasm -DW=read1 workloads.asm -o READ1.COM
; Each checks its own results and ends by writing "ok" to DONE.TXT.
; Inputs, made by compare.py: DATA.BIN (4 MiB, byte n = n mod 256) and MANY\F0000.DAT .. F4999.DAT.
; With -DBARE the loop is the same, but no check can fail and it ends at HLT: that is for timing a
; CPU whose interrupt handler is empty.
        cpu 8086
        org 100h

%macro give_up 0
%ifdef BARE
        nop
%else
        jmp fail
%endif
%endmacro

%macro dos 1                    ; a call that must succeed
        mov ax, %1
        int 21h
        jnc %%ok
        give_up
%%ok:
%endmacro

%macro expect 2
        cmp %1, %2
        je %%ok
        give_up
%%ok:
%endmacro

%macro repeat 2                 ; run the body %1 * %2 times; the body keeps BP and DI
%push
        mov bp, %1
%$outer: mov di, %2
%$inner:
%endmacro

%macro again 0
        dec di
        jz %$next
        jmp %$inner
%$next: dec bp
        jz %$done
        jmp %$outer
%$done:
%pop
%endmacro

%macro open 2
        mov dx, %2
        xor cx, cx
        dos %1
        mov bx, ax
%endmacro

%macro transfer 2               ; read or write %2 bytes at the buffer
        mov cx, %2
        mov dx, buffer
        dos %1
        expect ax, cx
%endmacro

%ifidn W, startup               ; start-up alone
%elifidn W, nop                 ; the cheapest call: dispatch alone
        repeat 128, 32768
        mov ah, 19h
        int 21h
        again
%elifidn W, read1
        open 3D00h, data
        repeat 128, 32768
        transfer 3F00h, 1
        mov ax, di
        add al, [buffer]
        expect al, 0
        again
%elifidn W, write1
        open 3C00h, output
        repeat 128, 32768
        transfer 4000h, 1
        again
        dos 3E00h
%elifidn W, write512
        repeat 16, 1
        open 3C00h, output
        mov si, 32768
.block: transfer 4000h, 512
        dec si
        jnz .block
        dos 3E00h
        again
%elifidn W, read32k
        repeat 1024, 1
        open 3D00h, data
        mov si, 128
.block: transfer 3F00h, 32768
        dec si
        jnz .block
        expect byte [buffer + 32767], 255
        dos 3E00h
        again
%elifidn W, seekread            ; 128-byte records in scattered order
        open 3D00h, data
        xor si, si
        repeat 16, 32768
        add si, 12347
        and si, 32767
        mov ax, 128
        mul si
        mov cx, dx
        mov dx, ax
        dos 4200h
        push ax
        transfer 3F00h, 128
        pop ax
        expect al, [buffer]
        again
%elifidn W, putchar             ; standard output is a file
        repeat 128, 32768
        mov dl, 'x'
        mov ah, 02h
        int 21h
        again
%elifidn W, putline
        repeat 8, 32768
        mov dx, line
        mov ah, 09h
        int 21h
        again
%elifidn W, openfile            ; one name among 5,000, stored in lower case
        repeat 5, 20000
        open 3D00h, one
        dos 3E00h
        again
%elifidn W, find
        repeat 1, 60
        mov dx, all
        xor cx, cx
        dos 4E00h
        xor si, si
.entry: inc si
        mov ah, 4Fh
        int 21h
        jnc .entry
        expect si, 5000
        again
%else
%error unknown workload
%endif

        open 3C00h, done
        mov word [buffer], 'ok'
        transfer 4000h, 2
        dos 3E00h
%ifdef BARE
        hlt
%endif
        mov ax, 4C00h
        int 21h
fail:   mov ax, 4C01h
        int 21h

data    db 'DATA.BIN', 0
output  db 'OUT.BIN', 0
done    db 'DONE.TXT', 0
one     db 'MANY\F2500.DAT', 0
all     db 'MANY\*.*', 0
line    db 'The quick brown fox jumps over the lazy dog, again and again.', 13, 10, '$'
buffer  equ 2000h               ; clear of the code's page
