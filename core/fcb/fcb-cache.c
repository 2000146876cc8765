/* Keeps open the files that FCBs have used most recently. */
#include "core/dos.h"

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
}

FcbFile *
fcb_cache_add (Dos *dos, OpenFile *file, uint16_t serial)
{
  FcbFile *oldest = dos->fcbs.files;

  for (FcbFile *cached = oldest; cached < dos->fcbs.files + FCB_LIMIT && oldest->file; cached++)
    if (!cached->file || cached->last_use < oldest->last_use)
      oldest = cached;
  fcb_release (dos, oldest);
  *oldest = (FcbFile){ file, serial, ++dos->fcbs.uses, file_size (file) };
  return oldest;
}

FcbFile *
fcb_cache_find (Dos *dos, const FcbLink *link)
{
  for (FcbFile *cached = dos->fcbs.files; cached < dos->fcbs.files + FCB_LIMIT; cached++)
    if (cached->file && cached->serial == link->serial && link->flags & (LINK_OPEN | LINK_CLOSED))
      {
        cached->last_use = ++dos->fcbs.uses;
        return cached;
      }
  return NULL;
}
