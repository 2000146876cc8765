/* The kinds of drive that scenarios are played on. */
#include "tests/faults/drive-kinds.h"

#include <glib/gstdio.h>

#include "tests/faults/image.h"
#include "tests/faults/player.h"
#include "tests/support/own-drives.h"
#include "tests/support/scratch.h"

char *
drive_base (const char *directory)
{
  return g_build_filename (directory, "base", NULL);
}

static const DosplugDriveApi *
drive_api (const Machine *machine)
{
  return machine->api->extension (DOSPLUG_DRIVE);
}

static DosplugStatus
insert_path (const DriveKind *kind, Machine *machine, const char *directory)
{
  g_autofree char *base = drive_base (directory);
  g_autofree char *options
      = kind->has_overlay ? g_strdup_printf ("overlay=%s/top", directory) : NULL;

  return drive_api (machine)->insert_path (machine->dos, 'D', base, options);
}

static DosplugStatus
insert_files (const DriveKind *kind G_GNUC_UNUSED, Machine *machine, const char *directory)
{
  g_autofree char *base = drive_base (directory);
  const DosplugFiles files = own_files (base);

  return drive_api (machine)->insert_files (machine->dos, 'D', &files, NULL);
}

static DosplugStatus
insert_sectors (const DriveKind *kind G_GNUC_UNUSED, Machine *machine, const char *directory)
{
  g_autofree char *base = drive_base (directory);
  const DosplugDisk disk = own_disk (base, IMAGE_SECTOR_SIZE);

  return drive_api (machine)->insert_disk (machine->dos, 'D', &disk, NULL);
}

const DriveKind drive_kinds[] = {
  { "directory", .insert = insert_path },
  { "overlay", .has_overlay = true, .insert = insert_path },
  { "overlay-on-image", .fat_bits = 16, .has_overlay = true, .insert = insert_path },
  { "fat12", .fat_bits = 12, .insert = insert_path },
  { "fat16", .fat_bits = 16, .insert = insert_path },
  { "fat32", .fat_bits = 32, .insert = insert_path },
  { "supplied-files", .insert = insert_files },
  { "supplied-sectors", .fat_bits = 12, .insert = insert_sectors },
  { .name = NULL },
};

static void
write_directory (const char *base)
{
  g_autoptr (Tree) tree = tree_after_setup ();
  g_autofree const char **paths = tree_paths (tree);

  g_mkdir (base, 0700);
  for (const char **path = paths; *path; path++)
    {
      g_autofree char *file = g_strdelimit (g_build_filename (base, *path, NULL), "\\", '/');
      GBytes *contents = tree_get (tree, *path);

      if (tree_is_directory (contents)
              ? g_mkdir (file, 0700) != 0
              : !g_file_set_contents_full (file, g_bytes_get_data (contents, NULL),
                                           (gssize) g_bytes_get_size (contents),
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL))
        g_error ("cannot make %s", file);
    }
}

/* Each kind of image is set up once, by DOS itself. */
static GBytes *
image_after_setup (unsigned bits, const char *directory)
{
  static GBytes *images[32 + 1];
  const DriveKind plain = { "image", .fat_bits = bits, .insert = insert_path };
  g_autofree char *base = drive_base (directory);

  if (images[bits])
    return images[bits];
  image_format (base, bits);

  Player *player = player_new (&plain, directory);
  if (!player_play_all (player, scenario_setup.steps))
    g_error ("cannot set up a FAT%u image", bits);
  player_free (player);
  return images[bits] = image_pack (base);
}

void
drive_restore (const DriveKind *kind, const char *directory)
{
  g_autofree char *base = drive_base (directory);

  scratch_remove (directory);
  g_mkdir (directory, 0700);
  if (kind->fat_bits)
    image_unpack (image_after_setup (kind->fat_bits, directory), base);
  else
    write_directory (base);
}
