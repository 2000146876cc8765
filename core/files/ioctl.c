/* Answers the IOCTL calls, 44h. */
#include "core/calls/errors.h"
#include "core/disks/disk.h"
#include "core/dos.h"
#include "core/drivers/block.h"
#include "core/drivers/character.h"
#include "core/files/handles.h"
#include "core/tables/lists.h"

enum
{
  READY = 0xFF,
  NOT_READY = 0x00,
  SETTABLE_HIGH_BITS = 0x01
};

/* The requests of 440Ch and 440Dh, as they come in CX. */
enum
{
  GET_ITERATIONS = 0x0565,
  SET_ITERATIONS = 0x0545,
  GET_PARAMETERS = 0x0860,
  GET_MEDIA_ID = 0x0866,
  SET_MEDIA_ID = 0x0846,
  GET_ACCESS = 0x0867
};

DosError
dos_get_device_info (Dos *dos, Registers *r)
{
  const OpenFile *file = handle_lookup (dos, r->bx);

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;
  r->dx = file->flags & 0xFF;
  if (file->device)
    r->dx |= file->device->attributes & 0xFF00;
  else if (has_quirk (dos, QUIRK_NO_DRIVE_IN_DEVICE_INFO))
    r->dx &= (uint16_t) ~FILE_DRIVE;
  r->ax = r->dx;
  return DOS_OK;
}

DosError
dos_set_device_info (Dos *dos, Registers *r)
{
  const bool is_lenient = has_quirk (dos, QUIRK_LENIENT_DEVICE_INFO);
  OpenFile *file = handle_lookup (dos, r->bx);

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;
  if (r->dh & ~(is_lenient ? SETTABLE_HIGH_BITS : 0))
    return DOS_ERROR_INVALID_DATA;
  if (!file->device && !is_lenient)
    return DOS_ERROR_INVALID_FUNCTION;
  if (file->device)
    file->flags = (uint16_t) ((file->flags & 0xFF00) | r->dl | FILE_IS_DEVICE);
  file->flags |= (uint16_t) (r->dh << 8);
  return DOS_OK;
}

/* None of DOS's own drivers takes control strings. */
static DosError
control_device (Dos *dos, Registers *r, DriverCommand command)
{
  const OpenFile *file = handle_lookup (dos, r->bx);

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;
  if (file_has_guest_driver (file) || file->device == device_of (DEVICE_EMS))
    return driver_control (dos, device_header (dos, file->device), 0, command, r);
  if (file->device)
    dos->locus = LOCUS_DEVICE;
  if (file_host_device (file))
    return host_device_control (dos, file->device->host, command == COMMAND_WRITE_CONTROL, r);
  return DOS_ERROR_INVALID_FUNCTION;
}

DosError
dos_read_device_control (Dos *dos, Registers *r)
{
  return control_device (dos, r, COMMAND_READ_CONTROL);
}

DosError
dos_write_device_control (Dos *dos, Registers *r)
{
  return control_device (dos, r, COMMAND_WRITE_CONTROL);
}

/* `unit` is NULL unless the drive's driver is in guest memory. */
static DosError
find_drive (Dos *dos, const Registers *r, const BlockUnit **unit)
{
  uint8_t drive = 0;
  const DosError error = drive_numbered (dos, r->bl, &drive);

  dos->locus = LOCUS_DISK;
  *unit = error ? NULL : dos->drives[drive].unit;
  return error && !letter_numbered (dos, r->bl, &drive) ? DOS_ERROR_INVALID_FUNCTION : error;
}

static DosError
control_drive (Dos *dos, Registers *r, DriverCommand command)
{
  const BlockUnit *unit = NULL;
  const DosError error = find_drive (dos, r, &unit);

  if (unit)
    return driver_control (dos, unit->header, unit->number, command, r);
  return error ? error : DOS_ERROR_INVALID_FUNCTION;
}

DosError
dos_read_drive_control (Dos *dos, Registers *r)
{
  return control_drive (dos, r, COMMAND_READ_CONTROL);
}

DosError
dos_write_drive_control (Dos *dos, Registers *r)
{
  return control_drive (dos, r, COMMAND_WRITE_CONTROL);
}

/* AH gets the byte that is ready, as a side effect that DOS has. */
DosError
dos_get_input_ready (Dos *dos, Registers *r)
{
  OpenFile *file = handle_lookup (dos, r->bx);

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;

  const int32_t next = input_peek (dos, file);
  const bool never_busy
      = file->device && !device_has_stream (file->device) && !file_has_guest_driver (file);

  r->al = next >= 0 || never_busy ? READY : NOT_READY;
  r->ah = next >= 0 ? (uint8_t) next : END_OF_FILE;
  return next == DOSPLUG_STREAM_AGAIN ? input_polled (dos, file, next) : DOS_OK;
}

DosError
dos_get_output_ready (Dos *dos, Registers *r)
{
  const OpenFile *file = handle_lookup (dos, r->bx);
  bool is_busy = false;

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;
  if (file_has_guest_driver (file))
    character_command (dos, file->device->header, COMMAND_OUTPUT_STATUS, &is_busy);
  if (file_host_device (file))
    is_busy = host_device_is_busy (file->device->host);
  r->al = is_busy ? NOT_READY : READY;
  r->ah = 0x01; /* left over in DOS (recorded: control.file.output) */
  return DOS_OK;
}

/* A request with no arguments. The driver may answer in the packet's status or unit. */
static DosError
call_unit (Dos *dos, const BlockUnit *unit, DriverCommand command, RequestPacket *answer)
{
  DriverCall call = { .header = unit->header,
                      .request = { .unit = unit->number, .command = (uint8_t) command } };
  const DosError error = driver_call (dos, &call);

  *answer = call.request;
  return error;
}

static DosError
get_unit_fixed (Dos *dos, const BlockUnit *unit, Registers *r)
{
  RequestPacket answer;

  if (!(driver_attributes (dos, unit->header) & DEVICE_TAKES_OPEN))
    return DOS_ERROR_INVALID_FUNCTION;
  call_unit (dos, unit, COMMAND_IS_REMOVABLE, &answer);
  r->ax = (answer.status & STATUS_BUSY) != 0;
  return DOS_OK;
}

DosError
dos_get_drive_fixed (Dos *dos, Registers *r)
{
  FsVolume volume;
  const BlockUnit *unit = NULL;
  DosError error = find_drive (dos, r, &unit);

  if (unit)
    return get_unit_fixed (dos, unit, r);
  if (error != DOS_ERROR_INVALID_FUNCTION)
    error = disk_volume (dos, r->bl, &volume, NULL);
  if (!error)
    r->ax = volume.media == MEDIA_FIXED;
  return error;
}

DosError
dos_get_drive_attributes (Dos *dos, Registers *r)
{
  enum
  {
    REMOTE = 0x1000,
    SUBSTITUTED = 0x8000
  };
  uint8_t letter = 0;
  Letter state;
  const BlockUnit *unit = NULL;
  const DosError error = letter_numbered (dos, r->bl, &letter);

  dos->locus = LOCUS_DISK;
  if (error)
    return error;
  letter_load (dos, letter, &state);
  find_drive (dos, r, &unit);
  r->dx = state.flags & LETTER_NETWORK ? REMOTE
          : unit                       ? driver_attributes (dos, unit->header)
                                       : BLOCK_DEVICE_ATTRIBUTES;
  r->dx |= state.flags & LETTER_SUBSTITUTED ? SUBSTITUTED : 0;
  return DOS_OK;
}

DosError
dos_get_handle_flags (Dos *dos, Registers *r)
{
  const OpenFile *file = handle_lookup (dos, r->bx);

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;
  r->dx
      = file->flags
        | (file->kind == FILE_DISK && dos->drives[file->drive].flags & LETTER_NETWORK ? FILE_REMOTE
                                                                                      : 0);
  return DOS_OK;
}

/* The figures only show in the list of lists: a retry at once could not find a lock gone. */
DosError
dos_set_sharing_retries (Dos *dos, Registers *r)
{
  if (r->dx == 0)
    return DOS_ERROR_INVALID_FUNCTION;
  dos->sharing_retries = r->dx;
  dos->sharing_delay = r->cx;
  tables_update (dos);
  return DOS_OK;
}

/* A printer's iteration count is all that DOS's own character drivers have to control. */
DosError
dos_query_device_control (Dos *dos, Registers *r)
{
  const OpenFile *file = handle_lookup (dos, r->bx);

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;
  if (file_has_guest_driver (file))
    return driver_generic_control (dos, file->device->header, 0, COMMAND_QUERY_CONTROL, r);
  dos->locus = LOCUS_DEVICE;
  if (!file->device || file->stream != DOSPLUG_PRINTER
      || (r->cx != GET_ITERATIONS && r->cx != SET_ITERATIONS))
    return DOS_ERROR_INVALID_FUNCTION;
  r->ax = 0;
  return DOS_OK;
}

DosError
dos_control_device (Dos *dos, Registers *r)
{
  const OpenFile *file = handle_lookup (dos, r->bx);

  if (file && file_has_guest_driver (file))
    return driver_generic_control (dos, file->device->header, 0, COMMAND_GENERIC_CONTROL, r);

  const DosError error = dos_query_device_control (dos, r);

  if (error)
    return error;
  if (r->cx == SET_ITERATIONS)
    dos->printer_iterations = guest_word (&dos->guest, ds_dx (r));
  else
    guest_set_word (&dos->guest, ds_dx (r), dos->printer_iterations);
  return DOS_OK;
}

static bool
is_for_image (uint16_t request)
{
  return request == SET_PARAMETERS || request == SET_ACCESS || request == READ_TRACK
         || request == WRITE_TRACK || request == FORMAT_TRACK || request == VERIFY_TRACK;
}

DosError
dos_query_drive_control (Dos *dos, Registers *r)
{
  const BlockUnit *unit = NULL;
  const DosError error = find_drive (dos, r, &unit);
  FsVolume volume;

  if (unit)
    return driver_generic_control (dos, unit->header, unit->number, COMMAND_QUERY_CONTROL, r);
  if (error)
    return error;
  if (r->cx != GET_PARAMETERS && r->cx != GET_MEDIA_ID && r->cx != SET_MEDIA_ID
      && r->cx != GET_ACCESS
      && !(is_for_image (r->cx) && !disk_volume (dos, r->bl, &volume, NULL) && volume.is_image))
    return DOS_ERROR_INVALID_FUNCTION;
  r->ax = 0;
  return DOS_OK;
}

DosError
dos_control_drive (Dos *dos, Registers *r)
{
  const BlockUnit *unit = NULL;

  if (!find_drive (dos, r, &unit) && unit)
    return driver_generic_control (dos, unit->header, unit->number, COMMAND_GENERIC_CONTROL, r);

  const DosError error = dos_query_drive_control (dos, r);

  if (error)
    return error;
  switch (r->cx)
    {
    case GET_PARAMETERS:
      return disk_get_parameters (dos, r);
    case GET_MEDIA_ID:
      return dos_get_media_id (dos, r);
    case SET_MEDIA_ID:
      return dos_set_media_id (dos, r);
    case GET_ACCESS:
      guest_set_byte (&dos->guest, far_add (ds_dx (r), 1), true); /* access is allowed */
      return DOS_OK;
    default:
      return disk_control_track (dos, r);
    }
}

/* 0 says that the drive has only one letter. */
static DosError
logical_drive (Dos *dos, Registers *r, DriverCommand command)
{
  const BlockUnit *unit = NULL;
  RequestPacket answer = { .unit = 0 };
  DosError error = find_drive (dos, r, &unit);

  if (unit && driver_attributes (dos, unit->header) & DEVICE_TAKES_GENERIC_CONTROL)
    error = call_unit (dos, unit, command, &answer);
  r->al = answer.unit;
  return error;
}

DosError
dos_get_logical_drive (Dos *dos, Registers *r)
{
  return logical_drive (dos, r, COMMAND_GET_LOGICAL_DRIVE);
}

DosError
dos_set_logical_drive (Dos *dos, Registers *r)
{
  return logical_drive (dos, r, COMMAND_SET_LOGICAL_DRIVE);
}
