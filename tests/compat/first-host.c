/* A host as it was compiled for the first release, on today's library. It sees only the headers in
 * baseline/, which are never edited. */
#include <criterion/criterion.h>
#include <dlfcn.h>
#include <string.h>

#include "dosplug-binding.h"
#include "dosplug-catalog.h"
#include "dosplug-trace.h"

enum
{
  TEXT = 0x200
};

static uint8_t memory[0x100000];
static char output[64];

static int32_t
write_stream (void *context, DosplugStream stream, const void *data, uint32_t count)
{
  cr_assert_eq (context, memory);
  cr_assert_eq (stream, DOSPLUG_STDOUT);
  cr_assert_lt (strlen (output) + count, sizeof output);
  memcpy (output + strlen (output), data, count);
  return (int32_t) count;
}

static int64_t
noon_in_1990 (void *context)
{
  (void) context;
  return INT64_C (631195200) * 1000000;
}

static const DosplugApi *
load (void)
{
  void *library = dlopen (LIBRARY, RTLD_NOW);

  cr_assert (library, "%s", dlerror ());

  const DosplugEntry entry = (DosplugEntry) dlsym (library, "dosplug_entry");

  cr_assert (entry && entry (DOSPLUG_ABI_VERSION));
  return entry (DOSPLUG_ABI_VERSION);
}

Test (first_host, finds_every_table)
{
  const DosplugApi *api = load ();
  const DosplugBindingApi *binding = api->extension (DOSPLUG_BINDING);
  const DosplugCatalogApi *catalog = api->extension (DOSPLUG_CATALOG);
  const DosplugTraceApi *trace = api->extension (DOSPLUG_TRACE);

  cr_assert_geq (api->size, sizeof *api);
  cr_assert (binding && binding->size >= sizeof *binding);
  cr_assert (catalog && catalog->size >= sizeof *catalog);
  cr_assert (trace && trace->size >= sizeof *trace);
  cr_assert_str_eq (catalog->name (0), "msdos-1.25");
}

Test (first_host, runs_a_process)
{
  const DosplugApi *api = load ();
  const DosplugHost host = { .size = sizeof host,
                             .flags = DOSPLUG_HOST_REDIRECT_STDOUT,
                             .context = memory,
                             .window = memory,
                             .window_size = sizeof memory,
                             .first_segment = 0x60,
                             .end_segment = 0xA000,
                             .write = write_stream,
                             .clock = noon_in_1990 };
  DosplugRegisters r;
  Dosplug *dos = NULL;
  uint8_t code = 0;

  cr_assert_eq (api->create (&host, &dos), DOSPLUG_OK);
  cr_assert_eq (api->set (dos, "dos", "msdos-3.30"), DOSPLUG_OK);
  cr_assert_eq (api->mount (dos, 'C', ".", "ro"), DOSPLUG_OK);
  cr_assert_eq (api->start (dos, NULL, " tail", &r), DOSPLUG_OK);
  cr_assert_arr_eq (memory + r.ds * 16 + 0x80, "\x05 tail\r", 7);

  r.ax = 0x3000;
  cr_assert_eq (api->service (dos, 0x21, &r), DOSPLUG_DONE);
  cr_assert_eq (r.ax, 0x1E03);
  r.ax = 0x2A00;
  cr_assert_eq (api->service (dos, 0x21, &r), DOSPLUG_DONE);
  cr_assert_eq (r.cx, 1990);

  memcpy (memory + r.ds * 16 + TEXT, "hello$", sizeof "hello$");
  r.ax = 0x0900;
  r.dx = TEXT;
  cr_assert_eq (api->service (dos, 0x21, &r), DOSPLUG_DONE);
  cr_assert_eq (api->service (dos, 0x10, &r), DOSPLUG_NOT_MINE);
  r.ax = 0x4C07;
  cr_assert_eq (api->service (dos, 0x21, &r), DOSPLUG_EXITED);
  cr_assert_eq (api->ending (dos, &code), DOSPLUG_END_NORMAL);
  cr_assert_eq (code, 7);
  cr_assert_eq (api->flush (dos), DOSPLUG_OK);
  cr_assert_str_eq (output, "hello");
  api->destroy (dos);
}
