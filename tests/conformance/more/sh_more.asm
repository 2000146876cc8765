; SHARE: locks at their edges, open files in other calls, and INT 24h with each answer.
%include "more.inc"

        begin   "sh_more"
%macro locked 5
        region  %2, %3, %4, %5
        _check  _f_outcome, %1
%endmacro
%macro faults 1
        bytes   %1, crit_n, 6
        fill    crit_n, 6, 0
%endmacro
        mkfile  "A", "0123456789abcdefghij"
        open    h1, "A", 42h
        open    h2, "A", 42h
        locked  "lock", 0, [h1], 4, 4
        locked  "lock.again", 0, [h1], 4, 4
        locked  "lock.own_overlap", 0, [h1], 6, 4
        locked  "lock.adjacent", 0, [h2], 8, 2
        locked  "lock.empty_inside", 0, [h2], 5, 0
        locked  "unlock.part", 1, [h1], 4, 2
        locked  "unlock.other", 1, [h2], 4, 4
        locked  "lock.beyond_end", 0, [h1], 1000, 10
        locked  "lock.empty", 0, [h2], 50, 0
        locked  "lock.past_4g", 0, [h2], 0FFFFFFF0h, 11h
        locked  "lock.up_to_4g", 0, [h2], 0FFFFFFF0h, 10h
        locked  "lock.device", 0, 2, 0, 1
        locked  "unlock.device", 1, 2, 0, 1
        try     "lock.bad_function", 5C02h, bx, [h1]
        faults  "lock.faults"
        read    "read.before", [h2], 4
        try     "read.inside", 3F00h, bx, [h2], cx, 1, dx, buf
        try     "read.nothing", 3F00h, bx, [h2], cx, 0, dx, buf
        try     "write.inside", 4000h, bx, [h2], cx, 1, dx, buf
        tell    "write.position", [h2]
        faults  "transfer.faults"
        seek    [h2], 0, 1000
        try     "read.locked_beyond_end", 3F00h, bx, [h2], cx, 1, dx, buf
        seek    [h2], 0, 15
        try     "read.up_to_lock_beyond_end", 3F00h, bx, [h2], cx, 2000, dx, big
        seek    [h2], 2, 0
        write   [h2], "xyz"
        dos     4201h, bx, [h2], cx, 0, dx, 0
        mov     [v1], ax
        seek    [h1], 2, 0
        same    "size_is_shared", ax, [v1]
        dos     5701h, bx, [h2], cx, 1234h, dx, 2345h
        dos     5700h, bx, [h1]
        same    "time_is_shared", dx, 2345h
        dos     4500h, bx, [h1]
        keep    h3
        locked  "unlock.by_duplicate", 1, [h3], 4, 4
        close   [h3]
        close   [h1]
        locked  "lock.after_close", 0, [h2], 1000, 10
        faults  "other.faults"
        try     "attribute.get", 4300h, dx, "A"
        try     "attribute.set", 4301h, dx, "A", cx, 0
        faults  "attribute.faults"
        try     "delete", 4100h, dx, "A"
        faults  "delete.faults"
        try     "rename", 5600h, dx, "A", di, "B"
        faults  "rename.faults"
        try     "create", 3C00h, dx, "A", cx, 0
        faults  "create.faults"
        try     "new", 5B00h, dx, "A", cx, 0
        faults  "new.faults"
        try     "open", 3D00h, dx, "A"
        faults  "open.faults"
        try     "open.denying", 3D10h, dx, "A"
        faults  "open.denying.faults"
        try     "open.silent", 6C00h, si, "A", bx, 2000h, cx, 0, dx, 1
        faults  "open.silent.faults"
        setfcb  fcb, "A          "
        tryfcb  "fcb.open", 0F00h
        faults  "fcb.open.faults"
        tryfcb  "fcb.delete", 1300h
        faults  "fcb.delete.faults"
        try     "overlay", 4B03h, dx, "A", bx, p_env
        faults  "overlay.faults"
        mkfile  "C", "compatible"
        open    h1, "C", 2
        open    h3, "C", 2
        locked  "compatible.lock", 0, [h1], 0, 4
        try     "compatible.read", 3F00h, bx, [h3], cx, 1, dx, buf
        faults  "compatible.read.faults"
        try     "compatible.write", 4000h, bx, [h3], cx, 1, dx, buf
        faults  "compatible.write.faults"
        close   [h3]
        try     "compatible.attribute", 4301h, dx, "C", cx, 20h
        read    "compatible.after_attribute", [h1], 2
        tryhandle "compatible.create", 3C00h, dx, "C", cx, 0
        try     "compatible.rename", 5600h, dx, "C", di, "E"
        faults  "compatible.faults"
        dos     2524h, dx, answering
%macro answer 2
        mov     byte [v1], %2
        try     %1, 3D00h, dx, "A"
%strcat name %1, ".faults"
        faults  name
%endmacro
        answer  "ignore", 0
        answer  "retry", 1
        hexw    "handler.error", [v2]
        mov     byte [v1], 2
        mkcom   "K.COM", kid
        arena
        exec    "K.COM"
        exitcode "abort.code"
        finish

; Gives the answer in v1 twice, and then Fail.
answering:
        inc     word [cs:crit_n]
        mov     [cs:crit_ax], ax
        mov     [cs:crit_di], di
        push    bx
        push    cx
        push    dx
        push    si
        push    di
        push    ds
        push    es
        dos     5900h, bx, 0
        mov     [cs:v2], ax
        pop     es
        pop     ds
        pop     di
        pop     si
        pop     dx
        pop     cx
        pop     bx
        mov     al, [cs:v1]
        cmp     word [cs:crit_n], 3
        jb      .given
        mov     al, 3
.given:
        iret
kid:
        entry
        dos     2524h, dx, answering
        dos     3D00h, dx, "A"
        finish  9
