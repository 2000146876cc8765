; Odd paths as the new name in 56h.
%include "more.inc"

%macro spelled 2
        mkfile  "S"
        try     %1, 5600h, dx, "S", di, %2
%endmacro
        begin   "p_to"
%include "spellings.inc"
        finish
