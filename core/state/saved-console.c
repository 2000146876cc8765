/* Saves and loads the console's state, and that of each of Windows' other virtual machines. */
#include "core/state/snapshot.h"

#define ROWS_OF InputState
const SavedRow input_rows[] = {
  NUMBER ("keyboard-flags", keyboard.flags),
  FLAG ("attention", has_control_key),
  FLAG ("paused", paused),
  FLAG ("printer-echo", printer_echo),
  FLAG ("after-zero", after_zero),
  NUMBER ("progress", progress),
  NUMBER ("hunger", past_end_cost),
  NUMBER ("vain-polls", empty_polls),
  NUMBER ("work-mark", position_sum),
  NUMBER ("idle-calls", idling.calls),
  NUMBER ("idle-tick", idling.first_tick),
  NUMBER ("idle-work-mark", idling.position_sum),
  BYTES ("line", line),
  NUMBER ("line-next", line_next),
  UP_TO ("line-end", line_end, COOKED_LINE_CAPACITY + 1),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF LineEditor
const SavedRow editor_rows[] = {
  UP_TO ("state", state, EDITOR_DISCARDING),
  BYTES ("text", text),
  NUMBER ("length", length),
  UP_TO ("limit", limit, UINT8_MAX - 1),
  BYTES ("old", old),
  NUMBER ("old-length", old_length),
  NUMBER ("old-next", old_next),
  NUMBER ("first-column", first_column),
  FLAG ("inserting", inserting),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF VideoCall
static const SavedRow video_call_rows[] = {
  NUMBER ("ax", ax), NUMBER ("bx", bx), NUMBER ("cx", cx), NUMBER ("dx", dx), END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF KeyMacro
static const SavedRow key_macro_rows[] = {
  NUMBER ("key", key),
  UP_TO ("length", length, KEY_MACRO_SIZE),
  BYTES ("text", text),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF BiosConsole
const SavedRow bios_console_rows[] = {
  NUMBER ("attribute", screen.attribute),
  FLAG ("has-attribute", screen.has_attribute),
  FLAG ("holds-at-margin", screen.holds_at_margin),
  STRUCTS ("video-call", screen.calls, video_call_rows),
  UP_TO ("video-calls", screen.call_count, SCREEN_CALLS_MAX),
  NUMBER ("next-video-call", screen.next_call),
  UP_TO ("ansi-state", ansi.sequence.state, ANSI_STRING),
  BYTES ("ansi-parameters", ansi.sequence.parameters),
  UP_TO ("ansi-count", ansi.sequence.count, ANSI_PARAMETERS_MAX - 1),
  FLAG ("ansi-has-digits", ansi.sequence.has_digits),
  NUMBER ("ansi-quote", ansi.sequence.quote),
  BYTES ("ansi-saved", ansi.saved),
  STRUCTS ("macro", macros.defined, key_macro_rows),
  STRUCT ("typing", macros.typing, key_macro_rows),
  NUMBER ("typed", macros.next),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF VirtualMachine
static const SavedRow vm_rows[] = {
  NUMBER ("column", column),
  NUMBER ("locus", locus),
  STRUCT ("editor", editor, editor_rows),
  STRUCT ("input", input, input_rows),
  STRUCT ("terminal", bios_console, bios_console_rows),
  NUMBER ("strategy", strategy),
  FLAG ("linked", linked),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF SavedVirtualMachine
static const SavedRow saved_vm_rows[] = {
  STRUCT ("plain", plain, vm_rows),
  BLOB ("screen", screen, SCREEN_LIMIT),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF SavedConsoles
const SavedRow consoles_rows[] = {
  BLOB ("screen", screen, SCREEN_LIMIT),
  POINTERS ("windows-machine", vms, saved_vm_rows),
  END_OF_ROWS,
};
#undef ROWS_OF

static GString *
save_screen (const GByteArray *screen, uint32_t next)
{
  return screen->len
             ? g_string_new_len ((const char *) screen->data + next, (gssize) (screen->len - next))
             : NULL;
}

static void
save_vm (void *number, void *state, void *consoles)
{
  const VirtualMachine *vm = state;
  SavedVirtualMachine *saved = g_new (SavedVirtualMachine, 1);

  *saved = (SavedVirtualMachine){ *vm, save_screen (vm->screen, vm->screen_next) };
  ((SavedConsoles *) consoles)->vms[GPOINTER_TO_UINT (number)] = saved;
}

void
consoles_save (const Dos *dos, SavedConsoles *saved)
{
  saved->screen = save_screen (dos->output.screen, dos->output.screen_next);
  if (dos->windows.vms)
    g_hash_table_foreach (dos->windows.vms, save_vm, saved);
}

bool
editor_is_valid (const LineEditor *editor)
{
  return editor->length <= editor->limit;
}

static bool
is_valid (const InputState *input, const LineEditor *editor, const BiosConsole *bios_console)
{
  return input->line[0] == COOKED_LINE_CAPACITY && input->line_next <= input->line_end
         && editor_is_valid (editor)
         && bios_console->screen.next_call <= bios_console->screen.call_count;
}

bool
consoles_are_valid (const Snapshot *snapshot)
{
  SavedVirtualMachine *const *vms = snapshot->consoles.vms;
  const Dos *dos = snapshot->dos;

  for (unsigned number = 0; number <= WINDOWS_FIRST_STATE; number++)
    {
      const VirtualMachine *vm = vms[number] ? &vms[number]->plain : NULL;

      if (vm
          && !(vms[WINDOWS_FIRST_STATE] && is_valid (&vm->input, &vm->editor, &vm->bios_console)))
        return false;
    }
  return is_valid (&dos->input, &dos->editor, &dos->bios_console);
}

static GByteArray *
load_screen (const GString *saved)
{
  const Packed bytes = packed_in (saved);

  return g_byte_array_append (g_byte_array_new (), bytes.next, (guint) bytes.left);
}

void
consoles_load (Dos *dos, SavedConsoles *saved)
{
  g_byte_array_unref (dos->output.screen);
  dos->output.screen = load_screen (saved->screen);
  dos->output.screen_next = 0;
  dos->input.pipe_deadline = 0;
  g_clear_pointer (&dos->windows.vms, g_hash_table_unref);
  for (unsigned number = 0; number <= WINDOWS_FIRST_STATE; number++)
    if (saved->vms[number])
      {
        VirtualMachine *vm = g_new0 (VirtualMachine, 1);

        input_init (&vm->input);
        rows_move (vm_rows, vm, &saved->vms[number]->plain);
        vm->screen = load_screen (saved->vms[number]->screen);
        windows_keep_vm (&dos->windows, number, vm);
      }
}
