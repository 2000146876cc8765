/* An instance's life, and what the host asks of it between calls. */
#include "core/dos.h"

#include "core/entry/fast.h"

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
  fast_fill_reads (dos->reads);
  output_init (&dos->output);
  input_init (&dos->input);
  network_init (&dos->network);
  swapper_init (dos);
}

void
dos_clear (Dos *dos)
{
  /* The guest's tables are no longer kept current: its memory may be gone. */
  dos->kernel = (Kernel){ 0 };
  output_flush (dos);
  fcb_close_all (dos);
  file_table_close_all (dos);
  long_search_close_all (dos);
  for (uint8_t drive = 0; drive < DRIVE_COUNT; drive++)
    drive_unmount (dos, drive);
  g_clear_pointer (&dos->fs, fs_free);
  swapper_clear (&dos->swapper);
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
  input_look_for_attention (dos);
}

void
dos_write_back (Dos *dos)
{
  output_flush (dos);
  if (dos->fs)
    fs_flush (dos->fs);
}

bool
dos_flush (Dos *dos)
{
  output_flush (dos);
  if (dos->fs && fs_flush (dos->fs) != DOS_OK)
    {
      dos_set_message (dos, "data that the program wrote could not be stored in its file");
      return false;
    }
  if (dos->lost_data)
    dos_set_message (dos, "data that the program wrote has been lost: the disk is full or failing");
  return !dos->lost_data;
}

void
dos_observe (Dos *dos, const Observer *observer)
{
  dos->observer = observer ? *observer : (Observer){ 0 };
  dos_review_fast_paths (dos);
}

void
dos_review_fast_paths (Dos *dos)
{
  static const FastPath none[256];
  const bool usable = dos->kernel.sda_view && dos->ending == DOSPLUG_END_RUNNING
                      && !dos->observer.enter && !dos->input.attention && !dos->input.printer_echo
                      && !dos->swapper.next;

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
  dos_review_fast_paths (dos);
  return DOS_PENDING;
}

uint8_t *
dos_scratch (Dos *dos)
{
  if (!dos->scratch)
    dos->scratch = g_malloc (SEGMENT_SIZE);
  return dos->scratch;
}
