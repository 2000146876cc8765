/* Reads an archive's members into a tree, within the limits that docs/drives.md states. */
#include "hosts/run/drives/archive/tree.h"

#include <string.h>
#include <sys/stat.h>
#include <time.h>

#define EXPANSION_MAX ((uint64_t) 2 << 30)

enum
{
  MEMBERS_MAX = 200000,
  PATH_LENGTH_MAX = 1024, /* in UTF-8; DOS could find_or_add nothing beyond it */
  FIRST_YEAR = 1980 - 1900,
  LAST_YEAR = 2107 - 1900,
  FIRST_STAMP = 0x00210000
};

static uint32_t
stamp_of (struct archive_entry *entry)
{
  const time_t when = archive_entry_mtime (entry);
  struct tm t;

  if (!localtime_r (&when, &t) || t.tm_year < FIRST_YEAR || t.tm_year > LAST_YEAR)
    return FIRST_STAMP;
  return (uint32_t) (t.tm_year - FIRST_YEAR) << 25
         | (uint32_t) ((t.tm_mon + 1) << 21 | t.tm_mday << 16 | t.tm_hour << 11 | t.tm_min << 5
                       | MIN (t.tm_sec, 59) / 2);
}

/* With single slashes and no "."; NULL if it is absolute or climbs. */
static char *
path_within (const char *given)
{
  if (!given || strlen (given) > PATH_LENGTH_MAX || strspn (given, "/\\")
      || (g_ascii_isalpha (given[0]) && given[1] == ':'))
    return NULL;

  g_auto (GStrv) names = g_strsplit_set (given, "/\\", -1);
  g_autoptr (GString) path = g_string_new (NULL);

  for (char **name = names; *name; name++)
    if (strcmp (*name, "..") == 0)
      return NULL;
    else if (**name && strcmp (*name, ".") != 0)
      g_string_append_printf (path, "%s%s", path->len ? "/" : "", *name);
  return g_strdup (path->str);
}

static void
member_free (void *data)
{
  ArchiveMember *member = data;

  g_clear_pointer (&member->children, g_ptr_array_unref);
  g_free (member->short_name);
  g_free (member->path);
  g_free (member);
}

/* Finds or makes a member, and the directories above it. NULL if one of the other kind is there. */
static ArchiveMember *
find_or_add (ArchiveTree *tree, const char *path, gboolean is_directory, uint32_t stamp)
{
  ArchiveMember *member = g_hash_table_lookup (tree->members, path);

  if (member)
    return (member->children != NULL) == is_directory ? member : NULL;

  const char *slash = strrchr (path, '/');
  g_autofree char *above = g_strndup (path, slash ? (gsize) (slash - path) : 0);
  ArchiveMember *parent = *path ? find_or_add (tree, above, TRUE, stamp) : NULL;

  if (*path && !parent)
    return NULL;
  member = g_new (ArchiveMember, 1);
  *member = (ArchiveMember){ .path = g_strdup (path),
                             .parent = parent,
                             .children = is_directory ? g_ptr_array_new () : NULL,
                             .info = { .stamp = stamp, .attributes = DOSPLUG_FILE_DIRECTORY },
                             .fd = -1 };
  member->name = member->path + (slash ? slash + 1 - path : 0);
  g_hash_table_insert (tree->members, member->path, member);
  if (parent)
    g_ptr_array_add (parent->children, member);
  return member;
}

static void
describe_file (ArchiveTree *tree, ArchiveMember *member, const ArchiveHeader *found)
{
  g_autofree char *link = path_within (found->link);
  const ArchiveMember *source = link ? g_hash_table_lookup (tree->members, link) : NULL;

  member->info.attributes
      = DOSPLUG_FILE_ARCHIVE
        | (archive_entry_perm (found->entry) & S_IWUSR ? 0 : DOSPLUG_FILE_READ_ONLY);
  member->info.size
      = source ? source->info.size : (uint64_t) MAX (archive_entry_size (found->entry), 0);
  member->number = source ? source->number : found->number;
  member->fd = source ? source->fd : -1;
  member->offset = source ? source->offset : 0;
}

/* Returns the member, if it is a file. */
static ArchiveMember *
add_member (ArchiveTree *tree, const ArchiveHeader *found)
{
  const unsigned type = archive_entry_filetype (found->entry);
  const uint32_t stamp = stamp_of (found->entry);
  g_autofree char *path = type == AE_IFREG || type == AE_IFDIR ? path_within (found->path) : NULL;
  ArchiveMember *member = path ? find_or_add (tree, path, type == AE_IFDIR, stamp) : NULL;

  if (!member)
    return NULL;
  member->info.stamp = stamp;
  if (!member->children)
    describe_file (tree, member, found);
  tree->checksum = tree->checksum * 31 + g_str_hash (path) + stamp + (uint32_t) member->info.size;
  return member->children ? NULL : member;
}

static gboolean
is_within_bounds (const ArchiveTree *tree, uint32_t headers, GError **error)
{
  if (MAX (g_hash_table_size (tree->members), headers) > MEMBERS_MAX)
    g_set_error_literal (error, ARCHIVE_DRIVE_ERROR, 0, "it has more than 200,000 members");
  else if (tree->packed_size > EXPANSION_MAX)
    g_set_error_literal (error, ARCHIVE_DRIVE_ERROR, 0, "it expands to more than 2 GiB");
  else
    return TRUE;
  return FALSE;
}

/* A file is the same under both its names if it lies in the same place, and so are its directories.
 */
static void
take_short_names (GHashTable *by_offset, int fd)
{
  g_autoptr (ArchiveReader) reader = archive_reader_new (fd, READ_DISC_PLAIN_NAMES, NULL);
  const ArchiveHeader *found;

  while (reader && (found = archive_reader_next (reader, NULL)) && found->entry
         && found->number <= MEMBERS_MAX)
    {
      const int64_t offset
          = found->path && !found->link && archive_entry_filetype (found->entry) == AE_IFREG
                ? archive_reader_offset (reader)
                : -1;
      ArchiveMember *member = g_hash_table_lookup (by_offset, &offset);
      g_auto (GStrv) names = member ? g_strsplit (found->path, "/", -1) : NULL;

      for (guint i = member ? g_strv_length (names) : 0; i-- > 0 && member->parent;
           member = member->parent)
        if (!member->short_name)
          member->short_name = g_strdup (names[i]);
    }
}

static int
compare_names (const void *a, const void *b)
{
  const ArchiveMember *first = *(ArchiveMember *const *) a, *second = *(ArchiveMember *const *) b;

  return g_ascii_strcasecmp (first->short_name ? first->short_name : first->name,
                             second->short_name ? second->short_name : second->name);
}

/* A disc's directories are sorted, but libarchive goes by where the data lies. */
static void
sort_children (void *path G_GNUC_UNUSED, void *member, void *context G_GNUC_UNUSED)
{
  if (((ArchiveMember *) member)->children)
    g_ptr_array_sort (((ArchiveMember *) member)->children, compare_names);
}

gboolean
archive_tree_read (ArchiveTree *tree, int fd, gboolean is_disc, GError **error)
{
  g_autoptr (ArchiveReader) reader = archive_reader_new (fd, is_disc ? READ_DISC : READ_ZIP, error);
  g_autoptr (GHashTable) by_offset
      = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  const ArchiveHeader *found = NULL;

  *tree = (ArchiveTree){ .members
                         = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, member_free) };
  find_or_add (tree, "", TRUE, FIRST_STAMP);
  while (reader && (found = archive_reader_next (reader, error)) && found->entry)
    {
      ArchiveMember *file = add_member (tree, found);

      if (file && is_disc && !found->link && (file->offset = archive_reader_offset (reader)) >= 0)
        {
          file->fd = fd;
          g_hash_table_insert (by_offset, g_memdup2 (&file->offset, sizeof file->offset), file);
        }
      if (file && file->fd < 0)
        tree->packed_size += MIN (file->info.size, EXPANSION_MAX + 1);
      if (!is_within_bounds (tree, found->number, error))
        return FALSE;
    }
  if (found && is_disc)
    {
      take_short_names (by_offset, fd);
      g_hash_table_foreach (tree->members, sort_children, NULL);
    }
  return found != NULL;
}

void
archive_tree_clear (ArchiveTree *tree)
{
  g_clear_pointer (&tree->members, g_hash_table_unref);
}
