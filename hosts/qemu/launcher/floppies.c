/* Makes and fills the two floppies of a boot. The copy's CONFIG.SYS is made to start our shell; its
 * drivers are loaded as ever. */
#include "hosts/qemu/launcher/floppies.h"

#include "hosts/external/launcher/passed-file.h"
#include "hosts/qemu/boot-protocol.h"
#include "hosts/qemu/launcher/scratch-disks.h"
#include "hosts/run/locate.h"
#include "hosts/run/options/status.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SHELL_BUILT "hosts/qemu/guest/boot-shell.com"
#define OWN_SHELL "A:\\COMMAND.COM"
#define CONFIG "A:\\CONFIG.SYS"
#define AUTOEXEC "A:\\AUTOEXEC.BAT"
#define USUAL_FILES "60"

enum
{
  LARGEST_FLOPPY = 2880 * 1024,
  BLOCK_SIZE = 0x1000,
  DOS_2_LEAST_SIZE = 10000, /* of its kernel file */
  DOS_3_LEAST_SIZE = 20000
};

gboolean
floppies_new (const char *image, char **first, char **second, GError **error)
{
  g_autofree char *bytes = NULL;
  struct stat status;
  gsize size = 0;

  if (stat (image, &status) != 0)
    return status_set (error, STATUS_FAILED, "boot=%s: %s", image, g_strerror (errno));
  if (!S_ISREG (status.st_mode) || !status.st_size || status.st_size > LARGEST_FLOPPY)
    return status_set (error, STATUS_FAILED, "boot=%s: not the image of a floppy", image);
  *first = g_file_get_contents (image, &bytes, &size, error)
               ? passed_file_from_data (bytes, size, error)
               : NULL;
  *second = *first ? scratch_disks_new_floppy (size, error) : NULL;
  return *second != NULL;
}

static gboolean
put (DosFileAccess *disks, const char *path, const void *bytes, size_t count, GError **error)
{
  g_autoptr (GBytes) contents = g_bytes_new_static (bytes, count);

  return dos_file_access_write (disks, &(DosFileEntry){ .path = (char *) path }, contents, error);
}

/* ---- A: ---- */

/* Later lines count. SWITCHES saves two seconds; a DOS that does not know it passes over it. */
static gboolean
configure (DosFileAccess *disks, const char *path, const char *settings, GError **error)
{
  g_autoptr (GBytes) old = dos_file_access_read (disks, path, NULL);
  g_autofree char *own
      = old ? g_strndup (g_bytes_get_data (old, NULL), g_bytes_get_size (old)) : NULL;
  g_autofree char *text = g_strdup_printf (
      "SWITCHES=/F\r\n%.*s\r\n%s", own ? (int) strcspn (own, "\x1A") : 0, own ? own : "", settings);

  return (!old && strcmp (path, CONFIG) != 0) || put (disks, path, text, strlen (text), error);
}

static gboolean
is_dos_2 (DosFileAccess *disks)
{
  g_autoptr (GBytes) ibm = dos_file_access_read (disks, "A:\\IBMDOS.COM", NULL);
  g_autoptr (GBytes) microsoft = dos_file_access_read (disks, "A:\\MSDOS.SYS", NULL);
  const size_t size = ibm ? g_bytes_get_size (ibm) : microsoft ? g_bytes_get_size (microsoft) : 0;

  return size >= DOS_2_LEAST_SIZE && size < DOS_3_LEAST_SIZE;
}

/* DOS 2 leaves EXEC to COMMAND.COM, whose place our shell takes. A full floppy may need the room of
 * its AUTOEXEC.BAT. */
static gboolean
fill_first (DosFileAccess *disks, const RunOptions *options, GError **error)
{
  g_autofree char *settings = g_strdup_printf ("FILES=%s\r\nSHELL=" BOOT_SHELL "\r\n",
                                               options->files ? options->files : USUAL_FILES);

  if (is_dos_2 (disks))
    return status_set (error, STATUS_FAILED, "this is DOS 2, and only 3.0 or later can be booted");
  dos_file_access_remove (
      disks, &(DosFileEntry){ .path = AUTOEXEC, .attributes = ATTRIBUTE_READ_ONLY }, NULL);
  return configure (disks, CONFIG, settings, error)
         && configure (disks, "A:\\FDCONFIG.SYS", settings, error)
         && configure (disks, "A:\\DCONFIG.SYS", settings, error);
}

const char *
floppies_shell (DosFileAccess *disks)
{
  g_autoptr (GBytes) shell = dos_file_access_read (disks, OWN_SHELL, NULL);

  return shell ? OWN_SHELL : NULL;
}

/* ---- B: ---- */

/* One byte more than fits is enough to be refused. */
static gboolean
put_input (DosFileAccess *disks, GError **error)
{
  g_autoptr (GString) input = g_string_new (NULL);
  char block[BLOCK_SIZE];
  ssize_t count = 0;

  while (!isatty (STDIN_FILENO) && input->len <= LARGEST_FLOPPY
         && (count = read (STDIN_FILENO, block, sizeof block)) > 0)
    g_string_append_len (input, block, count);
  if (count < 0)
    return status_set (error, STATUS_FAILED, "standard input: %s", g_strerror (errno));
  return put (disks, BOOT_INPUT, input->str, input->len, NULL)
         || status_set (error, STATUS_FAILED,
                        "for a booted DOS, standard input must fit on a floppy like the image");
}

gboolean
floppies_fill (DosFileAccess *disks, const RunOptions *options, GError **error)
{
  g_autofree char *path = locate (INSTALL_DATA, SHELL_BUILT);
  g_autofree char *shell = NULL;
  gsize size = 0;

  if (!path)
    return status_set (error, STATUS_FAILED, "the shell for a booted DOS is not installed");
  return fill_first (disks, options, error) && g_file_get_contents (path, &shell, &size, error)
         && put (disks, BOOT_SHELL, shell, size, error) && put (disks, BOOT_OUTPUT, "", 0, error)
         && put (disks, BOOT_ERRORS, "", 0, error) && put_input (disks, error);
}
