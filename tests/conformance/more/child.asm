; EXEC: odd headers and environments, and what a child gets and leaves.
%include "more.inc"

        begin   "child"
%macro run 2
        exec    %2
        _check  _f_outcome, %1
%endmacro
%macro patched 3
        mkexe   "K.EXE", quiet, 0, 10h
        open    h1, "K.EXE", 2
        seek    [h1], 0, %2
        mov     word [buf], %3
        dos     4000h, bx, [h1], cx, 2, dx, buf
        close   [h1]
        run     %1, "K.EXE"
%endmacro
        arena
        mkfile  "E.COM"
        run     "empty_file", "E.COM"
        mkfile  "R.EXE", `\xC3`, 7
        run     "com_named_exe", "R.EXE"
        exitcode "com_named_exe.code"
        mkfile  "S.COM", `MZ\xB8\x07\x4C\xCD\x21`
        run     "short_header", "S.COM"
        exitcode "short_header.code"
        patched "signature_zm", 0, 'ZM'
        patched "last_page_odd", 2, 1
        patched "one_page_more", 4, (IMAGE + 512) / 512 + 1
        patched "many_pages", 4, 7FFh
        patched "minimum_huge", 10, 0FFFFh
        patched "minimum_above_maximum", 10, 100h
        patched "overlay_number", 26, 1
        largest "headers.memory"
        try     "function5", 4B05h, dx, "NONE", bx, p_env
        mkexe   "H.EXE", placed, 0, 0
        exec    "H.EXE"
        mkcom   "K.COM", kid
        mov     ax, cs
        add     ax, big >> 4
        mov     [p_env], ax
        fill    big, 8000h, 'x'
        run     "environment.endless", "K.COM"
        run     "environment.endless_missing", "NONE.COM"
        put     big, `\0\0`
        setfcb  fcb, "ONE     TXT", 3
        setfcb  fcb2, "TWO     TXT", 17
        fill    fcb + 12, 4, 55h
        fill    fcb2 + 12, 4, 66h
        fill    tail, 128, 'a'
        mov     byte [tail], 0FFh
        mkfile  "F", "0123456789"
        open    h1, "F", 0
        open    h2, "F", 80h
        mkcom   "K.COM", kid
        mkdir   "D"
        dos     1A00h, dx, dta
        dos     2523h, dx, 1234h
        exec    "d\..\k.com"
        exitcode "after.code"
        exitcode "after.code_again"
        left    "after.dta", bx, 2F00h
        left    "after.ctrl_c", bx, 3523h
        home
        cwd     "after.directory"
        tell    "after.position", [h1]
        left    "after.strategy", ax, 5800h
        dos     5801h, bx, 0
        largest "after.memory"
        chdir   "\"
        content "after.unclosed", "OPEN"
        mov     word [p_env], 0
        mkcom   "T.COM", stay
        exec    "T.COM"
        exitcode "resident.code"
        mkcom   "T.COM", stay27
        exec    "T.COM"
        exitcode "resident27.code"
        mkcom   "T.COM", old
        exec    "T.COM"
        exitcode "old.code"
        mkcom   "T.COM", divide
        exec    "T.COM"
        exitcode "divide.code"
        mov     ax, cs
        add     ax, big >> 4
        mov     [v1], ax
        dos     2600h, dx, [v1]
        diff    "copy.parent", [big + 16h], [16h]
        same    "copy.top", [big + 2], [2]
        same    "copy.table", [big + 36h], [v1]
        dos     5500h, dx, [v1], si, 1234h
        dos     5000h, bx, cs
        diff    "made.parent", [big + 16h], cs
        hexw    "made.top", [big + 2]
        hexb    "made.private", [big + 18h + 6]
        bytes   "made.previous", big + 38h, 4
        mkfile  "O.OVL"
        copy    p_env, v1, 2
        try     "overlay.empty", 4B03h, dx, "O.OVL", bx, p_env
        mkexe   "O.OVL", quiet, 0FFFFh, 0FFFFh
        try     "overlay.huge_minimum", 4B03h, dx, "O.OVL", bx, p_env
        finish

quiet:
        entry
        finish
placed:
        entry
        mov     es, [psp]
        diff    "high.code", [es:2], cs
        diff    "high.size", [es:2], es
        finish
kid:
        entry
        hexw    "kid.ax", [e_ax]
        bytes   "kid.fcbs", 5Ch, 36
        bytes   "kid.tail_start", 80h, 2
        bytes   "kid.tail_end", 0FEh, 2
        fetch   buf, [2Ch], 0, 16
        text    "kid.environment", buf, 15
        mov     ax, cs
        dec     ax
        fetch   buf, ax, 8, 2
        text    "kid.block_name", buf, 2
        read    "kid.inherited", [h1], 3
        read    "kid.private", [h2], 3
        exitcode "kid.code"
        dos     2523h, dx, 4321h
        dos     5801h, bx, 1
        create  h3, "OPEN"
        write   [h3], "left open"
        chdir   "D"
        finish  0FFh
stay:
        entry
        dos     3105h, dx, 0
stay27:
        entry
        mov     dx, 0FFF1h
        int     27h
old:
        entry
        dos     0055h
divide:
        entry
        int     0
        finish  1
