/* Copies files and trees. Devices, pipes, sockets and links that lead nowhere are left out. */
#include "cli/regression/sides/mirror.h"

#include "cli/regression/sides/scratch.h"
#include "cli/regression/stop.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

/* More than any DOS disk holds: this is a home directory, named by mistake. */
#define BYTE_LIMIT (UINT64_C (4) << 30)
enum
{
  ENTRY_LIMIT = 250000
};

void
mirror_init (Mirror *mirror, const char *root)
{
  *mirror = (Mirror){ g_strdup (root),
                      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL), 0, 0 };
}

void
mirror_clear (Mirror *mirror)
{
  g_free (mirror->root);
  g_hash_table_unref (mirror->copied);
}

char *
real_path (const char *path)
{
  char *real = realpath (path, NULL);

  return real ? real : g_canonicalize_filename (path, NULL);
}

char *
mirror_path (const Mirror *mirror, const char *path)
{
  g_autofree char *real = real_path (path);

  return g_strconcat (mirror->root, real, NULL);
}

gboolean
mirror_has (const Mirror *mirror, const char *path)
{
  g_autofree char *real = real_path (path);

  for (char *slash; !g_hash_table_contains (mirror->copied, real); *slash = '\0')
    if (!(slash = strrchr (real, '/')))
      return FALSE;
  return TRUE;
}

/* DOS's attributes are kept in these. */
static void
copy_attributes (const char *from, const char *to)
{
  static char names[XATTR_LIST_MAX], value[XATTR_SIZE_MAX];
  const ssize_t length = listxattr (from, names, XATTR_LIST_MAX);

  for (const char *name = names; name < names + MAX (length, 0); name += strlen (name) + 1)
    {
      const ssize_t size
          = g_str_has_prefix (name, "user.") ? getxattr (from, name, value, XATTR_SIZE_MAX) : -1;

      if (size >= 0)
        setxattr (to, name, value, (size_t) size, 0);
    }
}

static gboolean
copy_file (const char *from, const char *to, GError **error)
{
  g_autoptr (FILE) source = fopen (from, "rbe");
  g_autoptr (FILE) copy = source ? fopen (to, "wbxe") : NULL;

  return (copy && copy_bytes (fileno (source), fileno (copy)))
         || trouble (error, "cannot make a private copy of %s: %s", from, g_strerror (errno));
}

/* The shortest way from a link's directory to its target, both being real paths. */
static char *
way_between (const char *link, const char *target)
{
  GString *way = g_string_new (NULL);
  size_t shared = 0;

  for (size_t i = 0; link[i] && (link[i] == target[i] || (link[i] == '/' && !target[i])); i++)
    {
      shared = link[i] == '/' ? i : shared;
      if (!target[i])
        break;
    }
  for (const char *at = link + shared + 1; *at; at++)
    if (*at == '/')
      g_string_append (way, "../");
  g_string_append_printf (way, ".%s", target + shared);
  return g_string_free (way, FALSE);
}

static gboolean
copy_link (Mirror *mirror, const char *from, const char *to, gboolean follows_links, GError **error)
{
  g_autofree char *target = realpath (from, NULL);
  g_autofree char *way = target ? way_between (from, target) : NULL;

  if (!target)
    return TRUE;
  if (symlink (way, to) != 0 && errno != EEXIST)
    return trouble_with (error, to);
  return !follows_links || mirror_copy (mirror, target, TRUE, error);
}

static gboolean copy_entry (Mirror *mirror, const char *from, gboolean follows_links,
                            GError **error);

static gboolean
copy_directory (Mirror *mirror, const char *from, const char *to, gboolean follows_links,
                GError **error)
{
  g_autoptr (GDir) entries = g_dir_open (from, 0, NULL);

  if (mkdir (to, S_IRWXU) != 0 && errno != EEXIST)
    return trouble_with (error, to);
  for (const char *entry; entries && (entry = g_dir_read_name (entries));)
    {
      g_autofree char *inner = g_build_filename (from, entry, NULL);

      if (!scratch_is_one (inner) && !copy_entry (mirror, inner, follows_links, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
copy_entry (Mirror *mirror, const char *from, gboolean follows_links, GError **error)
{
  g_autofree char *to = g_strconcat (mirror->root, from, NULL);
  struct stat status;

  if (lstat (from, &status) != 0)
    return TRUE;
  if (S_ISLNK (status.st_mode))
    return copy_link (mirror, from, to, follows_links, error);
  if (!S_ISDIR (status.st_mode) && (!S_ISREG (status.st_mode) || access (to, F_OK) == 0))
    return TRUE;
  mirror->bytes += (uint64_t) status.st_size;
  if (mirror->bytes > BYTE_LIMIT || ++mirror->entries > ENTRY_LIMIT)
    return trouble (
        error,
        "the drives are too big to copy (4 GiB or %d files, at %s); map smaller ones with --drive",
        ENTRY_LIMIT, from);
  if (!stop_check (error)
      || !(S_ISDIR (status.st_mode) ? copy_directory (mirror, from, to, follows_links, error)
                                    : copy_file (from, to, error)))
    return FALSE;
  copy_attributes (from, to);
  return (chmod (to, status.st_mode & 0777) == 0
          && utimensat (AT_FDCWD, to, (struct timespec[]){ status.st_atim, status.st_mtim }, 0)
                 == 0)
         || trouble_with (error, to);
}

gboolean
mirror_copy (Mirror *mirror, const char *path, gboolean follows_links, GError **error)
{
  g_autofree char *real = real_path (path), *copy = mirror_path (mirror, path);
  g_autofree char *above = g_path_get_dirname (copy);

  if (g_mkdir_with_parents (above, S_IRWXU) != 0)
    return trouble_with (error, above);
  return !g_hash_table_add (mirror->copied, g_strdup (real))
         || copy_entry (mirror, real, follows_links, error);
}
