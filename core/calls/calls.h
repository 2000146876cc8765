/* The call table. Dispatch, tracing and the manual's list of calls all come from calls.def. */
#ifndef CORE_CALLS_CALLS_H
#define CORE_CALLS_CALLS_H

#include "core/calls/fields.h"
#include "hostfs/dos-error.h"

typedef struct Dos Dos;

/* A call does its work on the caller's registers and returns an error. The dispatcher alone turns
 * that into carry, AX and the extended error of 59h. */
typedef DosError (*Handler) (Dos *dos, Registers *r);

/* Each kernel that brought new calls. */
typedef enum
{
  DOS_1 = 0x01,
  DOS_2 = 0x02,
  DOS_3 = 0x04,
  DOS_4 = 0x08,
  DOS_5 = 0x10,
  DOS_7 = 0x20,
  DOS_ALL = 0x3F,
  /* Not MS-DOS's. */
  DR_DOS = 0x40,
  FREE_DOS = 0x80
} Generation;

/* How a call tells its caller about an error. */
typedef enum
{
  STYLE_PLAIN,  /* by no rule: the registers are the handler's business */
  STYLE_SIMPLE, /* it cannot fail and touches only the registers in its row */
  STYLE_STATUS, /* AL is 0, or FFh on error */
  STYLE_CARRY,  /* carry is clear, or set with the error in AX */
  STYLE_NO_RETURN
} CallStyle;

typedef enum
{
  ROW_CALL,        /* INT 21h, by AH */
  ROW_EMPTY,       /* likewise, but DOS itself does nothing */
  ROW_GROUP,       /* its subfunctions follow; its own handler answers those that it lacks */
  ROW_SUBFUNCTION, /* INT 21h, by AH and AL */
  ROW_MULTIPLEX,   /* INT 2Fh, by AX */
  ROW_INTERRUPT    /* a vector of its own */
} CallRow;

typedef struct
{
  CallRow row;
  uint8_t vector, ah, al;
  const char *name;
  unsigned generations;
  CallStyle style;
  const Field *in, *out; /* each ended by FIELD_END; `out` holds on success */
} Call;

/* calls.def needs only ROW to be defined. */
#define CALL(ah, name, ...) ROW (CALL, 0x21, ah, 0, name, name, __VA_ARGS__)
#define EMPTY(ah, generations)                                                                     \
  ROW (EMPTY, 0x21, ah, 0, empty_##ah, empty, generations, STATUS, IN (), OUT ())
#define GROUP(ah, name, handler, generations, style)                                               \
  ROW (GROUP, 0x21, ah, 0, name, handler, generations, style, IN (BITS (subfunction, al)), OUT ())
#define SUB(ax, name, ...) ROW (SUBFUNCTION, 0x21, (ax) >> 8, (ax) &0xFF, name, name, __VA_ARGS__)
#define MULTIPLEX(ax, name, ...)                                                                   \
  ROW (MULTIPLEX, 0x2F, (ax) >> 8, (ax) &0xFF, name, name, __VA_ARGS__)
#define MULTIPLEX_AS(ax, name, handler)                                                            \
  ROW (MULTIPLEX, 0x2F, (ax) >> 8, (ax) &0xFF, name, handler, FROM (DOS_3), PLAIN, IN (), OUT ())
#define INTERRUPT(vector, name, ...) ROW (INTERRUPT, vector, 0, 0, name, name, __VA_ARGS__)

typedef enum
{
#define ROW(row, vector, ah, al, name, ...) CALL_##name,
#include "core/calls/calls.def"
#undef ROW
  CALL_COUNT
} CallId;

#define ROW(row, vector, ah, al, name, handler, ...)                                               \
  DosError dos_##handler (Dos *dos, Registers *r);
#include "core/calls/calls.def"
#undef ROW

extern const Call dos_calls[CALL_COUNT];
extern const Handler dos_handlers[CALL_COUNT];

/* The row for a vector and AX, whichever DOS has it: a subfunction's, else its group's; or NULL. */
const Call *call_find (uint8_t vector, uint16_t ax);

static inline bool
call_is_traced (const Call *call)
{
  return !call || call < &dos_calls[CALL_idle];
}

/* The calls from 01h to this one run on a stack of their own, with rules of their own. */
enum
{
  LAST_CONSOLE_CALL = 0x0C
};

/* DOS gives the INT 21h calls above 0Ch a stack of their own, but for a few that it answers first.
 */
bool call_uses_disk_stack (const Call *call);

enum
{
  CALL_NUMBER_SIZE = 20
};

/* As the manual writes it: "3Dh", "4406h", "INT 25h" or "INT 2Fh 1000h". */
void call_number (const Call *call, char number[CALL_NUMBER_SIZE]);

#endif
