/* Keeps the links from open files to their entries. */
#include "hostfs/names/link.h"

#include "hostfs/names/name-rules.h"

Link *
link_to (Entry *entry)
{
  if (!entry->link)
    {
      entry->link = g_new (Link, 1);
      *entry->link = (Link){ .entry = entry };
    }
  entry->link->users++;
  return entry->link;
}

Link *
link_new_broken (const char *last_path)
{
  Link *link = g_new (Link, 1);

  *link = (Link){ .last_path = g_strdup (last_path), .users = 1 };
  return link;
}

void
link_release (Link *link)
{
  if (!link || --link->users)
    return;
  if (link->entry)
    link->entry->link = NULL;
  else
    g_free (link->last_path);
  g_free (link);
}

DosError
link_follow (const Link *link, Entry **entry)
{
  Listing *listing = link->entry ? link->entry->listing : NULL;
  const DosError error = listing ? listing_by_id (listing->drive, listing->id, &listing) : DOS_OK;

  *entry = error ? NULL : link->entry; /* loading the listing may have broken the link */
  if (error && error != DOS_ERROR_PATH_NOT_FOUND)
    return error;
  return *entry ? DOS_OK : DOS_ERROR_FILE_NOT_FOUND;
}

void
link_path (const Link *link, char path[FS_PATH_SIZE])
{
  if (!link->entry)
    g_strlcpy (path, link->last_path, FS_PATH_SIZE);
  else if (!entry_short_path (link->entry, path))
    name_to_text (link->entry->name, path);
}

void
entry_pass_identity (Entry *entry, Entry *draft)
{
  draft->serial = entry->serial;
  draft->link = g_steal_pointer (&entry->link);
  if (draft->link)
    draft->link->entry = draft;
}

void
entry_break_link (Entry *entry)
{
  Link *link = g_steal_pointer (&entry->link);
  char path[FS_PATH_SIZE];

  if (!link)
    return;
  link_path (link, path);
  link->last_path = g_strdup (path);
  link->entry = NULL;
}
