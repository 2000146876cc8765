/* The table of one directory's names. */
#include "hostfs/names/folder.h"

#include <string.h>

#include "hostfs/instance.h"
#include "hostfs/names/names.h"

/* Arrivals go to the end of the list until it has this many more holes than entries. */
enum
{
  HOLES_ALLOWED = 1024
};

static guint
hash_name (gconstpointer key)
{
  const uint8_t *name = key;
  guint hash = 0;

  for (size_t i = 0; i < FS_NAME_SIZE; i++)
    hash = hash * 131 + name[i];
  return hash;
}

static gboolean
names_equal (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, FS_NAME_SIZE) == 0;
}

static const Codepage *
codepage_of (const Folder *folder)
{
  return folder->drive->fs->codepage;
}

Entry *
entry_new (Folder *folder, const char *spelling)
{
  Entry *entry = g_new0 (Entry, 1);

  memset (entry->name, ' ', FS_NAME_SIZE);
  entry->folder = folder;
  entry->position = FOLDER_ANY_POSITION;
  entry->spelling = g_strdup (spelling);
  return entry;
}

void
entry_free (Entry *entry)
{
  if (!entry)
    return;
  g_clear_pointer (&entry->child, folder_free);
  g_free (entry->spelling);
  g_free (entry->long_name);
  g_free (entry->memo);
  g_free (entry);
}

Folder *
folder_new (FsDrive *drive, Entry *entry)
{
  Folder *folder = g_new0 (Folder, 1);

  folder->drive = drive;
  folder->entry = entry;
  folder->id = ++drive->last_folder_id;
  folder->entries = g_ptr_array_new ();
  folder->by_name
      = g_hash_table_new_full (hash_name, names_equal, (GDestroyNotify) entry_free, NULL);
  folder->by_spelling = g_hash_table_new (g_str_hash, g_str_equal);
  folder->by_long_name = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  folder->next_alias = g_hash_table_new_full (hash_name, names_equal, g_free, NULL);
  g_hash_table_insert (drive->folders, GUINT_TO_POINTER (folder->id), folder);
  return folder;
}

void
folder_unload (Folder *folder)
{
  if (folder->state)
    folder->drive->backend->forget (folder);
  folder->state = NULL;
  folder->is_loaded = false;
  folder->next_hole = 0;
  folder->epoch = 0;
}

void
folder_free (Folder *folder)
{
  FsDrive *drive = folder->drive;

  folder_unload (folder);
  drive->table_size -= g_hash_table_size (folder->by_name) + g_hash_table_size (folder->next_alias);
  g_hash_table_remove (drive->folders, GUINT_TO_POINTER (folder->id));
  g_ptr_array_unref (folder->entries);
  g_hash_table_unref (folder->by_spelling);
  g_hash_table_unref (folder->by_long_name);
  g_hash_table_unref (folder->next_alias);
  g_hash_table_unref (folder->by_name);
  g_free (folder);
}

DosError
folder_refresh (Folder *folder)
{
  folder->is_used = true;
  if (folder->epoch == folder->drive->fs->epoch)
    return DOS_OK;

  DosError error = folder->drive->backend->refresh (folder);
  if (error)
    return error;
  folder->is_loaded = true;
  folder->epoch = folder->drive->fs->epoch;
  return DOS_OK;
}

DosError
folder_by_id (FsDrive *drive, uint32_t id, Folder **found)
{
  Folder *folder = g_hash_table_lookup (drive->folders, GUINT_TO_POINTER (id));
  DosError error = DOS_OK;

  if (folder && !folder->is_loaded && folder->entry)
    {
      /* Reading its parent again may show that it has gone. */
      error = folder_by_id (drive, folder->entry->folder->id, found);
      folder = g_hash_table_lookup (drive->folders, GUINT_TO_POINTER (id));
    }
  if (!error && folder && !folder->is_loaded)
    error = folder_refresh (folder);
  *found = error ? NULL : folder;
  for (Folder *above = *found; above && !above->is_used;
       above = above->entry ? above->entry->folder : NULL)
    above->is_used = true;
  return error || folder ? error : DOS_ERROR_PATH_NOT_FOUND;
}

void
folder_doubt_all (FsDrive *drive)
{
  GHashTableIter each;
  gpointer folder;

  g_hash_table_iter_init (&each, drive->folders);
  while (g_hash_table_iter_next (&each, NULL, &folder))
    folder_unload (folder);
}

/* ---- Look-up ---- */

static Entry *
unless_gone (Entry *entry)
{
  return entry && !entry->is_gone ? entry : NULL;
}

Entry *
folder_find_name (const Folder *folder, const char name[FS_NAME_SIZE])
{
  return unless_gone (g_hash_table_lookup (folder->by_name, name));
}

Entry *
folder_find_spelling (const Folder *folder, const char *spelling)
{
  return unless_gone (g_hash_table_lookup (folder->by_spelling, spelling));
}

static Entry *
find_in_any_case (const Folder *folder, const char *text)
{
  char name[FS_NAME_SIZE], upper[FS_LONG_NAME_SIZE];
  Entry *entry
      = name_parse (codepage_of (folder), text, name) ? folder_find_name (folder, name) : NULL;

  if (entry)
    return entry;
  name_to_upper (codepage_of (folder), text, upper);
  return unless_gone (g_hash_table_lookup (folder->by_long_name, upper));
}

Entry *
folder_find (const Folder *folder, const char *text)
{
  /* Of names that differ only in case, the very spelling picks one. */
  if (!name_is_upper (codepage_of (folder), text))
    {
      g_autofree char *spelling = codepage_to_utf8 (codepage_of (folder), text);
      Entry *entry = folder_find_spelling (folder, spelling);
      if (entry && entry->long_name)
        return entry;
    }
  return find_in_any_case (folder, text);
}

/* ---- Naming ---- */

static void
give_long_name (Entry *entry)
{
  if (entry->spelling && !entry->long_name)
    entry->long_name = codepage_from_utf8 (codepage_of (entry->folder), entry->spelling);
  if (entry->long_name && !name_is_legal (entry->long_name))
    g_clear_pointer (&entry->long_name, g_free);
}

/* Whether the long name is an 8.3 name but for its case. One with blanks would be legal, but few
 * programs can take it. */
static bool
is_short_enough (const Entry *entry, char name[FS_NAME_SIZE])
{
  return entry->long_name && !strchr (entry->long_name, ' ')
         && name_parse (codepage_of (entry->folder), entry->long_name, name);
}

/* Numbers only go up, so an alias is not given twice and each costs about one try. */
static void
give_alias (Entry *entry, const char *text)
{
  Folder *folder = entry->folder;
  char basis[FS_NAME_SIZE], first[FS_NAME_SIZE];

  entry->is_alias = true;
  name_alias_basis (codepage_of (folder), text, basis);
  for (uint32_t lowest = 1;; lowest *= 10)
    {
      name_alias (basis, lowest, first);
      uint32_t number = GPOINTER_TO_UINT (g_hash_table_lookup (folder->next_alias, first));

      for (number = MAX (number, lowest); number < lowest * 10; number++)
        {
          name_alias (basis, number, entry->name);
          if (g_hash_table_contains (folder->by_name, entry->name))
            continue;
          folder->drive->table_size += (size_t) g_hash_table_insert (
              folder->next_alias, g_memdup2 (first, FS_NAME_SIZE), GUINT_TO_POINTER (number + 1));
          return;
        }
      if (lowest > NAME_ALIAS_MAX / 10) /* ten million have come and gone: start again */
        {
          folder->drive->table_size -= g_hash_table_remove (folder->next_alias, first) ? 1 : 0;
          lowest /= 10;
        }
    }
}

/* Gives it the short name that is its by right, if that is free. */
static bool
give_own_name (Entry *entry, const Entry *leaving)
{
  const Folder *folder = entry->folder;
  const Entry *former
      = entry->spelling ? g_hash_table_lookup (folder->by_spelling, entry->spelling) : NULL;

  if (entry->name[0] == ' ' && former && former->is_gone)
    {
      memcpy (entry->name, former->name, FS_NAME_SIZE);
      entry->is_alias = true;
      return true;
    }
  if (entry->name[0] == ' ' && !is_short_enough (entry, entry->name))
    return false;

  const Entry *holder = folder_find_name (folder, entry->name);
  return !holder || holder == leaving;
}

DosError
folder_draft (Folder *folder, const char *text, const Entry *leaving, Entry **draft)
{
  const Codepage *codepage = codepage_of (folder);
  char name[FS_NAME_SIZE];

  if (!name_is_legal (text))
    return DOS_ERROR_PATH_NOT_FOUND;
  if (folder->drive->table_size >= folder->drive->fs->table_max)
    return DOS_ERROR_NOT_ENOUGH_MEMORY;

  if (name_is_upper (codepage, text) && name_parse (codepage, text, name))
    {
      /* Editors save by removing a file and making it again: an alias gets its long name back. */
      const Entry *former = g_hash_table_lookup (folder->by_name, name);

      *draft = entry_new (folder, former && former->is_gone ? former->spelling : NULL);
      (*draft)->is_alias = former && former->is_gone;
      memcpy ((*draft)->name, name, FS_NAME_SIZE);
      return DOS_OK;
    }

  g_autofree char *spelling = codepage_to_utf8 (codepage, text);
  *draft = entry_new (folder, spelling);
  give_long_name (*draft);
  if (!give_own_name (*draft, leaving))
    give_alias (*draft, spelling);
  return DOS_OK;
}

/* ---- Coming and going ---- */

static void
give_position (Entry *entry)
{
  Folder *folder = entry->folder;
  GPtrArray *entries = folder->entries;

  /* A table that was swept fills its holes, which puts an unchanged directory back as it was. */
  if (entry->position == FOLDER_ANY_POSITION)
    {
      entry->position = entries->len;
      if (folder->count < entries->len
          && (!folder->is_loaded
              || entries->len > MIN (2 * folder->count + HOLES_ALLOWED, TABLE_MAX)))
        {
          while (entries->pdata[folder->next_hole %= entries->len])
            folder->next_hole++;
          entry->position = folder->next_hole;
        }
    }
  if (entry->position >= entries->len)
    g_ptr_array_set_size (entries, (int) entry->position + 1);
  entries->pdata[entry->position] = entry;
  folder->count++;
}

static void
discard (Entry *entry)
{
  if (!entry)
    return;

  Folder *folder = entry->folder;
  char upper[FS_LONG_NAME_SIZE];

  name_to_upper (codepage_of (folder), entry->long_name ? entry->long_name : "", upper);
  if (g_hash_table_lookup (folder->by_long_name, upper) == entry)
    g_hash_table_remove (folder->by_long_name, upper);
  if (entry->spelling && g_hash_table_lookup (folder->by_spelling, entry->spelling) == entry)
    g_hash_table_remove (folder->by_spelling, entry->spelling);
  folder->drive->table_size--;
  g_hash_table_remove (folder->by_name, entry);
}

static void
index_long_name (Entry *entry)
{
  Folder *folder = entry->folder;
  char name[FS_NAME_SIZE], upper[FS_LONG_NAME_SIZE];

  give_long_name (entry);
  if (!entry->long_name)
    return;

  const Entry *holder = find_in_any_case (folder, entry->long_name);
  if (holder && holder != entry && folder_find (folder, entry->long_name) != entry)
    g_clear_pointer (&entry->long_name, g_free);
  else if (!holder && !(entry->is_alias && is_short_enough (entry, name)))
    {
      name_to_upper (codepage_of (folder), entry->long_name, upper);
      g_hash_table_insert (folder->by_long_name, g_strdup (upper), entry);
    }
}

void
folder_insert (Entry *draft)
{
  Folder *folder = draft->folder;

  discard (g_hash_table_lookup (folder->by_name, draft->name));
  g_hash_table_add (folder->by_name, draft); /* its name is the first thing in it */
  folder->drive->table_size++;
  if (draft->spelling)
    {
      Entry *former = g_hash_table_lookup (folder->by_spelling, draft->spelling);
      if (former && former->is_gone)
        discard (former);
      g_hash_table_replace (folder->by_spelling, draft->spelling, draft);
    }
  index_long_name (draft);
  give_position (draft);
  draft->generation = folder->is_loaded ? folder->generation : 0;
  folder->has_arrivals = true;
  folder->revision++;
}

DosError
folder_adopt (Folder *folder, GPtrArray *drafts)
{
  if (drafts->len && folder->drive->table_size + drafts->len > folder->drive->fs->table_max)
    return DOS_ERROR_NOT_ENOUGH_MEMORY;

  /* Real 8.3 names are served first, so that no alias takes one. */
  gsize count;
  g_autofree Entry **found = (Entry **) g_ptr_array_steal (drafts, &count);
  g_autofree bool *named = g_new0 (bool, count);
  for (size_t i = 0; i < count; i++)
    {
      give_long_name (found[i]);
      named[i] = give_own_name (found[i], NULL);
      if (named[i])
        folder_insert (found[i]);
      else
        give_position (found[i]);
    }
  for (size_t i = 0; i < count; i++)
    if (!named[i])
      {
        give_alias (found[i], found[i]->spelling ? found[i]->spelling : "");
        folder->count--; /* it has its position already */
        folder_insert (found[i]);
      }
  return DOS_OK;
}

void
folder_remove (Entry *entry)
{
  Folder *folder = entry->folder;

  folder->entries->pdata[entry->position] = NULL;
  folder->count--;
  folder->revision++;
  entry->is_gone = true;
  g_clear_pointer (&entry->child, folder_free);
  if (!entry->is_alias)
    discard (entry);
}

/* Whether a new file of its short name would be spelled as it is. */
static bool
has_usual_spelling (const Entry *entry)
{
  const FsDrive *drive = entry->folder->drive;
  g_autofree char *lower = NULL;

  if (!drive->real_paths[0] || !entry->long_name)
    return true;
  if (drive->spells_in_capitals)
    return name_is_upper (codepage_of (entry->folder), entry->long_name);
  lower = name_to_lower_utf8 (codepage_of (entry->folder), entry->long_name);
  return strcmp (lower, entry->spelling) == 0;
}

void
folder_retire (Entry *entry)
{
  entry->is_alias = entry->is_alias || !has_usual_spelling (entry);
  folder_remove (entry);
}

const Entry *
folder_recall (const Folder *folder, const char *text)
{
  char upper[FS_LONG_NAME_SIZE];

  name_to_upper (codepage_of (folder), text, upper);
  return g_hash_table_lookup (folder->by_long_name, upper);
}

const Entry *
folder_reserve (Folder *folder, const char *text)
{
  Entry *draft = NULL;

  if (folder_draft (folder, text, NULL, &draft))
    return NULL;
  draft->is_alias = true;
  folder_insert (draft);
  folder_remove (draft);
  return draft;
}

void
folder_end_scan (Folder *folder, DosError failure)
{
  for (guint i = 0; i < folder->entries->len; i++)
    {
      Entry *entry = folder->entries->pdata[i];
      if (entry && entry->is_seen)
        entry->is_seen = false;
      else if (entry && !failure)
        folder_remove (entry);
    }
}

/* ---- Bounds ---- */

static void
forget_gone (Folder *folder)
{
  g_autoptr (GList) all = g_hash_table_get_keys (folder->by_name);

  for (GList *link = all; link; link = link->next)
    if (((Entry *) link->data)->is_gone)
      discard (link->data);
  folder->drive->table_size -= g_hash_table_size (folder->next_alias);
  g_hash_table_remove_all (folder->next_alias);
}

GPtrArray *
folder_take_entries (Folder *folder)
{
  GPtrArray *drafts = g_ptr_array_new_with_free_func ((GDestroyNotify) entry_free);

  forget_gone (folder);
  folder->drive->table_size -= g_hash_table_size (folder->by_name);
  g_hash_table_steal_all (folder->by_name);
  g_hash_table_remove_all (folder->by_spelling);
  g_hash_table_remove_all (folder->by_long_name);
  for (guint i = 0; i < folder->entries->len; i++)
    {
      Entry *entry = folder->entries->pdata[i];
      if (!entry)
        continue;
      memset (entry->name, ' ', FS_NAME_SIZE);
      entry->is_alias = false;
      entry->position = FOLDER_ANY_POSITION;
      g_ptr_array_add (drafts, entry);
    }
  g_ptr_array_set_size (folder->entries, 0);
  folder->count = 0;
  return drafts;
}

/* What cannot be read from the drive again stays: aliases, and the directories that have ids. */
static void
sweep (Folder *folder, bool is_pressed)
{
  for (guint i = 0; i < folder->entries->len; i++)
    {
      Entry *entry = folder->entries->pdata[i];
      if (entry && entry->child)
        sweep (entry->child, is_pressed);
      else if (entry && !entry->is_alias && !folder->is_used)
        folder_remove (entry);
    }
  if (is_pressed)
    forget_gone (folder);
  if (!folder->is_used)
    folder_unload (folder);
  if (!folder->count)
    {
      g_ptr_array_unref (folder->entries);
      folder->entries = g_ptr_array_new ();
    }
  folder->is_used = false;
}

void
folder_sweep (FsDrive *drive)
{
  const Fs *fs = drive->fs;

  drive->next_sweep = MIN (drive->next_sweep, drive->table_size + fs->table_sweep);
  if (drive->table_size < drive->next_sweep)
    return;
  sweep (drive->root, drive->table_size + 2 * fs->table_sweep > fs->table_max);
  drive->next_sweep = MIN (drive->table_size + fs->table_sweep, fs->table_max);
}
