/* FAT32 drives, to old calls and to 7302h-7305h. */
#include "tests/support/guest.h"

enum
{
  DRIVE_D = 4,
  CLUSTERS = 78736, /* of 512 bytes, as mkfs.fat lays out 40,000 KiB */
  FAT_SECTORS = 616,
  DATA_SECTOR = 32 + 2 * FAT_SECTORS,
  DPB = BUFFER + 2
};

static void
boot_on_fat32 (const char *personality)
{
  create ();

  const char *path = keep (g_build_filename (pc->scratch, "disk", NULL));

  cr_assert (g_spawn_command_line_sync (
      keep (g_strdup_printf (
          "sh -c 'PATH=$PATH:/usr/sbin:/sbin; mkfs.fat -F 32 -C %s 40000 > /dev/null'", path)),
      NULL, NULL, NULL, NULL));
  EQ (API->mount (pc->dos, 'D', path, NULL), DOSPLUG_OK);
  set ("dos", personality);
  start ();
}

static int
move_sector (uint32_t sector, uint16_t buffer, uint16_t mode)
{
  memcpy (data (FCB), (uint16_t[]){ sector, sector >> 16, 1, buffer, DATA }, 10);
  return DOS_ERROR (0x7305, .cx = 0xFFFF, .dx = DRIVE_D, .bx = FCB, .si = mode);
}

/* Gives the error, or 0 and leaves the answer at FCB + 12. */
static int
set_for_format (uint32_t function, uint32_t value)
{
  memcpy (data (FCB), (uint32_t[]){ 24, function, value, 0, 0, 0 }, 24);
  return DOS_ERROR (0x7304, .cx = 24, .dx = DRIVE_D, .di = FCB);
}

TEST (fat32, old_calls_see_fat16_and_get_no_sectors)
{
  boot_on_fat32 ("msdos-5.00");
  EQ (DOS (0x3600, .dx = DRIVE_D), 2);
  EQ (R.dx, CLUSTERS / 2);
  OK (0x6900, .bx = DRIVE_D, .dx = BUFFER);
  BYTES (data (BUFFER + 17), "FAT32   ");
  memcpy (data (FCB), (uint16_t[]){ 0, 0, 1, BUFFER, DATA }, 10);
  EQ (INT (0x26, 3, .cx = 0xFFFF, .bx = FCB), -0x0207);
  EQ (DOS_AL (0x7302, .cx = 63, .dx = DRIVE_D, .di = BUFFER), 0);
}

TEST (fat32, new_calls_get_the_true_figures)
{
  boot_on_fat32 ("msdos-7.10");
  OK (0x7303, .cx = 44, .dx = text ("D:\\"), .di = BUFFER);
  EQ (long_at (DATA, BUFFER + 4), 1);
  EQ (long_at (DATA, BUFFER + 12), CLUSTERS - 1);
  EQ (long_at (DATA, BUFFER + 16), CLUSTERS);

  EQ (DOS_ERROR (0x7302, .cx = 62, .dx = DRIVE_D, .di = BUFFER), 0x18);
  EQ (DOS_ERROR (0x7302, .cx = 63, .dx = 9, .di = BUFFER), 0x0F);
  OK (0x7302, .cx = 63, .dx = DRIVE_D, .di = BUFFER);
  EQ (word_at (DATA, BUFFER), 61);
  EQ (word_at (DATA, DPB + 0x0F), 0); /* which says FAT32 */
  EQ (long_at (DATA, DPB + 0x1F), CLUSTERS - 1);
  EQ (long_at (DATA, DPB + 0x25), 6 << 16 | 1);
  EQ (long_at (DATA, DPB + 0x29), DATA_SECTOR);
  EQ (long_at (DATA, DPB + 0x2D), CLUSTERS + 1);
  EQ (long_at (DATA, DPB + 0x31), FAT_SECTORS);
  EQ (long_at (DATA, DPB + 0x35), 2);
}

TEST (fat32, the_extended_block_describes_a_floppy_too)
{
  mount_image ('A', 1440, NULL);
  set ("dos", "msdos-7.10");
  start ();
  OK (0x7302, .cx = 63, .dx = 1, .di = BUFFER);
  EQ (word_at (DATA, DPB + 0x0F), 9);
  EQ (long_at (DATA, DPB + 0x25), 0xFFFFFFFF);
  EQ (long_at (DATA, DPB + 0x29), 33);
  EQ (long_at (DATA, DPB + 0x2D), 2848);
}

TEST (fat32, sectors_and_files_see_each_other)
{
  boot_on_fat32 ("msdos-7.10");
  write_text (create_file ("D:F"), "by file");
  EQ (move_sector (DATA_SECTOR + 1, BUFFER, 0), 0);
  SAME (data (BUFFER), "by file");
  EQ (move_sector (DATA_SECTOR + 1, text ("by disk"), 0x6001), 0);
  SAME (read_text (open_file ("D:F", 0), 20), "by disk");
  EQ (move_sector (79000, BUFFER, 0), 0);
  EQ (move_sector (80000, BUFFER, 0), 0x1B);
  EQ (move_sector (0, BUFFER, 0x0002), 0x57);
  EQ (DOS_ERROR (0x7305, .cx = 1, .dx = DRIVE_D, .bx = FCB), 0x57);
  EQ (DOS_ERROR (0x7305, .cx = 0xFFFF, .dx = 0, .bx = FCB), 0x0F);
}

TEST (fat32, a_formatter_can_move_the_root_and_choose_a_fat)
{
  boot_on_fat32 ("msdos-7.10");
  OK (0x3900, .dx = text ("D:SUB"));
  OK (0x3E00, .bx = create_file ("D:SUB\\INNER"));
  EQ (set_for_format (4, 1), 0x57);
  EQ (set_for_format (4, 3), 0);
  EQ (long_at (DATA, FCB + 12), 2);
  OK (0x4300, .dx = text ("D:\\INNER"));

  EQ (set_for_format (3, 0x82), 0x57);
  EQ (set_for_format (3, 0x81), 0);
  EQ (set_for_format (3, 0xFFFFFFFF), 0);
  EQ (long_at (DATA, FCB + 12), 0x81);
  EQ (set_for_format (2, 0) | set_for_format (0, 0xFFFFFFFF), 0);
  EQ (set_for_format (5, 0), 0x57);
}
