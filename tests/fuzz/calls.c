/* Fuzzes the DOS calls: any registers, any memory, and swaps, ticks and returns in between.
 *
 * The input is a script. Left to chance, few calls would get past their first check, so a step
 * can also point the registers at a name, an FCB or one of DOS's own structures. */
#include <string.h>

#include "dosplug-catalog.h"
#include "tests/support/machine.h"

enum
{
  STEP_LIMIT = 200,
  DATA = 0x200,
  SLOT_SIZE = 0x80,
  SLOTS = 8,
  KERNEL = 0x70
};

typedef struct
{
  const uint8_t *next, *end;
  Machine *machine;
  uint16_t psp;
} Script;

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

static uint8_t
take (Script *script)
{
  return script->next < script->end ? *script->next++ : 0;
}

static uint16_t
take_word (Script *script)
{
  const uint8_t low = take (script);

  return (uint16_t) (low | take (script) << 8);
}

static uint16_t
take_slot (Script *script)
{
  return (uint16_t) (DATA + take (script) % SLOTS * SLOT_SIZE);
}

static void
poke (Script *script, uint16_t segment, uint16_t offset)
{
  for (int count = take (script) % 48; count >= 0; count--)
    *machine_at (script->machine, segment, offset++) = take (script);
}

static void
put_name (Script *script)
{
  static const char *const names[] = { "A.TXT",
                                       "SUB",
                                       "SUB\\B",
                                       "*.*",
                                       "..",
                                       "KID.COM",
                                       "KID.EXE",
                                       "NUL",
                                       "CON",
                                       "PRN",
                                       "CLOCK$",
                                       "A long name.text",
                                       "D:",
                                       "\\\\X\\SHARE",
                                       "D:\\A.TXT",
                                       "\003A       TXT",
                                       "\003???????????",
                                       "\377     \036\003???????????",
                                       "msdos-1.25",
                                       "\100" };

  const uint16_t slot = take_slot (script);

  g_strlcpy ((char *) machine_at (script->machine, script->psp, slot),
             names[take (script) % G_N_ELEMENTS (names)], SLOT_SIZE);
}

static void
call (Script *script, uint8_t vector, bool plausible)
{
  DosplugRegisters *r = &script->machine->r;
  DosplugRange ranges[4];

  r->ax = take_word (script);
  if (plausible)
    {
      r->ds = r->es = script->psp;
      r->bx = take (script) % 2 ? take (script) % 12 : take_slot (script);
      r->cx = take (script);
      r->dx = take (script) % 4 ? take_slot (script) : take (script);
      r->si = take_slot (script);
      r->di = take_slot (script);
    }
  script->machine->api->inputs (script->machine->dos, vector, r, ranges, G_N_ELEMENTS (ranges));
  machine_int (script->machine, vector);
}

static void
swap (Script *script)
{
  const DosplugApi *api = script->machine->api;
  const char *name
      = ((const DosplugCatalogApi *) api->extension (DOSPLUG_CATALOG))->name (take (script) % 8);
  g_autofree char *assignment = g_strconcat ("KID=", name, NULL);

  if (take (script) % 4)
    api->set (script->machine->dos, "dos", name);
  else
    api->set (script->machine->dos, "dos-for", assignment);
}

static void
step (Script *script)
{
  static const uint8_t vectors[] = { 0x00, 0x20, 0x25, 0x26, 0x27, 0x29, 0x2F, DOSPLUG_TRAP };
  Machine *machine = script->machine;
  uint16_t *words = (uint16_t *) &machine->r;
  uint8_t index = 0;

  switch (take (script) % 16)
    {
    case 0:
      index = take (script) % 14;
      words[index] = take_word (script);
      break;
    case 1:
      put_name (script);
      break;
    case 2:
      poke (script, script->psp, take_slot (script));
      break;
    case 3:
      poke (script, script->psp - 1, take (script));
      break; /* the MCB and the PSP */
    case 4:
      poke (script, KERNEL + 0x32, take (script) % 32);
      break; /* the swappable area */
    case 5:
      poke (script, take_word (script), 0);
      break;
    case 6:
      swap (script);
      break;
    case 7:
      machine->api->tick (machine->dos);
      break;
    case 8:
      machine->r.ax = take (script);
      machine_return (machine);
      break;
    case 9:
      index = take (script);
      g_byte_array_append (machine->streams[take (script) % MACHINE_STREAMS].input, &index, 1);
      break;
    case 10:
      call (script, vectors[take (script) % sizeof vectors], true);
      break;
    case 11:
      call (script, 0x21, false);
      break;
    default:
      call (script, 0x21, true);
    }
}

static void
read_memory (void *context, uint32_t address, void *data, uint32_t count)
{
  g_assert (address + count <= MACHINE_MEMORY);
  memcpy (data, ((Machine *) context)->memory + address, count);
}

static void
write_memory (void *context, uint32_t address, const void *data, uint32_t count)
{
  g_assert (address + count <= MACHINE_MEMORY);
  memcpy (((Machine *) context)->memory + address, data, count);
}

static void
furnish (Machine *machine, uint8_t style)
{
  static const uint8_t exe[0x40] = { 'M', 'Z', 0x40, 0,    1, 0, 1, 0, 2, 0, 1, 0,   0x10,
                                     0,   0,   0,    0x40, 0, 0, 0, 0, 0, 0, 0, 0x1C };
  g_autofree char *share = g_strconcat ("SHARE=", machine->root, NULL);

  machine->host.flags = style
                        & (DOSPLUG_HOST_REDIRECT_STDIN | DOSPLUG_HOST_REDIRECT_STDOUT
                           | DOSPLUG_HOST_REDIRECT_STDERR | DOSPLUG_HOST_BIOS_CONSOLE);
  machine->host.window_size = style & 0x10 ? 0x8000 : MACHINE_MEMORY;
  machine->host.read_memory = read_memory;
  machine->host.write_memory = write_memory;
  machine->host.upper_segment = 0xD000;
  machine->host.upper_paragraphs = 0x1000;
  machine->streams[DOSPLUG_CONSOLE].open = machine->streams[DOSPLUG_STDIN].open = style & 0x20;
  machine->streams[DOSPLUG_PRINTER].failure = DOSPLUG_STREAM_ERROR;
  machine_put_file (machine, "a.txt", "some text\r\n", 11);
  machine_put_file (machine, "sub/b", "", 0);
  machine_put_file (machine, "kid.com", "\xC3", 1);
  machine_put_file (machine, "kid.exe", exe, sizeof exe);
  g_assert (machine_create (machine) == DOSPLUG_OK);
  machine->api->set (machine->dos, "share", style & 0x40 ? "on" : "off");
  machine->api->set (machine->dos, "net-share", share);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  g_autoptr (Machine) machine = machine_new (dosplug_entry (DOSPLUG_ABI_VERSION));
  g_autofree char *canary = g_build_filename (machine->scratch, "A.TXT", NULL);
  Script script = { data, data + size, machine, 0 };

  furnish (machine, take (&script));
  g_assert (machine_start (machine, NULL, "") == DOSPLUG_OK);
  script.psp = machine->r.ds;

  /* Room for children. */
  machine->r.ax = 0x4A00;
  machine->r.bx = 0x1000;
  machine_int (machine, 0x21);
  for (int steps = 0; steps < STEP_LIMIT && script.next < script.end; steps++)
    step (&script);
  g_assert (!g_file_test (canary, G_FILE_TEST_EXISTS));
  return 0;
}
