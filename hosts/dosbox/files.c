/* The file functions that DOSBox's local drives call. */
#include "hosts/dosbox/files.h"

#include "hosts/dosbox/batch.h"
#include "hosts/dosbox/home.h"
#include "hosts/dosbox/interpose.h"
#include "hosts/dosbox/own-streams.h"
#include "hosts/remote/image.h"
#include "hosts/remote/nameless.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's are reserved

Surveyed surveyed;

static GSList *protected_directories;

void
files_forget_survey (void)
{
  for (int drive = 0; drive < DRIVE_COUNT; drive++)
    g_free (surveyed.directories[drive]);
  surveyed = (Surveyed){ .directories = { NULL } };
}

void
files_protect (const char *directory)
{
  protected_directories
      = g_slist_prepend (protected_directories, g_strconcat (directory, "/", NULL));
}

/* If so, it sets errno. */
static gboolean
is_protected (const char *path)
{
  for (const GSList *item = protected_directories; item; item = item->next)
    if (g_str_has_prefix (path, item->data))
      {
        errno = EROFS;
        return TRUE;
      }
  return FALSE;
}

/* The extension of a name that only the adapter answers to, or NULL. */
static const char *
probe_extension (const char *path)
{
  const char *name = strrchr (path, '/');

  return name && g_str_has_prefix (name + 1, COMMAND_PROBE) ? name + 1 + strlen (COMMAND_PROBE)
                                                            : NULL;
}

static FILE *
open_bytes (const void *data, size_t size)
{
  int fd = nameless_new (data, size);

  return fd < 0 ? NULL : fdopen (fd, "rb");
}

INTERPOSER FILE *
fopen64 (const char *path, const char *mode)
{
  const char *extension = probe_extension (path);
  FIND_REAL (fopen64);

  if (strcmp (path, HOME_DIRECTORY "/" HOME_COMMAND) == 0)
    return open_bytes (guest_image, guest_image_size);
  if (strcmp (path, HOME_DIRECTORY "/" HOME_BATCH) == 0)
    return open_bytes (batch_text (), strlen (batch_text ()));
  if (extension && g_ascii_isdigit (*extension))
    return own_streams_open (*extension - '0');
  return strpbrk (mode, "wa+") && is_protected (path) ? NULL : real (path, mode);
}

INTERPOSER int
stat64 (const char *path, struct stat64 *status)
{
  const char *extension = probe_extension (path);
  FIND_REAL (stat64);

  if (extension && g_ascii_isupper (*extension) && !g_str_has_prefix (path, HOME_DIRECTORY))
    {
      int drive = *extension - 'A';

      g_free (surveyed.directories[drive]);
      surveyed.directories[drive] = g_path_get_dirname (path);
      surveyed.read_only[drive] = extension[1] == 'R';
      return real ("/", status);
    }
  return real (strcmp (path, HOME_DIRECTORY) == 0 ? "/" : path, status);
}

INTERPOSER int
fseek (FILE *file, long offset, int origin)
{
  FIND_REAL (fseek);

  if (origin != SEEK_CUR || offset < COMMAND_MARK || offset >= COMMAND_MARK + STANDARD_HANDLES)
    return real (file, offset, origin);
  surveyed.handles[offset - COMMAND_MARK] = file;
  return real (file, 0, SEEK_CUR);
}

/* That is how DOSBox writes no bytes. Our streams are the files that have no descriptor. */
INTERPOSER int
ftruncate64 (int fd, off64_t length)
{
  FIND_REAL (ftruncate64);

  if (fd >= 0)
    return real (fd, length);
  own_streams_write_nothing ();
  return 0;
}

INTERPOSER int
unlink (const char *path)
{
  return is_protected (path) ? -1 : unlinkat (AT_FDCWD, path, 0);
}

INTERPOSER int
rmdir (const char *path)
{
  return is_protected (path) ? -1 : unlinkat (AT_FDCWD, path, AT_REMOVEDIR);
}

INTERPOSER int
mkdir (const char *path, mode_t mode)
{
  return is_protected (path) ? -1 : mkdirat (AT_FDCWD, path, mode);
}

INTERPOSER int
rename (const char *from, const char *to)
{
  return is_protected (from) || is_protected (to) ? -1 : renameat (AT_FDCWD, from, AT_FDCWD, to);
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
