; Dates, switches, countries, drive data and DOS's own structures.
%include "more.inc"

        begin   "settings"
%macro date 3
        left    %1, ax, 2B00h, cx, %2, dx, %3
%endmacro
        date    "date.1979", 1979, 0C1Fh
        date    "date.2100", 2100, 0101h
        date    "date.2099", 2099, 0C1Fh
        left    "date.2099.weekday", ax, 2A00h
        date    "date.leap", 2000, 021Dh
        left    "date.leap.weekday", ax, 2A00h
        date    "date.not_leap", 2001, 021Dh
        date    "date.day0", 2001, 0100h
        date    "date.month0", 2001, 0001h
        date    "date.april31", 2001, 041Fh
        left    "time.hundredths", ax, 2D00h, cx, 0, dx, 100
        left    "time.seconds", ax, 2D00h, cx, 0, dx, 3C00h
        left    "time.set", ax, 2D00h, cx, 0C22h, dx, 1E00h
        left    "time.get_ax", ax, 2C55h
        open    h1, "CLOCK$", 2
        dos     4401h, bx, [h1], dx, 60h
        dos     3F00h, bx, [h1], cx, 6, dx, buf
        result  "clock.read"
        bytes   "clock.record", buf, 4
        mov     word [buf], 366
        dos     4000h, bx, [h1], cx, 6, dx, buf
        left    "clock.written", cx, 2A00h
        dos     2E02h
        left    "verify.even", ax, 5400h
        dos     2E03h
        left    "verify.odd", ax, 5400h
        dos     2E00h
%assign n 3
%rep 5
%defstr digits n
%strcat name "break.", digits
        left    name, ax, 3300h + n, dx, 0
%assign n n + 1
%endrep
        left    "break.exchange", dx, 3302h, dx, 5503h
        left    "break.exchanged", dx, 3302h, dx, 0
        left    "switch.get", ax, 3700h
        left    "switch.set", ax, 3701h, dx, ('-')
        left    "switch.after_set", dx, 3700h, dx, 0
        dos     3701h, dx, ('/')
        left    "switch.availability", dx, 3702h, dx, 0
        hexw    "switch.availability_ax", ax
        left    "switch.set_availability", ax, 3703h, dx, 0
        left    "switch.bad", ax, 3704h
        left    "version.bx", bx, 3001h, bx, 5555h
%macro empty 1
%defstr digits %1
%strcat name "empty.", digits
        left    name, ax, %1
%strcat name name, ".carry"
        flag    name, c
%endmacro
        empty   1855h
        empty   1D55h
        empty   2055h
        empty   6155h
        empty   6B55h
        empty   6D55h
        empty   7155h
        empty   0FF55h
        dos     0E00h, dx, 16
        left    "select.after_bad", ax, 1900h
        left    "free.bad", ax, 3600h, dx, 17
        dos     3600h, dx, 17
        exterr  "free.bad.why"
        left    "free.sector", cx, 3600h, dx, 3
        left    "allocation.bad", ax, 1C00h, dx, 17
        dos     1B00h
        mov     al, [bx]
        home
        hexb    "allocation.media"
        left    "dpb.bad", ax, 3200h, dx, 17
        dos     1F00h
        mov     dx, ds
        home
        hexw    "dpb.ax", ax
        fetch   buf, dx, bx, 33
        hexb    "dpb.drive", [buf]
        hexw    "dpb.sector", [buf + 2]
        hexb    "dpb.fats", [buf + 8]
        hexb    "dpb.media", [buf + 17h]
        hexb    "dpb.accessed", [buf + 18h]
        dos     5200h
        mov     dx, es
        fetch   buf, dx, bx, 48h
        hexw    "lists.sector", [buf + 10h]
        bytes   "lists.nul", buf + 26h, 2
        text    "lists.nul_name", buf + 2Ch, 8
        hexb    "lists.joined", [buf + 34h]
        mov     bx, [buf + 16h]
        add     bx, 2 * 58h
        fetch   dta, [buf + 18h], bx, 58h
        asciz   "lists.directory", dta
        hexw    "lists.directory_flags", [dta + 43h]
        hexw    "lists.directory_root", [dta + 4Fh]
        fetch   dta, [buf + 0Eh], [buf + 0Ch], 18
        text    "lists.console", dta + 10, 8
        dos     5D06h
        mov     ax, [si + 10h]
        mov     bl, [si + 16h]
        mov     bh, [si + 1]
        home
        same    "swappable.psp", ax, cs
        hexw    "swappable.drive_and_busy", bx
        hexw    "swappable.always", dx
        try     "server.bad", 5D0Ch, dx, buf
        try     "server.redirection", 5D07h, dx, buf
        try     "serial.bad_drive", 6900h, bx, 17, dx, buf
        try     "serial.bad_function", 6902h, bx, 3, dx, buf
        try     "serial", 6900h, bx, 0, dx, buf
        text    "serial.type", buf + 11h, 8
        try     "network.name", 5E00h, dx, buf
        try     "country.other", 3831h, dx, buf
        try     "country.set_other", 3831h, dx, 0FFFFh
        try     "country.set_same", 3801h, dx, 0FFFFh
        try     "country.set_zero", 3800h, dx, 0FFFFh
        try     "country.long_zero", 38FFh, dx, buf, bx, 0
        fill    buf, 48, 55h
        left    "country.long", ax, 38FFh, dx, buf, bx, 1
        bytes   "country.end", buf + 16h, 16
%macro extended 5
        fill    buf, 48, 55h
        try     %1, %2, bx, %3, dx, %4, cx, %5, di, buf
%strcat name %1, ".cx"
        hexw    name, cx
%endmacro
        extended "extended.4", 6501h, -1, -1, 4
        extended "extended.5", 6501h, -1, -1, 5
        bytes   "extended.5.data", buf, 8
        extended "extended.all", 6501h, 437, 1, 48
        bytes   "extended.all.head", buf, 8
        bytes   "extended.all.end", buf + 29, 16
        extended "extended.other_page", 6501h, 850, 1, 48
        extended "extended.other_country", 6502h, -1, 49, 48
        extended "extended.zero", 6500h, -1, -1, 48
        extended "extended.three", 6503h, -1, -1, 48
        extended "extended.eight", 6508h, -1, -1, 48
        extended "extended.lead", 6507h, -1, -1, 48
        extended "extended.names", 6505h, -1, -1, 5
        fetch   dta, [buf + 3], [buf + 1], 24
        bytes   "extended.names.table", dta, 24
        try     "upper", 6520h, dx, 81h
        hexw    "upper.dx", dx
        try     "upper.file", 65A0h, dx, 84h
        hexw    "upper.file.dx", dx
        try     "upper.bad", 6524h, dx, buf
        put     buf, `a\x82\0z`
        try     "upper.none", 6521h, dx, buf, cx, 0
        try     "upper.string", 65A2h, dx, buf
        text    "upper.text", buf, 4
        left    "answer.yes", ax, 6523h, dx, ('y')
        flag    "answer.carry", c
        left    "answer.neither", ax, 6523h, dx, ('j')
        try     "page.zero", 6600h
        try     "page.three", 6603h
        try     "page.other", 6602h, bx, 850
        dos     6300h
        home
        hexw    "lead.ax", ax
        flag    "lead.carry", c
        left    "lead.set", ax, 6301h, dx, 0
        left    "lead.get", dx, 6302h, dx, 55h
%macro multiplex 2
        mov     ax, %2
        int     2Fh
        hexb    %1
%endmacro
        multiplex "multiplex.print", 100h
        multiplex "multiplex.noshare", 1000h
        multiplex "multiplex.kernel", 1200h
        multiplex "multiplex.nlsfunc", 1400h
        multiplex "multiplex.unknown", 0C055h
        finish
