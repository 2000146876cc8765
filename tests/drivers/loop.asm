; A character device that gives back what was written to it, starting with its CONFIG.SYS line.
; Reading its control channel gives how often it was opened and closed. Writing there sets a fault:
; 1 for "not ready" at the next transfer, 2 for a stack out of balance, 3 for never returning.
%include "driver.inc"
%ifndef NAME
%define NAME "LOOP$   "
%define ATTRIBUTES 0C840h
%endif
        header ATTRIBUTES, NAME

first:  dw 0
last:   dw 0
counts: db 0, 0
fault:  db 0

request:
        command 0, init
        command 3, read_control
        command 4, read
        command 5, peek
        command 8, write
        command 0Ch, write_control
        command 0Dh, opened
        command 0Eh, closed
        command 13h, generic
        mov ax, UNKNOWN
        ret

opened: inc byte [cs:counts]
        jmp done
closed: inc byte [cs:counts + 1]
done:   mov ax, DONE
        ret

read_control:
        les di, [bx + 0Eh]
        mov ax, [cs:counts]
        stosw
        mov word [bx + 12h], 2
        jmp done

write_control:
        lds si, [bx + 0Eh]
        lodsb
        mov [cs:fault], al
        cmp al, 3
        jne .awake
.asleep:
        sti
        hlt
        jmp .asleep
.awake: cmp al, 2
        jne done
        add sp, 2 + 2 * 2 + 8 * 2
        pop ax
        pop dx
        sub sp, 2
        push dx
        push ax
        retf

generic:                        ; puts the category and function into the caller's block
        mov ax, [bx + 0Dh]
        les di, [bx + 13h]
        stosw
        jmp done

not_ready:
        mov byte [cs:fault], 0
        mov ax, FAULT + 2
        ret

peek:   mov si, [cs:first]
        mov al, [cs:store + si]
        mov [bx + 0Dh], al
        cmp si, [cs:last]
        jb done
        mov ax, BUSY
        ret

read:   cmp byte [cs:fault], 1
        je not_ready
        mov si, [cs:first]
        mov cx, [cs:last]
        sub cx, si
        cmp cx, [bx + 12h]
        jbe .some
        mov cx, [bx + 12h]
.some:  mov [bx + 12h], cx
        add [cs:first], cx
        add si, store
        les di, [bx + 0Eh]
        push cs
        pop ds
        rep movsb
        jmp done

write:  cmp byte [cs:fault], 1
        je not_ready
        mov cx, [bx + 12h]
        lds si, [bx + 0Eh]
append: mov di, [cs:last]
        add [cs:last], cx
        add di, store
        push cs
        pop es
        rep movsb
        jmp done

init:   stay store + 1000h
%ifdef DECLINES
        stay 0
%endif
%ifdef GREETS
        mov dl, '!'
        mov ah, 02h
        int 21h
%endif
        lds si, [bx + 12h]
        xor bx, bx
.more:  inc bx
        cmp byte [si + bx - 1], 0Dh
        jne .more
        mov cx, bx
        jmp append
store:
