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

  AC_ARG_WITH([libarchive], [AS_HELP_STRING([--without-libarchive], [leave out ZIP and ISO drives])])
  AS_IF([test "$with_libarchive" != no],
    [PKG_CHECK_MODULES([ARCHIVE], [libarchive >= 3.3], [have_archive=yes], [have_archive=no])])
  AM_CONDITIONAL([HAVE_ARCHIVE], [test "$have_archive" = yes])

  AS_IF([test "$have_unicorn" = yes || test "$have_x86emu" = yes],
    [PKG_CHECK_MODULES([TERMINFO], [tinfo], [], [PKG_CHECK_MODULES([TERMINFO], [ncursesw])])])
])
