/* A host on libx86emu that stops after chosen calls, saves everything, and goes on as a new
 * process.
 *
 *     relay CHECKPOINT DRIVE PROGRAM STOPS [KEY=VALUE...]
 *
 * STOPS is numbers of calls between commas, as in ",3,17,". The keys are settings, and
 * "console" leaves the standard handles on CON, where each key is a wait away. At the end, or when
 * a load loses a file, it prints the number of calls so far on standard error. */
#include <fcntl.h>
#include <glib.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>
#include <x86emu.h>

#include "dosplug-state.h"

enum
{
  MEMORY_SIZE = 0x100000,
  WRAP_SIZE = 0x10000,
  STATE_LIMIT = 0x40000,
  INSTRUCTION_LIMIT = 100000000,
  CALLS_PER_TICK = 50,
  VECTOR_PROTECTION = 13,
  STATUS_LOST = 99
};

enum
{
  ARGUMENT_CHECKPOINT = 1,
  ARGUMENT_DRIVE,
  ARGUMENT_PROGRAM,
  ARGUMENT_STOPS,
  ARGUMENT_SETTINGS
};

/* All that passes from one process to the next, with the offsets of the standard streams. */
typedef struct
{
  uint8_t memory[MEMORY_SIZE];
  DosplugRegisters registers;
  uint32_t calls, state_size;
  bool has_key;
  uint8_t state[STATE_LIMIT];
} Checkpoint;

static const DosplugApi *api;
static const DosplugStateApi *state;
static Dosplug *dos;
static Checkpoint *saved;
static const char *stops;

static G_NORETURN void
fail (const char *what, int status)
{
  fprintf (stderr, "%u %s: %s\n", saved->calls, what, api->message (dos));
  _exit (status);
}

static int32_t
on_peek (void *context, DosplugStream stream)
{
  uint8_t byte = 0;

  if (stream > DOSPLUG_CONSOLE || (stream == DOSPLUG_CONSOLE && !*(bool *) context))
    return DOSPLUG_STREAM_END;
  if (stream == DOSPLUG_CONSOLE && !saved->has_key)
    return DOSPLUG_STREAM_AGAIN;
  return pread (0, &byte, 1, lseek (0, 0, SEEK_CUR)) == 1 ? byte : DOSPLUG_STREAM_END;
}

static int32_t
on_read (void *context, DosplugStream stream, void *data, uint32_t count)
{
  const int32_t next = on_peek (context, stream);

  saved->has_key = false;
  return next < 0 ? next : (int32_t) read (0, data, stream == DOSPLUG_CONSOLE ? 1 : count);
}

/* The printer fails, so that programs can meet INT 24h. */
static int32_t
on_write (void *context G_GNUC_UNUSED, DosplugStream stream, const void *data, uint32_t count)
{
  return stream == DOSPLUG_PRINTER ? DOSPLUG_STREAM_ERROR : (int32_t) write (1, data, count);
}

static int64_t
on_seek (void *context G_GNUC_UNUSED, DosplugStream stream, int64_t offset, uint32_t origin)
{
  return lseek ((int) stream, offset, (int) origin);
}

static int64_t
on_clock (void *context G_GNUC_UNUSED)
{
  return 770365320 * G_TIME_SPAN_SECOND + saved->calls * G_TIME_SPAN_MILLISECOND;
}

static void
move_registers (x86emu_t *emu, DosplugRegisters *r, bool into_cpu)
{
  x86emu_regs_t *cpu = &emu->x86;
  uint16_t flags = (uint16_t) cpu->R_FLG;
  uint16_t *words[][2] = { { &r->ax, &cpu->R_AX }, { &r->bx, &cpu->R_BX }, { &r->cx, &cpu->R_CX },
                           { &r->dx, &cpu->R_DX }, { &r->si, &cpu->R_SI }, { &r->di, &cpu->R_DI },
                           { &r->bp, &cpu->R_BP }, { &r->sp, &cpu->R_SP }, { &r->ds, &cpu->R_DS },
                           { &r->es, &cpu->R_ES }, { &r->ss, &cpu->R_SS }, { &r->cs, &cpu->R_CS },
                           { &r->ip, &cpu->R_IP }, { &r->flags, &flags } };

  for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
    *words[i][into_cpu] = *words[i][!into_cpu];
  cpu->R_FLG = flags;
  for (int i = R_ES_INDEX; into_cpu && i <= R_DS_INDEX; i++)
    x86emu_set_seg_register (emu, &cpu->seg[i], cpu->seg[i].sel);
}

/* The instance is not destroyed: to DOS this is a machine that was switched off. */
static void
stop_if_due (char **arguments)
{
  char number[16];

  g_snprintf (number, sizeof number, ",%u,", saved->calls);
  if (!strstr (stops, number))
    return;
  if (state->save (dos, saved->state, sizeof saved->state, &saved->state_size))
    fail ("save", 1);
  execv (arguments[0], arguments);
  fail ("execv", 1);
}

static int
on_interrupt (x86emu_t *emu, uint8_t vector, unsigned type)
{
  if (type & INTR_MODE_RESTART && vector == VECTOR_PROTECTION)
    return true; /* a word at offset FFFFh, which an 8086 allows */
  move_registers (emu, &saved->registers, false);

  const DosplugResult result = api->service (dos, vector, &saved->registers);

  if (result == DOSPLUG_NOT_MINE)
    return x86emu_read_dword (emu, vector * 4U) == 0;
  saved->has_key |= result == DOSPLUG_WAITING;
  if (++saved->calls % CALLS_PER_TICK == 0)
    api->tick (dos);
  if (result == DOSPLUG_EXITED)
    x86emu_stop (emu);
  else
    stop_if_due (emu->_private);
  move_registers (emu, &saved->registers, true);
  return true;
}

static void
run (char **arguments)
{
  x86emu_t *emu = x86emu_new (X86EMU_PERM_RWX | X86EMU_PERM_VALID, 0);

  for (unsigned page = 0; page < MEMORY_SIZE + WRAP_SIZE; page += X86EMU_PAGE_SIZE)
    x86emu_set_page (emu, page, saved->memory + page % MEMORY_SIZE);
  x86emu_set_intr_handler (emu, on_interrupt);
  emu->_private = arguments;
  emu->max_instr = INSTRUCTION_LIMIT;
  move_registers (emu, &saved->registers, true);
  x86emu_run (emu, X86EMU_RUN_MAX_INSTR);
  x86emu_done (emu);
}

/* A new process is given only the settings that a state cannot change. */
static void
create (char **arguments)
{
  static bool has_console;

  has_console = g_strv_contains ((const char **) arguments, "console");

  const DosplugHost host = {
    .size = sizeof host,
    .flags = has_console ? 0 : DOSPLUG_HOST_REDIRECT_STDIN | DOSPLUG_HOST_REDIRECT_STDOUT,
    .context = &has_console,
    .window = saved->memory,
    .window_size = MEMORY_SIZE,
    .first_segment = 0x60,
    .end_segment = 0xA000,
    .read = on_read,
    .peek = on_peek,
    .write = on_write,
    .seek = on_seek,
    .clock = on_clock,
  };

  if (api->create (&host, &dos))
    fail ("create", 1);
  for (char **setting = arguments + ARGUMENT_SETTINGS; *setting; setting++)
    {
      g_auto (GStrv) parts = g_strsplit (*setting, "=", 2);

      if (parts[1] && (!saved->calls || strcmp (parts[0], "share") == 0)
          && api->set (dos, parts[0], parts[1]))
        fail ("set", 1);
    }

  g_auto (GStrv) drive = g_strsplit (arguments[ARGUMENT_DRIVE], ",", 2);

  if (api->mount (dos, 'C', drive[0], drive[1]))
    fail ("mount", 1);
}

static Checkpoint *
map_checkpoint (const char *path)
{
  const int fd = open (path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);

  if (fd < 0 || ftruncate (fd, sizeof (Checkpoint)) != 0)
    return MAP_FAILED;
  return mmap (NULL, sizeof (Checkpoint), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
}

int
main (int argc, char **argv)
{
  uint32_t lost = 0;
  uint8_t status = 0;

  if (argc < ARGUMENT_SETTINGS
      || (saved = map_checkpoint (argv[ARGUMENT_CHECKPOINT])) == MAP_FAILED)
    return 2;
  stops = argv[ARGUMENT_STOPS];
  api = dosplug_entry (DOSPLUG_ABI_VERSION);
  state = api->extension (DOSPLUG_STATE);
  create (argv);
  if (saved->calls ? state->load (dos, saved->state, saved->state_size, 0, &lost)
                   : api->start (dos, argv[ARGUMENT_PROGRAM], "", &saved->registers))
    fail ("start or load", 1);
  if (lost)
    fail ("lost", STATUS_LOST);
  run (argv);
  if (api->ending (dos, &status) == DOSPLUG_END_RUNNING || api->flush (dos))
    fail ("run", 1);
  fprintf (stderr, "%u ended %u\n", saved->calls, status);
  api->destroy (dos);
  return 0;
}
