/* Finds, deletes and renames directory entries by FCB: 11h, 12h, 13h and 17h. */
#include <string.h>

#include "core/dos.h"
#include "core/files/delete-rename.h"
#include "core/files/search.h"
#include "core/guest/builder.h"

enum
{
  /* A search lies over the FCB, but for its drive, which follows it. */
  SEARCH_DRIVE_OFFSET = sizeof (SearchState),
  NEW_NAME_OFFSET = 0x11
};

static void
report (Dos *dos, const FcbRef *ref, const SearchState *search, const FsEntry *entry)
{
  const FcbPrefix prefix = { .mark = FCB_EXTENDED, .attributes = ref->attributes };
  DirectoryEntry found = { .attributes = entry->attributes,
                           .stamp = entry->stamp,
                           .cluster = entry->cluster,
                           .size = entry->size };
  StructBuilder builder = { 0 };

  guest_store (&dos->guest, far_add (ref->at, 1), (const uint8_t *) search + 1, sizeof *search - 1);
  guest_set_byte (&dos->guest, far_add (ref->at, SEARCH_DRIVE_OFFSET), search->drive);

  /* What goes into the DTA is itself an FCB, ready to be opened. */
  memcpy (found.name, entry->name, sizeof found.name);
  if (ref->extended)
    builder_add_bytes (&builder, &prefix, sizeof prefix);
  builder_add_byte (&builder, ref->fcb.drive ? ref->fcb.drive : letter_current (dos) + 1U);
  builder_add_bytes (&builder, &found, sizeof found);
  builder_store (&dos->guest, current_dta (dos), &builder);
}

static DosError
load_path (Dos *dos, const Registers *r, FcbRef *ref, Path *path)
{
  fcb_load (dos, ds_dx (r), ref);
  return fcb_path (dos, ref->fcb.drive, ref->fcb.name, path);
}

DosError
dos_fcb_find_first (Dos *dos, Registers *r)
{
  SearchState search;
  FsEntry entry;
  FcbRef ref;
  Path path;
  DosError error = load_path (dos, r, &ref, &path);

  if (!error)
    error = search_first (dos, &path, ref.attributes, &search, &entry);
  if (!error)
    report (dos, &ref, &search, &entry);
  return error;
}

DosError
dos_fcb_find_next (Dos *dos, Registers *r)
{
  SearchState search;
  FsEntry entry;
  FcbRef ref;

  fcb_load (dos, ds_dx (r), &ref);
  memcpy (&search, &ref.fcb, sizeof search);
  search.drive = ((const uint8_t *) &ref.fcb)[SEARCH_DRIVE_OFFSET];

  const DosError error = search_next (dos, &search, &entry);

  if (!error)
    report (dos, &ref, &search, &entry);
  return error;
}

DosError
dos_fcb_delete (Dos *dos, Registers *r)
{
  FcbRef ref;
  Path path;
  const DosError error = load_path (dos, r, &ref, &path);

  return error ? error : entries_delete (dos, &path, ref.attributes);
}

DosError
dos_fcb_rename (Dos *dos, Registers *r)
{
  FcbRef ref;
  Path from, to;
  DosError error = load_path (dos, r, &ref, &from);

  if (!error)
    error = fcb_path (dos, ref.fcb.drive, (const char *) &ref.fcb + NEW_NAME_OFFSET, &to);
  if (has_quirk (dos, QUIRK_NO_FCB_DIRECTORY_RENAME))
    ref.attributes &= (uint8_t) ~FS_DIRECTORY;
  return error ? error : entries_rename (dos, &from, &to, ref.attributes);
}
