/* Counts a process's I/O, and decides which of it fails. */
#include "tests/faults/fault.h"

#include <errno.h>
#include <string.h>

enum
{
  SECTOR_SIZE = 512
};

const FaultPlan *fault_plan;

static const char *const names[][2] = {
  [FAULT_NONE] = { "none", "none+" }, [FAULT_ENOSPC] = { "enospc", "enospc+" },
  [FAULT_EIO] = { "eio", "eio+" },    [FAULT_SHORT] = { "short", "short+" },
  [FAULT_KILL] = { "kill", "kill+" },
};

bool
fault_parse (const char *name, Fault *fault)
{
  for (FaultKind kind = FAULT_NONE; kind <= FAULT_KILL; kind++)
    for (int lasts = 0; lasts < 2; lasts++)
      if (strcmp (name, names[kind][lasts]) == 0)
        {
          fault->kind = kind;
          fault->lasts = lasts;
          return true;
        }
  return false;
}

const char *
fault_name (const Fault *fault)
{
  return names[fault->kind][fault->lasts];
}

/* Counts an I/O, and says which fault is due at it. */
static FaultKind
next_due (void)
{
  if (!fault_plan)
    return FAULT_NONE;

  const Fault *fault = &fault_plan->fault;
  const uint32_t number = ++fault_plan->counts->seen;
  if (number == fault->at)
    return fault->kind;
  if (number < fault->at || !(fault->lasts || fault->kind == FAULT_KILL))
    return FAULT_NONE;
  return fault->kind == FAULT_SHORT ? FAULT_ENOSPC : fault->kind;
}

/* `*is_short` says whether the I/O could be cut short, and then whether it is. */
static int
next_io (IoKind kind, bool *is_short)
{
  const bool needs_space = kind == IO_WRITE || kind == IO_ALLOCATE;
  const unsigned kinds = 1U << FAULT_EIO | 1U << FAULT_KILL | (unsigned) needs_space << FAULT_ENOSPC
                         | (unsigned) *is_short << FAULT_SHORT;
  const FaultKind due = next_due ();

  *is_short = *is_short && due == FAULT_SHORT;
  if (fault_plan && fault_plan->observe)
    fault_plan->observe (kinds);
  if (!(kinds & 1U << due))
    return 0;
  fault_plan->counts->failed++;
  if (due == FAULT_KILL && fault_plan->kill)
    fault_plan->kill ();
  return *is_short ? 0 : due == FAULT_ENOSPC ? ENOSPC : EIO;
}

int
fault_next (IoKind kind)
{
  bool is_short = false;

  return next_io (kind, &is_short);
}

int
fault_next_write (uint64_t position, size_t *count)
{
  const uint64_t end = (position + *count / 2 + SECTOR_SIZE - 1) / SECTOR_SIZE * SECTOR_SIZE;
  bool is_short = end > position && end < position + *count;
  const int number = next_io (IO_WRITE, &is_short);

  if (is_short)
    *count = (size_t) (end - position);
  return number;
}
