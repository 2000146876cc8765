; Macros for the tests' guest programs. All keep the registers that they do not return.
        org 100h

BUFFER  equ 4000h
FAILED  equ 99                  ; the exit code after a call or a check that failed

%macro exit 1
        mov al, %1
        mov ah, 4Ch
        int 21h
%endmacro

%macro dos 1                    ; a call that must succeed
        mov ax, %1
        clc
        int 21h
        jc near failed
%endmacro

%macro expect 2
        cmp %1, %2
        jne near failed
%endmacro

%macro text 2+                  ; points a register at a string that ends with 0
        jmp %%past
%%text: db %2, 0
%%past: mov %1, %%text
%endmacro

%macro write 2+                 ; to a handle
        pusha
        mov bx, %1
        text dx, %2
        mov cx, %strlen(%2)
        dos 4000h
        popa
%endmacro

%macro print 1
        write 1, %1
%endmacro

%macro open 2                   ; gives the handle in BX
        text dx, %2
        xor cx, cx
        dos %1
        mov bx, ax
%endmacro

%macro seek 3                   ; handle, origin, offset; gives DX:AX
        mov bx, %1
        mov cx, ((%3) >> 16) & 0FFFFh
        mov dx, (%3) & 0FFFFh
        dos 4200h + %2
%endmacro

%macro copy 3                   ; from one handle to another until the end, so many bytes at a time
%%more: mov bx, %1
        mov cx, %3
        mov dx, BUFFER
        dos 3F00h
        mov cx, ax
        jcxz %%done
        mov bx, %2
        dos 4000h
        jmp %%more
%%done:
%endmacro

%macro hook 2                   ; vector, handler
        mov dx, %2
        dos 2500h + %1
%endmacro

%macro show 1                   ; prints a word in hexadecimal, and a space
        push word %1
        call show_word
%endmacro

        jmp main

failed: exit FAILED

show_word:
        pusha
        mov bp, sp
        mov cx, 4
.digit: rol word [bp + 18], 4
        mov dl, [bp + 18]
        and dl, 0Fh
        add dl, '0'
        cmp dl, '9'
        jbe .put
        add dl, 'A' - '9' - 1
.put:   mov ah, 06h
        int 21h
        loop .digit
        mov dl, ' '
        mov ah, 06h
        int 21h
        popa
        ret 2

; Prints the string at ES:SI that ends with 0, and leaves SI past it.
print_string:
        es lodsb
        test al, al
        jz .done
        mov dl, al
        mov ah, 06h
        int 21h
        jmp print_string
.done:  ret

main:
