/* Reads the directories of a FAT volume into listings, and finds, fills and erases their slots. */
#include <string.h>

#include "hostfs/fat/fat-drive.h"
#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"

enum
{
  DIRECTORY_SLOTS_MAX = 65536
};

/* A listing's `backend_data`. */
typedef struct
{
  GArray *chain;    /* empty for the root of FAT12 and FAT16 */
  GByteArray *used; /* for each slot that it has room for */
  uint32_t end;     /* the first slot that has never been used */
  /* For each length of run: no free one starts lower. This keeps filling a directory linear. */
  uint32_t lowest_run[LONG_NAME_SLOTS_MAX + 2];
} Directory;

uint64_t
fat_slot_offset (const Listing *listing, uint32_t position)
{
  const FatVolume *volume = &fat_drive_of (listing)->volume;
  const GArray *chain = ((Directory *) listing->backend_data)->chain;
  uint32_t count = FAT_SLOT_SIZE;

  if (!chain->len)
    return volume->layout.root_offset + (uint64_t) position * FAT_SLOT_SIZE;
  return fat_chain_locate (volume, chain, position * FAT_SLOT_SIZE, &count);
}

static DosError
read_slot (const Listing *listing, uint32_t position, Slot *slot)
{
  return fat_read_slot (&fat_drive_of (listing)->volume, fat_slot_offset (listing, position), slot);
}

/* Writes `count` bytes from a slot on, in one piece where they lie side by side. */
static DosError
write_slots (const Listing *listing, uint32_t position, const void *data, uint32_t count)
{
  FatVolume *volume = &fat_drive_of (listing)->volume;
  const GArray *chain = ((Directory *) listing->backend_data)->chain;
  DosError error = DOS_OK;

  for (uint32_t done = 0, part; done < count && !error; done += part)
    {
      part = count - done;

      const uint64_t offset
          = chain->len ? fat_chain_locate (volume, chain, position * FAT_SLOT_SIZE + done, &part)
                       : fat_slot_offset (listing, position);
      error = fat_write (volume, offset, (const uint8_t *) data + done, part);
    }
  return error;
}

DosError
fat_read_entry (const Entry *entry, Slot *slot, uint64_t *offset)
{
  if (!entry->listing->backend_data)
    return DOS_ERROR_PATH_NOT_FOUND;
  *offset = fat_slot_offset (entry->listing, entry->position);

  const DosError error = fat_read_slot (&fat_drive_of (entry->listing)->volume, *offset, slot);
  /* A directory that a kill has left with two names has two listings. */
  return !error && (uint8_t) slot->name[0] == SLOT_DELETED ? DOS_ERROR_FILE_NOT_FOUND : error;
}

DosError
fat_directory_cluster (const Listing *listing, uint32_t *cluster)
{
  uint64_t offset;
  Slot slot = { 0 };
  const DosError error = listing->entry ? fat_read_entry (listing->entry, &slot, &offset) : DOS_OK;

  *cluster = slot_cluster (&slot, &fat_drive_of (listing)->volume);
  return error;
}

/* ---- Reading ---- */

static void
take_label (FatDrive *fat, const Slot *slot, uint32_t position)
{
  if (fat->label_position >= 0)
    return;
  fat->label_position = (int32_t) position;
  if (fat->has_own_label)
    return;
  fat->drive.has_label = true;
  fat->drive.label_attributes = slot->attributes;
  fat->drive.label_stamp = slot_stamp (slot);
  slot_get_name (slot, fat->drive.label);
}

/* `parts` are the `count` slots before this one that hold pieces of long names. */
static void
take_entry (Listing *listing, const Slot *slot, uint32_t position, const Slot *parts,
            unsigned count, GPtrArray *drafts)
{
  const Codepage *codepage = listing->drive->fs->codepage;
  char name[FS_NAME_SIZE], text[NAME_TEXT_SIZE];
  g_autofree char *spelling = slot_decode_long_name (slot, parts, &count);

  slot_get_name (slot, name);
  name_to_text (name, text);
  /* A short name that DOS could not open, from a damaged disk, gets an alias. */
  bool is_legal = name_parse (codepage, text, name);
  if (!spelling)
    spelling = slot_spell (slot, codepage);

  Entry *entry = position < listing->entries->len ? listing->entries->pdata[position] : NULL;
  if (!entry || strcmp (entry->spelling, spelling) != 0
      || (is_legal && memcmp (entry->name, name, FS_NAME_SIZE) != 0))
    {
      entry = entry_new (listing, spelling);
      entry->position = position;
      if (is_legal)
        memcpy (entry->name, name, FS_NAME_SIZE);
      g_ptr_array_add (drafts, entry);
    }
  else
    entry->is_seen = true;
  entry->long_name_slots = (uint8_t) count;
  entry->is_file = !(slot->attributes & FS_DIRECTORY);
}

/* A scan that has to wait starts again, so it asks for as much again as it has had. */
static void
read_ahead (const Listing *listing, uint32_t position)
{
  const uint32_t step = fat_page_size (&fat_drive_of (listing)->volume) / FAT_SLOT_SIZE;
  const uint32_t end = MIN (2 * position, ((Directory *) listing->backend_data)->used->len);
  Slot slot;

  while ((position += step) < end)
    read_slot (listing, position, &slot);
}

static DosError
read_slots (Listing *listing, GPtrArray *drafts)
{
  Directory *directory = listing->backend_data;
  Slot slot, parts[LONG_NAME_SLOTS_MAX];
  unsigned count = 0;

  for (directory->end = 0; directory->end < directory->used->len; directory->end++)
    {
      uint32_t position = directory->end;
      DosError error = read_slot (listing, position, &slot);

      if (error == DOS_PENDING)
        read_ahead (listing, position);
      if (error || slot.name[0] == SLOT_END)
        return error;
      directory->used->data[position] = (uint8_t) slot.name[0] != SLOT_DELETED;
      if (directory->used->data[position] && slot_is_long_name (&slot))
        {
          count %= LONG_NAME_SLOTS_MAX;
          parts[count++] = slot;
          continue;
        }
      if (directory->used->data[position] && (slot.attributes & FS_VOLUME) && !listing->entry)
        take_label (fat_drive_of (listing), &slot, position);
      else if (directory->used->data[position] && !(slot.attributes & FS_VOLUME)
               && slot.name[0] != '.')
        take_entry (listing, &slot, position, parts, count, drafts);
      count = 0;
    }
  return DOS_OK;
}

static void
set_room (Directory *directory, uint64_t slots)
{
  guint former = directory->used->len;

  g_byte_array_set_size (directory->used, (guint) MIN (slots, DIRECTORY_SLOTS_MAX));
  if (directory->used->len > former)
    memset (directory->used->data + former, 0, directory->used->len - former);
}

static DosError
take_chain (Listing *listing, uint32_t first)
{
  const FatVolume *volume = &fat_drive_of (listing)->volume;
  Directory *directory = listing->backend_data;
  DosError error
      = first ? fat_chain_read (volume, first, directory->chain) : DOS_ERROR_GENERAL_FAILURE;

  set_room (directory,
            (uint64_t) directory->chain->len * volume->layout.cluster_size / FAT_SLOT_SIZE);
  return error;
}

static DosError
find_clusters (Listing *listing)
{
  FatDrive *fat = fat_drive_of (listing);
  const FatLayout *layout = &fat->volume.layout;
  uint64_t offset;
  Slot slot;

  if (!listing->entry)
    {
      fat->label_position = -1;
      fat->drive.has_label = fat->has_own_label;
      set_room (listing->backend_data, layout->facts.root_entries);
      return layout->root_cluster ? take_chain (listing, layout->root_cluster) : DOS_OK;
    }

  DosError error = fat_read_entry (listing->entry, &slot, &offset);
  if (error || !(slot.attributes & FS_DIRECTORY))
    return error ? error : DOS_ERROR_PATH_NOT_FOUND;
  return take_chain (listing, slot_cluster (&slot, &fat->volume));
}

void
fat_forget (Listing *listing)
{
  Directory *directory = g_steal_pointer (&listing->backend_data);

  g_array_unref (directory->chain);
  g_byte_array_unref (directory->used);
  g_free (directory);
}

DosError
fat_refresh (Listing *listing)
{
  if (listing->backend_data) /* nobody else writes the volume */
    return DOS_OK;

  DosError error = fat_ready (&fat_drive_of (listing)->volume);
  if (error)
    return error;

  Directory *directory = listing->backend_data = g_new (Directory, 1);
  *directory = (Directory){ .chain = fat_chain_new (), .used = g_byte_array_new () };

  g_autoptr (GPtrArray) drafts = g_ptr_array_new_with_free_func ((GDestroyNotify) entry_free);
  error = find_clusters (listing);
  if (!error)
    error = read_slots (listing, drafts);
  listing_end_scan (listing, error);
  if (!error)
    error = listing_add_scanned (listing, drafts);
  if (error)
    fat_forget (listing);
  return error;
}

/* ---- Writing ---- */

static DosError
grow (Listing *listing)
{
  FatVolume *volume = &fat_drive_of (listing)->volume;
  Directory *directory = listing->backend_data;
  uint32_t length = directory->chain->len;

  if (!length || directory->used->len == DIRECTORY_SLOTS_MAX)
    return DOS_ERROR_CANNOT_MAKE;
  fat_chain_propose (volume, directory->chain, length + 1);
  if (directory->chain->len == length)
    return DOS_ERROR_CANNOT_MAKE;

  const uint64_t offset = fat_slot_offset (listing, directory->used->len);
  DosError error = fat_write_zeros (volume, offset, volume->layout.cluster_size);
  if (!error)
    fat_keep (volume, offset, volume->layout.cluster_size);
  if (error)
    g_array_set_size (directory->chain, length);
  else
    error = fat_chain_link (volume, directory->chain, length);
  if (!error)
    set_room (directory, directory->used->len + volume->layout.cluster_size / FAT_SLOT_SIZE);
  return error;
}

static DosError
find_free_slots (Listing *listing, uint32_t count, uint32_t *first)
{
  Directory *directory = listing->backend_data;

  *first = directory->lowest_run[count];
  for (uint32_t position = *first; position < *first + count; position++)
    {
      DosError error = position < directory->used->len ? DOS_OK : grow (listing);
      if (error)
        return error;
      if (directory->used->data[position])
        directory->lowest_run[count] = *first = position + 1;
    }
  return DOS_OK;
}

static DosError
fill_slots (Listing *listing, uint32_t first, const Slot *slots, uint32_t count)
{
  Directory *directory = listing->backend_data;
  DosError error = DOS_OK;
  Slot next;

  /* What lies beyond the end mark may be anything, and must not become entries. */
  if (first + count > directory->end && first + count < directory->used->len)
    {
      error = read_slot (listing, first + count, &next);
      if (!error && next.name[0] != SLOT_END)
        error = write_slots (listing, first + count, &(uint8_t){ SLOT_END }, 1);
    }
  if (!error)
    error = write_slots (listing, first, slots, count * FAT_SLOT_SIZE);
  if (error)
    return error;
  memset (directory->used->data + first, true, count);
  directory->end = MAX (directory->end, first + count);
  return DOS_OK;
}

/* How many of `count` slots, from the last back, are in the last one's sector. */
static uint32_t
count_in_last_sector (const Listing *listing, uint32_t first, uint32_t count)
{
  const uint32_t last = first + count - 1;
  uint32_t found = 1;

  while (found < count
         && fat_in_one_sector (&fat_drive_of (listing)->volume, fat_slot_offset (listing, last),
                               fat_slot_offset (listing, last - found)))
    found++;
  return found;
}

static void
note_erased (const Listing *listing, uint32_t first, uint32_t count)
{
  Directory *directory = listing->backend_data;

  for (uint32_t length = 0; length < G_N_ELEMENTS (directory->lowest_run); length++)
    directory->lowest_run[length]
        = MIN (directory->lowest_run[length], first - MIN (first, length));
  memset (directory->used->data + first, false, count);
}

static void
fill_with_deleted (Slot *slots, uint32_t count)
{
  for (uint32_t i = 0; i < count; i++)
    slots[i] = (Slot){ .name[0] = (char) SLOT_DELETED, .attributes = LONG_NAME_ATTRIBUTES };
}

/* A sector at a time, from the last, which alone decides the result: the part of a long name that
 * has no entry after it does no harm. The last slot keeps all but its first byte. */
static DosError
erase_slots (const Listing *listing, uint32_t first, uint32_t count)
{
  Slot deleted[LONG_NAME_SLOTS_MAX + 1];

  if (!count)
    return DOS_OK;

  const uint32_t part = count_in_last_sector (listing, first, count), rest = count - part;
  fill_with_deleted (deleted, part);

  const DosError error
      = write_slots (listing, first + rest, deleted, (part - 1) * FAT_SLOT_SIZE + 1);
  if (error)
    return error;
  note_erased (listing, first + rest, part);
  erase_slots (listing, first, rest);
  return DOS_OK;
}

DosError
fat_erase_entry (const Entry *entry)
{
  return erase_slots (entry->listing, entry->position - entry->long_name_slots,
                      entry->long_name_slots + 1U);
}

/* Gives `slot` a draft's name, and makes all the draft's slots. Returns their number. */
static uint32_t
encode_entry (const Entry *draft, Slot *slot, Slot *slots)
{
  slot_set_name (slot, draft->name);

  const uint32_t parts = draft->spelling ? slot_encode_long_name (slot, draft->spelling, slots) : 0;
  slots[parts] = *slot;
  return parts + 1;
}

static void
place_draft (Entry *draft, const Slot *slot, uint32_t first, uint32_t count)
{
  if (!draft->spelling)
    draft->spelling = slot_spell (slot, draft->listing->drive->fs->codepage);
  draft->position = first + count - 1;
  draft->long_name_slots = (uint8_t) (count - 1);
}

DosError
fat_write_entry (Entry *draft, Slot *slot)
{
  Slot slots[LONG_NAME_SLOTS_MAX + 1];
  const uint32_t count = encode_entry (draft, slot, slots);
  uint32_t first = 0;
  DosError error = find_free_slots (draft->listing, count, &first);

  if (!error)
    error = fill_slots (draft->listing, first, slots, count);
  if (!error)
    place_draft (draft, slot, first, count);
  return error;
}

DosError
fat_overwrite_entry (Entry *draft, Slot *slot, const Entry *leaving, bool even_if_torn)
{
  const Listing *listing = leaving->listing;
  Slot slots[2 * (LONG_NAME_SLOTS_MAX + 1)], *const named = slots + LONG_NAME_SLOTS_MAX + 1;
  const uint32_t count = encode_entry (draft, slot, named), room = leaving->long_name_slots + 1U;
  const uint32_t end = leaving->position + 1,
                 whole = count_in_last_sector (listing, end - room, room);

  if (draft->listing != listing || count > (even_if_torn ? room : whole))
    return DOS_ERROR_CANNOT_MAKE;

  /* What is left of the old name goes in the same write, as far as it is in the same sector. */
  const uint32_t written = MAX (count, whole), spare = written - count;
  fill_with_deleted (named - spare, spare);

  const DosError error
      = write_slots (listing, end - written, named - spare, written * FAT_SLOT_SIZE);
  if (error)
    return error;
  note_erased (listing, end - written, spare);
  erase_slots (listing, end - room, room - written);
  place_draft (draft, slot, end - count, count);
  return DOS_OK;
}

DosError
fat_set_label (FsDrive *drive, const char *label, FsStamp stamp)
{
  FatDrive *fat = (FatDrive *) drive;
  DosError error = listing_refresh (drive->root);
  uint32_t position = (uint32_t) fat->label_position;

  if (!error && label && fat->label_position < 0)
    error = find_free_slots (drive->root, 1, &position);
  if (!error && label)
    {
      Slot slot = slot_new (label, FS_VOLUME | FS_ARCHIVE, stamp, 0);
      error = fill_slots (drive->root, position, &slot, 1);
    }
  else if (!error && fat->label_position >= 0)
    error = erase_slots (drive->root, position, 1);
  if (error)
    return error;
  fat->label_position = label ? (int32_t) position : -1;
  fat->has_own_label = false;

  /* DOS 4 and later keep the boot record's copy in step. */
  FatVolume *volume = &fat->volume;
  return volume->layout.serial_offset
             ? fat_set_serial (volume, volume->layout.facts.serial, label ? label : "NO NAME    ")
             : DOS_OK;
}
