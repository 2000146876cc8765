/* Keeps the sets of disks of a run, and changes their disks. */
#include "hosts/run/drives/disk-sets.h"

#include "dosplug-drive.h"
#include "hosts/run/drives/disk.h"

typedef struct
{
  char letter;
  GStrv paths, options;
  guint current;
} DiskSet;

GStrv
disk_set_paths (const char *path)
{
  GStrv paths = g_strsplit (path, "+", g_file_test (path, G_FILE_TEST_EXISTS) ? 1 : -1);

  for (char **each = paths; *each; each++)
    if (each > paths && g_str_has_prefix (*each, "~/"))
      {
        g_autofree char *given = *each;

        *each = g_strconcat (g_get_home_dir (), given + 1, NULL);
      }
  return paths;
}

/* The old disk goes first, since the new one may be the same image. */
static gboolean
change_to (Session *session, DiskSet *set, guint number)
{
  const DosplugDriveApi *drives = session->api->extension (DOSPLUG_DRIVE);

  set->current = number;
  return session_check (session, drives->eject (session->dos, set->letter))
         && disk_insert (session, &(DriveOption){ set->letter, set->paths[number], set->options });
}

static void
set_free (void *data)
{
  DiskSet *set = data;

  g_strfreev (set->paths);
  g_strfreev (set->options);
  g_free (set);
}

/* Each disk is tried, the last first, so that a bad one is refused now and not half-way through. */
gboolean
disk_sets_add (Session *session, const DriveOption *drive, GStrv paths)
{
  DiskSet *set = g_new (DiskSet, 1);

  *set = (DiskSet){ drive->letter, g_strdupv (paths), g_strdupv (drive->options), 0 };
  if (!session->disk_sets)
    session->disk_sets = g_ptr_array_new_with_free_func (set_free);
  g_ptr_array_add (session->disk_sets, set);
  session->disk_key.is_caught = TRUE;
  for (guint number = g_strv_length (paths); number-- > 0;)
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
      const guint count = g_strv_length (set->paths);

      if (!change_to (session, set, (set->current + 1) % count))
        return;

      g_autofree char *name = g_path_get_basename (set->paths[set->current]);
      g_autofree char *line = g_strdup_printf ("drive %c: now has disk %u of %u, %s", set->letter,
                                               set->current + 1, count, name);

      status_print (session->error_fd, line);
    }
}
