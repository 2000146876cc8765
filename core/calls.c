/* The call table, as data. */
#include "core/calls.h"

#define FROM(generation) (DOS_ALL & ~((generation) -1))
#define ONLY(generation) (generation)

/* A field brings its own comma, so that a list may be empty. */
#define FIELD(name, kind, a, b, c, size) { #name, FIELD_##kind, REG_##a, REG_##b, REG_##c, size },
#define IN(...) ((const Field[]){ __VA_ARGS__ FIELD (end, END, none, none, none, 0) })
#define OUT IN

#define NUMBER(name, a) FIELD (name, NUMBER, a, none, none, 0)
#define LONG(name, high, low) FIELD (name, NUMBER, high, low, none, 0)
#define BITS(name, a) FIELD (name, BITS, a, none, none, 0)
#define CHARACTER(a) FIELD (character, CHARACTER, a, none, none, 0)
#define HANDLE(name, a) FIELD (name, HANDLE, a, none, none, 0)
#define SEGMENT(name, a) FIELD (name, SEGMENT, a, none, none, 0)
#define POINTER(name, segment, offset) FIELD (name, POINTER, segment, offset, none, 0)
#define MEMORY_SIZE(name, a) FIELD (name, MEMORY_SIZE, a, none, none, 0)
#define DISK_SIZE(name, a) FIELD (name, DISK_SIZE, a, none, none, 0)
#define CLOCK(name, a) FIELD (name, CLOCK, a, none, none, 0)
#define ZERO_FLAG(name) FIELD (name, ZERO_FLAG, none, none, none, 0)
#define PATH(name, segment, offset) FIELD (name, PATH, segment, offset, none, 0)
#define TEXT(name, segment, offset) FIELD (name, TEXT, segment, offset, none, 0)
#define DOLLAR_TEXT(segment, offset) FIELD (text, DOLLAR_TEXT, segment, offset, none, 0)
#define BUFFER(segment, offset, count) FIELD (data, BUFFER, segment, offset, count, 0)
#define BLOCK(name, segment, offset, size) FIELD (name, BLOCK, segment, offset, none, size)
#define LINE(segment, offset) FIELD (line, LINE, segment, offset, none, 0)
#define FCB(segment, offset) FIELD (fcb, FCB, segment, offset, none, 0)
#define EXEC_BLOCK(segment, offset) FIELD (block, EXEC_BLOCK, segment, offset, none, 0)
#define LONG_FIND_DATA(segment, offset) FIELD (found, LONG_FIND_DATA, segment, offset, none, 0)
#define FIND_DATA FIELD (found, FIND_DATA, none, none, none, 0)
#define FCB_ENTRY FIELD (found, FCB_ENTRY, none, none, none, 0)
#define RECORDS(count) FIELD (data, RECORDS, none, none, count, 0)

const Call dos_calls[CALL_COUNT] = {
#define ROW(row, vector, ah, al, name, handler, generations, style, in, out)                       \
  { ROW_##row, vector, ah, al, #name, dos_##handler, generations, STYLE_##style, in, out },
#include "core/calls.def"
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
