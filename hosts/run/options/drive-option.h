/* Takes the value of a --drive apart, and puts it together again. */
#ifndef HOSTS_RUN_OPTIONS_DRIVE_OPTION_H
#define HOSTS_RUN_OPTIONS_DRIVE_OPTION_H

#include <glib.h>

typedef struct
{
  char letter;   /* upper case */
  char *path;    /* or those of a set of disks, with '+' between */
  GStrv options; /* such as "ro" and "label=NAME" */
} DriveOption;

/* `options` has commas, or is NULL. */
DriveOption *drive_option_new (char letter, const char *path, const char *options);
DriveOption *drive_option_parse (const char *text, GError **error);
void drive_option_free (DriveOption *drive);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (DriveOption, drive_option_free)

/* The paths in PATH[+PATH...][,OPTION...]: more than one for a set of disks. `base` is as for
 * os_path_length. Unless `options` is NULL, it gets the rest as a new string. */
GStrv drive_paths_split (const char *text, const char *base, char **options);

/* Whether it has an option without a value, such as "ro". */
gboolean drive_option_has (const DriveOption *drive, const char *name);
/* The value of an option such as "overlay", or NULL. */
const char *drive_option_value (const DriveOption *drive, const char *name);
/* Changes the value of an option that it has. */
void drive_option_set (DriveOption *drive, const char *name, const char *value);

/* The options as the library takes them; and the whole as --drive does. Free both. */
char *drive_option_list (const DriveOption *drive);
char *drive_option_to_text (const DriveOption *drive);

#endif
