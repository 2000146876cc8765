/* Makes the disks for `--dos boot=IMAGE`, and copies the changes back afterwards. All the disks are
 * files in memory. */
#include "hosts/qemu/launcher/boot.h"

#include "hosts/external/launcher/passed-file.h"
#include "hosts/qemu/boot-protocol.h"
#include "hosts/qemu/launcher/boot-output.h"
#include "hosts/qemu/launcher/drive-copies.h"
#include "hosts/qemu/launcher/floppies.h"
#include "hosts/run/options/status.h"

#include <string.h>
#include <unistd.h>

enum
{
  FLOPPY_COUNT = 2,
  FIXED_LIMIT = 4, /* two on each IDE channel */
  FIRST_FIXED = FIRST_COPIED_DRIVE
};

struct Boot
{
  RunOptions *options;
  char *floppies[FLOPPY_COUNT];
  guint fixed_count;
  DosFileAccess *drives; /* the run's one mount of them, which gives every alias its meaning */
  DriveCopies *copies;
  char *output_copy, *process;
};

void
boot_free (Boot *boot)
{
  for (size_t i = 0; i < FLOPPY_COUNT; i++)
    g_free (boot->floppies[i]);
  g_clear_pointer (&boot->copies, drive_copies_free);
  g_clear_pointer (&boot->drives, dos_file_access_free);
  run_options_free (boot->options);
  g_free (boot->output_copy);
  g_free (boot->process);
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
    }
  while (boot->fixed_count < FIXED_LIMIT && letters >> (FLOPPY_COUNT + boot->fixed_count) & 1)
    letters ^= 1U << (FLOPPY_COUNT + boot->fixed_count++);
  return !letters
         || status_set (error, STATUS_FAILED,
                        "drive %c: a booted DOS takes only C: and up to three more in a row",
                        'A' + g_bit_nth_lsf (letters, -1));
}

/* ---- The disks ---- */

/* Those from `first` on. */
static DosFileAccess *
open_floppies (const Boot *boot, char first, GError **error)
{
  g_auto (GStrv) drives = g_new0 (char *, FLOPPY_COUNT + 1);

  for (char letter = first; letter < 'A' + FLOPPY_COUNT; letter++)
    drives[letter - first] = g_strdup_printf ("%c=%s", letter, boot->floppies[letter - 'A']);
  return dos_file_access_new (&(RunOptions){ .drives = drives }, error);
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
copy_drives (Boot *boot, GError **error)
{
  g_autoptr (GBytes) process = NULL;

  boot->drives = dos_file_access_new_for_run (boot->options, &process, error);
  if (boot->drives)
    boot->process = passed_file_from_data (g_bytes_get_data (process, NULL),
                                           g_bytes_get_size (process), error);
  if (boot->process)
    boot->copies = drive_copies_new (boot->drives, boot->fixed_count, error);
  return boot->copies != NULL;
}

static gboolean
fill_disks (Boot *boot, GError **error)
{
  g_autoptr (DosFileAccess) floppies = open_floppies (boot, 'A', error);

  if (floppies)
    {
      name_shell (boot->options, floppies_shell (floppies));
      if (!copy_drives (boot, error))
        return FALSE;
      if (floppies_fill (floppies, boot->options, error))
        return TRUE;
    }
  g_prefix_error (error, "%s: ", boot->options->dos);
  return FALSE;
}

Boot *
boot_new (const RunOptions *options, GError **error)
{
  g_autoptr (Boot) boot = g_new0 (Boot, 1);

  boot->options = run_options_copy (options);
  if (!check_options (options, error) || !count_drives (boot, error)
      || !floppies_new (run_options_boot_image (options), &boot->floppies[0], &boot->floppies[1],
                        error))
    return NULL;
  boot->output_copy = passed_file_from_data ("", 0, error);
  return boot->output_copy && fill_disks (boot, error) ? g_steal_pointer (&boot) : NULL;
}

/* ---- QEMU ---- */

static gboolean
is_read_only (const RunOptions *options, char letter)
{
  g_autoptr (DriveOption) drive = run_options_drive (options, letter);

  return drive
         && (drive_option_has (drive, "ro") || drive_option_has (drive, "cdrom")
             || (!drive_option_value (drive, "overlay")
                 && g_file_test (drive->path, G_FILE_TEST_IS_REGULAR)
                 && access (drive->path, W_OK) != 0));
}

/* QEMU has no read-only IDE disk, but can make every write to one fail. */
static void
add_fixed_disk (const Boot *boot, guint index, GStrvBuilder *argv)
{
  const ScratchDisk *disk = drive_copies_disk (boot->copies, index);
  const gboolean refuses = is_read_only (boot->options, (char) (FIRST_FIXED + index));
  const char *file = refuses ? "file.image" : "file";
  g_autofree char *drive = g_strdup_printf (
      "format=raw,%s%s.driver=file,%s.locking=off,%s.filename=%s,cache=unsafe,if=none,id=disk%u",
      refuses ? "file.driver=blkdebug,file.inject-error.0.event=write_aio,"
                "file.inject-error.0.iotype=write,"
              : "",
      file, file, file, disk->path, index);
  g_autofree char *device = g_strdup_printf (
      "ide-hd,drive=disk%u,bus=ide.%u,unit=%u,cyls=%u,heads=%u,secs=%u,bios-chs-trans=none,"
      "werror=report",
      index, index / 2, index % 2, disk->geometry.cylinders, disk->geometry.heads,
      disk->geometry.sectors);

  g_strv_builder_add_many (argv, "-drive", drive, "-device", device, NULL);
}

void
boot_add_arguments (const Boot *boot, GStrvBuilder *argv)
{
  g_strv_builder_add_many (argv, "-boot", "order=a,strict=on", NULL);
  for (guint i = 0; i < FLOPPY_COUNT; i++)
    {
      g_autofree char *drive = g_strdup_printf (
          "format=raw,file.driver=file,file.locking=off,file.filename=%s,cache=unsafe,if=floppy,"
          "index=%u",
          boot->floppies[i], i);

      g_strv_builder_add_many (argv, "-drive", drive, NULL);
    }
  for (guint i = 0; i < boot->fixed_count; i++)
    add_fixed_disk (boot, i, argv);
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

const char *
boot_process (const Boot *boot)
{
  return boot->process;
}

/* ---- After the run ---- */

static gboolean
print_output_files (const Boot *boot, GError **error)
{
  g_autoptr (DosFileAccess) floppy = open_floppies (boot, 'B', error);

  return floppy && boot_output_print_files (floppy, error);
}

/* The drives come first, since printing may wait or end this process. */
int
boot_finish (Boot *boot, int status)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *output = NULL;
  gsize size = 0;
  const gboolean has_ended = g_file_get_contents (boot->output_copy, &output, &size, &error)
                             && size == sizeof BOOT_CLEAN_END
                             && memcmp (output, BOOT_CLEAN_END, size) == 0;
  g_auto (GStrv) losses = drive_copies_finish (boot->copies, has_ended);

  for (char **line = losses; *line; line++)
    status_print (STDERR_FILENO, *line);
  if (error
      || !(has_ended ? print_output_files (boot, &error)
                     : boot_output_print_bytes (stdout, output, size, &error)))
    return status_report (error);
  return *losses && (has_ended || !status) ? STATUS_FAILED : status;
}
