; Writes the words 0 to ROUNDS - 1 to OUT.BIN, each under the next personality that has handles.
; The exit code is 1 if a call fails, or 30h does not follow a swap.
        cpu     8086
        org     100h

ROUNDS  equ     7007

        mov     ah, 3Ch
        xor     cx, cx
        mov     dx, file
        int     21h
        jc      fail
        mov     bp, ax
again:  mov     si, table
next:   lea     dx, [si + 2]
        mov     ax, 0D502h
        int     2Fh
        jc      fail
        mov     ax, 3000h
        int     21h
        cmp     ax, [si]
        jne     fail
        mov     ah, 40h
        mov     bx, bp
        mov     cx, 2
        mov     dx, count
        int     21h
        jc      fail
        inc     word [count]
        add     si, ROW
        cmp     si, table_end
        jb      next
        cmp     word [count], ROUNDS
        jb      again
        mov     ax, 4C00h
        int     21h
fail:   mov     ax, 4C01h
        int     21h

file    db      "OUT.BIN", 0
count   dw      0
table   db      2, 11, "dosplus-2.1", 0
ROW     equ     $ - table
        db      2, 11, "dosplus-1.2", 0
        db      2, 11, "msdos-2.11", 0, 0
        db      3, 30, "msdos-3.30", 0, 0
        db      4, 0, "msdos-4.00", 0, 0
        db      5, 0, "msdos-5.00", 0, 0
        db      6, 22, "msdos-6.22", 0, 0
        db      7, 0, "msdos-7.00", 0, 0
        db      7, 10, "msdos-7.10", 0, 0
        db      3, 31, "drdos-6.0", 0, 0, 0
        db      7, 10, "freedos-1.4", 0
table_end:
