; Odd paths in 3Bh.
%include "more.inc"

%macro spelled 2
        try     %1, 3B00h, dx, %2
%endmacro
        begin   "p_chdir"
%include "spellings.inc"
        finish
