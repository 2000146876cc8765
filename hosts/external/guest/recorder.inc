; The resident recorder: hooks in front of another DOS, which call the host before and after each
; of its calls. recorder.c is the host's half.

RECORD_ALL      equ 1                   ; bits of record_mode
RECORD_ASKING   equ 2
TRAP_FLAG       equ 100h

%macro CALL_DOS 1
                mov ah, %1
                pushf
                call far [cs:dos_handler]
%endmacro

; The host sends these two on to DOS. They end the process whose PSP is the caller's CS.
record_terminate:
                EVENT
record_keep:    EVENT

; Without a trace, the host sees only the calls whose answers it corrects.
record_dos:     test byte [cs:record_mode], RECORD_ALL
                jnz .recorded
                cmp ah, 2Ch
                je .recorded
                cmp ax, 4400h
                je .recorded
                jmp far [cs:dos_handler]
.recorded:         call ask_process
.call:          EVENT                   ; a call that will not come back is sent on to DOS

; DOS gets a second frame with the caller's FLAGS, and what it does to those goes into the first.
                push ax
                push bp
                mov bp, sp
                mov ax, [bp + 8]
                and ax, ~TRAP_FLAG
                xchg ax, [bp + 2]
                pop bp
                call far [cs:dos_handler]
                push ax
                lahf
                push bp
                mov bp, sp
                mov [bp + 8], ah
                pop bp
                pop ax
.return:        EVENT
                iret

; For a DOS that does not show its swappable data area.
ask_process:    test byte [cs:record_mode], RECORD_ASKING
                jz .known
                push ax
                push bx
                push es
                CALL_DOS 51h
                mov [cs:dos_process.psp], bx
                CALL_DOS 2Fh
                mov [cs:dos_process.dta], bx
                mov [cs:dos_process.dta + 2], es
                pop es
                pop bx
                pop ax
.known:         ret
