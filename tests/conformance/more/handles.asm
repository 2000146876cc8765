; Handles: precedence of errors, positions, stamps and the registers left behind.
%include "more.inc"

        begin   "handles"
        mkfile  "A", "0123456789"
        open    h1, "A", 2
        try     "seek.handle_before_origin", 4203h, bx, 99
        try     "time.handle_before_function", 5709h, bx, 99
        try     "time.bad_function", 5709h, bx, [h1]
        try     "lock.bad_handle", 5C00h, bx, 99
        try     "lock.noshare.bad_function", 5C02h, bx, [h1]
        try     "lock.bad_both", 5C02h, bx, 99
        try     "lock.noshare.device", 5C00h, bx, 2
        try     "attribute.function_before_path", 4302h, dx, "X\Y"
        try     "attribute.bad_function_missing", 4302h, dx, "Y"
        try     "attribute.bad_bits_missing", 4301h, dx, "Y", cx, 10h
        try     "attribute.bad_bits", 4301h, dx, "A", cx, 40h
        try     "attribute.high_bits", 4301h, dx, "A", cx, 120h
        try     "open.mode_before_file", 3D03h, dx, "NONE"
        try     "open.mode_before_path", 3D03h, dx, "Q:NONE"
        try     "open.mode_before_dir", 3D03h, dx, "X\NONE"
        tryhandle "open.bit3", 3D08h, dx, "A"
        tryhandle "open.bit2", 3D04h, dx, "A"
        tryhandle "open.sharing6", 3D60h, dx, "A"
        tryhandle "open.sharing7", 3D70h, dx, "A"
        tryhandle "open.device_mode", 3D03h, dx, "NUL"
        tryhandle "create.directory_bit", 3C00h, dx, "B", cx, 10h
        tryhandle "create.directory_bit_no_dir", 3C00h, dx, "X\B", cx, 10h
        tryhandle "create.device_bit", 3C00h, dx, "B", cx, 40h
        tryhandle "create.top_bit", 3C00h, dx, "B", cx, 80h
        tryhandle "create.high_byte", 3C00h, dx, "B", cx, 100h
        mkfile  "H", "h", 2
        tryhandle "create.over_hidden", 3C00h, dx, "H", cx, 0
        attrib  "create.over_hidden.attribute", "H"
        tryhandle "new.over_hidden", 5B00h, dx, "H", cx, 0
        mkfile  "R", "r", 1
        tryhandle "new.over_readonly", 5B00h, dx, "R", cx, 0
        tryhandle "create.hidden_over_plain", 3C00h, dx, "B", cx, 6
        attrib  "create.hidden_over_plain.attribute", "B"
        seek    [h1], 0, -5
        resultpos "negative.seek"
        read    "negative.read", [h1], 3
        seek    [h1], 1, 7
        read    "negative.back", [h1], 3
        seek    [h1], 2, 20
        read    "beyond.read", [h1], 3
        tell    "beyond.position", [h1]
        dos     4000h, bx, [h1], cx, 0
        result  "beyond.extend"
        seek    [h1], 2, 0
        resultpos "beyond.size"
        seek    [h1], 0, 10
        dos     4000h, bx, [h1], cx, 0
        close   [h1]
        open    h1, "A", 0
        try     "readonly.empty_write", 4000h, bx, [h1], cx, 0
        open    h2, "A", 1
        try     "writeonly.empty_read", 3F00h, bx, [h2], cx, 0
        try     "writeonly.input_ready", 4406h, bx, [h2]
        hexb    "writeonly.input_ready.al"
        seek    [h2], 2, 0
        write   [h2], "more"
        dos     6800h, bx, [h2]
        filesize "size_in_new_open", "A"
        left    "committed.info", dx, 4400h, bx, [h2]
        dos     4500h, bx, [h2]
        keep    h3
        write   [h2], "x"
        close   [h3]
        left    "duplicate_closed.info", dx, 4400h, bx, [h2]
        dos     5701h, bx, [h2], cx, 0FFFFh, dx, 0FFFFh
        left    "time.invalid.time", cx, 5700h, bx, [h2]
        hexw    "time.invalid.date", dx
        left    "time.info", dx, 4400h, bx, [h2]
        left    "time.flags", dx, 440Ah, bx, [h2]
        close   [h2]
        dos     1A00h, dx, dta
        dos     4301h, dx, "A", cx, 0
        open    h2, "A", 0
        dos     5701h, bx, [h2], cx, 1234h, dx, 2345h
        close   [h2]
        attrib  "time.sets_archive", "A"
        dos     5600h, dx, "A", di, "A2"
        dos     4E00h, dx, "A2", cx, 0
        hexd    "time.after_rename", dta + 16h
        dos     4301h, dx, "A2", cx, 0
        dos     5600h, dx, "A2", di, "A"
        attrib  "rename.keeps_attribute", "A"
        try     "redirect.bad_target", 4600h, bx, [h1], cx, 20
        try     "redirect.bad_source", 4600h, bx, 19, cx, 18
        try     "redirect.bad_both", 4600h, bx, 99, cx, 99
        try     "duplicate.closed", 4500h, bx, 19
        try     "commit.closed", 6800h, bx, 19
        try     "commit.device", 6800h, bx, 2
        try     "commit.6a", 6A00h, bx, [h1]
        try     "commit.6a.closed", 6A00h, bx, 19
        open    h2, "NUL", 2
        seek    [h2], 0, 100
        resultpos "device.seek"
        write   [h2], "abc"
        tell    "device.after_write", [h2]
        seek    [h2], 2, 5
        resultpos "device.seek_end"
        write   [h2], `a\x1Ab`
        result  "device.write_ctrl_z"
        try     "device.set_time", 5701h, bx, [h2], cx, 1234h, dx, 2345h
        left    "device.time", cx, 5700h, bx, [h2]
        left    "device.info_after_time", dx, 4400h, bx, [h2]
        open    h3, "NUL", 0
        try     "device.write_to_readonly", 4000h, bx, [h3], cx, 1
        open    h3, "NUL", 1
        try     "device.read_from_writeonly", 3F00h, bx, [h3], cx, 1
        open    h3, "PRN", 1
        write   [h3], `ab\x1Ac`
        result  "printer.write_ctrl_z"
        left    "printer.info", dx, 4400h, bx, [h3]
fill_table:
        dos     4500h, bx, 2
        jnc     fill_table
        try     "full.duplicate_bad", 4500h, bx, 99
        try     "full.open_missing", 3D00h, dx, "NONE"
        try     "full.open_bad_mode", 3D07h, dx, "A"
        try     "full.create", 3C00h, dx, "A", cx, 0
        try     "full.temporary", 5A00h, dx, "\", cx, 10h
        try     "full.exec", 4B03h, dx, "NONE", bx, p_env
        setfcb  fcb, "A          "
        tryfcb  "full.fcb", 0F00h
        try     "count.no_memory", 6700h, bx, 30
        arena
        try     "count.grow", 6700h, bx, 30
        hexw    "count.size", [32h]
        largest "count.memory"
        left    "count.next", ax, 4500h, bx, 2
        try     "count.shrink_in_use", 6700h, bx, 20
        close   20
        try     "count.shrink", 6700h, bx, 5
        hexw    "count.shrunk", [32h]
        hexw    "count.offset", [34h]
        largest "count.memory_back"
        try     "count.all", 6700h, bx, 0FFFFh
        finish
