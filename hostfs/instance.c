/* Makes, ticks and frees an instance's file system. */
#include "hostfs/instance.h"

#include "hostfs/files/share.h"

Fs *
fs_new (const Codepage *codepage, bool share)
{
  Fs *fs = g_new (Fs, 1);

  *fs = (Fs){ .codepage = codepage,
              .share = share,
              .eviction_interval = EVICTION_INTERVAL,
              .cached_names_max = CACHED_NAMES_MAX };
  fs_new_epoch (fs);
  return fs;
}

void
fs_free (Fs *fs)
{
  if (!fs)
    return;
  cache_free_spare_blocks (fs);
  g_free (fs->loss.file);
  g_free (fs);
}

void
fs_tick (Fs *fs)
{
  cache_free_spare_blocks (fs); /* those that nothing has wanted since the last tick */
  for (const GList *link = fs->files.head; link; link = link->next)
    {
      cache_forget (link->data);
      share_review (link->data);
    }
  fs_new_epoch (fs);
  for (const GList *link = fs->drives.head; link; link = link->next)
    {
      FsDrive *drive = link->data;
      if (drive->backend->tick)
        drive->backend->tick (drive);
    }
}

void
fs_keep_case (Fs *fs, bool on)
{
  fs->keeps_case = on;
}
