; Odd paths in 6Ch, asked to create and not to open.
%include "more.inc"

%macro spelled 2
        tryhandle %1, 6C00h, si, %2, bx, 2, cx, 0, dx, 10h
%endmacro
        begin   "p_ext"
%include "spellings.inc"
        finish
