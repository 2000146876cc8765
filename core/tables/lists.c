/* Writes the list of lists, and with it moves all of DOS's tables into guest memory: 52h. */
#include "core/tables/lists.h"

#include "core/dos.h"
#include "core/guest/builder.h"
#include "core/tables/cds.h"
#include "core/tables/dpb.h"

enum
{
  LARGEST_SECTOR = 512,
  /* Offsets from the list. */
  DATA_VERSION = -0x22, /* 1 from DOS 4 on: MSCDEX picks its offsets into DOS's segment by it */
  SHARING_RETRIES = -12,
  FIRST_BLOCK = -2,
  BOOT_DRIVE = 0x43,
  UPPER_LINK = 0x63
};

uint32_t
tables_size (const Dos *dos)
{
  return (uint32_t) sizeof (TableData) + sft_size (dos);
}

static Far
list_offset (const Dos *dos, Layout layout, int offset)
{
  return far_add (LISTS_AT (dos, layout), (uint16_t) offset);
}

static uint8_t
drive_letters_used (const Dos *dos)
{
  uint8_t count = DRIVE_COUNT;

  while (count && !drive_exists (dos, (uint8_t) (count - 1)))
    count--;
  return count;
}

static void
store_settings (const Dos *dos, Layout layout)
{
  const uint16_t retries[] = { dos->sharing_retries, dos->sharing_delay };
  StructBuilder upper = { 0 };

  guest_store (&dos->guest, list_offset (dos, layout, SHARING_RETRIES), retries, sizeof retries);
  guest_set_word (&dos->guest, list_offset (dos, layout, FIRST_BLOCK), dos->arena.first);
  if (layout != LAYOUT_4)
    return;
  guest_set_word (&dos->guest, list_offset (dos, layout, DATA_VERSION), 1);
  guest_set_byte (&dos->guest, list_offset (dos, layout, BOOT_DRIVE), DRIVE_C + 1);
  builder_add_byte (&upper, dos->arena.linked);
  builder_add_word (&upper, 0);
  builder_add_word (&upper, dos->arena.umb_head ? dos->arena.umb_head : 0xFFFF);
  builder_add_word (&upper, dos->arena.first);
  builder_store (&dos->guest, list_offset (dos, layout, UPPER_LINK), &upper);
}

/* What one layout's list takes over from the active one: programs may have linked drivers in. */
static Lists
inherited_lists (const Dos *dos)
{
  const Layout active = dos->tables.active_layout;
  Lists lists = { .clock = device_header (dos, device_of (DEVICE_CLOCK)),
                  .console = device_header (dos, device_of (DEVICE_CON)) };

  guest_load (&dos->guest, device_chain (dos), &lists.nul, sizeof lists.nul);
  if (tables_are_in_guest (dos))
    {
      lists.clock = guest_far (&dos->guest, LISTS_FIELD (dos, active, clock));
      lists.console = guest_far (&dos->guest, LISTS_FIELD (dos, active, console));
    }
  for (uint8_t letter = 0; letter < DRIVE_COUNT; letter++)
    if (dos->letters[letter].flags & LETTER_JOINED)
      lists.joins++;
  return lists;
}

static void
store_lists (const Dos *dos, Layout layout)
{
  Lists lists = inherited_lists (dos);

  lists.dpbs = dpb_link_all (dos, layout, FAR_END);
  lists.files = sft_create (dos, layout);
  lists.directories = cds_store_all (dos, layout);
  lists.largest_sector = LARGEST_SECTOR;
  lists.buffers = FAR_END; /* there are none */
  lists.fcbs = KERNEL_FIELD (dos, empty_table);
  lists.block_drives = drive_letters_used (dos);
  lists.letters = DRIVE_COUNT;
  guest_set_far (&dos->guest, lists.fcbs, FAR_END);
  if (layout == LAYOUT_2)
    {
      const OldLists old = { lists.dpbs,         lists.files,    lists.clock,   lists.console,
                             lists.block_drives, LARGEST_SECTOR, lists.buffers, lists.nul };

      guest_store (&dos->guest, LISTS_AT (dos, layout), &old, sizeof old);
    }
  else
    guest_store (&dos->guest, LISTS_AT (dos, layout), &lists, sizeof lists);
  store_settings (dos, layout);
}

void
tables_expose (Dos *dos)
{
  const Layout layout = dos->personality->profile.layout;

  if (dos->tables.exposed[layout] && (layout == dos->tables.active_layout || layout == LAYOUT_1))
    return;
  for (uint8_t drive = 0; drive < DRIVE_COUNT; drive++)
    {
      Letter letter;

      cds_load (dos, drive, &letter);
      dos->letters[drive] = letter;
      dpb_store (dos, layout, drive);
    }
  dos->tables.exposed[layout] = true;
  if (layout == LAYOUT_1)
    return;
  file_table_fetch_all (dos);
  store_lists (dos, layout);
  dos->tables.active_layout = layout;
  file_table_move_all (dos);
}

void
tables_update (const Dos *dos)
{
  for (Layout layout = LAYOUT_2; layout < LAYOUT_COUNT; layout++)
    if (dos->tables.exposed[layout])
      store_settings (dos, layout);
}

void
tables_update_drive (const Dos *dos, uint8_t drive)
{
  for (Layout layout = LAYOUT_1; layout < LAYOUT_COUNT; layout++)
    if (dos->tables.exposed[layout])
      dpb_store (dos, layout, drive);
  for (Layout layout = LAYOUT_2; layout < LAYOUT_COUNT; layout++)
    if (dos->tables.exposed[layout])
      {
        const Far first = LISTS_FIELD (dos, layout, dpbs);
        const Far count = layout == LAYOUT_2
                              ? FIELD_AT (LISTS_AT (dos, layout), OldLists, block_drives)
                              : LISTS_FIELD (dos, layout, block_drives);

        guest_set_far (&dos->guest, first,
                       dpb_link_all (dos, layout, guest_far (&dos->guest, first)));
        guest_set_byte (&dos->guest, count,
                        MAX (guest_byte (&dos->guest, count), drive_letters_used (dos)));
      }
}

/* A personality file may give the call to a DOS whose layout has no such list. */
DosError
dos_get_lists (Dos *dos, Registers *r)
{
  const Layout layout = dos->personality->profile.layout;

  if (layout == LAYOUT_1)
    return DOS_ERROR_INVALID_FUNCTION;
  tables_expose (dos);
  r->es = dos->kernel.segment;
  r->bx = LISTS_AT (dos, layout).offset;
  return DOS_OK;
}
