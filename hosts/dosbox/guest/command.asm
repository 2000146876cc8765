; DOSPLUG.COM: the program of DOSBox's own DOS that gives its memory to the library. It finds the
; adapter, helps it to learn about DOSBox, and asks it what to do. command.h describes what the host
; needs to know of it.

MARK            equ 0D05Bh
MARK_OFFSET     equ 1400h
MARK_SIZE       equ 8000h
DOORBELL_BY_MKDIR   equ 2
CALLBACK_DOORBELL       equ 125                 ; as in callbacks.h
CALLBACK_TRAP  equ 126
ASK_SELF_TEST   equ 1

PSP_ENVIRONMENT equ 2Ch
SPARE_STACK     equ 200h                ; in the PSP's segment, where this program was loaded
STDERR          equ 2
FAILED          equ 125
OPCODE_JUMP     equ 0E9h
OPCODE_STI      equ 0FBh

; DOSBox calls the function with that number in its table.
%macro CALLBACK 1
                db 0FEh, 38h, %1, 0
%endmacro
%macro DOORBELL 0
..@doorbell:    CALLBACK CALLBACK_DOORBELL
..@after_doorbell:
%endmacro
%define HOST_ENTRIES attached, test_byte

%macro DOS 1
                mov ax, %1
                int 21h
%endmacro

%include "hosts/external/guest/resident.inc"

main:           mov [psp], bp
                mov es, bp
                mov ax, cs
                add ax, (MARK_OFFSET + MARK_SIZE) / 16
                mov dx, no_memory
                cmp ax, [es:PSP_END_SEGMENT]
                ja refuse
                call find_drive
                call handshake
                mov dx, no_adapter
                cmp word [doorbell_kind], 0
                je refuse
                cmp word [doorbell_kind], DOORBELL_BY_MKDIR
                jne .has_doorbell
                call use_mkdir_doorbell
.has_doorbell:      push byte 0
                pop fs
                mov ax, [fs:0]          ; DOSBox's page table now has the first page
attached:          EVENT                   ; gives the ASK bits in AX
                xor bx, bx
                test al, ASK_SELF_TEST
                jz .tested
                call self_test
.tested:        mov es, [psp]
                mov dx, [es:PSP_END_SEGMENT]
start:          EVENT                   ; BX self_test's, DX the end of memory, ES the PSP

; Prints the line at DX, and ends.
refuse:         mov di, dx
                push cs
                pop es
                mov al, 0Ah
                mov cx, -1
                repne scasb
                not cx
                mov bx, STDERR
                DOS 4000h
                DOS 4C00h + FAILED

; Ours is a directory of the host's. Its letter begins the path that follows the environment.
find_drive:     mov es, [es:PSP_ENVIRONMENT]
                xor di, di
.search:        inc di
                cmp word [es:di - 1], 0
                jne .search
                mov al, [es:di + 3]
                mov [handshake_name], al
                mov [doorbell_name], al
                push cs
                pop es
                ret

; DOSBox turns MKDIR into the C library's mkdir, which the adapter answers. The name tells it our
; segment, and it finds the RAM by the mark, which is made here so that no file's buffer has it.
handshake:      mov di, handshake_name.segment
                mov bx, cs
                mov cx, 4
.digit:         rol bx, 4
                mov al, bl
                and al, 0Fh
                cmp al, 10
                sbb al, 69h
                das
                stosb
                loop .digit
                push MARK
                push cs
                pop eax
                call fill
                mov dx, handshake_name
                DOS 3900h
                jc .not_made
                DOS 3A00h               ; there is no adapter
.not_made:      xor eax, eax
fill:           mov di, MARK_OFFSET
                mov cx, MARK_SIZE / 4
                rep stosd
                ret

; For a DOSBox whose table was not found. Interrupts must stay off, so its handler's STI is skipped.
use_mkdir_doorbell:  DOS 3521h
                cmp byte [es:bx], OPCODE_STI
                jne .found
                inc bx
.found:         mov [own_dos], bx
                mov [own_dos + 2], es
                mov byte [..@doorbell], OPCODE_JUMP
                mov word [..@doorbell + 1], .doorbell - (..@doorbell + 3)
                ret
.doorbell:          push cs
                pop ds
                mov ss, [psp]
                mov sp, SPARE_STACK
                mov dx, doorbell_name
                mov ah, 39h
                pushf
                call far [own_dos]
                push cs
                pop ss
                mov sp, frame
                jmp ..@after_doorbell

; Calls the adapter with values in the registers that the adapter can search for.
; It answers with ES at this segment and BX at test_byte, which it has inverted. BX is then 1.
self_test:      push ds
                mov eax, 0A0A1A2A3h
                mov ecx, 0C0C1C2C3h
                mov edx, 0D0D1D2D3h
                mov ebx, 0B0B1B2B3h
                mov esi, 051525354h
                mov edi, 0E1E2E3E4h
                push 1357h
                pop es
                push 2468h
                pop ds
                CALLBACK CALLBACK_TRAP
                pop ds
                cmp byte [es:bx], ~'?'
                push cs
                pop es
                mov ebx, 0
                sete bl
                xor eax, eax            ; as a program would find them
                xor ecx, ecx
                xor edx, edx
                xor esi, esi
                xor edi, edi
                ret

psp:            dw 0
own_dos:        dd 0
test_byte:      db '?'
handshake_name:     db "X:\$DP_"
.segment:       db "0000", 0
doorbell_name:      db "X:\$DP_RING", 0
no_memory:      db "dosplug: too little memory", 0Dh, 0Ah
no_adapter:     db "DOSPLUG works only in a DOSBox that dosplug has started.", 0Dh, 0Ah
stub_end:
                times -(stub_end - $$ > CODE_SIZE) db 0 ; fails if it has grown too long
                times -(data_end > MARK_OFFSET) db 0
