; FCB records: boundaries, and the fields that each call leaves.
%include "more.inc"

        begin   "fcbio"
        mkfile  "A", "0123456789abcdefghij"
        dos     1A00h, dx, dta
        setfcb  fcb, "a          "
        mov     word [fcb + 0Ch], 5
        mov     byte [fcb + 20h], 7
        mov     word [fcb + 21h], 9
        records "open", 0F00h
        text    "open.name", fcb, 12
        mov     byte [fcb + 20h], 0
        mov     word [fcb + 0Eh], 0
        records "size_zero", 1400h
        records "at_end", 1400h
        mov     word [fcb + 0Eh], 8
        mov     word [fcb + 21h], 2
        records "random.partial", 2100h
        text    "random.partial.data", dta, 10
        mov     word [fcb + 21h], 300
        records "random.beyond", 2100h
        records "block.beyond", 2700h, 3
        mov     word [fcb + 21h], 0
        records "block.none", 2700h, 0
        records "block.partial", 2700h, 9
        mov     word [fcb + 0Eh], 5
        mov     word [fcb + 21h], 0
        records "block.short", 2700h, 9
        mov     word [fcb + 21h], 0
        records "block.exact", 2700h, 4
        mov     word [fcb + 0Eh], 1
        mov     word [fcb + 0Ch], 0
        mov     byte [fcb + 20h], 81h
        records "record_above_127", 1400h
        mov     byte [fcb + 20h], 0FFh
        records "set_random.above_127", 2400h
        mov     word [fcb + 0Ch], 0FFFFh
        mov     byte [fcb + 24h], 55h
        records "set_random.small", 2400h
        mov     word [fcb + 0Eh], 64
        mov     byte [fcb + 24h], 55h
        records "set_random.64", 2400h
        mov     word [fcb + 0Eh], 63
        records "set_random.63", 2400h
        mov     word [fcb + 0Eh], 64
        fill    fcb + 21h, 3, 0
        mov     byte [fcb + 24h], 55h
        records "fourth_byte.ignored", 2700h, 1
        mov     word [fcb + 0Eh], 4
        fill    fcb + 21h, 3, 0
        mov     byte [fcb + 24h], 1
        records "fourth_byte.used", 2100h
        mov     byte [fcb + 24h], 40h
        records "fourth_byte.overflow", 2100h
        mov     byte [fcb + 24h], 0
        mov     word [fcb + 0Eh], 1
        mov     word [fcb + 21h], 127
        records "write.random", 2200h
        records "write.next_block", 1500h
        records "write.block", 2800h, 3
        mov     word [fcb + 21h], 200
        records "write.extend", 2800h, 0
        mov     word [fcb + 21h], 6
        records "write.truncate", 2800h, 0
        records "close", 1000h
        content "close.content", "A"
        records "close.again", 1000h
        mov     word [fcb + 21h], 1
        records "noshare.read_after_close", 2100h
        setfcb  fcb, "A          "
        dos     0F00h, dx, fcb
        mov     word [fcb + 0Eh], 4
        mov     word [fcb + 10h], 2
        records "smaller_size.read", 1400h
        dos     1000h, dx, fcb
        filesize "smaller_size.unwritten", "A"
        setfcb  fcb, "A          "
        dos     0F00h, dx, fcb
        mov     word [fcb + 0Eh], 4
        dos     1500h, dx, fcb
        mov     word [fcb + 10h], 3
        mov     word [fcb + 14h], 2345h
        mov     word [fcb + 16h], 1234h
        dos     1000h, dx, fcb
        dos     4E00h, dx, "A", cx, 0
        bytes   "edited.entry", dta + 15h, 9
        mkfile  "B", "0123456789abcdefghij"
        setfcb  fcb, "B          "
        dos     0F00h, dx, fcb
        mov     word [fcb + 0Eh], 4
        push    ds
        mov     ax, cs
        add     ax, 1000h
        mov     ds, ax
        dos     1A00h, dx, 0FFF8h
        pop     ds
        records "wrap.exact", 2700h, 2
        records "wrap.over", 2700h, 3
        mov     word [fcb + 0Eh], 8
        mov     word [fcb + 21h], 0
        records "wrap.exact_record", 2100h
        mov     word [fcb + 0Eh], 9
        records "wrap.record", 2100h
        records "wrap.sequential", 1400h
        records "wrap.write", 1500h
        records "wrap.block_write", 2800h, 1
        dos     1A00h, dx, dta
        dos     1000h, dx, fcb
        mkfile  "R", "readonly", 1
        setfcb  fcb, "R          "
        records "readonly.open", 0F00h
        records "readonly.read", 1400h
        records "readonly.write", 1500h
        records "readonly.truncate", 2800h, 0
        records "readonly.close", 1000h
        content "readonly.content", "R"
%macro count 3
        setfcb  fcb, %2
        mov     word [fcb + 0Eh], %3
        fill    fcb + 21h, 4, 55h
        records %1, 2300h
%endmacro
        count   "count.zero", "B          ", 0
        count   "count.3", "B          ", 3
        count   "count.63", "B          ", 63
        count   "count.64", "B          ", 64
        count   "count.wild", "B?         ", 1
        count   "count.missing", "N          ", 1
        count   "count.device", "NUL        ", 1
        setfcb  fcb, "NUL        "
        records "device.open", 0F00h
        hexb    "device.drive", [fcb]
        records "device.write", 1500h
        records "device.read", 1400h
        records "device.block_write", 2800h, 1
        records "device.close", 1000h
        finish
