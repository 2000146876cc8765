# DOSPLUG_HOSTS: finds what each host needs. Every host is optional.
AC_DEFUN([DOSPLUG_HOSTS], [
])
