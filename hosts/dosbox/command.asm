; DOSPLUG.COM: the program of DOSBox's own DOS that lends its memory to the plugin. It moves the
; stub into place, helps the adapter to learn about DOSBox, and asks it for a program. command.h
; describes what the host needs to know of it.
                cpu 386
                bits 16
                org 100h

HELLO           equ 5D0A0000h           ; plus the stub's segment
BELL            equ 0D05B0E11h
MARK            equ 0D05h               ; CX of a seek that only shows the host a handle's file
ASK_SELF_TEST   equ 1
ASK_SURVEY      equ 2
SELF_TEST_SLOT  equ 3

PAGE_PARAGRAPHS equ 100h
PSP_END_SEGMENT equ 2
STDOUT          equ 1
STDERR          equ 2
DRIVE_COUNT     equ 26
READ_ONLY       equ 01h
IS_DEVICE       equ 80h
IS_NUL          equ 04h

; DOSBox computes FSIN with the C library's sin, which the adapter stands in for. While the bell
; is set, that leaves the top of the FPU's stack as it is.
%macro DOORBELL 0
                mov dword [cs:bell], BELL
                fsin
%endmacro
%define HOST_ENTRIES greet, finish, test_byte

%macro DOS 1
                mov ax, %1
                int 21h
%endmacro

; The stub's data begins at the first page boundary that leaves room for its code before it.
                mov ax, section.stub.start
                add ax, stub_end + CODE_SIZE + 15
                shr ax, 4
                mov bp, cs
                add ax, bp
                add ax, PAGE_PARAGRAPHS - 1
                and ax, -PAGE_PARAGRAPHS
                sub ax, CODE_SIZE / 16
                mov es, ax
                mov si, section.stub.start
                xor di, di
                mov cx, stub_end
                cld
                rep movsb
                mov bx, main
                push es
                push stub_install
                retf

%include "hosts/remote/stub.inc"

main:           mov [psp], bp
                mov [hello], cs
                fninit
                fild dword [hello]
                fsin
                fninit
                push byte 0
                pop fs
                mov ax, [fs:0]          ; DOSBox's page table now has the first page
greet:          EVENT                   ; gives the ASK bits in AX
                mov [asked], ax
                test al, ASK_SURVEY
                jz .surveyed
                call survey
.surveyed:      xor bx, bx
                test byte [asked], ASK_SELF_TEST
                jz .tested
                call self_test
.tested:        DOS 1900h
                mov es, [psp]
                mov dx, [es:PSP_END_SEGMENT]
start:          EVENT                   ; AL drive, BX self_test's, DX end of memory, ES the PSP

; For a run on DOSBox's own DOS. The adapter takes this call over, and it never comes back.
                int 21h

; Calls a callback that does nothing, with values in the registers that the adapter can search for.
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
                db 0FEh, 38h, SELF_TEST_SLOT, 0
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

; Shows the adapter where the shell has put things, by calls that reach the C library: each
; drive's directory, and the files of the standard handles. Leaves the current directory in `text`.
survey:         mov dx, drive_probe
                mov bl, 'A'
.drive:         mov [drive_probe], bl
                mov [drive_probe.letter], bl
                mov byte [drive_probe.kind], 'W'
                DOS 4300h
                jc .next_drive
                movzx eax, bl
                sub al, 'A'
                bts [directories], eax
                test cl, READ_ONLY
                jz .next_drive
                mov byte [drive_probe.kind], 'R'
                DOS 4300h
.next_drive:    inc bl
                cmp bl, 'Z'
                jbe .drive
                mov bx, STDERR
.handle:        DOS 4400h
                jc .next_handle
                and dl, IS_DEVICE | IS_NUL
                cmp dl, IS_DEVICE | IS_NUL
                sete [nul_handles + bx]
                mov cx, MARK
                mov dx, bx
                test byte [nul_handles + bx], 1
                jnz .next_handle
                DOS 4201h
.next_handle:   dec bx
                jns .handle
                mov eax, [nul_handles]
                mov [text], eax
                mov si, text + 4
                xor dl, dl
                DOS 4700h
                ret

; The program has ended. AL is its exit status, and `text` has CX bytes for the user.
finish:         push ax
                mov dx, text
                mov bx, STDERR
                jcxz .said
                DOS 4000h
.said:          mov es, [psp]
                mov bx, cs
                sub bx, [psp]
                add bx, (data_end - data + CODE_SIZE + 15) / 16
                DOS 4A00h
                call rescan
                pop ax
                mov ah, 4Ch
                int 21h

; DOSBox remembers directories, and would not see what the program has made or removed. Its
; RESCAN can crash it on an image, so only the drives that the survey found get one.
rescan:         mov bx, STDOUT
                DOS 3E00h
                DOS 1900h
                push ax
                mov dl, DRIVE_COUNT - 1
.drive:         push dx
                movzx eax, dl
                bt [directories], eax
                jnc .next
                DOS 0E00h
                push cs
                pop es
                mov [rescan_block.tail + 2], cs
                mov bx, rescan_block
                mov dx, rescan_name
                DOS 4B00h
.next:          pop dx
                dec dl
                jns .drive
                pop dx
                DOS 0E00h
                ret

hello:          dd HELLO
psp:            dw 0
asked:          dw 0
nul_handles:    dd 0
directories:    dd 0                    ; a bit for each drive that is a host directory
test_byte:      db '?'
drive_probe:    db "A:\$DOSPLUG."
.letter:        db "A"
.kind:          db "W", 0
rescan_name:    db "Z:\RESCAN.COM", 0
rescan_block:   dw 0
.tail:          dw no_tail, 0
                dd 0, 0
no_tail:        db 0, 0Dh
stub_end:
                times -(stub_end - $$ > CODE_SIZE) db 0 ; fails if it has grown too long
