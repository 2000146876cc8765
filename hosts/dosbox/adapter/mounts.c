/* Runs DOSBox's MOUNT, IMGMOUNT and RESCAN. */
#include "hosts/dosbox/adapter/mounts.h"

#include "hosts/dosbox/adapter/files.h"
#include "hosts/dosbox/adapter/own-drives.h"
#include "hosts/external/memfd.h"
#include "hosts/run/registers.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum
{
  /* Past 100 characters in all, DOSBox's programs take their arguments from its shell. */
  PLAIN_PATH_MAX = 60,
  LABEL_MAX = 12,
  FLOPPY_SIZE_MAX = 2880 * 1024
};

/* The drive of DOSBox's own programs. */
static char own_drive = 'Z';

/* Runs one of DOSBox's programs, without its output. */
static void
run_tool (const char *name, const char *arguments)
{
  g_autofree char *path = g_strdup_printf ("%c%s%s", own_drive, this_fork->tools + 1, name);
  DosplugRegisters output = { .ax = DOS_DUPLICATE, .bx = DOSPLUG_STDOUT };
  uint8_t psp[PSP_SIZE] = { 0 };

  psp[PSP_TAIL] = (uint8_t) MIN (strlen (arguments), TAIL_MAX - 1);
  memcpy (psp + PSP_TAIL + 1, arguments, psp[PSP_TAIL]);
  psp[PSP_TAIL + 1 + psp[PSP_TAIL]] = '\r';
  guest_call_dos (&output);
  guest_dos_redirect (DOSPLUG_STDOUT, DOS_OPEN_TO_UPDATE, "NUL");
  guest_dos_shrink ();
  guest_dos_execute (path, 0, psp);
  guest_dos_grow ();
  guest_call_dos (
      &(DosplugRegisters){ .ax = DOS_FORCE_DUPLICATE, .bx = output.ax, .cx = DOSPLUG_STDOUT });
  guest_call_dos (&(DosplugRegisters){ .ax = DOS_CLOSE, .bx = output.ax });
}

/* Whether every fork's MOUNT takes the text as it is, between quotes. */
static gboolean
is_plain (const char *text, size_t length_max, const char *punctuation)
{
  for (const char *c = text; *c; c++)
    if (!g_ascii_isalnum (*c) && !strchr (punctuation, *c))
      return FALSE;
  return strlen (text) <= length_max && *text != '-' && !g_str_has_suffix (text, " ");
}

/* The value after `prefix` among the options, or NULL. */
/* Any path that is not plain goes by a descriptor. So does one that we protect, for another drive
 * may hold the same files. Free it. */
static char *
path_for_mount (const char *path, gboolean read_only)
{
  g_autofree char *whole = realpath (path, NULL);
  gboolean protects = read_only && !this_fork->mounts_read_only;
  char *passed;

  if (whole && !protects && is_plain (whole, PLAIN_PATH_MAX, "/._-+, "))
    return g_steal_pointer (&whole);
  passed = memfd_path (open (path, O_PATH | O_CLOEXEC));
  if (protects)
    files_protect (passed);
  return passed;
}

static gboolean
has_directory (char letter, const struct stat *wanted)
{
  g_autoptr (DriveOption) drive = own_drives_identify (letter);
  struct stat found;

  return drive && stat (drive->path, &found) == 0 && found.st_dev == wanted->st_dev
         && found.st_ino == wanted->st_ino;
}

static gboolean
has_disk (char letter)
{
  DosplugRegisters space = { .ax = DOS_GET_FREE_SPACE, .dx = (uint16_t) (letter - 'A' + 1) };

  guest_call_dos (&space);
  return space.ax != UINT16_MAX;
}

static const char *
mount (const DriveOption *drive, const struct stat *status, gboolean read_only, const char *label,
       gboolean is_cdrom)
{
  g_autofree char *path = path_for_mount (drive->path, read_only);
  g_autoptr (GString) arguments = g_string_new (NULL);

  g_string_printf (arguments, " %c \"%s\"%s", drive->letter, path,
                   read_only && this_fork->mounts_read_only ? " -ro" : "");
  if (!S_ISDIR (status->st_mode))
    {
      g_string_append (arguments, status->st_size <= FLOPPY_SIZE_MAX ? " -t floppy" : " -t hdd");
      run_tool ("IMGMOUNT.COM", arguments->str);
      return has_disk (drive->letter) ? NULL : "IMGMOUNT does not take that image";
    }
  if (is_cdrom)
    g_string_append (arguments, " -t cdrom");
  if (label)
    g_string_append_printf (arguments, " -label \"%s\"", label);
  run_tool ("MOUNT.COM", arguments->str);
  return has_directory (drive->letter, status) ? NULL : "MOUNT does not take that directory";
}

const char *
mounts_add (const DriveOption *drive)
{
  const char *label = drive_option_value (drive, "label");
  gboolean read_only = drive_option_has (drive, "ro") || drive_option_value (drive, "overlay");
  struct stat status;

  if (drive->letter == own_drive || drive->letter == home_drive)
    return "that letter is DOSBox's own";
  if (stat (drive->path, &status) != 0)
    return "it cannot be reached";
  if (read_only && !S_ISDIR (status.st_mode) && !this_fork->mounts_read_only)
    return "DOSBox cannot protect an image from writes";
  if (label && !is_plain (label, LABEL_MAX, " !#$%&'()-.@^_`{}~"))
    return "MOUNT cannot be given that label";
  return mount (drive, &status, read_only, label, drive_option_has (drive, "cdrom"));
}

void
mounts_vacate_z (void)
{
  char letter = OTHER_TOOLS_DRIVE;
  g_autofree char *arguments = NULL;

  while (letter > 'C' && has_disk (letter))
    letter--;
  arguments = g_strdup_printf (" -z %c", letter);
  run_tool ("MOUNT.COM", arguments);
  if (!has_disk ('Z'))
    own_drive = letter;
}

void
mounts_rescan (char letter)
{
  DosplugRegisters current = { .ax = DOS_GET_DRIVE };

  guest_call_dos (&current);
  guest_call_dos (&(DosplugRegisters){ .ax = DOS_SELECT_DRIVE, .dx = (uint16_t) (letter - 'A') });
  run_tool ("RESCAN.COM", "");
  guest_call_dos (&(DosplugRegisters){ .ax = DOS_SELECT_DRIVE, .dx = low (current.ax) });
}
