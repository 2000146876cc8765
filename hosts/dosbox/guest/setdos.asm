; SETDOS for DOSBox's own prompt. It runs DOSPLUG SETDOS with its arguments, from its own directory.
        cpu     8086
        org     100h

ENVIRONMENT equ 2Ch
TAIL        equ 80h

        cld
        mov     sp, stack_top
        mov     bx, (stack_top - $$ + 100h + 15) / 16
        mov     ah, 4Ah
        int     21h

        mov     si, TAIL
        lodsb
        and     al, 3Fh                 ; no name is longer
        add     [tail], al
        cbw
        mov     cx, ax
        mov     di, tail.end
        rep     movsb
        mov     byte [di], 13

        mov     ds, [ENVIRONMENT]       ; this program's path follows it
        mov     si, -1
find:   inc     si
        cmp     word [si], 0
        jne     find
        add     si, 4
        mov     di, path
        mov     cx, 3                   ; the drive's root
        rep     movsb
        push    cs
        pop     ds

        mov     [block + 4], cs
        mov     [block + 8], cs
        mov     [block + 12], cs
        mov     dx, path
        mov     bx, block
        mov     ax, 4B00h
        int     21h
        jc      exit
        mov     ah, 4Dh
        int     21h
exit:   mov     ah, 4Ch
        int     21h

path    db      "X:\DOSPLUG.COM", 0
block   dw      0, tail, 0, 5Ch, 0, 6Ch, 0
tail    db      .end - tail - 1, " SETDOS "
.end:   times   128 db 0
        times   256 db 0
stack_top:
