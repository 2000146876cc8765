/* What the command and the adapter agree on for `--dos boot=IMAGE`. */
#ifndef HOSTS_QEMU_BOOT_PROTOCOL_H
#define HOSTS_QEMU_BOOT_PROTOCOL_H

/* A: is a copy of the user's floppy, and B: is ours. */
#define BOOT_SHELL "B:\\DOSPLUG.COM"
#define BOOT_INPUT "B:\\INPUT"
#define BOOT_OUTPUT "B:\\OUTPUT"
#define BOOT_ERRORS "B:\\ERRORS"
#define BOOT_SHARE "A:\\SHARE.EXE"

/* The variable that names a file for a copy of what the program prints. The adapter removes
 * what is in it and leaves BOOT_CLEAN_END there once DOS has put everything on its disks. */
#define BOOT_OUTPUT_COPY_VARIABLE "DOSPLUG_BOOT_ECHO"
#define BOOT_CLEAN_END "\0the disks are sound"

#endif
