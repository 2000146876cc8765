/* Implements the backend for a drive whose files the host supplies. */
#include <string.h>

#include "hostfs/files/file.h"
#include "hostfs/instance.h"
#include "hostfs/names/listing.h"
#include "hostfs/names/name-rules.h"
#include "hostfs/supplied/parts.h"

/* The size of a drive that does not tell its own. */
#define USUAL_SIZE ((uint64_t) 1 << 31)

static SuppliedDrive *
supplied_of (const Listing *listing)
{
  return (SuppliedDrive *) listing->drive;
}

static char *
path_of_draft (Entry *draft)
{
  char text[NAME_TEXT_SIZE];

  name_to_text (draft->name, text);
  if (!draft->spelling)
    draft->spelling = codepage_to_utf8 (draft->listing->drive->fs->codepage, text);
  return supplied_path (draft);
}

/* ---- Listing ---- */

typedef struct
{
  Listing *listing;
  GPtrArray *drafts;
  GHashTable *drafted; /* their spellings */
} Scan;

static void
add_name (void *list, const char *name, const char *short_name)
{
  Scan *scan = list;
  const Codepage *codepage = scan->listing->drive->fs->codepage;

  if (!name || !name_is_component (name) || g_hash_table_contains (scan->drafted, name))
    return;

  Entry *entry = listing_find_spelling (scan->listing, name);
  if (entry)
    {
      entry->is_seen = true;
      return;
    }

  g_autofree char *text = short_name ? codepage_from_utf8 (codepage, short_name) : NULL;
  char parsed[FS_NAME_SIZE];

  entry = entry_new (scan->listing, name);
  if (text && name_parse (codepage, text, parsed))
    memcpy (entry->name, parsed, FS_NAME_SIZE);
  g_ptr_array_add (scan->drafts, entry);
  g_hash_table_add (scan->drafted, entry->spelling);
}

static DosError
refresh (Listing *listing)
{
  const DosplugFiles *files = &supplied_of (listing)->files;

  if (listing->is_loaded && (files->flags & DOSPLUG_FILES_UNSHARED))
    return DOS_OK;

  g_autofree char *path = supplied_path (listing->entry);
  g_autoptr (GPtrArray) drafts = g_ptr_array_new_with_free_func ((GDestroyNotify) entry_free);
  g_autoptr (GHashTable) drafted = g_hash_table_new (g_str_hash, g_str_equal);
  Scan scan = { listing, drafts, drafted };
  DosError error = supplied_error (files->list (files->context, path, add_name, &scan));

  listing_end_scan (listing, error);
  if (error)
    return error == DOS_ERROR_FILE_NOT_FOUND ? DOS_ERROR_PATH_NOT_FOUND : error;
  return listing_add_scanned (listing, drafts);
}

/* ---- Entries ---- */

static DosError
open_entry (Entry *entry, bool write, Store **store, Info *info)
{
  DosError error = supplied_describe (entry, info);

  if (!error && (info->attributes & (write ? FS_DIRECTORY | FS_READ_ONLY : FS_DIRECTORY)))
    error = DOS_ERROR_ACCESS_DENIED;
  return error ? error : supplied_open (entry, write, info->size, store);
}

static DosError
remove_entry (Entry *entry, const Info *info G_GNUC_UNUSED)
{
  SuppliedDrive *supplied = supplied_of (entry->listing);
  g_autofree char *path = supplied_path (entry);

  return supplied_error (supplied->files.remove (supplied->files.context, path));
}

/* Opens a new file and then sets its attributes, since those may forbid writing. */
static DosError
finish_file (Entry *draft, uint8_t attributes, Store **store, Info *info)
{
  DosError error = supplied_describe (draft, info);

  if (!error)
    error = supplied_open (draft, true, info->size, store);
  if (error || info->attributes == attributes)
    return error;
  info->attributes = attributes;
  error = supplied_set_attributes (draft, attributes);
  if (error)
    store_release (*store);
  return error;
}

static DosError
create (Entry *draft, uint8_t attributes, FsStamp stamp, Store **store, Info *info)
{
  SuppliedDrive *supplied = supplied_of (draft->listing);
  g_autofree char *path = path_of_draft (draft);
  DosError error = supplied_error (supplied->files.make (supplied->files.context, path, !store));

  if (error)
    return error == DOS_ERROR_FILE_NOT_FOUND ? DOS_ERROR_PATH_NOT_FOUND : error;
  if (stamp != FS_STAMP_NOW)
    error = supplied_set_stamp (draft, stamp);
  if (!error && store)
    error = finish_file (draft, attributes, store, info);
  if (error)
    remove_entry (draft, info);
  return error;
}

static DosError
rename_entry (Entry *entry, const Info *info G_GNUC_UNUSED, Entry *draft)
{
  SuppliedDrive *supplied = supplied_of (entry->listing);
  g_autofree char *from = supplied_path (entry);
  g_autofree char *to = path_of_draft (draft);

  return supplied_error (supplied->files.rename (supplied->files.context, from, to));
}

/* ---- The whole drive ---- */

static DosError
describe_volume (FsDrive *drive, FsVolume *volume)
{
  const SuppliedDrive *supplied = (SuppliedDrive *) drive;

  volume->total_bytes = USUAL_SIZE;
  volume->free_bytes = supplied->files.write ? USUAL_SIZE : 0;
  if (supplied->files.space)
    supplied->files.space (supplied->files.context, &volume->total_bytes, &volume->free_bytes);
  volume_set_fat16_geometry (volume, UINT32_MAX);
  volume->serial = supplied->serial;
  memcpy (volume->label, supplied->boot_label, FS_NAME_SIZE);
  return DOS_OK;
}

static DosError
set_serial (FsDrive *drive, uint32_t serial, const char label[FS_NAME_SIZE])
{
  SuppliedDrive *supplied = (SuppliedDrive *) drive;

  supplied->serial = serial;
  memcpy (supplied->boot_label, label, FS_NAME_SIZE);
  return DOS_OK;
}

static DosError
read_sectors (FsDrive *drive, FsSectors sectors, void *data)
{
  const DosplugFiles *files = &((SuppliedDrive *) drive)->files;

  return files->read_sectors && sectors.size == FS_SECTOR_SIZE ? supplied_error (
             files->read_sectors (files->context, sectors.first, sectors.count, data))
                                                               : DOS_ERROR_NOT_SUPPORTED;
}

static void
reload (FsDrive *drive, const uint8_t *parameters G_GNUC_UNUSED)
{
  listings_invalidate (drive);
}

static void
unmount (FsDrive *drive)
{
  const DosplugFiles *files = &((SuppliedDrive *) drive)->files;

  if (files->release)
    files->release (files->context);
  g_free (drive);
}

FsDrive *
supplied_drive_new (const DosplugFiles *files, const DriveOptions *options)
{
  static const Backend backend = {
    .refresh = refresh,
    .describe = supplied_describe,
    .open = open_entry,
    .create = create,
    .remove = remove_entry,
    .rename = rename_entry,
    .set_attributes = supplied_set_attributes,
    .set_stamp = supplied_set_stamp,
    .volume = describe_volume,
    .set_serial = set_serial,
    .unmount = unmount,
    .read_sectors = read_sectors,
    .reload = reload,
  };
  SuppliedDrive *supplied = g_new (SuppliedDrive, 1);

  *supplied = (SuppliedDrive){ .drive = { .backend = &backend,
                                          .read_only = !files->write,
                                          .stale_entries_fail = true,
                                          .counts_space
                                          = files->space && files->flags & DOSPLUG_FILES_UNSHARED },
                               .files = *files,
                               .serial = files->serial };
  memcpy (supplied->boot_label, options->has_label ? options->label : "NO NAME    ", FS_NAME_SIZE);
  return &supplied->drive;
}
