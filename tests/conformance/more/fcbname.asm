; FCB calls on odd names, attributes and volume labels.
%include "more.inc"

        begin   "fcbname"
%macro named 3-4 0
        setxfcb %3, %4
        tryfcb  %1, %2, xfcb
%endmacro
%macro renamed 3-4 0
        setxfcb %2, %4
        put     fcb + 11h, %3
        tryfcb  %1, 1700h, xfcb
%endmacro
%macro each 2-3 0
%strcat name %1, ".open"
        named   name, 0F00h, %2, %3
%strcat name %1, ".search"
        named   name, 1100h, %2, %3
%strcat name %1, ".size"
        named   name, 2300h, %2, %3
%endmacro
        dos     1A00h, dx, dta
        mkdir   "W"
        chdir   "W"
        mkfile  "F", "f"
        mkfile  "H", "h", 2
        mkfile  "S", "s", 4
        mkfile  "R", "r", 1
        mkdir   "D"
        each    "blank", "           "
        each    "leading_blank", " F         "
        each    "dot", ".          ", 10h
        named   "dots.search", 1100h, "..         ", 10h
        each    "dot_inside", "F.         "
        each    "slash", "D\F        "
        each    "zero", `F\0         `
        each    "directory", "D          ", 10h
        each    "plain_directory", "D          "
        each    "hidden_as_system", "H          ", 4
        each    "hidden", "H          ", 2
        each    "device", "NUL     X  "
        each    "as_label", "F          ", 8
        named   "create.wild", 1600h, "N?         "
        named   "create.directory", 1600h, "D          "
        named   "create.directory_bit", 1600h, "N          ", 10h
        named   "create.readonly", 1600h, "R          "
        named   "create.over_hidden", 1600h, "H          "
        named   "create.inner_blank", 1600h, "A B     C D"
        named   "create.device", 1600h, "NUL        "
        renamed "rename.to_itself", "F          ", "F          "
        renamed "rename.all_wild", "F          ", "???????????"
        renamed "rename.to_blank", "F          ", "           "
        renamed "rename.to_device", "F          ", "NUL        "
        renamed "rename.to_hidden", "F          ", "H          "
        renamed "rename.to_bad", "F          ", "A+B        "
        renamed "rename.hidden_plain", "H          ", "I          "
        renamed "rename.readonly", "R          ", "q          "
        renamed "rename.star", "F          ", "*       X* "
        renamed "rename.missing", "N          ", "M          "
        renamed "rename.device", "NUL        ", "M          "
        listing "rename.listing", "*.*", 16h
        named   "delete.device", 1300h, "NUL        "
        named   "delete.directory", 1300h, "D          ", 10h
        named   "delete.missing", 1300h, "N          "
        named   "delete.readonly", 1300h, "Q          "
        named   "delete.readonly_asked", 1300h, "Q          ", 1
        named   "delete.all", 1300h, "???????????", 2
        listing "delete.listing", "*.*", 16h
        setfcb  fcb, "F          ", 17
        tryfcb  "bad_drive.open", 0F00h
        tryfcb  "bad_drive.search", 1100h
        tryfcb  "bad_drive.delete", 1300h
        setxfcb "S          ", 4
        fill    dta, 48, 55h
        dos     1100h, dx, xfcb
        bytes   "found.head", dta, 30
        bytes   "found.tail", dta + 36, 6
        bytes   "found.fcb", fcb, 13
        tryfcb  "found.no_more", 1200h, xfcb
        tryfcb  "found.still_no_more", 1200h, xfcb
        named   "label.none", 1100h, "???????????", 8
        chdir   "\"
        named   "label.create", 1600h, "MY DISK 123", 8
        tryfcb  "label.close", 1000h, xfcb
        chdir   "W"
        named   "label.from_directory", 1100h, "???????????", 8
        text    "label.entry", dta + 7, 12
        listing "label.by_handle", "*.*", 8
        listing "label.with_files", "\M*.*", 18h
        listing "label.with_archive", "\*.*", 28h
        listing "label.with_readonly", "\*.*", 9
        listing "label.with_hidden", "\*.*", 0Ah
        listing "label.in_directory", "*.*", 18h
        listing "label.no_directory", "\X\*.*", 8
        attrib  "label.attribute", "\MY DISK.123"
        tryopen "label.open", "\MY DISK.123", 0
        chdir   "\"
        named   "label.second", 1600h, "OTHER      ", 8
        renamed "label.rename", "???????????", "NEW        ", 8
        listing "label.renamed", "*.*", 8
        named   "label.delete", 1300h, "???????????", 8
        listing "label.deleted", "*.*", 8
        tryhandle "label.3c", 3C00h, dx, "LAB.EL", cx, 8
        listing "label.3c.listing", "*.*", 8
        tryhandle "label.3c.second", 3C00h, dx, "TWO", cx, 8
        listing "label.3c.second.listing", "*.*", 8
        finish
