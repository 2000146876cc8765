; Odd paths in 39h.
%include "more.inc"

%macro spelled 2
        try     %1, 3900h, dx, %2
%endmacro
        begin   "p_mkdir"
%include "spellings.inc"
        finish
