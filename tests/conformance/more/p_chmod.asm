; Odd paths in 4301h.
%include "more.inc"

%macro spelled 2
  %ifnidn %2, "."              ; the root has no entry to change
        try     %1, 4301h, dx, %2, cx, 20h
  %endif
%endmacro
        begin   "p_chmod"
%include "spellings.inc"
        finish
