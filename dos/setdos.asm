; SETDOS [NAME]: changes dosplug's personality, or with no name lists them.
; It makes only calls that every DOS has, since any of them may be in force.
        cpu     8086
        org     100h

CHECK   equ     0D500h          ; INT 2Fh
GET     equ     0D501h
SET     equ     0D502h
LIST    equ     0D503h
TAIL    equ     81h
NAME_SIZE equ   32

        cld
        xor     ax, ax          ; a real DOS 2 may have no INT 2Fh at all
        mov     es, ax
        cmp     ax, [es:2Fh * 4 + 2]
        push    cs
        pop     es
        je      absent
        mov     ax, CHECK
        xor     bx, bx
        int     2Fh
        cmp     bx, 4450h
        jne     absent

        mov     si, TAIL
blank:  mov     dx, si
        lodsb
        cmp     al, 13
        je      show
        cmp     al, ' '
        jbe     blank
        cmp     al, '/'
        je      help
word_:  lodsb
        cmp     al, ' '
        ja      word_
        mov     byte [si - 1], 0
        mov     ax, SET
        int     2Fh
        mov     al, 0
        jnc     exit
        mov     si, unknown
        call    print
        call    names
        jmp     fail

help:   mov     si, usage
        call    print
show:   call    names
        mov     al, 0
        jmp     exit

absent: mov     si, foreign
        call    print
fail:   mov     al, 1
exit:   mov     ah, 4Ch
        int     21h
        int     20h             ; DOS 1 has no 4Ch

; Lists the personalities, with a star at the one in force.
names:  mov     ax, GET
        mov     di, current
        int     2Fh
        xor     cx, cx
.next:  mov     ax, LIST
        mov     di, listed
        int     2Fh
        jc      .end
        mov     si, current
.same:  cmpsb
        jne     .other
        cmp     byte [si - 1], 0
        jne     .same
        mov     si, star
        jmp     .line
.other: mov     si, indent
.line:  call    print
        mov     si, listed
        call    print
        mov     si, newline
        call    print
        inc     cx
        jmp     .next
.end:   ret

print:  lodsb
        or      al, al
        jz      .end
        mov     dl, al
        mov     ah, 02h
        int     21h
        jmp     print
.end:   ret

usage   db      "SETDOS NAME changes to one of these personalities:", 13, 10, 0
unknown db      "SETDOS: no such personality. The known ones are:", 13, 10, 0
foreign db      "SETDOS: this DOS is not dosplug."
newline db      13, 10, 0
star    db      "* ", 0
indent  db      "  ", 0

        section .bss
current resb    NAME_SIZE
listed  resb    NAME_SIZE
