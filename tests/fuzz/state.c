/* Fuzzes the loader of saved states, and then the calls that use what it has loaded.
 *
 * The input is a state's body, which gets a true header, since chance would never give it one. It
 * is loaded over the guest memory of tests/support/scene.c, whose own state is the first seed. */
#include <string.h>

#include "dosplug-state.h"
#include "hostfs/saved/packing.h"
#include "tests/support/scene.h"

enum
{
  LENGTH_AT = 12,
  DIGEST_AT = 16,
  HEADER_SIZE = 24,
  STATE_LIMIT = 0x10000,
  NAME = 0x3000
};

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

static GBytes *
saved_state (const Machine *machine)
{
  const DosplugStateApi *state = machine->api->extension (DOSPLUG_STATE);
  uint32_t size = state->measure (machine->dos);
  void *bytes = g_malloc (size);

  g_assert (state->save (machine->dos, bytes, size, &size) == DOSPLUG_OK);
  return g_bytes_new_take (bytes, size);
}

static GByteArray *
with_header (GBytes *model, const uint8_t *body, size_t size)
{
  GByteArray *state = g_byte_array_new ();
  const uint32_t length = GUINT32_TO_LE ((uint32_t) size);
  const uint64_t digest = GUINT64_TO_LE (digest_add (0, body, size));

  g_byte_array_append (state, g_bytes_get_data (model, NULL), LENGTH_AT);
  g_byte_array_append (state, (const uint8_t *) &length, DIGEST_AT - LENGTH_AT);
  g_byte_array_append (state, (const uint8_t *) &digest, HEADER_SIZE - DIGEST_AT);
  return g_byte_array_append (state, body, (guint) size);
}

static void
call (Machine *machine, uint16_t ax, uint16_t bx, uint16_t dx)
{
  DosplugRegisters *r = &machine->r;

  r->ax = ax;
  r->bx = bx;
  r->cx = 9;
  r->dx = r->si = dx;
  r->di = SCENE_BUFFER;
  r->ds = r->es = SCENE_DATA;
  machine_int (machine, 0x21);
}

/* Each call reads some part of what a state holds. */
static void
use_everything (Machine *machine)
{
  static const uint16_t by_handle[] = { 0x3F00, 0x4000, 0x4202, 0x4400, 0x4406, 0x5700, 0x5C01,
                                        0x6800, 0x714F, 0x71A6, 0x5E03, 0x5F02, 0x3E00 };
  static const uint16_t by_name[]
      = { 0x4E00, 0x4F00, 0x4300, 0x6000, 0x4100, 0x3C00, 0x3900, 0x3B00, 0x4B03 };
  static const uint16_t others[]
      = { 0x4F00, 0x1400, 0x1500, 0x1000, 0x2A00, 0x3800, 0x4800, 0x5200, 0x5900, 0x5E00, 0x0200 };
  static const char *const names[] = { "LONGNA~1", "\\LONGNA~2", "..\\*.*", "N:*.*", "\\SUB\\F" };

  scene_finish_line (machine);
  for (size_t i = 0; i < G_N_ELEMENTS (others); i++)
    call (machine, others[i], 1, SCENE_FCB);
  for (uint16_t handle = 0; handle < 10; handle++)
    for (size_t i = 0; i < G_N_ELEMENTS (by_handle); i++)
      call (machine, by_handle[i], handle, SCENE_BUFFER);
  for (size_t name = 0; name < G_N_ELEMENTS (names); name++)
    for (size_t i = 0; i < G_N_ELEMENTS (by_name); i++)
      {
        g_strlcpy ((char *) machine_at (machine, SCENE_DATA, NAME), names[name], 16);
        call (machine, by_name[i], SCENE_BUFFER, NAME);
      }
  call (machine, 0x4700, 0, 0);
  machine->api->tick (machine->dos);
  call (machine, 0x4C00, 0, 0);
}

static bool
holds_only_the_drive (const Machine *machine)
{
  g_autoptr (GDir) directory = g_dir_open (machine->scratch, 0, NULL);

  return g_dir_read_name (directory) && !g_dir_read_name (directory);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  g_autoptr (Machine) machine = machine_new (dosplug_entry (DOSPLUG_ABI_VERSION));
  const DosplugStateApi *api = machine->api->extension (DOSPLUG_STATE);

  scene_set_up (machine);
  scene_play (machine);

  g_autoptr (GBytes) before = saved_state (machine);
  g_autoptr (GByteArray) state = with_header (before, data, MIN (size, STATE_LIMIT));
  const DosplugStatus status = api->load (machine->dos, state->data, state->len, size % 2, NULL);
  g_autoptr (GBytes) after = saved_state (machine);

  if (status != DOSPLUG_OK)
    {
      g_assert (g_bytes_equal (before, after));
      return 0;
    }
  g_assert (
      api->check (machine->dos, g_bytes_get_data (after, NULL), (uint32_t) g_bytes_get_size (after))
      == DOSPLUG_OK);
  use_everything (machine);
  g_assert (holds_only_the_drive (machine));
  return 0;
}
