; The guest of proof.c. It goes through all that the tuned engine relies on, reports each result
; with INT 80h, and ends with a triple fault. proof.c has the results that it must give.
        org 1000h

DIRECTORY equ 10000h
TABLE   equ 11000h
REMAPPED equ 300000h            ; a linear page that shows PHYSICAL
PHYSICAL equ 200000h
ABSENT  equ 301000h

%macro report 1
        mov ax, %1
        int 80h                 ; The host answers with AX + 1 and the carry set.
%endmacro

        mov sp, stack           ; in a page with code
        report 1
        adc ax, 0
        report ax               ; 3

        call far [pointer]      ; The second call puts it in our cache.
        call far [pointer]
        mov byte [data], 1      ; Stores to data beside code must leave the code watched.
        mov byte [patched + 1], 4
        call far [pointer]
        movsx bx, byte [minus]  ; Loads keep their size and sign.
        sub ax, bx
        add ax, [minus]
        report ax               ; 4
        mov byte [.next + 1], 5 ; The block changes itself.
.next:  report 0                ; 5

        push 0FFFFh             ; With A20 closed this is the same code.
        pop es
        mov byte [es:patched + 11h], 6
        call 0:patched
        report ax               ; 6

        mov word [6 * 4], invalid
        ud2
invalid:
        mov word [8 * 4], timer
        report 7                ; The host opens A20 and requests an interrupt.
        sti
        jmp $
timer:  mov cx, 1000            ; a loop that gets paced
.count: cmp byte [46Ch], 1
        je $ + 2
        loop .count
        or sp, sp               ; LOOPNE must keep the flags when it ends.
        jmp $ + 2
        inc cx
        cmp cx, 2
        loopne $ + 2
        mov ax, 7
        adc al, 0
        report ax               ; 8

        lgdt [gdt_pointer]
        lidt [idt_pointer]
        mov eax, cr0
        inc ax
        mov cr0, eax
        jmp 8:protected

patched:
        mov ax, 0
        retf

        bits 32
protected:
        mov ax, 16
        mov ds, ax
        mov es, ax
        mov ss, ax
        mov esp, 8000h
        mov edi, TABLE
        mov eax, 3
.map:   stosd
        add eax, 1000h
        cmp edi, TABLE + 1000h
        jb .map
        mov dword [DIRECTORY], TABLE + 3
        mov dword [DIRECTORY + 0FFCh], TABLE + 3
        mov dword [TABLE + (REMAPPED >> 10)], PHYSICAL + 3
        mov dword [TABLE + (ABSENT >> 10)], 0
        mov eax, DIRECTORY
        mov cr3, eax
        mov eax, cr0
        bts eax, 31
        mov cr0, eax
        jmp 0FFC00000h + high

high:   hlt                     ; The run goes on with all 32 bits of EIP.
        mov byte [REMAPPED], 7
        mov [ABSENT], eax
page_fault:
        pop eax                 ; 2: a write to an absent page
        add al, [PHYSICAL]      ; 9
        cmp dword [esp], 0FFC00000h
        sbb al, 0
        mov [0], eax
        lidt [no_table]
        int3

gdt:    dq 0, 00CF9A000000FFFFh, 00CF92000000FFFFh
gdt_pointer:
        dw 23
        dd gdt
gate:   dw page_fault, 8, 8E00h, 0
idt_pointer:
        dw 15 * 8 - 1
        dd gate - 14 * 8
no_table:
        dw 0, 0, 0
pointer:
        dw patched, 0
minus:  dw -1
data:   times 32 db 0
stack:
