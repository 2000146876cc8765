/* Makes and removes temporary directories, and copies files into them. */
#include "cli/regression/sides/scratch.h"

#include "cli/regression/stop.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define PREFIX "dosplug-private-"

enum
{
  BLOCK_SIZE = 0x10000
};

Scratch *
scratch_new (GError **error)
{
  g_autofree char *path = g_dir_make_tmp (PREFIX "XXXXXX", error);

  return path ? realpath (path, NULL) : NULL;
}

/* Links are not followed, and a directory may have been copied without its permissions. */
static void
remove_tree (const char *path)
{
  g_autoptr (GDir) entries = NULL;
  struct stat status;

  if (lstat (path, &status) == 0 && S_ISDIR (status.st_mode) && chmod (path, S_IRWXU) == 0)
    entries = g_dir_open (path, 0, NULL);
  for (const char *entry; entries && (entry = g_dir_read_name (entries));)
    {
      g_autofree char *inner = g_build_filename (path, entry, NULL);

      remove_tree (inner);
    }
  remove (path);
}

void
scratch_free (Scratch *scratch)
{
  remove_tree (scratch);
  g_free (scratch);
}

gboolean
scratch_is_one (const char *path)
{
  const char *slash = strrchr (path, '/');

  return slash && g_str_has_prefix (slash + 1, PREFIX);
}

gboolean
copy_bytes (int from, int to)
{
  char block[BLOCK_SIZE];
  ssize_t count;

  /* The kernel may share the blocks; where it cannot copy at all, the loop below does. */
  while (!stop_signal () && copy_file_range (from, NULL, to, NULL, G_MAXINT32, 0) > 0)
    continue;
  while (!stop_signal () && (count = read (from, block, sizeof block)) != 0)
    {
      errno = count < 0 ? errno : ENOSPC;
      if (count < 0 || write (to, block, (size_t) count) != count)
        return FALSE;
    }
  errno = EINTR;
  return !stop_signal ();
}

gboolean
copy_file_to (const char *from, const char *to, GError **error)
{
  g_autoptr (FILE) source = fopen (from, "rbe");
  g_autoptr (FILE) copy = source ? fopen (to, "wbe") : NULL;

  return (copy && copy_bytes (fileno (source), fileno (copy)))
         || trouble_with (error, source && !copy ? to : from);
}
