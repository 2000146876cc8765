/* Scratch directories. */
#include "tests/support/scratch.h"

#include <ftw.h>
#include <glib.h>
#include <glib/gstdio.h>

char *
scratch_new (void)
{
  char *path = g_dir_make_tmp ("dosplug-XXXXXX", NULL);

  if (!path)
    g_error ("cannot make a scratch directory");

  g_autofree char *drive = g_build_filename (path, "c", NULL);

  g_mkdir (drive, 0700);
  return path;
}

static int
remove_entry (const char *path, const struct stat *status G_GNUC_UNUSED, int kind G_GNUC_UNUSED,
              struct FTW *where G_GNUC_UNUSED)
{
  g_remove (path);
  return 0;
}

void
scratch_remove (const char *path)
{
  nftw (path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}
