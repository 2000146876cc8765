/* Writes and links the drive parameter blocks in guest memory, and finds the drive behind one. */
#include "core/tables/dpb.h"

#include "core/dos.h"
#include "core/drivers/block.h"
#include "core/guest/builder.h"

enum
{
  UNKNOWN = 0xFFFF
};

/* What follows the geometry from DOS 2 on. */
typedef struct PACKED
{
  Far driver;
  uint8_t media, is_stale;
  Far next;
  uint16_t next_free, free_clusters; /* from DOS 3 on */
} DpbTail;

static Far
tail_of (Layout layout, Far dpb)
{
  return far_add (dpb, layout == LAYOUT_4 ? 0x13 : 0x12);
}

Far
dpb_address (const Dos *dos, Layout layout, uint8_t drive)
{
  switch (layout)
    {
    case LAYOUT_1:
      return TABLE_FIELD (dos, dpbs_1[drive]);
    case LAYOUT_2:
      return TABLE_FIELD (dos, dpbs_2[drive]);
    case LAYOUT_3:
      return TABLE_FIELD (dos, dpbs_3[drive]);
    default:
      return TABLE_FIELD (dos, dpbs_4[drive]);
    }
}

/* The fields that follow from a BPB, which every layout starts with. */
static void
add_geometry (StructBuilder *builder, Layout layout, const Bpb *bpb)
{
  const uint32_t sectors = bpb->few_sectors ? bpb->few_sectors : bpb->many_sectors;
  const uint32_t sector_entries = MAX (bpb->sector_size / (uint32_t) sizeof (DirectoryEntry), 1);
  const uint32_t root = bpb->reserved_sectors + (uint32_t) bpb->fat_count * bpb->fat_sectors;
  const uint32_t data = root + (bpb->root_entries + sector_entries - 1) / sector_entries;
  const unsigned shift = (unsigned) MAX (g_bit_nth_lsf (bpb->cluster_sectors, -1), 0);

  builder_add_word (builder, bpb->sector_size);
  builder_add_byte (builder, bpb->cluster_sectors - 1U);
  builder_add_byte (builder, shift);
  builder_add_word (builder, bpb->reserved_sectors);
  builder_add_byte (builder, bpb->fat_count);
  builder_add_word (builder, bpb->root_entries);
  builder_add_word (builder, data);
  builder_add_word (builder, ((sectors - data) >> shift) + 1); /* the last cluster */
  if (layout == LAYOUT_4)
    builder_add_word (builder, bpb->fat_sectors);
  else
    builder_add_byte (builder, MIN (bpb->fat_sectors, UINT8_MAX));
  builder_add_word (builder, root);
}

/* The drive whose DPB this is, if it is one of DOS's own; else DRIVE_COUNT. */
static uint8_t
own_drive (const Dos *dos, Far dpb)
{
  for (Layout layout = LAYOUT_2; layout < LAYOUT_COUNT; layout++)
    {
      const uint32_t first = linear (dpb_address (dos, layout, 0));
      const uint32_t size = linear (dpb_address (dos, layout, 1)) - first;

      if (linear (dpb) - first < size * DRIVE_COUNT)
        return (uint8_t) ((linear (dpb) - first) / size);
    }
  return DRIVE_COUNT;
}

uint8_t
dpb_drive (const Dos *dos, Far dpb, bool *is_foreign)
{
  const uint8_t drive = own_drive (dos, dpb);

  *is_foreign = drive == DRIVE_COUNT;
  return *is_foreign ? MIN (guest_byte (&dos->guest, dpb), DRIVE_COUNT) : drive;
}

Far
dpb_driver (const Dos *dos, Layout layout, Far dpb, uint8_t *unit)
{
  *unit = guest_byte (&dos->guest, far_add (dpb, 1));
  return guest_far (&dos->guest, tail_of (layout, dpb));
}

void
dpb_build (const Dos *dos, Layout layout, Far dpb, const Bpb *bpb)
{
  const Far tail = tail_of (layout, dpb);
  StructBuilder builder = { 0 };

  add_geometry (&builder, layout, bpb);
  builder_store (&dos->guest, far_add (dpb, 2), &builder);
  if (layout == LAYOUT_1)
    return;
  guest_set_byte (&dos->guest, FIELD_AT (tail, DpbTail, media), bpb->media);
  guest_set_word (&dos->guest, FIELD_AT (tail, DpbTail, next_free), 0);
  if (layout != LAYOUT_2)
    guest_set_word (&dos->guest, FIELD_AT (tail, DpbTail, free_clusters), UNKNOWN);
}

Bpb
bpb_of_volume (const FsVolume *volume)
{
  const bool few = volume->total_sectors <= UINT16_MAX;

  return (Bpb){
    volume->sector_size, volume->cluster_sectors, volume->reserved_sectors,
    volume->fat_count,   volume->root_entries,    few ? (uint16_t) volume->total_sectors : 0,
    volume->media,       volume->fat_sectors,     volume->track_sectors,
    volume->heads,       volume->hidden_sectors,  few ? 0 : volume->total_sectors
  };
}

void
dpb_store (const Dos *dos, Layout layout, uint8_t drive)
{
  const Far dpb = dpb_address (dos, layout, drive), tail = tail_of (layout, dpb);
  const BlockUnit *unit = dos->drives[drive].unit;
  const uint8_t numbers[] = { drive, unit ? unit->number : drive };
  FsVolume volume;

  if (!drive_exists (dos, drive))
    return;
  guest_store (&dos->guest, dpb, numbers, sizeof numbers);
  if (layout == LAYOUT_1)
    guest_set_word (&dos->guest, tail, offsetof (TableData, transfer));
  else
    guest_set_far (&dos->guest, tail, unit ? unit->header : KERNEL_FIELD (dos, block_device));
  if (unit)
    dpb_build (dos, layout, dpb, &unit->bpb);
  if (unit || fs_volume (dos->drives[drive].fs, &volume))
    return;

  const Bpb bpb = bpb_of_volume (&volume);

  dpb_build (dos, layout, dpb, &bpb);
  if (layout < LAYOUT_3)
    return;
  guest_set_word (&dos->guest, FIELD_AT (tail, DpbTail, next_free), 2);
  guest_set_word (&dos->guest, FIELD_AT (tail, DpbTail, free_clusters), volume.free_clusters);
}

static Far
link_of (Layout layout, Far dpb)
{
  return FIELD_AT (tail_of (layout, dpb), DpbTail, next);
}

Far
dpb_link_all (const Dos *dos, Layout layout, Far first)
{
  Far next = first;

  for (int links = 0; !ends_chain (next) && own_drive (dos, next) < DRIVE_COUNT; links++)
    next = links < DRIVE_COUNT ? guest_far (&dos->guest, link_of (layout, next)) : FAR_END;
  for (uint8_t drive = DRIVE_COUNT; drive-- > 0;)
    if (drive_exists (dos, drive) && !dos->drives[drive].has_foreign_dpb)
      {
        guest_set_far (&dos->guest, link_of (layout, dpb_address (dos, layout, drive)), next);
        next = dpb_address (dos, layout, drive);
      }
  return next;
}
