/* Parses a program's path into a drive and a canonical name on it, through SUBST and JOIN. */
#include "core/files/paths.h"

#include <string.h>

#include "core/calls/errors.h"
#include "core/dos.h"
#include "core/drivers/block.h"
#include "core/drivers/redirector.h"
#include "core/files/names.h"
#include "core/tables/cds.h"

enum
{
  CANONICAL_LIMIT = 134, /* the size of DOS's own buffer */
  TEXT_LIMIT = 512       /* what is read of a name; its components shrink to 8.3 */
};

const char *
path_name (const Path *path)
{
  const char *separator = strrchr (path->text, '\\');

  return separator ? separator + 1 : path_on_drive (path);
}

bool
path_set_name (Path *path, const char *name)
{
  const size_t at = (size_t) (path_name (path) - path->text);

  return g_strlcpy (path->text + at, name, PATH_SIZE - at) < PATH_SIZE - at;
}

bool
path_append (Path *path, const char *name)
{
  return (!*path_name (path) || g_strlcat (path->text, "\\", PATH_SIZE) < PATH_SIZE)
         && path_set_name (path, name);
}

bool
path_go_up (Path *path, size_t root)
{
  if (strlen (path->text) <= root)
    return false;
  path->text[MAX ((size_t) (path_name (path) - path->text) - 1, root)] = '\0';
  return true;
}

void
path_drop_separator (Path *path)
{
  if (!*path_name (path))
    path_go_up (path, ROOT_LENGTH);
}

void
path_directory (const Path *path, char directory[FS_PATH_SIZE])
{
  g_strlcpy (directory, path_on_drive (path),
             MAX ((size_t) (path_name (path) - path_on_drive (path)), 1));
}

bool
path_is_directory (const Path *path)
{
  FsEntry entry;

  return path->fs && fs_stat (path->fs, path_on_drive (path), &entry) == DOS_OK
         && entry.attributes & FS_DIRECTORY;
}

uint8_t
path_take_drive (const Dos *dos, const char **name)
{
  const char *text = *name;

  if (!text[0] || text[1] != ':')
    return letter_current (dos);
  *name += 2;
  return (uint8_t) ((text[0] | 0x20) - 'a');
}

DosError
path_at_root (Dos *dos, uint8_t drive, Path *path)
{
  const char root[] = { (char) ('A' + drive), ':', '\\', '\0' };

  if (!drive_exists (dos, drive))
    return DOS_ERROR_PATH_NOT_FOUND;
  *path
      = (Path){ .letter = drive, .root = ROOT_LENGTH, .drive = drive, .fs = dos->drives[drive].fs };
  memcpy (path->text, root, sizeof root);
  return DOS_OK;
}

static DosError
enter_drive (Dos *dos, const Letter *state, Path *path)
{
  path->drive = state->drive;
  path->is_remote = state->is_remote;
  path->fs = NULL;
  if (state->is_remote)
    return DOS_OK;
  if (!block_make_ready (dos, state))
    return DOS_ERROR_PATH_NOT_FOUND;
  path->fs = dos->drives[state->drive].fs;
  return DOS_OK;
}

DosError
path_begin (Dos *dos, uint8_t letter, const char *name, Path *path)
{
  Letter state;

  if (!letter_load (dos, letter, &state))
    return error_because (dos, CAUSE_BAD_DRIVE, DOS_ERROR_PATH_NOT_FOUND);
  path->letter = letter;
  path->root = state.root;
  path->device = NULL;
  path->wild = path->is_joined = false;
  path->dots = 0;
  memcpy (path->text, state.path, sizeof state.path);
  if (is_separator (*name))
    path->text[path->root] = '\0';
  return enter_drive (dos, &state, path);
}

DosError
path_follow_join (Dos *dos, Path *path)
{
  const Layout active = dos->tables.active_layout;

  if (active >= LAYOUT_3 ? !guest_byte (&dos->guest, LISTS_FIELD (dos, active, joins))
                         : !tables_are_in_guest (dos))
    return DOS_OK;
  for (uint8_t letter = 0; letter < DRIVE_COUNT; letter++)
    {
      Letter state;

      cds_load (dos, letter, &state);

      const size_t length = strlen (state.path);
      const char *rest = path->text + length;

      if (!(state.flags & LETTER_JOINED)
          || g_ascii_strncasecmp (path->text, state.path, length) != 0 || (*rest && *rest != '\\'))
        continue;
      rest += *rest == '\\';
      memmove (path->text + ROOT_LENGTH, rest, strlen (rest) + 1);
      path->text[0] = (char) ('A' + letter);
      path->is_joined = true;
      return enter_drive (dos, &state, path);
    }
  return DOS_OK;
}

/* A fault in the last component is about the file; in any other it is about the path. */
static DosError
bad_component (Dos *dos, const char *rest, ErrorCause cause)
{
  return strpbrk (rest, "\\/") ? error_because (dos, CAUSE_BAD_DIRECTORY, DOS_ERROR_PATH_NOT_FOUND)
                               : error_because (dos, cause, DOS_ERROR_FILE_NOT_FOUND);
}

static bool
ends_component (char character)
{
  return !character || is_separator (character);
}

/* From DOS 3 on ".." only edits the text, so the directory that it leaves need not exist. */
static bool
has_dots (const Dos *dos, const Path *path)
{
  if (!path->fs || !has_quirk (dos, QUIRK_WALKED_PATHS))
    return true;
  return *path_on_drive (path) ? path_is_directory (path) : !has_quirk (dos, QUIRK_NO_DOT_IN_ROOT);
}

static DosError
add_dots (Dos *dos, Path *path, size_t root, const char **text)
{
  const size_t dots = strspn (*text, ".");

  if (dots > 2)
    return bad_component (dos, *text, CAUSE_NO_NAME | CAUSE_HOLLOW_NAME);
  if (!has_dots (dos, path))
    return DOS_ERROR_PATH_NOT_FOUND;
  *text += dots;
  path->dots = (uint8_t) dots;
  if (dots == 2 && !path_go_up (path, root))
    return error_because (dos, CAUSE_ABOVE_ROOT | (**text ? 0 : CAUSE_HOLLOW_NAME),
                          DOS_ERROR_PATH_NOT_FOUND);
  return DOS_OK;
}

/* Digital Research's kernels ignore what follows a name, as CP/M's does. */
static const char *
skip_remainder (const Dos *dos, const char *rest)
{
  if (ends_component (*rest) || !has_quirk (dos, QUIRK_PATH_ENDS_AT_DELIMITER)
      || (*rest == '.' && !has_quirk (dos, QUIRK_CP_M_NAMES)))
    return rest;
  return rest + strlen (rest);
}

/* Whether a component that name_scan has read up to `rest` was an 8.3 name as it stood. */
static bool
is_plain_name (const char *text, const char *rest)
{
  return ends_component (*rest) && !name_was_cut (text, rest)
         && !memchr (text, ' ', (size_t) (rest - text));
}

/* DOS cuts a name to 8.3 both when it stores and when it opens, so a long spelling always finds its
 * file. Ours may have been stored whole, so the drive is asked too. Returns as name_scan does. */
static const char *
scan_component (const Dos *dos, const Path *path, const char *text, char name[FS_NAME_SIZE])
{
  const char *rest = *text == '.' ? text : name_scan (dos, text, name);
  char whole[FS_LONG_NAME_SIZE];

  if (!path->fs || is_plain_name (text, rest))
    return rest;

  const size_t length = strcspn (text, "\\/");

  if (length >= sizeof whole)
    return rest;
  g_strlcpy (whole, text, length + 1);
  return fs_short_name (path->fs, path_on_drive (path), whole, name) ? text + length : rest;
}

static DosError
add_name (Dos *dos, Path *path, const char **text)
{
  char name[FS_NAME_SIZE], short_text[NAME_TEXT_SIZE];
  const char *rest = scan_component (dos, path, *text, name);

  if (rest == *text)
    return bad_component (dos, rest, CAUSE_NO_NAME | (*rest == ' ' ? CAUSE_HOLLOW_NAME : 0));
  if (path->wild) /* only the last component may be */
    return error_because (dos, CAUSE_WILD_DIRECTORY,
                          name_is_wild (name) ? bad_component (dos, *text, CAUSE_NONE)
                                              : DOS_ERROR_PATH_NOT_FOUND);
  if (has_quirk (dos, QUIRK_CP_M_NAMES) && name_was_cut (*text, rest))
    return bad_component (dos, rest, CAUSE_BAD_NAME);
  rest = skip_remainder (dos, rest);
  path->wild = name_is_wild (name);
  path->dots = 0;
  name_to_text (name, short_text);
  if (!ends_component (*rest) || !path_append (path, short_text)
      || strlen (path->text) >= CANONICAL_LIMIT)
    return bad_component (dos, rest, CAUSE_BAD_NAME);
  *text = rest;
  return DOS_OK;
}

/* A separator at the end stays, and most calls then fail on it. */
static DosError
add_components (Dos *dos, Path *path, size_t root, const char *text)
{
  bool ends_in_separator = false;

  for (text += strspn (text, "\\/"); *text; text += strspn (text, "\\/"))
    {
      const DosError error = ends_component (text[strspn (text, ".")])
                                 ? add_dots (dos, path, root, &text)
                                 : add_name (dos, path, &text);

      if (error)
        return error;
      if (strspn (text, "\\/") > 1 && has_quirk (dos, QUIRK_SINGLE_SEPARATORS))
        return error_because (dos, CAUSE_STRAY_SEPARATOR, DOS_ERROR_PATH_NOT_FOUND);
      ends_in_separator = *text;
    }
  if (ends_in_separator)
    {
      path_append (path, "");
      path->dots = 0;
    }
  return DOS_OK;
}

static void
copy_upper (const Dos *dos, char *to, const char *from, size_t count)
{
  for (size_t i = 0; i < count; i++)
    to[i] = name_upper (dos, from[i]);
  to[count] = '\0';
}

static DosError
parse_network_name (Dos *dos, const char *text, Path *path)
{
  const size_t server = 2 + strcspn (text + 2, "\\/");

  if (server + 1 >= CANONICAL_LIMIT)
    return DOS_ERROR_PATH_NOT_FOUND;
  *path = (Path){ .letter = NO_LETTER,
                  .drive = letter_current (dos),
                  .is_remote = redirector_is_possible (dos) };
  copy_upper (dos, path->text, text, server);
  path->text[0] = path->text[1] = '\\';
  if (!text[server])
    return DOS_OK;
  path->text[server] = '\\';
  return add_components (dos, path, server + 1, text + server);
}

/* A device named alone or in \DEV needs no drive and no directory. */
bool
path_parse_device (Dos *dos, uint8_t letter, const char *text, Path *path)
{
  const bool in_dev = is_separator (text[0]) && g_ascii_strncasecmp (text + 1, "dev", 3) == 0
                      && is_separator (text[4]);
  char name[FS_NAME_SIZE];

  if (in_dev)
    text += strlen ("\\DEV\\");
  if ((!in_dev && devices_only_in_dev (dos)) || strpbrk (text, "\\/")
      || *name_scan (dos, text, name))
    return false;

  const Device *device = device_named (dos, name);

  if (!device)
    return false;
  *path = (Path){
    .text = { (char) ('A' + letter), ':', '/' }, .letter = letter, .drive = letter, .device = device
  };
  copy_upper (dos, path->text + ROOT_LENGTH, text,
              MIN (strlen (text), CANONICAL_LIMIT - ROOT_LENGTH - 1));
  return true;
}

DosError
path_parse_text (Dos *dos, const char *name, Path *path)
{
  const ErrorCause emptiness = *name ? CAUSE_DRIVE_ALONE : CAUSE_EMPTY_PATH;
  const uint8_t drive = path_take_drive (dos, &name);

  if (is_separator (name[0]) && is_separator (name[1]))
    return parse_network_name (dos, name, path);
  if (!*name && (emptiness == CAUSE_EMPTY_PATH || !has_quirk (dos, QUIRK_LENIENT_DIRECTORIES)))
    return error_because (dos, emptiness, DOS_ERROR_FILE_NOT_FOUND);
  if (path_parse_device (dos, drive, name, path))
    return DOS_OK;

  DosError error = path_begin (dos, drive, name, path);

  if (!error)
    error = add_components (dos, path, path->root, name);
  return error ? error : path_follow_join (dos, path);
}

DosError
path_parse (Dos *dos, Far name, Path *path)
{
  char text[TEXT_LIMIT];

  return guest_string (&dos->guest, name, text, sizeof text) ? path_parse_text (dos, text, path)
                                                             : DOS_ERROR_PATH_NOT_FOUND;
}

DosError
path_parse_exact (Dos *dos, PathParser parse, Far name, Path *path)
{
  const DosError error = parse (dos, name, path);

  if (error)
    return error_is_of_device (error) ? error : DOS_ERROR_PATH_NOT_FOUND;
  return path->wild ? error_because (dos, CAUSE_WILDCARD, DOS_ERROR_PATH_NOT_FOUND) : DOS_OK;
}

/* "SUB\NUL" is the device only if SUB is there: batch files test for a directory so. */
static DosError
find_device (Dos *dos, Path *path)
{
  const char *text = path_name (path);
  char name[FS_NAME_SIZE], directory[FS_PATH_SIZE];
  FsEntry entry;

  if (strcspn (text, ".") > NAME_BASE_SIZE || devices_only_in_dev (dos))
    return DOS_OK;
  name_scan (dos, text, name);
  path->device = device_named (dos, name);
  if (!path->device || path->is_remote || has_quirk (dos, QUIRK_DEVICES_ANYWHERE))
    return DOS_OK;
  path_directory (path, directory);

  const DosError error = fs_stat (path->fs, directory, &entry);

  if (error_is_of_device (error))
    return error;
  return error || !(entry.attributes & FS_DIRECTORY) ? DOS_ERROR_PATH_NOT_FOUND : DOS_OK;
}

DosError
path_reach (Dos *dos, Path *path)
{
  if (!path->fs && path->device)
    {
      dos->locus = LOCUS_UNKNOWN;
      return DOS_OK;
    }
  if (path->is_remote)
    return path->letter == NO_LETTER ? DOS_OK : find_device (dos, path);
  /* A network name is reached only through a drive that 5F03h has attached. With no redirector to
   * ask, DOS calls the function invalid (recorded: p_open.network). */
  if (!path->fs)
    return error_because (dos, CAUSE_NETWORK,
                          g_hash_table_size (dos->network.shares) ? DOS_ERROR_PATH_NOT_FOUND
                                                                  : DOS_ERROR_INVALID_FUNCTION);
  if (*path_on_drive (path) && !*path_name (path))
    return error_because (dos, CAUSE_STRAY_SEPARATOR, DOS_ERROR_PATH_NOT_FOUND);
  fault_in_directory (dos, path->drive);

  const DosError error = find_device (dos, path);

  if (path->device)
    dos->locus = LOCUS_UNKNOWN;
  return error;
}

DosError
path_refuse (Dos *dos, const Path *path, DosError error)
{
  FsEntry entry;

  if (path->device || !path->fs)
    return error_because (dos, path->device ? CAUSE_DEVICE : CAUSE_NONE, error);
  if (!*path_on_drive (path))
    return error_because (dos, CAUSE_ROOT, error);
  if (fs_stat (path->fs, path_on_drive (path), &entry))
    return error_because (dos, CAUSE_MISSING, error);
  return error_because (dos, entry.attributes & FS_DIRECTORY ? CAUSE_DIRECTORY : CAUSE_FILE, error);
}
