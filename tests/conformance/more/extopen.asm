; 6Ch with each action on each kind of name, and 5Ah.
%include "more.inc"

        begin   "extopen"
%macro action 4-5 2
        dos     6C00h, si, %2, dx, %3, cx, %4, bx, %5
        result  %1, cx
        jc      %%failed
        close   ax
%%failed:
%endmacro
%macro actions 2
%assign n 0
%rep 6
%assign how (n / 3) * 16 + n % 3
%defstr digits n
%strcat name %1, ".", digits
        action  name, %2, how, 0
        dos     4100h, dx, "N"
%assign n n + 1
%endrep
%endmacro
        mkfile  "F", "abc"
        mkfile  "R", "abc", 1
        mkfile  "H", "abc", 2
        mkdir   "D"
        actions "file", "F"
        actions "missing", "N"
        actions "readonly", "R"
        actions "hidden", "H"
        actions "directory", "D"
        actions "device", "NUL"
        actions "no_dir", "X\N"
        actions "wild", "F*"
        action  "bad_action", "F", 3, 0
        action  "bad_creation", "F", 21h, 0
        action  "high_action", "F", 101h, 0
        action  "higher_action", "F", 201h, 0
        action  "bad_mode", "F", 1, 0, 3
        action  "open_with_directory_bit", "F", 1, 10h
        action  "either_with_directory_bit", "F", 11h, 10h
        action  "either_with_hidden", "F", 11h, 2
        attrib  "either_with_hidden.attribute", "F"
        action  "replace_with_hidden", "F", 2, 2
        attrib  "replace_with_hidden.attribute", "F"
        dos     6C00h, si, "RO", dx, 10h, cx, 0, bx, 0
        keep    h1
        try     "created_for_reading.write", 4000h, bx, [h1], cx, 1
        dos     6C00h, si, "WO", dx, 10h, cx, 0, bx, 6081h
        keep    h1
        try     "created_for_writing.read", 3F00h, bx, [h1], cx, 1
        write   [h1], "abc"
        left    "committing.info", dx, 4400h, bx, [h1]
        filesize "committing.size", "WO"
        tryhandle "nonzero_al", 6C01h, si, "R", dx, 1, cx, 0, bx, 0
%macro temporary 3
        fill    buf, 32, 0
        put     buf, %2
        tryhandle %1, 5A00h, dx, buf, cx, %3
        mov     di, buf
        mov     cx, 32
        mov     al, 0
        repne   scasb
%strcat name %1, ".length"
        diff    name, di, buf + 1
%endmacro
        temporary "temporary.empty", "", 0
        temporary "temporary.drive", "C:", 0
        temporary "temporary.forward", "D/", 0
        temporary "temporary.no_dir", "X", 0
        temporary "temporary.in_file", "R", 0
        temporary "temporary.bad_drive", "Q:\", 0
        temporary "temporary.wild", "*", 0
        temporary "temporary.label", "D", 8
        temporary "temporary.hidden", "D", 3
        attrib  "temporary.hidden.attribute", buf
        finish
