/* A device whose reads have to wait, as a guest's driver's do: each call is made until it is done.
 */
#include <criterion/criterion.h>

#include "hostfs/device.h"
#include "tests/hostfs/rig.h"

typedef struct
{
  FsDevice device;
  uint8_t *bytes;
  GHashTable *fetched; /* the reads of the call under way that have waited already */
  unsigned waits;
} SlowDevice;

static DosError
read_slowly (FsDevice *device, uint64_t first, uint32_t count, void *data)
{
  SlowDevice *slow = (SlowDevice *) device;

  if (g_hash_table_add (slow->fetched, GUINT_TO_POINTER (first)))
    {
      slow->waits++;
      return DOS_PENDING;
    }
  memcpy (data, slow->bytes + first, count);
  return DOS_OK;
}

static DosError
write_at_once (FsDevice *device, uint64_t first, uint32_t count, const void *data)
{
  memcpy (((SlowDevice *) device)->bytes + first, data, count);
  return DOS_OK;
}

static void
keep_open (FsDevice *device G_GNUC_UNUSED)
{
}

#define DONE(call)                                                                                 \
  do                                                                                               \
    {                                                                                              \
      DosError error;                                                                              \
      g_hash_table_remove_all (slow->fetched);                                                     \
      while ((error = (call)) == DOS_PENDING)                                                      \
        continue;                                                                                  \
      cr_assert_eq (error, DOS_OK);                                                                \
    }                                                                                              \
  while (0)

static void
work (Rig *rig, SlowDevice *slow)
{
  FsHandle *handle = NULL;
  FsCursor cursor;
  FsEntry entry;
  uint32_t done = 0;

  DONE (fs_make_directory (rig->drive, "A", FS_STAMP_NOW));
  DONE (fs_make_directory (rig->drive, "B", FS_STAMP_NOW));
  for (int i = 0; i < 60; i++)
    {
      g_autofree char *name = g_strdup_printf ("A\\A rather long name, number %d", i);
      g_autofree char *moved = g_strdup_printf ("B\\Moved %d", i);

      DONE (rig_create (rig, name, &handle));
      DONE (fs_write (handle, 5000, "text", 4, &done));
      cr_assert_eq (fs_close (handle), DOS_OK);
      DONE (i % 2 ? fs_remove (rig->drive, name) : fs_rename (rig->drive, name, moved));
    }
  DONE (fs_rename (rig->drive, "B", "A\\C"));
  DONE (fs_search_start (rig->drive, "A", &cursor));
  for (const char *first = "..C"; *first; first++)
    {
      fs_reload (rig->drive, NULL);
      DONE (fs_search_next (rig->drive, &cursor, ANY_NAME, &entry));
      cr_assert_eq (entry.name[0], *first);
    }
}

Test (waiting, a_call_that_is_made_again_acts_once)
{
  g_autoptr (Rig) rig = rig_new (437, false);
  g_autofree char *path = rig_path (rig, "disk.img");
  g_autofree char *bytes = NULL;
  g_autoptr (GHashTable) fetched = g_hash_table_new (NULL, NULL);
  gsize size = 0;

  cr_assert (rig_shell (rig, "mkfs.fat -C disk.img 1440")
             && g_file_get_contents (path, &bytes, &size, NULL));

  SlowDevice slow = { .device = { read_slowly, write_at_once, NULL, keep_open, .sector_size = 1,
                                  .sectors = UINT32_MAX, .may_wait = true },
                      .bytes = (uint8_t *) bytes,
                      .fetched = fetched };

  rig->drive = fs_mount_device (rig->fs, &slow.device, NULL, NULL);
  cr_assert_eq (slow.waits, 0);
  work (rig, &slow);
  cr_assert_gt (slow.waits, 60);
  g_clear_pointer (&rig->drive, fs_unmount);
  cr_assert (g_file_set_contents (path, bytes, (gssize) size, NULL));
  cr_assert (rig_shell (rig, "fsck.fat -n disk.img; test $(mdir -b -/ -i disk.img | wc -l) = 32"));
}
