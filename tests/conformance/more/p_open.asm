; Odd paths in 3Dh.
%include "more.inc"

%macro spelled 2
        tryhandle %1, 3D00h, dx, %2
%endmacro
        begin   "p_open"
%include "spellings.inc"
        finish
