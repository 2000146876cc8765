; Odd paths as the old name in 56h.
%include "more.inc"

%macro spelled 2
        try     %1, 5600h, dx, %2, di, "N"
        dos     5600h, dx, "N", di, %2
%endmacro
        begin   "p_from"
%include "spellings.inc"
        finish
