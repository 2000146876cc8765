/* Fills the scratch hard disks, decides whether their changes can go back, and reports those that
 * do not. */
#include "hosts/qemu/launcher/drive-copies.h"

#include "hosts/qemu/boot-protocol.h"
#include "hosts/qemu/launcher/copy-back.h"

enum
{
  CLUSTER_SIZE = 0x1000
};

typedef struct
{
  char letter;
  ScratchDisk disk;
  ScratchFiles *before, *after; /* `after` is NULL if the disk could not be read again */
  char *damage;
} DriveCopy;

struct DriveCopies
{
  DosFileAccess *drives;
  guint count;
  DriveCopy each[];
};

/* ---- Before the run ---- */

static uint64_t
room_for (const GPtrArray *items)
{
  uint64_t size = 0;

  for (guint i = 0; i < items->len; i++)
    size += (uint64_t) ((const DosFileEntry *) items->pdata[i])->size + CLUSTER_SIZE;
  return size;
}

static gboolean
fill_disk (const DriveCopy *copy, DosFileAccess *drives, const GPtrArray *items, GError **error)
{
  g_autofree char *drive = g_strdup_printf ("%c=%s", copy->letter, copy->disk.path);
  g_autoptr (DosFileAccess) disk
      = dos_file_access_new (&(RunOptions){ .drives = (char *[]){ drive, NULL } }, error);

  for (guint i = 0; disk && i < items->len; i++)
    {
      const DosFileEntry *item = items->pdata[i];
      const gboolean is_file = !(item->attributes & ATTRIBUTE_DIRECTORY);
      g_autoptr (GBytes) data = is_file ? dos_file_access_read (drives, item->path, error) : NULL;

      if ((is_file && !data) || !dos_file_access_write (disk, item, data, error))
        return FALSE;
    }
  return disk != NULL;
}

static gboolean
copy_drive (DriveCopy *copy, DosFileAccess *drives, GError **error)
{
  g_autoptr (GPtrArray) items = dos_file_access_list (drives, copy->letter, error);

  if (items && scratch_disk_init (&copy->disk, room_for (items), error)
      && fill_disk (copy, drives, items, error))
    copy->before = scratch_files_new (&copy->disk, copy->letter, NULL, error);
  return copy->before != NULL;
}

DriveCopies *
drive_copies_new (DosFileAccess *drives, guint count, GError **error)
{
  g_autoptr (DriveCopies) copies = g_malloc0 (sizeof *copies + count * sizeof (DriveCopy));

  copies->drives = drives;
  copies->count = count;
  for (guint i = 0; i < count; i++)
    {
      copies->each[i].letter = (char) (FIRST_COPIED_DRIVE + i);
      if (!copy_drive (&copies->each[i], drives, error))
        {
          g_prefix_error (error, "making a scratch disk: ");
          return NULL;
        }
    }
  return g_steal_pointer (&copies);
}

void
drive_copies_free (DriveCopies *copies)
{
  for (DriveCopy *copy = copies->each; copy < copies->each + copies->count; copy++)
    {
      g_clear_pointer (&copy->before, scratch_files_free);
      g_clear_pointer (&copy->after, scratch_files_free);
      scratch_disk_clear (&copy->disk);
      g_free (copy->damage);
    }
  g_free (copies);
}

const ScratchDisk *
drive_copies_disk (const DriveCopies *copies, guint index)
{
  return &copies->each[index].disk;
}

/* ---- After the run ---- */

static void
find_changes (DriveCopy *copy, GPtrArray *changes)
{
  g_autoptr (GError) error = NULL;

  copy->after = scratch_files_new (&copy->disk, copy->letter, copy->before, &error);
  copy->damage = g_strdup (copy->after ? scratch_files_damage (copy->after) : error->message);
  if (copy->after)
    changed_files_add (changes, copy->before, copy->after);
}

/* A file that a damaged disk lacks was not necessarily deleted. */
static gboolean
report_changes (const DriveCopy *copy, const GPtrArray *changes, gboolean were_tried,
                GStrvBuilder *lines)
{
  gboolean has_any = FALSE;

  for (guint i = 0; i < changes->len; i++)
    {
      const FileChange *change = changes->pdata[i];
      const gboolean is_its_own = change->after
                                      ? change->after->disk == copy->after
                                      : change->before->disk == copy->before && !copy->damage;
      g_autofree char *what
          = is_its_own && (change->failure || !were_tried) ? file_change_describe (change) : NULL;
      g_autofree char *line = g_strconcat ("not copied back: ", what, change->failure ? ": " : NULL,
                                           change->failure, NULL);

      if (what)
        g_strv_builder_add (lines, line);
      has_any |= what != NULL;
    }
  return has_any;
}

static void
keep_disk (const DriveCopy *copy, GStrvBuilder *lines)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *path = scratch_disk_save (&copy->disk, &error);
  g_autofree char *line
      = path
            ? g_strdup_printf ("the scratch disk of %c: is kept in %s", copy->letter, path)
            : g_strdup_printf ("the scratch disk of %c: is lost: %s", copy->letter, error->message);

  g_strv_builder_add (lines, line);
}

GStrv
drive_copies_finish (DriveCopies *copies, gboolean has_ended)
{
  g_autoptr (GStrvBuilder) lines = g_strv_builder_new ();
  g_autoptr (GPtrArray) changes = changed_files_new ();
  DriveCopy *const end = copies->each + copies->count;
  const gboolean is_private = g_getenv (BOOT_PRIVATE_DRIVES_VARIABLE) != NULL;
  gboolean is_sound = has_ended;

  if (is_private && !has_ended)
    return g_strv_builder_end (lines);
  for (DriveCopy *copy = copies->each; copy < end; copy++)
    {
      g_autofree char *line = NULL;

      find_changes (copy, changes);
      if (!copy->damage)
        continue;
      line = g_strdup_printf ("the scratch disk of %c: is damaged, so no drive was changed: %s",
                              copy->letter, copy->damage);
      g_strv_builder_add (lines, line);
      is_sound = FALSE;
    }
  if (is_sound)
    copy_back (copies->drives, changes);
  for (const DriveCopy *copy = copies->each; copy < end; copy++)
    {
      const gboolean is_needed = report_changes (copy, changes, is_sound, lines) || copy->damage
                                 || (!has_ended && scratch_files_have_lost_clusters (copy->after));

      if (is_needed && !is_private)
        keep_disk (copy, lines);
    }
  return g_strv_builder_end (lines);
}
