/* A drive is shown by opening a name that does not exist, and a handle by a seek to where it is. */
#include "hosts/dosbox/survey.h"

#include "hosts/common/registers.h"

#include <unistd.h>

enum
{
  IS_DEVICE = 0x80,
  IS_NUL = 0x04,
  DIRECTORY_SIZE = 64
};

static struct
{
  char *directory; /* the last in which the name was to be read */
  gboolean is_writable;
} opened;

static struct
{
  atomic_bool is_watched;
  FILE *file;
  int fd;
} sought;

void
survey_see_open (const char *path, gboolean writes)
{
  g_autofree char *directory = g_path_get_dirname (path);

  if (writes)
    opened.is_writable |= g_strcmp0 (directory, opened.directory) == 0;
  else
    {
      g_free (opened.directory);
      opened.directory = g_steal_pointer (&directory);
    }
}

/* The emulator's CPU runs on its first thread. */
void
survey_see_seek (FILE *file, int fd)
{
  if (!sought.is_watched || gettid () != getpid ())
    return;
  sought.file = file;
  sought.fd = file ? fileno (file) : fd;
}

static void
try_open (uint16_t ax, const char *path)
{
  DosplugRegisters file = { .ax = ax };

  if (guest_dos_call_with_text (&file, path))
    errand_call (&(DosplugRegisters){ .ax = DOS_CLOSE, .bx = file.ax });
}

/* An overlay of the emulator's is seen as the directory beneath it, which it does not write to. */
DriveOption *
survey_drive (char letter)
{
  g_autofree char *probe = g_strdup_printf ("%c:\\" COMMAND_PROBE "%c", letter, letter);
  DriveOption *drive;

  g_clear_pointer (&opened.directory, g_free);
  opened.is_writable = FALSE;
  try_open (DOS_OPEN_TO_READ, probe);
  if (!opened.directory)
    return NULL;
  drive = g_new (DriveOption, 1);
  drive->letter = letter;
  drive->path = g_strdup (opened.directory);
  try_open (DOS_OPEN_TO_WRITE, probe);
  drive->options = opened.is_writable ? NULL : g_strdup ("ro");
  return drive;
}

int
survey_handle (uint16_t handle)
{
  DosplugRegisters information = { .ax = DOS_GET_DEVICE_INFORMATION, .bx = handle };

  if (!errand_call (&information))
    return HANDLE_IS_DEVICE;
  if (information.dx & IS_DEVICE)
    return information.dx & IS_NUL ? HANDLE_IS_NUL : HANDLE_IS_DEVICE;
  sought.file = NULL;
  sought.fd = HANDLE_IS_DEVICE;
  sought.is_watched = TRUE;
  errand_call (&(DosplugRegisters){ .ax = DOS_SEEK_FROM_HERE, .bx = handle });
  sought.is_watched = FALSE;
  if (sought.file)
    fflush (sought.file);
  return sought.fd;
}

char *
survey_current_directory (void)
{
  DosplugRegisters drive = { .ax = DOS_GET_DRIVE };

  errand_call (&drive);
  *machine.stub->text = '\0';
  errand_call (&(DosplugRegisters){ .ax = DOS_GET_DIRECTORY, .si = offsetof (Stub, text) });
  return g_strdup_printf ("%c:\\%.*s", 'A' + low (drive.ax), DIRECTORY_SIZE, machine.stub->text);
}
