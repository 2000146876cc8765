/* Runs DEL, REN and TYPE. */
#include "commands/commands.h"

#include "language/words.h"
#include "system/dos.h"
#include "system/input.h"
#include "system/listing.h"
#include "system/output.h"
#include "system/paths.h"
#include "system/text.h"

enum
{
  BASE_SIZE = 8,
  EXTENSION_SIZE = 3
};

static bool
is_confirmed (const char *what, const char *path)
{
  char answer;

  do
    {
      print ("Delete %s%s (Y/N)? ", what, path);
      answer = input_answer ("YN");
    }
  while (!answer);
  return answer == 'Y';
}

static bool
matches_any (const char *part, uint16_t size)
{
  const uint16_t marks = (uint16_t) strspn (part, "?");

  return marks >= size || part[marks] == '*';
}

static bool
matches_every_file (const char *pattern)
{
  const char *name = path_name (pattern), *extension = path_extension (name);

  if (dos_has_long_names ())
    return !name[strspn (name, "*?.")] && (strchr (name, '*') || length_of (name) >= BASE_SIZE);
  return matches_any (name, BASE_SIZE) && *extension && matches_any (extension + 1, EXTENSION_SIZE);
}

/* As in MS-DOS, a wildcard passes over read-only files in silence if it finds others. */
void
command_del (const char *tail)
{
  const Arguments *arguments = parse_arguments (tail, 1, 1, "/P");
  char path[PATH_SIZE];
  uint16_t error = 0;
  bool has_deleted = false;
  Search search;
  Entry entry;

  path_copy (path, arguments->first);
  if (path_is_directory (path))
    path_enter (path, "*.*");
  if (!arguments->has_switch && matches_every_file (path)
      && !is_confirmed ("every file that matches ", path))
    return;
  if (!search_first (&search, path, 0, &entry))
    fail_on (path);
  do
    {
      path_set_name (path, entry.name);
      if (arguments->has_switch && !is_confirmed ("", path))
        continue;
      if (dos_delete (path))
        has_deleted = true;
      else if (!error || dos_error != ERROR_ACCESS_DENIED)
        error = dos_error;
    }
  while (search_next (&search, &entry));
  dos_error = error;
  if (error && !(has_deleted && error == ERROR_ACCESS_DENIED))
    fail_on (arguments->first);
}

static void
rename_file (const char *from, const char *to)
{
  uint16_t attributes, error;

  if (dos_rename (from, to))
    return;
  error = dos_error;
  if (dos_attributes (to, &attributes))
    fail ("%s: it exists already", to);
  dos_error = error;
  fail_on (from);
}

/* The names are listed first, or a file could be found again under its new one. DOS 7 renames a
 * directory too. */
void
command_ren (const char *tail)
{
  const Arguments *arguments = parse_arguments (tail, 2, 2, "");
  const bool takes_directory = dos_has_long_names () && !path_is_wild (arguments->first);
  char from[PATH_SIZE], to[PATH_SIZE];
  Entry entry;
  uint16_t i;

  if (path_name (arguments->second) != arguments->second)
    fail ("%s: the new name cannot have a drive or a directory", arguments->second);
  if (!listing_add_matches (arguments->first, takes_directory ? ATTRIBUTE_DIRECTORY : 0, 0))
    fail_on (arguments->first);
  path_copy (from, arguments->first);
  path_copy (to, arguments->first);
  for (i = 0; i < listing_count; i++)
    {
      listing_get (i, &entry);
      path_set_name (from, entry.name);
      path_set_derived (to, arguments->second, from, entry.short_name); /* it replaces nothing */
      rename_file (from, to);
    }
}

void
command_type (const char *tail)
{
  const char *path = parse_arguments (tail, 1, 1, "")->first, *end = NULL;
  char text[2048];
  uint16_t count;
  Handle file;

  if (path_is_wild (path))
    fail ("%s: wildcards are not allowed here", path);
  file = dos_open (path, OPEN_READ);
  if (file == NO_HANDLE)
    fail_on (path);
  count = !path_is_nul (path);
  while (count && !end)
    {
      if (!dos_read (file, text, sizeof text, &count))
        fail_on (path);
      end = memchr (text, CTRL_Z, count);
      print_bytes (text, end ? (uint16_t) (end - text) : count);
    }
  dos_close (file);
}
