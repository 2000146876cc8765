/* Keeps the sets of disks of a run, and changes their disks. */
#include "hosts/run/drives/disk-sets.h"

#include "dosplug-drive.h"
#include "hostfs/os/path-text.h"
#include "hosts/run/drives/disk.h"

#include <errno.h>
#include <string.h>

#define OVERLAY_MARK ".wh..wh.dosplug" /* see docs/drives.md */

typedef struct
{
  GPtrArray *disks; /* of DriveOption */
  guint current;
} DiskSet;

/* ---- Overlays ---- */

static gboolean
is_overlay (const char *directory)
{
  g_autofree char *mark = g_build_filename (directory, OVERLAY_MARK, NULL);

  return g_file_test (mark, G_FILE_TEST_EXISTS);
}

/* A disk's overlay is named after it, so that it stays that disk's when the set is written in
 * another order. Different disks of one name are numbered by their paths, from the second on. */
static char *
overlay_of (const char *top, GStrv paths, guint number)
{
  g_autofree char *own = os_path_absolute (paths[number], NULL);
  g_autofree char *name = g_path_get_basename (own);
  g_autoptr (GHashTable) namesakes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (char **path = paths; *path; path++)
    {
      g_autofree char *other = os_path_absolute (*path, NULL);

      if (strcmp (other, own) <= 0 && strcmp (strrchr (other, '/'), strrchr (own, '/')) == 0)
        g_hash_table_add (namesakes, g_steal_pointer (&other));
    }
  return g_hash_table_size (namesakes) == 1
             ? g_build_filename (top, name, NULL)
             : g_strdup_printf ("%s/%s.%u", top, name, g_hash_table_size (namesakes));
}

/* Earlier releases kept the changes to all disks in one overlay, which cannot be sorted out. */
static gboolean
is_one_overlay (const char *top, GStrv paths)
{
  for (guint number = 0; paths[number]; number++)
    {
      g_autofree char *own = overlay_of (top, paths, number);

      if (is_overlay (own))
        return FALSE;
    }
  return is_overlay (top);
}

static gboolean
separate_overlays (Session *session, const DriveOption *drive, GStrv paths, DiskSet *set)
{
  const char *top = drive_option_value (drive, "overlay");

  if (!top || !*top)
    return TRUE;
  if (is_one_overlay (top, paths))
    {
      g_autofree char *line = g_strdup_printf (
          "drive %c: %s is one overlay, so its files show on every disk of the set; name a new "
          "directory to give each disk its own",
          drive->letter, top);

      status_print (session->error_fd, line);
      return TRUE;
    }
  for (guint number = 0; paths[number]; number++)
    {
      g_autofree char *own = overlay_of (top, paths, number);

      /* It must exist for a comma to count as part of its name. */
      if (g_mkdir_with_parents (own, 0777) != 0)
        return session_fail (session, STATUS_FAILED, "drive %c: %s: %s", drive->letter, own,
                             g_strerror (errno));
      drive_option_set (set->disks->pdata[number], "overlay", own);
    }
  return TRUE;
}

/* ---- Changing disks ---- */

/* The old disk goes first, since the new one may be the same image. */
static gboolean
change_to (Session *session, DiskSet *set, guint number)
{
  const DosplugDriveApi *drives = session->api->extension (DOSPLUG_DRIVE);
  const DriveOption *disk = set->disks->pdata[number];

  set->current = number;
  return session_check (session, drives->eject (session->dos, disk->letter))
         && disk_insert (session, disk);
}

static void
set_free (void *set)
{
  g_ptr_array_unref (((DiskSet *) set)->disks);
  g_free (set);
}

/* Each disk is tried, the last first, so that a bad one is refused now and not half-way through. */
gboolean
disk_sets_add (Session *session, const DriveOption *drive, GStrv paths)
{
  g_autofree char *options = drive_option_list (drive);
  DiskSet *set = g_new0 (DiskSet, 1);

  set->disks = g_ptr_array_new_with_free_func ((GDestroyNotify) drive_option_free);
  for (char **path = paths; *path; path++)
    g_ptr_array_add (set->disks, drive_option_new (drive->letter, *path, options));
  if (!session->disk_sets)
    session->disk_sets = g_ptr_array_new_with_free_func (set_free);
  g_ptr_array_add (session->disk_sets, set);
  session->disk_key.is_caught = TRUE;
  if (!separate_overlays (session, drive, paths, set))
    return FALSE;
  for (guint number = set->disks->len; number-- > 0;)
    if (!change_to (session, set, number))
      return FALSE;
  return TRUE;
}

void
disk_sets_next (Session *session)
{
  for (guint i = 0; session->disk_sets && i < session->disk_sets->len; i++)
    {
      DiskSet *set = session->disk_sets->pdata[i];
      const guint count = set->disks->len;

      if (!change_to (session, set, (set->current + 1) % count))
        return;

      const DriveOption *disk = set->disks->pdata[set->current];
      g_autofree char *name = g_path_get_basename (disk->path);
      g_autofree char *line = g_strdup_printf ("drive %c: now has disk %u of %u, %s", disk->letter,
                                               set->current + 1, count, name);

      status_print (session->error_fd, line);
    }
}
