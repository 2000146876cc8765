/* The sectors that DOS holds of a block driver's unit, as a device for the FAT code. */
#ifndef CORE_DRIVERS_BLOCK_CACHE_H
#define CORE_DRIVERS_BLOCK_CACHE_H

#include "core/dos.h"
#include "core/drivers/request.h"
#include "hostfs/device.h"

typedef struct
{
  uint32_t number;
  bool is_whole;    /* otherwise only the bytes that were written are known */
  bool is_metadata; /* it has the boot record, a FAT or a directory */
  GList *unwritten; /* its place in that queue; or NULL */
  uint8_t bytes[];  /* and then as many again, each 1 if that byte was written */
} Sector;

struct BlockUnit
{
  FsDevice device;
  Dos *dos;
  Far header;
  uint8_t number;   /* among its driver's */
  Bpb bpb;          /* all zeros until the driver has given one */
  DosError failure; /* of the media check, which any read in that call then meets */
  /* Of a read in this run of the call. The driver is asked for no other, so that a handler which
   * overlooks one failure does not go on as if nothing were there. */
  DosError read_failure;
  GHashTable *sectors;
  guint trim_at; /* the number of them at which `block_trim` is due */
  /* What the driver has not had yet, oldest first: sectors, and copies of them as they were before
   * a later write. */
  GQueue unwritten;
  /* The ranges of sectors that a call waits for, and the tag of the request that is out for them.
   * They only save runs of the call, so a state leaves them out. */
  GArray *wanted;
  uint32_t wanted_tag;
};

/* Closing its device frees it. */
BlockUnit *block_unit_new (Dos *dos, Far header, uint8_t number);
bool block_bpb_is_usable (const Bpb *bpb);
/* What is held of a sector, which at first is nothing. */
Sector *block_sector (BlockUnit *unit, uint32_t number);
/* The same, for a sector that is about to be changed. */
Sector *block_sector_to_write (BlockUnit *unit, uint32_t number);
/* Drops every sector. Any that is unwritten is lost, which the host will be told. */
void block_forget (BlockUnit *unit);
/* Drops the sectors of files' contents, if there are many. Returns whether many others remain. */
bool block_trim (BlockUnit *unit);
/* Has `block_end_calls` run. */
void block_note_work (Dos *dos);

/* One request, which passes the cache by. */
DosError block_request (BlockUnit *unit, DriverCommand command, uint32_t first, uint32_t count,
                        uint8_t *data);
/* Hands the driver the oldest of the unwritten sectors. Whatever the result, `*count` is how many
 * the request was for, and they stay unwritten until `block_drop_oldest`. */
DosError block_write_oldest (BlockUnit *unit, uint32_t *count);
void block_drop_oldest (BlockUnit *unit, uint32_t count);
bool block_oldest_are_metadata (const BlockUnit *unit, uint32_t count);
/* Before a call runs again: if the answer is to a read of its, fetches all else that it has asked
 * for. So a call runs again once for each read, not for each request. */
void block_fetch_wanted (BlockUnit *unit);

#endif
