/* Finds personalities by name, and switches between them while programs run. No state belongs to a
 * personality, so a switch leaves files, searches, memory and the guest's tables as they are. */
#include "core/process/personality-switch.h"

#include <string.h>

#include "core/dos.h"
#include "core/process/psp.h"

static void
put_in_force (Dos *dos, const Personality *personality)
{
  dos->personality = personality;
  dos->switcher.next = NULL;
  dos_update_fast_paths (dos);
  if (dos->kernel.shell)
    psp_follow_switch (dos);
}

void
switcher_init (Dos *dos)
{
  dos->switcher.known = g_ptr_array_new_with_free_func (g_free);
  dos->switcher.by_program = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  put_in_force (dos, personality_find (dos, DEFAULT_PERSONALITY));
}

void
switcher_clear (Switcher *switcher)
{
  g_hash_table_unref (switcher->by_program);
  g_ptr_array_unref (switcher->known);
}

static const Personality *
known_at (const Dos *dos, unsigned index)
{
  return g_ptr_array_index (dos->switcher.known, index);
}

const Personality *
personality_add (Dos *dos, const Profile *profile)
{
  /* Reading the same file again and again must not use more and more memory. */
  for (unsigned i = 0; i < dos->switcher.known->len; i++)
    if (profile_equal (&known_at (dos, i)->profile, profile))
      {
        Personality *same = g_ptr_array_steal_index (dos->switcher.known, i);

        g_ptr_array_add (dos->switcher.known, same);
        return same;
      }

  Personality *personality = personality_new (profile, dos->fast_paths);

  g_ptr_array_add (dos->switcher.known, personality);
  return personality;
}

static const Personality *
find_known (const Dos *dos, const char *name)
{
  for (unsigned i = dos->switcher.known->len; i-- > 0;)
    if (g_ascii_strcasecmp (known_at (dos, i)->profile.name, name) == 0)
      return known_at (dos, i);
  return NULL;
}

static const Personality *
find_named (Dos *dos, const char *name)
{
  const Personality *known = find_known (dos, name);
  Profile profile;

  if (known || !profile_named (name, &profile))
    return known;
  return personality_add (dos, &profile);
}

/* A bare version is that of MS-DOS: 3.30 or 3.3 for msdos-3.30, and 5 for msdos-5.00. */
const Personality *
personality_find (Dos *dos, const char *name)
{
  static const char *const endings[] = { "", "0", ".00" };
  const Personality *found = find_named (dos, name);

  for (size_t i = 0; i < G_N_ELEMENTS (endings) && !found && g_ascii_isdigit (*name); i++)
    {
      g_autofree char *whole = g_strconcat ("msdos-", name, endings[i], NULL);

      found = find_named (dos, whole);
    }
  return found;
}

const char *
personality_name_at (const Dos *dos, unsigned index)
{
  Profile profile;
  unsigned count = 0;

  for (; profile_name_at (count); count++)
    if (count == index)
      return profile_name_at (count);
  for (unsigned i = 0; i < dos->switcher.known->len; i++)
    {
      const char *added = known_at (dos, i)->profile.name;

      if (!profile_named (added, &profile) && find_known (dos, added) == known_at (dos, i)
          && count++ == index)
        return added;
    }
  return NULL;
}

void
personality_switch_when_idle (Dos *dos, const Personality *personality)
{
  if (!call_is_pending (dos))
    {
      put_in_force (dos, personality);
      return;
    }
  dos->switcher.next = personality;
  dos_update_fast_paths (dos);
}

void
personality_assign (Dos *dos, const char *program, const Personality *personality)
{
  g_hash_table_insert (dos->switcher.by_program, g_strdup (program), (void *) personality);
}

const Personality *
personality_assigned (const Dos *dos, const char *file_name)
{
  g_autofree char *stem = g_strndup (file_name, strcspn (file_name, "."));
  const Personality *exact = g_hash_table_lookup (dos->switcher.by_program, file_name);

  return exact ? exact : g_hash_table_lookup (dos->switcher.by_program, stem);
}

void
personality_begin_program (Dos *dos, uint16_t psp, const Personality *personality)
{
  Switcher *switcher = &dos->switcher;

  switcher->programs[switcher->depth].psp = psp;
  switcher->programs[switcher->depth++].before = dos->personality;
  put_in_force (dos, personality);
}

void
personality_end_program (Dos *dos, uint16_t psp)
{
  Switcher *switcher = &dos->switcher;

  for (unsigned i = switcher->depth; i-- > 0;)
    if (switcher->programs[i].psp == psp)
      {
        switcher->depth = i;
        put_in_force (dos, switcher->programs[i].before);
        return;
      }
}
