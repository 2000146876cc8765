; Stands in for Microsoft's CL: `CL [/c] /FoOUTPUT INPUT...`, or /Fe. Like CL it works through a file
; of a fixed name under TMP, takes a slash for a switch, and writes its output's name in capitals.
; The output is its inputs, joined.
%include "guest.inc"

        mov es, [2Ch]
        xor si, si
variable:
        cmp dword [es:si], "TMP="
        je found
.skip:  es lodsb
        test al, al
        jnz .skip
        cmp byte [es:si], 0
        jne variable
        jmp failed
found:  add si, 4
        mov di, scratch
.copy:  es lodsb
        mov [di], al
        inc di
        test al, al
        jnz .copy
        mov dword [di - 1], "\001"
        mov dx, scratch
        xor cx, cx
        dos 3C00h
        mov bp, ax

        mov si, 81h
argument:
        cmp byte [si], 0Dh
        je finish
        lea dx, [si + 1]
        mov di, dx
        inc si
.letter:
        lodsb
        cmp al, 'a'
        jb .kept
        and byte [si - 1], ~20h
.kept:  cmp byte [si], '/'
        je failed
        cmp byte [si], ' '
        ja .letter
        push word [si]
        mov byte [si], 0
        cmp byte [di], '/'
        je .switch
        dos 3D00h
        mov di, ax
        copy di, bp, 512
        jmp .next
.switch:
        cmp byte [di + 1], 'F'
        jne .next
        add dx, 3
        xor cx, cx
        dos 3C00h
        mov [output], ax
.next:  pop word [si]
        jmp argument

finish: hlt                     ; Other jobs run meanwhile.
        seek bp, 0, 0
        copy bp, [output], 512
        exit 0

output: dw -1
scratch:
        times 80 db 0
