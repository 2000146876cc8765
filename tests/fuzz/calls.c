/* Fuzzes the DOS calls: any registers, any memory, and swaps, ticks and returns in between.
 *
 * The input is a script. Left to chance, few calls would get past their first check, so a step
 * can also point the registers at a name, an FCB or one of DOS's own structures.
 *
 * Half of the scripts run with DOS's tables in guest memory, and with a character driver, a block
 * driver and a redirector linked into them. The script then spoils the tables, and gives the
 * answers of that guest code. */
#include <string.h>

#include "dosplug-catalog.h"
#include "tests/support/machine.h"

enum
{
  STEP_LIMIT = 200,
  DATA = 0x200,
  SLOT_SIZE = 0x80,
  SLOTS = 8,
  KERNEL = 0x70,
  WITH_DRIVERS = 0x80, /* in the script's first byte */
  DRIVERS = 0x9000,    /* their segment, and what is in it */
  CHARACTER_HEADER = 0x00,
  BLOCK_HEADER = 0x20,
  BLOCK_DPB = 0x40,
  BLOCK_BPB = 0x80,
  DISK_SIZE = 64 * 512,
  ANSWER_LIMIT = 64
};

typedef struct
{
  const uint8_t *next, *end;
  Machine *machine;
  uint16_t psp;
  uint8_t multiplex[4]; /* DOS's own INT 2Fh */
  uint8_t *disk;        /* the block driver's; NULL if there are no drivers */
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

/* ---- Tables, drivers and the redirector ---- */

static uint16_t
word_at (const uint8_t *at)
{
  return (uint16_t) (at[0] | at[1] << 8);
}

static uint8_t *
lists (const Script *script)
{
  return machine_at (script->machine, KERNEL, 0x26);
}

#define PUT(to, literal) memmove (to, (const uint8_t[]){ literal }, sizeof (literal) - 1)

static void
install_drivers (Script *script)
{
  Machine *machine = script->machine;
  uint8_t *own = machine_at (machine, DRIVERS, 0);

  machine->r.ax = 0x5200;
  machine_int (machine, 0x21);

  uint8_t *nul = lists (script) + 0x22;
  uint8_t *cds
      = machine_at (machine, word_at (lists (script) + 0x18), word_at (lists (script) + 0x16));

  PUT (own + CHARACTER_HEADER, "....\xC1\xC8\0\0\0\0PRN     ");
  memcpy (own + CHARACTER_HEADER, nul, 4);
  memcpy (nul, (uint16_t[]){ CHARACTER_HEADER, DRIVERS }, 4);
  PUT (own + BLOCK_HEADER + 4, "\x42\x48");
  PUT (own + BLOCK_BPB, "\0\2\1\1\0\1\20\0\100\0\xF8\1");
  own[BLOCK_DPB] = 'E' - 'A';
  memcpy (own + BLOCK_DPB + 0x13, (uint16_t[]){ BLOCK_HEADER, DRIVERS }, 4);
  memcpy (cds + ('E' - 'A') * 0x58 + 0x43, (uint16_t[]){ 0x4000, BLOCK_DPB, DRIVERS }, 6);
  PUT (cds + ('P' - 'A') * 0x58 + 0x43, "\0\xC0");
  memcpy (script->multiplex, machine_at (machine, 0, 0x2F * 4), 4);
  memcpy (machine_at (machine, 0, 0x2F * 4), (uint16_t[]){ 0x100, DRIVERS }, 4);
  PUT (script->disk + 512, "\xF8\xFF\xFF");
}

/* The list of lists, what it points at, the drivers' own structures, or the disk. */
static void
spoil_tables (Script *script)
{
  const uint8_t *pointer
      = lists (script) + (uint8_t[]){ 0x00, 0x04, 0x16, 0x22 }[take (script) % 4];
  const uint16_t offset = take_word (script);

  switch (take (script) % 5)
    {
    case 0:
      poke (script, KERNEL, 0x26 + offset % 0x40);
      break;
    case 1:
      poke (script, DRIVERS, offset % 0xA0);
      break;
    case 2:
      script->disk[offset % 0x800] = take (script);
      break;
    default:
      poke (script, word_at (pointer + 2), word_at (pointer) + offset % 0x600);
    }
}

static void
serve_request (Script *script)
{
  Machine *machine = script->machine;
  uint8_t packet[0x16];

  for (size_t i = 0; i < sizeof packet; i++)
    packet[i] = *machine_at (machine, machine->r.es, machine->r.bx + i);

  const bool moves = machine->r.si == BLOCK_HEADER && (packet[2] == 4 || packet[2] == 8);

  for (uint32_t i = 0; moves && i < MIN (word_at (packet + 0x12), 2) * 512U; i++)
    {
      uint8_t *in_memory
          = machine_at (machine, word_at (packet + 0x10), word_at (packet + 0x0E) + i);
      uint8_t *on_disk = script->disk + (word_at (packet + 0x14) * 512U + i) % DISK_SIZE;

      *(packet[2] == 4 ? in_memory : on_disk) = *(packet[2] == 4 ? on_disk : in_memory);
    }
  if (packet[2] == 1)
    packet[0x0E] = 1;
  if (packet[2] == 2)
    memcpy (packet + 0x12, (uint16_t[]){ BLOCK_BPB, DRIVERS }, 4);
  for (size_t i = 0; i < sizeof packet; i++)
    *machine_at (machine, machine->r.es, machine->r.bx + i) = packet[i];
}

static uint16_t
pop (Machine *machine)
{
  const uint16_t sp = machine->r.sp;

  machine->r.sp += 2;
  return (uint16_t) (*machine_at (machine, machine->r.ss, sp)
                     | *machine_at (machine, machine->r.ss, sp + 1) << 8);
}

/* Plays the guest code that DOS has called, if any: mostly well, and now and then not at all. */
static bool
answer (Script *script)
{
  Machine *machine = script->machine;
  DosplugRegisters *r = &machine->r;
  const bool is_driver = r->cs == DRIVERS && r->ds == DRIVERS;
  const bool is_redirector
      = r->cs == KERNEL && memcmp (machine_at (machine, r->cs, r->ip), "\xCD\x2F\x9C", 3) == 0;
  const uint8_t manner = is_driver || is_redirector ? take (script) : UINT8_MAX;

  if (manner == UINT8_MAX)
    return false;
  if (is_driver)
    {
      serve_request (script);
      r->sp += 4;
      r->ip = pop (machine) - 2;
      r->cs = pop (machine);
    }
  if (manner >= 0xC0)
    poke (script, r->es, (is_driver ? r->bx : r->di) + take (script) % 32);
  if (manner & 0x20)
    r->ax = r->cx = take (script);
  r->sp -= 2;
  *machine_at (machine, r->ss, r->sp) = (manner & 0x30) == 0x30; /* the flags */
  r->ip += 5;
  machine_int (machine, DOSPLUG_TRAP);
  r->ip = pop (machine);
  r->cs = pop (machine);
  r->flags = pop (machine);
  return true;
}

/* ---- Steps ---- */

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
  static const char *const far_names[] = { "E:A", "E:SUB", "E:SUB\\KID.COM",  "E:*.*",
                                           "P:A", "P:*.*", "\005A          ", "\020A          " };

  const uint16_t slot = take_slot (script);
  const uint8_t choice = take (script);

  g_strlcpy ((char *) machine_at (script->machine, script->psp, slot),
             script->disk && choice & 0x80 ? far_names[choice % G_N_ELEMENTS (far_names)]
                                           : names[choice % G_N_ELEMENTS (names)],
             SLOT_SIZE);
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
  if (script->disk && vector == 0x2F) /* as the redirector would pass it on */
    memcpy (machine_at (script->machine, 0, 0x2F * 4), script->multiplex, 4);
  machine_int (script->machine, vector);
  if (script->disk)
    memcpy (machine_at (script->machine, 0, 0x2F * 4), (uint16_t[]){ 0x100, DRIVERS }, 4);
  for (int i = 0; script->disk && i < ANSWER_LIMIT && answer (script); i++)
    continue;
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
    case 12:
      if (script->disk)
        {
          spoil_tables (script);
          break;
        }
      /* fall through */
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
  g_autofree uint8_t *disk = size && *data & WITH_DRIVERS ? g_malloc0 (DISK_SIZE) : NULL;
  Script script = { .next = data, .end = data + size, .machine = machine, .disk = disk };

  furnish (machine, take (&script));
  g_assert (machine_start (machine, NULL, "") == DOSPLUG_OK);
  script.psp = machine->r.ds;

  /* Room for children. */
  machine->r.ax = 0x4A00;
  machine->r.bx = 0x1000;
  machine_int (machine, 0x21);
  if (disk)
    install_drivers (&script);
  for (int steps = 0; steps < STEP_LIMIT && script.next < script.end; steps++)
    step (&script);
  g_assert (!g_file_test (canary, G_FILE_TEST_EXISTS));
  return 0;
}
