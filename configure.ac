AC_PREREQ([2.69])
AC_INIT([dosplug], [1.0.0])
AC_CONFIG_SRCDIR([plugin/dosplug.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
DOSPLUG_KEEP_CORE_FOLDER
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
DOSPLUG_LARGE_TYPES
AM_PROG_AR
LT_INIT([disable-static dlopen])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

PKG_CHECK_MODULES([GLIB], [glib-2.0 >= 2.70])
PKG_CHECK_MODULES([FFI], [libffi])
PKG_CHECK_MODULES([YAJL], [yajl])

AC_PATH_PROG([NASM], [nasm])
AS_IF([test -z "$NASM"], [AC_MSG_ERROR([nasm is needed to assemble the guest code])])
AC_PATH_PROG([BCC], [bcc])
AC_PATH_PROG([AS86], [as86])
AC_PATH_PROG([LD86], [ld86])
AS_IF([test -z "$BCC" || test -z "$AS86" || test -z "$LD86"],
  [AC_MSG_ERROR([bcc, bin86 and elks-libc are needed to build COMMAND.COM])])
AC_ARG_VAR([BCC_LIBDIR], [where bcc's libdos.a is])
AS_IF([test -z "$BCC_LIBDIR"], [BCC_LIBDIR=$(dirname "$BCC")/../lib/bcc
  test -d "$BCC_LIBDIR" || BCC_LIBDIR=/usr/lib/bcc])
AS_IF([test ! -f "$BCC_LIBDIR/libdos.a"],
  [AC_MSG_ERROR([bcc's libdos.a is needed: install elks-libc, or set BCC_LIBDIR])])

DOSPLUG_WARNINGS
DOSPLUG_OS
DOSPLUG_HOSTS
DOSPLUG_PROGRAM_HOSTS
DOSPLUG_TESTS

AC_CONFIG_FILES([Makefile plugin/dosplug.pc])
AC_OUTPUT
DOSPLUG_HOST_SUMMARY
