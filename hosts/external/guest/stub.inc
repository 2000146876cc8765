; The guest's half of the portable transport. stub.h describes the same layout for the host.
;
; Whoever includes this defines the macro DOORBELL, which makes the host look at the frame and
; changes no register but FLAGS, and copies the section `stub` to offset 0 of a segment whose
; offset CODE_SIZE begins a 4 KiB page: emulators that translate code are slow to store into a page
; that holds some. Then it calls stub_install there.

CODE_SIZE       equ 400h
JOBS_MAX        equ 16
BOUNCE_SIZE     equ 300h
TEXT_SIZE       equ 200h
STACK_SIZE      equ 100h
BEGIN_SECTION   equ 8001h
END_SECTION     equ 8101h

struc job
.source:        resd 1
.target:        resd 1
.count:         resw 1
.spare:         resw 1
endstruc

absolute CODE_SIZE
data:
frame:          resw 10                 ; PUSHA's eight, DS and ES
.top:
.stack:         resd 1
.return:        resd 1
own_stack:      resd 1
doorbell_kind:           resw 1                  ; for DOORBELL's own use
guest_call_failed:  resb 1
record_mode:    resb 1
dos_handler:    resd 1
dos_process:
.dta:           resd 1
.psp:           resw 2
guest_call_target:  resd 1
machine_status: resw 1
claims_section: resb 1
holds_section:  resb 1
job_count:      resw 1
repeat_doorbell:     resw 1
jobs:           resb JOBS_MAX * job_size
bounce:         resb BOUNCE_SIZE
text:           resb TEXT_SIZE
                resb STACK_SIZE
stack_top:
data_end:

; Hands the registers to the host, which knows what is meant by where this stands.
%macro EVENT 0
                push cs
                call trap
%endmacro

section stub vstart=0 align=16

                db "dosplug", 0
                dw trap, resume, video, keyboard, key_wait, divide_error, invalid_opcode, start
                dw guest_call, guest_call.far, guest_call.done, read_row
                dw record_terminate, record_keep, record_dos, record_dos.call, record_dos.return
                dw HOST_ENTRIES

; A far call to here is the trap code. Nothing stays on the caller's stack, which DOS may build on
; or leave for another. No guest code runs until the jump, so one frame is enough.
; Windows would run another virtual machine even with interrupts off, but not in a critical section.
trap:           cli
                cmp byte [cs:claims_section], 0
                jne .claim
.enter:         smsw [cs:machine_status]
                pop dword [cs:frame.return]
                mov [cs:frame.stack], sp
                mov [cs:frame.stack + 2], ss
                lss sp, [cs:own_stack]
                push es
                push ds
                pusha
.doorbell:          DOORBELL
                cmp word [cs:job_count], 0
                jne .copy
.leave:         popa
                pop ds
                pop es
                lss sp, [cs:frame.stack]
                cmp byte [cs:holds_section], 0
                jne .release
                jmp far [cs:frame.return]

.claim:         push ax
                mov ax, BEGIN_SECTION
                int 2Ah
                pop ax
                mov byte [cs:holds_section], 1
                jmp .enter
.release:       mov byte [cs:holds_section], 0
                push dword [cs:frame.return]
                push ax
                mov ax, END_SECTION
                int 2Ah
                pop ax
                retf

; Only the emulator's CPU sees video memory and the EMS frame as they are, and notices new code.
.copy:          cld
                mov bx, jobs
.job:           lds si, [cs:bx + job.source]
                les di, [cs:bx + job.target]
                mov cx, [cs:bx + job.count]
                shr cx, 1
                rep movsw
                adc cx, cx
                rep movsb
                add bx, job_size
                dec word [cs:job_count]
                jnz .job
                cmp word [cs:repeat_doorbell], 0
                jne .doorbell
                jmp .leave

; Handlers for the vectors that the host hooks.
key_wait:       sti
                hlt
keyboard:       EVENT
                iret
video:          EVENT
                iret
divide_error:   EVENT
invalid_opcode: EVENT
resume:         iret

; A call that the host makes on the guest's own DOS; or on other code, which ends by IRET or RETF.
guest_call:         clc
                int 21h
.returned:      setc [cs:guest_call_failed]
.done:          EVENT
.far:           clc
                pushf
                call far [cs:guest_call_target]
                jmp .returned

; Reads CX characters of page BH into `text`, from row DH and column DL on.
read_row:       mov di, text
.cell:          pusha
                mov ah, 02h
                int 10h
                mov ah, 08h
                int 10h
                mov bp, sp
                mov [bp + 14], al       ; PUSHA's AX
                popa
                mov [di], al
                inc di
                inc dx
                loop .cell
                retf

%include "hosts/external/guest/recorder.inc"

; Sets DS, ES and the stack to the stub's own, and goes on at BX.
stub_install:   mov ax, cs
                mov ds, ax
                mov es, ax
                mov ss, ax
                mov sp, stack_top
                mov di, data            ; code that ran here before is now forgotten
                mov cx, text - data
                xor ax, ax
                cld
                rep stosb
                mov word [own_stack], frame.top
                mov [own_stack + 2], cs
                jmp bx
