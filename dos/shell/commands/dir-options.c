/* Parses DIR's switches, and chooses and orders files by them. */
#include "commands/dir-options.h"

#include "language/words.h"
#include "system/dos.h"
#include "system/environment.h"
#include "system/output.h"
#include "system/paths.h"
#include "system/text.h"

enum
{
  UNSEEN = ATTRIBUTE_HIDDEN | ATTRIBUTE_SYSTEM
};

/* In the order of their bits. */
static const char attribute_letters[] = "RHS?DA";

static bool
take_attributes (DirOptions *options, const char *letters)
{
  options->required = options->forbidden = 0;
  for (; *letters; letters++)
    {
      uint8_t *set = *letters == '-' ? &options->forbidden : &options->required;

      letters += *letters == '-';
      if (!is_one_of (*letters, attribute_letters))
        return false;
      *set |= (uint8_t) (1 << (int) (strchr (attribute_letters, *letters) - attribute_letters));
    }
  return true;
}

static bool
take_order (DirOptions *options, const char *letters)
{
  return !letters[strspn (letters, "-NESDGC")]
         && text_copy (options->order, sizeof options->order, *letters ? letters : "GNE");
}

static bool *
flag_for (DirOptions *options, char letter)
{
  static bool ignored;

  switch (letter)
    {
    case 'B':
      return &options->is_bare;
    case 'L':
      return &options->is_lower;
    case 'P':
      return &options->is_paged;
    case 'S':
      return &options->is_recursive;
    case 'W':
      return &options->is_wide;
    case 'C': /* compression ratios, which no drive here has */
      return &ignored;
    default:
      return NULL;
    }
}

/* `text` follows the slash, and is in upper case. */
static bool
take_switch (DirOptions *options, const char *text)
{
  const bool is_on = *text != '-';
  const char letter = text[!is_on];
  const char *value = text + !is_on + (letter != '\0');
  bool *flag = flag_for (options, letter);

  value += *value == ':';
  if (letter == 'A')
    return take_attributes (options, is_on ? value : "-H-S");
  if (letter == 'O' && is_on)
    return take_order (options, value);
  if (letter == 'O')
    *options->order = '\0';
  else if (flag)
    *flag = is_on;
  return (flag || letter == 'O') && !*value;
}

static void
take_words (DirOptions *options, const char *text)
{
  char word[PATH_SIZE];
  bool has_path = false;

  while (take_word (&text, word, ""))
    if (*word == '/')
      {
        make_upper (word);
        if (!take_switch (options, word + 1))
          fail_on_switch (word);
      }
    else if (has_path)
      fail ("%s: one argument too many", word);
    else
      {
        path_copy (options->path, word);
        has_path = true;
      }
}

void
dir_parse (DirOptions *options, const char *tail)
{
  char preset[PATH_SIZE];

  memset (options, 0, sizeof *options);
  options->forbidden = UNSEEN;
  environment_get (preset, sizeof preset, "DIRCMD");
  take_words (options, preset);
  take_words (options, tail);
}

bool
dir_admits (const DirOptions *options, const Entry *entry)
{
  return (entry->attributes & options->required) == options->required
         && !(entry->attributes & (options->forbidden | ATTRIBUTE_LABEL | ATTRIBUTE_DEVICE));
}

/* ---- Order ---- */

static int
compare_numbers (uint32_t a, uint32_t b)
{
  return a < b ? -1 : a > b;
}

/* The dots of . and .. start no extension. */
static const char *
extension_of (const char *name)
{
  return path_extension (name + strspn (name, "."));
}

static int
compare_bases (const char *a, const char *b)
{
  const char *a_end = extension_of (a), *b_end = extension_of (b);

  for (; a < a_end && b < b_end; a++, b++)
    if (to_upper (*a) != to_upper (*b))
      return compare_text (a, b);
  return (a < a_end) - (b < b_end);
}

static int
compare_by (char key, const Entry *a, const Entry *b)
{
  switch (key)
    {
    case 'N':
      return compare_bases (a->name, b->name);
    case 'E':
      return compare_text (extension_of (a->name), extension_of (b->name));
    case 'S':
      return compare_numbers (a->size, b->size);
    case 'D':
      return compare_numbers ((uint32_t) a->date << 16 | a->time,
                              (uint32_t) b->date << 16 | b->time);
    case 'G':
      return (b->attributes & ATTRIBUTE_DIRECTORY) - (a->attributes & ATTRIBUTE_DIRECTORY);
    default:
      return 0;
    }
}

bool
dir_comes_before (const DirOptions *options, const Entry *a, const Entry *b)
{
  const char *key;

  for (key = options->order; *key; key++)
    {
      const int order = compare_by (*key, a, b);

      if (order)
        return key > options->order && key[-1] == '-' ? order > 0 : order < 0;
    }
  return false;
}
