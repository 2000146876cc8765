/* Files on a block driver's drive, whose sectors DOS has only when it has asked for them. */
#include "tests/support/guest-driver.h"
#include "tests/support/guest.h"

#define DRIVEN(...) (DOS (__VA_ARGS__), driven ())

enum
{
  DISK = 0x5000, /* the segment of the RAM disk */
  SECTOR = 512,
  ROOT_OFFSET = 3 * SECTOR,
  DATA_OFFSET = 4 * SECTOR,
  SMALL = 3000,
  LARGE = 150000,
  READ_ONLY = 0x01
};

static GuestDriver driver;

static bool
succeed (GuestDriver *self G_GNUC_UNUSED, RequestCommand command G_GNUC_UNUSED)
{
  return true;
}

static int
driven (void)
{
  guest_driver_play (&driver, result);
  return R.flags & CARRY ? -R.ax : R.ax;
}

static void
set_fat_entry (unsigned cluster, unsigned value)
{
  uint8_t *at = driver.disk + SECTOR + cluster * 3 / 2;

  value <<= cluster % 2 * 4;
  at[0] |= (uint8_t) value;
  at[1] |= (uint8_t) (value >> 8);
}

/* E: gets 400 sectors and the file F, which is zeros but for an X at each end. */
static void
start_with_file (uint32_t size)
{
  static const uint8_t bpb[] = { 0, 2, 1, 1, 0, 1, 16, 0, 0x90, 1, 0xF8, 2, 0, 8, 0, 1, 0 };
  const unsigned last = (size + SECTOR - 1) / SECTOR + 1;
  const uint32_t stored_size = GUINT32_TO_LE (size);
  const uint8_t slot[28]
      = { 'F', ' ', ' ', ' ', ' ', ' ', ' ', ' ', ' ', ' ', ' ', [24] = 0x21, [26] = 2 };

  start ();
  driver = (GuestDriver){ pc, machine_at (pc, DISK, 0), MEDIA_SAME, succeed };
  memcpy (driver.disk + DRIVER_BPB_OFFSET, bpb, sizeof bpb);
  set_fat_entry (0, 0xFF8);
  for (unsigned cluster = 1; cluster <= last; cluster++)
    set_fat_entry (cluster, cluster == 1 || cluster == last ? 0xFFF : cluster + 1);
  memcpy (driver.disk + ROOT_OFFSET, slot, sizeof slot);
  memcpy (driver.disk + ROOT_OFFSET + sizeof slot, &stored_size, sizeof stored_size);
  driver.disk[DATA_OFFSET] = driver.disk[DATA_OFFSET + size - 1] = 'X';
  guest_driver_install (&driver);
}

static void
expect_x_at (uint16_t handle, uint32_t position)
{
  *data (BUFFER) = 0;
  DRIVEN (0x4200, .bx = handle, .cx = position >> 16, .dx = position & 0xFFFF);
  EQ (DRIVEN (0x3F00, .bx = handle, .cx = 1, .dx = BUFFER), 1);
  EQ (*data (BUFFER), 'X');
}

TEST (ram_disk, a_reader_keeps_the_bytes_of_a_file_that_is_created_again)
{
  for (int i = 0; i < 4; i++)
    {
      const uint32_t size = i % 2 ? LARGE : SMALL;

      prepare ();
      start_with_file (size);
      EQ (DRIVEN (0x3D00, .dx = text ("E:F")), 5);
      EQ (DRIVEN (0x3C00, .cx = i / 2 ? READ_ONLY : 0, .dx = text ("E:F")), 6);
      EQ (DRIVEN (0x4000, .bx = 6, .cx = 3, .dx = text ("new")), 3);
      expect_x_at (5, 0);
      expect_x_at (5, size - 1);
      BYTES (driver.disk + DATA_OFFSET, "new");
    }
}
