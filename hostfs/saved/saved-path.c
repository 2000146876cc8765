/* Saves a path so that it can be followed in other listings than those that made its aliases.
 *
 * Beside the short path go its long names: a string for each component, which is the drive's
 * spelling of it, or empty if the short name is its own. */
#include <string.h>

#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"
#include "hostfs/paths/walk.h"
#include "hostfs/saved/parts.h"
#include "hostfs/saved/saved-listing.h"

void
long_names_add (GString *long_names, const FsDrive *drive, const char name[FS_NAME_SIZE],
                const char *spelling)
{
  if (!spelling || name_is_own (drive->fs->codepage, name, spelling))
    spelling = "";
  pack_string (long_names, spelling, strlen (spelling));
}

/* Returns the number of components. */
static size_t
add_path (GString *long_names, const Entry *entry)
{
  const size_t above = entry->listing->entry ? add_path (long_names, entry->listing->entry) : 0;

  long_names_add (long_names, entry->listing->drive, entry->name, entry->spelling);
  return above + 1;
}

GString *
long_names_of (const Entry *entry)
{
  g_autoptr (GString) long_names = g_string_new (NULL);
  const size_t count = add_path (long_names, entry);

  return long_names->len > count ? g_steal_pointer (&long_names) : NULL;
}

static DosError
find_alias (FsDrive *drive, const char *directory, const char *spelling, char alias[NAME_TEXT_SIZE])
{
  Listing *listing = NULL;

  walk_begin (drive);

  const DosError error = walk_to_listing (drive, directory, &listing);
  const Entry *entry = error ? NULL : listing_find_spelling (listing, spelling);

  if (!entry)
    return error ? error : DOS_ERROR_PATH_NOT_FOUND;
  name_to_text (entry->name, alias);
  return DOS_OK;
}

DosError
path_find_again (FsDrive *drive, const char *former, Packed long_names, char path[FS_PATH_SIZE])
{
  g_auto (GStrv) components = g_strsplit (former, "\\", 0);

  path[0] = '\0';
  for (char **component = components; *component; component++)
    {
      g_autofree char *spelling = unpack_spelling (&long_names);
      const bool is_long = spelling && *spelling;
      char alias[NAME_TEXT_SIZE];
      const DosError error = is_long ? find_alias (drive, path, spelling, alias) : DOS_OK;

      if (error)
        return error;
      if (component != components)
        g_strlcat (path, "\\", FS_PATH_SIZE);
      if (g_strlcat (path, is_long ? alias : *component, FS_PATH_SIZE) >= FS_PATH_SIZE)
        return DOS_ERROR_PATH_NOT_FOUND;
    }
  return DOS_OK;
}
