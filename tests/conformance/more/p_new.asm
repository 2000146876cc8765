; Odd paths in 5Bh.
%include "more.inc"

%macro spelled 2
        tryhandle %1, 5B00h, dx, %2, cx, 0
%endmacro
        begin   "p_new"
%include "spellings.inc"
        finish
