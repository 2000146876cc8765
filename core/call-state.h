/* The call under way. A handler never waits, calls guest code or raises INT 24h itself: it records
 * what it needs here and returns, and core/entry acts on that. */
#ifndef CORE_CALL_STATE_H
#define CORE_CALL_STATE_H

#include "core/calls/calls.h"
#include "core/calls/errors.h"
#include "core/console/line-editor.h"
#include "core/drivers/guest-call.h"
#include "core/guest/guest.h"

typedef enum
{
  SUSPEND_NONE,       /* the registers already say where the guest goes on */
  SUSPEND_WAIT,       /* for input */
  SUSPEND_GUEST_CALL, /* by `call_guest`; nothing overrules it */
  SUSPEND_ABORT,      /* INT 24h has said so; nor is this overruled */
  SUSPEND_CTRL_C,
  SUSPEND_PASS_ON,   /* to whoever had INT 2Fh before DOS, with the registers as they now are */
  SUSPEND_OTHER_CALL /* the registers now hold another call, to be run instead */
} Suspension;

/* What INT 24h gets in AH. */
enum
{
  FAULT_WRITE = 0x01,
  FAULT_IN_DIRECTORY = 0x04,
  FAULT_IN_DATA = 0x06,
  FAULT_MAY_FAIL = 0x08,
  FAULT_MAY_RETRY = 0x10,
  FAULT_MAY_IGNORE = 0x20,
  FAULT_IN_DEVICE = 0x80
};

/* What INT 24h is to be told if the call meets a critical error. A handler fills it in before it
 * uses a drive or device, and then simply returns any error. */
typedef struct
{
  DosError failure; /* what the call returns if INT 24h says fail; DOS_OK where it is not asked */
  uint8_t flags, drive;
  Far device;
  bool on_violation; /* sharing and lock violations are critical too, as in compatibility mode */
  bool silent;       /* the file was opened with INT 24h switched off */
} Fault;

/* What INT 24h gives in AL. */
typedef enum
{
  ANSWER_IGNORE,
  ANSWER_RETRY,
  ANSWER_ABORT,
  ANSWER_FAIL
} Int24Answer;

enum
{
  /* Values of CallState.vector for work that is not a program's call. */
  VECTOR_DEFERRED = 0xFE,
  VECTOR_BOOT = 0xFF,
  PAUSED_LIMIT = 16
};

/* What the handler and the dispatcher tell each other about the call under way. */
typedef struct
{
  bool resumed;          /* this is not its first attempt: it waited, or INT 24h said retry */
  bool ignores_faults;   /* INT 24h said ignore */
  bool idles_afterwards; /* it polled and found no key, so INT 28h is due */
  bool waits;            /* the guest has been sent to idle */
  bool sleeps;           /* it is to idle once before it goes on */
  bool within_int29;     /* only the byte in hand is to be shown: any others wait for its return */
  bool untraced;
  bool as_server;   /* it came through 5D00h, which allows wildcards */
  bool child_ended; /* the registers are now those of a parent whose EXEC returns */
  uint32_t keys_read;
  Suspension suspension; /* why it returned DOS_PENDING */
  Fault fault;           /* for INT 24h, should it return a device's error */
  Fault asked;           /* its own, while INT 24h is asked about it: the handler is not to run */
  ErrorCause cause;      /* of the error that it returns */

  uint8_t vector;
  bool has_carry;      /* it has ended, and carry says whether it failed */
  bool can_call_guest; /* it is not the host's tick or flush, nor closing a file */
  bool has_answer;     /* to `guest_call`, which its last run made */
  uint32_t journal_next;
  uint32_t checked_drives; /* a bit for each whose driver has been asked about its disk */
  GuestCall guest_call;
} CallState;

/* What a call needs to go on after guest code has run: see core/entry/paused-calls.c. */
typedef struct
{
  uint64_t serial; /* 0 if it is unused */
  uint8_t vector;
  bool as_server, ignores_faults, has_carry;
  uint32_t progress;
  LineEditor editor;

  /* For a guest call only. */
  GByteArray *journal;
  uint32_t tag;
  bool for_int24;
  Fault fault;     /* CallState.asked */
  Far int24_stack; /* on which the handler was called */
  Far frame, dta;  /* the caller's registers; and its DTA, if that was changed */
  uint8_t depth, in_dos;
  bool was_watched;
} PausedCall;

/* For a handler to return. It must have done nothing that it would do twice when run again. */
DosError suspend_for (Dos *dos, Suspension why);

/* Says that the call is about to work in a directory of this drive. */
void fault_in_directory (Dos *dos, uint8_t drive);
/* Whether INT 24h will be asked about this error, if the handler returns it. */
bool fault_is_critical (const Dos *dos, DosError error);

/* Whether a call is waiting for guest code, by DOS's own flags. */
bool call_is_pending (const Dos *dos);
/* DOS is no longer inside any call. */
void calls_abandon (Dos *dos);

#endif
