; Odd paths in 4Eh.
%include "more.inc"

%macro spelled 2
        try     %1, 4E00h, dx, %2, cx, 16h
%endmacro
        begin   "p_find"
%include "spellings.inc"
        finish
