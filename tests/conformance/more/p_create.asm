; Odd paths in 3Ch.
%include "more.inc"

%macro spelled 2
        tryhandle %1, 3C00h, dx, %2, cx, 0
%endmacro
        begin   "p_create"
%include "spellings.inc"
        finish
