/* Prints what a program wrote on a booted DOS. */
#include "hosts/qemu/launcher/boot-output.h"

#include "hosts/qemu/boot-protocol.h"
#include "hosts/run/options/status.h"

#include <errno.h>

gboolean
boot_output_print_bytes (FILE *stream, const void *bytes, size_t count, GError **error)
{
  return !count || (fwrite (bytes, count, 1, stream) == 1 && fflush (stream) == 0)
         || status_set (error, STATUS_FAILED, "cannot write the output: %s", g_strerror (errno));
}

static gboolean
print_file (DosFileAccess *disks, const char *path, FILE *stream, GError **error)
{
  g_autoptr (GBytes) text = dos_file_access_read (disks, path, error);

  return text
         && boot_output_print_bytes (stream, g_bytes_get_data (text, NULL), g_bytes_get_size (text),
                                     error);
}

gboolean
boot_output_print_files (DosFileAccess *disks, GError **error)
{
  return print_file (disks, BOOT_OUTPUT, stdout, error)
         && print_file (disks, BOOT_ERRORS, stderr, error)
         && (!dos_file_access_is_full (disks, 'B')
             || status_set (error, STATUS_FAILED,
                            "the output was cut short: it must fit on a floppy like the image"));
}
