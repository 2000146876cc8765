# DOSPLUG_LARGE_TYPES: 64-bit file offsets and times on 32-bit systems too. Sharing modes are locks
# beyond 2^40, and DOS's dates go on to 2107.
AC_DEFUN([DOSPLUG_LARGE_TYPES], [
  AC_SYS_LARGEFILE
  AC_CACHE_CHECK([whether time_t has 64 bits], [dosplug_cv_large_time],
    [AC_COMPILE_IFELSE([AC_LANG_BOOL_COMPILE_TRY([#include <time.h>], [sizeof (time_t) >= 8])],
      [dosplug_cv_large_time=yes], [dosplug_cv_large_time=no])])
  AS_IF([test "$dosplug_cv_large_time" = no],
    [AC_DEFINE([_TIME_BITS], [64], [Asks glibc for a 64-bit time_t.])])
])
