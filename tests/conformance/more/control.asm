; IOCTL on each kind of handle and drive.
%include "more.inc"

        begin   "control"
%macro each 2
%assign n 0
%rep 18
%if n != 4 && n != 5 && n != 8 && n != 9 && n != 11 && (n < 13 || n > 15)
%defstr digits n
%strcat name %1, ".", digits
        try     name, 4400h + n, bx, %2, cx, 0, dx, 0
%endif
%assign n n + 1
%endrep
%endmacro
%macro drive 2
%assign n 4
%rep 12
%if n == 4 || n == 5 || n == 8 || n == 9 || n > 13
%defstr digits n
%strcat name %1, ".", digits
        try     name, 4400h + n, bx, %2, cx, 0, dx, buf
%endif
%assign n n + 1
%endrep
%endmacro
%macro device 2
        open    h1, %2, 2
%strcat name %1, ".info"
        left    name, dx, 4400h, bx, [h1]
%strcat name %1, ".flags"
        left    name, dx, 440Ah, bx, [h1]
%strcat name %1, ".output"
        left    name, ax, 4407h, bx, [h1]
        close   [h1]
%endmacro
        mkfile  "A", "abc"
        open    h1, "A", 2
        left    "file.input", ax, 4406h, bx, [h1]
        left    "file.output", ax, 4407h, bx, [h1]
        left    "file.info_ax", ax, 4400h, bx, [h1]
        each    "file", [h1]
        left    "file.info_after_set", dx, 4400h, bx, [h1]
        try     "file.set_high", 4401h, bx, [h1], dx, 200h
        try     "file.set_raw", 4401h, bx, [h1], dx, 20h
        left    "file.info_after_raw", dx, 4400h, bx, [h1]
        seek    [h1], 2, 0
        left    "file.input_at_end", ax, 4406h, bx, [h1]
        left    "file.output_at_end", ax, 4407h, bx, [h1]
        open    h1, "NUL", 2
        dos     4406h, bx, [h1]
        hexb    "nul.input"
        each    "nul", [h1]
        left    "nul.info_after_set", dx, 4400h, bx, [h1]
        try     "nul.set_high", 4401h, bx, [h1], dx, 8000h
        each    "closed", 19
        drive   "current", 0
        drive   "missing", 17
        drive   "beyond", 27
        left    "drive.attributes", dx, 4409h, bx, 3
        dos     440Eh, bx, 3
        hexb    "drive.logical"
        left    "drive.high_byte", ax, 4408h, bx, 0FF03h
        try     "drive.generic_missing", 440Dh, bx, 17, cx, 860h, dx, buf
        try     "drive.generic_category", 440Dh, bx, 3, cx, 160h, dx, buf
        try     "retries.none", 440Bh, cx, 1, dx, 0
        try     "retries", 440Bh, cx, 1, dx, 3
        device  "con", "CON"
        device  "aux", "AUX"
        device  "com1", "COM1"
        device  "prn", "PRN"
        device  "lpt1", "LPT1.TXT"
        device  "clock", "CLOCK$"
        tryopen "com5", "COM5", 0
        tryopen "lpt4", "LPT4", 0
        open    h1, "A", 82h
        left    "private.info", dx, 4400h, bx, [h1]
        left    "private.flags", dx, 440Ah, bx, [h1]
        create  h1, "B"
        left    "created.info", dx, 4400h, bx, [h1]
        create  h1, "A"
        left    "replaced.info", dx, 4400h, bx, [h1]
        finish
