/* The command's half of a boot. All the disks are files in memory. */
#include "hosts/qemu/launcher/boot.h"

#include "hosts/external/launcher/supervisor.h"
#include "hosts/qemu/boot-protocol.h"
#include "hosts/qemu/launcher/changed-files.h"
#include "hosts/qemu/launcher/floppies.h"
#include "hosts/qemu/launcher/scratch-disks.h"
#include "hosts/run/options/status.h"
#include "hosts/run/program-search.h"

#include <string.h>

enum
{
  FLOPPY_COUNT = 2,
  FIXED_LIMIT = 4, /* two on each IDE channel */
  FIRST_FIXED = 'C'
};

typedef struct
{
  Cargo *cargo;
  Geometry geometry;
  gboolean is_read_only;
} Fixed;

struct Boot
{
  RunOptions *options;
  char *paths[FLOPPY_COUNT + FIXED_LIMIT]; /* by drive */
  Fixed fixed[FIXED_LIMIT];
  guint fixed_count;
  char *echo;
};

void
boot_free (Boot *boot)
{
  for (size_t i = 0; i < G_N_ELEMENTS (boot->paths); i++)
    g_free (boot->paths[i]);
  for (size_t i = 0; i < FIXED_LIMIT; i++)
    g_clear_pointer (&boot->fixed[i].cargo, cargo_free);
  run_options_free (boot->options);
  g_free (boot->echo);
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
      g_auto (GStrv) options = g_strsplit (drive->options ? drive->options : "", ",", -1);

      letters |= 1U << (drive->letter - 'A');
      if (drive->letter >= FIRST_FIXED && drive->letter < FIRST_FIXED + FIXED_LIMIT)
        boot->fixed[drive->letter - FIRST_FIXED].is_read_only
            = g_strv_contains ((const char *const *) options, "ro");
    }
  while (boot->fixed_count < FIXED_LIMIT && letters >> (FLOPPY_COUNT + boot->fixed_count) & 1)
    letters ^= 1U << (FLOPPY_COUNT + boot->fixed_count++);
  return !letters
         || status_set (error, STATUS_FAILED,
                        "drive %c: a booted DOS takes only C: and up to three more in a row",
                        'A' + g_bit_nth_lsf (letters, -1));
}

static gboolean
check_program (Porter *drives, const RunOptions *options, GError **error)
{
  g_autofree char *file = program_find (options->command[0]);

  return !file || porter_reaches (drives, file)
         || status_set (error, STATUS_FAILED, "%s: for a booted DOS it must be on a drive",
                        options->command[0]);
}

/* ---- The disks ---- */

static Porter *
open_disks (const Boot *boot, GError **error)
{
  g_auto (GStrv) drives = g_new0 (char *, G_N_ELEMENTS (boot->paths) + 1);

  for (guint i = 0; i < FLOPPY_COUNT + boot->fixed_count; i++)
    drives[i] = g_strdup_printf ("%c=%s", 'A' + i, boot->paths[i]);
  return porter_new (&(RunOptions){ .drives = drives }, error);
}

static gboolean
make_fixed_disks (Boot *boot, Porter *drives, GError **error)
{
  for (guint i = 0; i < boot->fixed_count; i++)
    {
      Fixed *fixed = &boot->fixed[i];

      fixed->cargo = cargo_new (drives, (char) (FIRST_FIXED + i), error);
      boot->paths[FLOPPY_COUNT + i]
          = fixed->cargo ? disk_new_fixed (cargo_size (fixed->cargo), &fixed->geometry, error)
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
load (Boot *boot, Porter *drives, GError **error)
{
  g_autoptr (Porter) disks = open_disks (boot, error);

  if (!disks || !floppies_fill (disks, boot->options, error))
    {
      g_prefix_error (error, "%s: ", boot->options->dos);
      return FALSE;
    }
  name_shell (boot->options, floppies_shell (disks));
  for (guint i = 0; i < boot->fixed_count; i++)
    if (!cargo_load (boot->fixed[i].cargo, drives, disks, error))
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
  g_autoptr (Porter) drives = NULL;

  boot->options = run_options_copy (options);
  if (!check_options (options, error) || !count_drives (boot, error)
      || !floppies_new (run_options_boot_image (options), &boot->paths[0], &boot->paths[1], error))
    return NULL;
  drives = porter_new (options, error);
  boot->echo = drives ? supervisor_lend_data ("", 0, error) : NULL;
  return boot->echo && check_program (drives, options, error)
                 && make_fixed_disks (boot, drives, error) && load (boot, drives, error)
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
      const Geometry *geometry = &boot->fixed[i].geometry;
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
boot_echo (const Boot *boot)
{
  return boot->echo;
}

static gboolean
unload (const Boot *boot, GError **error)
{
  g_autoptr (Porter) disks = open_disks (boot, error);
  g_autoptr (Porter) drives = disks ? porter_new (boot->options, error) : NULL;

  for (guint i = 0; drives && i < boot->fixed_count; i++)
    if (!boot->fixed[i].is_read_only && !cargo_return (boot->fixed[i].cargo, disks, drives, error))
      return FALSE;
  return drives && floppies_print_output (disks, error);
}

gboolean
boot_finish (Boot *boot, GError **error)
{
  g_autofree char *echo = NULL;
  gsize size = 0;

  if (!g_file_get_contents (boot->echo, &echo, &size, error))
    return FALSE;
  if (size == sizeof BOOT_SOUND && memcmp (echo, BOOT_SOUND, size) == 0)
    return unload (boot, error);
  return stream_print (stdout, echo, size, error);
}
