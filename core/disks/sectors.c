/* Reads and writes the sectors of a disk image: INT 25h, INT 26h, 7305h, and the track requests of
 * 440Dh. */
#include "core/calls/errors.h"
#include "core/disks/disk.h"
#include "core/dos.h"
#include "core/guest/stack.h"

enum
{
  BY_PACKET = 0xFFFF,
  ONLY_ASK = 0x01,
  /* In SI, for 7305h. The kind of data is only a hint. */
  MODE_WRITE = 0x0001,
  MODE_KIND_OF_DATA = 0x6000
};

/* A BIOS status in the high byte, and a device's error in the low one. */
typedef enum
{
  SECTORS_OK = 0x0000,
  SECTORS_PROTECTED = 0x0300,
  SECTORS_BAD_UNIT = 0x0201,
  SECTORS_NEED_PACKET = 0x0207,
  SECTORS_NOT_FOUND = 0x0408,
  SECTORS_FAILED = 0x020C
} SectorStatus;

typedef struct PACKED
{
  uint32_t first;
  uint16_t count;
  Far buffer;
} SectorPacket;

/* To format or verify a track, only `head` and `cylinder` are given. */
typedef struct PACKED
{
  uint8_t options;
  uint16_t head, cylinder, first, count;
  Far buffer;
} TrackPacket;

static DosError
move (Dos *dos, FsDrive *drive, const SectorPacket *packet, uint32_t size, bool writes)
{
  uint8_t *data = dos_scratch (dos);
  DosError error = DOS_OK;

  for (uint32_t done = 0; done < packet->count && !error;)
    {
      const uint32_t count = MIN (packet->count - done, SEGMENT_SIZE / size);
      const FsSectors sectors = { packet->first + done, count, size };
      const uint32_t address = linear (packet->buffer) + done * size;

      if (writes)
        {
          guest_read (&dos->guest, address, data, count * size);
          error = fs_write_sectors (drive, sectors, data);
        }
      else if (!(error = fs_read_sectors (drive, sectors, data)))
        guest_write (&dos->guest, address, data, count * size);
      done += count;
    }
  return error;
}

static SectorStatus
failure (Dos *dos, DosError error, SectorStatus status)
{
  if (!guest_call_is_pending (dos))
    error_set_extended (dos, error);
  return status;
}

static SectorStatus
transfer (Dos *dos, const Registers *r, bool writes)
{
  SectorPacket packet = { r->dx, r->cx, far_at (r->ds, r->bx) };
  FsVolume volume;
  uint8_t drive = 0;

  if (r->al >= DRIVE_COUNT || drive_numbered (dos, (uint8_t) (r->al + 1), &drive))
    return failure (dos, DOS_ERROR_INVALID_DRIVE, SECTORS_BAD_UNIT);

  const DosError unready = fs_volume (dos->drives[drive].fs, &volume);

  if (unready)
    return failure (dos, dos->drives[drive].unit ? unready : DOS_ERROR_INVALID_DRIVE,
                    SECTORS_BAD_UNIT);
  if (!volume.is_image) /* as on a network drive */
    return failure (dos, DOS_ERROR_NOT_SUPPORTED, SECTORS_BAD_UNIT);
  if (volume.is_fat32) /* as in Windows 95: the caller cannot know the layout, and 7305h is for that
                        */
    return failure (dos, DOS_ERROR_NOT_DOS_DISK, SECTORS_NEED_PACKET);
  if (r->cx == BY_PACKET)
    guest_load (&dos->guest, packet.buffer, &packet, sizeof packet);
  else if (volume.total_sectors > UINT16_MAX + 1)
    return failure (dos, DOS_ERROR_NOT_DOS_DISK, SECTORS_NEED_PACKET);
  if ((uint64_t) packet.first + packet.count > volume.total_sectors)
    return failure (dos, DOS_ERROR_SECTOR_NOT_FOUND, SECTORS_NOT_FOUND);

  const DosError error = move (dos, dos->drives[drive].fs, &packet, volume.sector_size, writes);

  if (!error)
    return SECTORS_OK;
  return failure (dos, error,
                  error == DOS_ERROR_WRITE_PROTECT ? SECTORS_PROTECTED : SECTORS_FAILED);
}

/* They return by RETF, and so leave the caller's flags on its stack. */
static DosError
answer (Dos *dos, Registers *r, bool writes)
{
  r->ax = (uint16_t) transfer (dos, r, writes);
  push_word (dos, r, r->flags);
  set_flag (r, FLAG_CARRY, r->ax != SECTORS_OK);
  return DOS_OK;
}

DosError
dos_read_sectors (Dos *dos, Registers *r)
{
  return answer (dos, r, false);
}

DosError
dos_write_sectors (Dos *dos, Registers *r)
{
  return answer (dos, r, true);
}

/* A disk whose boot record makes no sense can be reached too, so that it can be formatted. */
DosError
dos_move_sectors (Dos *dos, Registers *r)
{
  SectorPacket packet;
  FsVolume volume;
  uint8_t drive = 0;

  if (r->cx != BY_PACKET || r->si & ~(MODE_WRITE | MODE_KIND_OF_DATA))
    return DOS_ERROR_INVALID_PARAMETER;
  if (!r->dl || drive_numbered (dos, r->dl, &drive))
    return DOS_ERROR_INVALID_DRIVE;

  const DosError error = fs_volume (dos->drives[drive].fs, &volume);

  if (error && error != DOS_ERROR_NOT_DOS_DISK)
    return error;
  if (!error && !volume.is_image)
    return DOS_ERROR_NOT_SUPPORTED;
  guest_load (&dos->guest, far_at (r->ds, r->bx), &packet, sizeof packet);
  return move (dos, dos->drives[drive].fs, &packet, volume.sector_size, r->si & MODE_WRITE);
}

/* An image keeps its geometry, and its tracks need no formatting. */
DosError
disk_control_track (Dos *dos, Registers *r)
{
  const bool moves = r->cx == READ_TRACK || r->cx == WRITE_TRACK;
  TrackPacket track;
  FsVolume volume;
  uint8_t drive = 0;
  const DosError error = disk_volume (dos, r->bl, &volume, &drive);

  if (error)
    return error;
  if (r->cx == SET_PARAMETERS || r->cx == SET_ACCESS)
    return DOS_OK;
  guest_load (&dos->guest, ds_dx (r), &track, sizeof track);
  if (r->cx == FORMAT_TRACK && track.options & ONLY_ASK)
    {
      guest_set_byte (&dos->guest, ds_dx (r), 0); /* the layout is supported */
      return DOS_OK;
    }

  const int64_t first
      = ((int64_t) track.cylinder * volume.heads + track.head) * volume.track_sectors
        + (moves ? track.first : 0) - volume.hidden_sectors;
  const SectorPacket packet = { (uint32_t) first, moves ? track.count : 1, track.buffer };

  if (track.head >= volume.heads || first < 0 || first + packet.count > volume.total_sectors)
    return DOS_ERROR_SECTOR_NOT_FOUND;
  if (moves)
    return move (dos, dos->drives[drive].fs, &packet, volume.sector_size, r->cx == WRITE_TRACK);
  return r->cx == FORMAT_TRACK && volume.is_read_only ? DOS_ERROR_WRITE_PROTECT : DOS_OK;
}
