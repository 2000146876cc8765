; Which registers and flags each call changes.
%include "more.inc"

        begin   "kept"
; One letter for each of BX, CX, DX, SI, DI, BP, DS, ES and the flags other than carry: "." if kept.
%macro changes 2-*
%xdefine %%name %1
%xdefine %%ax %2
        call    marks
%rep (%0 - 2) / 2
        ld      %3, %4
%rotate 2
%endrep
        mov     ax, %%ax
        call    compare
        text    %%name, dta2, 9
%endmacro
        dos     1A00h, dx, dta
        arena
        mkfile  "A", "abcdef"
        open    h1, "A", 2
        setfcb  fcb, "A          "
%assign n 0Fh
%rep 1Ah
%if n == 0Fh || n == 11h || n == 12h || n == 14h || n == 15h || n == 19h || (n > 20h && n < 25h)
%defstr digits n
%strcat name "fcb.", digits
        changes name, n << 8, dx, fcb
%if n == 12h
        setfcb  fcb, "A          "
        dos     0F00h, dx, fcb
%endif
%endif
%assign n n + 1
%endrep
        changes "fcb.close", 1000h, dx, fcb
        changes "reset", 0D00h
        changes "select", 0E00h, dx, 2
        changes "allocation.bad", 1C00h, dx, 17
        changes "parse", 2900h, si, "x.y", di, fcb2
        changes "date.bad", 2B00h
        changes "dta", 2F00h
        changes "version", 3000h
        changes "dpb.bad", 3200h, dx, 17
        changes "break", 3300h
        changes "boot", 3305h
        changes "free.bad", 3600h, dx, 17
        changes "country", 3800h, dx, buf
        changes "country.bad", 3831h, dx, buf
        changes "mkdir", 3900h, dx, "D"
        changes "rmdir", 3A00h, dx, "D"
        changes "chdir.bad", 3B00h, dx, "D"
        changes "read.bad", 3F00h
        changes "seek.bad", 4200h
        changes "attribute.bad", 4300h, dx, "N"
        changes "attribute.set", 4301h, dx, "A", cx, 0
        changes "info.bad", 4400h
        changes "ready", 4406h, bx, [h1]
        changes "removable", 4408h, bx, 3
        changes "redirect", 4600h, bx, [h1], cx, 9
        changes "directory", 4700h, dx, 0, si, buf
        changes "allocate", 4800h, bx, 1
        changes "resize", 4A00h, bx, 1000h
        changes "exec.bad", 4B00h, dx, "N", bx, p_env
        changes "status", 4D00h
        changes "find", 4E00h, dx, "A", cx, 0
        changes "find.next", 4F00h
        changes "lists", 5200h
        changes "rename.bad", 5600h, dx, "N", di, "M"
        changes "time", 5700h, bx, [h1]
        changes "strategy", 5800h
        changes "new", 5B00h, dx, "B", cx, 0
        changes "lock", 5C00h, bx, [h1]
        changes "commit_all", 5D01h, dx, big
        changes "true_name", 6000h, si, "A", di, buf
        changes "lead", 6300h
        changes "extended", 6501h, bx, -1, dx, -1, di, buf, cx, 41
        changes "page", 6601h
        changes "count", 6700h, bx, 20
        changes "commit", 6800h, bx, [h1]
        changes "extended_open.bad", 6C00h, si, "N", bx, 0, dx, 1
        changes "unknown", 7000h
        finish

marks:
        mov     bx, 1111h
        mov     cx, 2222h
        mov     dx, 3333h
        mov     si, 4444h
        mov     di, 5555h
        mov     bp, 6666h
        ret
%macro snapshot 1
        mov     [cs:%1], bx
        mov     [cs:%1 + 2], cx
        mov     [cs:%1 + 4], dx
        mov     [cs:%1 + 6], si
        mov     [cs:%1 + 8], di
        mov     [cs:%1 + 10], bp
        mov     [cs:%1 + 12], ds
        mov     [cs:%1 + 14], es
        pushf
        pop     word [cs:%1 + 16]
%endmacro
compare:
        cmp     ax, ax
        stc
        snapshot dta2 + 20h
        int     21h
        stc
        snapshot dta2 + 40h
        home
        mov     si, dta2 + 20h
        mov     di, dta2
        mov     cx, 9
.next:
        lodsw
        cmp     ax, [si + 1Eh]
        mov     al, '.'
        je      .kept
        mov     al, 'X'
.kept:
        stosb
        loop    .next
        ret
