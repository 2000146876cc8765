/* Copies a file to a backup and back. */
#include "commands/copy-backup.h"

#include "system/environment.h"
#include "system/output.h"
#include "system/paths.h"

#define FILE_NAME "COPY0000.OLD"

static char backup[PATH_SIZE];

/* Copies the whole of a file, and leaves `dos_error` as the failure set it. */
static bool
copy_file (const char *path, Handle to, char *buffer, uint16_t size)
{
  const Handle from = dos_open (path, OPEN_READ);
  uint16_t count = size, error;
  bool is_whole = from != NO_HANDLE;

  while (is_whole && count)
    is_whole = dos_read (from, buffer, size, &count) && (!count || dos_write (to, buffer, count));
  error = dos_error;
  if (from != NO_HANDLE)
    dos_close (from);
  dos_error = error;
  return is_whole;
}

static bool
make_in (const char *directory, const char *path, char *buffer, uint16_t size)
{
  char name[PATH_SIZE];
  Handle file = NO_HANDLE;
  bool is_whole = false;
  uint16_t error;

  if (path_short (name, directory))
    {
      path_enter (name, FILE_NAME);
      file = dos_create_numbered (name, 0);
    }
  if (file != NO_HANDLE)
    {
      path_copy (backup, name);
      is_whole = copy_file (path, file, buffer, size);
      is_whole = dos_close (file) && is_whole;
    }
  error = dos_error;
  if (!is_whole)
    backup_delete ();
  dos_error = error;
  return is_whole;
}

static bool
lacks_room (void)
{
  return dos_error == ERROR_DISK_FULL || dos_error == ERROR_ACCESS_DENIED
         || dos_error == ERROR_PATH_NOT_FOUND || dos_error == ERROR_CANNOT_MAKE;
}

void
backup_make (const char *path, char *buffer, uint16_t size)
{
  char directory[PATH_SIZE];

  path_copy (directory, path);
  path_set_name (directory, ".");
  if (make_in (directory, path, buffer, size))
    return;
  if (!lacks_room ())
    fail_on (path);
  if (environment_get (directory, sizeof directory, "TEMP"))
    make_in (directory, path, buffer, size);
}

const char *
backup_path (void)
{
  return backup;
}

bool
backup_restore (Handle file, char *buffer, uint16_t size)
{
  return copy_file (backup, file, buffer, size);
}

void
backup_delete (void)
{
  if (*backup)
    dos_delete (backup);
  backup_forget ();
}

void
backup_forget (void)
{
  *backup = '\0';
}
