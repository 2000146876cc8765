; INT 24h, a part of resident.asm. It asks through INT 29h and the BIOS, since the program's own
; standard handles may be redirected.

WRITING         equ     01h             ; bits of AH
MAY_FAIL        equ     08h
MAY_RETRY       equ     10h
MAY_IGNORE      equ     20h
MAY_ABORT       equ     40h             ; ours: DOS always allows it
NOT_A_DISK      equ     80h
ANSWER_FAIL     equ     3
DEVICE_NAME     equ     0Ah
KEY_CTRL_C      equ     03h
KEY_CTRL_Z      equ     1Ah             ; also what input that has ended gives

critical_error:
        cmp     word [cs:is_attended], 0
        jne     .ask
        mov     al, ANSWER_FAIL
        iret
.ask:   sti
        cld
        push    ds
        push    si
        push    bx
        push    dx
        push    cs
        pop     ds
        mov     dx, ax
        call    describe_error
        test    dh, MAY_FAIL | MAY_RETRY | MAY_IGNORE
        jnz     .named
        or      dh, MAY_RETRY | MAY_IGNORE ; DOS 2 does not name the choices
.named: or      dh, MAY_ABORT
        call    offer_choices
        call    read_choice
        mov     si, new_line
        call    show
        mov     al, [bx + 1]
        pop     dx
        pop     bx
        pop     si
        pop     ds
        iret

; DX is the handler's AX. DI, BP and SI are as DOS gave them.
describe_error:
        mov     bx, si
        mov     si, new_line
        call    show
        mov     si, reading
        test    dh, WRITING
        jz      .verb
        mov     si, writing
.verb:  call    show
        test    dh, NOT_A_DISK
        jnz     .device
        mov     al, dl
        add     al, 'A'
        int     29h
        jmp     .reason
.device:
        push    ds
        mov     ds, bp
        lea     si, [bx + DEVICE_NAME]
        mov     dl, 8
.name:  lodsb
        cmp     al, ' '
        jbe     .skip
        int     29h
.skip:  dec     dl
        jnz     .name
        pop     ds
.reason:
        mov     ax, di
        mov     si, reasons
.find:  cmp     byte [si], 0FFh
        je      .found
        cmp     [si], al
        je      .found
.pass:  inc     si
        cmp     byte [si], 0
        jne     .pass
        inc     si
        jmp     .find
.found: inc     si

; Shows the string at SI.
show:   lodsb
        test    al, al
        jz      .end
        int     29h
        jmp     show
.end:   ret

; DH has the bits of those that are allowed.
offer_choices:
        mov     bx, choices
.next:  test    dh, [bx]
        jz      .skip
        lea     si, [bx + 2]
        call    show
.skip:  add     bx, CHOICE_SIZE
        cmp     bx, choices.end
        jb      .next
        mov     si, question
        jmp     show

; BX = the row of the answer.
read_choice:
        mov     ah, 0
        int     16h
        mov     bx, choices
        cmp     al, KEY_CTRL_C
        je      .end
        mov     bx, choices.fail
        cmp     al, KEY_CTRL_Z
        je      .end
        and     al, ~20h
        mov     bx, choices
.next:  cmp     al, [bx + 4]
        jne     .skip
        test    dh, [bx]
        jz      .skip
        int     29h
.end:   ret
.skip:  add     bx, CHOICE_SIZE
        cmp     bx, choices.end
        jb      .next
        jmp     read_choice

; The bit that allows it, the answer, and the text, whose third letter is the key.
CHOICE_SIZE equ 11
choices db      MAY_ABORT, 2, ". Abort", 0, 0
        db      MAY_RETRY, 1, ", Retry", 0, 0
        db      MAY_IGNORE, 0, ", Ignore", 0
.fail   db      MAY_FAIL, ANSWER_FAIL, ", Fail", 0, 0, 0
.end:

reasons db      00h, ": it is write-protected", 0
        db      02h, ": it is not ready", 0
        db      09h, ": it has no paper", 0
        db      0Ch, ": it is in use, or has failed", 0
        db      0FFh, ": it has a fault", 0
reading db      "Cannot read ", 0
writing db      "Cannot write to ", 0
question db     "? ", 0
new_line db     13, 10, 0
