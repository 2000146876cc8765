# DOSPLUG_UNICORN_TUNING: on x86-64, a known release of Unicorn is linked into its module from the
# static library, with the engine in hosts/unicorn/tuned, if a trial of that pair succeeds. Otherwise
# Unicorn is used as a shared library, as it is. 2.1.0 and 2.1.1 lose track of code from within.
AC_DEFUN([DOSPLUG_UNICORN_TUNING], [
  AC_ARG_ENABLE([unicorn-tuning],
    [AS_HELP_STRING([--disable-unicorn-tuning],
                    [use Unicorn's shared library as it is: slow, and no protected mode])])
  AC_CHECK_TOOL([OBJCOPY], [objcopy])
  PKG_CHECK_VAR([UNICORN_LIBDIR], [unicorn], [libdir])
  AC_SUBST([UNICORN_ARCHIVE], ["$UNICORN_LIBDIR/libunicorn.a"])
  tune_unicorn=no
  AC_MSG_CHECKING([whether to tune Unicorn])
  AS_IF([test "$enable_unicorn_tuning" != no && test "$have_unicorn" = yes &&
         test "$host_cpu" = x86_64 && test "$cross_compiling" != yes &&
         test -n "$OBJCOPY" && test -f "$UNICORN_ARCHIVE" &&
         { $PKG_CONFIG --exists 'unicorn = 2.0.1' ||
           $PKG_CONFIG --exists 'unicorn >= 2.1.2 unicorn < 2.2'; }], [
    AS_MKDIR_P([conftest.dir])
    AS_IF([LD=$LD NM=$NM OBJCOPY=$OBJCOPY AR=$AR NASM=$NASM "$srcdir/hosts/unicorn/tuned/prove" \
             "$UNICORN_ARCHIVE" conftest.dir $CC $CPPFLAGS $CFLAGS $UNICORN_CFLAGS $LDFLAGS \
             >&AS_MESSAGE_LOG_FD 2>&1],
      [tune_unicorn=yes], [unicorn_trial=failed])
    rm -rf conftest.dir])
  AC_MSG_RESULT([$tune_unicorn])
  AS_IF([test "$unicorn_trial" = failed],
    [AC_MSG_WARN([the tuned engine fails its trial with $UNICORN_ARCHIVE (see config.log),
so the host unicorn will be slow and have no protected mode])])
  AM_CONDITIONAL([TUNE_UNICORN], [test "$tune_unicorn" = yes])
])
