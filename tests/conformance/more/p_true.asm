; Odd paths in 60h.
%include "more.inc"

%macro spelled 2
  %ifnidn %2, "Q:NUL"          ; its drive letter comes back as garbage
        truename %1, %2
  %endif
%endmacro
        begin   "p_true"
%include "spellings.inc"
        finish
