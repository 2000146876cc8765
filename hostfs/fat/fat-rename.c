/* Renames and moves the entries of a FAT volume.
 *
 * Where it can, one write to one sector does it. Otherwise the new entry is written before the old
 * one is erased, and both are marked meanwhile: if the process is killed and both stay, removing
 * one does not free the clusters of the other. */
#include "hostfs/fat/fat-drive.h"

/* A slot as it was before the move. */
typedef struct
{
  uint64_t offset; /* 0 if there is none */
  Slot slot;
} FormerSlot;

typedef struct
{
  FatVolume *volume;
  FormerSlot entry;
  FormerSlot parent_link; /* the ".." of a directory that gets another parent */
  uint32_t parent_cluster;
} Move;

static DosError
write_at (const Move *move, uint64_t offset, const Slot *slot)
{
  return offset ? fat_write (move->volume, offset, slot, sizeof *slot) : DOS_OK;
}

static DosError
read_parent_link (Move *move, uint32_t cluster, const Listing *parent)
{
  g_autoptr (GArray) chain = fat_chain_new ();
  uint32_t count = FAT_SLOT_SIZE;

  if (fat_chain_read (move->volume, cluster, chain) || !chain->len)
    return DOS_OK; /* it was damaged before */

  const uint64_t offset = fat_chain_locate (move->volume, chain, FAT_SLOT_SIZE, &count);
  DosError error = fat_directory_cluster (parent, &move->parent_cluster);
  if (!error)
    error = fat_read_slot (move->volume, offset, &move->parent_link.slot);
  if (!error && move->parent_link.slot.name[0] == '.')
    move->parent_link.offset = offset;
  return error;
}

/* With both entries there. */
static DosError
leave_former_place (const Move *move, const Entry *entry)
{
  Slot link = move->parent_link.slot;

  slot_set_cluster (&link, move->volume, move->parent_cluster);

  DosError error = write_at (move, move->parent_link.offset, &link);
  if (!error)
    error = fat_erase_entry (entry);
  if (error)
    write_at (move, move->parent_link.offset, &move->parent_link.slot);
  return error;
}

static DosError
move_entry (const Move *move, const Entry *entry, Entry *draft)
{
  Slot slot = move->entry.slot;

  slot.letter_case |= SLOT_MOVING;

  DosError error = write_at (move, move->entry.offset, &slot);
  if (!error)
    error = fat_write_entry (draft, &slot);
  if (!error && (error = leave_former_place (move, entry)) && fat_erase_entry (draft))
    return error; /* both stay */
  if (error)
    {
      write_at (move, move->entry.offset, &move->entry.slot);
      return error;
    }
  slot.letter_case = move->entry.slot.letter_case & SLOT_MOVING;
  write_at (move, fat_slot_offset (draft->listing, draft->position), &slot);
  return DOS_OK;
}

DosError
fat_rename (Entry *entry, const Info *info, Entry *draft)
{
  FatDrive *fat = fat_drive_of (entry->listing);
  Move move = { .volume = &fat->volume };
  DosError error = fat_read_entry (entry, &move.entry.slot, &move.entry.offset);
  Slot slot = move.entry.slot;

  if (!error && (info->attributes & FS_DIRECTORY) && draft->listing != entry->listing)
    error = read_parent_link (&move, info->cluster, draft->listing);
  if (!error)
    error = fat_overwrite_entry (draft, &slot, entry, false);
  if (error == DOS_ERROR_CANNOT_MAKE)
    error = move_entry (&move, entry, draft);
  if (error == DOS_ERROR_CANNOT_MAKE) /* the directory is full */
    error = fat_overwrite_entry (draft, &slot, entry, true);
  if (error)
    return error;
  slot_set_name (&slot, draft->name);
  fat_slot_moved (fat, move.entry.offset, fat_slot_offset (draft->listing, draft->position), &slot);
  return DOS_OK;
}
