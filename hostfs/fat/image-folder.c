/* The directories of a FAT image: reading them, and finding and filling slots. */
#include <string.h>

#include "hostfs/fat/image.h"
#include "hostfs/instance.h"
#include "hostfs/names/names.h"

enum
{
  DIRECTORY_SLOTS_MAX = 65536
};

/* A folder's state. */
typedef struct
{
  GArray *chain;    /* empty for the root of FAT12 and FAT16 */
  GByteArray *used; /* for each slot that it has room for */
  uint32_t end;     /* the first slot that has never been used */
  /* For each length of run: no free one starts lower. This keeps filling a directory linear. */
  uint32_t lowest_run[LONG_NAME_SLOTS_MAX + 2];
} Directory;

uint64_t
image_slot_offset (const Folder *folder, uint32_t position)
{
  const FatVolume *volume = &image_of (folder)->volume;
  const GArray *chain = ((Directory *) folder->state)->chain;
  uint32_t count = FAT_SLOT_SIZE;

  if (!chain->len)
    return volume->layout.root_offset + (uint64_t) position * FAT_SLOT_SIZE;
  return fat_chain_locate (volume, chain, position * FAT_SLOT_SIZE, &count);
}

static DosError
read_slot (const Folder *folder, uint32_t position, Slot *slot)
{
  return fat_read_slot (&image_of (folder)->volume, image_slot_offset (folder, position), slot);
}

static DosError
write_slot (const Folder *folder, uint32_t position, const void *data, uint32_t count)
{
  return fat_write (&image_of (folder)->volume, image_slot_offset (folder, position), data, count);
}

DosError
image_read_entry (const Entry *entry, Slot *slot, uint64_t *offset)
{
  if (!entry->folder->state)
    return DOS_ERROR_PATH_NOT_FOUND;
  *offset = image_slot_offset (entry->folder, entry->position);
  return fat_read_slot (&image_of (entry->folder)->volume, *offset, slot);
}

/* ---- Reading ---- */

static void
take_label (Image *image, const Slot *slot, uint32_t position)
{
  if (image->label_position >= 0)
    return;
  image->label_position = (int32_t) position;
  if (image->has_own_label)
    return;
  image->drive.has_label = true;
  image->drive.label_attributes = slot->attributes;
  image->drive.label_stamp = slot_stamp (slot);
  slot_get_name (slot, image->drive.label);
}

/* `parts` are the `count` slots before this one that hold pieces of long names. */
static void
take_entry (Folder *folder, const Slot *slot, uint32_t position, const Slot *parts, unsigned count,
            GPtrArray *drafts)
{
  const Codepage *codepage = folder->drive->fs->codepage;
  char name[FS_NAME_SIZE], text[NAME_TEXT_SIZE];
  g_autofree char *spelling = slot_decode_long_name (slot, parts, &count);

  slot_get_name (slot, name);
  name_format (name, text);
  /* A short name that DOS could not open, from a damaged disk, gets an alias like a host's. */
  bool is_legal = name_parse (codepage, text, name);
  if (!spelling)
    spelling = slot_spell (slot, codepage);

  Entry *entry = position < folder->entries->len ? folder->entries->pdata[position] : NULL;
  if (!entry || strcmp (entry->spelling, spelling) != 0
      || (is_legal && memcmp (entry->name, name, FS_NAME_SIZE) != 0))
    {
      entry = entry_new (folder, spelling);
      entry->position = position;
      if (is_legal)
        memcpy (entry->name, name, FS_NAME_SIZE);
      g_ptr_array_add (drafts, entry);
    }
  else
    entry->is_seen = true;
  entry->place = (uint8_t) count;
  entry->is_file = !(slot->attributes & FS_DIRECTORY);
}

static DosError
read_slots (Folder *folder, GPtrArray *drafts)
{
  Directory *directory = folder->state;
  Slot slot, parts[LONG_NAME_SLOTS_MAX];
  unsigned count = 0;

  for (directory->end = 0; directory->end < directory->used->len; directory->end++)
    {
      uint32_t position = directory->end;
      DosError error = read_slot (folder, position, &slot);

      if (error || slot.name[0] == SLOT_END)
        return error;
      directory->used->data[position] = (uint8_t) slot.name[0] != SLOT_DELETED;
      if (directory->used->data[position] && slot_is_long_name (&slot))
        {
          count %= LONG_NAME_SLOTS_MAX;
          parts[count++] = slot;
          continue;
        }
      if (directory->used->data[position] && (slot.attributes & FS_VOLUME) && !folder->entry)
        take_label (image_of (folder), &slot, position);
      else if (directory->used->data[position] && !(slot.attributes & FS_VOLUME)
               && slot.name[0] != '.')
        take_entry (folder, &slot, position, parts, count, drafts);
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
take_chain (Folder *folder, uint32_t first)
{
  const FatVolume *volume = &image_of (folder)->volume;
  Directory *directory = folder->state;
  DosError error
      = first ? fat_chain_read (volume, first, directory->chain) : DOS_ERROR_GENERAL_FAILURE;

  set_room (directory,
            (uint64_t) directory->chain->len * volume->layout.cluster_size / FAT_SLOT_SIZE);
  return error;
}

static DosError
find_clusters (Folder *folder)
{
  Image *image = image_of (folder);
  const FatLayout *layout = &image->volume.layout;
  uint64_t offset;
  Slot slot;

  if (!folder->entry)
    {
      image->label_position = -1;
      image->drive.has_label = image->has_own_label;
      set_room (folder->state, layout->facts.root_entries);
      return layout->root_cluster ? take_chain (folder, layout->root_cluster) : DOS_OK;
    }

  DosError error = image_read_entry (folder->entry, &slot, &offset);
  if (error || !(slot.attributes & FS_DIRECTORY))
    return error ? error : DOS_ERROR_PATH_NOT_FOUND;
  return take_chain (folder, slot_cluster (&slot, &image->volume));
}

void
image_forget (Folder *folder)
{
  Directory *directory = g_steal_pointer (&folder->state);

  g_array_unref (directory->chain);
  g_byte_array_unref (directory->used);
  g_free (directory);
}

DosError
image_refresh (Folder *folder)
{
  if (folder->state) /* nobody else writes the image */
    return DOS_OK;

  DosError error = fat_ready (&image_of (folder)->volume);
  if (error)
    return error;

  Directory *directory = folder->state = g_new (Directory, 1);
  *directory = (Directory){ .chain = fat_chain_new (), .used = g_byte_array_new () };

  g_autoptr (GPtrArray) drafts = g_ptr_array_new_with_free_func ((GDestroyNotify) entry_free);
  error = find_clusters (folder);
  if (!error)
    error = read_slots (folder, drafts);
  folder_end_scan (folder, error);
  if (!error)
    error = folder_adopt (folder, drafts);
  if (error)
    image_forget (folder);
  return error;
}

/* ---- Writing ---- */

static DosError
grow (Folder *folder)
{
  FatVolume *volume = &image_of (folder)->volume;
  Directory *directory = folder->state;
  uint32_t length = directory->chain->len;

  if (!length || directory->used->len == DIRECTORY_SLOTS_MAX)
    return DOS_ERROR_CANNOT_MAKE;
  fat_chain_resize (volume, directory->chain, length + 1);
  if (directory->chain->len == length)
    return DOS_ERROR_CANNOT_MAKE;

  DosError error = fat_write_zeros (volume, image_slot_offset (folder, directory->used->len),
                                    volume->layout.cluster_size);
  if (error)
    fat_chain_resize (volume, directory->chain, length);
  else
    set_room (directory, directory->used->len + volume->layout.cluster_size / FAT_SLOT_SIZE);
  return error ? error : fat_save_table (volume);
}

static DosError
find_free_slots (Folder *folder, uint32_t count, uint32_t *first)
{
  Directory *directory = folder->state;

  *first = directory->lowest_run[count];
  for (uint32_t position = *first; position < *first + count; position++)
    {
      DosError error = position < directory->used->len ? DOS_OK : grow (folder);
      if (error)
        return error;
      if (directory->used->data[position])
        directory->lowest_run[count] = *first = position + 1;
    }
  return DOS_OK;
}

static DosError
fill_slots (Folder *folder, uint32_t first, const Slot *slots, uint32_t count)
{
  Directory *directory = folder->state;
  DosError error = DOS_OK;
  Slot next;

  /* What lies beyond the end mark may be anything, and must not become entries. */
  if (first + count > directory->end && first + count < directory->used->len)
    {
      error = read_slot (folder, first + count, &next);
      if (!error && next.name[0] != SLOT_END)
        error = write_slot (folder, first + count, &(uint8_t){ SLOT_END }, 1);
    }
  for (uint32_t i = 0; i < count && !error; i++)
    error = write_slot (folder, first + i, &slots[i], sizeof *slots);
  if (error)
    return error;
  memset (directory->used->data + first, true, count);
  directory->end = MAX (directory->end, first + count);
  return DOS_OK;
}

/* The short entry goes first, since a long name without one does no harm. */
static DosError
erase_slots (const Folder *folder, uint32_t first, uint32_t count)
{
  Directory *directory = folder->state;

  for (uint32_t length = 0; length < G_N_ELEMENTS (directory->lowest_run); length++)
    directory->lowest_run[length]
        = MIN (directory->lowest_run[length], first - MIN (first, length));
  while (count--)
    {
      DosError error = write_slot (folder, first + count, &(uint8_t){ SLOT_DELETED }, 1);
      if (error)
        return error;
      directory->used->data[first + count] = false;
    }
  return DOS_OK;
}

DosError
image_erase_entry (const Entry *entry)
{
  return erase_slots (entry->folder, entry->position - entry->place, entry->place + 1U);
}

DosError
image_write_entry (Entry *draft, Slot *slot, const Entry *leaving)
{
  Folder *folder = draft->folder;
  Slot slots[LONG_NAME_SLOTS_MAX + 1];
  uint32_t first = 0;

  slot_set_name (slot, draft->name);
  uint32_t parts = draft->spelling ? slot_encode_long_name (slot, draft->spelling, slots) : 0;
  slots[parts] = *slot;
  if (!draft->spelling)
    draft->spelling = slot_spell (slot, folder->drive->fs->codepage);

  bool in_place = leaving && leaving->folder == folder && parts <= leaving->place;
  DosError error = in_place ? DOS_OK : find_free_slots (folder, parts + 1, &first);
  if (in_place)
    first = leaving->position - parts;
  if (!error)
    error = fill_slots (folder, first, slots, parts + 1);
  if (error)
    return error;

  draft->position = first + parts;
  draft->place = (uint8_t) parts;
  if (in_place)
    return erase_slots (folder, leaving->position - leaving->place, leaving->place - parts);
  return leaving ? image_erase_entry (leaving) : DOS_OK;
}

DosError
image_set_label (FsDrive *drive, const char *label, FsStamp stamp)
{
  Image *image = (Image *) drive;
  DosError error = folder_refresh (drive->root);
  uint32_t position = (uint32_t) image->label_position;

  if (!error && label && image->label_position < 0)
    error = find_free_slots (drive->root, 1, &position);
  if (!error && label)
    {
      Slot slot = slot_new (label, FS_VOLUME | FS_ARCHIVE, stamp, 0);
      error = fill_slots (drive->root, position, &slot, 1);
    }
  else if (!error && image->label_position >= 0)
    error = erase_slots (drive->root, position, 1);
  if (error)
    return error;
  image->label_position = label ? (int32_t) position : -1;
  image->has_own_label = false;

  /* DOS 4 and later keep the boot record's copy in step. */
  FatVolume *volume = &image->volume;
  return volume->layout.serial_offset
             ? fat_set_serial (volume, volume->layout.facts.serial, label ? label : "NO NAME    ")
             : DOS_OK;
}
