# DOSPLUG_UNICORN_TUNING: on x86-64, Unicorn 2.0.1 is linked into its module from the static library
# and tuned (hosts/unicorn/tuned.c). Any other Unicorn is used as a shared library, as it is.
AC_DEFUN([DOSPLUG_UNICORN_TUNING], [
  AC_ARG_ENABLE([unicorn-tuning],
    [AS_HELP_STRING([--disable-unicorn-tuning], [use Unicorn's shared library as it is])])
  AC_CHECK_TOOL([OBJCOPY], [objcopy])
  PKG_CHECK_VAR([UNICORN_LIBDIR], [unicorn], [libdir])
  AC_SUBST([UNICORN_ARCHIVE], ["$UNICORN_LIBDIR/libunicorn.a"])
  tune_unicorn=no
  AC_MSG_CHECKING([whether to tune Unicorn])
  AS_IF([test "$enable_unicorn_tuning" != no && test "$have_unicorn" = yes &&
         test "$host_cpu" = x86_64 && test -n "$OBJCOPY" && test -f "$UNICORN_ARCHIVE"],
    [PKG_CHECK_EXISTS([unicorn = 2.0.1], [tune_unicorn=yes])])
  AC_MSG_RESULT([$tune_unicorn])
  AM_CONDITIONAL([TUNE_UNICORN], [test "$tune_unicorn" = yes])
])

# DOSPLUG_HOSTS: finds what each host needs. Every host is optional.
AC_DEFUN([DOSPLUG_HOSTS], [
  AC_SUBST([HOST_MODULE_LDFLAGS], ["-avoid-version -shared"])

  AC_ARG_WITH([unicorn], [AS_HELP_STRING([--without-unicorn], [leave out the Unicorn host])])
  AS_IF([test "$with_unicorn" != no],
    [PKG_CHECK_MODULES([UNICORN], [unicorn >= 2.0], [have_unicorn=yes], [have_unicorn=no])])
  AM_CONDITIONAL([HAVE_UNICORN], [test "$have_unicorn" = yes])
  DOSPLUG_UNICORN_TUNING

  AC_ARG_WITH([x86emu], [AS_HELP_STRING([--without-x86emu], [leave out the libx86emu host])])
  AS_IF([test "$with_x86emu" != no], [AC_CHECK_HEADER([x86emu.h], [have_x86emu=yes])])
  AM_CONDITIONAL([HAVE_X86EMU], [test "$have_x86emu" = yes])
])
