/* Builds the table of calls from calls.def, and finds a call's row in it. */
#include "core/calls/calls.h"

#define FROM(generation) (DOS_ALL & ~((generation) -1))
#define ONLY(generation) (generation)

/* A field brings its own comma, so that a list may be empty. */
#define FIELD(name, kind, a, b, c, size, detail)                                                   \
  { #name, FIELD_##kind, REG_##a, REG_##b, REG_##c, size, detail },
#define PAIR(name, kind, a, b) FIELD (name, kind, a, b, none, 0, 0)
#define IN(...) ((const Field[]){ __VA_ARGS__ PAIR (end, END, none, none) })
#define OUT IN

#define NUMBER(name, a) PAIR (name, NUMBER, a, none)
#define HANDLE NUMBER
#define LONG(name, high, low) PAIR (name, NUMBER, high, low)
#define BITS(name, a) PAIR (name, BITS, a, none)
#define SOME_BITS(name, a, defined) FIELD (name, BITS, a, none, none, 0, 0xFFFF & ~(defined))
#define CHARACTER(a) PAIR (character, CHARACTER, a, none)
#define SEGMENT(name, a) PAIR (name, SEGMENT, a, none)
#define POINTER(name, segment, offset) PAIR (name, POINTER, segment, offset)
#define MEMORY_SIZE(name, a) PAIR (name, MEMORY_SIZE, a, none)
#define DISK_SIZE(name, a) PAIR (name, DISK_SIZE, a, none)
#define CLOCK(name, a) PAIR (name, CLOCK, a, none)
#define STAMP(date, time) PAIR (stamp, STAMP, date, time)
#define SEARCH(a) PAIR (search, PRIVATE, a, none)
#define POLLED_KEY(a) PAIR (no_key, ZERO_FLAG, none, none) PAIR (character, KEY, a, none)
#define ADVANCE(name, a) PAIR (name, ADVANCE, a, none)

#define PATH(name, segment, offset) PAIR (name, PATH, segment, offset)
#define NEW_PATH(name, segment, offset) PAIR (name, NEW_PATH, segment, offset)
#define TEXT(name, segment, offset) PAIR (name, TEXT, segment, offset)
#define DOLLAR_TEXT(segment, offset) PAIR (text, DOLLAR_TEXT, segment, offset)
#define COMMAND_TEXT(segment, offset) PAIR (text, COMMAND_TEXT, segment, offset)
#define BUFFER(segment, offset, count) FIELD (data, BUFFER, segment, offset, count, 0, 0)
#define SECTORS(segment, offset, count) FIELD (data, SECTORS, segment, offset, count, 0, 0)
#define SLICE(name, segment, offset, from, size)                                                   \
  FIELD (name, BLOCK, segment, offset, none, size, from)
#define BLOCK(name, segment, offset, size) SLICE (name, segment, offset, 0, size)
#define BLOCK_UP_TO(name, segment, offset, size, count)                                            \
  FIELD (name, BLOCK, segment, offset, count, size, 0)
#define INCIDENTAL(name, segment, offset, size)                                                    \
  FIELD (name, INCIDENTAL, segment, offset, none, size, 0)
#define LINE(segment, offset) PAIR (line, LINE, segment, offset)
#define LINE_BUFFER(segment, offset)                                                               \
  LINE (segment, offset) INCIDENTAL (buffer, segment, offset, 257)
#define FCB(parts) FIELD (fcb, FCB, ds, dx, none, parts, 0)
#define EXEC_BLOCK(segment, offset) PAIR (block, EXEC_BLOCK, segment, offset)
#define OVERLAY_BLOCK(segment, offset) PAIR (block, OVERLAY_BLOCK, segment, offset)
#define LONG_FIND_DATA(segment, offset) PAIR (found, LONG_FIND_DATA, segment, offset)
#define FIND_DATA(parts) FIELD (found, FIND_DATA, none, none, none, parts, 0)
#define FCB_ENTRY PAIR (found, FCB_ENTRY, none, none)
#define RECORDS(count) FIELD (data, RECORDS, none, none, count, 0, 0)

#define CONDITION(kind, a, value) FIELD (condition, kind, a, none, none, 0, value)
#define IF(a, value) CONDITION (IF, a, value)
#define IF_NOT(a, value) CONDITION (IF_NOT, a, value)
#define ON_ERROR CONDITION (ON_ERROR, none, 0)
#define FAILS_IF(a, value) CONDITION (FAILS_IF, a, value)
#define FAILS_WITH_FF FAILS_IF (al, 0xFF)
#define FAILS_WITH_CARRY CONDITION (FAILS_AS, none, STYLE_CARRY)
#define NEVER_FAILS CONDITION (FAILS_AS, none, STYLE_PLAIN)

const Call dos_calls[CALL_COUNT] = {
#define ROW(row, vector, ah, al, name, handler, generations, style, in, out)                       \
  { ROW_##row, vector, ah, al, #name, generations, STYLE_##style, in, out },
#include "core/calls/calls.def"
#undef ROW
};

const Call *
call_find (uint8_t vector, uint16_t ax)
{
  const Call *found = NULL;

  for (const Call *call = dos_calls; call < dos_calls + CALL_COUNT; call++)
    {
      const bool by_al = call->row == ROW_SUBFUNCTION || call->row == ROW_MULTIPLEX;

      if (call->vector == vector && (call->row == ROW_INTERRUPT || call->ah == ax >> 8)
          && (!by_al || call->al == (ax & 0xFF)))
        found = call;
    }
  return found;
}

void
call_number (const Call *call, char number[CALL_NUMBER_SIZE])
{
  if (call->row == ROW_INTERRUPT)
    g_snprintf (number, CALL_NUMBER_SIZE, "INT %02Xh", call->vector);
  else if (call->row == ROW_MULTIPLEX)
    g_snprintf (number, CALL_NUMBER_SIZE, "INT 2Fh %02X%02Xh", call->ah, call->al);
  else if (call->row == ROW_SUBFUNCTION)
    g_snprintf (number, CALL_NUMBER_SIZE, "%02X%02Xh", call->ah, call->al);
  else
    g_snprintf (number, CALL_NUMBER_SIZE, "%02Xh", call->ah);
}

bool
call_uses_disk_stack (const Call *call)
{
  static const CallId answered_first[]
      = { CALL_break_control,      CALL_set_psp, CALL_get_process,
          CALL_get_extended_error, CALL_get_psp, CALL_set_lookahead };

  for (size_t i = 0; i < G_N_ELEMENTS (answered_first); i++)
    if (call->ah == dos_calls[answered_first[i]].ah)
      return false;
  return call->vector == 0x21 && (call->ah == 0 || call->ah > LAST_CONSOLE_CALL);
}
