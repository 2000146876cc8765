/* Guest calls: running a driver, a redirector or INT 24h in the middle of a DOS call.
 *
 * The library never runs the CPU. So `call_guest` records the guest call and returns DOS_PENDING,
 * core/entry sends the guest to that code, and the DOS call then runs again from its start. This
 * time `call_guest` returns the answer. Answers are kept in the DOS call's journal and given again
 * in order, so a handler may make several guest calls and still read from top to bottom.
 *
 * Once a guest call is pending, the rest of that run is discarded: further guest calls return
 * DOS_PENDING too, and the handler's result and registers are dropped. The handler must not have
 * changed anything that it would change a second time. */
#ifndef CORE_DRIVERS_GUEST_CALL_H
#define CORE_DRIVERS_GUEST_CALL_H

#include "core/calls/calls.h"
#include "core/guest/guest.h"

typedef enum
{
  GUEST_CALL_DRIVER,     /* the strategy and interrupt routines of the header at DS:SI */
  GUEST_CALL_REDIRECTOR, /* INT 2Fh, with `word` on the stack */
  GUEST_CALL_INT24       /* INT 24h */
} GuestCallKind;

/* What core/entry needs to make a guest call. */
typedef struct
{
  GuestCallKind kind;
  uint32_t tag; /* tells it from the others that its DOS call might make */
  Registers r;  /* and, from `call_guest`, the answer */
  uint16_t word;
  Far dta;            /* while the guest call runs; or 0:0 */
  bool may_take_long; /* it may be waiting for a person */
  bool outside_dos;   /* it runs on the caller's stack, and may call DOS as a program does */
} GuestCall;

/* Bytes that are copied into guest memory before a guest call, and back out after it. */
typedef struct
{
  Far at;
  void *data;
  uint32_t size;
} GuestBuffer;

enum
{
  GUEST_BUFFER_LIMIT = 3
};

typedef struct
{
  GuestCall call;
  GuestBuffer buffers[GUEST_BUFFER_LIMIT];
  bool is_fresh; /* from `call_guest`: no earlier run of this call has had the answer */
} GuestExchange;

DosError call_guest (Dos *dos, GuestExchange *exchange);
/* Whether this run of the DOS call has recorded a guest call, and so will be discarded. */
bool guest_call_is_pending (const Dos *dos);

/* Keeps a value the same in all runs of a DOS call. The first run stores `data` in the journal and
 * gets true; later runs have `data` overwritten from there. */
bool journal_keep (Dos *dos, void *data, uint32_t size);
/* For a handler that has stored the effect of its answers, and will not make those guest calls on
 * its next run: forgets all that came after the mark. */
uint32_t journal_mark (const Dos *dos);
void journal_forget (Dos *dos, uint32_t mark);
/* Goes on from a mark, or from the end if that is sooner. */
void journal_seek (Dos *dos, uint32_t mark);

/* A deferred call is a guest call whose answer the DOS call does not need. It is made when the DOS
 * call has ended, so that whatever closes a file or echoes a key need not be able to run twice. */
typedef enum
{
  DEFERRED_OPEN_DEVICE, /* `target` is its header */
  DEFERRED_CLOSE_DEVICE,
  DEFERRED_DEVICE_BYTE,
  DEFERRED_CLOSE_REMOTE, /* `target` is its entry in the file table */
  DEFERRED_REMOTE_BYTE,
  DEFERRED_FLUSH_REMOTE,
  DEFERRED_PROCESS_ENDED /* `target` is its PSP */
} DeferredKind;

typedef struct
{
  uint8_t kind, byte;
  Far target;
} DeferredCall;

void defer_call (Dos *dos, DeferredKind kind, Far target, uint8_t byte);

/* What the instance keeps about guest calls from one trap to the next. */
typedef struct
{
  GByteArray *journal; /* of the call under way */
  GArray *deferred;
  uint8_t depth;        /* how many guest calls are running */
  bool has_redirector;  /* one has answered */
  bool has_block_work;  /* `block_end_calls` is due */
  bool is_watched;      /* the watchdog is timing a guest call */
  uint64_t last_serial; /* of a PausedCall */
} GuestCallState;

/* What core/entry/watchdog.c keeps from one tick to the next. */
typedef struct
{
  int64_t waited, last_tick; /* in microseconds */
  int64_t clock;             /* the host's */
  uint32_t timer;            /* the BIOS's */
} Watchdog;

#endif
