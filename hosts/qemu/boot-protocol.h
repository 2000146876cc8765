/* What the processes of a run agree on for `--dos boot=IMAGE`. */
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

/* The variable that names a file with the process to start, as hosts/external/first-process.h
 * describes it. Its paths have the aliases of the scratch disks, which only the command knows. */
#define BOOT_PROCESS_VARIABLE "DOSPLUG_BOOT_PROCESS"

/* The variable that diff, test and conform set for their runs, whose drives are copies that nobody
 * wants afterwards. No scratch disk is then kept. */
#define BOOT_PRIVATE_DRIVES_VARIABLE "DOSPLUG_BOOT_PRIVATE_DRIVES"

#endif
