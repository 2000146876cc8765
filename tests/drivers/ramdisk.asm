; A RAM disk of 128 KiB with no boot record. A byte written to its control channel is a mood:
; 1 write-protects it, 2 has it never know whether its disk was changed, 3 blanks it and says so.
%include "driver.inc"
        header 4002h, {1, "       "}

SECTORS equ 256
bpb:    dw 512
        db 1
        dw 1
        db 1
        dw 32, SECTORS
        db 0F8h
        dw 1, 8, 1
bpbs:   dw bpb
mood:   db 0

request:
        command 0, init
        command 1, check
        command 2, build
        command 4, move
        command 8, write
        command 0Ch, write_control
        mov ax, UNKNOWN
        ret

write_control:
        lds si, [bx + 0Eh]
        lodsb
        mov [cs:mood], al
done:   mov ax, DONE
        ret

check:  mov al, 3
        sub al, [cs:mood]       ; 0 after a change, 1 if it cannot tell
        dec al
        js .known
        jz .known
        mov al, 1
.known: mov [bx + 0Eh], al
        test al, al
        jns done
        mov byte [cs:mood], 0
        jmp format

build:  mov word [bx + 12h], bpb
        mov [bx + 14h], cs
        jmp done

write:  cmp byte [cs:mood], 1
        jne move
        mov ax, FAULT
        ret

move:   mov dx, [bx + 14h]
        mov cx, [bx + 12h]
        add dx, cx
        cmp dx, SECTORS
        jbe .valid
        mov ax, FAULT + 8
        ret
.valid: imul dx, [bx + 14h], 512 / 16
        mov si, cs
        add dx, si
        mov si, disk
        shl cx, 8
        les di, [bx + 0Eh]
        mov ds, dx
        cmp al, 4
        je .copy
        push es
        pop ds
        mov es, dx
        xchg si, di
.copy:  rep movsw
        jmp done

init:   stay disk
        add word [bx + 10h], SECTORS * 512 / 16
        mov byte [bx + 0Dh], 1
        mov word [bx + 12h], bpbs
        mov [bx + 14h], cs
format: push cs
        pop es
        mov di, disk
        mov cx, 4 * 256
        xor ax, ax
        rep stosw
        mov word [es:disk + 512], 0FFF8h
        mov byte [es:disk + 514], 0FFh
        jmp done

        align 16
disk:
