/* Keeps open the files that FCBs have used most recently. */
#include <string.h>

#include "core/dos.h"

typedef struct
{
  FcbKey key;
  FsLink *link;
} EvictedFile;

void
fcb_release (Dos *dos, FcbFile *cached)
{
  if (cached->file)
    file_destroy (dos, g_steal_pointer (&cached->file));
}

void
fcb_close_own (Dos *dos)
{
  for (FcbFile *cached = dos->fcbs.files; cached < dos->fcbs.files + FCB_LIMIT; cached++)
    if (cached->file && file_is_own (dos, cached->file))
      fcb_release (dos, cached);
}

void
fcb_close_drive (Dos *dos, uint8_t drive)
{
  for (FcbFile *cached = dos->fcbs.files; cached < dos->fcbs.files + FCB_LIMIT; cached++)
    if (cached->file && cached->file->drive == drive)
      fcb_release (dos, cached);
}

void
fcb_close_all (Dos *dos)
{
  for (FcbFile *cached = dos->fcbs.files; cached < dos->fcbs.files + FCB_LIMIT; cached++)
    fcb_release (dos, cached);
  g_clear_pointer (&dos->fcbs.evicted, g_hash_table_unref);
}

/* ---- Telling FCBs apart ---- */

static FcbKey
key_of (const Fcb *fcb)
{
  FcbKey key
      = { .serial = fcb->link.serial, .drive = fcb->link.drive, .directory = fcb->link.directory };

  memcpy (key.name, fcb->name, sizeof key.name);
  return key;
}

/* A program may change the name in an open FCB, so that is compared only when it has to be. */
static bool
is_key_of (const Dos *dos, const FcbKey *key, const Fcb *fcb)
{
  if (key->serial != fcb->link.serial || !(fcb->link.flags & (LINK_OPEN | LINK_CLOSED)))
    return false;
  return !key->drive
         || (key->drive == fcb->link.drive && key->directory == fcb->link.directory
             && (!dos->fcbs.has_wrapped || memcmp (key->name, fcb->name, sizeof key->name) == 0));
}

static bool
is_serial_cached (const Dos *dos, uint16_t serial)
{
  for (const FcbFile *cached = dos->fcbs.files; cached < dos->fcbs.files + FCB_LIMIT; cached++)
    if (cached->file && cached->key.serial == serial)
      return true;
  return false;
}

uint16_t
fcb_new_serial (Dos *dos)
{
  do
    dos->fcbs.has_wrapped |= ++dos->fcbs.last_serial == 0;
  while (is_serial_cached (dos, dos->fcbs.last_serial));
  return dos->fcbs.last_serial;
}

/* ---- Files that the cache has no room for ---- */

static void
evicted_file_free (void *evicted)
{
  fs_release_link (((EvictedFile *) evicted)->link);
  g_free (evicted);
}

void
fcb_evict (Dos *dos, FcbFile *cached)
{
  if (cached->file && cached->file->handle)
    {
      const EvictedFile evicted = { cached->key, fs_keep_link (cached->file->handle) };

      if (!dos->fcbs.evicted)
        dos->fcbs.evicted = g_hash_table_new_full (NULL, NULL, NULL, evicted_file_free);
      g_hash_table_insert (dos->fcbs.evicted, GUINT_TO_POINTER (cached->key.serial),
                           g_memdup2 (&evicted, sizeof evicted));
    }
  fcb_release (dos, cached);
}

static const EvictedFile *
find_evicted (const Dos *dos, const Fcb *fcb)
{
  const EvictedFile *evicted
      = dos->fcbs.evicted
            ? g_hash_table_lookup (dos->fcbs.evicted, GUINT_TO_POINTER (fcb->link.serial))
            : NULL;

  return evicted && is_key_of (dos, &evicted->key, fcb) ? evicted : NULL;
}

bool
fcb_evicted_path (const Dos *dos, const Fcb *fcb, char path[FS_PATH_SIZE])
{
  const EvictedFile *evicted = find_evicted (dos, fcb);

  return evicted && fs_link_path (evicted->link, path);
}

void
fcb_forget_evicted (Dos *dos, const Fcb *fcb)
{
  if (find_evicted (dos, fcb))
    g_hash_table_remove (dos->fcbs.evicted, GUINT_TO_POINTER (fcb->link.serial));
}

/* ---- The cache ---- */

FcbFile *
fcb_cache_add (Dos *dos, OpenFile *file, const Fcb *fcb)
{
  FcbFile *oldest = dos->fcbs.files;

  for (FcbFile *cached = oldest; cached < dos->fcbs.files + FCB_LIMIT && oldest->file; cached++)
    if (!cached->file || cached->last_use < oldest->last_use)
      oldest = cached;
  fcb_forget_evicted (dos, fcb);
  fcb_evict (dos, oldest);
  *oldest = (FcbFile){ file, key_of (fcb), ++dos->fcbs.uses, file_size (file) };
  return oldest;
}

FcbFile *
fcb_cache_find (Dos *dos, const Fcb *fcb)
{
  for (FcbFile *cached = dos->fcbs.files; cached < dos->fcbs.files + FCB_LIMIT; cached++)
    if (cached->file && is_key_of (dos, &cached->key, fcb))
      {
        cached->last_use = ++dos->fcbs.uses;
        return cached;
      }
  return NULL;
}
