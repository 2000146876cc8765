/* One DOS. Everything that the core knows hangs off this. */
#ifndef CORE_DOS_H
#define CORE_DOS_H

#include "core/calls/personality.h"
#include "core/console/input.h"
#include "core/console/line-editor.h"
#include "core/console/output.h"
#include "core/disks/drives.h"
#include "core/disks/network.h"
#include "core/entry/critical.h"
#include "core/entry/suspend.h"
#include "core/entry/swap.h"
#include "core/fcb/fcb.h"
#include "core/files/file-table.h"
#include "core/long-names/long-search.h"
#include "core/observer.h"
#include "core/process/memory.h"
#include "core/system/clock.h"
#include "core/system/country.h"
#include "core/system/kernel.h"

/* What the call under way has learned, for the dispatcher to act on. */
typedef struct
{
  bool resumed;          /* this is not its first attempt: it waited, or INT 24h said retry */
  bool ignores_faults;   /* INT 24h said ignore */
  bool idles_afterwards; /* it polled for a key in vain, so INT 28h is due */
  bool waits;            /* the guest has been sent to idle */
  bool as_server;        /* it came through 5D00h, which allows wildcards */
  uint32_t keys_read;
  Suspension suspension; /* why it returned DOS_PENDING */
  Fault fault;           /* where it was, should it return a device's error */
} CallState;

struct Dos
{
  /* What the fast paths use comes first. */
  const FastPath *fast; /* the personality's; or a table of nothing, while they are off */
  Guest guest;
  Kernel kernel;
  uint8_t locus;  /* the last call's, for 59h */
  uint8_t column; /* of the cursor, as far as DOS knows */
  Output output;
  OpenFile *files[256]; /* the system file table, by the bytes of the handle tables */

  DosplugHost host;
  const Personality *personality;
  Swapper swapper;
  Observer observer;
  uint16_t reads[256];

  CallState call;
  Fault fault; /* the one that INT 24h is being asked about */
  DosplugEndReason ending;
  uint8_t exit_code;
  char *message;
  uint8_t *logged; /* a bit for each AX that has been reported as unknown */

  Codepage *codepage;
  Fs *fs; /* made at the first mount, which fixes `codepage` and `share` */
  bool share;
  bool lost_data; /* a write failed when nobody could be told */
  uint8_t file_limit;
  Drive drives[DRIVE_COUNT];
  FcbTable fcbs;
  LongSearch *long_searches[LONG_SEARCH_LIMIT];

  Input input;
  LineEditor editor;
  Arena arena;
  Clock clock;
  const Country *country;
  Network network;
  uint16_t sharing_retries, sharing_delay, printer_iterations;
  uint8_t switch_character;
  bool verify, devices_only_in_dev;
  uint8_t *scratch; /* one segment, for transfers that the window cannot take */
};

void dos_init (Dos *dos, const DosplugHost *host);
void dos_clear (Dos *dos);

/* The ABI's service, tick, flush and inputs. */
DosplugResult dos_service (Dos *dos, uint8_t vector, Registers *r);
void dos_tick (Dos *dos);
bool dos_flush (Dos *dos);
uint32_t dos_inputs (Dos *dos, uint8_t vector, const Registers *r, DosplugRange *ranges,
                     uint32_t capacity);

/* Hands all written data to the host. A failure is kept for whoever can be told. */
void dos_write_back (Dos *dos);

/* NULL for none. */
void dos_observe (Dos *dos, const Observer *observer);
/* Switches the fast paths on or off, after a change to anything that they do not look at. */
void dos_review_fast_paths (Dos *dos);

void dos_set_message (Dos *dos, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* Ends the whole run. The caller sets the message. Returns DOS_PENDING, for a handler to return. */
DosError dos_stop (Dos *dos, DosplugEndReason reason);
uint8_t *dos_scratch (Dos *dos);

static inline bool
has_quirk (const Dos *dos, Quirk quirk)
{
  return dos->personality->profile.has_quirk[quirk];
}

/* The address of a field of the swappable data area, and of a PSP. */
#define SDA_FIELD(dos, field) FIELD_AT ((dos)->kernel.sda, Sda, field)
#define PSP_FIELD(segment, field) far_at (segment, offsetof (Psp, field))

static inline uint16_t
current_psp (const Dos *dos)
{
  return guest_word (&dos->guest, SDA_FIELD (dos, psp));
}
static inline Far
current_dta (const Dos *dos)
{
  return guest_far (&dos->guest, SDA_FIELD (dos, dta));
}

static inline Far
ds_dx (const Registers *r)
{
  return far_at (r->ds, r->dx);
}
static inline Far
ds_si (const Registers *r)
{
  return far_at (r->ds, r->si);
}
static inline Far
es_di (const Registers *r)
{
  return far_at (r->es, r->di);
}

#endif
