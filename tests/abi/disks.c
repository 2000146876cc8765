/* Sectors and disk data, on images. */
#include "tests/support/guest.h"

enum
{
  ROOT_SECTOR = 19,
  FIRST_DATA_SECTOR = 33
};

TEST (disks, sectors_and_files_see_each_other)
{
  mount_image ('A', 1440, NULL);
  start ();
  write_text (create_file ("A:F.TXT"), "by file");
  OK (0x3E00, .bx = 5);

  const uint16_t sp = R.sp;

  EQ (INT (0x25, 0, .cx = 1, .dx = ROOT_SECTOR, .bx = BUFFER, .flags = CARRY), 0);
  EQ (R.sp, sp - 2);
  EQ (word_at (R.ss, R.sp) & CARRY, CARRY);
  BYTES (data (BUFFER + 32), "F       TXT");

  const uint16_t sector = FIRST_DATA_SECTOR + word_at (DATA, BUFFER + 32 + 26) - 2;

  EQ (INT (0x26, 0, .cx = 1, .dx = sector, .bx = text ("by disk")), 0);
  SAME (read_text (open_file ("A:F.TXT", 0), 80), "by disk");
}

TEST (disks, an_image_has_tracks)
{
  mount_image ('A', 1440, NULL);
  start ();
  OK (0x3E00, .bx = create_file ("A:F.TXT"));
  memcpy (data (FCB + 1), (uint16_t[]){ 1, 0, ROOT_SECTOR - 18, 1, BUFFER, DATA }, 12);
  OK (0x440D, .bx = 1, .cx = 0x0861, .dx = FCB);
  BYTES (data (BUFFER + 32), "F       TXT");
  *data (BUFFER + 32) = 'G';
  OK (0x440D, .bx = 1, .cx = 0x0841, .dx = FCB);
  OK (0x4300, .dx = text ("A:G.TXT"));
  OK (0x440D, .bx = 1, .cx = 0x0842, .dx = FCB);
  set_word (DATA, FCB + 3, 80);
  cr_expect_lt (DOS (0x440D, .bx = 1, .cx = 0x0862, .dx = FCB), 0);
  EQ (DOS (0x440D, .bx = 3, .cx = 0x0861, .dx = FCB), -1);
}

TEST (disks, a_large_disk_needs_the_packet)
{
  mount_image ('D', 40000, NULL);
  start ();
  EQ (INT (0x25, 3, .cx = 1, .bx = BUFFER), -0x0207);
  memcpy (data (FCB), (uint16_t[]){ 5, 1, 1, text ("far out"), DATA }, 10);
  EQ (INT (0x26, 3, .cx = 0xFFFF, .bx = FCB), 0);
  set_word (DATA, FCB + 6, BUFFER);
  EQ (INT (0x25, 3, .cx = 0xFFFF, .bx = FCB), 0);
  SAME (data (BUFFER), "far out");
}

TEST (disks, sector_errors_have_their_codes)
{
  mount_image ('A', 360, "ro");
  start ();
  EQ (INT (0x26, 0, .cx = 1, .bx = BUFFER), -0x0300);
  EQ (INT (0x25, 0, .cx = 2, .dx = 719, .bx = BUFFER), -0x0408);
  EQ (INT (0x25, 1, .cx = 1, .bx = BUFFER), -0x0201);
  cr_expect_lt (INT (0x25, 0xFF, .cx = 1, .bx = BUFFER), 0);
  cr_expect_lt (INT (0x25, 2, .cx = 1, .bx = BUFFER), 0);
  EQ (extended_error (), 0x32);
}

TEST (disks, the_figures_are_the_images_own)
{
  mount_image ('A', 1440, NULL);
  start ();
  EQ (DOS (0x3600, .dx = 1), 1);
  cr_assert (R.bx == 2847 && R.cx == 512 && R.dx == 2847);
  EQ (DOS (0x4408, .bx = 1), 0);
  EQ (DOS (0x4408, .bx = 3), 1);
  OK (0x4411, .bx = 1, .cx = 0x0860);
  OK (0x440D, .bx = 1, .cx = 0x0860, .dx = BUFFER);
  BYTES (data (BUFFER + 1), "\7\0\0\x50\0\0\0\2\1");
  EQ (DOS (0x440D, .bx = 1, .cx = 0x0848, .dx = BUFFER), -1);
  OK (0x6900, .bx = 1, .dx = BUFFER);
  BYTES (data (BUFFER + 2), "\xCD\xAB\x34\x12TESTDISK   FAT12   ");
  set_word (DATA, BUFFER + 2, 0x5678);
  OK (0x440D, .bx = 1, .cx = 0x0846, .dx = BUFFER);
  OK (0x440D, .bx = 1, .cx = 0x0866, .dx = FCB);
  EQ (long_at (DATA, FCB + 2), 0x12345678);
}

TEST (disks, dos_7_counts_in_32_bits)
{
  mount_image ('A', 1440, NULL);
  start ();
  set ("dos", "msdos-7.10");
  OK (0x7303, .cx = 44, .dx = text ("A:\\"), .di = BUFFER);
  EQ (memcmp (data (BUFFER), (uint32_t[]){ 44, 1, 512, 2847, 2847 }, 20), 0);
  EQ (DOS (0x7303, .cx = 44, .dx = text ("Q:\\"), .di = BUFFER), -0x0F);
  EQ (DOS_AL (0x7306), 0);
}

TEST (disks, a_read_only_image_refuses_with_error_5)
{
  mount_image ('A', 360, "ro");
  start ();
  hook (0x24);
  EQ (create_file ("A:F"), -5);
}
