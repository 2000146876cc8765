/* Loads device drivers as CONFIG.SYS would, and then the first program.
 *
 * A driver's INIT is guest code, so this cannot be done when the host starts DOS. As on DOS, what
 * remains to be done lies at the top of memory meanwhile, with the stack that INIT runs on. */
#include "core/drivers/boot.h"

#include <string.h>

#include "core/disks/mount.h"
#include "core/dos.h"
#include "core/drivers/block.h"
#include "core/guest/stack.h"
#include "core/tables/lists.h"

enum
{
  STACK_SIZE = 0x1000,
  FILE_KIND_OF_DEVICE = 0x1F, /* the flags that an open device takes from its driver */
  DRIVER_MARK = 'D'
};

/* At offset 0 of the stack's segment. The lines follow, DRIVER_LINE_SIZE bytes each. */
typedef struct PACKED
{
  char program[PATH_SIZE];
  ParsedName fcbs[2];
  uint8_t tail[TAIL_MAX + 2];
  uint16_t room;
  uint16_t line, line_count;
  uint16_t block; /* that holds the line's file, once it is loaded */
  Far header;     /* the next of its drivers to start */
  uint16_t end;   /* the segment up to which those before it have stayed */
} BootState;

static char *
file_of (const char *line)
{
  return g_strndup (line, strcspn (line, " \r"));
}

static DosError
open_driver (Dos *dos, const char *line, Program *program)
{
  g_autofree char *name = file_of (line);
  Path path;
  const DosError error = path_parse_text (dos, name, &path);

  return error ? error : exec_open (dos, &path, program);
}

const char *
boot_check_driver (Dos *dos, const char *line)
{
  Program program;
  DeviceHeader header;
  uint32_t done = 0;

  if (strlen (line) + sizeof "\r\n" + 1 > DRIVER_LINE_SIZE)
    return "its arguments are too long";

  const DosError error = open_driver (dos, line, &program);

  if (error)
    return error <= DOS_ERROR_PATH_NOT_FOUND ? "no such driver" : "empty, or cannot be read";

  const uint32_t start
      = program.is_exe ? (uint32_t) program.header.header_paragraphs * PARAGRAPH : 0;
  const uint32_t size = file_size (program.file) - MIN (start, file_size (program.file));

  fs_read (program.file->handle, start, &header, sizeof header, &done);
  exec_close (dos, &program);
  return done == sizeof header && MIN (header.strategy, header.interrupt) >= sizeof header
                 && MAX (header.strategy, header.interrupt) < size
             ? NULL
             : "not a device driver";
}

static Far
line_at (uint16_t segment, unsigned index)
{
  return far_at (segment, sizeof (BootState) + (size_t) index * DRIVER_LINE_SIZE);
}

/* CONFIG.SYS hands a driver its line in capitals, with a blank after the file's name. */
static void
store_line (const Dos *dos, Far at, const char *line)
{
  g_autofree char *text = g_strconcat (line, strchr (line, ' ') ? "" : " ", "\r\n", NULL);

  for (char *next = text; *next; next++)
    *next = name_upper (dos, *next);
  guest_set_string (&dos->guest, at, text);
}

DosError
boot_prepare (Dos *dos, char *const *lines, const ExecRequest *program, Registers *r)
{
  const guint count = g_strv_length ((char **) lines);
  const uint32_t size = (uint32_t) sizeof (BootState) + count * DRIVER_LINE_SIZE + STACK_SIZE;
  BootState boot = { .room = program->room, .line_count = (uint16_t) count };
  uint16_t segment = 0;

  if (size >= SEGMENT_SIZE || !memory_allocate_at_top (dos, paragraphs_for (size), &segment))
    return DOS_ERROR_NOT_ENOUGH_MEMORY;
  g_strlcpy (boot.program, program->name, sizeof boot.program);
  memcpy (boot.fcbs, program->fcbs, sizeof boot.fcbs);
  memcpy (boot.tail, program->tail, sizeof boot.tail);
  guest_store (&dos->guest, far_at (segment, 0), &boot, sizeof boot);
  for (guint i = 0; i < count; i++)
    store_line (dos, line_at (segment, i), lines[i]);
  set_stack (r, far_at (segment, size & ~1U));
  jump_to (r, stub_address (dos, STUB_BOOT));
  r->flags = FLAG_INTERRUPT;
  return DOS_OK;
}

/* ---- One file ---- */

/* It gets all the memory that is free, after a paragraph that will describe it. */
static DosError
load (Dos *dos, BootState *boot, const char *line)
{
  Program program;
  uint16_t block = 0, paragraphs = 0;
  DosError error = open_driver (dos, line, &program);

  if (error)
    return error;
  memory_allocate (dos, UINT16_MAX, &block, &paragraphs);

  const uint32_t size
      = program.is_exe ? (uint32_t) program.header.pages * EXE_PAGE : file_size (program.file);
  const uint16_t segment = (uint16_t) ((size / PARAGRAPH + 2 > paragraphs
                                        || memory_allocate (dos, paragraphs, &block, &paragraphs))
                                           ? 0
                                           : block + 1);

  error = segment ? loader_load_overlay (dos, &program, (OverlayBlock){ segment, segment })
                  : DOS_ERROR_NOT_ENOUGH_MEMORY;
  exec_close (dos, &program);
  boot->block = block;
  boot->header = far_at (segment, 0);
  boot->end = 0;
  return error;
}

/* MEM and Windows find a driver's name and size in the paragraph before it. */
static void
keep_resident (Dos *dos, const BootState *boot, const char *line)
{
  const uint16_t segment = (uint16_t) (boot->block + 1);
  g_autofree char *file = file_of (line);
  const char *name = strrchr (file, '\\') ? strrchr (file, '\\') + 1 : file;
  Mcb mark
      = { .kind = DRIVER_MARK, .owner = segment, .paragraphs = (uint16_t) (boot->end - segment) };
  uint16_t largest = 0;

  if (boot->end <= segment)
    {
      memory_free (dos, boot->block);
      return;
    }
  memory_resize (dos, boot->block, (uint16_t) (boot->end - boot->block), &largest);
  memory_set_owner (dos, boot->block, MCB_SYSTEM);
  memory_set_name (dos, boot->block, "SD");
  memset (mark.name, ' ', sizeof mark.name);
  memcpy (mark.name, name, MIN (strcspn (name, "."), sizeof mark.name));
  guest_store (&dos->guest, far_at (boot->block, 0), &mark, sizeof mark);
}

/* ---- One driver ---- */

/* The first letter after C: and the drives that follow it without a gap. */
static uint8_t
next_drive (const Dos *dos, uint8_t drive)
{
  while (drive < DRIVE_COUNT && (drive_exists (dos, drive) || letter_exists (dos, drive)))
    drive++;
  return drive;
}

static DosError
add_units (Dos *dos, Far header, const RequestPacket *answer)
{
  for (uint8_t unit = 0; unit < answer->init.units; unit++)
    {
      const uint8_t drive = next_drive (dos, DRIVE_C);
      const uint16_t offset = guest_word (&dos->guest, far_add (answer->init.table, unit * 2U));
      Bpb bpb;

      guest_load (&dos->guest, far_at (answer->init.table.segment, offset), &bpb, sizeof bpb);
      if (drive == DRIVE_COUNT)
        return DOS_ERROR_INVALID_DRIVE;
      if (bpb.sector_size > TRANSFER_SIZE)
        return DOS_ERROR_NOT_DOS_DISK;

      const Drive attached = block_drive_new (dos, header, unit, &bpb);

      drive_attach (dos, drive, &attached);
    }
  guest_set_byte (&dos->guest, FIELD_AT (header, DeviceHeader, name), answer->init.units);
  return DOS_OK;
}

/* It goes right after NUL, and so hides any older device of its name. */
static void
link_driver (const Dos *dos, Far header, uint16_t attributes)
{
  const Layout active = dos->tables.active_layout;

  guest_set_far (&dos->guest, header, guest_far (&dos->guest, device_chain (dos)));
  guest_set_far (&dos->guest, device_chain (dos), header);
  if (!(attributes & DEVICE_IS_CHARACTER))
    return;
  if (attributes & DEVICE_IS_KEYBOARD)
    guest_set_far (&dos->guest, LISTS_FIELD (dos, active, console), header);
  if (attributes & DEVICE_IS_CLOCK)
    guest_set_far (&dos->guest, LISTS_FIELD (dos, active, clock), header);
}

/* A driver declines by asking for no memory or, if it is a block driver, by having no units. Its
 * status does not count: some that stay leave an error in it. */
static DosError
start_driver (Dos *dos, BootState *boot, uint16_t boot_segment)
{
  const Far header = boot->header;
  const uint16_t limit = (uint16_t) (boot_segment - 1);
  DriverCall call = { .header = header,
                      .request = { .command = COMMAND_INIT,
                                   .init = { .end = far_at (limit, 0),
                                             .table = line_at (boot_segment, boot->line),
                                             .first_drive = next_drive (dos, DRIVE_C) } } };

  if (driver_call (dos, &call) == DOS_PENDING)
    return DOS_PENDING;
  journal_forget (dos, 0);

  const uint16_t attributes = driver_attributes (dos, header);
  const uint32_t end = paragraphs_for (linear (call.request.init.end));
  const Far next = guest_far (&dos->guest, header);

  /* A file's next driver is further on in it, so that this ends. */
  boot->header = far_at (header.segment, next.offset > header.offset ? next.offset : 0xFFFF);
  if (linear (call.request.init.end) <= linear (header)
      || (!(attributes & DEVICE_IS_CHARACTER) && !call.request.init.units))
    return DOS_OK;
  if (end >= limit)
    return call.request.status & STATUS_ERROR ? DOS_OK : DOS_ERROR_NOT_ENOUGH_MEMORY;
  boot->end = (uint16_t) end;
  link_driver (dos, header, attributes);
  return attributes & DEVICE_IS_CHARACTER ? DOS_OK : add_units (dos, header, &call.request);
}

static DosError
install (Dos *dos, BootState *boot, uint16_t segment, const char *line)
{
  DosError error = boot->block ? DOS_OK : load (dos, boot, line);

  while (!error && !ends_chain (boot->header))
    error = start_driver (dos, boot, segment);
  if (error)
    return error;
  keep_resident (dos, boot, line);
  boot->block = 0;
  return DOS_OK;
}

/* ---- The first program ---- */

/* The standard handles go to whichever drivers now have their names. */
static void
reopen_standard_devices (Dos *dos)
{
  for (uint8_t number = 0; number < FILE_NUMBER_LIMIT; number++)
    {
      OpenFile *file = file_by_number (dos, number);
      const Device *device
          = file && file->kind == FILE_DEVICE ? device_named (dos, file->name) : NULL;

      if (!device || device == file->device)
        continue;
      file->device = device;
      file->flags = (uint16_t) ((file->flags & ~FILE_KIND_OF_DEVICE)
                                | (device->attributes & FILE_KIND_OF_DEVICE));
      file_tell_driver (dos, file, DEFERRED_OPEN_DEVICE);
    }
}

static DosError
start_program (Dos *dos, const BootState *boot, Registers *r)
{
  ExecRequest request = { .name = boot->program,
                          .return_address = stub_address (dos, STUB_AFTER_LAST_PROGRAM),
                          .room = boot->room };
  Program program;
  Path path;

  memcpy (request.fcbs, boot->fcbs, sizeof request.fcbs);
  memcpy (request.tail, boot->tail, sizeof request.tail);
  memory_free (dos, r->ss);
  reopen_standard_devices (dos);
  if (!*boot->program)
    return exec_start (dos, NULL, &request, r);

  DosError error = path_parse_text (dos, boot->program, &path);

  if (!error)
    error = exec_open (dos, &path, &program);
  if (error)
    return error;
  error = exec_start (dos, &program, &request, r);
  exec_close (dos, &program);
  return error;
}

static DosError
stop (Dos *dos, const char *line, DosError error)
{
  g_autofree char *file = file_of (line);
  g_autofree char *name = codepage_to_utf8 (dos->codepage, file);

  dos_set_message (dos, "%s: %s", name,
                   error == DOS_ERROR_NOT_ENOUGH_MEMORY ? "too big to fit in memory"
                   : error == DOS_ERROR_INVALID_DRIVE   ? "no drive letter is left for it"
                   : error == DOS_ERROR_NOT_DOS_DISK    ? "its sectors are larger than 1,024 bytes"
                                                        : "cannot be loaded");
  return dos_stop (dos, DOSPLUG_END_FAULT);
}

DosError
boot_run (Dos *dos, Registers *r)
{
  char line[DRIVER_LINE_SIZE];
  BootState boot;

  guest_load (&dos->guest, far_at (r->ss, 0), &boot, sizeof boot);
  boot.program[sizeof boot.program - 1] = '\0';
  tables_expose (dos);
  for (; boot.line < boot.line_count; boot.line++)
    {
      guest_string (&dos->guest, line_at (r->ss, boot.line), line, sizeof line);

      const DosError error = install (dos, &boot, r->ss, line);

      if (error)
        {
          guest_store (&dos->guest, far_at (r->ss, 0), &boot, sizeof boot);
          return error == DOS_PENDING ? error : stop (dos, line, error);
        }
    }

  const DosError error = start_program (dos, &boot, r);

  return error ? stop (dos, boot.program, error) : DOS_OK;
}
