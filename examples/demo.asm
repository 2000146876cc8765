; The demo of `./quickstart run`. It writes three files, searches for them, and for each one that it
; finds EXECs a second copy of itself, which types the file.
        cpu 8086
        org 100h

TAIL        equ 80h             ; in the PSP: a length, and the command line after the name
ENVIRONMENT equ 2Ch
FOUND_NAME  equ 30              ; in a search's result

%macro dos 1                    ; a call that must succeed
        mov ax, %1
        int 21h
        jnc %%ok
        jmp failed
%%ok:
%endmacro

%macro print 1+
        [section .data]
%%text: db %1, 0
        __SECT__
        mov si, %%text
        call print_string
%endmacro

        section .text
        mov sp, stack_top
        cmp byte [TAIL], 0
        je parent
        jmp child

parent: mov bx, stack_top + 15  ; keep only our own memory, to leave some for the child
        mov cl, 4
        shr bx, cl
        dos 4A00h
        print "Hello from a DOS program. This DOS calls itself version "
        mov ah, 30h
        int 21h
        push ax
        call print_digit
        print "."
        pop ax
        mov al, ah
        aam
        push ax
        mov al, ah
        call print_digit
        pop ax
        call print_digit
        print ".", 13, 10, 13, 10

.write: print "Writing "
        mov si, note_name
        call print_line
        mov dx, note_name
        xor cx, cx
        dos 3C00h
        mov bx, ax
        mov dx, note
        mov cx, note_end - note
        dos 4000h
        dos 3E00h
        inc byte [note_digit]
        inc byte [name_digit]
        cmp byte [name_digit], '3'
        jbe .write

        print 13, 10, "Searching for NOTE?.TXT", 13, 10
        call use_our_result
        mov dx, pattern
        xor cx, cx
        dos 4E00h
.found: print "Found "
        mov si, result + FOUND_NAME
        call print_string
        print "; a child program types it: "
        call run_child
        call use_our_result     ; EXEC has changed it
        mov ah, 4Fh
        int 21h
        jnc .found
        print 13, 10, "Now try your own: ./quickstart run PROGRAM.EXE", 13, 10
        dos 4C00h

use_our_result:
        mov dx, result
        mov ah, 1Ah
        int 21h
        ret

; Runs this program again, with the name that was found as its command line.
run_child:
        mov si, result + FOUND_NAME
        mov di, child_name
        mov cx, 13
        rep movsb
        mov [tail_segment], cs
        push ds
        mov ds, [ENVIRONMENT]   ; our own path follows the variables and a count
        mov si, -1
.scan:  inc si
        cmp word [si], 0
        jne .scan
        lea dx, [si + 4]
        mov bx, exec_block
        dos 4B00h
        pop ds
        ret

child:  mov dx, TAIL + 1
        dos 3D00h
        mov bx, ax
        mov dx, note
        mov cx, note_end - note
        dos 3F00h
        mov cx, ax
        mov bx, 1
        dos 4000h
        dos 4C00h

failed: push cs
        pop ds
        print "A DOS call failed.", 13, 10
        mov ax, 4C01h
        int 21h

print_digit:
        add al, '0'
print_character:
        mov dl, al
        mov ah, 02h
        int 21h
        ret

print_line:
        call print_string
        mov si, line_end
print_string:
        lodsb
        test al, al
        jz .done
        call print_character
        jmp print_string
.done:  ret

        section .data
line_end:     db 13, 10, 0
pattern:      db "NOTE?.TXT", 0
note_name:    db "NOTE"
name_digit:   db "1.TXT", 0
note:         db "This is note "
note_digit:   db "1.", 13, 10
note_end:
exec_block:   dw 0, child_tail
tail_segment: dw 0
              dd 0, 0           ; no FCBs
child_tail:   db 13             ; its length; the name is copied in
child_name:   times 13 db 0
              db 13

        section .bss
result: resb 43
        resb 512
        alignb 2
stack_top:
