/* Finds the path that an OS file has on a directory drive. */
#include <stdlib.h>

#include "hostfs/os/io.h"
#include "hostfs/paths/walk.h"

static char *
short_path_of (FsDrive *drive, const char *relative)
{
  g_auto (GStrv) spellings = g_strsplit (relative, "/", -1);
  char path[FS_PATH_SIZE];
  Entry *entry = NULL;
  Info info;

  for (char **spelling = spellings; *spelling; spelling++)
    {
      Listing *listing = entry ? listing_of_directory (entry) : drive->root;

      entry = listing_refresh (listing) ? NULL : listing_find_spelling (listing, *spelling);
      if (!entry || drive->backend->describe (entry, &info))
        return NULL;
    }
  return entry_short_path (entry, path) ? g_strdup (path) : NULL;
}

char *
fs_path_of_os_file (FsDrive *drive, const char *os_path)
{
  /* A link keeps its own name where it can, since a program finds its files beside that. */
  g_autofree char *directory = g_path_get_dirname (os_path);
  g_autofree char *name = g_path_get_basename (os_path);
  g_autofree char *real_directory = realpath (directory, NULL);
  g_autofree char *as_named = real_directory ? g_build_filename (real_directory, name, NULL) : NULL;
  g_autofree char *real = realpath (os_path, NULL);
  const char *candidates[] = { as_named, real };

  walk_begin (drive);
  for (size_t i = 0; i < G_N_ELEMENTS (candidates); i++)
    for (size_t layer = 0; layer < G_N_ELEMENTS (drive->real_paths); layer++)
      {
        const char *relative = os_relative_path (drive->real_paths[layer], candidates[i]);
        char *path = relative ? short_path_of (drive, relative) : NULL;
        if (path)
          return path;
      }
  return NULL;
}
