/* `--dos boot=IMAGE`: a real DOS, booted from a copy of the user's floppy, runs the program on
 * scratch disks that are made from the drives. */
#ifndef HOSTS_QEMU_LAUNCHER_BOOT_H
#define HOSTS_QEMU_LAUNCHER_BOOT_H

#include "hosts/run/options/options.h"

typedef struct Boot Boot;

/* Makes the disks. */
Boot *boot_new (const RunOptions *options, GError **error);
void boot_free (Boot *boot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Boot, boot_free)

/* What to run QEMU with: its arguments, the run's options, and the values of
 * BOOT_OUTPUT_COPY_VARIABLE and BOOT_PROCESS_VARIABLE. */
void boot_add_arguments (const Boot *boot, GStrvBuilder *argv);
const RunOptions *boot_options (const Boot *boot);
const char *boot_output_copy (const Boot *boot);
const char *boot_process (const Boot *boot);

/* When QEMU has gone with that exit status: changes the drives as the program changed the disks, or
 * says why not, and prints the output. Returns the command's exit status. */
int boot_finish (Boot *boot, int status);

#endif
