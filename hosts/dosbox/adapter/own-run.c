/* Mounts the drives for DOSBox's own DOS, and chooses how its calls are watched. */
#include "hosts/dosbox/adapter/own-run.h"

#include "hosts/dosbox/adapter/command.h"
#include "hosts/dosbox/adapter/direct-recorder.h"
#include "hosts/dosbox/adapter/mounts.h"
#include "hosts/dosbox/home.h"
#include "hosts/external/adapter/own-dos.h"
#include "hosts/external/adapter/recorder.h"

#include <string.h>

static DryRun *dry_run;
static OwnDosHost host;

static void
require_drives (void)
{
  for (guint i = 0; i < dry_run->drives->len; i++)
    {
      const DriveOption *drive = g_ptr_array_index (dry_run->drives, i);
      const gboolean has_tools
          = drive->letter == 'Z' && !run_options_have_drive (process.options, 'Z');
      const char *obstacle;

      if (has_tools)
        mounts_vacate_z ();
      obstacle
          = drive_option_value (drive, "overlay") ? "DOSBox has no overlays" : mounts_add (drive);
      /* A DOSBox that will not leave Z: has a COMMAND.COM there too. */
      if (obstacle && !has_tools)
        process_exit (status_refuse ("--dos host: drive %c: %s", drive->letter, obstacle));
    }
}

/* The file seems to be on C:, unless that is an image or cannot be written. */
static gboolean
redirect (uint16_t handle)
{
  const char drives[] = { 'C', home_drive };

  for (size_t i = 0; i < sizeof drives; i++)
    {
      g_autofree char *path = g_strdup_printf ("%c:\\" COMMAND_PROBE "%u", drives[i], handle);

      if (guest_dos_redirect (
              handle, handle == DOSPLUG_STDIN ? DOS_OPEN_TO_READ : DOS_OPEN_TO_UPDATE, path))
        return TRUE;
    }
  return FALSE;
}

static void
run (DosplugRegisters *registers)
{
  own_dos_start (&host, dry_run, registers->dx, registers);
}

/* In 0.74 the direct transport sees the calls with no code in the guest, and so unseen by it. */
void
own_run_start (gboolean is_direct, DosplugRegisters *registers)
{
  host = (OwnDosHost){ g_strconcat (this_fork->title, "'s DOS", NULL), redirect,
                       is_direct && this_fork->is_original ? direct_recorder_install
                                                           : recorder_install };
  dry_run = dry_run_new (this_fork->moves_z);
  guest_call_sequence (require_drives, run, registers);
}
