/* Reads a key file in any Unicode encoding into entries with line numbers. */
#include "plugin/key-file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum
{
  SIZE_LIMIT = 16 << 20,
  END_OF_TEXT = 0x1A,
  BYTE_ORDER_MARK = 0xFEFF,
  ZERO_WIDTH_SPACE = 0x200B
};

gboolean
key_file_fail (GError **error, const char *path, unsigned line, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *reason = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_set_error (error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_PARSE, "%s:%u: %s", path, line, reason);
  return FALSE;
}

static GString *
read_bytes (const char *path, GError **error)
{
  g_autoptr (GString) bytes = g_string_new (NULL);
  FILE *file = fopen (path, "rbe");
  int fault = file ? 0 : errno;
  char block[4096];

  while (!fault && !feof (file))
    {
      g_string_append_len (bytes, block, (gssize) fread (block, 1, sizeof block, file));
      fault = ferror (file) ? errno : bytes->len > SIZE_LIMIT ? EFBIG : 0;
    }
  if (file)
    fclose (file);
  if (!fault)
    return g_steal_pointer (&bytes);
  g_set_error (error, G_FILE_ERROR, (gint) g_file_error_from_errno (fault), "%s: %s", path,
               g_strerror (fault));
  return NULL;
}

/* The first character is a byte-order mark or ASCII, so its zeros tell the wide encodings. */
static const char *
wide_encoding (const GString *bytes)
{
  const guint8 *start = (const guint8 *) bytes->str;

  if (bytes->len >= 4 && !start[0] && !start[1])
    return "UTF-32BE";
  if (bytes->len >= 4 && !start[2] && !start[3])
    return "UTF-32LE";
  if (bytes->len >= 2 && (!start[0] || (start[0] == 0xFE && start[1] == 0xFF)))
    return "UTF-16BE";
  if (bytes->len >= 2 && (!start[1] || (start[0] == 0xFF && start[1] == 0xFE)))
    return "UTF-16LE";
  return NULL;
}

static char *
read_text (const char *path, GError **error)
{
  g_autoptr (GString) bytes = read_bytes (path, error);

  if (!bytes)
    return NULL;

  const char *encoding = wide_encoding (bytes);
  gsize size = bytes->len;
  g_autofree char *text
      = encoding ? g_convert (bytes->str, (gssize) size, "UTF-8", encoding, NULL, &size, NULL)
                 : g_memdup2 (bytes->str, size + 1);

  if (text && strlen (text) == size)
    return g_steal_pointer (&text);
  g_set_error (error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_UNKNOWN_ENCODING,
               "%s: not a text file in UTF-8 or UTF-16", path);
  return NULL;
}

static gboolean
is_blank (const char *at)
{
  const gunichar character = g_utf8_get_char_validated (at, -1);

  return character == BYTE_ORDER_MARK || character == ZERO_WIDTH_SPACE || character == END_OF_TEXT
         || (g_unichar_validate (character) && g_unichar_isspace (character));
}

static const char *
skip_blanks (const char *text)
{
  while (is_blank (text))
    text = g_utf8_next_char (text);
  return text;
}

static char *
trimmed (const char *start, const char *end)
{
  start = MIN (skip_blanks (start), end);
  while (end > start && is_blank (g_utf8_prev_char (end)))
    end = g_utf8_prev_char (end);
  return g_strndup (start, (gsize) (end - start));
}

char *
key_file_fold (const char *name)
{
  GString *folded = g_string_new (NULL);

  for (const char *at = name; *at; at = g_utf8_next_char (at))
    if (!is_blank (at) && *at != '_' && *at != '-')
      g_string_append_unichar (folded, g_unichar_tolower (g_utf8_get_char (at)));
    else if (!g_str_has_suffix (folded->str, "-"))
      g_string_append_c (folded, '-');
  return g_string_free (folded, FALSE);
}

static void
entry_free (gpointer data)
{
  KeyEntry *entry = data;

  g_free (entry->section);
  g_free (entry->key);
  g_free (entry->value);
  g_free (entry);
}

static gboolean
add_line (GPtrArray *entries, const char *path, unsigned line, const char *text, GError **error)
{
  const KeyEntry *last = entries->len ? g_ptr_array_index (entries, entries->len - 1) : NULL;

  text = skip_blanks (text);
  if (!*text || *text == '#' || *text == ';') /* a comment may be in any code page */
    return TRUE;
  if (!g_utf8_validate (text, -1, NULL))
    return key_file_fail (error, path, line,
                          "this line is not UTF-8: save the file as UTF-8 or UTF-16");

  const char *mark = *text == '[' ? strrchr (text, ']') : strchr (text, '=');
  KeyEntry entry = { .line = line };

  if (!mark || mark == text
      || (*text == '[' && *skip_blanks (mark + 1) && !strchr ("#;", *skip_blanks (mark + 1))))
    return key_file_fail (error, path, line, "expected [SECTION] or KEY = VALUE");
  if (*text == '[')
    {
      entry.section = trimmed (text + 1, mark);
    }
  else
    {
      g_autofree char *key = trimmed (text, mark);

      entry.section = g_strdup (last ? last->section : "");
      entry.key = key_file_fold (key);
      entry.value = trimmed (mark + 1, mark + strlen (mark));
    }
  g_ptr_array_add (entries, g_memdup2 (&entry, sizeof entry));
  return TRUE;
}

GPtrArray *
key_file_read (const char *path, GError **error)
{
  g_autoptr (GPtrArray) entries = g_ptr_array_new_with_free_func (entry_free);
  g_autofree char *text = read_text (path, error);
  unsigned line = 1;

  if (!text)
    return NULL;
  for (const char *at = text; *at; line++)
    {
      g_autofree char *content = g_strndup (at, strcspn (at, "\r\n"));

      if (!add_line (entries, path, line, content, error))
        return NULL;
      at += strlen (content);
      at += *at == '\r';
      at += *at == '\n';
    }
  return g_steal_pointer (&entries);
}
