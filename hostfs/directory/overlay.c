/* Implements the backend for an overlay, which shows a base and keeps all changes in a directory,
 * the top.
 *
 * What is to change is first copied to the top, and then changed as on a directory drive. What is
 * removed from the base gets a whiteout. docs/drives.md gives the format.
 */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "hostfs/directory/overlay-copy.h"

static DosError
prepare_draft (Entry *draft)
{
  directory_spell (draft);
  return g_str_has_prefix (draft->spelling, WHITEOUT) ? DOS_ERROR_ACCESS_DENIED
                                                      : overlay_prepare_directory (draft->listing);
}

/* ---- The backend ---- */

static DosError
open_entry (Entry *entry, bool write, Store **store, Info *info)
{
  DosError error = DOS_OK;

  if (write && layer_of (entry) == BASE)
    {
      error = overlay_describe (entry, info);
      if (!error)
        error = info->attributes & FS_READ_ONLY ? DOS_ERROR_ACCESS_DENIED : overlay_copy_up (entry);
    }
  if (error)
    return error;
  if (layer_of (entry) == TOP)
    return overlay_open_top (entry, write, store, info);
  return is_in_lower (entry) ? directory_open_lower (entry, store, info)
                             : directory_open (entry, write, store, info);
}

static DosError
create (Entry *draft, uint8_t attributes, FsStamp stamp, Store **store, Info *info)
{
  DosError error = prepare_draft (draft);

  return error ? error : directory_backend.create (draft, attributes, stamp, store, info);
}

static void
remove_whiteout (const char *name, bool is_file G_GNUC_UNUSED, void *directory)
{
  if (g_str_has_prefix (name, WHITEOUT) && unlinkat (*(int *) directory, name, 0) != 0)
    unlinkat (*(int *) directory, name, AT_REMOVEDIR); /* an interrupted copy */
}

/* The whiteout comes first, so that the base's file never shows again. */
static DosError
remove_entry (Entry *entry, const Info *info)
{
  bool is_directory = info->attributes & FS_DIRECTORY;

  if (is_directory && overlay_is_link (entry))
    return DOS_ERROR_ACCESS_DENIED;

  DosError error = overlay_white_out (entry);
  if (error || !(entry->layers & IN_TOP))
    return error;
  if (is_directory)
    {
      int directory = directory_fd (entry->child, TOP);
      error = directory < 0 ? os_error () : directory_list (directory, remove_whiteout, &directory);
    }
  return error ? error : directory_backend.remove (entry, info);
}

/* The whiteout hides nothing while the whole copy is beside it, so the rename is the one step that
 * shows. */
static DosError
rename_entry (Entry *entry, const Info *info, Entry *draft)
{
  DosError error = prepare_draft (draft);

  if (!error)
    error = overlay_copy_up_tree (entry, info);
  if (!error)
    error = overlay_white_out (entry);
  return error ? error : directory_backend.rename (entry, info, draft);
}

static DosError
set_attributes (Entry *entry, uint8_t attributes)
{
  DosError error = overlay_copy_up (entry);

  return error ? error : directory_backend.set_attributes (entry, attributes);
}

static DosError
set_stamp (Entry *entry, FsStamp stamp)
{
  DosError error = overlay_copy_up (entry);

  return error ? error : directory_backend.set_stamp (entry, stamp);
}

/* ---- Mounting ---- */

/* As realpath, for a directory that may not be there yet. */
static char *
resolve (const char *path)
{
  char *real = realpath (path, NULL);

  if (real || errno != ENOENT || strcmp (path, ".") == 0)
    return real;

  g_autofree char *parent = g_path_get_dirname (path);
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *real_parent = resolve (parent);
  if (real_parent && g_str_has_suffix (path, "/")) /* then `parent` is the path without it */
    return g_steal_pointer (&real_parent);
  return real_parent ? g_canonicalize_filename (name, real_parent) : NULL;
}

static bool
check_top (const char *top, const char *base_path, const DriveOptions *options, GError **error)
{
  g_autofree char *base = base_path ? realpath (base_path, NULL) : NULL;

  if (!top)
    return refuse_from_errno (error, options->overlay);
  if (os_relative_path (base, top) || os_relative_path (top, base))
    return refuse (error, options->overlay,
                   "an overlay and its base cannot lie one inside the other");
  if (!options->read_only && g_mkdir_with_parents (top, OS_DIRECTORY_MODE) != 0)
    return refuse_from_errno (error, options->overlay);

  g_autofree char *file = g_build_filename (top, VERSION_FILE, NULL);
  g_autofree char *version = NULL;
  if (g_file_test (file, G_FILE_TEST_IS_REGULAR) && g_file_get_contents (file, &version, NULL, NULL)
      && *g_strstrip (version) && strcmp (version, VERSION_TEXT) != 0)
    return refuse (error, options->overlay,
                   "unknown overlay format: " VERSION_FILE " does not say '" VERSION_TEXT "'");
  return true;
}

FsDrive *
overlay_drive_new (const DriveOptions *options, bool on_drive, GError **error)
{
  static const Backend backend = {
    .refresh = directory_refresh,
    .forget = directory_forget,
    .describe = overlay_describe,
    .open = open_entry,
    .create = create,
    .remove = remove_entry,
    .rename = rename_entry,
    .set_attributes = set_attributes,
    .set_stamp = set_stamp,
    .volume = directory_volume,
    .set_serial = directory_set_serial,
    .unmount = directory_unmount,
    .tick = directory_tick,
    .discard = overlay_copy_up_empty,
    .open_for_locks = overlay_open_for_locks,
    .open_copy = overlay_open_copy,
  };
  const char *base = on_drive ? NULL : options->path;
  g_autofree char *top = resolve (options->overlay);

  return check_top (top, base, options, error)
             ? layered_drive_new (&backend, true, options, top, base, error)
             : NULL;
}
