; Memory: strategies, joining of free blocks, and damage.
%include "more.inc"

        begin   "blocks"
%macro take 2
        dos     4800h, bx, %2
        mov     [%1], ax
%endmacro
%macro give 1
        mov     es, %1
        dos     4900h
        home
%endmacro
%macro on 3-4 0
        mov     es, %3
        try     %1, %2, bx, %4
        home
%endmacro
%macro placed 3
        dos     5801h, bx, %2
        dos     4800h, bx, %3
        resultseg %1
        give    ax
%endmacro
        arena
        take    v1, 100h
        take    v2, 0
        take    v3, 80h
        take    v4, 1
        take    h1, 80h
        take    h2, 1
        mcb     "empty_block", [v2]
        give    [v1]
        give    [v3]
        give    [h1]
        placed  "first", 0, 80h
        placed  "best.tie", 1, 80h
        placed  "best.one_less", 1, 7Fh
        mcb     "best.one_less.block", [v3]
        placed  "last", 2, 80h
        placed  "last.empty", 2, 0
        placed  "three", 3, 10h
        placed  "upper_first", 80h, 10h
        placed  "upper_best", 41h, 10h
        dos     5801h, bx, 1234h
        left    "strategy.wide", ax, 5800h
        dos     5801h, bx, 0
        try     "strategy.link", 5802h
        try     "strategy.set_link", 5803h, bx, 1
        on      "free.twice", 4900h, [v1]
        on      "resize.free_block", 4A00h, [v1], 10h
        mcb     "resize.free_block.owner", [v1]
        on      "resize.to_nothing", 4A00h, [v1], 0
        mcb     "resize.to_nothing.block", [v1]
        on      "resize.too_far", 4A00h, [v1], 101h
        hexw    "resize.too_far.bx", bx
        mcb     "resize.too_far.block", [v1]
        on      "resize.same", 4A00h, [v1], 100h
        same    "resize.same.ax", ax, [v1]
        mov     ax, [v1]
        add     ax, 8
        mov     [h3], ax
        dec     ax
        mov     es, ax
        mov     byte [es:0], 0
        on      "resize.no_block", 4A00h, [h3], 1
        on      "free.no_block", 4900h, [h3]
        mov     ax, [v4]
        dec     ax
        mov     [h3], ax
        mov     es, ax
        mov     byte [es:0], 'X'
        home
        try     "damaged.allocate", 4800h, bx, 1
        on      "damaged.grow", 4A00h, [v2], 200h
        on      "damaged.shrink_elsewhere", 4A00h, [v1], 10h
        on      "damaged.free", 4900h, [v4]
        mkfile  "K.COM", `\xC3`
        exec    "K.COM"
        status  "damaged.exec"
        mov     es, [h3]
        mov     byte [es:0], 'M'
        home
        largest "mended"
        finish
