; What the option ROM and the shell of a booted DOS both know of QEMU.

CONTROL_PORT_A  equ 92h
A20_ENABLED     equ 02h

; A NOP that no compiler makes. The plugin has QEMU call it before each.
%macro DOORBELL 0
                db 0Fh, 1Fh, 84h, 21h, 0D0h
%endmacro

; As CALL 5 needs. It changes AL.
%macro WRAP_AT_1_MIB 0
                in al, CONTROL_PORT_A
                and al, ~A20_ENABLED
                out CONTROL_PORT_A, al
%endmacro
