/* Provides what all parts of the core need of the instance: its message, its end, its file system,
 * and the switch for the fast paths. */
#include "core/dos.h"

void
dos_observe (Dos *dos, const Observer *observer)
{
  dos->observer = observer ? *observer : (Observer){ 0 };
  dos_update_fast_paths (dos);
}

void
dos_update_fast_paths (Dos *dos)
{
  static const FastPath none[256];
  const bool usable = dos->kernel.sda_view && dos->ending == DOSPLUG_END_RUNNING
                      && !dos->observer.enter && !dos->input.has_control_key
                      && !dos->input.printer_echo && !dos->switcher.next
                      && !dos->guest_calls.is_watched && !dos->guest_calls.has_block_work;

  dos->fast = usable ? dos->personality->fast : none;
}

void
dos_set_message (Dos *dos, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_free (dos->message);
  dos->message = message;
}

DosError
dos_stop (Dos *dos, DosplugEndReason reason)
{
  if (dos->ending == DOSPLUG_END_RUNNING)
    dos->ending = reason;
  dos_update_fast_paths (dos);
  return DOS_PENDING;
}

uint8_t *
dos_scratch (Dos *dos)
{
  if (!dos->scratch)
    dos->scratch = g_malloc (SEGMENT_SIZE);
  return dos->scratch;
}

Fs *
dos_file_system (Dos *dos)
{
  if (!dos->fs)
    dos->fs = fs_new (dos->codepage, dos->share);
  return dos->fs;
}
