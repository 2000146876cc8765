/* Finds the OS directory behind a drive by opening a name that does not exist, and the OS file
 * behind a handle by a seek to where it is. */
#include "hosts/dosbox/adapter/own-drives.h"

#include "hosts/run/registers.h"

#include <unistd.h>

enum
{
  IS_DEVICE = 0x80,
  IS_NUL = 0x04,
  DIRECTORY_SIZE = 64,
  MSCDEX_READ_DESCRIPTOR = 0x1505,
  MSCDEX_CHECK_DRIVE = 0x150B,
  MSCDEX_SIGNATURE = 0xADAD,
  DOS_SET_DTA = 0x1A00,
  DOS_FIND_FIRST = 0x4E00,
  VOLUME_LABEL = 0x08,
  FOUND_ATTRIBUTES = 0x15,
  FOUND_NAME = 0x1E,
  FOUND_NAME_SIZE = 13,
  LABEL_MAX = 11,
  ISO_SIGNATURE_AT = 16 * 2048 + 1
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
own_drives_note_open (const char *path, gboolean writes)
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
own_drives_note_seek (FILE *file, int fd)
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
    guest_call_dos (&(DosplugRegisters){ .ax = DOS_CLOSE, .bx = file.ax });
}

static gboolean
is_cdrom (char letter)
{
  DosplugRegisters check = { .ax = MSCDEX_CHECK_DRIVE, .cx = (uint16_t) (letter - 'A') };

  guest_call_interrupt (VECTOR_MULTIPLEX, &check);
  return check.bx == MSCDEX_SIGNATURE && check.ax;
}

/* A search gives a label as a file's name, with a dot. What no label may hold becomes "_". */
static void
append_label (GString *options, char letter)
{
  const char pattern[] = { letter, ':', '\\', '*', '.', '*', '\0' };
  const char *found = emulated_pc.stub->text + STUB_TEXT_SIZE / 2;
  g_autofree char *name = NULL;
  g_autofree char *label = NULL;
  g_auto (GStrv) parts = NULL;

  guest_call_dos (&(DosplugRegisters){ .ax = DOS_SET_DTA,
                                       .dx = offsetof (StubLayout, text) + STUB_TEXT_SIZE / 2 });
  if (!guest_dos_call_with_text (&(DosplugRegisters){ .ax = DOS_FIND_FIRST, .cx = VOLUME_LABEL },
                                 pattern)
      || !(found[FOUND_ATTRIBUTES] & VOLUME_LABEL) || !g_ascii_isgraph (found[FOUND_NAME]))
    return;
  name = g_strndup (found + FOUND_NAME, FOUND_NAME_SIZE);
  parts = g_strsplit (name, ".", 2);
  label = g_strdup_printf ("%-8s%s", parts[0], parts[1] ? parts[1] : "");
  g_strcanon (g_strchomp (label), G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS " !#$%&'()-@^`{}~", '_');
  g_string_append_printf (options, ",label=%.*s", LABEL_MAX, label);
}

static char *
options_of (char letter, gboolean is_writable)
{
  GString *options;

  if (!is_cdrom (letter))
    return is_writable ? NULL : g_strdup ("ro");
  options = g_string_new ("cdrom");
  append_label (options, letter);
  return g_string_free (options, FALSE);
}

/* The file behind IMGMOUNT's CD-ROM, if that is a plain ISO image; else NULL. The descriptor goes
 * into the memory past the stub, which is free. */
static char *
find_iso_image (char letter)
{
  char signature[sizeof "CD001"] = "";
  g_autofree char *link = NULL;

  if (!is_cdrom (letter))
    return NULL;
  sought.fd = -1;
  sought.is_watched = TRUE;
  guest_call_interrupt (VECTOR_MULTIPLEX,
                        &(DosplugRegisters){ .ax = MSCDEX_READ_DESCRIPTOR,
                                             .cx = (uint16_t) (letter - 'A'),
                                             .es = emulated_pc_first_segment () });
  sought.is_watched = FALSE;
  if (sought.fd < 0 || pread (sought.fd, signature, sizeof signature - 1, ISO_SIGNATURE_AT) < 0
      || !g_str_equal (signature, "CD001"))
    return NULL;
  link = g_strdup_printf ("/proc/self/fd/%d", sought.fd);
  return g_file_read_link (link, NULL);
}

/* An overlay of the emulator's is seen as the directory beneath it, which it does not write to. */
DriveOption *
own_drives_identify (char letter)
{
  g_autofree char *probe = g_strdup_printf ("%c:\\" COMMAND_PROBE "%c", letter, letter);
  g_autofree char *options = NULL;
  g_autofree char *path = NULL;

  g_clear_pointer (&opened.directory, g_free);
  opened.is_writable = FALSE;
  try_open (DOS_OPEN_TO_READ, probe);
  path = opened.directory ? g_strdup (opened.directory) : find_iso_image (letter);
  if (!path)
    return NULL;
  try_open (DOS_OPEN_TO_WRITE, probe);
  options = options_of (letter, opened.is_writable);
  return drive_option_new (letter, path, options);
}

int
own_drives_file_of_handle (uint16_t handle)
{
  DosplugRegisters information = { .ax = DOS_GET_DEVICE_INFORMATION, .bx = handle };

  if (!guest_call_dos (&information))
    return HANDLE_IS_DEVICE;
  if (information.dx & IS_DEVICE)
    return information.dx & IS_NUL ? HANDLE_IS_NUL : HANDLE_IS_DEVICE;
  sought.file = NULL;
  sought.fd = HANDLE_IS_DEVICE;
  sought.is_watched = TRUE;
  guest_call_dos (&(DosplugRegisters){ .ax = DOS_SEEK_FROM_HERE, .bx = handle });
  sought.is_watched = FALSE;
  if (sought.file)
    fflush (sought.file);
  return sought.fd;
}

char *
own_drives_current_directory (void)
{
  DosplugRegisters drive = { .ax = DOS_GET_DRIVE };

  guest_call_dos (&drive);
  *emulated_pc.stub->text = '\0';
  guest_call_dos (
      &(DosplugRegisters){ .ax = DOS_GET_DIRECTORY, .si = offsetof (StubLayout, text) });
  return g_strdup_printf ("%c:\\%.*s", 'A' + low (drive.ax), DIRECTORY_SIZE,
                          emulated_pc.stub->text);
}
