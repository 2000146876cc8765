/* Takes the step that saves a state and loads it, into the same instance or a new one. */
#include "dosplug-state.h"
#include "tests/model/world.h"

#define STATE ((const DosplugStateApi *) API->extension (DOSPLUG_STATE))

enum
{
  STATE_SIZE = 1 << 20,
  OLD_BYTES_IN_STATE = 64 * 1024
};

/* Changes one byte of an open file, which the state must then not open again. Gives the file. */
static const Node *
spoil_a_file (void)
{
  Open *open = draw_open ();

  if (!open || open->fcb || open->mode.access == READ || open->old_bytes || !open->node->bytes->len)
    return NULL;

  const Range middle = { open->node->bytes->len / 2, 1 };
  const uint32_t position = open->position;

  EACH_OPEN (other, world.run)
    if (other->node == open->node && other->old_bytes)
      return NULL;
  if (is_locked (open->node, open, middle, true))
    return NULL;
  *data (BUFFER) = (char) ~open->node->bytes->data[middle.position];
  write_range (open, middle);
  open->position = position;
  return open->node;
}

static void
replace_instance (void)
{
  trace ("new instance");
  API->destroy (g_steal_pointer (&pc->dos));
  run_create_instance ();
  expect_done (API->mount (pc->dos, 'C', pc->root, NULL));
}

static bool
is_lost (const Open *open, const Node *spoiled)
{
  return open->node && (open->node == spoiled || !open->node->parent);
}

static void
expect_lost (uint32_t count, const Node *spoiled)
{
  bool is_any_lost = false;

  EACH_OPEN (open, world.run)
    is_any_lost |= is_lost (open, spoiled);
  if (is_any_lost != (count > 0))
    fail ("%u files are lost: %s", count, count ? API->message (pc->dos) : "too few");
  EACH_OPEN (open, world.run)
    if (is_lost (open, spoiled))
      {
        expect_unusable (open);
        DOS (open->fcb ? 0x1000 : 0x3E00, .bx = open->handle, .dx = open->fcb);
        forget_open (open);
      }
}

void
step_save_and_load (void)
{
  g_autofree uint8_t *state = g_malloc (STATE_SIZE);
  uint32_t size = 0, lost = 0;

  EACH_OPEN (open, world.run)
    if (open->node
        && (!is_sure_to_reopen (open)
            || (open->old_bytes && g_bytes_get_size (open->old_bytes) > OLD_BYTES_IN_STATE)))
      close_open (open);
  trace ("save");
  expect_done (STATE->save (pc->dos, state, STATE_SIZE, &size));

  g_autofree uint8_t *memory = g_memdup2 (pc->memory, MACHINE_MEMORY);
  const DosplugRegisters registers = R;
  const Node *spoiled = draw (4) ? NULL : spoil_a_file ();

  if (draw (2))
    replace_instance ();
  trace ("load");
  memcpy (pc->memory, memory, MACHINE_MEMORY);
  R = registers;
  expect_done (STATE->load (pc->dos, state, size, 0, &lost));
  expect_lost (lost, spoiled);
}
