/* The calls that give a program its directory, handles, date, memory and environment. */
#include "hosts/dosbox/own-launch.h"

#include "hosts/common/registers.h"
#include "hosts/dosbox/home.h"

#include <string.h>

/* Values of AX. */
enum
{
  SELECT_DRIVE = 0x0E00,
  SET_DATE = 0x2B00,
  CHANGE_DIRECTORY = 0x3B00,
  OPEN_TO_READ = 0x3D00,
  OPEN_TO_UPDATE = 0x3D02,
  CLOSE = 0x3E00,
  FORCE_DUPLICATE = 0x4600,
  ALLOCATE = 0x4800,
  RESIZE = 0x4A00,
  EXECUTE = 0x4B00,
  GET_EXIT_CODE = 0x4D00,
  GET_PSP = 0x6200,
  SET_STRATEGY = 0x5801
};

enum
{
  FIRST_FIT = 0,
  LAST_FIT = 2,
  PATH_SIZE = 128,
  PSP_END_SEGMENT = 0x02,
  PSP_HANDLE_COUNT = 0x32,
  PSP_HANDLE_TABLE = 0x34,
  CLOSED = 0xFF,
  PSP_FIRST_FCB = 0x5C,
  PSP_SECOND_FCB = 0x6C
};

/* In the stub's text. */
typedef struct
{
  char path[PATH_SIZE];
  uint16_t environment; /* from here on, EXEC's parameter block */
  FarPointer tail, first_fcb, second_fcb;
  uint8_t psp[PSP_SIZE];
} Arguments;

G_STATIC_ASSERT (sizeof (Arguments) <= STUB_TEXT_SIZE);

#define OFFSET_OF(field) ((uint16_t) (offsetof (Stub, text) + offsetof (Arguments, field)))

static Callback int21;
static gboolean stands_for_console[CLOSED + 1]; /* by the number of DOSBox's open file */

/* Makes the call with those of AX, BX, CX, DX and ES; DS is the stub. They get the results. */
static gboolean
call (DosplugRegisters *registers)
{
  registers->ds = machine.stub_segment;
  internals_store (registers,
                   DOSPLUG_AX | DOSPLUG_BX | DOSPLUG_CX | DOSPLUG_DX | DOSPLUG_DS | DOSPLUG_ES);
  int21 ();
  internals_load (registers);
  return internals_returns_far (registers->cs, registers->ip)
         || !(machine_after_iret (registers).flags & FLAG_CARRY);
}

static gboolean
call_with_path (DosplugRegisters *registers, const char *path)
{
  g_strlcpy (machine.stub->text, path, PATH_SIZE);
  registers->dx = OFFSET_OF (path);
  return call (registers);
}

static gboolean
enter_directory (const char *directory)
{
  g_autofree char *path = g_convert (directory, -1, "CP437", "UTF-8", NULL, NULL, NULL);

  call (&(DosplugRegisters){ .ax = SELECT_DRIVE, .dx = (uint16_t) (*directory - 'A') });
  return (path && call_with_path (&(DosplugRegisters){ .ax = CHANGE_DIRECTORY }, path))
         || session_fail (machine.session, STATUS_FAILED, "DOSBox's DOS has no directory %s",
                          directory);
}

/* The number of a handle's open file. */
static uint8_t
file_of (uint16_t psp, uint16_t handle)
{
  uint8_t file = CLOSED;
  uint16_t count;
  FarPointer table;

  machine_read (linear (psp, PSP_HANDLE_COUNT), &count, sizeof count);
  machine_read (linear (psp, PSP_HANDLE_TABLE), &table, sizeof table);
  if (handle < count)
    machine_read (linear (table.segment, (uint16_t) (table.offset + handle)), &file, 1);
  return file;
}

static uint16_t
own_psp (void)
{
  DosplugRegisters registers = { .ax = GET_PSP };

  call (&registers);
  return registers.bx;
}

/* The file seems to be on C:, unless that is an image. */
static gboolean
redirect (uint16_t handle)
{
  const char drives[] = { 'C', *g_getenv (HOME_VARIABLE) };

  for (size_t i = 0; i < sizeof drives; i++)
    {
      g_autofree char *path = g_strdup_printf ("%c:\\" COMMAND_PROBE "%u", drives[i], handle);
      DosplugRegisters opened = { .ax = handle == DOSPLUG_STDIN ? OPEN_TO_READ : OPEN_TO_UPDATE };

      if (call_with_path (&opened, path))
        return call (&(DosplugRegisters){ .ax = FORCE_DUPLICATE, .bx = opened.ax, .cx = handle })
               && call (&(DosplugRegisters){ .ax = CLOSE, .bx = opened.ax });
    }
  return FALSE;
}

/* DOSBox's CON takes its keys from the BIOS, where we can supply them. But it writes straight to
 * the screen, so without a window even a terminal has to be a file. */
static gboolean
redirect_handles (void)
{
  for (uint16_t handle = 0; handle < (uint16_t) STANDARD_HANDLES; handle++)
    {
      gboolean is_stream
          = (machine.session->host.flags & (uint32_t) DOSPLUG_HOST_REDIRECT_STDIN << handle) != 0;

      if (!is_stream && (handle == DOSPLUG_STDIN || machine.has_window))
        continue;
      if (!redirect (handle))
        return session_fail (machine.session, STATUS_FAILED,
                             "DOSBox's DOS cannot redirect handle %u", handle);
      /* A DOS shell cannot redirect handle 2, so the plugin too calls it the console. */
      stands_for_console[file_of (own_psp (), handle)] = !is_stream || handle == DOSPLUG_STDERR;
    }
  return TRUE;
}

static void
set_date (int64_t clock)
{
  g_autoptr (GDateTime) time = g_date_time_new_from_unix_utc (clock / G_USEC_PER_SEC);
  int year, month, day;

  g_date_time_get_ymd (time, &year, &month, &day);
  call (&(DosplugRegisters){
      .ax = SET_DATE, .cx = (uint16_t) year, .dx = pair ((unsigned) month, (unsigned) day) });
}

/* Frees all but DOSPLUG.COM, and then takes what lies beyond --memory. */
static void
trim_memory (void)
{
  const DosplugHost *host = &machine.session->host;
  uint16_t psp = own_psp (), end;

  machine_read (linear (psp, PSP_END_SEGMENT), &end, sizeof end);
  call (
      &(DosplugRegisters){ .ax = RESIZE, .bx = (uint16_t) (host->first_segment - psp), .es = psp });
  if (end <= host->end_segment)
    return;
  call (&(DosplugRegisters){ .ax = SET_STRATEGY, .bx = LAST_FIT });
  call (&(DosplugRegisters){ .ax = ALLOCATE, .bx = (uint16_t) (end - host->end_segment - 1) });
  call (&(DosplugRegisters){ .ax = SET_STRATEGY, .bx = FIRST_FIT });
}

static gboolean
execute (const Rehearsal *rehearsal)
{
  uint16_t segment = machine.stub_segment;
  gsize size;
  const void *environment = g_bytes_get_data (rehearsal->environment, &size);
  DosplugRegisters block = { .ax = ALLOCATE, .bx = (uint16_t) (size / PARAGRAPH + 1) };
  DosplugRegisters registers = { .ax = EXECUTE, .bx = OFFSET_OF (environment), .es = segment };
  Arguments arguments = { .tail = { OFFSET_OF (psp[PSP_TAIL]), segment },
                          .first_fcb = { OFFSET_OF (psp[PSP_FIRST_FCB]), segment },
                          .second_fcb = { OFFSET_OF (psp[PSP_SECOND_FCB]), segment } };

  if (!call (&block))
    return session_fail (machine.session, STATUS_NOT_LOADABLE, "DOSBox's DOS has no memory left");
  machine_write (linear (block.ax, 0), environment, (uint32_t) size);
  arguments.environment = block.ax;
  memcpy (arguments.psp, rehearsal->psp, PSP_SIZE);
  memcpy (machine.stub->text, &arguments, sizeof arguments);
  return call_with_path (&registers, rehearsal->program)
         || session_fail (machine.session, STATUS_NOT_LOADABLE,
                          "DOSBox's DOS cannot load %s: error %u", process.options->command[0],
                          registers.ax);
}

gboolean
own_launch (Callback handler, const Rehearsal *rehearsal)
{
  int21 = handler;
  if (machine.session->frozen_clock)
    set_date (machine.session->frozen_clock);
  trim_memory ();
  return enter_directory (rehearsal->directory) && redirect_handles () && execute (rehearsal);
}

gboolean
own_launch_is_console (uint16_t psp, uint16_t handle)
{
  return stands_for_console[file_of (psp, handle)];
}

uint8_t
own_launch_exit_code (void)
{
  DosplugRegisters registers = { .ax = GET_EXIT_CODE };

  call (&registers);
  return low (registers.ax);
}
