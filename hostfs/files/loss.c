/* Records that data which a write had accepted is lost, for the host to report. */
#include "hostfs/files/file.h"
#include "hostfs/instance.h"
#include "hostfs/names/link.h"

static char *
name_of (const FsDrive *drive, const Link *link)
{
  char path[FS_PATH_SIZE];

  link_path (link, path);

  g_autofree char *text = codepage_to_utf8 (drive->fs->codepage, path);
  return drive->letter ? g_strdup_printf ("%c:\\%s", drive->letter, text) : g_steal_pointer (&text);
}

void
loss_note (FsDrive *drive, const Link *link, DosError cause)
{
  FsLoss *loss = &drive->fs->loss;
  g_autofree char *name = name_of (drive, link);

  if (loss->file)
    loss->has_others |= g_strcmp0 (name, loss->file) != 0;
  else
    *loss = (FsLoss){ .file = g_steal_pointer (&name), .cause = cause };
}

void
fs_note_loss (FsHandle *handle, DosError cause)
{
  loss_note (handle->store->drive, handle->store->link, cause);
}

const FsLoss *
fs_loss (const Fs *fs)
{
  return fs->loss.file ? &fs->loss : NULL;
}

void
fs_set_letter (FsDrive *drive, char letter)
{
  drive->letter = letter;
}
