; Odd paths in 3Ah.
%include "more.inc"

%macro spelled 2
        try     %1, 3A00h, dx, %2
%endmacro
        begin   "p_rmdir"
%include "spellings.inc"
        finish
