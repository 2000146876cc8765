/* Finds, reads and writes the entries of the system file table in guest memory. */
#include "core/tables/sft.h"

#include "core/dos.h"
#include "core/guest/builder.h"

typedef struct PACKED
{
  uint8_t references, mode, attributes;
  uint8_t drive; /* 1 is A:, 0 a device */
  char name[FS_NAME_SIZE];
  uint16_t block, record_size;
  uint32_t size;
  uint16_t date, time;
  uint8_t flags;
  Far device_or_dpb; /* a device's header; for a file, its first cluster */
  uint16_t token, unused;
  uint32_t position;
} OldSftEntry;

_Static_assert(sizeof (OldSftEntry) == 0x28 && sizeof (SftEntry) == 0x35, "layout");

static size_t
entry_size (Layout layout)
{
  return layout == LAYOUT_2   ? sizeof (OldSftEntry)
         : layout == LAYOUT_3 ? sizeof (SftEntry)
                              : SFT_ENTRY_SIZE_4;
}

/* How many of a layout's entries are in DOS's own segment. */
static uint8_t
low_count (const Dos *dos, Layout layout)
{
  return layout == LAYOUT_4 ? MIN (dos->file_limit, LOW_FILES) : 0;
}

static size_t
block_offset (const Dos *dos, Layout layout)
{
  size_t offset = sizeof (TableData);

  for (Layout before = LAYOUT_2; before < layout; before++)
    offset += sizeof (SftBlock)
              + (size_t) (dos->file_limit - low_count (dos, before)) * entry_size (before);
  return offset;
}

uint32_t
sft_size (const Dos *dos)
{
  return (uint32_t) (block_offset (dos, LAYOUT_COUNT) - sizeof (TableData));
}

static Far
create_block (const Dos *dos, Layout layout, Far at, SftBlock block)
{
  if (block.count == 0)
    return block.next;
  guest_store (&dos->guest, at, &block, sizeof block);
  guest_fill (&dos->guest, far_add (at, sizeof block), 0, block.count * entry_size (layout));
  return at;
}

Far
sft_create (const Dos *dos, Layout layout)
{
  const uint8_t low = low_count (dos, layout);
  const Far rest
      = create_block (dos, layout, far_at (dos->tables.segment, block_offset (dos, layout)),
                      (SftBlock){ FAR_END, (uint16_t) (dos->file_limit - low) });

  return create_block (dos, layout, KERNEL_FIELD (dos, low_files), (SftBlock){ rest, low });
}

bool
sft_find (const Dos *dos, Layout layout, uint16_t index, Far *at)
{
  SftBlock block = { guest_far (&dos->guest, LISTS_FIELD (dos, layout, files)), 0 };

  for (int links = 0; links < CHAIN_LIMIT && !ends_chain (block.next); links++)
    {
      *at = far_add (block.next, sizeof block + index * entry_size (layout));
      guest_load (&dos->guest, block.next, &block, sizeof block);
      if (index < block.count)
        return true;
      index = (uint16_t) (index - block.count);
    }
  return false;
}

void
sft_load (const Dos *dos, Layout layout, Far at, SftEntry *entry)
{
  OldSftEntry old;

  if (layout != LAYOUT_2)
    {
      guest_load (&dos->guest, at, entry, sizeof *entry);
      return;
    }
  guest_load (&dos->guest, at, &old, sizeof old);
  *entry = (SftEntry){ .references = old.references,
                       .mode = old.mode,
                       .attributes = old.attributes,
                       .flags = old.flags,
                       .device_or_dpb = old.device_or_dpb,
                       .stamp = join_words (old.date, old.time),
                       .size = old.size,
                       .position = old.position,
                       .token = old.token };
  memcpy (entry->name, old.name, sizeof old.name);
}

static OldSftEntry
old_form (const SftEntry *entry)
{
  const bool is_device = entry->flags & FILE_IS_DEVICE;
  OldSftEntry old
      = { .references = (uint8_t) MIN (entry->references, UINT8_MAX),
          .mode = (uint8_t) entry->mode,
          .attributes = entry->attributes,
          .drive = (uint8_t) (is_device ? 0 : (entry->flags & FILE_DRIVE) + 1),
          .record_size = 1,
          .size = entry->size,
          .date = high_word (entry->stamp),
          .time = low_word (entry->stamp),
          .flags = (uint8_t) entry->flags,
          .device_or_dpb = is_device ? entry->device_or_dpb : far_at (0, entry->cluster),
          .token = entry->token,
          .position = entry->position };

  memcpy (old.name, entry->name, sizeof old.name);
  return old;
}

void
sft_store (const Dos *dos, Layout layout, Far at, const SftEntry *entry)
{
  if (layout == LAYOUT_2)
    {
      const OldSftEntry old = old_form (entry);

      guest_update (&dos->guest, at, &old, sizeof old);
    }
  else
    guest_update (&dos->guest, at, entry, sizeof *entry);
}
