! The transient's entry point, and what C cannot say. cpu.h describes the functions.
! This is for as86, whose objects bcc links; it must come first. C code expects ES = SS = DS.

STACK_SIZE = 8192
EVENT_CTRL_C = 4

        .text
        export  _main, auto_start       ! ld86 insists on both
auto_start:
_main:  br      entered                 ! resident.asm reads this header
        nop
        .word   __segoff
        .word   __end + STACK_SIZE

! AX is the event, and BX the resident's segment.
entered:
        mov     dx, cs
        add     dx, #__segoff
        mov     ds, dx
        mov     es, dx
        cld
        cmp     ax, #EVENT_CTRL_C
        jae     run                     ! the transient was running, so its variables hold
        mov     si, ax
        mov     di, #__edata
        mov     cx, #__end + 1
        sub     cx, di
        shr     cx, #1
        xor     ax, ax
        rep
        stosw
        mov     _psp, bx
        mov     ax, si
run:    mov     dx, ds
        cli
        mov     ss, dx
        mov     sp, #__end + STACK_SIZE
        sti
        push    ax
        call    _shell_main

        export  _restart
_restart:
        pop     ax
        pop     ax
        jmp     run

        export  _far_jump
_far_jump:
        pop     ax
        pop     dx
        pop     ax
        push    dx
        push    ax
        retf

! ---- Interrupts ----

        export  _int10, _int21, _int2f
_int10: mov     ax, #video
        jmp     interrupt
_int2f: mov     ax, #multiplex
        jmp     interrupt
_int21: mov     ax, #kernel
interrupt:
        push    bp
        mov     bp, sp
        push    si
        push    di
        push    ds
        push    bp
        push    ax
        mov     cx, _cpu + 12
        jcxz    same_segment
        mov     es, cx
same_segment:
        mov     ax, [bp + 4]
        mov     bx, [bp + 6]
        mov     cx, [bp + 8]
        mov     dx, [bp + 10]
        mov     si, _cpu + 8
        mov     di, _cpu + 10
        stc
        ret                             ! to one of the next three
video:  int     0x10
        jmp     answered
multiplex:
        int     0x2F
        jmp     answered
kernel: int     0x21
answered:
        pop     bp
        pop     ds
        push    ds
        pop     es
        cld
        mov     _cpu, ax
        mov     _cpu + 2, bx
        mov     _cpu + 4, cx
        mov     _cpu + 6, dx
        mov     word ptr _cpu + 12, #0
        sbb     ax, ax
        inc     ax
        pop     di
        pop     si
        pop     bp
        ret

! ---- Other segments ----

        export  _data_segment
_data_segment:
        mov     ax, ds
        ret

        export  _far_word
_far_word:
        mov     bx, sp
        push    ds
        mov     ax, [bx + 2]
        mov     bx, [bx + 4]
        mov     ds, ax
        mov     ax, [bx]
        pop     ds
        ret

        export  _far_byte
_far_byte:
        mov     bx, sp
        push    ds
        mov     ax, [bx + 2]
        mov     bx, [bx + 4]
        mov     ds, ax
        mov     al, [bx]
        xor     ah, ah
        pop     ds
        ret

        export  _far_length
_far_length:
        mov     bx, sp
        push    di
        mov     es, [bx + 2]
        mov     di, [bx + 4]
        mov     cx, #0x8000
        xor     al, al
        repne
        scasb
        mov     ax, #0x7FFF
        sub     ax, cx
        push    ds
        pop     es
        pop     di
        ret

        export  _far_move
_far_move:
        mov     bx, sp
        push    si
        push    di
        push    ds
        mov     es, [bx + 2]
        mov     di, [bx + 4]
        mov     ax, [bx + 6]
        mov     si, [bx + 8]
        mov     cx, [bx + 10]
        mov     ds, ax
        cmp     di, si
        jbe     move
        add     si, cx
        add     di, cx
        dec     si
        dec     di
        std
move:   rep
        movsb
        cld
        pop     ds
        push    ds
        pop     es
        pop     di
        pop     si
        ret

        .data
        .word   0                       ! so that no object is at NULL
