/* One DOS. Everything that the core knows hangs off this. A field that outlasts a call also needs a
 * row in core/state, or saved states lose it. */
#ifndef CORE_DOS_H
#define CORE_DOS_H

#include "core/call-state.h"
#include "core/calls/personality.h"
#include "core/console/bios-console.h"
#include "core/console/host-devices.h"
#include "core/console/input.h"
#include "core/console/line-editor.h"
#include "core/console/output.h"
#include "core/disks/drive-letters.h"
#include "core/disks/network.h"
#include "core/fcb/fcb.h"
#include "core/files/file-entries.h"
#include "core/long-names/long-search.h"
#include "core/observer.h"
#include "core/process/memory.h"
#include "core/process/personality-switch.h"
#include "core/system/clock.h"
#include "core/system/country.h"
#include "core/system/kernel.h"
#include "core/system/multiplex.h"
#include "core/system/windows.h"

/* Its fields go by subject, whatever padding that costs. */
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding)
struct Dos
{
  /* What the fast paths use comes first. */
  const FastPath *fast; /* the personality's; or a table of nothing, while they are off */
  Guest guest;
  Kernel kernel;
  uint8_t locus;  /* the last call's, for 59h */
  uint8_t column; /* of the cursor, as far as DOS knows */
  OutputBuffer output;
  Tables tables;
  OpenFile *borrowed; /* the files whose entries the call under way has read */
  /* The open files, by OpenFile.number. Until the tables are in guest memory this is the system
   * file table itself, and a file's number is its SFT index. */
  OpenFile *files[256];

  DosplugHost host;
  const Personality *personality;
  Switcher switcher;
  Observer observer;
  FastPath fast_paths[CALL_COUNT]; /* from which each personality takes those that it has */
  uint16_t reads[256];             /* by AH: the registers that its fast path needs, or else all */

  CallState call;
  GuestCallState guest_calls;
  Watchdog watchdog;
  PausedCall *paused[PAUSED_LIMIT];
  Fault last_fault; /* that a call has asked INT 24h about */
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
  Letter letters[DRIVE_COUNT]; /* read them with letter_load: they may be in guest memory */
  GuestDevices guest_devices;
  HostDevices host_devices;
  FcbCache fcbs;
  LongSearch *long_searches[LONG_SEARCH_LIMIT];

  InputState input;
  LineEditor editor;
  BiosConsole bios_console;
  Arena arena;
  Clock clock;
  const Country *country;
  Network network;
  Windows windows;
  MultiplexScan multiplex_scan;
  uint16_t sharing_retries, sharing_delay, printer_iterations;
  uint8_t switch_character;
  bool verify, devices_only_in_dev;
  uint8_t *scratch; /* one segment, for transfers that the window cannot take */
};

/* NULL for none. */
void dos_observe (Dos *dos, const Observer *observer);
/* Switches the fast paths on or off, after a change to anything that they do not look at. */
void dos_update_fast_paths (Dos *dos);

void dos_set_message (Dos *dos, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* Ends the whole run. The caller sets the message. Returns DOS_PENDING, for a handler to return. */
DosError dos_stop (Dos *dos, DosplugEndReason reason);
uint8_t *dos_scratch (Dos *dos);
/* Its first use fixes the code page and sharing. */
Fs *dos_file_system (Dos *dos);

static inline bool
has_quirk (const Dos *dos, Quirk quirk)
{
  return dos->personality->profile.has_quirk[quirk];
}

/* Notes the cause for error-rules.def, and returns `error`, which is what MS-DOS 4.00 says. */
static inline DosError
error_because (Dos *dos, ErrorCause cause, DosError error)
{
  dos->call.cause = cause;
  return error;
}

/* Whether the SFT, the CDSs and the device chain are read from guest memory, not the instance. */
static inline bool
tables_are_in_guest (const Dos *dos)
{
  return dos->tables.active_layout != NO_ACTIVE_LAYOUT;
}

static inline bool
drive_exists (const Dos *dos, uint8_t drive)
{
  return drive < DRIVE_COUNT && dos->drives[drive].fs;
}

/* The address of a field of the swappable data area, and of a PSP. */
#define SDA_FIELD(dos, field) FIELD_AT ((dos)->kernel.sda, Sda, field)
#define PSP_FIELD(segment, field) far_at (segment, offsetof (Psp, field))

static inline uint16_t
current_psp (const Dos *dos)
{
  return guest_word (&dos->guest, SDA_FIELD (dos, psp));
}
/* Windows keeps the number of the virtual machine here. It is 0 otherwise. */
static inline uint16_t
current_vm_id (const Dos *dos)
{
  return guest_word (&dos->guest, far_add (dos->kernel.sda, SDA_VM_ID));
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
