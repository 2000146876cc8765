/* Tells whether two buffers differ only in load addresses. Nothing says which words of a buffer are
 * segments, so the test is kept narrow. */
#include "cli/regression/compare/addresses.h"

#include <stdlib.h>

enum
{
  LOWEST_SEGMENT = 0x50,
  HIGHEST_SEGMENT = 0xA000,
  DEAD_STACK = 0x100, /* what interrupts and DOS may have pushed there */
  SHIFT_SLACK = 4,    /* the blocks between DOS and the first environment need not be of one size */
  TELLING_DISTANCE = 0x40 /* any count or code may be off by less */
};

static int
word_at (const DosplugTraceValue *value, uint32_t at)
{
  return value->bytes[at] | value->bytes[at + 1] << 8;
}

static gboolean
is_moved_segment (int left, int right, int left_psp, int right_psp, int dos_shift)
{
  const gboolean is_programs = right - left == right_psp - left_psp
                               && (left == left_psp || abs (right - left) >= TELLING_DISTANCE);
  const gboolean is_doss = abs (right - left - dos_shift) <= SHIFT_SLACK
                           && abs (dos_shift) >= TELLING_DISTANCE && left < left_psp
                           && right < right_psp;

  return (is_programs || is_doss) && MIN (left, right) >= LOWEST_SEGMENT
         && MAX (left, right) <= HIGHEST_SEGMENT;
}

static gboolean
is_dead_stack (const DosplugTraceRecord *call, uint32_t at)
{
  const DosplugRegisters *r = &call->registers;
  const uint32_t top = r->ss * 16U + r->sp, address = r->ds * 16U + r->dx + at;

  return record_is (call, "write_file") && address < top && top - address <= DEAD_STACK;
}

gboolean
differ_in_addresses (const DosplugTraceValue *left, const DosplugTraceValue *right,
                     const DosplugTraceRecord *left_call, const DosplugTraceRecord *right_call,
                     int dos_shift)
{
  const int left_psp = left_call->psp, right_psp = right_call->psp;

  if (!left->bytes || !right->bytes || left->count != right->count
      || strcmp (left->name, "data") != 0
      || (is_text (left->bytes, left->count) && is_text (right->bytes, right->count)))
    return FALSE;
  for (uint32_t i = 0; i < left->count; i++)
    {
      if (left->bytes[i] == right->bytes[i]
          || (is_dead_stack (left_call, i) && is_dead_stack (right_call, i)))
        continue;
      if (i + 1 < left->count
          && is_moved_segment (word_at (left, i), word_at (right, i), left_psp, right_psp,
                               dos_shift))
        i++;
      else if (i == 0
               || !is_moved_segment (word_at (left, i - 1), word_at (right, i - 1), left_psp,
                                     right_psp, dos_shift))
        return FALSE;
    }
  return TRUE;
}
