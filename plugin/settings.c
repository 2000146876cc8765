/* Implements `set` and `get`: it checks the host's text, and stores the value in the instance. */
#include "plugin/settings.h"

#include <string.h>

#include "core/files/names.h"
#include "hostfs/os/path-text.h"
#include "plugin/instance.h"
#include "plugin/personality-file.h"

enum
{
  FEWEST_FILES = 8
};

#define INVALID(instance, ...) instance_fail (instance, DOSPLUG_ERROR_INVALID, __VA_ARGS__)

typedef enum
{
  ANY_TIME,
  BEFORE_RUN,   /* so also after a start that failed */
  BEFORE_START, /* which builds it into DOS's data in guest memory */
  BEFORE_MOUNT
} SettableWhen;

typedef struct
{
  const char *key;
  SettableWhen when;
  DosplugStatus (*set) (Dosplug *instance, const char *value);
  char *(*get) (const Dosplug *instance);
} Setting;

static bool
parse_number (const char *text, uint16_t least, uint16_t most, uint16_t *number)
{
  guint64 value = 0;
  const bool valid = g_ascii_string_to_unsigned (text, 10, least, most, &value, NULL);

  *number = (uint16_t) value;
  return valid;
}

/* Of "NAME=VALUE": the name as a new string, or NULL if it is empty or there is no '='. */
static char *
split_pair (const char *pair, const char **value)
{
  const char *equals = strchr (pair, '=');

  *value = equals ? equals + 1 : NULL;
  return equals && equals != pair ? g_strndup (pair, (size_t) (equals - pair)) : NULL;
}

/* A name is tried first, and then taken for a path. */
static DosplugStatus
find_personality (Dosplug *instance, const char *name, const Personality **personality)
{
  *personality = personality_find (&instance->dos, name);
  if (*personality)
    return DOSPLUG_OK;

  g_autofree char *known = profile_names ();
  g_autoptr (GError) error = NULL;
  Profile profile;

  if (!strchr (name, '/') && !g_file_test (name, G_FILE_TEST_EXISTS))
    return INVALID (instance, "unknown personality '%s'; give a personality file, or one of %s",
                    name, known);
  if (!personality_file_read (name, &profile, &error))
    return instance_fail (instance,
                          g_error_matches (error, G_FILE_ERROR, G_FILE_ERROR_NOENT)
                              ? DOSPLUG_ERROR_NOT_FOUND
                              : DOSPLUG_ERROR_INVALID,
                          "%s", error->message);
  *personality = personality_add (&instance->dos, &profile);
  return DOSPLUG_OK;
}

static DosplugStatus
set_dos (Dosplug *instance, const char *value)
{
  const Personality *personality = NULL;
  const DosplugStatus status = find_personality (instance, value, &personality);

  if (!status)
    personality_switch_when_idle (&instance->dos, personality);
  return status;
}

static char *
get_dos (const Dosplug *instance)
{
  return g_strdup (instance->dos.personality->profile.name);
}

static DosplugStatus
set_dos_for (Dosplug *instance, const char *value)
{
  const char *name = NULL;
  const Personality *personality = NULL;
  g_autofree char *program = split_pair (value, &name);
  g_autofree char *text
      = program ? instance_guest_text (instance, "the program's name", program) : NULL;
  char packed[FS_NAME_SIZE], file_name[NAME_TEXT_SIZE];

  if (!text || *name_scan (&instance->dos, text, packed) || name_is_wild (packed))
    return INVALID (
        instance, "dos-for takes PROGRAM=NAME, where PROGRAM is a file name with no path, not '%s'",
        value);

  const DosplugStatus status = find_personality (instance, name, &personality);

  name_to_text (packed, file_name);
  if (!status)
    personality_assign (&instance->dos, file_name, personality);
  return status;
}

/* As with SET, the key becomes upper case. */
static DosplugStatus
set_env (Dosplug *instance, const char *pair)
{
  const char *value = NULL;
  g_autofree char *key = split_pair (pair, &value);

  if (!key)
    return INVALID (instance, "env takes KEY=VALUE, not '%s'", pair);

  g_autofree char *prefix = g_ascii_strup (pair, value - pair);
  guint index = 0;

  instance->has_own_comspec |= strcmp (prefix, "COMSPEC=") == 0;
  while (index < instance->environment->len
         && !g_str_has_prefix (g_ptr_array_index (instance->environment, index), prefix))
    index++;
  if (index < instance->environment->len)
    g_ptr_array_remove_index (instance->environment, index);
  if (*value)
    g_ptr_array_insert (instance->environment, (gint) index, g_strconcat (prefix, value, NULL));
  return DOSPLUG_OK;
}

static DosplugStatus
set_shell (Dosplug *instance, const char *value)
{
  g_free (instance->shell);
  instance->shell = g_strdup (value);
  return DOSPLUG_OK;
}

static DosplugStatus
set_cwd (Dosplug *instance, const char *value)
{
  g_free (instance->directory);
  instance->directory = g_strdup (value);
  return DOSPLUG_OK;
}

static char *
get_cwd (const Dosplug *instance)
{
  const Dos *dos = &instance->dos;

  if (instance->started && drive_exists (dos, letter_current (dos)))
    {
      Letter letter;

      letter_load (dos, letter_current (dos), &letter);
      return codepage_to_utf8 (dos->codepage, letter.path);
    }
  return g_strdup (instance->directory ? instance->directory : "C:\\");
}

static DosplugStatus
set_share (Dosplug *instance, const char *value)
{
  if (strcmp (value, "on") != 0 && strcmp (value, "off") != 0)
    return INVALID (instance, "share is on or off, not '%s'", value);
  instance->dos.share = strcmp (value, "on") == 0;
  return DOSPLUG_OK;
}

static char *
get_share (const Dosplug *instance)
{
  return g_strdup (instance->dos.share ? "on" : "off");
}

static DosplugStatus
set_codepage (Dosplug *instance, const char *value)
{
  g_autoptr (GError) error = NULL;
  uint16_t number = 0;

  if (!parse_number (value, 1, UINT16_MAX, &number))
    return INVALID (instance, "a code page is a number such as 437, not '%s'", value);

  Codepage *codepage = codepage_new (number, &error);

  if (!codepage)
    return INVALID (instance, "%s", error->message);
  g_free (instance->dos.codepage);
  instance->dos.codepage = codepage;
  return DOSPLUG_OK;
}

static char *
get_codepage (const Dosplug *instance)
{
  return g_strdup_printf ("%u", instance->dos.codepage->number);
}

static DosplugStatus
set_country (Dosplug *instance, const char *value)
{
  uint16_t code = 0;
  const Country *country = parse_number (value, 1, UINT16_MAX, &code) ? country_find (code) : NULL;
  g_autofree char *known = country ? NULL : country_codes ();

  if (!country)
    return INVALID (instance, "unknown country '%s'; the known ones are %s", value, known);
  instance->dos.country = country;
  return DOSPLUG_OK;
}

static char *
get_country (const Dosplug *instance)
{
  return g_strdup_printf ("%u", instance->dos.country->code);
}

static DosplugStatus
set_files (Dosplug *instance, const char *value)
{
  uint16_t count = 0;

  if (!parse_number (value, FEWEST_FILES, UINT8_MAX, &count))
    return INVALID (instance, "files is a number from %d to %d, not '%s'", FEWEST_FILES, UINT8_MAX,
                    value);
  instance->dos.file_limit = (uint8_t) count;
  return DOSPLUG_OK;
}

static char *
get_files (const Dosplug *instance)
{
  return g_strdup_printf ("%u", instance->dos.file_limit);
}

static DosplugStatus
set_free_memory (Dosplug *instance, const char *value)
{
  if (!parse_number (value, 1, UINT16_MAX, &instance->free_paragraphs))
    return INVALID (instance, "free-memory is a number of paragraphs, not '%s'", value);
  return DOSPLUG_OK;
}

static DosplugStatus
set_device (Dosplug *instance, const char *value)
{
  char *line = g_strdup (value);
  char *comma = line + strcspn (line, ", ");

  if (*comma)
    *comma = ' ';
  g_ptr_array_add (instance->drivers, line);
  return DOSPLUG_OK;
}

static DosplugStatus
set_net_share (Dosplug *instance, const char *value)
{
  const char *path = NULL;
  g_autofree char *name = split_pair (value, &path);

  if (!name)
    return INVALID (instance, "net-share takes NAME=PATH, not '%s'", value);
  if (!g_file_test (path, G_FILE_TEST_IS_DIR))
    return instance_fail (instance, DOSPLUG_ERROR_NOT_FOUND, "share %s: %s: no such directory",
                          name, path);

  g_autofree char *text = instance_guest_text (instance, "the share's name", name);
  g_autofree char *absolute = os_path_absolute (path, NULL);

  if (!text)
    return DOSPLUG_ERROR_INVALID;
  network_declare_share (&instance->dos, text, absolute);
  return DOSPLUG_OK;
}

static DosplugStatus
set_machine_name (Dosplug *instance, const char *value)
{
  g_autofree char *text = instance_guest_text (instance, "the machine's name", value);

  if (!text)
    return DOSPLUG_ERROR_INVALID;
  if (strlen (text) > MACHINE_NAME_LENGTH)
    return INVALID (instance, "a machine's name has at most %d characters: %s", MACHINE_NAME_LENGTH,
                    value);
  g_strlcpy (instance->dos.network.machine_name, text, sizeof instance->dos.network.machine_name);
  return DOSPLUG_OK;
}

static char *
get_machine_name (const Dosplug *instance)
{
  return codepage_to_utf8 (instance->dos.codepage, instance->dos.network.machine_name);
}

static char *
get_multitasking (const Dosplug *instance)
{
  return g_strdup (instance->dos.windows.vms ? "on" : "off");
}

static const Setting settings[] = {
  { "dos", ANY_TIME, set_dos, get_dos },
  { "dos-for", ANY_TIME, set_dos_for, NULL },
  { "env", BEFORE_START, set_env, NULL },
  { "cwd", BEFORE_RUN, set_cwd, get_cwd },
  { "shell", BEFORE_RUN, set_shell, NULL },
  { "share", BEFORE_MOUNT, set_share, get_share },
  { "codepage", BEFORE_MOUNT, set_codepage, get_codepage },
  { "country", BEFORE_START, set_country, get_country },
  { "files", BEFORE_START, set_files, get_files },
  { "free-memory", BEFORE_RUN, set_free_memory, NULL },
  { "device", BEFORE_RUN, set_device, NULL },
  { "net-share", BEFORE_START, set_net_share, NULL },
  { "machine-name", BEFORE_START, set_machine_name, get_machine_name },
  { "multitasking", ANY_TIME, NULL, get_multitasking },
};

static const Setting *
find_setting (const char *key)
{
  for (size_t i = 0; i < G_N_ELEMENTS (settings) && key; i++)
    if (strcmp (key, settings[i].key) == 0)
      return &settings[i];
  return NULL;
}

DosplugStatus
settings_set (Dosplug *instance, const char *key, const char *value)
{
  const Setting *setting = find_setting (key);

  if (!setting || !setting->set)
    return INVALID (instance, "unknown setting '%s'", key ? key : "");
  if (!value)
    return INVALID (instance, "%s needs a value", key);
  if (setting->when == BEFORE_MOUNT && instance->dos.fs)
    return INVALID (instance, "%s must be set before the first drive is mounted", key);
  if ((setting->when == BEFORE_RUN && instance->started)
      || (setting->when >= BEFORE_START && instance->dos.kernel.shell))
    return INVALID (instance, "%s must be set before the start", key);
  return setting->set (instance, value);
}

const char *
settings_get (Dosplug *instance, const char *key)
{
  const Setting *setting = find_setting (key);

  return setting && setting->get ? instance_answer (instance, setting->get (instance)) : NULL;
}
