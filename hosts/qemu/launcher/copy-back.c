/* Changes the drives in an order that leaves every file its old data or its new, wherever it stops.
 *
 * All new data is first stored in temporary files. A file whose name is wanted is set aside under a
 * temporary name, which also undoes swaps and cycles. Deleting comes last, and only if nothing has
 * failed on any drive, since the program may have moved the data by copying it. */
#include "hosts/qemu/launcher/copy-back.h"

#include "hosts/run/options/status.h"

#include <string.h>

/* Where a file is on its drive now. */
typedef struct
{
  const FileChange *directory; /* NULL for a root */
  char *name;                  /* NULL while it is not there */
  char *new_data;              /* the name of a temporary file in the change's `to`, or NULL */
  char *long_name;             /* the one that it takes to another directory, or NULL */
  gboolean has_left;           /* its old path */
  gboolean is_aside;
  gboolean must_stay; /* what was to take its place could not be written */
} Progress;

typedef struct
{
  DosFileAccess *drives;
  GPtrArray *changes;
  Progress *progress;    /* for each change */
  GHashTable *names;     /* all that the scratch disks have */
  GHashTable *unwritten; /* the checksums of data that could not be stored */
  guint temporary_count;
  gboolean has_failed, may_delete;
} CopyBack;

typedef gboolean Step (CopyBack *copy, const FileChange *change, GError **error);

static gboolean
refuse (GError **error, const char *reason)
{
  return status_set (error, STATUS_FAILED, "%s", reason);
}

/* ---- Paths ---- */

static Progress *
progress_of (const CopyBack *copy, const FileChange *change)
{
  return &copy->progress[change->index];
}

static char *
path_in (const CopyBack *copy, const FileChange *directory, const char *name)
{
  GString *path = g_string_new (name);

  for (; directory; directory = progress_of (copy, directory)->directory)
    g_string_prepend (g_string_prepend_c (path, '\\'), progress_of (copy, directory)->name);
  return g_string_free (path, FALSE);
}

static char *
path_of (const CopyBack *copy, const FileChange *change)
{
  return path_in (copy, progress_of (copy, change)->directory, progress_of (copy, change)->name);
}

static void
note_path (CopyBack *copy, const FileChange *change, const FileChange *directory, const char *name)
{
  Progress *progress = progress_of (copy, change);

  g_free (progress->name);
  progress->name = g_strdup (name);
  progress->directory = directory;
  progress->has_left = TRUE;
  progress->is_aside = FALSE;
}

static char *
temporary_name (CopyBack *copy, const FileChange *directory, const char *extension)
{
  for (;;)
    {
      g_autofree char *name = g_strdup_printf ("~DP%X.%s", ++copy->temporary_count, extension);
      g_autofree char *path = path_in (copy, directory, name);

      if (!g_hash_table_contains (copy->names, name) && !dos_file_access_has (copy->drives, path))
        return g_steal_pointer (&name);
    }
}

/* ---- What others have done during the run ---- */

static gboolean
check_unchanged (CopyBack *copy, const FileChange *change, GError **error)
{
  g_autofree char *path = path_of (copy, change);
  g_autoptr (GBytes) data = dos_file_access_read (copy->drives, path, error);

  return data
         && (scratch_file_has_data (change->before, data)
             || status_set (error, STATUS_FAILED, "something else changed %s during the run",
                            change->before->entry.path));
}

/* For a file or directory that the program deleted. If it has gone already, that is noted. */
static gboolean
check_deletable (CopyBack *copy, const FileChange *change, GError **error)
{
  g_autofree char *path = path_of (copy, change);

  if (!dos_file_access_lacks (copy->drives, path))
    return scratch_file_is_directory (change->before) || check_unchanged (copy, change, error);
  note_path (copy, change, change->from, NULL);
  return TRUE;
}

/* ---- Names ---- */

static gboolean
rename_to (CopyBack *copy, const FileChange *change, const FileChange *directory, const char *name,
           GError **error)
{
  g_autofree char *from = path_of (copy, change);
  g_autofree char *to = path_in (copy, directory, name);

  if (!dos_file_access_rename (copy->drives, from, to, error))
    return FALSE;
  note_path (copy, change, directory, name);
  return TRUE;
}

static gboolean
set_aside (CopyBack *copy, const FileChange *change, GError **error)
{
  g_autofree char *name = temporary_name (copy, change->from, "OLD");

  progress_of (copy, change)->is_aside = rename_to (copy, change, change->from, name, error);
  return progress_of (copy, change)->is_aside;
}

static gboolean
check_directory (const CopyBack *copy, const FileChange *change, GError **error)
{
  return progress_of (copy, change->to)->name || refuse (error, "its directory could not be made");
}

/* Frees the path that the change is to have. */
static gboolean
make_way (CopyBack *copy, const FileChange *change, GError **error)
{
  const FileChange *holder = change->predecessor;

  if (!check_directory (copy, change, error))
    return FALSE;
  if (!holder || progress_of (copy, holder)->has_left)
    return TRUE;
  if (holder->failure || progress_of (copy, holder)->must_stay)
    return refuse (error, "the file that had the name still has it");
  if (!holder->after && !check_deletable (copy, holder, error))
    return FALSE;
  return progress_of (copy, holder)->has_left || set_aside (copy, holder, error);
}

/* An alias means nothing in another directory, so what moves under one goes by its long name. */
static gboolean
find_long_name (CopyBack *copy, const FileChange *change, GError **error)
{
  Progress *progress = progress_of (copy, change);

  if (!change->before || !change->after || change->from == change->to
      || strcmp (change->before->name, change->after->name) != 0)
    return TRUE;
  progress->long_name = dos_file_access_long_name (copy->drives, change->before->entry.path, error);
  return progress->long_name != NULL;
}

static gboolean
move_as (CopyBack *copy, const FileChange *change, const char *long_name, GError **error)
{
  g_autofree char *from = path_of (copy, change);
  g_autofree char *to = path_in (copy, change->to, long_name);
  g_autofree char *name = NULL;

  if (!dos_file_access_move (copy->drives, from, to, error))
    return FALSE;
  name = dos_file_access_short_name (copy->drives, to, error);
  note_path (copy, change, change->to, name ? name : long_name);
  return name != NULL;
}

static gboolean
move (CopyBack *copy, const FileChange *change, GError **error)
{
  Progress *progress = progress_of (copy, change);
  g_autofree char *path = NULL;
  g_autofree char *name = NULL;

  if (progress->must_stay)
    return refuse (error, "the file that takes its place could not be written");
  if (!make_way (copy, change, error))
    return FALSE;
  path = progress->long_name ? path_in (copy, change->to, progress->long_name) : NULL;
  if (path && !dos_file_access_has (copy->drives, path))
    return move_as (copy, change, progress->long_name, error);
  if (scratch_file_is_directory (change->after) && change->from != change->to)
    {
      /* Only the call for long names moves a directory, and it would spell this one in capitals. */
      name = temporary_name (copy, change->to, "OLD");
      if (!move_as (copy, change, name, error))
        return FALSE;
      progress->is_aside = TRUE;
    }
  return rename_to (copy, change, change->to, change->after->name, error);
}

/* ---- The steps ---- */

static gboolean
place_directory (CopyBack *copy, const FileChange *change, GError **error)
{
  g_autofree char *path = NULL;

  if (!change->after || !scratch_file_is_directory (change->after))
    return TRUE;
  if (change->before)
    return !file_change_moves (change) || move (copy, change, error);
  if (!make_way (copy, change, error))
    return FALSE;
  path = path_in (copy, change->to, change->after->name);
  if (!dos_file_access_make_directory (copy->drives, path, error))
    return FALSE;
  note_path (copy, change, change->to, change->after->name);
  return TRUE;
}

static gboolean
write_temporary (CopyBack *copy, const FileChange *change, GError **error)
{
  g_autofree char *name = temporary_name (copy, change->to, "NEW");
  g_autofree char *path = path_in (copy, change->to, name);
  g_autoptr (GBytes) data = scratch_file_read (change->after);
  DosFileEntry entry = change->after->entry;

  entry.path = path;
  if (!dos_file_access_create (copy->drives, &entry, data, error))
    return FALSE;
  progress_of (copy, change)->new_data = g_steal_pointer (&name);
  return TRUE;
}

static gboolean
store_data (CopyBack *copy, const FileChange *change, GError **error)
{
  if (!change->after || !file_change_writes (change)
      || (check_directory (copy, change, error) && write_temporary (copy, change, error)))
    return TRUE;
  g_hash_table_add (copy->unwritten, change->after->checksum);
  if (change->predecessor)
    progress_of (copy, change->predecessor)->must_stay = TRUE;
  return FALSE;
}

static gboolean
name_new_file (CopyBack *copy, const FileChange *change, GError **error)
{
  Progress *progress = progress_of (copy, change);

  note_path (copy, change, change->to, progress->new_data);
  if (!make_way (copy, change, error)
      || !rename_to (copy, change, change->to, change->after->name, error))
    return FALSE;
  g_clear_pointer (&progress->new_data, g_free);
  return TRUE;
}

static gboolean
place_file (CopyBack *copy, const FileChange *change, GError **error)
{
  if (!change->after || scratch_file_is_directory (change->after)
      || progress_of (copy, change)->long_name)
    return TRUE;
  if (!change->before)
    return name_new_file (copy, change, error);
  return !file_change_moves (change) || move (copy, change, error);
}

/* These come after the others, so that their new aliases take no name that is wanted. */
static gboolean
place_long_named_file (CopyBack *copy, const FileChange *change, GError **error)
{
  return !progress_of (copy, change)->long_name || scratch_file_is_directory (change->after)
         || move (copy, change, error);
}

/* The file is written in place, as the program wrote it, so that it keeps its mode and links. */
static gboolean
overwrite (CopyBack *copy, const FileChange *change, GError **error)
{
  Progress *progress = progress_of (copy, change);
  g_autofree char *path = NULL;
  g_autofree char *temporary = NULL;
  g_autoptr (GBytes) data = NULL;
  DosFileEntry entry;

  if (!progress->new_data)
    return TRUE;
  if (change->before->entry.size
      && g_hash_table_contains (copy->unwritten, change->before->checksum))
    return refuse (error, "a copy of its old data could not be written");
  entry = change->after->entry;
  entry.path = path = path_of (copy, change);
  temporary = path_in (copy, change->to, progress->new_data);
  data = scratch_file_read (change->after);
  if (!check_unchanged (copy, change, error)
      || (change->before->entry.attributes & ATTRIBUTE_READ_ONLY
          && !dos_file_access_set_attributes (
              copy->drives, path, change->before->entry.attributes ^ ATTRIBUTE_READ_ONLY, error))
      || !dos_file_access_overwrite (copy->drives, &entry, data, error)
      || !dos_file_access_remove (copy->drives, &(DosFileEntry){ .path = temporary }, error))
    return FALSE;
  g_clear_pointer (&progress->new_data, g_free);
  return TRUE;
}

static gboolean
update_entry (CopyBack *copy, const FileChange *change, GError **error)
{
  g_autofree char *path = change->after ? path_of (copy, change) : NULL;
  const gboolean is_written = !change->before || file_change_writes (change);
  DosFileEntry entry;

  if (!path)
    return TRUE;
  entry = change->after->entry;
  entry.path = path;
  if (!is_written && file_change_dates (change)
      && !(check_unchanged (copy, change, error)
           && dos_file_access_set_time (copy->drives, &entry, error)))
    return FALSE;
  return (!is_written && change->before->entry.attributes == entry.attributes)
         || dos_file_access_set_attributes (copy->drives, path, entry.attributes, error);
}

static gboolean
delete_file (CopyBack *copy, const FileChange *change, GError **error)
{
  g_autofree char *path = NULL;
  DosFileEntry entry;

  if (change->after || !progress_of (copy, change)->name)
    return TRUE;
  if (!copy->may_delete)
    return refuse (error, "nothing is deleted when other changes have failed");
  if (!check_deletable (copy, change, error))
    return FALSE;
  if (!progress_of (copy, change)->name)
    return TRUE;
  path = path_of (copy, change);
  entry = change->before->entry;
  entry.path = path;
  if (!dos_file_access_remove (copy->drives, &entry, error))
    return FALSE;
  note_path (copy, change, change->from, NULL);
  return TRUE;
}

/* ---- The whole ---- */

/* A change that has failed takes no further step. */
static void
take_step (CopyBack *copy, Step *step)
{
  for (guint i = 0; i < copy->changes->len; i++)
    {
      FileChange *change = copy->changes->pdata[i];
      g_autoptr (GError) error = NULL;

      if (change->failure || step (copy, change, &error))
        continue;
      change->failure = g_strdup (error->message);
      copy->has_failed = TRUE;
    }
}

static void
add_to_failure (const CopyBack *copy, FileChange *change, const char *what,
                const FileChange *directory, const char *name)
{
  g_autofree char *path = path_in (copy, directory, name);
  g_autofree char *failure = change->failure;

  change->failure = g_strdup_printf ("%s; %s %s", failure, what, path);
}

/* Gives what is still set aside its name back, if that is free, and says what remains elsewhere. */
static void
account_for_temporaries (CopyBack *copy)
{
  for (guint i = 0; i < copy->changes->len; i++)
    {
      const FileChange *change = copy->changes->pdata[i];
      const Progress *progress = progress_of (copy, change);

      if (progress->is_aside && progress->directory == change->from)
        rename_to (copy, change, change->from, change->before->name, NULL);
    }
  for (guint i = 0; i < copy->changes->len; i++)
    {
      FileChange *change = copy->changes->pdata[i];
      const Progress *progress = progress_of (copy, change);

      if (progress->is_aside)
        add_to_failure (copy, change, "the old one is now", progress->directory, progress->name);
      if (progress->new_data)
        add_to_failure (copy, change, "the new data is in", change->to, progress->new_data);
    }
}

void
copy_back (DosFileAccess *drives, GPtrArray *changes)
{
  static Step *const steps[] = { find_long_name,        place_directory, store_data,  place_file,
                                 place_long_named_file, overwrite,       update_entry };
  g_autofree Progress *progress = g_new0 (Progress, changes->len);
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) unwritten = g_hash_table_new (g_str_hash, g_str_equal);
  CopyBack copy = { .drives = drives,
                    .changes = changes,
                    .progress = progress,
                    .names = names,
                    .unwritten = unwritten };

  for (guint i = 0; i < changes->len; i++)
    {
      const FileChange *change = changes->pdata[i];

      progress[i].directory = change->from;
      progress[i].name = change->before ? g_strdup (change->before->name) : NULL;
      if (change->after)
        g_hash_table_add (names, (void *) change->after->name);
    }
  dos_file_access_refresh (drives);
  for (size_t i = 0; i < G_N_ELEMENTS (steps); i++)
    take_step (&copy, steps[i]);
  copy.may_delete = !copy.has_failed;
  take_step (&copy, delete_file);
  account_for_temporaries (&copy);
  for (guint i = 0; i < changes->len; i++)
    {
      g_free (progress[i].name);
      g_free (progress[i].new_data);
      g_free (progress[i].long_name);
    }
}
