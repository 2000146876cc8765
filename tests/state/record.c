/* Records a fixture: the state of tests/support/scene.c as STEM.state, and its machine as
 * STEM.machine. Run it once for each version of the format, and never replace a released fixture.
 *
 *     record tests/abi/fixtures/version-1 */
#include "dosplug-state.h"
#include "tests/support/scene.h"

static bool
write_file (const char *stem, const char *extension, const void *bytes, size_t count)
{
  g_autofree char *path = g_strconcat (stem, extension, NULL);

  return g_file_set_contents (path, bytes, (gssize) count, NULL);
}

int
main (int argc, char **argv)
{
  g_autoptr (Machine) machine = machine_new (dosplug_entry (DOSPLUG_ABI_VERSION));
  const DosplugStateApi *api = machine->api->extension (DOSPLUG_STATE);
  static uint8_t state[0x10000];
  uint32_t size = 0;

  scene_set_up (machine);
  scene_play (machine);

  g_autoptr (GByteArray) image = scene_pack_machine (machine);

  return argc != 2 || api->save (machine->dos, state, sizeof state, &size)
         || !write_file (argv[1], ".state", state, size)
         || !write_file (argv[1], ".machine", image->data, image->len);
}
