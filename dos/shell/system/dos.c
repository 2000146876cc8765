/* Makes DOS's calls. Anything that DOS 2 lacks has a way round. */
#include "system/dos.h"

#include "system/resident.h"

enum
{
  OPEN_EXISTING = 0x01,
  REPLACE_OR_CREATE = 0x12,
  NUMBER_DIGITS = 4,
  ATTEMPTS = 1000,
  CONSOLE_FILE = 1 /* CON's index in the SFT */
};

typedef enum
{
  UNKNOWN,
  ABSENT,
  PRESENT
} Support;

uint16_t dos_error;
static uint8_t major;
static Support long_names;

/* After INT 24h the call's own code is a vague one, and 59h has the cause. */
bool
dos_call (uint16_t ax, uint16_t bx, uint16_t cx, uint16_t dx)
{
  if (int21 (ax, bx, cx, dx))
    return true;
  dos_error = cpu.ax;
  if (dos_error == ERROR_FILE_NOT_FOUND || dos_error == ERROR_NO_MORE_FILES || dos_major () < 3)
    return false;
  int21 (0x5900, 0, 0, 0);
  if (cpu.ax >= ERROR_WRITE_PROTECTED && cpu.ax <= ERROR_DISK_FULL)
    dos_error = cpu.ax;
  return false;
}

uint8_t
dos_major (void)
{
  if (!major)
    {
      int21 (0x3000, 0, 0, 0);
      major = LOW (cpu.ax);
    }
  return major;
}

bool
dos_has_long_names (void)
{
  const uint16_t si = cpu.si;
  char directory[PATH_SIZE];

  if (long_names == UNKNOWN)
    {
      cpu.si = OFFSET (directory);
      /* A DOS that lacks the call leaves AH alone, or gives error 1 as DOS Plus does. */
      long_names
          = int21 (0x7147, 0, 0, 0) || (HIGH (cpu.ax) != 0x71 && cpu.ax != 1) ? PRESENT : ABSENT;
      cpu.si = si;
    }
  return long_names == PRESENT;
}

/* ---- Open files ---- */

static Handle
handle_if (bool succeeded)
{
  return succeeded ? (Handle) cpu.ax : NO_HANDLE;
}

static Handle
open_long (const char *path, Access access, uint16_t action)
{
  cpu.si = OFFSET (path);
  return handle_if (dos_call (0x716C, (uint16_t) access, 0, action));
}

Handle
dos_open (const char *path, Access access)
{
  if (dos_has_long_names ())
    return open_long (path, access, OPEN_EXISTING);
  return handle_if (dos_call ((uint16_t) (0x3D00 | access), 0, 0, OFFSET (path)));
}

Handle
dos_create (const char *path)
{
  if (dos_has_long_names ())
    return open_long (path, OPEN_BOTH, REPLACE_OR_CREATE);
  return handle_if (dos_call (0x3C00, 0, 0, OFFSET (path)));
}

static Handle
create_new (const char *path, uint16_t attributes)
{
  if (dos_major () >= 3)
    return handle_if (dos_call (0x5B00, 0, attributes, OFFSET (path)));
  if (!int21 (0x4300, 0, 0, OFFSET (path)))
    return handle_if (dos_call (0x3C00, 0, attributes, OFFSET (path)));
  dos_error = ERROR_FILE_EXISTS;
  return NO_HANDLE;
}

Handle
dos_create_numbered (char *path, uint16_t attributes)
{
  char *digits = strrchr (path, '.') - NUMBER_DIGITS;
  Handle file = NO_HANDLE;
  uint16_t number, left, i;

  dos_error = ERROR_FILE_EXISTS;
  for (number = 0; file == NO_HANDLE && dos_error == ERROR_FILE_EXISTS && number < ATTEMPTS;
       number++)
    {
      for (i = NUMBER_DIGITS, left = number; i--; left /= 10)
        digits[i] = (char) ('0' + left % 10);
      file = create_new (path, attributes);
    }
  return file;
}

bool
dos_close (Handle handle)
{
  return dos_call (0x3E00, (uint16_t) handle, 0, 0);
}

bool
dos_read (Handle handle, void *data, uint16_t count, uint16_t *done)
{
  const bool succeeded = dos_call (0x3F00, (uint16_t) handle, count, OFFSET (data));

  *done = succeeded ? cpu.ax : 0;
  return succeeded;
}

/* A device stops at Ctrl-Z, which is no fault. */
bool
dos_write (Handle handle, const void *data, uint16_t count)
{
  if (!dos_call (0x4000, (uint16_t) handle, count, OFFSET (data)))
    return false;
  if (cpu.ax == count || dos_device (handle))
    return true;
  dos_error = ERROR_DISK_FULL;
  return false;
}

void
dos_seek (Handle handle, uint32_t position)
{
  int21 (0x4200, (uint16_t) handle, (uint16_t) (position >> 16), (uint16_t) position);
}

uint32_t
dos_seek_end (Handle handle)
{
  if (!int21 (0x4202, (uint16_t) handle, 0, 0))
    return 0;
  return (uint32_t) cpu.dx << 16 | cpu.ax;
}

/* DOS Plus cannot be asked. There only the console is known for a device. */
uint8_t
dos_device (Handle handle)
{
  if (int21 (0x4400, (uint16_t) handle, 0, 0))
    return cpu.dx & DEVICE ? LOW (cpu.dx) : 0;
  if (far_byte (psp, (uint16_t) (PSP_HANDLES + handle)) == CONSOLE_FILE)
    return DEVICE | DEVICE_KEYBOARD | DEVICE_SCREEN;
  return 0;
}

/* ---- Paths ---- */

/* A long-name call has the old one's number in AL. BX and CX are zero for all that come here. */
static bool
call_with_path (uint8_t number, const char *path)
{
  return dos_call ((uint16_t) (dos_has_long_names () ? 0x7100 | number : number << 8), 0, 0,
                   OFFSET (path));
}

bool
dos_delete (const char *path)
{
  cpu.si = 0; /* no wildcards */
  return call_with_path (0x41, path);
}

bool
dos_rename (const char *from, const char *to)
{
  cpu.di = OFFSET (to);
  return call_with_path (0x56, from);
}

bool
dos_attributes (const char *path, uint16_t *attributes)
{
  const bool succeeded = call_with_path (0x43, path);

  *attributes = succeeded ? cpu.cx : 0;
  return succeeded;
}

bool
dos_directory (DirectoryCall call, const char *path)
{
  return call_with_path ((uint8_t) call, path);
}

char
dos_drive (void)
{
  int21 (0x1900, 0, 0, 0);
  return (char) ('A' + LOW (cpu.ax));
}

bool
dos_current_directory (char drive, char *path)
{
  const uint16_t call = dos_has_long_names () ? 0x7147 : 0x4700;

  memcpy (path, "?:\\", sizeof "?:\\");
  path[0] = drive;
  cpu.si = OFFSET (path + 3);
  dos_error = ERROR_BAD_DRIVE;
  return drive >= 'A' && drive <= 'Z' && dos_call (call, 0, 0, (uint16_t) (drive - 'A' + 1));
}

/* ---- Memory ---- */

uint16_t
dos_allocate (uint16_t paragraphs)
{
  return int21 (0x4800, paragraphs, 0, 0) ? cpu.ax : 0;
}

void
dos_free (uint16_t segment)
{
  cpu.es = segment;
  int21 (0x4900, 0, 0, 0);
}
