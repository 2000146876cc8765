/* Copies the output of a program on a booted DOS to the command's own streams. */
#ifndef HOSTS_QEMU_LAUNCHER_BOOT_OUTPUT_H
#define HOSTS_QEMU_LAUNCHER_BOOT_OUTPUT_H

#include "hosts/qemu/launcher/dos-file-access.h"

#include <stdio.h>

/* The two output files on B:. Fails if that disk is full, since they were then cut short. */
gboolean boot_output_print_files (DosFileAccess *disks, GError **error);
gboolean boot_output_print_bytes (FILE *stream, const void *bytes, size_t count, GError **error);

#endif
