# DOSPLUG_KEEP_CORE_FOLDER: configure runs `rm -f core` after each check, to clear away core dumps,
# and would complain every time that ours is a directory.
AC_DEFUN([DOSPLUG_KEEP_CORE_FOLDER], [
  rm () {
    for dosplug_argument; do
      shift
      if test "$dosplug_argument" != core || test ! -d core; then
        set -- "$[@]" "$dosplug_argument"
      fi
    done
    command rm "$[@]"
  }
])
