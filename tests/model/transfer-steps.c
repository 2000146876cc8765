/* Takes the steps that read, write, resize, commit and lock an open file. */
#include "tests/model/world.h"

enum
{
  FCB_RANDOM_RECORD = 0x21,
  FROM_START = 0x4200,
  FROM_END = 0x4202
};

static uint32_t
seek (Open *open, uint16_t how, uint32_t offset)
{
  expect_status (DOS (how, .bx = open->handle, .cx = offset >> 16, .dx = offset & 0xFFFF), 0);
  return open->position = (uint32_t) R.dx << 16 | R.ax;
}

/* Half of a handle's transfers go on where the last one ended, which the fast paths serve. */
static Range
draw_transfer (const Open *open)
{
  Range range = draw_range (open->node);

  if (open->handle && open->position < LARGEST_POSITION && draw (2))
    range.position = open->position;
  return range;
}

/* Gives the number of bytes moved, or a negative error. An FCB's errors are 0 bytes. */
static int
transfer (Open *open, bool writes, Range range)
{
  trace ("%s %X: %u bytes at %u", writes ? "write" : "read", open->handle | open->fcb, range.count,
         range.position);
  if (open->fcb)
    {
      set_word (DATA, open->fcb + FCB_RANDOM_RECORD, range.position & 0xFFFF);
      set_word (DATA, open->fcb + FCB_RANDOM_RECORD + 2, range.position >> 16);
      DOS (0x1A00, .dx = BUFFER);
      DOS (writes ? 0x2800 : 0x2700, .cx = range.count, .dx = open->fcb);
      return R.cx;
    }
  if (range.position != open->position)
    seek (open, FROM_START, range.position);

  const int done
      = DOS (writes ? 0x4000 : 0x3F00, .bx = open->handle, .cx = range.count, .dx = BUFFER);

  open->position += (uint32_t) MAX (done, 0);
  return done;
}

void
expect_unusable (const Open *open)
{
  Open copy = *open;

  expect (transfer (&copy, open->mode.access == WRITE, (Range){ open->position, 1 }),
          open->fcb ? 0 : FAILURE);
}

void
step_read (void)
{
  Open *open = draw_open ();

  if (!open)
    return;

  gsize size = open->node->bytes->len;
  const uint8_t *bytes
      = open->old_bytes ? g_bytes_get_data (open->old_bytes, &size) : open->node->bytes->data;
  const Range range = draw_transfer (open);

  size = open->fcb ? MIN (size, open->fcb_size) : size;

  const Range there
      = { range.position, (uint32_t) MIN (range.count, size - MIN (size, range.position)) };
  const bool is_refused = is_locked (open->node, open, there, false);

  if (is_refused && open->old_bytes)
    return;

  const int error = open->mode.access == WRITE ? -5 : is_refused ? VIOLATION : 0;

  expect (transfer (open, false, range), !error ? (int) there.count : open->fcb ? 0 : error);
  if (!error && there.count)
    expect_bytes (data (BUFFER), bytes + range.position, there.count);
  if (open->handle && !draw (4))
    expect ((int) seek (open, FROM_END, 0), (int) size);
}

/* Gives the error that changing these bytes meets, or 0. An FCB becomes a writer here. */
static int
start_writing (Open *open, Range range)
{
  if (open->mode.access == READ)
    return -5;
  if (open->shown.access == READ && other_run_refuses_open (open->node, open->mode, false))
    return VIOLATION;
  show_mode (open, open->mode);
  if (is_locked (open->node, open, range, true))
    return VIOLATION;
  g_clear_pointer (&open->old_bytes, g_bytes_unref);
  return 0;
}

void
write_range (Open *open, Range range)
{
  const int error = start_writing (open, range);

  expect (transfer (open, true, range), !error ? (int) range.count : open->fcb ? 0 : error);
  if (error)
    return;
  node_write (open->node, range.position, data (BUFFER), range.count);
  open->fcb_size = MAX (open->fcb_size, range.position + range.count);
}

void
step_write (void)
{
  Open *open = draw_open ();

  for (uint32_t times = 1 + draw (3); open && times > 0; times--)
    {
      const Range range = draw_transfer (open);

      draw_bytes (data (BUFFER), range.count);
      write_range (open, range);
    }
}

void
step_resize (void)
{
  Open *open = draw_open ();

  if (!open || open->fcb)
    return;

  const uint32_t size = draw_range (open->node).position, former = open->node->bytes->len;
  const int error = start_writing (
      open, (Range){ MIN (size, former), MAX (size, former) - MIN (size, former) });

  if (expect (transfer (open, true, (Range){ size, 0 }), error))
    node_resize (open->node, size);
}

void
step_commit (void)
{
  const Open *open = draw_open ();

  if (!open || open->fcb)
    return;
  trace ("commit %X", open->handle);
  expect_status (DOS (0x6800, .bx = open->handle), 0);
}

static int
change_lock (const Open *open, uint16_t call, Range range)
{
  trace ("%s %X: %u bytes at %u", call & 1 ? "unlock" : "lock", open->handle, range.count,
         range.position);
  return DOS (call, .bx = open->handle, .cx = range.position >> 16, .dx = range.position & 0xFFFF,
              .di = range.count);
}

static bool
holds (const Open *open, Range range)
{
  for (const Range *lock = open->locks; lock < open->locks + LOCKS_MAX; lock++)
    if (lock->position == range.position && lock->count == range.count)
      return true;
  return false;
}

void
step_lock (void)
{
  Open *open = draw_open ();

  if (!open || open->fcb)
    return;

  Range *lock = &open->locks[draw (LOCKS_MAX)];
  const Range range = draw_range (open->node);
  const bool is_refused = is_locked (open->node, NULL, range, false);

  if (lock->count || holds (open, range))
    return;
  expect_status (change_lock (open, 0x5C00, range), is_refused             ? -0x21
                                                    : world.run->has_share ? 0
                                                                           : -1);
  if (is_refused)
    return;
  /* Two readers' locks may overlap. Nothing is promised of them once either run writes. */
  if (is_locked (open->node, NULL, range, true))
    expect_status (change_lock (open, 0x5C01, range), world.run->has_share ? 0 : -1);
  else
    *lock = range;
}

void
step_unlock (void)
{
  Open *open = draw_open ();
  Range *lock = open ? &open->locks[draw (LOCKS_MAX)] : NULL;

  if (!lock || !lock->count)
    return;
  expect_status (change_lock (open, 0x5C01, *lock), world.run->has_share ? 0 : -1);
  *lock = (Range){ 0, 0 };
}
