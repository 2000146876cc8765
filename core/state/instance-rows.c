/* Lists the fields of the instance that a state holds.
 *
 * Left out are those that the host gives, those that last for one call, caches, and those that have
 * a file of their own here. A value that could send the code out of bounds needs a limit in its
 * row, or a line in instance_is_valid. */
#include "core/state/snapshot.h"

/* 400 years: more than DOS's clock can be moved by, and far from overflow. */
#define CLOCK_OFFSET_LIMIT (400 * 366 * G_TIME_SPAN_DAY)

enum
{
  MESSAGE_LIMIT = 0x10000
};

#define ROWS_OF Kernel
static const SavedRow kernel_rows[] = {
  BYTES ("entry", entry),
  BYTES ("trap", trap),
  BYTES ("sda", sda),
  BYTES ("screen-entry", screen_entry),
  BYTES ("next-multiplex", next_multiplex),
  NUMBER ("segment", segment),
  NUMBER ("ems-import", ems_import),
  NUMBER ("shell", shell),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF Tables
static const SavedRow tables_rows[] = {
  UP_TO ("record", active_layout, LAYOUT_COUNT - 1),
  NUMBER ("segment", segment),
  FLAGS ("shown", exposed),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF GuestCallState
static const SavedRow guest_call_rows[] = {
  NUMBER ("depth", depth),
  FLAG ("has-redirector", has_redirector),
  FLAG ("has-writes", has_block_work),
  FLAG ("is-watched", is_watched),
  NUMBER ("last-serial", last_serial),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF Fault
const SavedRow fault_rows[] = {
  UP_TO ("failure", failure, UINT8_MAX),
  NUMBER ("flags", flags),
  NUMBER ("drive", drive),
  BYTES ("device", device),
  FLAG ("on-violation", on_violation),
  FLAG ("silent", silent),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF Arena
static const SavedRow arena_rows[] = {
  NUMBER ("first", first),
  NUMBER ("bridge", umb_head),
  NUMBER ("strategy", strategy),
  FLAG ("linked", linked),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF FcbFile
static const SavedRow fcb_file_rows[] = {
  NUMBER ("serial", key.serial),
  NUMBER ("drive", key.drive),
  NUMBER ("directory", key.directory),
  BYTES ("name", key.name),
  NUMBER ("last-use", last_use),
  NUMBER ("size", size),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF LongSearch
static const SavedRow long_search_rows[] = {
  BYTES ("search", search),
  TEXT ("pattern", pattern),
  NUMBER ("required", required),
  NUMBER ("owner", owner),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF __typeof__ (((Network *) NULL)->printer_setups[0])
static const SavedRow printer_setup_rows[] = {
  UP_TO ("length", length, PRINTER_SETUP_SIZE),
  BYTES ("text", text),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF Network
static const SavedRow network_rows[] = {
  TEXT ("machine-name", machine_name),
  NUMBER ("machine-number", machine_number),
  STRUCTS ("printer-setup", printer_setups, printer_setup_rows),
  FLAGS ("paused", paused),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF __typeof__ (((Switcher *) NULL)->programs[0])
static const SavedRow switched_program_rows[] = {
  NUMBER ("psp", psp),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF MultiplexScan
static const SavedRow multiplex_scan_rows[] = {
  NUMBER ("number", number),
  NUMBER ("function", function),
  NUMBER ("times", times),
  NUMBER ("times-before", times_before),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF Dos
const SavedRow dos_rows[] = {
  STRUCT ("kernel", kernel, kernel_rows),
  NUMBER ("locus", locus),
  NUMBER ("column", column),
  STRUCTS ("swapped-program", switcher.programs, switched_program_rows),
  UP_TO ("swapped-programs", switcher.depth, SWITCH_NESTING_LIMIT),
  STRUCT ("tables", tables, tables_rows),
  STRUCTS ("letter", letters, letter_rows),
  STRUCT ("asking", guest_calls, guest_call_rows),
  STRUCT ("fault", last_fault, fault_rows),
  UP_TO ("ending", ending, DOSPLUG_END_RUNNING),
  NUMBER ("exit-code", exit_code),
  NUMBER ("file-limit", file_limit),
  STRUCTS ("fcb", fcbs.files, fcb_file_rows),
  NUMBER ("fcb-serial", fcbs.last_serial),
  FLAG ("fcb-serial-has-wrapped", fcbs.has_wrapped),
  NUMBER ("fcb-uses", fcbs.uses),
  POINTERS ("long-search", long_searches, long_search_rows),
  STRUCT ("input", input, input_rows),
  STRUCT ("editor", editor, editor_rows),
  STRUCT ("terminal", bios_console, bios_console_rows),
  UP_TO ("windows-machine", windows.running, WINDOWS_VMS_MAX - 1),
  STRUCT ("arena", arena, arena_rows),
  SIGNED ("clock-offset", clock.offset, CLOCK_OFFSET_LIMIT),
  STRUCT ("network", network, network_rows),
  STRUCT ("multiplex-scan", multiplex_scan, multiplex_scan_rows),
  NUMBER ("sharing-retries", sharing_retries),
  NUMBER ("sharing-delay", sharing_delay),
  NUMBER ("printer-iterations", printer_iterations),
  NUMBER ("switch-character", switch_character),
  FLAG ("verify", verify),
  FLAG ("devices-only-in-dev", devices_only_in_dev),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF SavedExtras
const SavedRow extras_rows[] = {
  NUMBER ("country", country),
  STRING ("message", message, MESSAGE_LIMIT),
  END_OF_ROWS,
};
#undef ROWS_OF

void
extras_save (const Dos *dos, SavedExtras *saved)
{
  saved->country = dos->country->code;
  if (dos->ending != DOSPLUG_END_RUNNING && dos->message)
    saved->message = g_strndup (dos->message, MESSAGE_LIMIT);
}

bool
instance_is_valid (const Snapshot *snapshot)
{
  return snapshot->dos->kernel.shell && country_find (snapshot->extras.country);
}

void
extras_load (Dos *dos, const SavedExtras *saved)
{
  dos->country = country_find (saved->country);
  dos_set_message (dos, "%s", saved->message ? saved->message : "");
  dos->kernel.sda_view
      = (const Sda *) guest_readable (&dos->guest, linear (dos->kernel.sda), sizeof (Sda));
}
