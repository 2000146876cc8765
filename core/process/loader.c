/* Loads COM and MZ programs and overlays into guest memory. */
#include "core/process/loader.h"

#include <string.h>

#include "core/dos.h"
#include "core/drivers/redirector.h"
#include "core/files/names.h"
#include "core/files/transfer.h"

enum
{
  CHUNK = 0x8000,
  COM_STACK_MIN = 0x100,
  COM_ENTRY = 0x100,
  SEGMENT_PARAGRAPHS = 0x1000
};

bool
loader_is_exe_signature (const char signature[2])
{
  return memcmp (signature, "MZ", 2) == 0 || memcmp (signature, "ZM", 2) == 0;
}

static DosError
read_part (Dos *dos, const Program *program, uint32_t position, void *data, uint32_t count,
           uint32_t *done)
{
  OpenFile *file = program->file;

  if (file->kind != FILE_REDIRECTED)
    return fs_read (file->handle, position, data, count, done);
  file->position = position;
  return redirect_bytes (dos, file, REDIRECT_READ, data, count, done);
}

static bool
is_mz_or_com (const Program *program)
{
  return (program->is_exe && program->header.signature[0] == 'M')
         || memcmp (program->file->name + NAME_BASE_SIZE, "COM", NAME_EXTENSION_SIZE) == 0;
}

DosError
loader_examine (Dos *dos, Program *program)
{
  uint32_t done = 0;
  const DosError error
      = read_part (dos, program, 0, &program->header, sizeof program->header, &done);

  if (error || done == 0)
    return error ? error : DOS_ERROR_BAD_FORMAT;
  program->is_exe
      = done == sizeof program->header && loader_is_exe_signature (program->header.signature);
  if (has_quirk (dos, QUIRK_EXE_NEEDS_MZ) && !is_mz_or_com (program))
    return DOS_ERROR_BAD_FORMAT;
  if (has_quirk (dos, QUIRK_EXE_GETS_ALL_MEMORY))
    {
      program->header.minimum = 0;
      program->header.maximum = UINT16_MAX;
    }
  return DOS_OK;
}

static DosError
read_into (Dos *dos, const Program *program, uint32_t position, uint16_t segment, uint32_t count,
           uint32_t *total)
{
  DosError error = DOS_OK;
  uint32_t done = CHUNK;

  program->file->position = position;
  for (*total = 0; *total < count && done == CHUNK && !error; *total += done)
    error = file_read (dos, program->file, linear (far_at (segment, 0)) + *total,
                       MIN (count - *total, (uint32_t) CHUNK), &done);
  return error;
}

/* Whole pages: DOS takes no notice of the length of the last one. */
static uint16_t
image_paragraphs (const ExeHeader *header)
{
  return (uint16_t) (header->pages * (EXE_PAGE / PARAGRAPH) - header->header_paragraphs);
}

/* Nothing is changed until all has been read, since a read may have the call run again. */
static DosError
relocate (Dos *dos, const Program *program, OverlayBlock where)
{
  const ExeHeader *header = &program->header;
  const uint32_t size = header->relocations * (uint32_t) sizeof (Far);
  g_autofree Far *items = g_malloc0 (size);
  uint32_t done = 0;
  const DosError error
      = size ? read_part (dos, program, header->relocation_offset, items, size, &done) : DOS_OK;

  if (error || done < size)
    return error ? error : DOS_ERROR_BAD_FORMAT;
  for (uint32_t i = 0; i < header->relocations; i++)
    {
      const Far at = far_at ((uint16_t) (where.segment + items[i].segment), items[i].offset);

      guest_set_word (&dos->guest, at,
                      (uint16_t) (guest_word (&dos->guest, at) + where.relocation));
    }
  return DOS_OK;
}

static DosError
read_exe (Dos *dos, const Program *program, OverlayBlock where)
{
  const uint32_t size = (uint32_t) image_paragraphs (&program->header) * PARAGRAPH;
  uint32_t done = 0;
  const DosError error
      = read_into (dos, program, (uint32_t) program->header.header_paragraphs * PARAGRAPH,
                   where.segment, size, &done);

  if (error || size - done >= EXE_PAGE)
    return error ? error : DOS_ERROR_BAD_FORMAT;
  return relocate (dos, program, where);
}

/* It must leave at least a byte of its room unused. */
static DosError
read_com (Dos *dos, const Program *program, uint16_t segment, uint32_t room)
{
  uint32_t done = 0;

  return file_size (program->file) >= room ? DOS_ERROR_NOT_ENOUGH_MEMORY
                                           : read_into (dos, program, 0, segment, room, &done);
}

/* An EXE gets what it asks for at most, provided that what it needs at least is free. One that
 * asks for nothing gets everything, and is put at the top. */
static uint16_t
paragraphs_wanted (const Program *program, uint16_t largest)
{
  const ExeHeader *header = &program->header;
  const uint32_t base = PSP_PARAGRAPHS + (uint32_t) image_paragraphs (header);

  if (largest <= PSP_PARAGRAPHS)
    return 0;
  if (!program->is_exe)
    return largest;
  if (base + (header->maximum ? header->minimum : 0) > largest)
    return 0;
  return header->maximum ? (uint16_t) MIN (base + header->maximum, largest) : largest;
}

static DosError
load_exe (Dos *dos, const Program *program, LoadedProgram *image)
{
  const ExeHeader *header = &program->header;
  const uint16_t start
      = (uint16_t) (image->psp
                    + (header->maximum ? PSP_PARAGRAPHS
                                       : image->paragraphs - image_paragraphs (header)));

  image->entry = far_at ((uint16_t) (start + header->cs), header->ip);
  image->stack = far_at ((uint16_t) (start + header->ss), header->sp);
  return read_exe (dos, program, (OverlayBlock){ start, start });
}

/* Its stack starts with a 0, so that RET goes to the INT 20h in the PSP. */
static DosError
load_com (Dos *dos, const Program *program, LoadedProgram *image)
{
  const uint32_t top = (uint32_t) MIN (image->paragraphs, SEGMENT_PARAGRAPHS) * PARAGRAPH;
  const DosError error
      = read_com (dos, program, (uint16_t) (image->psp + PSP_PARAGRAPHS), top - COM_ENTRY);

  image->entry = far_at (image->psp, COM_ENTRY);
  image->stack = far_at (image->psp, top - 2);
  if (!error)
    guest_set_word (&dos->guest, image->stack, 0);
  return error;
}

/* LOADHIGH counts on this: a program goes to upper memory if it fits there at all, even though it
 * asks for more, and more is free below. */
static uint16_t
room_for (const Dos *dos, const Program *program, uint16_t largest)
{
  const uint16_t upper = memory_preferred_room (dos);
  const bool fits = program->is_exe
                        ? paragraphs_wanted (program, upper) != 0
                        : (uint64_t) file_size (program->file) + COM_ENTRY + COM_STACK_MIN
                              <= (uint64_t) upper * PARAGRAPH;

  return fits ? upper : largest;
}

DosError
loader_load (Dos *dos, const Program *program, LoadedProgram *image)
{
  uint16_t largest = 0;
  DosError error = memory_allocate (dos, UINT16_MAX, &image->psp, &largest);

  if (error != DOS_ERROR_NOT_ENOUGH_MEMORY)
    return DOS_ERROR_ARENA_TRASHED;
  image->paragraphs = paragraphs_wanted (program, room_for (dos, program, largest));
  if (!image->paragraphs || memory_allocate (dos, image->paragraphs, &image->psp, &largest))
    return DOS_ERROR_NOT_ENOUGH_MEMORY;
  error = program->is_exe ? load_exe (dos, program, image) : load_com (dos, program, image);
  if (error)
    memory_free (dos, image->psp);
  return error;
}

DosError
loader_load_overlay (Dos *dos, const Program *program, OverlayBlock where)
{
  return program->is_exe ? read_exe (dos, program, where)
                         : read_com (dos, program, where.segment, UINT16_MAX);
}
