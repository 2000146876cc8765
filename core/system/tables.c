/* DOS's internal tables as programs see them.
 *
 * They are a picture of state that the host holds. A layout's picture is first drawn when a call
 * hands out a pointer into it, and from then on is redrawn at each change of drive, directory or
 * open file; a file's size and position, only at those moments. DOS does not read it back. */
#include "core/system/tables.h"

#include "core/disks/dpb.h"
#include "core/dos.h"
#include "core/files/handles.h"
#include "core/guest/record.h"

enum
{
  SFT_HEADER_SIZE = 6,
  CDS_NETWORK = 0x8000,
  CDS_PHYSICAL = 0x4000,
  LARGEST_SECTOR = 512
};

static const size_t sft_entry_size[LAYOUT_COUNT]
    = { [LAYOUT_2] = 0x28, [LAYOUT_3] = 0x35, [LAYOUT_4] = 0x3B };

static size_t
sft_offset (const Dos *dos, Layout layout)
{
  size_t offset = sizeof (KernelData);

  for (Layout before = LAYOUT_2; before < layout; before++)
    offset += SFT_HEADER_SIZE + dos->file_limit * sft_entry_size[before];
  return offset;
}

uint32_t
tables_kernel_size (const Dos *dos)
{
  return (uint32_t) sft_offset (dos, LAYOUT_COUNT);
}

static Far
sft_entry (const Dos *dos, Layout layout, uint8_t index)
{
  return far_at (dos->kernel.segment,
                 sft_offset (dos, layout) + SFT_HEADER_SIZE + index * sft_entry_size[layout]);
}

static void
record_old_file (const Dos *dos, Record *record, const OpenFile *file)
{
  record_byte (record, file->references);
  record_byte (record, file->mode);
  record_byte (record, file->attributes);
  record_byte (record, file->device ? 0 : file->drive + 1U);
  record_bytes (record, file->name, FS_NAME_SIZE);
  record_word (record, 0); /* the block */
  record_word (record, 1); /* the record size */
  record_long (record, file_size (file));
  record_word (record, high_word (file->stamp));
  record_word (record, low_word (file->stamp));
  record_byte (record, file->flags);
  record_far (record, file->device ? device_header (dos, file->device) : far_at (0, file->cluster));
  record_skip_to (record, 0x24);
  record_long (record, file->position);
}

static void
record_file (const Dos *dos, Record *record, Layout layout, const OpenFile *file)
{
  record_word (record, file->references);
  record_word (record, file->mode);
  record_byte (record, file->attributes);
  record_word (record, file->flags);
  record_far (record, file->device ? device_header (dos, file->device)
                                   : dpb_address (dos, layout, file->drive));
  record_word (record, file->cluster);
  record_long (record, file->stamp);
  record_long (record, file_size (file));
  record_long (record, file->position);
  record_skip_to (record, 0x20);
  record_bytes (record, file->name, FS_NAME_SIZE);
  record_skip_to (record, 0x31);
  record_word (record, file->owner);
}

static void
store_file (const Dos *dos, Layout layout, uint8_t index)
{
  const OpenFile *file = dos->files[index];
  Record record = { 0 };

  if (file && layout == LAYOUT_2)
    record_old_file (dos, &record, file);
  else if (file)
    record_file (dos, &record, layout, file);
  // NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): it does not know the range of an enum
  record_skip_to (&record, sft_entry_size[layout]);
  record_store (&dos->guest, sft_entry (dos, layout, index), &record);
}

static Far
store_file_table (const Dos *dos, Layout layout)
{
  const Far table = far_at (dos->kernel.segment, sft_offset (dos, layout));

  guest_set_far (&dos->guest, table, FAR_END);
  guest_set_word (&dos->guest, far_add (table, sizeof (Far)), dos->file_limit);
  for (uint8_t index = 0; index < dos->file_limit; index++)
    store_file (dos, layout, index);
  return table;
}

static Far
cds_address (const Dos *dos, Layout layout, uint8_t drive)
{
  return layout == LAYOUT_3 ? KERNEL_FIELD (dos, cds_3[drive]) : KERNEL_FIELD (dos, cds_4[drive]);
}

static Far
store_current_directories (const Dos *dos, Layout layout)
{
  for (uint8_t index = 0; index < DRIVE_COUNT; index++)
    {
      const Drive *drive = &dos->drives[index];
      const char root[DIRECTORY_SIZE] = { (char) ('A' + index), ':', '\\' };
      Record record = { 0 };

      record_bytes (&record, drive->fs ? drive->directory : root, DIRECTORY_SIZE);
      record_word (&record, (drive->fs ? CDS_PHYSICAL : 0U) | (drive->share ? CDS_NETWORK : 0U));
      record_far (&record, drive->fs ? dpb_address (dos, layout, index) : far_at (0, 0));
      record_word (&record, drive->directory[3] ? 0xFFFF : 0); /* its cluster */
      record_far (&record, FAR_END);
      record_word (&record, 2); /* where the root's backslash is */
      record_store (&dos->guest, cds_address (dos, layout, index), &record);
    }
  return cds_address (dos, layout, 0);
}

static DeviceHeader
header_of (const Dos *dos, uint16_t attributes, Far next)
{
  return (DeviceHeader){ next, attributes, stub_address (dos, STUB_DEVICE_STRATEGY).offset,
                         stub_address (dos, STUB_RETF).offset, "" };
}

static uint8_t
drive_letters_used (const Dos *dos)
{
  uint8_t count = DRIVE_COUNT;

  while (count && !drive_exists (dos, (uint8_t) (count - 1)))
    count--;
  return count;
}

void
tables_store_devices (const Dos *dos)
{
  const Far block_device = KERNEL_FIELD (dos, block_device);
  DeviceHeader header
      = header_of (dos, BLOCK_DEVICE_ATTRIBUTES, device_header (dos, device_of (DEVICE_CLOCK + 1)));

  header.name[0] = (char) drive_letters_used (dos);
  guest_store (&dos->guest, block_device, &header, sizeof header);
  for (DeviceId id = 0; id < DEVICE_COUNT; id++)
    {
      const Device *device = device_of (id);
      const Far next = id + 1 < DEVICE_EMS ? device_header (dos, device_of (id + 1)) : FAR_END;

      header = header_of (dos, device->attributes, id == DEVICE_CLOCK ? block_device : next);
      memcpy (header.name, device->name, sizeof header.name);
      guest_store (&dos->guest, device_header (dos, device), &header, sizeof header);
    }
}

static Far
lists_area (const Dos *dos, Layout layout)
{
  return KERNEL_FIELD (dos, lists[LAYOUT_4 - layout]);
}

/* The list holds the head of the device chain itself. A program may have linked a driver to it. */
static void
record_first_device (const Dos *dos, Record *record, Layout layout)
{
  DeviceHeader nul;

  guest_load (&dos->guest,
              dos->kernel.shown[layout] ? far_add (lists_area (dos, layout), record->size)
                                        : device_header (dos, device_of (DEVICE_NUL)),
              &nul, sizeof nul);
  record_bytes (record, &nul, sizeof nul);
}

static void
record_later_lists (const Dos *dos, Record *record, Layout layout)
{
  record_word (record, LARGEST_SECTOR);
  record_far (record, FAR_END); /* there are no disk buffers */
  record_far (record, store_current_directories (dos, layout));
  record_far (record, KERNEL_FIELD (dos, empty_table)); /* of FCBs */
  record_word (record, 0);
  record_byte (record, drive_letters_used (dos));
  record_byte (record, DRIVE_COUNT);
  record_first_device (dos, record, layout);
  if (layout != LAYOUT_4)
    return;
  record_skip_to (record, LISTS_OFFSET + 0x43);
  record_byte (record, DRIVE_C + 1); /* the boot drive */
  record_skip_to (record, LISTS_OFFSET + 0x63);
  record_byte (record, dos->arena.linked);
  record_word (record, 0);
  record_word (record, dos->arena.bridge ? dos->arena.bridge : 0xFFFF);
  record_word (record, dos->arena.first);
}

static void
store_lists (Dos *dos, Layout layout)
{
  const Far first_dpb = dpb_store_all (dos, layout);
  Record record = { 0 };

  if (layout == LAYOUT_1)
    return;
  guest_set_far (&dos->guest, KERNEL_FIELD (dos, empty_table), FAR_END);
  record_skip_to (&record, LISTS_OFFSET - 12);
  record_word (&record, dos->sharing_retries);
  record_word (&record, dos->sharing_delay);
  record_skip_to (&record, LISTS_OFFSET - 2);
  record_word (&record, dos->arena.first);
  record_far (&record, first_dpb);
  record_far (&record, store_file_table (dos, layout));
  record_far (&record, device_header (dos, device_of (DEVICE_CLOCK)));
  record_far (&record, device_header (dos, device_of (DEVICE_CON)));
  if (layout == LAYOUT_2)
    {
      record_byte (&record, drive_letters_used (dos));
      record_word (&record, LARGEST_SECTOR);
      record_far (&record, FAR_END);
      record_first_device (dos, &record, layout);
    }
  else
    record_later_lists (dos, &record, layout);
  record_store (&dos->guest, lists_area (dos, layout), &record);
}

void
tables_show (Dos *dos)
{
  const Layout layout = dos->personality->profile.layout;

  store_lists (dos, layout);
  dos->kernel.shown[layout] = true;
}

void
tables_update (Dos *dos)
{
  for (Layout layout = 0; layout < LAYOUT_COUNT; layout++)
    if (dos->kernel.shown[layout])
      store_lists (dos, layout);
}

void
tables_update_file (Dos *dos, uint8_t index)
{
  for (Layout layout = LAYOUT_2; layout < LAYOUT_COUNT; layout++)
    if (dos->kernel.shown[layout] && index < dos->file_limit)
      store_file (dos, layout, index);
}

/* A personality file may give these calls to a DOS whose layout has no such tables. */
static DosError
show_lists (Dos *dos, Layout *layout)
{
  *layout = dos->personality->profile.layout;
  tables_show (dos);
  return *layout == LAYOUT_1 ? DOS_ERROR_INVALID_FUNCTION : DOS_OK;
}

DosError
dos_get_lists (Dos *dos, Registers *r)
{
  Layout layout = LAYOUT_1;
  const DosError error = show_lists (dos, &layout);

  if (error)
    return error;
  r->es = dos->kernel.segment;
  r->bx = far_add (lists_area (dos, layout), LISTS_OFFSET).offset;
  return DOS_OK;
}

DosError
dos_get_file_entry (Dos *dos, Registers *r)
{
  Layout layout = LAYOUT_1;

  if (show_lists (dos, &layout) || r->bx >= dos->file_limit)
    return DOS_ERROR_INVALID_HANDLE;
  r->es = dos->kernel.segment;
  r->di = sft_entry (dos, layout, r->bl).offset;
  return DOS_OK;
}

DosError
dos_get_handle_entry (Dos *dos, Registers *r)
{
  Far slot;

  if (!handle_slot (dos, r->bx, &slot))
    return DOS_ERROR_INVALID_HANDLE;
  r->es = slot.segment;
  r->di = slot.offset;
  return DOS_OK;
}
