; Odd paths in 4B03h.
%include "more.inc"

%macro spelled 2
        mov     ax, cs
        add     ax, big >> 4
        mov     [p_env], ax
  %ifnidn %2, "NUL"             ; loading a device corrupts memory
  %ifnidn %2, "D\NUL.X"
  %ifnidn %2, "Q:NUL"
  %ifnidn %2, "\DEV\NUL"
        try     %1, 4B03h, dx, %2, bx, p_env
  %endif
  %endif
  %endif
  %endif
%endmacro
        begin   "p_load"
%include "spellings.inc"
        finish
