/* FAT images, held against dosfstools and mtools. */
#include <criterion/criterion.h>

#include "tests/hostfs/rig.h"

#define FLOPPY "mkfs.fat -C disk.img 1440; "
#define FAT32 "mkfs.fat -F 32 -C disk.img 40000; "
#define POKE(offset, bytes)                                                                        \
  "printf '" bytes "' | dd of=disk.img bs=1 seek=" #offset " conv=notrunc status=none; "

enum
{
  FLOPPY_FAT = 1,
  FLOPPY_ROOT = 19,
  FLOPPY_DATA = 33
};

static Rig *
image_from (const char *script)
{
  Rig *rig = rig_new (437, false);

  cr_assert (rig_shell (rig, "%s", script));
  rig_mount (rig, KIND_IMAGE);
  return rig;
}

Test (images, those_of_other_tools_are_read_and_written)
{
  static const struct
  {
    const char *make, *at;
  } kinds[] = {
    { FLOPPY, "" },
    { "mformat -C -f 360 -i disk.img ::", "" },
    { "mkfs.fat -F 16 -C disk.img 65536", "" },
    { FAT32, "" },
    { "mkfs.fat -S 4096 -C disk.img 8192", "" },
    { "mkfs.fat -F 32 -S 2048 -s 1 -C disk.img 140000", "" },
    /* A partition of type 6, 32,768 sectors from sector 2,048. */
    { "truncate -s 17M disk.img; mformat -T 32768 -h 16 -s 32 -i disk.img@@1M ::;" POKE (
          450, "\\6\\0\\0\\0\\0\\10\\0\\0\\0\\200") POKE (510, "\\125\\252"),
      "@@1M" },
    /* DOS 1's, which has no parameters. */
    { "mformat -C -f 160 -i disk.img ::; dd if=/dev/zero of=disk.img count=1 conv=notrunc "
      "status=none",
      "" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      g_autoptr (Rig) rig = rig_new (437, false);

      cr_assert (rig_shell (rig, "%s", kinds[i].make), "%zu", i);
      cr_assert (rig_shell (rig,
                            "i='-i disk.img%s'; printf theirs > t; mmd $i ::d; mcopy $i t '::d/A "
                            "long name.text'; mcopy $i t ::low.txt",
                            kinds[i].at));
      rig_mount (rig, KIND_IMAGE);
      cr_assert_str_eq (rig_get (rig, "D\\ALONGN~1.TEX"), "theirs");
      cr_assert_str_eq (rig_get (rig, "d\\a LONG name.text"), "theirs");
      cr_assert_eq (rig_put (rig, "D\\Another long n\204me", "ours")
                        | fs_remove (rig->drive, "LOW.TXT"),
                    DOS_OK);
      cr_assert (rig_shell (rig, "test \"$(mtype -i disk.img%s '::d/Another long näme')\" = ours",
                            kinds[i].at));
      cr_assert (i > 5 || rig_shell (rig, "fsck.fat -n disk.img"));
    }
}

Test (images, have_true_figures_a_label_and_a_serial)
{
  g_autoptr (Rig) rig = image_from (FLOPPY "mlabel -i disk.img ::FIRST");
  FsVolume volume;

  cr_assert_str_eq (rig_list (rig, ""), "FIRST");
  cr_assert_eq (rig_put (rig, "F", "x") | fs_set_label (rig->drive, "SECOND     ", FS_STAMP_NOW)
                    | fs_set_serial (rig->drive, 0x1234ABCD, "SECOND     "),
                DOS_OK);
  cr_assert_eq (fs_volume (rig->drive, &volume), DOS_OK);
  cr_assert (volume.clusters == 2847 && volume.free_clusters == 2846 && volume.media == 0xF0
             && volume.root_entries == 224);
  cr_assert (rig_shell (rig, "mdir -i disk.img > dir; grep -q 'is SECOND' dir; grep -q 1234-ABCD "
                             "dir; fsck.fat -n disk.img"));
  cr_assert_eq (fs_set_label (rig->drive, NULL, FS_STAMP_NOW), DOS_OK);
  rig_mount (rig, KIND_IMAGE);
  cr_assert_str_eq (rig_list (rig, ""), "F");
  cr_assert_eq (fs_set_label (rig->drive, "THIRD      ", FS_STAMP_NOW), DOS_OK);
  rig_mount (rig, KIND_IMAGE);
  cr_assert_str_eq (rig_list (rig, ""), "THIRD F");
}

Test (images, sectors_and_files_see_each_other)
{
  g_autoptr (Rig) rig = image_from (FLOPPY);
  char sector[FS_SECTOR_SIZE], text[4] = "";
  FsHandle *handle = NULL;
  uint32_t done = 0;

  cr_assert_eq (rig_create (rig, "F", &handle), DOS_OK);
  cr_assert_eq (fs_write (handle, 0, "abc", 3, &done), DOS_OK);
  cr_assert_eq (
      fs_read_sectors (rig->drive, ((FsSectors){ FLOPPY_DATA, 1, FS_SECTOR_SIZE }), sector),
      DOS_OK);
  cr_assert_arr_eq (sector, "abc", 3);
  sector[0] = 'X';
  cr_assert_eq (
      fs_write_sectors (rig->drive, ((FsSectors){ FLOPPY_DATA, 1, FS_SECTOR_SIZE }), sector),
      DOS_OK);
  cr_assert_eq (fs_read (handle, 0, text, 3, &done), DOS_OK);
  cr_assert_str_eq (text, "Xbc");
  cr_assert_eq (fs_close (handle), DOS_OK);

  cr_assert_eq (
      fs_read_sectors (rig->drive, ((FsSectors){ FLOPPY_ROOT, 1, FS_SECTOR_SIZE }), sector),
      DOS_OK);
  sector[0] = 'G';
  cr_assert_eq (
      fs_write_sectors (rig->drive, ((FsSectors){ FLOPPY_ROOT, 1, FS_SECTOR_SIZE }), sector),
      DOS_OK);
  cr_assert_str_eq (rig_list (rig, ""), "G");
  cr_assert_eq (fs_read_sectors (rig->drive, ((FsSectors){ 2880, 1, FS_SECTOR_SIZE }), sector),
                DOS_ERROR_SECTOR_NOT_FOUND);

  cr_assert_null (rig_try_mount (rig, "disk.img", "ro"));
  cr_assert_eq (
      fs_write_sectors (rig->drive, ((FsSectors){ FLOPPY_FAT, 1, FS_SECTOR_SIZE }), sector),
      DOS_ERROR_WRITE_PROTECT);
  rig_mount (rig, KIND_DIRECTORY);
  cr_assert_eq (fs_read_sectors (rig->drive, ((FsSectors){ 0, 1, FS_SECTOR_SIZE }), sector),
                DOS_ERROR_NOT_SUPPORTED);
}

Test (images, damage_is_named)
{
  static const struct
  {
    const char *script, *cause;
  } cases[] = {
    { FLOPPY POKE (13, "\\3"), "power of two" },
    { FLOPPY POKE (14, "\\0\\0"), "reserved" },
    { FLOPPY POKE (16, "\\0"), "FATs" },
    { FLOPPY POKE (17, "\\0\\0"), "root" },
    { FLOPPY POKE (19, "\\10\\0"), "no room" },
    { FLOPPY POKE (22, "\\1\\0"), "too small" },
    { "mkfs.fat -F 16 -C disk.img 16384;" POKE (11, "\\1\\4"), "sector size" },
    { FLOPPY "truncate -s 1000 disk.img", "truncated" },
    { FAT32 POKE (42, "\\1"), "version of FAT32" },
    { FAT32 POKE (44, "\\1"), "root directory's cluster" },
    { FAT32 POKE (40, "\\202"), "active FAT" },
    { "truncate -s 1M disk.img", "boot record" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Rig) rig = rig_new (437, false);

      cr_assert (rig_shell (rig, "%s", cases[i].script));

      g_autofree char *refusal = rig_try_mount (rig, "disk.img", "");

      cr_assert (refusal && strstr (refusal, cases[i].cause), "%zu: %s", i, refusal);
    }
}

/* Clusters 2 and 3, of the file and of the directory, each lead to themselves. */
Test (images, a_looping_chain_spoils_only_its_owner, .timeout = 60)
{
  g_autoptr (Rig) rig = image_from (
      FLOPPY
      "printf x > t; i='-i disk.img'; mcopy $i t ::BAD; mmd $i ::D; mcopy $i t ::GOOD;" POKE (
          515, "\\2\\60\\0"));

  cr_assert_str_eq (rig_get (rig, "BAD"), "error 31");
  cr_assert_str_eq (rig_list (rig, "D"), "error 31");
  cr_assert_str_eq (rig_get (rig, "GOOD"), "x");
}

Test (images, have_one_writer_or_many_readers)
{
  g_autoptr (Rig) rig = image_from (FLOPPY);
  g_autoptr (Rig) other = rig_twin (rig, false);
  g_autofree char *refusal = rig_try_mount (other, "disk.img", "");

  cr_assert (refusal && strstr (refusal, "in use"));
  cr_assert_null (rig_try_mount (rig, "disk.img", "ro"));
  cr_assert_null (rig_try_mount (other, "disk.img", "ro"));
}

Test (images, a_full_one_gives_the_true_count)
{
  g_autoptr (Rig) rig = image_from (FLOPPY);
  static const char block[1000];
  FsHandle *handle = NULL;
  uint32_t total = 0, done = 0;
  int made = 0;

  cr_assert_eq (rig_create (rig, "F", &handle), DOS_OK);
  do
    cr_assert_eq (fs_write (handle, total, block, sizeof block, &done), DOS_OK);
  while ((total += done, done == sizeof block));
  cr_assert_eq (total, 2847 * 512);
  cr_assert_eq (fs_close (handle), DOS_OK);
  cr_assert_eq (fs_make_directory (rig->drive, "D", FS_STAMP_NOW), DOS_ERROR_CANNOT_MAKE);
  for (char name[8] = "0"; rig_put (rig, name, "") == DOS_OK;
       g_snprintf (name, sizeof name, "%d", ++made))
    continue;
  cr_assert_eq (made, 223);
  cr_assert (rig_shell (rig, "fsck.fat -n disk.img"));
}
