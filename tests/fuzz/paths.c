/* Fuzzes paths and names on a directory or an overlay, beside a canary that must stay as it is.
 *
 * The input's first byte picks the kind of drive. Each further line is a letter for a call and then
 * a path; the capitals are the host's own changes to the root of the drive. */
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "hostfs/instance.h"
#include "tests/support/scratch.h"

enum
{
  LINES_MAX = 64
};

#define CANARY "canary"

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

static void
use_file (FsDrive *drive, const char *path, bool write)
{
  const FsOpen how = { .access = write ? FS_ACCESS_BOTH : FS_ACCESS_READ,
                       .create = write,
                       .attributes = FS_ARCHIVE,
                       .stamp = FS_STAMP_NOW };
  char bytes[sizeof CANARY] = "";
  FsHandle *handle = NULL;
  FsEntry entry;
  bool created = false;
  uint32_t done = 0;

  if (fs_open (drive, path, &how, &handle, &entry, &created))
    return;
  fs_read (handle, 0, bytes, sizeof bytes - 1, &done);
  g_assert (strcmp (bytes, CANARY) != 0);
  fs_write (handle, 0, "guest", 5, &done);
  fs_update_entry (handle, FS_STAMP_NOW, true);
  fs_close (handle);
}

/* Each entry is listed once, and its long name leads to it. */
static void
list (FsDrive *drive, const char *directory)
{
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  FsCursor cursor;
  FsEntry entry, found;

  if (fs_search_start (drive, directory, &cursor))
    return;
  while (!fs_search_next (drive, &cursor, "???????????", &entry))
    {
      g_autofree char *path
          = g_strconcat (directory, *directory ? "\\" : "", entry.long_name, NULL);

      if (!g_hash_table_add (seen, g_strndup (entry.name, FS_NAME_SIZE)))
        g_error ("%.11s is listed twice", entry.name);
      if (entry.name[0] != '.' && strlen (path) < FS_PATH_SIZE
          && (fs_stat (drive, path, &found) || memcmp (found.name, entry.name, FS_NAME_SIZE) != 0))
        g_error ("the long name of %.11s does not lead to it", entry.name);
    }
}

static bool
change_on_host (int root, char call, const char *name)
{
  if (strchr (name, '/'))
    return false;
  switch (call)
    {
    case 'F':
      return mknodat (root, name, S_IFREG | DEFFILEMODE, 0) == 0;
    case 'P':
      return mkfifoat (root, name, DEFFILEMODE) == 0;
    case 'D':
      return mkdirat (root, name, ACCESSPERMS) == 0;
    case 'L':
      return symlinkat ("../outside", root, name) == 0;
    case 'K':
      return symlinkat ("../outside/" CANARY, root, name) == 0;
    case 'I':
      return symlinkat (".", root, name) == 0;
    default:
      return unlinkat (root, name, 0) == 0;
    }
}

static void
call_drive (FsDrive *drive, char call, const char *path, const char *former)
{
  switch (call)
    {
    case 'r':
    case 'w':
      use_file (drive, path, call == 'w');
      break;
    case 'm':
      fs_make_directory (drive, path, FS_STAMP_NOW);
      break;
    case 'k':
      fs_remove_directory (drive, path);
      break;
    case 'x':
      fs_remove (drive, path);
      break;
    case 'n':
      fs_rename (drive, former, path);
      break;
    case 'a':
      fs_set_attributes (drive, path, FS_READ_ONLY | FS_HIDDEN);
      break;
    default:
      list (drive, path);
    }
}

static void
run (const char *scratch, const char *script)
{
  g_autofree char *base = g_build_filename (scratch, "c", NULL);
  g_autofree char *overlay = g_strconcat ("overlay=", scratch, "/top", NULL);
  g_autofree Codepage *codepage = codepage_new (script[0] & 4 ? 866 : 437, NULL);
  g_auto (GStrv) lines = g_strsplit (script, "\n", LINES_MAX);
  Fs *fs = fs_new (codepage, false);
  FsDrive *drive = fs_mount (fs, base, script[0] & 1 ? overlay : NULL, NULL);
  int root = open (base, O_RDONLY | O_CLOEXEC);
  const char *former = "";

  fs->without_openat2 = script[0] & 2;
  fs->eviction_interval = script[0] & 8 ? 2 : fs->eviction_interval;
  for (char **line = lines + 1; *line; line++)
    {
      const char *path = **line ? *line + 1 : "";

      if (g_ascii_isupper (**line))
        change_on_host (root, **line, path);
      else
        call_drive (drive, **line, path, former);
      former = path;
    }
  list (drive, "");
  close (root);
  fs_unmount (drive);
  fs_free (fs);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  if (size == 0 || data[0] == 0)
    return 0;

  g_autofree char *script = g_strndup ((const char *) data, size);
  g_autofree char *scratch = scratch_new ();
  g_autofree char *outside = g_build_filename (scratch, "outside", NULL);
  g_autofree char *canary = g_build_filename (outside, CANARY, NULL);
  g_autofree char *text = NULL;

  if (g_mkdir (outside, ACCESSPERMS) != 0
      || !g_file_set_contents_full (canary, CANARY, -1, 0, DEFFILEMODE, NULL))
    g_error ("cannot make the canary");
  run (scratch, script);
  if (!g_file_get_contents (canary, &text, NULL, NULL) || strcmp (text, CANARY) != 0
      || g_remove (canary) != 0 || g_rmdir (outside) != 0)
    g_error ("a call has left the drive");
  scratch_remove (scratch);
  return 0;
}
