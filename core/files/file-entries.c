/* Keeps each open file in step with its entry in the system file table.
 *
 * Once that table is in guest memory, an OpenFile is a working copy. A call borrows it, which reads
 * its entry, and the entry is written again when the call ends. A token in the entry says which
 * OpenFile it is, so entries may be copied or, as under Windows, differ from one virtual machine to
 * the next. An entry for a device or a redirector's file needs nothing in the instance, and has an
 * OpenFile only while it is borrowed. */
#include "core/files/file-entries.h"

#include "core/dos.h"
#include "core/tables/dpb.h"

enum
{
  TOKEN_MARK = 0xD500
};

OpenFile *
file_new (const Dos *dos, FileKind kind, uint16_t mode)
{
  OpenFile *file = g_new (OpenFile, 1);

  *file = (OpenFile){ .kind = kind,
                      .mode = mode,
                      .buffered_stream = NO_STREAM,
                      .references = 1,
                      .sft_index = HANDLE_CLOSED,
                      .number = NO_FILE_NUMBER,
                      .owner = current_psp (dos),
                      .vm_id = current_vm_id (dos) };
  memset (file->name, ' ', sizeof file->name);
  return file;
}

uint32_t
file_size (const OpenFile *file)
{
  if (file->kind == FILE_REDIRECTED)
    return file->entry.size;
  return file->handle ? fs_size (file->handle) : 0;
}

static OpenFile *
file_of_token (const Dos *dos, const SftEntry *entry)
{
  OpenFile *file = (entry->token & 0xFF00) == TOKEN_MARK ? dos->files[entry->token & 0xFF] : NULL;

  if (!file || entry->flags & FILE_REMOTE || (entry->flags & FILE_IS_DEVICE && !file->device))
    return NULL;
  return file;
}

/* A program may point an entry at a driver of its own. */
static void
take_device (Dos *dos, OpenFile *file, Far header)
{
  if (file->device && file->device->driver != DRIVER_GUEST
      && far_equal (device_header (dos, file->device), header))
    return;
  file->kind = FILE_DEVICE;
  file->device = device_at (dos, header);
  file->stream = file->device->stream;
  file->buffered_stream = NO_STREAM;
}

void
file_take_entry (Dos *dos, OpenFile *file, const SftEntry *entry)
{
  const uint16_t lacking = dos->tables.active_layout == LAYOUT_2 ? 0xFF00 : 0;
  const uint16_t mode = (file->mode & lacking) | entry->mode;
  const uint16_t flags
      = (file->flags & lacking) | entry->flags | (file->device ? FILE_IS_DEVICE : 0);

  if (mode != file->mode || flags != file->flags)
    {
      file->reader = file->writer = NULL;
      file->buffered_stream = NO_STREAM;
    }
  file->entry = *entry;
  file->mode = mode;
  file->flags = flags;
  file->references = entry->references;
  file->position = entry->position;
  file->stamp = entry->stamp;
  file->attributes = entry->attributes;
  memcpy (file->name, entry->name, sizeof file->name);
  if (!lacking)
    {
      file->owner = entry->owner;
      file->vm_id = entry->vm_id;
    }
  if (flags & FILE_IS_DEVICE && file->kind != FILE_REDIRECTED)
    take_device (dos, file, entry->device_or_dpb);
}

SftEntry
file_make_entry (const Dos *dos, Layout layout, const OpenFile *file)
{
  SftEntry entry = file->entry;

  entry.references = file->references;
  entry.mode = file->mode;
  entry.attributes = file->attributes;
  entry.flags = file->flags;
  entry.stamp = file->stamp;
  entry.position = file->position;
  entry.owner = file->owner;
  entry.vm_id = file->vm_id;
  memcpy (entry.name, file->name, sizeof entry.name);
  if (file->kind == FILE_REDIRECTED)
    return entry;
  entry.device_or_dpb
      = file->device ? device_header (dos, file->device) : dpb_address (dos, layout, file->drive);
  entry.cluster = (uint16_t) file->cluster;
  entry.size = file_size (file);
  entry.token = file->number == NO_FILE_NUMBER || !file->references ? 0 : TOKEN_MARK | file->number;
  return entry;
}

static OpenFile *
borrow (Dos *dos, OpenFile *file, uint8_t index, Far at)
{
  file->sft_index = index;
  file->at = at;
  if (!file->is_borrowed)
    {
      file->is_borrowed = true;
      file->next_borrowed = dos->borrowed;
      dos->borrowed = file;
    }
  return file;
}

static OpenFile *
file_of_entry (Dos *dos, const SftEntry *entry)
{
  OpenFile *file = file_of_token (dos, entry);

  if (file || !(entry->flags & (FILE_REMOTE | FILE_IS_DEVICE)))
    return file;
  file = file_new (dos, entry->flags & FILE_REMOTE ? FILE_REDIRECTED : FILE_DEVICE, 0);
  file->drive = (uint8_t) MIN (entry->flags & FILE_DRIVE, DRIVE_COUNT - 1);
  file->is_temporary = true;
  return file;
}

OpenFile *
file_table_get (Dos *dos, uint8_t index)
{
  SftEntry entry;
  Far at;

  if (!tables_are_in_guest (dos))
    return dos->files[index];
  if (index == HANDLE_CLOSED || !sft_find (dos, dos->tables.active_layout, index, &at))
    return NULL;
  for (OpenFile *file = dos->borrowed; file; file = file->next_borrowed)
    if (far_equal (file->at, at))
      return file;
  sft_load (dos, dos->tables.active_layout, at, &entry);

  OpenFile *file = entry.references ? file_of_entry (dos, &entry) : NULL;

  if (!file)
    return NULL;
  file_take_entry (dos, file, &entry);
  return borrow (dos, file, index, at);
}

OpenFile *
file_by_number (Dos *dos, uint8_t number)
{
  OpenFile *file = dos->files[number];

  if (file && tables_are_in_guest (dos))
    file_table_get (dos, file->sft_index);
  return file;
}

static void
store_everywhere (const Dos *dos, const OpenFile *file)
{
  for (Layout layout = LAYOUT_2; layout < LAYOUT_COUNT; layout++)
    {
      Far at = file->at;

      if (layout == dos->tables.active_layout
          || (dos->tables.exposed[layout] && sft_find (dos, layout, file->sft_index, &at)))
        {
          const SftEntry entry = file_make_entry (dos, layout, file);

          sft_store (dos, layout, at, &entry);
        }
    }
}

void
file_return (Dos *dos, OpenFile *file)
{
  OpenFile **link = &dos->borrowed;

  if (!file->is_borrowed)
    return;
  while (*link != file)
    link = &(*link)->next_borrowed;
  *link = file->next_borrowed;
  file->is_borrowed = false;
  if (tables_are_in_guest (dos) && !ends_chain (file->at))
    store_everywhere (dos, file);
}

void
file_table_return_all (Dos *dos)
{
  while (dos->borrowed)
    {
      OpenFile *file = dos->borrowed;

      file_return (dos, file);
      if (file->is_temporary)
        g_free (file);
    }
}

void
file_table_fetch_all (Dos *dos)
{
  for (uint8_t index = 0; index < HANDLE_CLOSED; index++)
    if (tables_are_in_guest (dos))
      file_table_get (dos, index);
    else if (dos->files[index])
      borrow (dos, dos->files[index], index, FAR_END);
}

void
file_table_move_all (Dos *dos)
{
  for (OpenFile *file = dos->borrowed; file; file = file->next_borrowed)
    if (!sft_find (dos, dos->tables.active_layout, file->sft_index, &file->at))
      file->at = FAR_END;
}

static bool
is_free (Dos *dos, uint8_t index, Far at)
{
  for (const OpenFile *file = dos->borrowed; file; file = file->next_borrowed)
    if (file->sft_index == index)
      return false;
  return !guest_byte (&dos->guest, at)
         && (dos->tables.active_layout == LAYOUT_2 || !guest_word (&dos->guest, at));
}

bool
file_table_find_free (Dos *dos, uint8_t *index)
{
  Far at;

  if (!tables_are_in_guest (dos))
    {
      for (*index = 0; *index < dos->file_limit && dos->files[*index];)
        ++*index;
      return *index < dos->file_limit;
    }
  for (*index = 0; *index < HANDLE_CLOSED && sft_find (dos, dos->tables.active_layout, *index, &at);
       ++*index)
    if (is_free (dos, *index, at))
      return true;
  return false;
}

OpenFile *
file_table_left_in (const Dos *dos, uint8_t index)
{
  SftEntry entry;
  Far at;

  if (!tables_are_in_guest (dos) || !sft_find (dos, dos->tables.active_layout, index, &at))
    return NULL;
  sft_load (dos, dos->tables.active_layout, at, &entry);

  OpenFile *file = file_of_token (dos, &entry);

  return file && far_equal (file->at, at) ? file : NULL;
}

void
file_table_set (Dos *dos, OpenFile *file, uint8_t index)
{
  Far at;

  file->sft_index = index;
  if (tables_are_in_guest (dos) && sft_find (dos, dos->tables.active_layout, index, &at))
    borrow (dos, file, index, at);
}
