/* Times the library through its ABI, with no CPU, beside the C library doing the same work.
 *
 * It prints "NAME VALUE" lines: CPU nanoseconds an operation, the best of several rounds in which
 * the two sides take turns; and the bytes of an idle instance. */
#include <fcntl.h>
#include <malloc.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "dosplug-state.h"
#include "tests/support/machine.h"

enum
{
  ROUNDS = 15,
  FILE_SIZE = 4 << 20,
  BLOCK = 0x8000,
  NAME = 0x200,
  BUFFER = 0x2000,
  LINE = 63,
  SWAPS = 100000,
  STATE_FILES = 100, /* in the directory */
  STATE_OPEN_FILES = 5,
  STATE_ROUNDS = 200
};

typedef struct
{
  const char *name;
  uint16_t ax; /* 3Fh, 40h or 02h */
  uint16_t size;
} Workload;

static int output_descriptor;

static double
cpu_time (void)
{
  struct timespec now;

  clock_gettime (CLOCK_THREAD_CPUTIME_ID, &now);
  return (double) now.tv_sec * 1e9 + (double) now.tv_nsec;
}

static bool
reads (const Workload *workload)
{
  return workload->ax == 0x3F00;
}

static int32_t
write_output (void *context G_GNUC_UNUSED, DosplugStream stream G_GNUC_UNUSED, const void *data,
              uint32_t count)
{
  return (int32_t) write (output_descriptor, data, count);
}

static void
call (Machine *machine, uint16_t ax)
{
  machine->r.ax = ax;
  if (machine_int (machine, 0x21) != DOSPLUG_DONE || machine->r.flags & 1)
    g_error ("call %04X failed with %04X", ax, machine->r.ax);
}

/* The loops load the registers afresh each time, as a host must. */
static double
time_library (Machine *machine, const Workload *workload)
{
  DosplugResult (*const service) (Dosplug *, uint8_t, DosplugRegisters *) = machine->api->service;
  Dosplug *const dos = machine->dos;
  DosplugRegisters *const r = &machine->r;
  const uint32_t count = FILE_SIZE / workload->size;
  const uint16_t ax = workload->ax, size = workload->size, dx = ax == 0x0200 ? 'x' : BUFFER;

  g_strlcpy ((char *) machine_at (machine, r->ds, NAME), reads (workload) ? "DATA" : "OUT", 8);
  r->cx = 0;
  r->dx = NAME;
  call (machine, reads (workload) ? 0x3D00 : 0x3C00);

  const uint16_t handle = r->ax;
  const double start = cpu_time ();

  for (uint32_t i = 0; i < count; i++)
    {
      r->ax = ax;
      r->bx = handle;
      r->cx = size;
      r->dx = dx;
      service (dos, 0x21, r);
    }
  if (ax != 0x0200 && r->ax != size)
    g_error ("%s moved %u bytes", workload->name, r->ax);
  machine->api->flush (dos);
  call (machine, 0x3E00);
  return (cpu_time () - start) / count;
}

/* Small transfers go through stdio, and large ones straight to the kernel. */
static double
time_plain (Machine *machine, const Workload *workload)
{
  g_autofree char *path
      = g_build_filename (machine->root, reads (workload) ? "data" : "plain", NULL);
  uint8_t *const buffer = machine_at (machine, machine->r.ds, BUFFER);
  FILE *const file = fopen (path, reads (workload) ? "rb" : "wb");
  const size_t size = workload->size, count = FILE_SIZE / size;
  const double start = cpu_time ();
  size_t moved = 0;

  if (size == BLOCK)
    for (size_t i = 0; i < count; i++)
      moved += (size_t) (reads (workload) ? read (fileno (file), buffer, size)
                                          : write (fileno (file), buffer, size));
  else if (reads (workload))
    for (size_t i = 0; i < count; i++)
      moved += fread (buffer, 1, size, file);
  else
    for (size_t i = 0; i < count; i++)
      moved += fwrite (buffer, 1, size, file);
  if (fclose (file) || moved != count * size)
    g_error ("plain %s failed", workload->name);
  return (cpu_time () - start) / (double) count;
}

static void
compare (Machine *machine, const Workload *workload)
{
  double library = G_MAXDOUBLE, plain = G_MAXDOUBLE;

  for (int round = 0; round < ROUNDS; round++)
    {
      if (ftruncate (output_descriptor, 0) || lseek (output_descriptor, 0, SEEK_SET))
        g_error ("cannot empty the output");

      const double ours = time_library (machine, workload), theirs = time_plain (machine, workload);

      library = MIN (library, ours);
      plain = MIN (plain, theirs);
    }
  printf ("%s %.2f\nplain-%s %.2f\n", workload->name, library, workload->name, plain);
}

static double
time_swaps (Machine *machine)
{
  static const char *const names[] = { "msdos-2.11", "msdos-7.10", "msdos-3.30", "msdos-5.00" };
  const double start = cpu_time ();

  for (size_t i = 0; i < SWAPS; i++)
    if (machine->api->set (machine->dos, "dos", names[i % G_N_ELEMENTS (names)]))
      g_error ("cannot swap");
  return (cpu_time () - start) / SWAPS;
}

/* With one large file and some small ones open, and a search under way. Before each load a file
 * has come or gone, so the directory's table must be put back. */
static void
time_states (Machine *machine)
{
  static uint8_t state[0x10000];
  const DosplugStateApi *api = machine->api->extension (DOSPLUG_STATE);
  char *const name = (char *) machine_at (machine, machine->r.ds, NAME);
  double saving = 0, loading = 0;
  uint32_t size = 0, lost = 0;

  machine->r.cx = 0;
  machine->r.dx = NAME;
  for (int i = STATE_FILES; i-- > 0;)
    {
      g_snprintf (name, 16, i ? "F%d.TXT" : "DATA", i);
      if (i)
        machine_put_file (machine, name, state, 0x2000);
      if (i < STATE_OPEN_FILES)
        call (machine, 0x3D02);
    }
  g_strlcpy (name, "*.*", 16);
  call (machine, 0x4E00);
  g_strlcpy (name, "NEW", 16);
  for (int round = 0; round < STATE_ROUNDS; round++)
    {
      saving -= cpu_time ();
      if (api->save (machine->dos, state, sizeof state, &size))
        g_error ("cannot save");
      saving += cpu_time ();
      call (machine, round % 2 ? 0x4100 : 0x3C00);
      machine->r.bx = machine->r.ax;
      if (round % 2 == 0)
        call (machine, 0x3E00);
      loading -= cpu_time ();
      if (api->load (machine->dos, state, size, 0, &lost) || lost)
        g_error ("cannot load");
      loading += cpu_time ();
    }
  printf ("state-save %.0f\nstate-load %.0f\nstate-bytes %u\n", saving / STATE_ROUNDS,
          loading / STATE_ROUNDS, size);
}

static size_t
heap_in_use (void)
{
  return mallinfo2 ().uordblks + mallinfo2 ().hblkhd;
}

int
main (void)
{
  static const Workload workloads[]
      = { { "read1", 0x3F00, 1 },       { "write1", 0x4000, 1 },     { "putchar", 0x0200, 1 },
          { "putline", 0x4000, LINE },  { "write512", 0x4000, 512 }, { "read32k", 0x3F00, BLOCK },
          { "write32k", 0x4000, BLOCK } };
  g_autoptr (Machine) machine = machine_new (dosplug_entry (DOSPLUG_ABI_VERSION));
  g_autofree char *output = g_build_filename (machine->scratch, "output", NULL);
  g_autofree void *data = g_malloc0 (FILE_SIZE);

  machine_put_file (machine, "data", data, FILE_SIZE);
  output_descriptor = open (output, O_WRONLY | O_CREAT, 0600);
  machine->host.write = write_output;

  const size_t before = heap_in_use ();

  if (machine_create (machine) || machine_start (machine, NULL, ""))
    g_error ("cannot start");
  printf ("idle-bytes %zu\n", heap_in_use () - before);
  for (size_t i = 0; i < G_N_ELEMENTS (workloads); i++)
    compare (machine, &workloads[i]);
  printf ("swap %.2f\n", time_swaps (machine));
  time_states (machine);
  return 0;
}
