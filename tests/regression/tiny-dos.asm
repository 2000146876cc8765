; The start of a 1.44 MB floppy that boots a DOS just large enough to test `--dos boot=IMAGE`.
; It starts B:\DOSPLUG.COM, knows only root directories and FAT12, keeps a file in one piece, and
; writes no more than a file's first sector. It calls itself version 9.09, and has no error codes.
                cpu 386
                org 0

KERNEL          equ 60h                 ; segments
SHELL           equ 800h
BLOCK           equ 2000h               ; every allocation gets this one
CHILD           equ 3000h
MEMORY_END      equ 9000h
SECTORS         equ 4
HANDLES         equ 18h                 ; in a PSP

struc file
.drive:         resb 1                  ; as the BIOS numbers it
.entry_sector:  resw 1
.entry:         resw 1
.position:      resw 1
endstruc

                jmp short boot
                nop
                db "TINY DOS"
                dw 512
                db 1
                dw SECTORS
                db 2
                dw 224, 2880
                db 0F0h
                dw 9, 18, 2
                dd 0, 0

boot:           push KERNEL
                pop es
                xor bx, bx
                mov ax, 200h + SECTORS
                mov cx, 1
                xor dx, dx
                int 13h
                jc boot
                jmp KERNEL:start
                times 510 - ($ - $$) db 0
                dw 0AA55h

start:          push cs
                pop ds
                push SHELL
                pop ss
                xor sp, sp
                push byte 0
                pop es
                mov word [es:21h * 4], int21
                mov [es:21h * 4 + 2], cs
                mov dx, shell_name
                mov bp, SHELL
                call load
                jc $
                mov di, HANDLES
                mov eax, 0FF000000h
                stosd
enter_program:  mov ds, bp
                mov es, bp
                mov ss, bp
                xor sp, sp
                sti
                push bp
                push word 100h
                retf

; ---- The disks. The volume in hand is described at `volume`. ----

; Reads (AH=2) or writes (AH=3) sector SI of the volume at ES:BX.
transfer:       pusha
                mov al, 1
                push ax
                mov ax, si
                add ax, [cs:volume + 1Ch]
                xor dx, dx
                div word [cs:volume + 18h]
                mov cl, dl
                inc cl
                div byte [cs:volume + 1Ah]
                mov ch, al
                mov dh, ah
                mov dl, [cs:drive]
                pop ax
                int 13h
                popa
                ret

read_buffer:    mov ah, 2
                jmp use_buffer
write_buffer:   mov ah, 3
use_buffer:     push es
                push bx
                push cs
                pop es
                mov bx, buffer
                call transfer
                pop bx
                pop es
                ret

; Takes the BIOS's drive in AL. A hard disk's volume begins on its second track.
mount:          pusha
                push es
                mov [cs:drive], al
                mov dl, al
                mov dh, al
                shr dh, 7
                mov cx, 1
                push cs
                pop es
                mov bx, volume
                mov ax, 201h
                int 13h
                mov ax, [cs:volume + 16h]
                add ax, ax
                add ax, [cs:volume + 0Eh]
                mov [cs:root], ax
                mov bx, [cs:volume + 11h]
                shr bx, 4
                add ax, bx
                mov [cs:clusters], ax
                pop es
                popa
                ret

; Gives in SI the first sector of the entry at CS:DI.
first_sector:   movzx si, byte [cs:volume + 0Dh]
                mov ax, [cs:di + 1Ah]
                sub ax, 2
                imul si, ax
                add si, [cs:clusters]
                ret

; Looks DS:DX up in its drive's root. Gives the entry's sector in SI, and in DI the entry in the
; buffer; or carry, and a free entry.
find:           push es
                push cs
                pop es
                mov si, dx
                mov al, 80h
                cmp word [si], "B:"
                jne .mount
                mov al, 1
.mount:         call mount
                cmp byte [si + 1], ":"
                jne .blank
                add si, 3
.blank:         mov di, name
                mov cx, 11
                mov al, " "
                rep stosb
                mov di, name
.letter:        lodsb
                cmp al, "."
                jne .store
                mov di, name + 8
                jmp .letter
.store:         test al, al
                jz .search
                stosb
                jmp .letter
.search:        mov si, [cs:root]
                call read_buffer
                mov di, buffer - 32
.next:          add di, 32
                cmp byte [cs:di], 1
                jb .done
                pusha
                mov si, name
                mov cx, 11
                cs repe cmpsb
                popa
                jne .next
.done:          pop es
                ret

; Loads the program DS:DX at BP:100h, and makes that the PSP, in ES.
load:           call find
                jc .done
                call first_sector
                mov cx, [cs:di + 1Ch]
                shr cx, 9
                inc cx
                lea ax, [bp + 10h]
.sector:        mov es, ax
                push ax
                xor bx, bx
                mov ah, 2
                call transfer
                pop ax
                add ax, 20h
                inc si
                loop .sector
                mov es, bp
                mov word [es:2], MEMORY_END
                mov [cs:psp], bp
                clc
.done:          ret

; ---- INT 21h. A handler finds the caller's registers at BP, and returns carry for a failure. ----

%define caller_bx word [bp + 8]
%define caller_ax word [bp + 14]

int21:          push ds
                push es
                pusha
                mov bp, sp
                cld
                mov si, calls
.look:          cmp byte [cs:si], 0
                je .found
                cmp ah, [cs:si]
                je .found
                add si, 3
                jmp .look
.found:         call [cs:si + 1]
.leave:         setc al
                and byte [bp + 24], ~1
                or [bp + 24], al
                popa
                pop es
                pop ds
                iret

%macro call_is 2
                db %1
                dw %2
%endmacro
calls:          call_is 30h, get_version
                call_is 3Ch, create
                call_is 3Dh, open
                call_is 3Fh, read
                call_is 40h, write
                call_is 41h, delete
                call_is 46h, force_duplicate
                call_is 48h, allocate
                call_is 4Bh, execute
                call_is 4Ch, exit
                call_is 4Dh, get_exit_code
                call_is 51h, get_psp
                call_is 5Dh, fail
                call_is 0, succeed

fail:           stc
                ret
get_version:    mov caller_ax, 0909h
succeed:        clc
                ret

get_psp:        mov ax, [cs:psp]
                mov caller_bx, ax
                jmp succeed

allocate:       mov caller_ax, BLOCK
                cmp bx, 1000h
                jbe succeed
                mov caller_bx, 1000h
                jmp fail

create:         call find
                jnc open.handle
                push si
                push di
                push cs
                pop es
                mov si, name
                mov cx, 11
                cs rep movsb
                pop di
                pop si
                call write_buffer
                jc fail
                jmp open.handle
open:           call find
                jc fail
.handle:        movzx bx, byte [cs:file_count]
                inc byte [cs:file_count]
                mov es, [cs:psp]
                mov [es:HANDLES + bx + 4], bl
                lea ax, [bx + 4]
                mov caller_ax, ax
                imul bx, file_size
                mov al, [cs:drive]
                mov [cs:files + bx + file.drive], al
                mov [cs:files + bx + file.entry_sector], si
                mov [cs:files + bx + file.entry], di
                jmp succeed

delete:         call find
                jc fail
                mov byte [cs:di], 0E5h
                call write_buffer
                jmp succeed

force_duplicate:
                mov es, [cs:psp]
                mov al, [es:HANDLES + bx]
                mov bx, cx
                mov [es:HANDLES + bx], al
                jmp succeed

; Gives the handle's file at CS:BX, and its entry as `find` does.
file_of:        mov es, [cs:psp]
                movzx bx, byte [es:HANDLES + bx]
                imul bx, file_size
                add bx, files
                mov al, [cs:bx + file.drive]
                call mount
                mov si, [cs:bx + file.entry_sector]
                mov di, [cs:bx + file.entry]
                jmp read_buffer

; Gives CS:SI in the buffer, with the file's first sector, and moves the position on by CX.
advance:        mov caller_ax, cx
                call first_sector
                mov [cs:data_sector], si
                call read_buffer
                mov si, [cs:bx + file.position]
                add [cs:bx + file.position], cx
                add si, buffer
                ret

read:           call file_of
                mov ax, [cs:di + 1Ch]
                sub ax, [cs:bx + file.position]
                cmp cx, ax
                jbe .move
                mov cx, ax
.move:          call advance
                push ds
                pop es
                mov di, dx
                cs rep movsb
                jmp succeed

; A file that is written takes cluster 100 or the next even one.
write:          call file_of
                mov ax, [cs:bx + file.position]
                add ax, cx
                cmp ax, 512
                ja fail
                mov [cs:di + 1Ch], ax
                cmp word [cs:di + 1Ah], 0
                jne .entry
                mov ax, [cs:next_cluster]
                add word [cs:next_cluster], 2
                mov [cs:di + 1Ah], ax
.entry:         call write_buffer
                pusha
                mov di, [cs:di + 1Ah]
                imul di, 3
                shr di, 1
                mov si, [cs:volume + 0Eh]
                call read_buffer
                or word [cs:buffer + di], 0FFFh
                call write_buffer
                popa
                call read_buffer
                call advance
                push cs
                pop es
                mov di, si
                mov si, dx
                rep movsb
                mov si, [cs:data_sector]
                call write_buffer
                jmp succeed

execute:        push bp
                mov bp, CHILD
                call load
                pop bp
                jc fail
                mov [cs:parent_stack], bp
                mov [cs:parent_stack + 2], ss
                push SHELL
                pop ds
                mov si, HANDLES
                mov di, si
                mov cx, 20
                rep movsb
                mov bp, CHILD
                jmp enter_program

exit:           mov [cs:exit_code], al
                mov word [cs:psp], SHELL
                lss sp, [cs:parent_stack]
                mov bp, sp
                clc
                jmp int21.leave

get_exit_code:  movzx ax, byte [cs:exit_code]
                mov caller_ax, ax
                jmp succeed

shell_name:     db "B:\DOSPLUG.COM", 0
psp:            dw 0
next_cluster:   dw 100
file_count:     db 1                    ; file 0 stands for the console
exit_code:      db 0
drive:          db 0
root:           dw 0
clusters:       dw 0
data_sector:    dw 0
parent_stack:   dd 0
name:           times 11 db 0
files:          times 16 * file_size db 0
                times SECTORS * 512 - ($ - $$) db 0

; The first FAT follows on the disk, and these two in memory.
volume:
buffer          equ volume + 512
                db 0F0h, 0FFh, 0FFh
