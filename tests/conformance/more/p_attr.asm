; Odd paths in 4300h.
%include "more.inc"

%macro spelled 2
        try     %1, 4300h, dx, %2
%endmacro
        begin   "p_attr"
%include "spellings.inc"
        finish
