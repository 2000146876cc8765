; The frame of a small device driver: header, strategy and a dispatcher.
; A driver defines `request`, which gets the packet in DS:BX and the command in AL, and gives the
; status in AX.
        org 0
        cpu 186

DONE    equ 0100h
BUSY    equ 0300h
FAULT   equ 8100h               ; plus the error
UNKNOWN equ FAULT + 3

%macro header 2                 ; attributes, name
        dd -1
        dw %1, strategy, interrupt
        db %2
packet: dd 0
strategy:
        mov [cs:packet], bx
        mov [cs:packet + 2], es
        retf
interrupt:
        pusha
        push ds
        push es
        cld
        lds bx, [cs:packet]
        mov al, [bx + 2]
        call request
        lds bx, [cs:packet]
        mov [bx + 3], ax
        pop es
        pop ds
        popa
        retf
%endmacro

%macro command 2                ; its number, and where it is served
        cmp al, %1
        jne %%other
        jmp %2
%%other:
%endmacro

%macro stay 1                   ; in INIT: stays resident up to this offset
        mov word [bx + 0Eh], %1
        mov [bx + 10h], cs
%endmacro
