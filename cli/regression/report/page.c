/* Wraps text to the terminal's width. */
#include "cli/regression/report/page.h"

#include <sys/ioctl.h>

enum
{
  USUAL_WIDTH = 80,
  LEAST_WIDTH = 40,
  LEAST_ROOM = 16
};

Page
page_on (FILE *out, size_t margin)
{
  const char *columns = g_getenv ("COLUMNS");
  struct winsize size = { 0 };
  guint64 width = USUAL_WIDTH;

  if (!g_ascii_string_to_unsigned (columns ? columns : "", 10, 1, G_MAXINT, &width, NULL))
    width = ioctl (fileno (out), TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_WIDTH;
  return (Page){ out, MAX ((size_t) width, (size_t) LEAST_WIDTH) - margin };
}

/* How much of the text goes on this line. A call breaks best before its answer, and a blank within
 * quotes is part of a value. */
static size_t
line_length (const char *text, size_t room, gboolean *is_quoted)
{
  size_t blank = 0, answer = 0, length = 0;

  for (; text[length] && length < room; length++)
    {
      *is_quoted ^= text[length] == '"';
      if (!*is_quoted && text[length + 1] == ' ')
        *(text[length + 2] == '=' ? &answer : &blank) = length + 1;
    }
  if (!text[length] || (!answer && !blank))
    return length;
  *is_quoted = FALSE;
  return answer ? answer : blank;
}

void
page_put (const Page *page, const char *head, size_t indent, const char *text)
{
  size_t margin = strlen (head);
  gboolean is_quoted = FALSE;

  fputs (head, page->out);
  for (;;)
    {
      const size_t room = page->width > margin + LEAST_ROOM ? page->width - margin : LEAST_ROOM;
      const size_t length = line_length (text, room, &is_quoted);

      fprintf (page->out, "%.*s\n", (int) length, text);
      text += length + (text[length] == ' ' && !is_quoted);
      if (!*text)
        return;
      margin = strlen (head) + indent;
      fprintf (page->out, "%*s", (int) margin, "");
    }
}

void
page_say (const Page *page, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  page_put (page, "", 0, text);
}

void
page_skip (const Page *page)
{
  fputc ('\n', page->out);
}

const char *
plural (uint64_t count)
{
  return count == 1 ? "" : "s";
}
