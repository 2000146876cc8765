/* Sets up and clears an instance, and serves the host's ticks and flushes between calls. */
#include "core/entry/instance.h"

#include "core/disks/mount.h"
#include "core/entry/fast.h"
#include "core/entry/paused-calls.h"
#include "core/entry/watchdog.h"
#include "core/state/state.h"

enum
{
  DEFAULT_FILE_LIMIT = 60
};

void
dos_init (Dos *dos, const DosplugHost *host)
{
  *dos = (Dos){ .host = *host,
                .ending = DOSPLUG_END_RUNNING,
                .file_limit = DEFAULT_FILE_LIMIT,
                .country = country_find (1),
                .switch_character = '/',
                .sharing_retries = 3,
                .sharing_delay = 1,
                .printer_iterations = 0x50 };
  if (dos->host.trap_code_size == 0)
    {
      dos->host.trap_code[0] = 0xCD; /* INT */
      dos->host.trap_code[1] = DOSPLUG_TRAP;
      dos->host.trap_code_size = 2;
    }
  dos->codepage = codepage_new (437, NULL);
  guest_init (&dos->guest, &dos->host);
  fast_fill_tables (dos);
  dos->guest_calls.journal = g_byte_array_new ();
  dos->guest_calls.deferred = g_array_new (FALSE, FALSE, sizeof (DeferredCall));
  output_init (&dos->output);
  input_init (&dos->input);
  network_init (&dos->network);
  switcher_init (dos);
}

void
dos_clear (Dos *dos)
{
  /* The guest's tables are no longer kept current: its memory may be gone. */
  dos->tables = (Tables){ 0 };
  file_table_return_all (dos);
  dos->kernel = (Kernel){ 0 };
  output_flush (dos);
  state_keep_files_as_saved (dos);
  fcb_close_all (dos);
  file_table_close_all (dos);
  host_devices_notify (dos);
  long_search_close_all (dos);
  for (uint8_t drive = 0; drive < DRIVE_COUNT; drive++)
    drive_unmount (dos, drive);
  g_clear_pointer (&dos->fs, fs_free);
  paused_calls_clear (dos);
  g_byte_array_unref (dos->guest_calls.journal);
  g_array_unref (dos->guest_calls.deferred);
  switcher_clear (&dos->switcher);
  windows_clear (&dos->windows);
  network_clear (&dos->network);
  output_clear (&dos->output);
  g_free (dos->codepage);
  g_free (dos->scratch);
  g_free (dos->logged);
  g_free (dos->message);
}

void
dos_tick (Dos *dos)
{
  if (!dos->kernel.shell)
    return;
  output_flush (dos);
  if (dos->fs)
    fs_tick (dos->fs);
  /* With no window there are no fast paths, and every call looks at a BIOS keyboard itself. */
  if (dos->guest.readable || !(dos->host.flags & DOSPLUG_HOST_BIOS_CONSOLE))
    input_check_control_keys (dos);
  watchdog_tick (dos);
}

void
dos_use_window (Dos *dos, bool usable)
{
  Kernel *kernel = &dos->kernel;

  guest_use_window (&dos->guest, usable);
  if (kernel->shell)
    kernel->sda_view
        = (const Sda *) guest_readable (&dos->guest, linear (kernel->sda), sizeof (Sda));
  dos_update_fast_paths (dos);
}

static const char *
cause_text (DosError cause)
{
  if (cause == DOS_ERROR_LOCK_VIOLATION || cause == DOS_ERROR_SHARING_VIOLATION)
    return "the file is locked";
  return cause == DOS_ERROR_DISK_FULL ? "the disk is full" : "the disk is failing";
}

bool
dos_flush (Dos *dos)
{
  output_flush (dos);
  if (dos->fs)
    fs_flush (dos->fs);

  const FsLoss *loss = dos->fs ? fs_loss (dos->fs) : NULL;

  if (loss)
    {
      dos_set_message (dos, "data that the program wrote to %s%s has been lost: %s", loss->file,
                       loss->has_others ? " and other files" : "", cause_text (loss->cause));
      return false;
    }
  if (dos->lost_data)
    dos_set_message (dos, "data that the program wrote has been lost: the disk is full or failing");
  return !dos->lost_data;
}
