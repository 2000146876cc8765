/* Says what sharing modes and locks allow, in one run and between two. */
#include "tests/model/world.h"

static bool
denies (Mode holder, Mode other)
{
  return holder.sharing == DENY_ALL || (holder.sharing == DENY_WRITE && other.access != READ)
         || (holder.sharing == DENY_READ && other.access != WRITE);
}

static bool
either_denies (Mode a, Mode b)
{
  return denies (a, b) || denies (b, a);
}

bool
is_open_in (const Run *run, const Node *node)
{
  for (unsigned i = 0; run && i < OPENS_MAX; i++)
    if (run->opens[i].node == node)
      return true;
  return false;
}

static bool
share_refuses (const Node *node, Mode a, Mode b)
{
  const Mode of_read_only = { READ, DENY_WRITE };

  if (node->attributes & READ_ONLY)
    return either_denies (a.sharing ? a : of_read_only, b.sharing ? b : of_read_only);
  if (!a.sharing == !b.sharing)
    return either_denies (a, b);
  if (!has_long_names () || a.sharing == DENY_READ || b.sharing == DENY_READ)
    return true;
  return either_denies (a.sharing ? a : b, (Mode){ a.sharing ? b.access : a.access, DENY_WRITE });
}

bool
share_refuses_open (const Node *node, Mode mode)
{
  EACH_OPEN (open, world.run)
    if (world.run->has_share && open->node == node && share_refuses (node, mode, open->mode))
      return true;
  return false;
}

static bool
is_compatible_writer (Mode mode)
{
  return mode.sharing == COMPATIBLE && mode.access != READ;
}

bool
other_run_refuses_open (const Node *node, Mode mode, bool replaces)
{
  if (!world.other)
    return false;
  EACH_OPEN (open, world.other)
    {
      const Mode other = open->shown;
      const bool mixes = (is_compatible_writer (mode) && other.sharing)
                         || (is_compatible_writer (other) && mode.sharing);

      if (open->node == node && (mode.access != READ || other.access != READ)
          && (either_denies (mode, other) || (mixes && (replaces || world.run->has_share))))
        return true;
    }
  return false;
}

static void
close_if_all_are_compatible (const Node *node)
{
  EACH_OPEN (open, world.run)
    if (open->node == node && open->mode.sharing)
      return;
  EACH_OPEN (open, world.run)
    if (open->node == node)
      forget_open (open);
}

bool
refuses_change (const Node *node)
{
  if (world.run->has_share)
    {
      if (is_open_in (world.other, node))
        return true;
      close_if_all_are_compatible (node);
      return is_open_in (world.run, node);
    }
  if (!world.other)
    return false;
  EACH_OPEN (open, world.other)
    if (open->node == node && (open->shown.sharing || open->shown.access != READ))
      return true;
  return false;
}

static bool
has_lock_on (const Open *open, const Node *node, Range range)
{
  for (const Range *lock = open->locks; open->node == node && lock < open->locks + LOCKS_MAX;
       lock++)
    if (MAX (lock->position, range.position)
        < MIN (lock->position + lock->count, range.position + range.count))
      return true;
  return false;
}

static bool
may_write (const Run *run, const Node *node)
{
  for (unsigned i = 0; i < OPENS_MAX; i++)
    if (run->opens[i].node == node && run->opens[i].shown.access != READ)
      return true;
  return false;
}

bool
is_locked (const Node *node, const Open *except, Range range, bool is_writing)
{
  EACH_OPEN (open, world.run)
    if (world.run->has_share && open != except && has_lock_on (open, node, range))
      return true;
  if (!world.other || !(is_writing || may_write (world.run, node) || may_write (world.other, node)))
    return false;
  EACH_OPEN (open, world.other)
    if (has_lock_on (open, node, range))
      return true;
  return false;
}

void
show_mode (Open *open, Mode mode)
{
  open->shown = mode;
  if (mode.sharing == COMPATIBLE && open->mode.access == READ && open->node->attributes & READ_ONLY)
    open->shown.sharing = DENY_WRITE;
}

/* What a reader shows depends on the read-only attribute, which may have changed since its open. */
bool
is_sure_to_reopen (Open *open)
{
  const Mode mode = { open->shown.access, open->mode.sharing };

  show_mode (open, mode);
  if (!world.other)
    return true;
  EACH_OPEN (other, world.other)
    if (other->node == open->node && (mode.access != READ || other->shown.access != READ)
        && either_denies (mode, other->shown))
      return false;
  return true;
}
