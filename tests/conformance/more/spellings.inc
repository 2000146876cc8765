; spellings.inc - gives odd paths to the probe's macro `spelled name, path`.
; Each meets the file F, the directory D and the file D\G, and nothing else.
%macro each 2
        call    fixtures
        spelled %1, %2
%endmacro
        each    "empty", ""
        each    "blank", " "
        each    "drive", "C:"
        each    "bad_drive", "Q:F"
        each    "digit_drive", "1:F"
        each    "two_drives", "C:C:F"
        each    "dot", "."
        each    "dots", ".."
        each    "three_dots", "..."
        each    "dir_dot", "D\."
        each    "dir_slash", "D\"
        each    "file_slash", "F\"
        each    "new_slash", "N\"
        each    "file_dot", "F."
        each    "file_two_dots", "F.."
        each    "file_blank", "F "
        each    "blank_file", " F"
        each    "file_slash_dot", "F\."
        each    "through_file", "F\G"
        each    "through_missing", "X\..\F"
        each    "above_root", "\..\F"
        each    "doubled", "D\\G"
        each    "forward", "c:/d/g"
        each    "dir_with_dot", "D.\G"
        each    "extension_only", ".N"
        each    "two_extensions", "N.A.B"
        each    "plus", "F+N"
        each    "comma_dir", "D,\G"
        each    "control", `F\x01`
        each    "star", "F*"
        each    "wild_dir", "?\G"
        each    "dir", "D"
        each    "file", "F"
        each    "network", "\\S\F"
        each    "nul", "NUL"
        each    "nul_colon", "NUL:"
        each    "nul_extension", "D\NUL.X"
        each    "nul_missing_dir", "X\NUL"
        each    "nul_bad_drive", "Q:NUL"
        each    "nul_dev", "\DEV\NUL"
        each    "nul_as_dir", "NUL\F"
        each    "nul_slash", "NUL\"
        jmp     spelled_all

fixtures:
        chdir   "\"
        dos     4100h, dx, "N"
        dos     3A00h, dx, "N"
        mkdir   "D"
        mkfile  "F", "f"
        mkfile  "D\G", "g"
        ret
spelled_all:
