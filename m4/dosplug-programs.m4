# DOSPLUG_PROGRAM_HOST(NAME, TITLE): a host that is another program. Only its adapter is built, so
# the program itself need not be there until it is run.
AC_DEFUN([DOSPLUG_PROGRAM_HOST], [
  AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [leave out the $2])])
  AM_CONDITIONAL([HAVE_]m4_toupper([$1]), [test "$with_$1" != no])
])

AC_DEFUN([DOSPLUG_PROGRAM_HOSTS], [
  DOSPLUG_PROGRAM_HOST([dosbox], [hosts dosbox, dosbox-staging and dosbox-x])
  DOSPLUG_PROGRAM_HOST([qemu], [QEMU host])
])

# DOSPLUG_HOST_SUMMARY: comes after AC_OUTPUT.
AC_DEFUN([DOSPLUG_HOST_SUMMARY], [
  # NAME WITH FOUND PACKAGE
  dosplug_library_line () {
    AS_IF([test "$[]2" = no], [verdict="no: left out"],
      [test "$[]3" = yes], [verdict=yes], [verdict="no: needs $[]4"])
    printf '  %-16s %s\n' "$[]1" "$verdict"
  }
  # NAME WITH PROGRAM
  dosplug_program_line () {
    AS_IF([test "$[]2" = no], [verdict="no: left out"],
      [found=$(command -v "$[]3")], [verdict="yes, with $found"],
      [verdict="yes, once $[]3 is installed"])
    printf '  %-16s %s\n' "$[]1" "$verdict"
  }
  {
    printf '\nHosts:\n'
    dosplug_library_line unicorn "$with_unicorn" "$have_unicorn" libunicorn-dev
    dosplug_library_line x86emu "$with_x86emu" "$have_x86emu" libx86emu-dev
    for fork in dosbox dosbox-staging dosbox-x; do
      dosplug_program_line $fork "$with_dosbox" $fork
    done
    dosplug_program_line qemu "$with_qemu" qemu-system-i386
  } >&AS_MESSAGE_FD
])
