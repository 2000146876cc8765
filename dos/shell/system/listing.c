/* Keeps a list of directory entries in a block of memory. The block starts with a table of
 * segments, one for each entry. The entries follow, each cut off after its name. */
#include "system/listing.h"

#include "system/dos.h"
#include "system/output.h"
#include "system/text.h"

enum
{
  ENTRIES_MAX = 0x4000,
  FIXED_SIZE = sizeof (Entry) - PATH_SIZE
};

uint16_t listing_count;
static uint16_t block, capacity, next_segment, end_segment;

static void
allocate (void)
{
  uint16_t paragraphs;

  int21 (0x4800, 0xFFFFU, 0, 0);
  paragraphs = cpu.bx;
  block = dos_allocate (paragraphs);
  capacity = !block ? 0 : paragraphs / 2 < ENTRIES_MAX ? paragraphs / 2 : ENTRIES_MAX;
  next_segment = block + capacity / 8 + 1;
  end_segment = block + paragraphs;
}

/* Most names are short ones, which need not be stored twice. */
void
listing_insert (uint16_t index, const Entry *entry)
{
  const char *name = strcmp (entry->name, entry->short_name) == 0 ? "" : entry->name;
  const uint16_t name_size = length_of (name) + 1;
  const uint16_t paragraphs = (FIXED_SIZE + name_size + 15U) / 16;

  if (!block)
    allocate ();
  if (listing_count == capacity || next_segment + paragraphs > end_segment)
    fail ("not enough memory to list so many files");
  far_write (next_segment, 0, entry, FIXED_SIZE);
  far_write (next_segment, FIXED_SIZE, name, name_size);
  far_move (block, index * 2 + 2, block, index * 2, (listing_count - index) * 2);
  far_set_word (block, index * 2, next_segment);
  next_segment += paragraphs;
  listing_count++;
}

void
listing_get (uint16_t index, Entry *entry)
{
  const uint16_t segment = far_word (block, index * 2);

  far_read (segment, 0, entry, FIXED_SIZE);
  far_read (segment, FIXED_SIZE, entry->name, far_length (segment, FIXED_SIZE) + 1);
  if (!*entry->name)
    text_copy (entry->name, PATH_SIZE, entry->short_name);
}

bool
listing_add_matches (const char *pattern, uint16_t attributes, uint8_t tag)
{
  Search search;
  Entry entry;

  if (!search_first (&search, pattern, attributes, &entry))
    return false;
  do
    {
      entry.tag = tag;
      listing_insert (listing_count, &entry);
    }
  while (search_next (&search, &entry));
  return true;
}

void
listing_cut (uint16_t count)
{
  if (count < listing_count)
    next_segment = far_word (block, count * 2);
  listing_count = count;
}

void
listing_free (void)
{
  if (block)
    dos_free (block);
  block = listing_count = 0;
}
