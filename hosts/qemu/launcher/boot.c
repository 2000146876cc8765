/* Makes the disks for `--dos boot=IMAGE`, and copies the changes back afterwards. All the disks are
 * files in memory. */
#include "hosts/qemu/launcher/boot.h"

#include "hosts/external/launcher/passed-file.h"
#include "hosts/qemu/boot-protocol.h"
#include "hosts/qemu/launcher/boot-output.h"
#include "hosts/qemu/launcher/changed-files.h"
#include "hosts/qemu/launcher/floppies.h"
#include "hosts/qemu/launcher/scratch-disks.h"
#include "hosts/run/options/status.h"
#include "hosts/run/os-search.h"

#include <string.h>

enum
{
  FLOPPY_COUNT = 2,
  FIXED_LIMIT = 4, /* two on each IDE channel */
  FIRST_FIXED = 'C'
};

typedef struct
{
  ChangedFiles *changes;
  DiskGeometry geometry;
  gboolean is_read_only;
} FixedDisk;

struct Boot
{
  RunOptions *options;
  char *paths[FLOPPY_COUNT + FIXED_LIMIT]; /* by drive */
  FixedDisk fixed[FIXED_LIMIT];
  guint fixed_count;
  char *output_copy;
};

void
boot_free (Boot *boot)
{
  for (size_t i = 0; i < G_N_ELEMENTS (boot->paths); i++)
    g_free (boot->paths[i]);
  for (size_t i = 0; i < FIXED_LIMIT; i++)
    g_clear_pointer (&boot->fixed[i].changes, changed_files_free);
  run_options_free (boot->options);
  g_free (boot->output_copy);
  g_free (boot);
}

/* ---- What a real DOS cannot be given ---- */

static gboolean
check_options (const RunOptions *options, GError **error)
{
  const struct
  {
    const void *value;
    const char *name;
  } refused[] = { { options->dos_for, "dos-for" },   { options->aux, "aux" },
                  { options->printer, "printer" },   { options->country, "country" },
                  { options->codepage, "codepage" }, { options->net_shares, "net-share" } };

  for (size_t i = 0; i < G_N_ELEMENTS (refused); i++)
    if (refused[i].value)
      return status_set (error, STATUS_FAILED, "--%s does not reach a booted DOS", refused[i].name);
  return TRUE;
}

/* DOS gives its disks their letters, in a row. */
static gboolean
count_drives (Boot *boot, GError **error)
{
  uint32_t letters = 1U << (FIRST_FIXED - 'A');

  for (char **text = boot->options->drives; text && *text; text++)
    {
      g_autoptr (DriveOption) drive = drive_option_parse (*text, NULL);

      letters |= 1U << (drive->letter - 'A');
      if (drive->letter >= FIRST_FIXED && drive->letter < FIRST_FIXED + FIXED_LIMIT)
        boot->fixed[drive->letter - FIRST_FIXED].is_read_only = drive_option_has (drive, "ro");
    }
  while (boot->fixed_count < FIXED_LIMIT && letters >> (FLOPPY_COUNT + boot->fixed_count) & 1)
    letters ^= 1U << (FLOPPY_COUNT + boot->fixed_count++);
  return !letters
         || status_set (error, STATUS_FAILED,
                        "drive %c: a booted DOS takes only C: and up to three more in a row",
                        'A' + g_bit_nth_lsf (letters, -1));
}

static gboolean
check_program (DosFileAccess *drives, const RunOptions *options, GError **error)
{
  g_autofree char *file = os_search_program (options->command[0]);

  return !file || dos_file_access_reaches (drives, file)
         || status_set (error, STATUS_FAILED, "%s: for a booted DOS it must be on a drive",
                        options->command[0]);
}

/* ---- The disks ---- */

static DosFileAccess *
open_disks (const Boot *boot, GError **error)
{
  g_auto (GStrv) drives = g_new0 (char *, G_N_ELEMENTS (boot->paths) + 1);

  for (guint i = 0; i < FLOPPY_COUNT + boot->fixed_count; i++)
    drives[i] = g_strdup_printf ("%c=%s", 'A' + i, boot->paths[i]);
  return dos_file_access_new (&(RunOptions){ .drives = drives }, error);
}

static gboolean
make_fixed_disks (Boot *boot, DosFileAccess *drives, GError **error)
{
  for (guint i = 0; i < boot->fixed_count; i++)
    {
      FixedDisk *fixed = &boot->fixed[i];

      fixed->changes = changed_files_new (drives, (char) (FIRST_FIXED + i), error);
      boot->paths[FLOPPY_COUNT + i]
          = fixed->changes ? scratch_disks_new_fixed (changed_files_disk_size (fixed->changes),
                                                      &fixed->geometry, error)
                           : NULL;
      if (!boot->paths[FLOPPY_COUNT + i])
        return FALSE;
    }
  return TRUE;
}

/* The user's own COMSPEC comes later in the list, and so counts. */
static void
name_shell (RunOptions *options, const char *shell)
{
  g_autoptr (GStrvBuilder) env = g_strv_builder_new ();
  g_autofree char *variable = g_strconcat ("COMSPEC=", shell, NULL);

  g_strv_builder_add (env, variable);
  if (options->env)
    g_strv_builder_addv (env, (const char **) options->env);
  g_strfreev (options->env);
  options->env = g_strv_builder_end (env);
}

static gboolean
fill_disks (Boot *boot, DosFileAccess *drives, GError **error)
{
  g_autoptr (DosFileAccess) disks = open_disks (boot, error);

  if (!disks || !floppies_fill (disks, boot->options, error))
    {
      g_prefix_error (error, "%s: ", boot->options->dos);
      return FALSE;
    }
  name_shell (boot->options, floppies_shell (disks));
  for (guint i = 0; i < boot->fixed_count; i++)
    if (!changed_files_copy_to_disk (boot->fixed[i].changes, drives, disks, error))
      {
        g_prefix_error (error, "making a scratch disk: ");
        return FALSE;
      }
  return TRUE;
}

Boot *
boot_new (const RunOptions *options, GError **error)
{
  g_autoptr (Boot) boot = g_new0 (Boot, 1);
  g_autoptr (DosFileAccess) drives = NULL;

  boot->options = run_options_copy (options);
  if (!check_options (options, error) || !count_drives (boot, error)
      || !floppies_new (run_options_boot_image (options), &boot->paths[0], &boot->paths[1], error))
    return NULL;
  drives = dos_file_access_new (options, error);
  boot->output_copy = drives ? passed_file_from_data ("", 0, error) : NULL;
  return boot->output_copy && check_program (drives, options, error)
                 && make_fixed_disks (boot, drives, error) && fill_disks (boot, drives, error)
             ? g_steal_pointer (&boot)
             : NULL;
}

/* ---- QEMU ---- */

void
boot_add_arguments (const Boot *boot, GStrvBuilder *argv)
{
  g_strv_builder_add_many (argv, "-boot", "order=a,strict=on", NULL);
  for (guint i = 0; i < FLOPPY_COUNT + boot->fixed_count; i++)
    {
      g_autofree char *drive = g_strdup_printf (
          "format=raw,file.driver=file,file.locking=off,file.filename=%s,cache=unsafe,%s%u",
          boot->paths[i], i < FLOPPY_COUNT ? "if=floppy,index=" : "if=none,id=disk", i);

      g_strv_builder_add_many (argv, "-drive", drive, NULL);
    }
  for (guint i = 0; i < boot->fixed_count; i++)
    {
      const DiskGeometry *geometry = &boot->fixed[i].geometry;
      g_autofree char *device = g_strdup_printf (
          "ide-hd,drive=disk%u,bus=ide.%u,unit=%u,cyls=%u,heads=%u,secs=%u,bios-chs-trans=none",
          FLOPPY_COUNT + i, i / 2, i % 2, geometry->cylinders, geometry->heads, geometry->sectors);

      g_strv_builder_add_many (argv, "-device", device, NULL);
    }
}

const RunOptions *
boot_options (const Boot *boot)
{
  return boot->options;
}

const char *
boot_output_copy (const Boot *boot)
{
  return boot->output_copy;
}

static gboolean
copy_back (const Boot *boot, GError **error)
{
  g_autoptr (DosFileAccess) disks = open_disks (boot, error);
  g_autoptr (DosFileAccess) drives = disks ? dos_file_access_new (boot->options, error) : NULL;

  for (guint i = 0; drives && i < boot->fixed_count; i++)
    if (!boot->fixed[i].is_read_only
        && !changed_files_copy_back (boot->fixed[i].changes, disks, drives, error))
      return FALSE;
  return drives && boot_output_print_files (disks, error);
}

gboolean
boot_finish (Boot *boot, GError **error)
{
  g_autofree char *output_copy = NULL;
  gsize size = 0;

  if (!g_file_get_contents (boot->output_copy, &output_copy, &size, error))
    return FALSE;
  if (size == sizeof BOOT_CLEAN_END && memcmp (output_copy, BOOT_CLEAN_END, size) == 0)
    return copy_back (boot, error);
  return boot_output_print_bytes (stdout, output_copy, size, error);
}
