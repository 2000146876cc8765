/* Points a run's options at private copies. Every option that names an OS path passes through here.
 * */
#include "cli/regression/sides/private-copies.h"

#include "hostfs/os/path-text.h"
#include "hosts/run/os-search.h"

#include <sys/stat.h>

#define OVERLAY "overlay="

static void
replace (char **text, char *with)
{
  g_free (*text);
  *text = with;
}

/* The path of the copy, or NULL. */
static char *
copy_of (PrivateCopies *copies, const char *name, const char *path, gboolean follows_links,
         GError **error)
{
  g_hash_table_insert (copies->originals, real_path (path), g_strconcat (FILE_RESULT, name, NULL));
  return mirror_copy (&copies->mirror, path, follows_links, error)
             ? mirror_path (&copies->mirror, path)
             : NULL;
}

/* One disk, or each of a set. */
static char *
copy_of_disks (PrivateCopies *copies, const char *name, const char *path, gboolean follows_links,
               GError **error)
{
  g_auto (GStrv) disks = drive_paths_split (path, NULL, NULL);

  for (char **disk = disks; *disk; disk++)
    {
      if (!g_file_test (*disk, G_FILE_TEST_EXISTS))
        {
          trouble (error, "drive %s %s: no such file or directory", name, *disk);
          return NULL;
        }

      char *copy = copy_of (copies, name, *disk, follows_links, error);

      if (!copy)
        return NULL;
      replace (disk, copy);
    }
  return g_strjoinv ("+", disks);
}

static gboolean
turn_drive (PrivateCopies *copies, char **text, GError **error)
{
  g_autoptr (DriveOption) drive = drive_option_parse (*text, error);
  g_autoptr (GString) turned = g_string_new (NULL);
  g_autofree char *copy = NULL;

  if (!drive)
    return FALSE;

  const char name[] = { drive->letter, ':', '\0' };

  copy = copy_of_disks (copies, name, drive->path, drive_option_has (drive, "follow-links"), error);
  if (!copy)
    return FALSE;
  g_string_printf (turned, "%c=%s", drive->letter, copy);
  for (char **option = drive->options; *option; option++)
    {
      const gboolean is_overlay = g_str_has_prefix (*option, OVERLAY);
      g_autofree char *overlay
          = is_overlay ? copy_of (copies, name, *option + strlen (OVERLAY), FALSE, error) : NULL;

      if (is_overlay && !overlay)
        return FALSE;
      g_string_append_printf (turned, ",%s%s", overlay ? OVERLAY : *option, overlay ? overlay : "");
    }
  replace (text, g_strdup (turned->str));
  return TRUE;
}

/* Names C: even where the user did not, since a replay does not change directory. */
static gboolean
turn_drives (PrivateCopies *copies, GError **error)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  const gboolean maps_c = run_options_have_drive (copies->options, 'C');

  for (char **text = copies->options->drives; text && *text; text++)
    g_strv_builder_add (builder, *text);
  if (!maps_c)
    g_strv_builder_add (builder, "C=.");
  copies->starts_in_os_cwd = !maps_c && !copies->options->cwd;
  g_strfreev (copies->options->drives);
  copies->options->drives = g_strv_builder_end (builder);
  for (char **text = copies->options->drives; *text; text++)
    if (!turn_drive (copies, text, error))
      return FALSE;
  return TRUE;
}

static gboolean
turn_shares (PrivateCopies *copies, GError **error)
{
  for (char **text = copies->options->net_shares; text && *text; text++)
    {
      g_auto (GStrv) parts = g_strsplit (*text, "=", 2);
      g_autofree char *copy = NULL;

      if (g_strv_length (parts) < 2)
        continue; /* the run will refuse it */
      copy = copy_of (copies, parts[0], parts[1], FALSE, error);
      if (!copy)
        return FALSE;
      replace (text, g_strconcat (parts[0], "=", copy, NULL));
    }
  return TRUE;
}

/* A driver on one of the drives is found on its copy; any other is copied alone. */
static gboolean
turn_drivers (PrivateCopies *copies, GError **error)
{
  for (char **text = copies->options->devices; text && *text; text++)
    {
      const char *arguments = *text + os_path_length (*text, ",", NULL);
      g_autofree char *name = g_strndup (*text, (size_t) (arguments - *text));
      g_autofree char *file = os_search_program (name);
      g_autofree char *copy
          = file ? copy_of (copies, "--device", file, FALSE, error) : g_strdup (name);

      if (!copy)
        return FALSE;
      replace (text, g_strconcat (copy, arguments, NULL));
    }
  return TRUE;
}

static gboolean
turn_device (PrivateCopies *copies, const char *name, char **path, GError **error)
{
  if (!*path)
    return TRUE;
  replace (path, copy_of (copies, name, *path, FALSE, error));
  return *path != NULL;
}

/* A program that is on no drive gets its directory as one. A name that the guest may know is left
 * as it is, so that it is looked for as `dosplug run` would. */
static gboolean
turn_program (PrivateCopies *copies, GError **error)
{
  char **name = copies->options->command;
  g_autofree char *file = name ? os_search_program (*name) : NULL;
  g_autofree char *directory = file ? g_path_get_dirname (file) : NULL;

  if (!file)
    return TRUE;
  if (!mirror_has (&copies->mirror, file))
    {
      copies->beside_program = copy_of (copies, "beside the program", directory, FALSE, error);
      if (!copies->beside_program)
        return FALSE;
    }
  if (copies->starts_in_os_cwd || **name == '/' || **name == '.' || strstr (*name, ".."))
    replace (name, mirror_path (&copies->mirror, file));
  return TRUE;
}

/* A relative path leads to the copy by itself. */
static void
turn_path (const PrivateCopies *copies, char **path)
{
  if (*path && **path == '/' && (*path)[1] && mirror_has (&copies->mirror, *path))
    replace (path, mirror_path (&copies->mirror, *path));
}

/* OS paths that stand for DOS paths: in --cwd, and with --host-paths among the arguments. */
static void
turn_paths (const PrivateCopies *copies)
{
  RunOptions *options = copies->options;

  turn_path (copies, &options->cwd);
  for (guint i = 1; options->host_paths && options->command && options->command[i]; i++)
    turn_path (copies, &options->command[i]);
}

/* For a file that is only read, whose name starts at `from`. */
static void
make_absolute (char **text, size_t from)
{
  if (*text && g_file_test (*text + from, G_FILE_TEST_IS_REGULAR))
    {
      g_autofree char *real = real_path (*text + from);

      replace (text, g_strdup_printf ("%.*s%s", (int) from, *text, real));
    }
}

void
options_make_absolute (RunOptions *options)
{
  make_absolute (&options->dos, run_options_boot_image (options) ? strlen ("boot=") : 0);
  make_absolute (&options->dosbox_conf, 0);
  if (options->emulator && strchr (options->emulator, '/'))
    make_absolute (&options->emulator, 0);
  for (char **text = options->dos_for; text && *text; text++)
    if (strchr (*text, '='))
      make_absolute (text, strcspn (*text, "=") + 1);
}

PrivateCopies *
private_copies_new (const RunOptions *options, const char *root, GError **error)
{
  g_autoptr (PrivateCopies) copies = g_new0 (PrivateCopies, 1);
  RunOptions *turned = run_options_copy (options);

  copies->options = turned;
  copies->originals = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  mirror_init (&copies->mirror, root);
  copies->directory = mirror_path (&copies->mirror, ".");

  options_make_absolute (turned);
  if (!turn_drives (copies, error) || !turn_shares (copies, error) || !turn_drivers (copies, error)
      || !turn_device (copies, "AUX", &turned->aux, error)
      || !turn_device (copies, "PRN", &turned->printer, error) || !turn_program (copies, error))
    return NULL;
  turn_paths (copies);
  if (g_mkdir_with_parents (copies->directory, S_IRWXU) != 0)
    {
      trouble_with (error, copies->directory);
      return NULL;
    }
  return g_steal_pointer (&copies);
}

void
private_copies_free (PrivateCopies *copies)
{
  run_options_free (copies->options);
  g_free (copies->directory);
  g_free (copies->beside_program);
  mirror_clear (&copies->mirror);
  g_hash_table_unref (copies->originals);
  g_free (copies);
}

void
private_copies_add_changes (const PrivateCopies *copies, Results *results)
{
  GHashTableIter originals;
  void *original, *name;

  g_hash_table_iter_init (&originals, copies->originals);
  while (g_hash_table_iter_next (&originals, &original, &name))
    {
      g_autofree char *copy = mirror_path (&copies->mirror, original);

      results_add_changes (results, name, original, copy);
    }
}
