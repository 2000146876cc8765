/* Answers requests to the CD-ROM driver. Each unit is a closed drive with a disc of one data
 * track. */
#include "core/disks/cdrom.h"
#include "core/dos.h"
#include "core/guest/builder.h"

typedef enum
{
  COMMAND_READ_CONTROL = 0x03,
  COMMAND_FLUSH = 0x07,
  COMMAND_WRITE_CONTROL = 0x0C,
  COMMAND_OPEN = 0x0D,
  COMMAND_CLOSE = 0x0E,
  COMMAND_READ = 0x80,
  COMMAND_PREFETCH = 0x82,
  COMMAND_SEEK = 0x83,
  COMMAND_PLAY = 0x84,
  COMMAND_STOP = 0x85,
  COMMAND_RESUME = 0x88
} CdCommand;

typedef enum
{
  STATUS_DONE = 0x0100,
  STATUS_UNKNOWN_UNIT = 0x8101,
  STATUS_UNKNOWN_COMMAND = 0x8103,
  STATUS_SECTOR_NOT_FOUND = 0x8108
} CdStatus;

/* The first byte of a control block that is read. */
typedef enum
{
  ASK_HEADER = 0x00,
  ASK_HEAD_POSITION = 0x01,
  ASK_CHANNELS = 0x04,
  ASK_DEVICE_STATUS = 0x06,
  ASK_SECTOR_SIZE = 0x07,
  ASK_VOLUME_SIZE = 0x08,
  ASK_MEDIA_CHANGE = 0x09,
  ASK_TRACKS = 0x0A,
  ASK_TRACK = 0x0B,
  ASK_Q_CHANNEL = 0x0C,
  ASK_PRODUCT_CODE = 0x0E,
  ASK_AUDIO_STATUS = 0x0F
} ControlCode;

enum
{
  LAST_CONTROL_ORDER = 5, /* eject, lock, reset, set the channels, a control string, close */
  DRIVER_ATTRIBUTES = 0xC800,
  DEVICE_STATUS = 0x0212, /* unlocked; plays audio; knows both kinds of address */
  RAW_SECTOR_SIZE = 2352,
  NOT_CHANGED = 1,
  DATA_TRACK = 0x40,
  FRAMES = 75,
  LEAD_IN = 2 * FRAMES
};

typedef struct PACKED
{
  uint8_t length, unit, command;
  uint16_t status;
  uint8_t reserved[8];
  uint8_t by_time; /* `first` is in minutes, seconds and frames */
  Far buffer;
  uint16_t count;
  uint32_t first;
  uint8_t raw;
} CdRequest;

Far
cd_driver_header (const Dos *dos)
{
  const Far at = KERNEL_FIELD (dos, cd_driver);
  uint8_t drives[DRIVE_COUNT] = { 0 };
  const uint8_t units = cdrom_list (dos, drives);
  const Far next = guest_far (&dos->guest, at);
  const CdDriverHeader header = { { linear (next) ? next : FAR_END, DRIVER_ATTRIBUTES,
                                    stub_address (dos, STUB_CD_STRATEGY).offset,
                                    stub_address (dos, STUB_RETF).offset, CD_DRIVER_NAME },
                                  0,
                                  (uint8_t) (drives[0] + 1),
                                  units };

  guest_store (&dos->guest, at, &header, sizeof header);
  return at;
}

static uint32_t
time_of (uint32_t sector)
{
  const uint32_t frames = sector + LEAD_IN;

  return frames / FRAMES / 60 << 16 | frames / FRAMES % 60 << 8 | frames % FRAMES;
}

static uint32_t
sector_at (uint32_t time)
{
  return ((time >> 16 & 0xFF) * 60 + (time >> 8 & 0xFF)) * FRAMES + (time & 0xFF) - LEAD_IN;
}

/* What follows the control code. Some codes have an argument there, which stays. */
static bool
add_control_data (const Dos *dos, uint8_t drive, ControlCode code, uint8_t argument,
                  StructBuilder *builder)
{
  static const uint8_t channels[] = { 0, 0xFF, 1, 0xFF, 2, 0, 3, 0 };
  static const uint8_t q_channel[] = { DATA_TRACK, 1, 1, 0, 0, 0, 0, 0, 2, 0 };

  if (code == ASK_HEAD_POSITION || code == ASK_SECTOR_SIZE || code == ASK_TRACK)
    builder_add_byte (builder, argument);
  switch (code)
    {
    case ASK_HEADER:
      builder_add_far (builder, cd_driver_header (dos));
      return true;
    case ASK_HEAD_POSITION:
      builder_add_long (builder, argument ? time_of (0) : 0);
      return true;
    case ASK_CHANNELS:
      builder_add_bytes (builder, channels, sizeof channels);
      return true;
    case ASK_DEVICE_STATUS:
      builder_add_long (builder, DEVICE_STATUS);
      return true;
    case ASK_SECTOR_SIZE:
      builder_add_word (builder, argument ? RAW_SECTOR_SIZE : CD_SECTOR_SIZE);
      return true;
    case ASK_VOLUME_SIZE:
      builder_add_long (builder, cdrom_sector_count (dos, drive));
      return true;
    case ASK_MEDIA_CHANGE:
      builder_add_byte (builder, NOT_CHANGED);
      return true;
    case ASK_TRACKS:
      builder_add_word (builder, 0x0101); /* the first and the last */
      builder_add_long (builder, time_of (cdrom_sector_count (dos, drive)));
      return true;
    case ASK_TRACK:
      builder_add_long (builder, time_of (0));
      builder_add_byte (builder, DATA_TRACK);
      return true;
    case ASK_Q_CHANNEL:
      builder_add_bytes (builder, q_channel, sizeof q_channel);
      return true;
    case ASK_PRODUCT_CODE:
    case ASK_AUDIO_STATUS:
      builder_skip_to (builder, sizeof q_channel);
      return true;
    }
  return false;
}

static CdStatus
read_control (const Dos *dos, uint8_t drive, Far block)
{
  StructBuilder builder = { 0 };

  if (!add_control_data (dos, drive, guest_byte (&dos->guest, block),
                         guest_byte (&dos->guest, far_add (block, 1)), &builder))
    return STATUS_UNKNOWN_COMMAND;
  builder_store (&dos->guest, far_add (block, 1), &builder);
  return STATUS_DONE;
}

static CdStatus
read_sectors (const Dos *dos, uint8_t drive, const CdRequest *request)
{
  const uint32_t first = request->by_time ? sector_at (request->first) : request->first;

  if (request->raw)
    return STATUS_UNKNOWN_COMMAND;
  return cdrom_read_to_guest (dos, drive, first, request->count, request->buffer)
             ? STATUS_SECTOR_NOT_FOUND
             : STATUS_DONE;
}

/* Music is over as soon as it is asked for, so that a game goes on without it. */
static CdStatus
carry_out (const Dos *dos, uint8_t drive, const CdRequest *request)
{
  switch ((CdCommand) request->command)
    {
    case COMMAND_READ_CONTROL:
      return read_control (dos, drive, request->buffer);
    case COMMAND_WRITE_CONTROL:
      return guest_byte (&dos->guest, request->buffer) <= LAST_CONTROL_ORDER
                 ? STATUS_DONE
                 : STATUS_UNKNOWN_COMMAND;
    case COMMAND_READ:
      return read_sectors (dos, drive, request);
    case COMMAND_FLUSH:
    case COMMAND_OPEN:
    case COMMAND_CLOSE:
    case COMMAND_PREFETCH:
    case COMMAND_SEEK:
    case COMMAND_PLAY:
    case COMMAND_STOP:
    case COMMAND_RESUME:
      return STATUS_DONE;
    }
  return STATUS_UNKNOWN_COMMAND;
}

void
cd_driver_request (const Dos *dos, Far at)
{
  uint8_t drives[DRIVE_COUNT];
  const uint8_t units = cdrom_list (dos, drives);
  CdRequest request;

  guest_load (&dos->guest, at, &request, sizeof request);

  const CdStatus status = request.unit < units ? carry_out (dos, drives[request.unit], &request)
                                               : STATUS_UNKNOWN_UNIT;

  guest_set_word (&dos->guest, FIELD_AT (at, CdRequest, status), (uint16_t) status);
}

/* The header's strategy routine makes this call. */
DosError
dos_call_cd_driver (Dos *dos, Registers *r)
{
  cd_driver_request (dos, far_at (r->es, r->bx));
  return DOS_OK;
}
