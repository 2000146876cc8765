/* Saves and loads personalities. A built-in one is saved by name. A user's is saved whole, as a
 * base and its differences from that, so that its file is not needed and no path is stored. */
#include <string.h>

#include "core/state/snapshot.h"

enum
{
  LIST_LIMIT = 0x10000
};

#define ROWS_OF SavedProfile
static const SavedRow profile_rows[] = {
  TEXT ("name", name),
  TEXT ("base", base),
  NUMBER ("major", major),
  NUMBER ("minor", minor),
  NUMBER ("oem", oem),
  UP_TO ("layout", layout, LAYOUT_COUNT - 1),
  STRING ("differences", differences, LIST_LIMIT),
  STRING ("program", program, LIST_LIMIT),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF SavedPersonalities
const SavedRow personalities_rows[] = {
  POINTER ("in-force", in_force, profile_rows), POINTER ("next", next, profile_rows),
  POINTERS ("before", before, profile_rows),    POINTERS ("assigned", assigned, profile_rows),
  POINTERS ("added", added, profile_rows),      END_OF_ROWS,
};
#undef ROWS_OF

/* A profile's calls and quirks are one row of switches, which are named as in personality files. */
enum
{
  SWITCH_COUNT = CALL_COUNT + QUIRK_COUNT
};

static bool *
switch_at (Profile *profile, unsigned index)
{
  return index < CALL_COUNT ? &profile->has_call[index] : &profile->has_quirk[index - CALL_COUNT];
}

static const char *
switch_name (unsigned index, char number[CALL_NUMBER_SIZE])
{
  if (index >= CALL_COUNT)
    return dos_quirks[index - CALL_COUNT].name;
  call_number (&dos_calls[index], number);
  return number;
}

/* ---- Saving ---- */

/* Such as "+3Dh,-five-drives". */
static char *
differences_of (Profile profile, Profile base)
{
  GString *list = g_string_new (NULL);
  char number[CALL_NUMBER_SIZE];

  for (unsigned i = 0; i < SWITCH_COUNT; i++)
    if (*switch_at (&profile, i) != *switch_at (&base, i))
      g_string_append_printf (list, "%s%c%s", list->len ? "," : "",
                              *switch_at (&profile, i) ? '+' : '-', switch_name (i, number));
  return g_string_free (list, FALSE);
}

static SavedProfile *
save_profile (const Personality *personality)
{
  if (!personality)
    return NULL;

  const Profile *profile = &personality->profile;
  SavedProfile *saved = g_new0 (SavedProfile, 1);
  Profile base;

  g_strlcpy (saved->name, profile->name, sizeof saved->name);
  if (profile_named (profile->name, &base))
    return saved;
  for (unsigned i = 0; profile_at (i, &base) && strcmp (base.title, profile->title) != 0; i++)
    continue;
  g_strlcpy (saved->base, base.name, sizeof saved->base);
  saved->major = profile->major;
  saved->minor = profile->minor;
  saved->oem = profile->oem;
  saved->layout = profile->layout;
  saved->differences = differences_of (*profile, base);
  return saved;
}

static void
save_assigned (const Switcher *switcher, SavedPersonalities *saved)
{
  GHashTableIter each;
  void *program = NULL, *personality = NULL;

  g_hash_table_iter_init (&each, switcher->by_program);
  for (size_t i = 0;
       i < SAVED_PERSONALITY_LIMIT && g_hash_table_iter_next (&each, &program, &personality); i++)
    {
      saved->assigned[i] = save_profile (personality);
      saved->assigned[i]->program = g_strdup (program);
    }
}

static void
save_added (const Switcher *switcher, SavedPersonalities *saved)
{
  Profile built_in;

  for (guint i = 0, count = 0; i < switcher->known->len && count < SAVED_PERSONALITY_LIMIT; i++)
    {
      const Personality *personality = g_ptr_array_index (switcher->known, i);

      if (!profile_named (personality->profile.name, &built_in))
        saved->added[count++] = save_profile (personality);
    }
}

void
personalities_save (const Dos *dos, SavedPersonalities *saved)
{
  const Switcher *switcher = &dos->switcher;

  saved->in_force = save_profile (dos->personality);
  saved->next = save_profile (switcher->next);
  for (unsigned i = 0; i < switcher->depth; i++)
    saved->before[i] = save_profile (switcher->programs[i].before);
  save_assigned (switcher, saved);
  save_added (switcher, saved);
}

/* ---- Loading ---- */

static bool
apply_difference (Profile *profile, const char *difference)
{
  char number[CALL_NUMBER_SIZE];

  for (unsigned i = 0; i < SWITCH_COUNT && *difference; i++)
    if (strcmp (difference + 1, switch_name (i, number)) == 0)
      {
        *switch_at (profile, i) = *difference == '+';
        return true;
      }
  return false;
}

/* False if it names something that this library lacks. */
static bool
profile_of (const SavedProfile *saved, Profile *profile)
{
  if (profile_named (saved->name, profile))
    return true;
  if (!profile_named (saved->base, profile))
    return false;

  g_auto (GStrv) differences = g_strsplit (saved->differences ? saved->differences : "", ",", -1);

  g_strlcpy (profile->name, saved->name, sizeof profile->name);
  profile->basis = NULL;
  profile->major = saved->major;
  profile->minor = saved->minor;
  profile->oem = saved->oem;
  profile->layout = saved->layout;
  for (char **difference = differences; *difference; difference++)
    if (!apply_difference (profile, *difference))
      return false;
  return g_str_is_ascii (profile->name);
}

static bool
all_are_known (SavedProfile *const *saved, size_t count)
{
  Profile profile;

  for (size_t i = 0; i < count; i++)
    if (saved[i] && !profile_of (saved[i], &profile))
      return false;
  return true;
}

const char *
personalities_check (const Snapshot *snapshot)
{
  const SavedPersonalities *saved = &snapshot->personalities;

  for (unsigned i = 0; i < snapshot->dos->switcher.depth; i++)
    if (!saved->before[i])
      return STATE_DAMAGED;
  if (!saved->in_force)
    return STATE_DAMAGED;
  return all_are_known (&saved->in_force, 1) && all_are_known (&saved->next, 1)
                 && all_are_known (saved->before, SWITCH_NESTING_LIMIT)
                 && all_are_known (saved->assigned, SAVED_PERSONALITY_LIMIT)
                 && all_are_known (saved->added, SAVED_PERSONALITY_LIMIT)
             ? NULL
             : STATE_NEWER;
}

static const Personality *
load_profile (Dos *dos, const SavedProfile *saved)
{
  Profile profile;

  return saved && profile_of (saved, &profile) ? personality_add (dos, &profile) : NULL;
}

/* The added ones come last, since of two with one name the later is the one that it means. */
void
personalities_load (Dos *dos, const SavedPersonalities *saved)
{
  Switcher *switcher = &dos->switcher;

  dos->personality = load_profile (dos, saved->in_force);
  switcher->next = load_profile (dos, saved->next);
  for (unsigned i = 0; i < switcher->depth; i++)
    switcher->programs[i].before = load_profile (dos, saved->before[i]);
  g_hash_table_remove_all (switcher->by_program);
  for (size_t i = 0; i < SAVED_PERSONALITY_LIMIT; i++)
    if (saved->assigned[i] && saved->assigned[i]->program)
      personality_assign (dos, saved->assigned[i]->program, load_profile (dos, saved->assigned[i]));
  for (size_t i = 0; i < SAVED_PERSONALITY_LIMIT; i++)
    load_profile (dos, saved->added[i]);
}
