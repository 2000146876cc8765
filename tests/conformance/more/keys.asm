; Redirected console input: editing keys, the template, and Ctrl-C with each way to return.
%include "more.inc"

        begin   "keys"
%macro line 2-3 20
        feed    %2
        mov     byte [buf], %3
        capture
        dos     0A00h, dx, buf
%strcat name %1, ".echo"
        captured name
        mov     cl, [buf + 1]
        mov     ch, 0
        add     cx, 2
        text    %1, buf + 1, cx
%endmacro
%macro edit 2-3 20
        put     buf + 1, `\x06abcdef\r`
        line    %1, %2, %3
%endmacro
%macro key 3
        feed    %3
        mov     word [v1], 0
        capture
        dos     %2, dx, 0FFh
        mov     [v2], ax
%strcat name %1, ".echo"
        captured name
        bytes   %1, v1, 3
%endmacro
        dos     2523h, dx, go_on
        edit    "f1", `\0;\0;x\r`
        edit    "f2", `\0<d\r`
        edit    "f2.absent", `\0<z\0=\r`
        edit    "f2.first", `\0<a\r`
        edit    "f3", `xy\0=\r`
        edit    "f4", `\0>d\0=\r`
        edit    "f5", `xy\0?\0=z\r`
        edit    "f6", `\0@\r`
        edit    "f7", `\0A\r`
        edit    "insert", `\0Rxy\0R1\0=\r`
        edit    "delete", `\0S\0S\0=\r`
        edit    "left", `\0=\0K\0K\0M\r`
        edit    "escape", `xy\x1B\0=\r`
        edit    "rub_out", `xy\x7F\r`
        edit    "rub_out.empty", `\b\bx\r`
        edit    "tab", `a\tb\b\b\r`
        edit    "control", `\x01\x14\x15\b\b\b\r`
        edit    "ctrl_f", `a\x06b\r`
        edit    "ctrl_w", `ab cd\x17\x18\r`
        edit    "line_feed", `a\nb\r`
        edit    "two_line_feeds", `\n\nb\r`
        edit    "ctrl_z", `a\x1Ab\r`
        edit    "unknown_key", `a\0Hb\r`
        edit    "template_too_long", `\0=\r`, 6
        edit    "template_fits", `\0=x\r`, 7
        edit    "room_for_none", `ab\r`, 1
        edit    "ctrl_s", `a\x13bc\r`
        edit    "ctrl_c", `ab\x03cd\r`
        key     "break01", 0100h, `\x03x`
        key     "break08", 0800h, `\x03x`
        key     "break0b", 0B00h, `\x03x`
        key     "break06", 0600h, `\x03x`
        key     "pause08", 0800h, `\x13xy`
        key     "pause07", 0700h, `\x13xy`
        key     "tab01", 0100h, `\t`
        key     "control01", 0100h, `\x01`
        key     "zero01", 0100h, `\0;`
        key     "flush01", 0C01h, "xy"
        key     "flush06", 0C06h, "xy"
        key     "flush0b", 0C0Bh, "xy"
        key     "flush_end", 0C06h, ""
        key     "status_ctrl_z", 0B00h, `\x1A`
        key     "output", 0200h, `\x03x`
        dos     2523h, dx, far_clear
        key     "return_far", 0800h, `\x03x`
        dos     2523h, dx, iret_carry
        key     "return_iret_carry", 0800h, `\x03x`
        dos     2523h, dx, other_call
        key     "return_other_call", 0800h, `\x03x`
        feed    `\x03x`
        dos     2523h, dx, far_carry
        mkcom   "K.COM", kid
        arena
        capture
        exec    "K.COM"
        captured "abort.echo"
        exitcode "abort.code"
        capture
        dos     0200h, dx, 13
        dos     0900h, dx, `a\b\b\tb\x7F\t\x01\tc\n\t$`
        dos     0600h, dx, 9
        dos     0200h, dx, 9
        captured "columns"
        finish

go_on:
        inc     byte [cs:v1]
        iret
far_clear:
        inc     byte [cs:v1]
        clc
        retf
iret_carry:
        inc     byte [cs:v1]
        stc
        iret
other_call:
        mov     ah, 19h
        iret
far_carry:
        stc
        retf
kid:
        entry
        dos     0800h
        finish  9
