; Odd paths in 41h.
%include "more.inc"

%macro spelled 2
        try     %1, 4100h, dx, %2
%endmacro
        begin   "p_delete"
%include "spellings.inc"
        finish
