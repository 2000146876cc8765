/* Parses the options of a mount, such as "ro,label=WORK". */
#include "hostfs/options.h"

#include <string.h>

#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"
#include "hostfs/os/path-text.h"
#include "hostfs/refusal.h"

static const char *
value_of (const char *option, const char *key)
{
  return g_str_has_prefix (option, key) && option[strlen (key)] ? option + strlen (key) : NULL;
}

static bool
parse_option (const Fs *fs, char *option, DriveOptions *options, GError **error)
{
  const char *label = value_of (option, "label=");
  const char *partition = value_of (option, "partition=");
  guint64 number = 0;

  if (strcmp (option, "ro") == 0)
    options->read_only = true;
  else if (strcmp (option, "cdrom") == 0)
    options->read_only = options->is_cdrom = true;
  else if (strcmp (option, "follow-links") == 0)
    options->follow_links = true;
  else if (strcmp (option, "long-names") == 0)
    options->long_names = true;
  else if (strcmp (option, "case=lower") == 0 || strcmp (option, "case=upper") == 0)
    options->upper_case = strcmp (option, "case=upper") == 0;
  else if (value_of (option, "overlay="))
    options->overlay = strchr (option, '=') + 1;
  else if (partition && g_ascii_string_to_unsigned (partition, 10, 1, UINT8_MAX, &number, NULL))
    options->partition = (unsigned) number;
  else if (partition)
    return refuse (error, options->path, "partition '%s' is not a number from 1 to 255", partition);
  else if (label && name_parse_label (fs->codepage, label, options->label))
    options->has_label = true;
  else if (label)
    return refuse (error, options->path,
                   "label '%s' is not up to 11 characters that DOS allows in a name", label);
  else if (*option)
    return refuse (error, options->path,
                   "unknown drive option '%s' (known: ro, cdrom, overlay=DIR, label=NAME, "
                   "case=lower, case=upper, long-names, follow-links, partition=N)",
                   option);
  return true;
}

GStrv
drive_options_parse (const Fs *fs, const char *text, DriveOptions *options, GError **error)
{
  g_auto (GStrv) list = os_path_split_options (text, NULL);

  for (char **option = list; *option; option++)
    if (!parse_option (fs, *option, options, error))
      return NULL;
  return g_steal_pointer (&list);
}
