# DOSPLUG_HOSTS: finds what each host needs. Every host is optional.
AC_DEFUN([DOSPLUG_HOSTS], [
  AC_SUBST([HOST_MODULE_LDFLAGS], ["-module -avoid-version -shared"])
])
