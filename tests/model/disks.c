/* Makes disks of each kind, puts them in the drive, and checks what is left on them. */
#include <glib/gstdio.h>

#include "tests/model/world.h"
#include "tests/support/own-drives.h"

static void
run_tool (const char *command, const Disk *disk)
{
  g_autofree char *script
      = g_strconcat ("PATH=$PATH:/usr/sbin:/sbin; exec ", command, " 2>&1", NULL);
  const char *words[] = { "/bin/sh", "-c", script, disk->path, NULL };
  g_autofree char *output = NULL;
  int status = -1;

  g_spawn_sync (NULL, (char **) words, NULL, G_SPAWN_LEAVE_DESCRIPTORS_OPEN, NULL, NULL, &output,
                NULL, &status, NULL);
  if (status != 0)
    fail ("%s: %s", command, output);
}

bool
disk_is_image (const Disk *disk)
{
  return disk->base >= BASE_FAT12;
}

void
disk_make (Disk *disk, Base base, unsigned number)
{
  static const char *const formats[BASE_COUNT] = { [BASE_FAT12] = "-F 12 -C \"$0\" 8000",
                                                   [BASE_FAT16] = "-F 16 -s 2 -C \"$0\" 16000",
                                                   [BASE_FAT32] = "-F 32 -C \"$0\" 34000",
                                                   [BASE_OWN_DISK] = "-F 32 -C \"$0\" 34000" };

  *disk = (Disk){ base, number, g_strdup_printf ("%s/disk%u", world.scratch, number), tree_new () };
  if (disk_is_image (disk))
    {
      g_autofree char *command = g_strdup_printf ("mkfs.fat -i %u %s", number + 1, formats[base]);

      run_tool (command, disk);
    }
  else
    g_mkdir (disk->path, 0700);
}

void
disk_insert (Disk *disk)
{
  g_autofree char *options
      = disk->base_tree ? g_strdup_printf ("label=DISK%u,overlay=%s.top", disk->number, disk->path)
                        : g_strdup_printf ("label=DISK%u", disk->number);

  world.disk = disk;
  if (disk->base == BASE_OWN_FILES)
    {
      const DosplugFiles files = own_files (disk->path);

      expect_done (DRIVES->insert_files (pc->dos, 'D', &files, options));
    }
  else if (disk->base == BASE_OWN_DISK)
    {
      const DosplugDisk sectors = own_disk (disk->path, 512);

      expect_done (DRIVES->insert_disk (pc->dos, 'D', &sectors, options));
    }
  else
    expect_done (DRIVES->insert_path (pc->dos, 'D', disk->path, options));
}

static void
compare_in_new_run (Disk *disk)
{
  world.disk = disk;
  run_start (world.runs, 0, false);
  compare_disk ();
  run_finish (world.runs);
}

void
disk_finish (Disk *disk)
{
  trace ("disk %u, mounted again", disk->number);
  compare_in_new_run (disk);
  if (disk->base_tree)
    {
      trace ("its base");
      g_ptr_array_unref (disk->tree);
      disk->tree = g_steal_pointer (&disk->base_tree);
      compare_in_new_run (disk);
    }
  if (disk_is_image (disk))
    run_tool ("fsck.fat -n \"$0\"", disk);
  g_ptr_array_unref (disk->tree);
  g_free (disk->path);
}
