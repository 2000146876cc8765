/* Answers requests to EMMXXXX0, since the emulator's EMS has only an INT 67h and no device. The
 * header's strategy routine asks INT 67h where the page frame is, and brings the request here with
 * that in DX. */
#include "core/system/ems-driver.h"

#include "core/dos.h"
#include "core/drivers/request.h"
#include "core/guest/builder.h"

enum
{
  GET_ENTRY_POINT = 0,
  GET_IMPORT = 1,
  GET_VERSION = 2,
  MANAGER_ID = 0x23,
  EMS_VERSION = 0x0004,    /* 4.0 */
  IMPORT_VERSION = 0x0001, /* 1.0 */
  DONE = 0x0100,
  UNKNOWN_COMMAND = 0x8103,

  PAGE_PARAGRAPHS = 0x100,
  FRAME_PAGES = 4,
  FRAME_PARAGRAPHS = FRAME_PAGES * PAGE_PARAGRAPHS,
  FRAME_COUNT = 64,
  EMS_FRAMES = 4,
  UPPER_FRAMES_MAX = 12
};

/* One for each 16 KiB of the first megabyte. */
typedef struct PACKED
{
  uint8_t kind;
  uint8_t owner; /* for upper memory, which row of `upper_pages` it has */
  uint16_t logical_page;
  uint8_t physical_page;
  uint8_t mappings; /* two bits for each 4 KiB */
} Frame;

static const Frame plain_frame = { 0x00, 0xFF, 0xFFFF, 0xFF, 0xAA };

typedef struct PACKED
{
  uint16_t flags, size, version;
  uint32_t reserved;
  Frame frames[FRAME_COUNT];
  uint8_t context_size;
  uint8_t upper_count;
  uint32_t upper_pages[UPPER_FRAMES_MAX][FRAME_PAGES];
  uint8_t handle_count; /* 0; it follows the last row that is in use */
} Import;

_Static_assert(sizeof (Import) <= (size_t) EMS_IMPORT_PARAGRAPHS * PARAGRAPH, "its room");

/* Windows would put buffers of its own over upper memory that it was not told of. */
static void
describe_upper_memory (const DosplugHost *host, Import *import)
{
  const uint32_t first = host->upper_segment / PAGE_PARAGRAPHS;
  const uint32_t end
      = ((uint32_t) host->upper_segment + host->upper_paragraphs + PAGE_PARAGRAPHS - 1)
        / PAGE_PARAGRAPHS;

  for (uint32_t page = first; host->upper_paragraphs && page < end; page++)
    {
      Frame *frame = &import->frames[page / FRAME_PAGES];
      const uint32_t part = page % FRAME_PAGES;

      if (!frame->kind && import->upper_count == UPPER_FRAMES_MAX)
        return;
      if (!frame->kind)
        frame->owner = import->upper_count++;
      frame->kind |= (uint8_t) (0x04 << part);
      frame->mappings ^= (uint8_t) (0x03 << 2 * part);
      import->upper_pages[frame->owner][part] = page;
    }
}

static void
store_import (const Dos *dos, uint16_t page_frame)
{
  Import import = { .flags = 0x0004, .version = IMPORT_VERSION, .context_size = 0x74 };

  for (unsigned i = 0; i < FRAME_COUNT; i++)
    import.frames[i] = plain_frame;
  describe_upper_memory (&dos->host, &import);
  for (unsigned i = 0, at = page_frame / FRAME_PARAGRAPHS; i < EMS_FRAMES && at < FRAME_COUNT; i++)
    import.frames[at++] = (Frame){ 0x03, 0xFF, 0x7FFF, (uint8_t) i, 0x00 };
  import.size = (uint16_t) (offsetof (Import, upper_pages)
                            + import.upper_count * sizeof *import.upper_pages + 1);
  guest_store (&dos->guest, far_at (dos->kernel.ems_import, 0), &import, sizeof import);
}

/* Empty if there is no such control code. */
static StructBuilder
answer_to (const Dos *dos, uint8_t question, uint16_t page_frame)
{
  StructBuilder answer = { 0 };

  if (question == GET_ENTRY_POINT)
    {
      builder_add_word (&answer, MANAGER_ID);
      builder_add_far (&answer, stub_address (dos, STUB_DEFAULT_CTRL_C)); /* it refuses, by carry */
    }
  else if (question == GET_IMPORT)
    {
      store_import (dos, page_frame);
      builder_add_long (&answer, linear (far_at (dos->kernel.ems_import, 0)));
      builder_add_word (&answer, IMPORT_VERSION);
    }
  else if (question == GET_VERSION)
    builder_add_word (&answer, EMS_VERSION);
  return answer;
}

DosError
dos_call_ems_driver (Dos *dos, Registers *r)
{
  const Far at = far_at (r->es, r->bx);
  RequestPacket request;
  StructBuilder answer = { 0 };

  guest_load (&dos->guest, at, &request, sizeof request);
  if (request.command == COMMAND_READ_CONTROL)
    answer = answer_to (dos, guest_byte (&dos->guest, request.transfer.buffer), r->dx);

  const bool fits = answer.size && answer.size == request.transfer.count;

  if (fits)
    builder_store (&dos->guest, request.transfer.buffer, &answer);
  guest_set_word (&dos->guest, FIELD_AT (at, RequestPacket, status), fits ? DONE : UNKNOWN_COMMAND);
  return DOS_OK;
}
