; 29h on odd text, with each of its flags.
%include "more.inc"

        begin   "parsing"
; The value is AL, how far SI moved, and the FCB's drive and name.
%macro parsed 3
        setfcb  fcb, "OLDNAME OLD", 2
        ld      si, %3
        mov     [v1], si
        dos     2900h + %2, di, fcb
        sub     si, [v1]
        mov     [fcb - 2], ax
        mov     ax, si
        mov     [fcb - 1], al
        text    %1, fcb - 2, 14
%endmacro
%macro each 2
%strcat name %1, ".plain"
        parsed  name, 0, %2
%strcat name %1, ".all"
        parsed  name, 0Fh, %2
%endmacro
        each    "empty", ""
        each    "dot", "."
        each    "dots", "..a"
        each    "name_dot", "a."
        each    "extension", ".b"
        each    "two_separators", ",;a"
        each    "separator_blanks", ` \t= a`
        each    "plus", "+a"
        each    "colon", ":a"
        each    "slash", "/a"
        each    "quote", '"a'
        each    "bracket", "[a"
        each    "pipe", "|a"
        each    "less", "<a"
        each    "digit_drive", "1:a"
        each    "at_drive", "@:a"
        each    "star_drive", "*:a"
        each    "high_drive", `\x81:a`
        each    "drive_only", "c:"
        each    "drive_blank", "c: a"
        each    "two_drives", "c:c:a"
        each    "path", "c:\a"
        each    "long", "abcdefghijk.lmnop"
        each    "wild_beyond", "abcdefgh?.ijk*"
        each    "star_inside", "a*b.*c"
        each    "bad_and_wild", "q:*"
        each    "blank_before_dot", "a .b"
        each    "high", `\x81\x82\xE5.\xA4`
        each    "e5", `\xE5a`
        each    "rub_out", `a\x7Fb`
        each    "control", `a\x01b`
        each    "line_feed", `\na`
        parsed  "high_flags", 0F0h, ",a"
        finish
