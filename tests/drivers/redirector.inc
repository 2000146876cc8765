; A redirector for P:, inside a program of guest.inc. It holds one file, and notes each function that
; it is asked. It uses DOS's internal calls as real ones do. Say `call install`, and `call remove`.
; SDA_NAME, SDA_POSITION and CDS_SIZE depend on the version of DOS.
STORE   equ 8000h               ; the file's bytes
SDA_DTA equ 0Ch
SDA_NAME2 equ SDA_NAME + 80h
SDA_FOUND equ SDA_NAME + 115h

        jmp past_redirector
old_2f: dd 0
sda:    dw 0
size:   dw 0
room:   dw -1                   ; the most that one write takes
refused: db -1                  ; a function that fails
path:   times 128 db 0          ; of the file; empty if there is none
logged: dw log
log:    times 200 db 0

install:
        dos 352Fh
        mov [old_2f], bx
        mov [old_2f + 2], es
        hook 2Fh, multiplex
        push ds
        dos 5D06h
        pop ds
        mov [sda], si
        dos 5200h
        les bx, [es:bx + 16h]
        add bx, ('P' - 'A') * CDS_SIZE
        mov dword [es:bx], '\\SE'
        mov dword [es:bx + 4], 'RV'
        mov word [es:bx + 43h], 0C000h
        mov word [es:bx + 4Fh], 6
        push cs
        pop es
        ret

remove: push ds
        lds dx, [old_2f]
        dos 252Fh
        pop ds
        ret

; Prints the functions asked since it was last called.
print_log:
        mov si, log
.next:  cmp si, [logged]
        je .done
        movzx ax, byte [si]
        inc si
        show ax
        jmp .next
.done:  mov word [logged], log
        ret

%macro function 2
        cmp al, %1
        je near %2
%endmacro

multiplex:
        cmp ah, 11h
        je .mine
        jmp far [cs:old_2f]
.mine:  push bp
        mov bp, [cs:logged]
        cmp bp, log + 200
        je .full
        mov [cs:bp], al
        inc word [cs:logged]
.full:  mov bp, sp
        push ds
        push si
        push di
        push es
        push ss                 ; which must be DOS's segment
        pop ds
        mov si, [cs:sda]
        cld
        call serve
        pop es
        pop di
        pop si
        pop ds
        pop bp
        retf 2

serve:  cmp al, [cs:refused]
        je write_fault
        function 05h, change_directory
        function 06h, close_file
        function 08h, read_file
        function 09h, write_file
        function 0Ch, get_space
        function 0Fh, get_attributes
        function 11h, rename_file
        function 13h, delete_file
        function 16h, open_file
        function 17h, create_file
        function 1Bh, find_first
        function 1Ch, no_more
        function 1Eh, assignments
        function 2Eh, extended_open
        function 03h, not_ready
succeed:
        clc
        ret
no_more:
        mov ax, 12h
        stc
        ret
write_fault:
        mov ax, 1Dh
        stc
        ret
not_found:
        mov ax, 2
        stc
        ret

not_ready:                      ; asks the user until the answer is not to retry
        push word 15h
        mov ax, 120Ah
        int 2Fh
        pop dx
        jnc not_ready
        mov ax, 5
        ret

assignments:                    ; answers through the caller's saved registers
        mov ax, 1218h
        int 2Fh
        mov ax, [bp + 8]
        mov [si + 4], ax
        jmp succeed

change_directory:
        cmp byte [si + SDA_NAME + 6], 0
        je succeed
        cmp dword [si + SDA_NAME + 7], 'SUB'
        je succeed
        mov ax, 3
        stc
        ret

get_space:
        mov ax, 0F804h
        mov bx, 100
        mov cx, 512
        mov dx, 60
        jmp succeed

; Sets the zero flag if the first name is the file's.
is_file:
        pusha
        push es
        push cs
        pop es
        mov di, path
        add si, SDA_NAME
        mov ax, 121Eh
        int 2Fh
        pop es
        popa
        ret

; Makes the name at SI the file's.
take_name:
        pusha
        push es
        push cs
        pop es
        mov di, path
        mov ax, 1211h
        int 2Fh
        pop es
        popa
        ret

get_attributes:
        call is_file
        jne not_found
        mov ax, 21h
        jmp succeed

rename_file:
        call is_file
        jne not_found
        add si, SDA_NAME2
        call take_name
        jmp succeed

delete_file:
        call is_file
        jne not_found
        mov byte [cs:path], 0
        jmp succeed

find_first:
        cmp byte [cs:path], 0
        je no_more
        les di, [si + SDA_DTA]
        mov byte [es:di], 80h + 'P' - 'A'
        mov dword [si + SDA_FOUND], 'DATA'
        mov dword [si + SDA_FOUND + 4], '    '
        mov dword [si + SDA_FOUND + 8], 'BIN '
        movzx eax, word [cs:size]
        mov [si + SDA_FOUND + 1Ch], eax
        jmp succeed

extended_open:
        mov cx, [si + 2DDh]     ; the action, given back as the outcome
        jmp open_file
create_file:
        add si, SDA_NAME
        call take_name
        mov word [cs:size], 0
        jmp fill_entry
open_file:
        call is_file
        jne not_found
fill_entry:
        mov word [es:di + 5], 8040h + 'P' - 'A'
        movzx eax, word [cs:size]
        mov [es:di + 11h], eax
        mov ax, 120Ch
        int 2Fh
        jmp succeed

close_file:
        mov ax, 1208h
        int 2Fh
        cmp ax, 1
        jne succeed
        mov word [es:di], 0
        jmp succeed

read_file:
        mov ax, [cs:size]
        sub ax, [es:di + 15h]
        cmp cx, ax
        jbe .some
        mov cx, ax
.some:  mov ax, [si + SDA_POSITION]
        add [es:di + 15h], cx
        les di, [si + SDA_DTA]
        push cs
        pop ds
        mov si, ax
        add si, STORE
copy_bytes:
        push cx
        rep movsb
        pop cx
        jmp succeed

write_file:
        cmp cx, [cs:room]
        jbe .fits
        mov cx, [cs:room]
.fits:  mov ax, [es:di + 15h]
        add [es:di + 15h], cx
        push word [es:di + 15h]
        pop word [cs:size]
        push word [cs:size]
        pop word [es:di + 11h]
        lds si, [si + SDA_DTA]
        push cs
        pop es
        mov di, ax
        add di, STORE
        jmp copy_bytes
past_redirector:
