/* Reads a user's own personality from a key file. */
#include "plugin/personality-file.h"

#include <string.h>

#include "plugin/key-file.h"

enum
{
  FORMAT_VERSION = 1
};

typedef struct
{
  const char *path;
  const KeyEntry *entry; /* the one being read */
  const char *value;     /* its value, less any comment and quotes */
  Profile *profile;
  GError **error;
} Reader;

#define FAIL(reader, ...)                                                                          \
  key_file_fail ((reader)->error, (reader)->path, (reader)->entry->line, __VA_ARGS__)

static bool
read_format (const Reader *reader)
{
  if (g_ascii_string_to_unsigned (reader->value, 10, FORMAT_VERSION, FORMAT_VERSION, NULL, NULL))
    return true;
  return FAIL (reader, "format '%s' is not one that this dosplug reads; the choice is %d",
               reader->value, FORMAT_VERSION);
}

static bool
read_base (const Reader *reader)
{
  g_autofree char *name = key_file_fold (reader->value);
  g_autofree char *known = profile_names ();

  return profile_named (name, reader->profile)
         || FAIL (reader, "unknown base '%s'; the choices are %s", reader->value, known);
}

/* A guest may have to type it, so it is plain. */
static bool
is_name (const char *name)
{
  Profile built_in;

  for (const char *at = name; *at; at++)
    if (!g_ascii_isalnum (*at) && !strchr ("-_.+", *at))
      return false;
  return *name && strlen (name) < PERSONALITY_NAME_SIZE && !profile_named (name, &built_in);
}

static bool
read_name (const Reader *reader)
{
  g_autofree char *name = g_ascii_strdown (reader->value, -1);

  if (!is_name (name))
    return FAIL (
        reader,
        "bad name '%s'; use up to %d letters, digits and -_.+, and no built-in personality's name",
        reader->value, PERSONALITY_NAME_SIZE - 1);
  g_strlcpy (reader->profile->name, name, PERSONALITY_NAME_SIZE);
  return true;
}

/* As DOS's versions are written: 3.3 is 3.30. */
static bool
read_version (const Reader *reader)
{
  g_auto (GStrv) parts = g_strsplit (reader->value, ".", 2);
  const char *fraction = parts[0] && parts[1] ? parts[1] : "0";
  guint64 major = 0, minor = 0;

  if (!parts[0] || !g_ascii_string_to_unsigned (parts[0], 10, 0, UINT8_MAX, &major, NULL)
      || strlen (fraction) > 2 || !g_ascii_string_to_unsigned (fraction, 10, 0, 99, &minor, NULL))
    return FAIL (reader, "bad version '%s'; write it as 5.00 or 3.31", reader->value);
  reader->profile->major = (uint8_t) major;
  reader->profile->minor = (uint8_t) (strlen (fraction) == 1 ? minor * 10 : minor);
  return true;
}

/* The digits of "0x3D" or "3Dh", as a new string; NULL if it is written neither way. */
static char *
hex_digits (const char *text)
{
  const size_t length = strlen (text);

  if (g_ascii_strncasecmp (text, "0x", 2) == 0)
    return g_strdup (text + 2);
  return length && g_ascii_tolower (text[length - 1]) == 'h' ? g_strndup (text, length - 1) : NULL;
}

static bool
read_oem (const Reader *reader)
{
  g_autofree char *digits = hex_digits (reader->value);
  guint64 oem = 0;

  if (!g_ascii_string_to_unsigned (digits ? digits : reader->value, digits ? 16 : 10, 0, UINT8_MAX,
                                   &oem, NULL))
    return FAIL (reader, "bad oem '%s'; the choices are 00h to FFh, or 0 to 255", reader->value);
  reader->profile->oem = (uint8_t) oem;
  return true;
}

static bool
read_layout (const Reader *reader)
{
  guint64 layout = 0;

  if (!g_ascii_string_to_unsigned (reader->value, 10, 1, LAYOUT_COUNT, &layout, NULL))
    return FAIL (reader, "bad layout '%s'; the choices are 1, 2, 3, 4", reader->value);
  reader->profile->layout = (Layout) (layout - 1);
  return true;
}

static bool
read_switch (const Reader *reader, bool *on)
{
  static const char *const words[] = { "off", "on", "no", "yes", "false", "true", "0", "1" };

  for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
    if (g_ascii_strcasecmp (reader->value, words[i]) == 0)
      {
        *on = i % 2;
        return true;
      }
  return FAIL (reader, "bad value '%s' for %s; the choices are on, off", reader->value,
               reader->entry->key);
}

static bool
read_quirk (const Reader *reader)
{
  g_autoptr (GString) known = g_string_new (NULL);

  for (Quirk quirk = 0; quirk < QUIRK_COUNT; quirk++)
    {
      if (strcmp (reader->entry->key, dos_quirks[quirk].name) == 0)
        return read_switch (reader, &reader->profile->has_quirk[quirk]);
      g_string_append_printf (known, quirk ? ", %s" : "%s", dos_quirks[quirk].name);
    }
  return FAIL (reader, "unknown quirk '%s'; the choices are %s", reader->entry->key, known->str);
}

static bool
names_call (const char *key, const Call *call)
{
  g_autofree char *name = key_file_fold (call->name);
  g_autofree char *digits = hex_digits (key);
  char number[CALL_NUMBER_SIZE];

  call_number (call, number);
  number[strlen (number) - 1] = '\0';
  return strcmp (key, name) == 0
         || (call->vector == 0x21 && g_ascii_strcasecmp (digits ? digits : key, number) == 0);
}

static bool
read_call (const Reader *reader)
{
  bool on = false;

  for (CallId id = 0; id < CALL_COUNT; id++)
    if (names_call (reader->entry->key, &dos_calls[id]))
      {
        if (!read_switch (reader, &on))
          return false;
        profile_set_call (reader->profile, id, on);
        return true;
      }
  return FAIL (reader,
               "unknown call '%s'; the choices are the numbers (such as 3Dh or 4406h) and names "
               "that 'dosplug personalities msdos-5.00' lists",
               reader->entry->key);
}

/* The file is read in passes, so that the order of its lines does not matter. */
typedef enum
{
  PASS_FORMAT,
  PASS_BASE,
  PASS_GROUPS,
  PASS_REST
} Pass;

static const struct
{
  const char *key;
  Pass pass;
  bool (*read) (const Reader *reader);
} identity_keys[] = {
  { "format", PASS_FORMAT, read_format }, { "base", PASS_BASE, read_base },
  { "name", PASS_REST, read_name },       { "version", PASS_REST, read_version },
  { "oem", PASS_REST, read_oem },         { "layout", PASS_REST, read_layout },
};

static bool
read_identity (const Reader *reader, Pass pass)
{
  for (size_t i = 0; i < G_N_ELEMENTS (identity_keys); i++)
    if (strcmp (reader->entry->key, identity_keys[i].key) == 0)
      return identity_keys[i].pass != pass || identity_keys[i].read (reader);
  return pass == PASS_FORMAT
         || FAIL (reader,
                  "unknown key '%s'; the choices are format, base, name, version, oem, layout",
                  reader->entry->key);
}

static bool
is_subfunction (const char *key)
{
  for (CallId id = 0; id < CALL_COUNT; id++)
    if (names_call (key, &dos_calls[id]))
      return dos_calls[id].row == ROW_SUBFUNCTION;
  return false;
}

static bool
read_entry (Reader reader, Pass pass)
{
  const KeyEntry *entry = reader.entry;
  g_autofree char *section = key_file_fold (entry->section);
  const bool in_identity = !*section || strcmp (section, "personality") == 0;

  if (!entry->key)
    return pass == PASS_FORMAT || in_identity || strcmp (section, "calls") == 0
           || strcmp (section, "quirks") == 0
           || FAIL (&reader,
                    "unknown section [%s]; the choices are [personality], [calls], [quirks]",
                    entry->section);

  g_autofree char *value = g_strndup (entry->value, strcspn (entry->value, "#;"));

  reader.value = g_strstrip (g_strdelimit (value, "\"'", ' '));
  if (in_identity)
    return read_identity (&reader, pass);
  if (strcmp (section, "calls") == 0)
    return pass != (is_subfunction (entry->key) ? PASS_REST : PASS_GROUPS) || read_call (&reader);
  return pass != PASS_REST || read_quirk (&reader);
}

static bool
check_repeats (const GPtrArray *entries, Reader reader)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < entries->len; i++)
    {
      reader.entry = g_ptr_array_index (entries, i);

      const KeyEntry *earlier
          = reader.entry->key ? g_hash_table_lookup (seen, reader.entry->key) : NULL;

      if (earlier && g_ascii_strcasecmp (earlier->value, reader.entry->value) != 0)
        return FAIL (&reader, "%s has another value on line %u", earlier->key, earlier->line);
      if (reader.entry->key)
        g_hash_table_insert (seen, reader.entry->key, (gpointer) reader.entry);
    }
  return true;
}

/* Unless the file gives a name, it is the file's own. */
static void
name_after_file (const char *path, Profile *profile)
{
  g_autofree char *base = g_path_get_basename (path);
  g_autofree char *name = g_ascii_strdown (base, -1);
  char *dot = strrchr (name, '.');

  if (dot && g_ascii_isalpha (dot[1]))
    *dot = '\0';
  g_strlcpy (profile->name, is_name (name) ? name : "custom", PERSONALITY_NAME_SIZE);
}

bool
personality_file_read (const char *path, Profile *profile, GError **error)
{
  g_autoptr (GPtrArray) entries = key_file_read (path, error);
  Reader reader = { .path = path, .profile = profile, .error = error };

  *profile = (Profile){ 0 };
  if (!entries)
    return false;
  for (Pass pass = PASS_FORMAT; pass <= PASS_REST; pass++)
    {
      for (guint i = 0; i < entries->len; i++)
        {
          reader.entry = g_ptr_array_index (entries, i);
          if (!read_entry (reader, pass))
            return false;
        }
      if (pass != PASS_BASE)
        continue;
      if (!profile->title)
        {
          g_autofree char *known = profile_names ();

          return key_file_fail (error, path, 1, "[personality] needs a base; the choices are %s",
                                known);
        }
      name_after_file (path, profile);
      profile->basis = NULL;
    }
  return check_repeats (entries, reader);
}
