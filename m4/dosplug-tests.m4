# DOSPLUG_TESTS: finds what only the tests need.
AC_DEFUN([DOSPLUG_TESTS], [
  PKG_CHECK_MODULES([CRITERION], [criterion], [have_criterion=yes], [have_criterion=no])
  AM_CONDITIONAL([HAVE_TEST_TOOLS], [test "$have_criterion" = yes])

  AC_ARG_ENABLE([fuzzers],
    [AS_HELP_STRING([--enable-fuzzers], [build for libFuzzer, ASan and UBSan (needs CC=clang)])])
  AS_IF([test "$enable_fuzzers" = yes],
    [CFLAGS="$CFLAGS -fsanitize=fuzzer-no-link,address,undefined"])
  AM_CONDITIONAL([FUZZERS], [test "$enable_fuzzers" = yes])
])
