/* Loading, running and unloading the library leaks nothing. This program is not linked with it, or
 * with GLib, so each dlclose unloads all that a stranger's would. */
#include <criterion/criterion.h>
#include <dirent.h>
#include <dlfcn.h>
#include <malloc.h>
#include <stdlib.h>
#include <unistd.h>

#include "dosplug.h"

enum
{
  CYCLES = 10000,
  WARM_UP = 100,
  DATA = 0x9000
};

static uint8_t memory[0xA0000];

static long
descriptors (void)
{
  DIR *directory = opendir ("/proc/self/fd");
  long count = 0;

  cr_assert (directory);
  while (readdir (directory))
    count++;
  closedir (directory);
  return count;
}

/* The guest leaves a file open, with unwritten data, and a search unfinished. */
static bool
run (const DosplugApi *api, const char *root)
{
  static const uint16_t calls[] = { 0x3C00, 0x4000, 0x4E00, 0x4100, 0x2C00 };
  const DosplugHost host = { .size = sizeof host,
                             .window = memory,
                             .window_size = sizeof memory,
                             .first_segment = 0x60,
                             .end_segment = DATA };
  DosplugRegisters r = { 0 };
  Dosplug *dos = NULL;
  bool well = !api->create (&host, &dos) && !api->mount (dos, 'C', root, NULL)
              && !api->start (dos, NULL, "", &r);

  memory[DATA * 16] = 'F';
  for (size_t i = 0; well && i < sizeof calls / sizeof *calls; i++)
    {
      r = (DosplugRegisters){ calls[i], 5, calls[i] == 0x4000, .ds = DATA, .ss = r.ss, .sp = r.sp };
      well = api->service (dos, 0x21, &r) == DOSPLUG_DONE && !(r.flags & 1);
    }
  api->destroy (dos);
  return well;
}

static bool
cycle (const char *root)
{
  void *library = dlopen (LIBRARY, RTLD_NOW);
  const DosplugEntry entry = library ? (DosplugEntry) dlsym (library, "dosplug_entry") : NULL;

  return entry && run (entry (DOSPLUG_ABI_VERSION), root) && dlclose (library) == 0;
}

Test (reloading, leaks_neither_memory_nor_descriptors)
{
  char root[] = "reloading-XXXXXX";
  const long open_before = descriptors ();
  long heap_before = 0;
  int done = 0;

  cr_assert (mkdtemp (root));
  while (done < CYCLES && cycle (root))
    if (++done == WARM_UP)
      heap_before = (long) mallinfo2 ().uordblks;

  const long growth = (long) mallinfo2 ().uordblks - heap_before;

  cr_expect_eq (rmdir (root), 0);
  cr_assert_eq (done, CYCLES);
  cr_expect_lt (growth, CYCLES, "the heap grew by %ld bytes", growth);
  cr_expect_eq (descriptors (), open_before);
  cr_expect_null (dlopen (LIBRARY, RTLD_NOW | RTLD_NOLOAD));
}
