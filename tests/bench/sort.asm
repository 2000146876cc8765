; A job for the CPU: sorts random words again and again, with a call for each comparison, as qsort
; does. With -DPROTECTED it does so in 16-bit protected mode. It saves the result in SORTED.BIN.
        org 100h

WORDS   equ 4000h
COUNT   equ 10000
ROUNDS  equ 150

%ifdef PROTECTED
        xor eax, eax
        mov ax, cs
        mov [back + 3], ax
        shl eax, 4
        or [gdt + 8 + 2], eax
        or [gdt + 16 + 2], eax
        add [gdt_pointer + 2], eax
        cli
        lgdt [gdt_pointer]
        mov eax, cr0
        inc ax
        mov cr0, eax
        jmp 8:inside
inside: mov ax, 16
        mov ds, ax
        mov ss, ax
%endif

        mov bp, ROUNDS
round:  mov di, WORDS
        mov ax, bp
        mov cx, 25173
.fill:  mul cx
        add ax, 13849
        mov [di], ax
        add di, 2
        cmp di, WORDS + 2 * COUNT
        jb .fill
        mov si, WORDS
        sub di, 2
        call sort
        dec bp
        jnz round

%ifdef PROTECTED
        mov eax, cr0
        dec ax
        mov cr0, eax
back:   jmp 0:real
real:   mov ax, cs
        mov ds, ax
        mov ss, ax
        sti
%endif

        mov ah, 3Ch
        xor cx, cx
        mov dx, name
        int 21h
        xchg bx, ax
        mov ah, 40h
        mov cx, 2 * COUNT
        mov dx, WORDS
        int 21h
        mov ax, 4C00h
        int 21h

; Quicksort of the words from SI to DI, with the last as the pivot.
sort:   cmp si, di
        jae .done
        push si
        mov bx, si
.next:  call compare
        jae .skip
        mov ax, [si]
        xchg ax, [bx]
        mov [si], ax
        add bx, 2
.skip:  add si, 2
        cmp si, di
        jb .next
        mov ax, [di]
        xchg ax, [bx]
        mov [di], ax
        pop si
        push di
        push bx
        lea di, [bx - 2]
        call sort
        pop si
        add si, 2
        pop di
        jmp sort
.done:  ret

compare:
        mov ax, [si]
        cmp ax, [di]
        ret

name:   db "SORTED.BIN", 0
gdt:    dq 0, 00009A000000FFFFh, 000092000000FFFFh
gdt_pointer:
        dw 23
        dd gdt
