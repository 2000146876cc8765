; The shell of a DOS that QEMU has booted. It only gives its memory to the stub: the host then has
; that DOS run the program.

VECTOR_MULTIPLEX equ 2Fh
CHECK_XMS       equ 4300h
XMS_PRESENT     equ 80h
ANSWER_FAIL     equ 3

%include "hosts/qemu/guest/qemu.inc"
%define HOST_ENTRIES 0, 0, 0
%include "hosts/external/guest/resident.inc"

main:           sti
                mov dx, on_ctrl_c       ; every shell provides these two
                mov ax, 2523h
                int 21h
                mov dx, on_critical_error
                mov ax, 2524h
                int 21h

                xor ax, ax              ; A20 is an XMS driver's business, if there is one
                mov es, ax
                cmp [es:VECTOR_MULTIPLEX * 4 + 2], ax
                je .wrap
                mov ax, CHECK_XMS
                int VECTOR_MULTIPLEX
                cmp al, XMS_PRESENT
                je .ready
.wrap:          WRAP_AT_1_MIB

.ready:         mov es, bp
                mov dx, [es:PSP_END_SEGMENT]
start:          EVENT

on_ctrl_c:      stc
                retf

on_critical_error:
                mov al, ANSWER_FAIL
                iret
stub_end:
                times CODE_SIZE - ($ - $$) db 0
