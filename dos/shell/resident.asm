; The part of COMMAND.COM that stays in memory while a program runs, and the start-up code.
;
; The rest of the shell, "the transient", is written in C and follows this code in the file. It runs
; in a block at the top of memory, which is freed for each program. Afterwards this code allocates
; the block again, and reads the transient back from the file if the program has overwritten it.
        cpu     8086
        org     100h

PSP_END         equ     02h
PSP_VECTORS     equ     0Ah             ; copies of INT 22h, 23h and 24h
PSP_PARENT      equ     16h
PSP_ENVIRONMENT equ     2Ch
VECTORS         equ     22h * 4
VECTORS_SIZE    equ     3 * 4
PATH_SIZE       equ     80

; The header of the transient, in system/cpu.s.
HEADER_CODE     equ     4               ; paragraphs of code
HEADER_DATA     equ     6               ; bytes of data, stack included

; Mode and Event in system/resident.h.
MODE_SWITCHING  equ     0
MODE_TRANSIENT  equ     1
MODE_PROGRAM    equ     2
EVENT_START     equ     0
EVENT_ENDED     equ     1
EVENT_NOT_RUN   equ     2
EVENT_CALLED    equ     3
EVENT_CTRL_C    equ     4
EVENT_ABORTED   equ     5

%macro dos 1
        mov     ax, %1
        int     21h
%endmacro

        jmp     near start
        db      "DPSH1"                 ; by this a shell knows another

; ---- What the transient reads and writes: Resident in system/resident.h ----

mode            dw      MODE_SWITCHING
                dw      run_program, return_to_caller, command_interrupt
result          dw      0
is_attended     dw      0
kept_segment    dw      0
loads_high      dw      0
old_strategy    dw      0
old_link        dw      0
refused_dos_1   dw      0
caller_sp       dw      0
caller_ss       dw      0
caller_psp      dw      0
caller_line     dw      0, 0
old_parent      dw      0
old_vectors     times VECTORS_SIZE db 0
personality     times 32 db 0
shell_path      times PATH_SIZE db 0
program_path    times PATH_SIZE db 0

; ---- Private data ----

transient       dw      0, 0            ; its entry point
paragraphs      dw      0               ; the size of its block
image_sum       dw      0
exec_block      dw      0, 80h, 0, 5Ch, 0, 6Ch, 0
own_vectors     dw      terminated, 0, ctrl_c, 0, critical_error, 0

; ---- Running a program ----

; The transient jumps here, with the tail and the FCBs in the PSP.
run_program:
        call    use_own_stack
        call    free_transient
        mov     word [mode], MODE_PROGRAM
        mov     dx, program_path
        mov     bx, exec_block
        dos     4B00h
        jnc     program_ended
        call    use_own_stack
        mov     bp, EVENT_NOT_RUN
        jmp     resume

; INT 22h: DOS has aborted the shell itself. Being its own parent, it has lost nothing.
terminated:
        mov     ax, EVENT_ABORTED
        cmp     word [cs:mode], MODE_TRANSIENT
        je      enter_transient
        jb      give_up

program_ended:
        call    use_own_stack
        dos     3000h
        cmp     al, 2
        jae     .status
        mov     dx, personality         ; SETDOS has chosen a DOS with no EXEC: take that back
        mov     ax, 0D502h
        int     2Fh
        inc     word [refused_dos_1]
.status:
        dos     4D00h
        mov     bp, EVENT_ENDED

; AX is the result, and BP the event.
resume: mov     [result], ax
        xor     cx, cx
        xchg    cx, [loads_high]
        jcxz    .load
        mov     bx, [old_strategy]
        dos     5801h
        mov     bx, [old_link]
        dos     5803h
.load:  call    load_transient
        jc      give_up
        mov     ax, bp

; AX is the event.
enter_transient:
        mov     bx, cs
        mov     word [cs:mode], MODE_SWITCHING
        jmp     far [cs:transient]

give_up:
        call    use_own_stack
        mov     dx, lost
        mov     cx, lost.end - lost
        mov     bx, 2
        dos     4000h
        mov     ax, [old_parent]
        mov     [PSP_PARENT], ax
        mov     si, old_vectors
        mov     di, PSP_VECTORS
        mov     cx, VECTORS_SIZE
        rep     movsb
        dos     4C01h

; Sets DS, ES and SS:SP, for DOS 2's EXEC keeps no register. Keeps AX.
use_own_stack:
        pop     si
        mov     bx, cs
        mov     ds, bx
        mov     es, bx
        cli
        mov     ss, bx
        mov     sp, stack_top
        sti
        cld
        mov     word [mode], MODE_SWITCHING
        jmp     si

; ---- The transient's block ----

free_transient:
        push    es
        mov     es, [transient + 2]
        dos     4900h
        pop     es
        ret

; Allocates the top of the largest free block, and sees that the transient is in it. Carry if not.
; DOS Plus has no allocation strategies, so the rest of the block is held for a moment instead.
load_transient:
        mov     bx, 0FFFFh
        dos     4800h
        mov     cx, bx
        sub     cx, [paragraphs]
        jb      .end
        sub     cx, 2
        jb      .end
        dos     4800h
        jc      .end
        mov     es, ax
        mov     bx, cx
        inc     bx
        dos     4A00h
        mov     bx, [paragraphs]
        dos     4800h
        mov     [transient + 2], ax
        pushf
        dos     4900h
        popf
        jc      .end
        call    check_transient
        jnc     .end
        mov     dx, shell_path
        call    read_transient
        jnc     .end
        call    read_from_comspec
        jnc     .end
        call    free_transient
        stc
.end:   ret

read_from_comspec:
        mov     es, [PSP_ENVIRONMENT]
        xor     di, di
.next:  cmp     byte [es:di], 1
        jb      load_transient.end
        mov     si, comspec
        mov     cx, comspec.end - comspec
        repe    cmpsb
        je      .found
        dec     di
        mov     al, 0
        mov     ch, 80h
        repne   scasb
        jmp     .next
.found: mov     dx, di
        push    es
        pop     ds

; Reads it from the file named at DS:DX. Carry if that is not this very shell. Sets DS to CS.
read_transient:
        dos     3D00h
        push    cs
        pop     ds
        jc      load_transient.end
        mov     bx, ax
        xor     cx, cx
        mov     dx, image - $$
        dos     4200h
        push    ds
        mov     ds, [transient + 2]
        xor     dx, dx
        mov     cx, IMAGE_SIZE
        dos     3F00h
        pop     ds
        dos     3E00h

; Carry if it is damaged.
check_transient:
        mov     ax, [transient + 2]
        call    sum_image
        sub     ax, [image_sum]
        neg     ax
        ret

; AX = the checksum of the image in segment AX.
sum_image:
        push    ds
        mov     ds, ax
        xor     ax, ax
        xor     si, si
        mov     cx, IMAGE_SIZE / 32
.next:
%assign at 0
%rep 16
        adc     ax, [si + at]
%assign at at + 2
%endrep
        rcl     ax, 1
        lea     si, [si + 32]
        loop    .next
        pop     ds
        ret

; ---- INT 23h ----

ctrl_c:
        cmp     word [cs:mode], MODE_TRANSIENT
        jb      .ignore
        ja      .abort
        mov     ax, EVENT_CTRL_C
        jmp     enter_transient
.abort: stc
        retf
.ignore:
        iret

; ---- INT 2Eh: runs the command at DS:SI for a program. AX is the ERRORLEVEL, or FFFFh ----

command_interrupt:
        mov     ax, 0FFFFh
        cmp     word [cs:mode], MODE_PROGRAM
        jne     ctrl_c.ignore
        push    ds
        push    es
        push    bp
        push    si
        push    di
        mov     [cs:caller_line], si
        mov     [cs:caller_line + 2], ds
        xor     bx, bx
        mov     ds, bx
        mov     si, VECTORS + VECTORS_SIZE
.save:  dec     si
        dec     si
        push    word [si]
        cmp     si, VECTORS
        jne     .save
        mov     [cs:caller_sp], sp
        mov     [cs:caller_ss], ss
        call    use_own_stack
        xor     bx, bx
        dos     5100h
        mov     [caller_psp], bx
        test    bx, bx                  ; DOS Plus cannot change the current process
        jz      .refuse
        mov     bx, cs
        dos     5000h
        call    set_vectors
        call    load_transient
        mov     ax, EVENT_CALLED
        jnc     enter_transient
.refuse:
        mov     word [result], 0FFFFh
        jmp     return_to_caller.leave

; The transient jumps here when that command is done.
return_to_caller:
        call    use_own_stack
        call    free_transient
.leave: mov     bx, [caller_psp]
        dos     5000h
        mov     ax, [result]
        mov     word [mode], MODE_PROGRAM
        cli
        mov     ss, [caller_ss]
        mov     sp, [caller_sp]
        xor     si, si
        mov     ds, si
        mov     si, VECTORS
.next:  pop     word [si]
        inc     si
        inc     si
        cmp     si, VECTORS + VECTORS_SIZE
        jne     .next
        pop     di
        pop     si
        pop     bp
        pop     es
        pop     ds
        iret

set_vectors:
        mov     si, own_vectors
        mov     al, 22h
.next:  mov     dx, [si]
        mov     ah, 25h
        int     21h
        add     si, 4
        inc     al
        cmp     al, 24h
        jbe     .next
        ret

%include "critical-error.inc"

comspec db      "COMSPEC="
.end:
lost    db      "COMMAND: cannot reload itself: no memory, or its file is gone", 13, 10
.end:

        align   16, db 0
        times   384 db 0
stack_top:

; ---- Start-up, which is not kept ----

        times   16 db 0                 ; for the header of the next memory block

start:  dos     3000h
        cmp     al, 2
        jae     .dos_2
        mov     dx, too_old
        dos     0900h
        int     20h
.dos_2: call    use_own_stack
        cmp     al, 3
        jb      .named
        call    note_own_path
.named: call    move_transient
        call    become_own_parent
        mov     [exec_block + 4], cs
        mov     [exec_block + 8], cs
        mov     [exec_block + 12], cs
        mov     bp, EVENT_START
        mov     bx, (stack_top - $$ + 100h) / 16
        dos     4A00h
        jmp     resume

; DOS 3 puts it after the environment.
note_own_path:
        mov     cx, [PSP_ENVIRONMENT]
        jcxz    .end
        mov     ds, cx
        mov     si, -1
.find:  inc     si
        cmp     word [si], 0
        jne     .find
        add     si, 4
        mov     di, shell_path
        mov     cx, PATH_SIZE - 1
        rep     movsb
        push    cs
        pop     ds
.end:   ret

; Copies it to where load_transient will most likely look, which saves reading the file again.
move_transient:
        mov     ax, [image + HEADER_DATA]
        mov     cl, 4
        shr     ax, cl
        inc     ax
        add     ax, [image + HEADER_CODE]
        mov     [paragraphs], ax
        mov     dx, [PSP_END]
        sub     dx, ax
        jb      .no_room
        mov     bx, cs
        add     bx, (image - $$ + 100h) / 16
        cmp     dx, bx
        jb      .no_room
        mov     ax, bx
        call    sum_image
        mov     [image_sum], ax
        mov     es, dx
        mov     si, image + IMAGE_SIZE - 2
        mov     di, IMAGE_SIZE - 2
        mov     cx, IMAGE_SIZE / 2
        std
        rep     movsw
        cld
        push    cs
        pop     es
        ret
.no_room:
        mov     dx, too_big
        mov     cx, too_big.end - too_big
        mov     bx, 2
        dos     4000h
        dos     4C01h

; Programs know a shell, and so its environment, by this. EXIT undoes it.
become_own_parent:
        mov     ax, cs
        mov     [own_vectors + 2], ax
        mov     [own_vectors + 6], ax
        mov     [own_vectors + 10], ax
        xchg    ax, [PSP_PARENT]
        mov     [old_parent], ax
        mov     si, PSP_VECTORS
        mov     di, old_vectors
        mov     cx, VECTORS_SIZE
        rep     movsb
        mov     si, own_vectors
        mov     di, PSP_VECTORS
        mov     cx, VECTORS_SIZE
        rep     movsb
        jmp     set_vectors

too_old db      "COMMAND: needs DOS 2 or later", 13, 10, "$"
too_big db      "COMMAND: not enough memory", 13, 10
.end:

        align   32, db 0
image:  incbin  "transient.bin"
        align   32, db 0
IMAGE_SIZE equ  $ - image

%if $ - $$ > 0FE00h
%error COMMAND.COM has outgrown a COM file
%endif
