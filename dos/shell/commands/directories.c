/* Runs the commands for directories and drives: CD, MD, RD, TRUENAME and VOL. */
#include "commands/commands.h"

#include "language/prompt.h"
#include "language/words.h"
#include "system/dos.h"
#include "system/output.h"
#include "system/paths.h"
#include "system/search.h"
#include "system/text.h"

typedef struct
{
  uint16_t level, serial_low, serial_high;
  char label[11], file_system[8];
} MediaId;

/* With long names CD needs no quotes, since the whole tail is the name. */
static void
take_directory (const char *tail, char *path)
{
  uint16_t length;

  if (!dos_has_long_names () || strchr (tail, '"') || strchr (tail, '/'))
    {
      path_copy (path, parse_arguments (tail, 0, 1, "")->first);
      return;
    }
  path_copy (path, skip_delimiters (tail));
  for (length = length_of (path); length && is_delimiter (path[length - 1]);)
    path[--length] = '\0';
}

/* At the prompt a backslash at the end is forgiven, since completion puts one there. */
static void
drop_last_backslash (char *path)
{
  const uint16_t length = length_of (path);

  if (length > 1 && path[length - 1] == '\\' && path[length - 2] != ':' && prompt_is_attended ())
    path[length - 1] = '\0';
}

void
command_cd (const char *tail)
{
  char path[PATH_SIZE], current[PATH_SIZE];

  take_directory (tail, path);
  drop_last_backslash (path);
  if (*path && !path_is_drive (path))
    {
      if (!dos_directory (DIRECTORY_CHANGE, path))
        fail_on (path);
    }
  else if (dos_current_directory (path_drive (path), current))
    print ("%s\n", current);
  else
    fail_on (path);
}

void
command_md (const char *tail)
{
  const char *path = parse_arguments (tail, 1, 1, "")->first;
  uint16_t attributes, error;

  if (dos_directory (DIRECTORY_MAKE, path))
    return;
  error = dos_error;
  dos_error = dos_attributes (path, &attributes) ? ERROR_FILE_EXISTS : error;
  fail_on (path);
}

void
command_rd (const char *tail)
{
  char path[PATH_SIZE];

  path_copy (path, parse_arguments (tail, 1, 1, "")->first);
  drop_last_backslash (path);
  if (dos_directory (DIRECTORY_REMOVE, path))
    return;
  if (dos_error == ERROR_ACCESS_DENIED)
    fail ("%s: it is not empty, or access is denied", path);
  fail_on (path);
}

void
command_truename (const char *tail)
{
  char path[PATH_SIZE], whole[PATH_SIZE];

  path_copy (path, parse_arguments (tail, 0, 1, "")->first);
  if (!*path || path_is_drive (path))
    path_append (path, ".");
  if (!path_true (whole, path))
    fail_on (path);
  print ("\n%s\n", whole);
}

/* DOS 2's search for a label finds files too. A label of over eight letters comes with a dot. */
static bool
find_label (char drive, Entry *entry)
{
  char pattern[sizeof "C:\\*.*"], *dot;
  Search search;
  bool is_found;

  text_copy (pattern, sizeof pattern, "C:\\*.*");
  *pattern = drive;
  is_found = search_first (&search, pattern, ATTRIBUTE_LABEL, entry);
  while (is_found && !(entry->attributes & ATTRIBUTE_LABEL))
    is_found = search_next (&search, entry);
  dot = is_found ? strchr (entry->name, '.') : NULL;
  if (dot)
    memmove (dot, dot + 1, length_of (dot));
  return is_found;
}

uint16_t
print_volume (char drive)
{
  MediaId id;
  Entry entry;

  if (find_label (drive, &entry))
    print ("\n Volume in drive %c is %s\n", drive, entry.name);
  else
    print ("\n Volume in drive %c has no label\n", drive);
  memset (&id, 0, sizeof id);
  if (dos_major () < 4 || !int21 (0x6900, (uint16_t) (drive - 'A' + 1), 0, OFFSET (&id)))
    return 2;
  print (" Its serial number is %04X-%04X\n", id.serial_high, id.serial_low);
  return 3;
}

void
command_vol (const char *tail)
{
  const char *drive = parse_arguments (tail, 0, 1, "")->first;
  char directory[PATH_SIZE];

  dos_error = ERROR_BAD_DRIVE;
  if ((*drive && !path_is_drive (drive)) || !dos_current_directory (path_drive (drive), directory))
    fail_on (drive);
  print_volume (*directory);
}
