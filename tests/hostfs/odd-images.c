/* Images that are unusual, and that DOS or mtools reads all the same. */
#include <criterion/criterion.h>

#include "tests/hostfs/rig.h"

/* `poke OFFSET NUMBER SIZE` stores a little-endian number. `row TABLE ROW TYPE FIRST COUNT` fills
 * in a partition, and `volume SECTOR TEXT` makes one of 720 sectors whose file F holds the text. */
#define TOOLS                                                                                      \
  "poke () { for n in $(seq 0 $(($3 - 1))); do printf \"\\\\$(printf %%o $(($2 >> 8 * n & "        \
  "255)))\"; done | dd of=disk.img bs=1 seek=$(($1)) conv=notrunc status=none; };"                 \
  "row () { r=$(($1 * 512 + 446 + $2 * 16)); poke r+4 $3 1; poke r+8 $4 4; poke r+12 $5 4; poke "  \
  "$1*512+510 0xAA55 2; };"                                                                        \
  "put () { printf $2 > F; mcopy -i $1 F ::; };"                                                   \
  "volume () { rm -f v; mkfs.fat -C v 360; put v $2; dd if=v of=disk.img seek=$1 conv=notrunc "    \
  "status=none; };"                                                                                \
  "floppy () { mformat -C -f $1 -i disk.img ::; put disk.img text; };"

#define MANY_PARTITIONS                                                                            \
  "volume 1000 hidden; volume 2010 five; volume 3010 six; volume 4000 foreign;"                    \
  "row 0 0 0x11 1000 720; row 0 1 0x0F 2000 2000; row 0 3 0x83 4000 720;"                          \
  "row 2000 0 1 10 720; row 2000 1 5 1000 1000; row 3000 0 6 10 720;"

static Rig *
rig_after (const char *script)
{
  Rig *rig = rig_new (437, false);

  cr_assert (rig_shell (rig, TOOLS "%s", script), "%s", script);
  return rig;
}

static void
assert_reads (Rig *rig, const char *options, const char *text)
{
  g_autofree char *refusal = rig_try_mount (rig, "disk.img", options);

  cr_assert_null (refusal, "%s", refusal);
  cr_assert_str_eq (rig_get (rig, "F"), text);
}

static void
assert_refused (Rig *rig, const char *options, const char *cause)
{
  g_autofree char *refusal = rig_try_mount (rig, "disk.img", options);

  cr_assert (refusal && strstr (refusal, cause), "%s", refusal);
}

Test (odd_images, any_value_that_is_no_cluster_ends_a_chain)
{
  static const char *const marks[] = { "0xFF0", "0xFF6", "0xFF7", "0xFF8", "1", "0" };

  for (size_t i = 0; i < G_N_ELEMENTS (marks); i++)
    {
      g_autofree char *script
          = g_strdup_printf ("floppy 1440; poke 515 %s 2; poke 5123 %s 2", marks[i], marks[i]);
      g_autoptr (Rig) rig = rig_after (script);
      FsHandle *handle = NULL;

      assert_reads (rig, "", "text");
      cr_assert_eq (rig_open (rig, "F", FS_ACCESS_BOTH, FS_COMPATIBLE, &handle), DOS_OK);
      cr_assert_eq (fs_resize (handle, 2000) | fs_close (handle), DOS_OK);
      cr_assert (rig_shell (rig, "fsck.fat -n disk.img"), "%s", marks[i]);
    }
}

Test (odd_images, a_standard_floppy_needs_no_parameters)
{
  static const unsigned sizes[] = { 160, 180, 320, 360, 720, 1200, 1440 };
  static const char *const ends[]
      = { "true", "truncate -s 20000 disk.img", "echo tail >> disk.img" };

  for (size_t i = 0; i < G_N_ELEMENTS (sizes); i++)
    {
      g_autofree char *script = g_strdup_printf ("floppy %u; dd if=/dev/zero of=disk.img count=1 "
                                                 "conv=notrunc status=none; cp disk.img whole",
                                                 sizes[i]);
      g_autoptr (Rig) rig = rig_after (script);
      FsVolume volume;

      for (size_t end = 0; end < G_N_ELEMENTS (ends); end++)
        {
          cr_assert (rig_shell (rig, "cp whole disk.img; %s", ends[end]));
          assert_reads (rig, "", "text");
          cr_assert (fs_volume (rig->drive, &volume) == DOS_OK
                     && volume.total_sectors == sizes[i] * 2);
        }
    }
}

Test (odd_images, unused_sectors_may_be_missing)
{
  g_autoptr (Rig) rig = rig_after ("floppy 1440; truncate -s $((33 * 512 + 4)) disk.img");
  char sector[FS_SECTOR_SIZE] = "?";

  assert_reads (rig, "", "text");
  cr_assert (fs_read_sectors (rig->drive, ((FsSectors){ 2879, 1, FS_SECTOR_SIZE }), sector)
                 == DOS_OK
             && !sector[0]);
  cr_assert_eq (fs_make_directory (rig->drive, "D", FS_STAMP_NOW) | rig_put (rig, "D\\G", "more"),
                DOS_OK);
  cr_assert (rig_shell (
      rig,
      "truncate -s 1440K disk.img; fsck.fat -n disk.img; test $(mtype -i disk.img ::D/G) = more"));
}

Test (odd_images, one_that_lacks_data_is_read_only)
{
  g_autoptr (Rig) rig
      = rig_after ("floppy 1440; mcopy -i disk.img F ::LOST; truncate -s $((34 * 512)) disk.img");

  assert_reads (rig, "", "text");
  cr_assert_str_eq (rig_get (rig, "LOST"), "error 27");
  cr_assert_eq (rig_put (rig, "NEW", "x"), DOS_ERROR_ACCESS_DENIED);
}

Test (odd_images, any_partition_can_be_chosen)
{
  g_autoptr (Rig) rig = rig_after (MANY_PARTITIONS);

  assert_reads (rig, "", "five");
  assert_reads (rig, "partition=1", "hidden");
  assert_reads (rig, "partition=4", "foreign");
  assert_reads (rig, "partition=6", "six");
  assert_refused (rig, "partition=2", "extended");
  assert_refused (rig, "partition=3", "no partition of that number");
  assert_refused (rig, "partition=7", "no partition of that number");
  assert_refused (rig, "partition=0", "from 1 to");
}

Test (odd_images, the_fault_of_a_hard_disk_is_named)
{
  static const char *const cases[][2] = {
    { "volume 100 x; row 0 0 0x83 100 720", "FAT type" },
    { "volume 100 x; row 0 0 0xEE 1 819", "GUID" },
    { "volume 100 x; row 0 0 1 100 720; poke 100*512+13 3 1", "power of two" },
    { "row 0 0 6 100 720", "truncated" },
    { "row 0 0 5 10 100; row 10 0 5 5 10; row 15 0 5 5 10", "FAT type" }, /* a chain that loops */
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Rig) rig = rig_after (cases[i][0]);

      assert_refused (rig, "", cases[i][1]);
    }
}

Test (odd_images, a_volume_never_runs_into_the_next_partition)
{
  g_autoptr (Rig) rig = rig_after ("volume 100 text; row 0 0 0x11 100 500");

  assert_reads (rig, "", "text");
  cr_assert_eq (rig_put (rig, "NEW", "x"), DOS_ERROR_ACCESS_DENIED);
}

/* The first FAT is spoiled, and the second is the active one. */
Test (odd_images, fat32_may_use_one_fat)
{
  g_autoptr (Rig) rig = rig_after (
      "mkfs.fat -F 32 -C disk.img 40000; put disk.img text; poke 40 0x81 2; poke 32*512+8 2 4");

  assert_reads (rig, "", "text");
  cr_assert_eq (rig_put (rig, "G", "x"), DOS_OK);
  cr_assert (rig_shell (rig, "test $(od -An -tu4 -j $((32 * 512 + 16)) -N4 disk.img) = 0"));
}

Test (odd_images, fat32_has_high_clusters_and_a_root_that_grows)
{
  g_autoptr (Rig) rig = rig_after ("mkfs.fat -F 32 -s 1 -C disk.img 40000; truncate -s 33M big; "
                                   "mcopy -i disk.img big ::; put disk.img text");

  assert_reads (rig, "", "text");
  cr_assert_eq (fs_make_directory (rig->drive, "HIGH", FS_STAMP_NOW), DOS_OK);
  for (int i = 0; i < 40; i++)
    {
      g_autofree char *name = g_strdup_printf ("A long name, number %d", i);

      cr_assert_eq (fs_make_directory (rig->drive, name, FS_STAMP_NOW), DOS_OK);
    }
  cr_assert_eq (fs_rename (rig->drive, "A long name, number 3", "HIGH\\D")
                    | rig_put (rig, "HIGH\\D\\G", "deep")
                    | fs_set_label (rig->drive, "LABEL      ", FS_STAMP_NOW),
                DOS_OK);
  cr_assert (rig_shell (rig, "fsck.fat -n disk.img > said; test $(wc -l < said) = 2; test $(mtype "
                             "-i disk.img ::HIGH/D/G) = deep"));
}

/* The long name "ab" becomes "..". */
Test (odd_images, no_name_on_one_leads_out_of_its_overlay)
{
  g_autoptr (Rig) rig = rig_after (
      "floppy 1440; mmd -i disk.img ::Ab; poke 19*512+33 0x2E002E 4; mlabel -i disk.img ::DISK");

  assert_reads (rig, "overlay=@/top", "text");
  cr_assert_str_eq (rig_list (rig, ""), "DISK F");
  cr_assert_eq (rig_put (rig, "AB\\OUT", "x"), DOS_ERROR_PATH_NOT_FOUND);
}
