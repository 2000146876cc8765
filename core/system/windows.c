/* Answers Windows' start-up and exit broadcasts and its DOS manager, and says which calls need a
 * critical section.
 *
 * Windows gives each virtual machine its own copy of the swappable data area, the current
 * directories and whatever else DOS lists at start-up. The state that DOS keeps outside the guest
 * is copied here in the same way. */
#include "core/system/windows.h"

#include "core/dos.h"
#include "core/files/handles.h"
#include "core/tables/lists.h"

enum
{
  STANDARD_MODE = 0x01,
  STARTUP_VERSION = 3,
  DOS_MANAGER = 0x15,
  ANSWERED_AX = 0xB97C,
  ANSWERED_DX = 0xA2AB,
  PATCH_SECTIONS = 0x01,
  SIZE_OF_CDS = 0x01,
  LISTS_UMB_HEAD = 0x66
};

typedef enum
{
  QUERY_INSTANCING,
  SET_PATCHES,
  REMOVE_PATCHES,
  GET_STRUCTURE_SIZE,
  GET_INSTANCED,
  GET_DRIVER_SIZE
} ManagerFunction;

#define WINDOWS_FIELD(dos, field) KERNEL_FIELD (dos, windows.field)

/* ---- What each virtual machine has of its own ---- */

static VirtualMachine *
vm_save (const Dos *dos)
{
  const VirtualMachine state = { dos->column,
                                 dos->locus,
                                 dos->editor,
                                 dos->input,
                                 dos->bios_console,
                                 dos->output.screen,
                                 dos->output.screen_next,
                                 dos->arena.strategy,
                                 dos->arena.linked };

  return g_memdup2 (&state, sizeof state);
}

static void
vm_load (Dos *dos, const VirtualMachine *state)
{
  dos->column = state->column;
  dos->locus = state->locus;
  dos->editor = state->editor;
  dos->input = state->input;
  dos->bios_console = state->bios_console;
  dos->output.screen = state->screen;
  dos->output.screen_next = state->screen_next;
  dos->arena.strategy = state->strategy;
  dos->arena.linked = state->linked;
}

static void
vm_free (void *data)
{
  VirtualMachine *state = data;

  g_byte_array_unref (state->screen);
  g_free (state);
}

#define FIRST_STATE GUINT_TO_POINTER (WINDOWS_FIRST_STATE)

void
windows_keep_vm (Windows *windows, unsigned number, VirtualMachine *state)
{
  if (!windows->vms)
    windows->vms = g_hash_table_new_full (NULL, NULL, NULL, vm_free);
  g_hash_table_insert (windows->vms, GUINT_TO_POINTER (number), state);
}

static void
keep_state (Dos *dos, void *key)
{
  VirtualMachine *state = vm_save (dos);

  if (key == FIRST_STATE)
    {
      state->screen = g_byte_array_new ();
      state->screen_next = 0;
    }
  windows_keep_vm (&dos->windows, GPOINTER_TO_UINT (key), state);
}

static void
take_state (Dos *dos, void *key)
{
  void *state = NULL;

  if (g_hash_table_steal_extended (dos->windows.vms, key, NULL, &state))
    {
      vm_load (dos, state);
      g_free (state);
      return;
    }
  vm_load (dos, g_hash_table_lookup (dos->windows.vms, FIRST_STATE));
  dos->output.screen = g_byte_array_new ();
}

void
windows_follow_vm (Dos *dos)
{
  Windows *windows = &dos->windows;

  if (!windows->vms)
    return;

  const uint16_t number = current_vm_id (dos) % WINDOWS_VMS_MAX;

  /* The virtual machine that started Windows is 0 until it is given its number. */
  if (number != windows->running && windows->running != 0)
    {
      keep_state (dos, GUINT_TO_POINTER (windows->running));
      take_state (dos, GUINT_TO_POINTER (number));
      dos_update_fast_paths (dos);
    }
  windows->running = number;
}

void
windows_clear (Windows *windows)
{
  g_clear_pointer (&windows->vms, g_hash_table_unref);
  windows->running = 0;
}

/* ---- Starting and ending ---- */

void
windows_install (const Dos *dos)
{
  const uint16_t flag = WINDOWS_FIELD (dos, sections_on).offset;
  const WindowsData data = {
    .patches = { .major = 5,
                 .saved_ds = WINDOWS_FIELD (dos, saved_ds).offset,
                 .saved_bx = WINDOWS_FIELD (dos, saved_bx).offset,
                 .in_dos = SDA_FIELD (dos, in_dos).offset,
                 .vm_id = far_add (dos->kernel.sda, SDA_VM_ID).offset,
                 .section_switches = WINDOWS_FIELD (dos, section_switches).offset,
                 .umb_head = LISTS_OFFSET + LISTS_UMB_HEAD },
    .startup = { .major = STARTUP_VERSION, .instances = WINDOWS_FIELD (dos, instances) },
    .instances = { { KERNEL_FIELD (dos, pending_key), 1 },
                   { far_at (dos->kernel.segment, LISTS_OFFSET + LISTS_UMB_HEAD - 3), 5 } },
    .section_switches = { flag, flag, flag, flag },
  };

  guest_store (&dos->guest, KERNEL_FIELD (dos, windows), &data, sizeof data);
}

DosError
dos_windows_starts (Dos *dos, Registers *r)
{
  if (!(r->dx & STANDARD_MODE))
    {
      tables_expose (dos);
      guest_set_far (&dos->guest, WINDOWS_FIELD (dos, startup.next), far_at (r->es, r->bx));
      r->es = dos->kernel.segment;
      r->bx = WINDOWS_FIELD (dos, startup).offset;
      windows_clear (&dos->windows);
      keep_state (dos, FIRST_STATE);
    }
  return suspend_for (dos, SUSPEND_PASS_ON);
}

DosError
dos_windows_ends (Dos *dos, Registers *r)
{
  if (!(r->dx & STANDARD_MODE))
    {
      windows_clear (&dos->windows);
      guest_set_byte (&dos->guest, WINDOWS_FIELD (dos, sections_on), false);
    }
  return suspend_for (dos, SUSPEND_PASS_ON);
}

/* ---- The DOS manager ---- */

static void
answer (Registers *r)
{
  r->ax = ANSWERED_AX;
  r->dx = ANSWERED_DX;
}

/* CONFIG.SYS leaves a paragraph before each driver that says how long it is. */
static void
get_driver_size (const Dos *dos, Registers *r)
{
  Mcb mark;

  guest_load (&dos->guest, far_at ((uint16_t) (r->es - 1), 0), &mark, sizeof mark);
  r->ax = r->dx = 0;
  if (mark.kind != 'D' || mark.owner != r->es)
    return;
  answer (r);
  r->bx = high_word ((uint32_t) mark.paragraphs * PARAGRAPH);
  r->cx = low_word ((uint32_t) mark.paragraphs * PARAGRAPH);
}

/* DOS says that it has made every patch, for it needs none but the first. */
DosError
dos_windows_manager (Dos *dos, Registers *r)
{
  if (r->bx != DOS_MANAGER || r->cx > GET_DRIVER_SIZE)
    return suspend_for (dos, SUSPEND_PASS_ON);
  switch ((ManagerFunction) r->cx)
    {
    case QUERY_INSTANCING:
      r->cx = 1;
      r->dx = r->es = dos->kernel.segment;
      r->bx = WINDOWS_FIELD (dos, patches).offset;
      break;
    case SET_PATCHES:
      if (r->dx & PATCH_SECTIONS)
        guest_set_byte (&dos->guest, WINDOWS_FIELD (dos, sections_on), true);
      r->bx = r->dx;
      answer (r);
      break;
    case REMOVE_PATCHES:
      r->cx = 0;
      break;
    case GET_STRUCTURE_SIZE:
      r->cx = r->dx & SIZE_OF_CDS ? 0x58 : 0;
      if (r->cx)
        answer (r);
      break;
    case GET_INSTANCED: /* none of its structures: Windows is to do that */
      r->dx = 0;
      break;
    case GET_DRIVER_SIZE:
      get_driver_size (dos, r);
      break;
    }
  return DOS_OK;
}

/* ---- Critical sections ---- */

/* A call that may wait for a key, or run a program, must not keep the other virtual machines
 * waiting. */
static bool
may_take_long (Dos *dos, const Call *call, const Registers *r)
{
  const bool transfers = call == &dos_calls[CALL_read_file] || call == &dos_calls[CALL_write_file];
  const OpenFile *file = transfers ? handle_lookup (dos, r->bx) : NULL;

  return call->style == STYLE_NO_RETURN || call->ah == 0x4B || call->ah == 0x5D
         || (file && (file->kind == FILE_DEVICE || file->kind == FILE_STREAM));
}

bool
windows_wants_section (Dos *dos, const Registers *r)
{
  if (!guest_byte (&dos->guest, WINDOWS_FIELD (dos, sections_on)))
    return false;

  const Call *call = personality_call (dos->personality, 0x21, r);

  return call && call_uses_disk_stack (call) && call->style != STYLE_SIMPLE
         && !may_take_long (dos, call, r);
}
