/* Asking guest code, such as a driver or a redirector, in the middle of a call.
 *
 * The library never runs the CPU. So `call_guest` records the question and returns DOS_PENDING,
 * core/entry sends the guest to the code that answers it, and the call then runs again from its
 * start. This time `call_guest` returns the answer. Answers are kept in the call's journal and
 * given again in order, so a handler may ask several questions and still read from top to bottom.
 *
 * Once a question is out, the rest of that run counts for nothing: further questions are pending
 * too, and the handler's result and registers are dropped. It must only not have changed anything
 * that it would change a second time. */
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

/* What core/entry needs to put a question. */
typedef struct
{
  GuestCallKind kind;
  uint32_t tag; /* tells it from the other questions that its call might ask */
  Registers r;  /* and, from `call_guest`, the answer */
  uint16_t word;
  Far dta;            /* for as long as the question is out; or 0:0 */
  bool may_take_long; /* it may be waiting for a person */
  bool outside_dos;   /* it runs on the caller's stack, and may call DOS as a program does */
} GuestCall;

/* Bytes that go into guest memory with the question, and come back with the answer. */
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
/* Whether this run of the call has put a question, and so counts for nothing. */
bool guest_call_is_pending (const Dos *dos);

/* Makes a choice stand for the call's later runs, in which `data` is overwritten with it. Returns
 * true on the first. */
bool journal_keep (Dos *dos, void *data, uint32_t size);
/* For a handler that has stored the effect of its answers, and will not ask those questions on its
 * next run: forgets all that came after the mark. */
uint32_t journal_mark (const Dos *dos);
void journal_forget (Dos *dos, uint32_t mark);

/* An errand is a question whose answer the call does not need. It is put when the call has ended,
 * so that whatever closes a file or echoes a key need not be able to run twice. */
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

/* What the instance holds for all this. */
typedef struct
{
  GByteArray *journal; /* of the call under way */
  GArray *deferred;
  uint8_t depth;        /* how many questions are out */
  bool has_redirector;  /* one has answered */
  bool has_writes;      /* sectors wait to be handed to a block driver */
  bool is_watched;      /* a question is out whose answer should not take long */
  uint64_t last_serial; /* of a PausedCall */
  int64_t waited, last_tick;
} GuestCallState;

#endif
