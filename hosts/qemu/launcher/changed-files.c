/* Pairs the files that a scratch disk had before a run with those that it has after.
 *
 * A first cluster stays with a file that is renamed, but DOS also gives it to a new file once the
 * old one is deleted, and an empty file has none. So the pairs are found by several keys, the
 * surest first. A file that none of them finds counts as deleted and made anew, which loses no
 * data. */
#include "hosts/qemu/launcher/changed-files.h"

#include <string.h>

typedef struct
{
  const GPtrArray *before, *after;
  GHashTable *partners; /* from a file of either list to that of the other */
} Pairing;

/* What two files must have in common to be one. */
typedef enum
{
  SAME_PATH = 0x01, /* the name, in directories that are a pair */
  SAME_NAME = 0x02,
  SAME_SLOT = 0x04,
  SAME_CLUSTER = 0x08,
  SAME_TIME = 0x10,
  SAME_DATA = 0x20,
  SAME_START = 0x40, /* the old file's first sector */
  DIRECTORIES = 0x80 /* the key is for them, and not for files */
} Key;

static const unsigned keys[] = {
  DIRECTORIES | SAME_CLUSTER | SAME_TIME, /* DOS never changes a directory's time */
  DIRECTORIES | SAME_PATH,
  SAME_PATH | SAME_CLUSTER | SAME_TIME | SAME_DATA, /* untouched */
  SAME_NAME | SAME_CLUSTER | SAME_TIME | SAME_DATA, /* moved; this tells empty files apart */
  SAME_CLUSTER | SAME_TIME | SAME_DATA,             /* renamed */
  SAME_PATH | SAME_CLUSTER,                         /* updated */
  SAME_CLUSTER | SAME_START,                        /* updated and renamed */
  SAME_PATH | SAME_SLOT,                            /* truncated and written again */
  SAME_PATH | SAME_TIME | SAME_DATA                 /* moved on the disk by a defragmenter */
};

static const ScratchFile *
partner_of (const Pairing *pairing, const ScratchFile *file)
{
  return g_hash_table_lookup (pairing->partners, file);
}

static void
pair (Pairing *pairing, const ScratchFile *before, const ScratchFile *after)
{
  g_hash_table_insert (pairing->partners, (void *) before, (void *) after);
  g_hash_table_insert (pairing->partners, (void *) after, (void *) before);
}

static gboolean
takes_part (const Pairing *pairing, const ScratchFile *file, unsigned key)
{
  return !partner_of (pairing, file) && scratch_file_is_directory (file) == !!(key & DIRECTORIES)
         && (file->entry.size || !(key & SAME_START));
}

/* `directory` is the file's, as it was before. */
static char *
key_of (const ScratchFile *file, const ScratchFile *directory, unsigned key)
{
  return g_strdup_printf ("%p/%s/%u/%u/%u/%s", key & SAME_PATH ? (const void *) directory : NULL,
                          key & (SAME_PATH | SAME_NAME) ? file->name : "",
                          key & SAME_SLOT ? file->slot : 0, key & SAME_CLUSTER ? file->cluster : 0,
                          key & SAME_TIME ? (unsigned) file->entry.date << 16 | file->entry.time
                                          : 0,
                          key & SAME_DATA ? file->checksum : "");
}

static gboolean
starts_alike (const ScratchFile *before, const ScratchFile *after)
{
  const gsize size = g_bytes_get_size (before->start);

  return g_bytes_get_size (after->start) >= size
         && memcmp (g_bytes_get_data (before->start, NULL), g_bytes_get_data (after->start, NULL),
                    size)
                == 0;
}

/* A key that several old files have pairs none of them. */
static void
pair_by (Pairing *pairing, unsigned key)
{
  g_autoptr (GHashTable) old = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < pairing->before->len; i++)
    {
      ScratchFile *file = pairing->before->pdata[i];
      char *text = takes_part (pairing, file, key) ? key_of (file, file->parent, key) : NULL;

      if (text)
        g_hash_table_insert (old, text, g_hash_table_contains (old, text) ? NULL : file);
    }
  for (guint i = 0; i < pairing->after->len; i++)
    {
      const ScratchFile *file = pairing->after->pdata[i];
      g_autofree char *text = takes_part (pairing, file, key)
                                  ? key_of (file, partner_of (pairing, file->parent), key)
                                  : NULL;
      const ScratchFile *found = text ? g_hash_table_lookup (old, text) : NULL;

      if (found && !partner_of (pairing, found)
          && (!(key & SAME_START) || starts_alike (found, file)))
        pair (pairing, found, file);
    }
}

/* ---- The changes ---- */

static void
change_free (void *change)
{
  g_free (((FileChange *) change)->failure);
  g_free (change);
}

GPtrArray *
changed_files_new (void)
{
  return g_ptr_array_new_with_free_func (change_free);
}

static void
add_change (GPtrArray *changes, GHashTable *by_file, const ScratchFile *before,
            const ScratchFile *after)
{
  FileChange *change = g_new (FileChange, 1);

  *change = (FileChange){ .index = changes->len, .before = before, .after = after };
  g_ptr_array_add (changes, change);
  if (before)
    g_hash_table_insert (by_file, (void *) before, change);
  if (after)
    g_hash_table_insert (by_file, (void *) after, change);
}

static void
link_changes (FileChange **changes, guint count, GHashTable *by_file)
{
  g_autoptr (GHashTable) by_path = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < count; i++)
    {
      FileChange *change = changes[i];
      const ScratchFile *before = change->before;

      change->from = before ? g_hash_table_lookup (by_file, before->parent) : NULL;
      change->to = change->after ? g_hash_table_lookup (by_file, change->after->parent) : NULL;
      if (before)
        g_hash_table_insert (by_path, key_of (before, before->parent, SAME_PATH), change);
    }
  for (guint i = 0; i < count; i++)
    if (changes[i]->to)
      {
        g_autofree char *path = key_of (changes[i]->after, changes[i]->to->before, SAME_PATH);
        const FileChange *holder = g_hash_table_lookup (by_path, path);

        changes[i]->predecessor = holder == changes[i] ? NULL : holder;
      }
}

void
changed_files_add (GPtrArray *changes, const ScratchFiles *before, const ScratchFiles *after)
{
  g_autoptr (GHashTable) partners = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) by_file = g_hash_table_new (NULL, NULL);
  Pairing pairing = { scratch_files_list (before), scratch_files_list (after), partners };
  const guint first = changes->len;

  pair (&pairing, pairing.before->pdata[0], pairing.after->pdata[0]);
  for (size_t i = 0; i < G_N_ELEMENTS (keys); i++)
    pair_by (&pairing, keys[i]);
  for (guint i = 0; i < pairing.after->len; i++)
    add_change (changes, by_file, partner_of (&pairing, pairing.after->pdata[i]),
                pairing.after->pdata[i]);
  for (guint i = pairing.before->len; i-- > 0;)
    if (!partner_of (&pairing, pairing.before->pdata[i]))
      add_change (changes, by_file, pairing.before->pdata[i], NULL);
  link_changes ((FileChange **) changes->pdata + first, changes->len - first, by_file);
}

gboolean
file_change_moves (const FileChange *change)
{
  return change->before && change->after
         && (change->from != change->to || strcmp (change->before->name, change->after->name) != 0);
}

gboolean
file_change_writes (const FileChange *change)
{
  return change->after && !scratch_file_is_directory (change->after)
         && (!change->before || strcmp (change->before->checksum, change->after->checksum) != 0);
}

gboolean
file_change_dates (const FileChange *change)
{
  return change->before && change->after && !scratch_file_is_directory (change->after)
         && (change->before->entry.date != change->after->entry.date
             || change->before->entry.time != change->after->entry.time);
}

char *
file_change_describe (const FileChange *change)
{
  const ScratchFile *before = change->before, *after = change->after;

  if (!after)
    return g_strconcat (before->entry.path, " (deleted)", NULL);
  if (!before)
    return g_strconcat (after->entry.path, " (new)", NULL);
  if (file_change_moves (change))
    return g_strdup_printf ("%s (%srenamed from %s)", after->entry.path,
                            file_change_writes (change) ? "changed, and " : "", before->entry.path);
  return file_change_writes (change) || file_change_dates (change)
                 || before->entry.attributes != after->entry.attributes
             ? g_strconcat (after->entry.path, " (changed)", NULL)
             : NULL;
}
