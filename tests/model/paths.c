/* Spells the model's nodes as paths, by their long names or by their aliases. */
#include "tests/model/world.h"

#define WITH_LONG_NAMES "msdos-7.10"

void
set_personality (const char *name)
{
  expect_done (set ("dos", name));
  world.run->personality = name;
}

bool
has_long_names (void)
{
  return strcmp (world.run->personality, WITH_LONG_NAMES) == 0;
}

Place
place_of (Node *node)
{
  return (Place){ node->parent, node, node->name };
}

static char *
spell (Place place, bool with_long_names)
{
  if (!place.parent)
    return g_strdup ("D:");

  g_autofree char *above = spell (place_of (place.parent), with_long_names);

  return g_strconcat (above, "\\",
                      place.node && !with_long_names ? alias_of (place.node) : place.name, NULL);
}

uint16_t
path_of (Place place, bool with_long_names)
{
  g_autofree char *path = spell (place, with_long_names);

  return text (place.parent ? path : "D:\\");
}

const char *
alias_of (Node *node)
{
  char *alias = node->alias[world.run->number];
  const char *personality = world.run->personality;
  const uint16_t answer = TEXTS - 0x200;

  if (*alias)
    return alias;
  set_personality (WITH_LONG_NAMES);

  const uint16_t path = path_of (place_of (node), true);

  if (DOS (0x7160, .cx = 1, .si = path, .di = answer) < 0)
    fail ("%s has no short path", data (path));
  g_strlcpy (alias, strrchr (data (answer), '\\') + 1, ALIAS_SIZE);
  trace ("  %s is %s", data (path), alias);
  set_personality (personality);
  return alias;
}

void
forget_aliases (const Node *directory, const Run *run)
{
  for (guint i = 0; i < world.disk->tree->len; i++)
    {
      Node *node = world.disk->tree->pdata[i];

      if (node_is_within (node, directory))
        *node->alias[run->number] = '\0';
    }
}
