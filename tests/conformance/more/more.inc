; more.inc - what the probes of this folder add to probe.inc.
%include "../probe.inc"

; try name, AX [, register, value]...   "ok", or "err:AX" and what 59h says.
%macro try 2+
        dos     %2
        _check  _f_outcome, %1
%endmacro
; The same for a call that gives a handle, which is then closed.
%macro tryhandle 2+
        try     %1, %2
        jc      %%failed
        close   ax
  %%failed:
%endmacro
; The same for an FCB call: AL, and what 59h says if that is FFh.
%macro tryfcb 2-3 fcb
        dos     %2, dx, %3
        _check  _f_fcboutcome, %1
%endmacro
; The register after the call, whatever the carry.
%macro left 3+                  ; name, register, AX [, register, value]...
        dos     %3
        hexw    %1, %2
%endmacro
; AX, CX, and the FCB's block, record size, file size, record and random record.
%macro records 2-3 0            ; name, AX, CX
        dos     %2, dx, fcb, cx, %3
        mov     [v1], ax
        mov     [v2], cx
        copy    v3, fcb + 0Ch, 4
        copy    buf, v1, 8
        copy    buf + 8, fcb + 10h, 4
        copy    buf + 12, fcb + 20h, 5
        bytes   %1, buf, 17
%endmacro

_f_outcome:
        jnc     _f_status
        call    _f_err
_why:   _say    " "
        jmp     _f_exterr
_f_fcboutcome:
        call    _hex2
        cmp     al, 0FFh
        je      _why
        ret
