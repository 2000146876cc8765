; Adds 1 to the word in RECORD 2,000 times, each time under a lock. Exits with 1 if a call fails.
        cpu     8086
        org     100h

        mov     ax, 3D42h               ; read and write, deny none
        mov     dx, name
        int     21h
        jc      fail
        mov     bx, ax
        mov     bp, 2000
again:  mov     ax, 5C00h
        call    region
        jc      again                   ; another process has it
        mov     ah, 3Fh
        call    transfer
        inc     word [value]
        mov     ah, 40h
        call    transfer
        mov     ax, 5C01h
        call    region
        jc      fail
        dec     bp
        jnz     again
        mov     ax, 4C00h
        int     21h
fail:   mov     ax, 4C01h
        int     21h

; Calls function AX on the first two bytes of the file.
region: xor     cx, cx
        xor     dx, dx
        xor     si, si
        mov     di, 2
        int     21h
        jnc     .done
        dec     ax                      ; without SHARE, error 1 is success
        neg     ax
.done:  ret

; Reads or writes them, as AH says.
transfer:
        push    ax
        mov     ax, 4200h
        call    region
        pop     ax
        mov     cx, 2
        mov     dx, value
        int     21h
        jc      fail
        ret

name    db      'RECORD', 0
value   dw      0
