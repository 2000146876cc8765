/* Edits the line at the prompt. It moves the cursor with backspaces alone, which every console and
 * terminal understands. */
#include "language/editor.h"

#include "language/words.h"
#include "system/dos.h"
#include "system/input.h"
#include "system/output.h"
#include "system/paths.h"
#include "system/search.h"
#include "system/text.h"

enum
{
  TYPED_MAX = 255,
  KEY_CTRL_D = 0x04,
  KEY_ESCAPE = 0x1B,
  KEY_F3 = KEY_EXTENDED | 0x3D,
  KEY_HOME = KEY_EXTENDED | 0x47,
  KEY_UP = KEY_EXTENDED | 0x48,
  KEY_LEFT = KEY_EXTENDED | 0x4B,
  KEY_RIGHT = KEY_EXTENDED | 0x4D,
  KEY_END = KEY_EXTENDED | 0x4F,
  KEY_DOWN = KEY_EXTENDED | 0x50,
  KEY_INSERT = KEY_EXTENDED | 0x52,
  KEY_DELETE = KEY_EXTENDED | 0x53,
  KEY_CTRL_LEFT = KEY_EXTENDED | 0x73,
  KEY_CTRL_RIGHT = KEY_EXTENDED | 0x74
};

typedef struct
{
  uint16_t key;
  void (*act) (void);
} Binding;

static struct
{
  char *text;
  uint16_t cursor;
  bool overwrites;
  char *history;
  uint16_t age; /* of the line from the history that is shown; 0 for none */
} edit;

/* ---- Changing the line ---- */

static void
move_to (uint16_t column)
{
  for (; edit.cursor > column; edit.cursor--)
    print ("\b");
  print_bytes (edit.text + edit.cursor, column - edit.cursor);
  edit.cursor = column;
}

/* Replaces `count` characters at the cursor, and leaves it after the new ones. */
static void
replace (uint16_t count, const char *text, uint16_t length)
{
  char *at = edit.text + edit.cursor;
  const uint16_t column = edit.cursor + length;

  if (length_of (edit.text) - count + length > TYPED_MAX)
    return;
  memmove (at + length, at + count, length_of (at + count) + 1U);
  memcpy (at, text, length);
  move_to (length_of (edit.text));
  for (; count > length; count--, edit.cursor++)
    print (" ");
  move_to (column);
}

static void
set_line (const char *text)
{
  move_to (0);
  replace (length_of (edit.text), text, length_of (text));
}

static bool
is_at_end (void)
{
  return !edit.text[edit.cursor];
}

static void
go_home (void)
{
  move_to (0);
}

static void
go_to_end (void)
{
  move_to (length_of (edit.text));
}

static void
go_left (void)
{
  move_to (edit.cursor - (edit.cursor > 0));
}

static void
go_right (void)
{
  move_to (edit.cursor + !is_at_end ());
}

static bool
is_at_word (void)
{
  return edit.text[edit.cursor] != ' ' && edit.text[edit.cursor - 1] == ' ';
}

static void
go_word_left (void)
{
  do
    go_left ();
  while (edit.cursor && !is_at_word ());
}

static void
go_word_right (void)
{
  do
    go_right ();
  while (!is_at_end () && !is_at_word ());
}

static void
delete_here (void)
{
  replace (!is_at_end (), "", 0);
}

static void
delete_left (void)
{
  if (!edit.cursor)
    return;
  go_left ();
  delete_here ();
}

static void
clear (void)
{
  edit.age = 0;
  set_line ("");
}

static void
switch_insertion (void)
{
  edit.overwrites = !edit.overwrites;
}

/* ---- The history ---- */

static void
recall (uint16_t age)
{
  const char *text = edit.history;
  uint16_t i;

  for (i = 1; i < age && *text; i++)
    text += length_of (text) + 1;
  if (!*text)
    return;
  edit.age = age;
  set_line (text);
}

static void
recall_last (void)
{
  recall (1);
}

static void
recall_older (void)
{
  recall (edit.age + 1);
}

static void
recall_newer (void)
{
  if (edit.age > 1)
    recall (edit.age - 1);
  else if (edit.age)
    clear ();
}

/* The oldest lines fall off the end. */
static void
remember (void)
{
  const uint16_t size = length_of (edit.text) + 1;
  char *last = edit.history + HISTORY_SIZE - 2;

  if (size == 1 || strcmp (edit.text, edit.history) == 0)
    return;
  memmove (edit.history + size, edit.history, HISTORY_SIZE - size);
  memcpy (edit.history, edit.text, size);
  for (last[1] = '\0'; *last; last--)
    *last = '\0';
}

/* ---- Completing a file name ---- */

static uint16_t
start_of_word (void)
{
  uint16_t start = 0, i;
  bool is_quoted = false;

  for (i = 0; i < edit.cursor; i++)
    if (edit.text[i] == '"')
      is_quoted = !is_quoted;
    else if (!is_quoted && (is_delimiter (edit.text[i]) || is_one_of (edit.text[i], "<>|")))
      start = i + 1;
  return start;
}

/* Replaces the last part of `path` by what all the names that start with it have in common. */
static bool
find_completion (char *path)
{
  char common[PATH_SIZE];
  Search search;
  Entry entry;
  uint16_t i;

  path_append (path, *path_extension (path) || dos_has_long_names () ? "*" : "*.*");
  if (!search_first (&search, path, ATTRIBUTE_DIRECTORY, &entry))
    return false;
  *common = '\0';
  do
    if (*entry.name == '.')
      continue;
    else if (!*common)
      {
        path_copy (common, entry.name);
        path_append (common, entry.attributes & ATTRIBUTE_DIRECTORY ? "\\" : "");
      }
    else
      {
        for (i = 0; common[i] && to_upper (common[i]) == to_upper (entry.name[i]);)
          i++;
        common[i] = '\0';
        if (!i)
          break;
      }
  while (search_next (&search, &entry));
  search_close (&search);
  path_set_name (path, common);
  return *common != '\0';
}

static void
complete (void)
{
  const uint16_t start = start_of_word (), length = edit.cursor - start;
  char word[PATH_SIZE], path[PATH_SIZE];
  const char *at = word;
  bool needs_quotes;

  *word = '\0';
  text_append (word, sizeof word, edit.text + start, length);
  take_word (&at, path, "");
  if (!find_completion (path))
    return;
  needs_quotes = *word_end (path, "") != '\0';
  path_copy (word, needs_quotes ? "\"" : "");
  path_append (word, path);
  path_append (word, needs_quotes ? "\"" : "");
  move_to (start);
  replace (length, word, length_of (word));
}

/* ---- Keys ---- */

static const Binding bindings[] = {
  { '\b', delete_left },
  { '\t', complete },
  { KEY_CTRL_D, delete_here },
  { KEY_ESCAPE, clear },
  { KEY_F3, recall_last },
  { KEY_HOME, go_home },
  { KEY_UP, recall_older },
  { KEY_LEFT, go_left },
  { KEY_RIGHT, go_right },
  { KEY_END, go_to_end },
  { KEY_DOWN, recall_newer },
  { KEY_INSERT, switch_insertion },
  { KEY_DELETE, delete_here },
  { KEY_CTRL_LEFT, go_word_left },
  { KEY_CTRL_RIGHT, go_word_right },
};

static void
press (uint16_t key)
{
  const char character = (char) key;
  uint16_t i;

  if (key >= ' ' && key < KEY_EXTENDED)
    replace (edit.overwrites && !is_at_end (), &character, 1);
  for (i = 0; i < COUNT_OF (bindings); i++)
    if (bindings[i].key == key)
      bindings[i].act ();
}

bool
editor_read (char *text, char *history)
{
  uint16_t key;

  memset (&edit, 0, sizeof edit);
  edit.text = text;
  edit.history = history;
  *text = '\0';
  while ((key = input_key ()) != '\r' && key != CTRL_Z && (key != KEY_CTRL_D || *text))
    press (key);
  go_to_end ();
  print ("\n");
  if (key != '\r' && !*text)
    return false;
  if (key == CTRL_Z)
    *text = '\0';
  remember ();
  return true;
}
