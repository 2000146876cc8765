/* Reading key files, in whatever encoding an editor has saved them. It stands on GLib alone, and
 * the command compiles it too.
 *
 * GKeyFile will not do: it gives no line numbers, takes only UTF-8, and minds letter case. */
#ifndef PLUGIN_KEY_FILE_H
#define PLUGIN_KEY_FILE_H

#include <glib.h>

typedef struct
{
  char *section; /* as written, trimmed; "" before the first */
  char *key;     /* in lower case, with '-' for blanks and '_'; NULL for a section's own line */
  char *value;   /* trimmed, in UTF-8 */
  unsigned line;
} KeyEntry;

/* The KeyEntry of each line that is no blank or comment ('#' or ';' first), in order. It takes
 * UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and any kind of line end. An error
 * reads "FILE:LINE: ..." or "FILE: ...", and is in the domain G_FILE_ERROR if the file cannot be
 * read. */
GPtrArray *key_file_read (const char *path, GError **error);

/* A new string, spelled as a key is. */
char *key_file_fold (const char *name);
/* Sets an error about a line, and returns FALSE. */
gboolean key_file_fail (GError **error, const char *path, unsigned line, const char *format, ...)
    G_GNUC_PRINTF (4, 5);

#endif
