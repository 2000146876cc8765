/* Tells whether a file has changed, since a state was saved or its disk was taken out.
 *
 * A small file is compared whole. A large one is compared by its ends and its time, unless the next
 * write might leave that time as it is: then it is compared whole too. The digests of its parts are
 * kept, so that each further save reads only what has been written. */
#include "hostfs/os/stamp.h"
#include "hostfs/saved/parts.h"

enum
{
  END_SIZE = 32 * 1024,
  RECENT_SECONDS = 4 /* two steps of a DOS time */
};

/* Adds bytes of the file to a digest. False if they cannot be read, and then it adds none. */
static bool
digest_bytes (Store *store, uint32_t position, uint32_t count, uint64_t *digest)
{
  g_autofree uint8_t *bytes = g_malloc (MAX (count, 1));
  uint32_t done = 0;
  const DosError error = count ? store->ops->read (store, position, bytes, count, &done) : DOS_OK;

  *digest = digest_add (*digest, bytes, error ? 0 : done);
  return !error;
}

static FsFingerprint
fingerprint_of_ends (File *file, FsStamp stamp)
{
  const uint64_t whole_size = cache_size (file);
  const uint32_t size = (uint32_t) MIN (whole_size, UINT32_MAX);
  const uint32_t head = MIN (size, END_SIZE), tail = MIN (size - head, END_SIZE);
  FsFingerprint print
      = { .size = size,
          .modified = head + tail < size ? store_modification_time (file->store, stamp) : 0 };

  if (!digest_bytes (file->store, 0, head, &print.digest)
      || !digest_bytes (file->store, size - tail, tail, &print.digest))
    print.stamp = stamp;
  return print;
}

/* 0 if it cannot be read. The last part is never kept, since a write beyond it changes it. */
static uint64_t
digest_whole (File *file, const FsFingerprint *ends)
{
  const uint32_t parts = ends->size / DIGESTED_PART_SIZE;
  uint64_t digest = 0;

  /* A DOS time is too coarse to show that another process has written to a host's own drive. */
  const bool is_blind = file->store->fd < 0 && !file->store->drive->stores_positions;

  if (is_blind || (file->digested_at && file->digested_at != ends->modified))
    g_clear_pointer (&file->digests, g_array_unref);
  if (!file->digests)
    file->digests = g_array_new (FALSE, TRUE, sizeof (uint64_t));
  file->digested_at = ends->modified;
  g_array_set_size (file->digests, parts);
  for (uint32_t i = 0; i < parts; i++)
    {
      uint64_t part = g_array_index (file->digests, uint64_t, i);

      if (!part && !digest_bytes (file->store, i * DIGESTED_PART_SIZE, DIGESTED_PART_SIZE, &part))
        return 0;
      g_array_index (file->digests, uint64_t, i) = part;
      part = GUINT64_TO_LE (part);
      digest = digest_add (digest, &part, sizeof part);
    }
  return digest_bytes (file->store, parts * DIGESTED_PART_SIZE, ends->size % DIGESTED_PART_SIZE,
                       &digest)
             ? digest | 1
             : 0;
}

/* A write keeps a file's time if that is the present one, or if the program then sets it back. */
static bool
may_change_unnoticed (const File *file, FsStamp stamp)
{
  if (file->store->drive->read_only)
    return false;
  for (const GList *link = file->handles.head; link; link = link->next)
    if (((const FsHandle *) link->data)->access != FS_ACCESS_READ)
      return true;
  return stamp >= stamp_from_time (time (NULL) - RECENT_SECONDS);
}

FsFingerprint
fingerprint_take (File *file, FsStamp stamp)
{
  FsFingerprint print = fingerprint_of_ends (file, stamp);

  if (print.size > 2 * END_SIZE && may_change_unnoticed (file, stamp))
    print.whole = digest_whole (file, &print);
  return print;
}

bool
fingerprint_matches (File *file, FsStamp stamp, const FsFingerprint *before)
{
  const FsFingerprint now = fingerprint_of_ends (file, stamp);

  if (now.size != before->size)
    return false;
  if (before->stamp || (before->size && !before->digest) /* see FsFingerprint */)
    return stamp == before->stamp;
  if (now.digest != before->digest)
    return false;
  g_clear_pointer (&file->digests, g_array_unref);
  return before->whole ? digest_whole (file, &now) == before->whole
                       : now.modified == before->modified;
}
