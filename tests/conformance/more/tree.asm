; Deep directories, searches that meet changes, and INT 28h, 29h and 5D0Ah.
%include "more.inc"

        begin   "tree"
        dos     1A00h, dx, dta
%assign n 0
%rep 7
%defstr digits n
%strcat name "deep.", digits
        try     name, 3900h, dx, "ABCDEFGH"
        chdir   "ABCDEFGH"
%assign n n + 1
%endrep
        cwd     "deep.directory"
        try     "deep.one_more", 3900h, dx, "A"
        tryhandle "deep.file", 3C00h, dx, "ABCDEFGH.TXT", cx, 0
        listing "deep.listing", "*.*"
        chdir   ".."
        try     "deep.rename_longer", 5600h, dx, "ABCDEFGH", di, "ABCDEFGH.A"
        try     "ancestor.remove", 3A00h, dx, "\ABCDEFGH"
        try     "current.rename", 5600h, dx, ".", di, "..\X"
        chdir   "\"
        try     "root.remove", 3A00h, dx, "\"
        mkdir   "D"
        try     "root.rename", 5600h, dx, "\", di, "X"
        try     "into_itself", 5600h, dx, "D", di, "D\E"
        try     "directory.set", 4301h, dx, "D", cx, 27h
        attrib  "directory.get", "D"
        try     "directory.enter_hidden", 3B00h, dx, "D"
        chdir   "\"
        listing "directory.hidden", "D*", 10h
        listing "directory.dots", "D\*.*", 10h
        listing "directory.one_question", "D\?", 10h
        try     "directory.remove_readonly", 3A00h, dx, "D"
        mkdir   "W"
        chdir   "W"
        mkfile  "A"
        mkfile  "B"
        mkfile  "C"
        dos     4E00h, dx, "*", cx, 0
        bytes   "search.state", dta, 13
        dos     4100h, dx, dta + 1Eh
        chdir   "\"
        try     "search.second", 4F00h
        try     "search.third", 4F00h
        try     "search.end", 4F00h
        try     "search.after_end", 4F00h
        dos     4E00h, dx, "W\*", cx, 0
        try     "search.failed_first", 4E00h, dx, "W\Z", cx, 0
        try     "search.after_failed_first", 4F00h
        dos     4E00h, dx, "W\*", cx, 0
        try     "search.bad_path", 4E00h, dx, "Z\Z", cx, 0
        try     "search.after_bad_path", 4F00h
        dos     4E00h, dx, "con.txt", cx, 0
        asciz   "device.name", dta + 1Eh
        hexb    "device.attribute", [dta + 15h]
        try     "device.next", 4F00h
        listing "device.wild", "NUL.*"
        listing "device.as_label", "NUL", 8
        listing "high_attribute", "W", 0FF10h
        listing "attribute_c0", "W", 0D0h
        mkfile  `\xE5\x81.\x82`
        listing "e5", `\xE5*.*`
        mkfile  "A B.C D"
        listing "blanks", "A *.*"
        mkfile  "~!#$%&'(.)-@"
        listing "marks", "~*.*"
        fill    buf, 22, 0
        mov     word [buf], 1234h
        mov     word [buf + 2], 0506h
        mov     word [buf + 4], 0300h
        dos     5D0Ah, dx, buf
        exterr  "error.set"
        dos     3D00h, dx, "NONE"
        dos     6200h
        dos     3300h
        exterr  "error.after_quick_calls"
        dos     3D00h, dx, "NONE"
        dos     0B00h
        exterr  "error.after_console"
        dos     3D00h, dx, "NONE"
        dos     7000h
        exterr  "error.after_unknown"
        dos     3400h
        mov     [v3], bx
        mov     [v4], es
        home
        dos     2528h, dx, counting
        dos     0B00h
        bytes   "idle.status", v1, 2
        mov     word [v1], 0
        dos     0600h, dx, 0FFh
        bytes   "idle.direct", v1, 2
        mov     word [v1], 0
        dos     1900h
        bytes   "idle.other", v1, 2
        dos     2528h, dx, nothing
        dos     3529h
        push    es
        push    bx
        home
        dos     2529h, dx, counting
        open    h1, "CON", 1
        write   [h1], `a\tb`
        bytes   "fast_console", v1, 1
        pop     dx
        pop     ds
        dos     2529h
        home
        finish

; Counts its calls, and notes InDOS.
counting:
        push    ds
        push    bx
        lds     bx, [cs:v3]
        mov     bl, [bx]
        inc     byte [cs:v1]
        mov     [cs:v1 + 1], bl
        pop     bx
        pop     ds
nothing:
        iret
