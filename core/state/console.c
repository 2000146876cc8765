/* The console in a saved state: DOS's own, and that of each of Windows' other virtual machines. */
#include "core/state/snapshot.h"

#define ROWS_OF Input
const SavedRow input_rows[] = {
  NUMBER ("keyboard-flags", keyboard.flags),
  FLAG ("attention", attention),
  FLAG ("paused", paused),
  FLAG ("printer-echo", printer_echo),
  FLAG ("after-zero", after_zero),
  NUMBER ("progress", progress),
  NUMBER ("hunger", hunger),
  NUMBER ("vain-polls", vain_polls),
  NUMBER ("work-mark", work_mark),
  NUMBER ("idle-calls", idling.calls),
  NUMBER ("idle-tick", idling.first_tick),
  NUMBER ("idle-work-mark", idling.work_mark),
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

#define ROWS_OF Terminal
const SavedRow terminal_rows[] = {
  NUMBER ("attribute", screen.attribute),
  FLAG ("has-attribute", screen.has_attribute),
  FLAG ("holds-at-margin", screen.holds_at_margin),
  RECORDS ("video-call", screen.calls, video_call_rows),
  UP_TO ("video-calls", screen.call_count, SCREEN_CALLS_MAX),
  NUMBER ("next-video-call", screen.next_call),
  UP_TO ("ansi-state", ansi.sequence.state, ANSI_STRING),
  BYTES ("ansi-parameters", ansi.sequence.parameters),
  UP_TO ("ansi-count", ansi.sequence.count, ANSI_PARAMETERS_MAX - 1),
  FLAG ("ansi-has-digits", ansi.sequence.has_digits),
  NUMBER ("ansi-quote", ansi.sequence.quote),
  BYTES ("ansi-saved", ansi.saved),
  RECORDS ("macro", macros.defined, key_macro_rows),
  RECORD ("typing", macros.typing, key_macro_rows),
  NUMBER ("typed", macros.next),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF WindowsMachine
static const SavedRow windows_machine_rows[] = {
  NUMBER ("column", column),
  NUMBER ("locus", locus),
  RECORD ("editor", editor, editor_rows),
  RECORD ("input", input, input_rows),
  RECORD ("terminal", terminal, terminal_rows),
  NUMBER ("strategy", strategy),
  FLAG ("linked", linked),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF SavedWindowsMachine
static const SavedRow saved_machine_rows[] = {
  RECORD ("plain", plain, windows_machine_rows),
  BLOB ("screen", screen, SCREEN_LIMIT),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF SavedConsoles
const SavedRow consoles_rows[] = {
  BLOB ("screen", screen, SCREEN_LIMIT),
  POINTERS ("windows-machine", machines, saved_machine_rows),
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
save_machine (void *number, void *state, void *consoles)
{
  const WindowsMachine *machine = state;
  SavedWindowsMachine *saved = g_new (SavedWindowsMachine, 1);

  *saved = (SavedWindowsMachine){ *machine, save_screen (machine->screen, machine->screen_next) };
  ((SavedConsoles *) consoles)->machines[GPOINTER_TO_UINT (number)] = saved;
}

void
consoles_save (const Dos *dos, SavedConsoles *saved)
{
  saved->screen = save_screen (dos->output.screen, dos->output.screen_next);
  if (dos->windows.machines)
    g_hash_table_foreach (dos->windows.machines, save_machine, saved);
}

bool
editor_is_sound (const LineEditor *editor)
{
  return editor->length <= editor->limit;
}

static bool
is_sound (const Input *input, const LineEditor *editor, const Terminal *terminal)
{
  return input->line[0] == COOKED_LINE_CAPACITY && input->line_next <= input->line_end
         && editor_is_sound (editor) && terminal->screen.next_call <= terminal->screen.call_count;
}

bool
consoles_are_sound (const Snapshot *snapshot)
{
  SavedWindowsMachine *const *machines = snapshot->consoles.machines;
  const Dos *dos = snapshot->dos;

  for (unsigned number = 0; number <= WINDOWS_FIRST_STATE; number++)
    {
      const WindowsMachine *machine = machines[number] ? &machines[number]->plain : NULL;

      if (machine
          && !(machines[WINDOWS_FIRST_STATE]
               && is_sound (&machine->input, &machine->editor, &machine->terminal)))
        return false;
    }
  return is_sound (&dos->input, &dos->editor, &dos->terminal);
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
  dos->input.patience_ends = 0;
  g_clear_pointer (&dos->windows.machines, g_hash_table_unref);
  for (unsigned number = 0; number <= WINDOWS_FIRST_STATE; number++)
    if (saved->machines[number])
      {
        WindowsMachine *machine = g_new0 (WindowsMachine, 1);

        input_init (&machine->input);
        rows_move (windows_machine_rows, machine, &saved->machines[number]->plain);
        machine->screen = load_screen (saved->machines[number]->screen);
        windows_keep_machine (&dos->windows, number, machine);
      }
}
