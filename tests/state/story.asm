; A run that is full of unfinished things. Each generation opens a file and starts a search, and
; then runs the next. The third reads an edited line, meets INT 24h, and deletes files as it finds
; them. On the way back each goes on with its own file and search.
        cpu     8086
        org     100h

%macro dos 1
        mov     ax, %1
        int     21h
%endmacro
%macro say 1
        mov     dx, %1
        dos     0900h
%endmacro

        mov     sp, stack_top
        mov     bx, (stack_top - $$ + 10Fh) / 16
        dos     4A00h
        mov     al, [80h]               ; the length of the tail is the generation
        mov     [tail], al
        inc     byte [tail]
        add     [log_name + 3], al
%ifdef ON_DRIVE_D
        test    al, al
        jnz     .furnished
        call    furnish_drive_d
.furnished:
%endif
        mov     dx, found
        dos     1A00h
        mov     dx, log_name
        xor     cx, cx
        dos     3C00h
        mov     [log], ax
        mov     dx, pattern
        dos     4E00h
        call    note_found

        cmp     byte [tail], 3
        je      .innermost
        mov     [block + 4], cs
        mov     bx, block
        mov     dx, self
        dos     4B00h
        dos     4D00h
        mov     dl, al
        add     dl, '0'
        dos     0200h
        jmp     .rest
.innermost:
        call    read_lines
        call    print_in_vain
        call    thin_out
.rest:  dos     4F00h
        jc      .done
        call    note_found
        jmp     .rest
.done:  dos     3000h                   ; the children run under another personality
        mov     dl, al
        add     dl, 'a'
        dos     0200h
        mov     ah, 4Ch
        mov     al, [tail]
        int     21h

furnish_drive_d:
        mov     dl, 3
        dos     0E00h
.next:  mov     dx, furniture
        xor     cx, cx
        dos     3C00h
        mov     bx, ax
        dos     3E00h
        inc     byte [furniture]
        cmp     byte [furniture], 'H'
        jb      .next
        ret

; Shows the name that was found, and adds it to this generation's file.
note_found:
        mov     si, found + 1Eh
.next:  lodsb
        test    al, al
        jnz     .next
        mov     byte [si - 1], ' '
        mov     dx, found + 1Eh
        mov     cx, si
        sub     cx, dx
        mov     bx, [log]
        dos     4000h
        mov     bx, 1
        dos     4000h
        ret

; A line by 0Ah, and one by 3Fh that is taken three bytes at a time.
read_lines:
        mov     dx, line
        dos     0A00h
        mov     cl, [line + 1]
        xor     ch, ch
        mov     dx, line + 2
        mov     bx, [log]
        dos     4000h
.more:  xor     bx, bx
        mov     cx, 3
        dos     3F00h
        mov     cx, ax
        mov     bx, [log]
        dos     4000h
        cmp     cx, 3
        je      .more
        ret

; The handler asks for one retry, and then to ignore the fault.
print_in_vain:
        mov     dx, on_critical_error
        dos     2524h
        mov     bx, 4
        mov     cx, 5
        dos     4000h
        mov     dl, al
        adc     dl, '0'
        dos     0200h
        ret

on_critical_error:
        push    ds
        push    dx
        push    cs
        pop     ds
        say     complaint
        xor     byte [answer], 1
        mov     al, [answer]
        pop     dx
        pop     ds
        iret

; Makes a file that sorts first, and deletes every second one that the search finds.
thin_out:
        mov     dx, latecomer
        xor     cx, cx
        dos     3C00h
.next:  dos     4F00h
        jc      .again
        mov     dx, found + 1Eh
        dos     4100h
        dos     4F00h
        jc      .again
        call    note_found
        jmp     .next
.again: mov     dx, pattern
        dos     4E00h
        jmp     note_found

self:      db   'C:\STORY.COM', 0
log_name:  db   'LOG0', 0
pattern:   db   '*.TXT', 0
latecomer: db   'AAA.TXT', 0
furniture: db   'B.TXT', 0
complaint: db   '[INT 24h]$'
answer:    db   0
tail:      db   0, '   ', 13
block:     dw   0, tail, 0, 5Ch, 0, 6Ch, 0
log:       dw   0
line:      db   40, 3, 'old', 13
           times 40 db 0
found:     times 44 db 0
           align 2
           times 256 dw 0
stack_top:
