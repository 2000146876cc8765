/* Prints where two files differ. Only a stretch from the first difference on is read into memory.
 * */
#include "cli/regression/report/file-diff.h"

#include <inttypes.h>

enum
{
  STRETCH_SIZE = 0x4000,
  LINES_READ = 120,
  LINES_SHOWN = 6, /* of each side */
  LINE_LIMIT = 400,
  BYTES_SHOWN = 16
};

typedef struct
{
  int64_t offset;
  int64_t line_offset, line; /* of the line that has it */
} FilePosition;

static int
next_byte (FILE *file)
{
  return file ? getc (file) : EOF;
}

static FilePosition
first_difference (FILE *const files[SIDE_COUNT])
{
  FilePosition position = { .line = 1 };

  for (int byte; (byte = next_byte (files[LEFT])) == next_byte (files[RIGHT]) && byte != EOF;)
    {
      position.offset++;
      position.line += byte == '\n';
      position.line_offset = byte == '\n' ? position.offset : position.line_offset;
    }
  return position;
}

static GString *
read_stretch (FILE *file, int64_t offset)
{
  GString *stretch = g_string_set_size (g_string_new (NULL), STRETCH_SIZE);

  return g_string_truncate (stretch, file && fseeko (file, offset, SEEK_SET) == 0
                                         ? fread (stretch->str, 1, STRETCH_SIZE, file)
                                         : 0);
}

/* ---- Bytes ---- */

static void
print_bytes (const Page *page, int side, FILE *file, int64_t offset)
{
  g_autoptr (GString) stretch = read_stretch (file, offset);
  g_autoptr (GString) line = g_string_new (NULL);

  for (size_t i = 0; i < MIN (stretch->len, (size_t) BYTES_SHOWN); i++)
    g_string_append_printf (line, "%02X ", (uint8_t) stretch->str[i]);
  g_string_append_printf (line, "(size %" PRId64 ")",
                          file && fseeko (file, 0, SEEK_END) == 0 ? (int64_t) ftello (file) : 0);
  page_put (page, side == LEFT ? "< " : "> ", 0, line->str);
}

/* ---- Lines ---- */

/* Each keeps its line end. */
static GPtrArray *
split_lines (const char *text)
{
  GPtrArray *lines = g_ptr_array_new_with_free_func (g_free);

  for (size_t length; *text && lines->len < LINES_READ; text += length)
    {
      length = strcspn (text, "\n");
      length += text[length] != '\0';
      g_ptr_array_add (lines, g_strndup (text, length));
    }
  return lines;
}

static void
print_line (const Page *page, int side, const char *line, gboolean shows_end)
{
  size_t length = strlen (line);

  while (!shows_end && length && strchr ("\r\n", line[length - 1]))
    length--;

  g_autofree char *shown = g_strndup (line, MIN (length, (size_t) LINE_LIMIT));
  g_autofree char *text = printable (shown);
  g_autoptr (GString) whole = g_string_new (text);

  g_string_replace (whole, "%25", "%", 0);
  g_string_append (whole, length > LINE_LIMIT ? "..." : "");
  page_put (page, side == LEFT ? "< " : "> ", 2, whole->str);
}

/* Whether the first lines look alike without their ends. */
static gboolean
differ_in_ends (GPtrArray *const lines[SIDE_COUNT])
{
  g_autofree char *left = lines[LEFT]->len ? g_strdup (lines[LEFT]->pdata[0]) : NULL;
  g_autofree char *right = lines[RIGHT]->len ? g_strdup (lines[RIGHT]->pdata[0]) : NULL;

  return left && right && strcmp (g_strchomp (left), g_strchomp (right)) == 0;
}

typedef uint8_t Common[LINES_READ + 1][LINES_READ + 1];

/* How many lines the two have in common, from each pair of places on. */
static void
count_common (GPtrArray *const lines[SIDE_COUNT], Common common)
{
  for (guint i = lines[LEFT]->len; i-- > 0;)
    for (guint j = lines[RIGHT]->len; j-- > 0;)
      common[i][j] = strcmp (lines[LEFT]->pdata[i], lines[RIGHT]->pdata[j]) == 0
                         ? (uint8_t) (common[i + 1][j + 1] + 1)
                         : MAX (common[i + 1][j], common[i][j + 1]);
}

static void
print_lines (const Page *page, GPtrArray *const lines[SIDE_COUNT])
{
  const gboolean shows_ends = differ_in_ends (lines);
  guint at[SIDE_COUNT] = { 0, 0 }, shown[SIDE_COUNT] = { 0, 0 };
  Common common = { { 0 } };

  count_common (lines, common);
  while (at[LEFT] < lines[LEFT]->len || at[RIGHT] < lines[RIGHT]->len)
    {
      const guint i = at[LEFT], j = at[RIGHT];
      const gboolean has_both = i < lines[LEFT]->len && j < lines[RIGHT]->len;
      const int side = has_both ? common[i + 1][j] < common[i][j + 1] : i == lines[LEFT]->len;

      if (has_both && strcmp (lines[LEFT]->pdata[i], lines[RIGHT]->pdata[j]) == 0)
        at[!side]++;
      else if (i == LINES_READ || j == LINES_READ)
        break;
      else if (shown[side]++ < LINES_SHOWN)
        print_line (page, side, lines[side]->pdata[at[side]], shows_ends);
      at[side]++;
    }
  if (MAX (shown[LEFT], shown[RIGHT]) > LINES_SHOWN)
    page_put (page, "  ", 0, "...");
}

int64_t
file_diff_print (const Page *page, const char *name, FILE *const files[SIDE_COUNT])
{
  const FilePosition position = first_difference (files);
  const int64_t start = MAX (position.line_offset, position.offset - LINE_LIMIT / 2);
  g_autoptr (GString) left = read_stretch (files[LEFT], start);
  g_autoptr (GString) right = read_stretch (files[RIGHT], start);

  if (is_text ((const uint8_t *) left->str, left->len)
      && is_text ((const uint8_t *) right->str, right->len))
    {
      g_autoptr (GPtrArray) left_lines = split_lines (left->str);
      g_autoptr (GPtrArray) right_lines = split_lines (right->str);

      page_say (page, "In %s, from line %" PRId64 ":", name, position.line);
      print_lines (page, (GPtrArray *[]){ left_lines, right_lines });
      return position.offset;
    }
  page_say (page, "In %s, from byte %" PRId64 ":", name, position.offset);
  for (int side = LEFT; side < SIDE_COUNT; side++)
    print_bytes (page, side, files[side], position.offset);
  return position.offset;
}
