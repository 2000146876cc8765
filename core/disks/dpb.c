/* Drive parameter blocks: 1Fh, 32h and 53h. */
#include "core/disks/dpb.h"

#include "core/disks/disk.h"
#include "core/dos.h"
#include "core/files/paths.h"
#include "core/guest/record.h"
#include "core/system/tables.h"

enum
{
  UNKNOWN = 0xFFFF
};

Far
dpb_address (const Dos *dos, Layout layout, uint8_t drive)
{
  switch (layout)
    {
    case LAYOUT_1:
      return KERNEL_FIELD (dos, dpbs_1[drive]);
    case LAYOUT_2:
      return KERNEL_FIELD (dos, dpbs_2[drive]);
    case LAYOUT_3:
      return KERNEL_FIELD (dos, dpbs_3[drive]);
    default:
      return KERNEL_FIELD (dos, dpbs_4[drive]);
    }
}

/* The fields that follow from a BPB, which every layout starts with. */
static void
record_geometry (Record *record, Layout layout, const Bpb *bpb)
{
  const uint32_t sectors = bpb->few_sectors ? bpb->few_sectors : bpb->many_sectors;
  const uint32_t sector_entries = MAX (bpb->sector_size / (uint32_t) sizeof (DirectoryEntry), 1);
  const uint32_t root = bpb->reserved_sectors + (uint32_t) bpb->fat_count * bpb->fat_sectors;
  const uint32_t data = root + (bpb->root_entries + sector_entries - 1) / sector_entries;
  const unsigned shift = (unsigned) MAX (g_bit_nth_lsf (bpb->cluster_sectors, -1), 0);

  record_word (record, bpb->sector_size);
  record_byte (record, bpb->cluster_sectors - 1U);
  record_byte (record, shift);
  record_word (record, bpb->reserved_sectors);
  record_byte (record, bpb->fat_count);
  record_word (record, bpb->root_entries);
  record_word (record, data);
  record_word (record, ((sectors - data) >> shift) + 1); /* the last cluster */
  if (layout == LAYOUT_4)
    record_word (record, bpb->fat_sectors);
  else
    record_byte (record, MIN (bpb->fat_sectors, UINT8_MAX));
  record_word (record, root);
}

static void
store (Dos *dos, Layout layout, uint8_t drive, const FsVolume *volume, Far next)
{
  const char *directory = dos->drives[drive].directory + PATH_ROOT_LENGTH;
  const Bpb bpb = disk_bpb (volume);
  Record record = { 0 };

  record_byte (&record, drive);
  record_byte (&record, drive); /* its unit */
  record_geometry (&record, layout, &bpb);
  if (layout == LAYOUT_1)
    {
      record_word (&record, offsetof (KernelData, fat_copy));
    }
  else
    {
      record_far (&record, KERNEL_FIELD (dos, block_device));
      record_byte (&record, volume->media);
      record_byte (&record, 0); /* it has been accessed */
      record_far (&record, next);
    }
  if (layout == LAYOUT_2)
    {
      record_word (&record, *directory ? UNKNOWN : 0); /* the current directory's cluster */
      record_bytes (&record, directory, DIRECTORY_SIZE - PATH_ROOT_LENGTH);
    }
  else if (layout != LAYOUT_1)
    {
      record_word (&record, 2); /* where to look for a free cluster */
      record_word (&record, volume->free_clusters);
    }
  record_store (&dos->guest, dpb_address (dos, layout, drive), &record);
}

Far
dpb_store_all (Dos *dos, Layout layout)
{
  Far next = FAR_END;
  FsVolume volume;

  for (uint8_t drive = DRIVE_COUNT; drive-- > 0;)
    if (drive_exists (dos, drive) && fs_volume (dos->drives[drive].fs, &volume) == DOS_OK)
      {
        store (dos, layout, drive, &volume, next);
        next = dpb_address (dos, layout, drive);
      }
  return next;
}

static DosError
get_dpb (Dos *dos, Registers *r, uint8_t number)
{
  const Layout layout = dos->personality->profile.layout;
  FsVolume volume;
  uint8_t drive = 0;
  const DosError error = disk_volume (dos, number, &volume, &drive);

  if (error || dos->drives[drive].share)
    return error ? error : DOS_ERROR_INVALID_DRIVE;
  tables_show (dos);
  r->ds = dpb_address (dos, layout, drive).segment;
  r->bx = dpb_address (dos, layout, drive).offset;
  return DOS_OK;
}

DosError
dos_get_current_dpb (Dos *dos, Registers *r)
{
  return get_dpb (dos, r, 0);
}

DosError
dos_get_dpb (Dos *dos, Registers *r)
{
  return get_dpb (dos, r, r->dl);
}

/* The drive, the driver and the link are the caller's to fill in. */
DosError
dos_build_dpb (Dos *dos, Registers *r)
{
  const Layout layout = dos->personality->profile.layout;
  const Far geometry = far_at (r->es, r->bp + 2U);
  Record record = { 0 };
  Bpb bpb;

  guest_load (&dos->guest, ds_si (r), &bpb, sizeof bpb);
  record_geometry (&record, layout, &bpb);
  record_store (&dos->guest, geometry, &record);

  const Far media = far_add (geometry, record.size + sizeof (Far));
  const Far free_space = far_add (media, 2 + sizeof (Far));

  guest_set_byte (&dos->guest, media, bpb.media);
  guest_set_word (&dos->guest, free_space, 0);
  if (layout != LAYOUT_2)
    guest_set_word (&dos->guest, far_add (free_space, 2), UNKNOWN);
  return DOS_OK;
}
