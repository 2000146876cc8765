/* Runs COPY, deciding which files go where. The sources are listed first, each tagged with its
 * operand. */
#include "commands/commands.h"

#include "commands/copy-target.h"
#include "language/prompt.h"
#include "language/words.h"
#include "system/environment.h"
#include "system/input.h"
#include "system/listing.h"
#include "system/output.h"
#include "system/paths.h"
#include "system/text.h"

enum
{
  SOURCES_MAX = 64
};

typedef enum
{
  FORM_UNSAID,
  FORM_TEXT,
  FORM_BINARY
} Form;

typedef struct
{
  const char *word; /* in the tail */
  Form form;
} Source;

static struct
{
  Source sources[SOURCES_MAX];
  uint8_t source_count;
  char target[PATH_SIZE]; /* its last part may be a pattern */
  Form target_form;
  Form leading_form; /* from a switch before any name */
  bool has_plus, joins;
  bool is_to_device;
  bool names_files, verifies, asks;
  uint16_t copied;
} copy;

/* ---- The command line ---- */

static bool
take_question_switch (const char *word)
{
  if (!is_text (word, "/Y") && !is_text (word, "/-Y"))
    return false;
  copy.asks = word[1] == '-';
  return true;
}

/* /A and /B hold for the name before them, and for all that follow. One after the target does not
 * overrule one that comes before all names. */
static void
take_form (Form form)
{
  if (!copy.source_count)
    copy.leading_form = form;
  else if (!*copy.target)
    copy.sources[copy.source_count - 1].form = form;
  else if (copy.leading_form != FORM_UNSAID && copy.leading_form != form)
    return;
  copy.target_form = form;
}

static void
take_switch (const char *word)
{
  if (is_text (word, "/A") || is_text (word, "/B"))
    take_form (is_text (word, "/A") ? FORM_TEXT : FORM_BINARY);
  else if (is_text (word, "/V"))
    copy.verifies = true;
  else if (!take_question_switch (word))
    fail_on_switch (word);
}

static void
add_source (const char *word)
{
  if (copy.source_count == SOURCES_MAX)
    fail ("more than %u sources", (uint16_t) SOURCES_MAX);
  copy.sources[copy.source_count].word = word;
  copy.sources[copy.source_count++].form = copy.target_form;
}

/* A + that is followed by commas joins nothing, which gives a file the present date. */
static void
parse (const char *tail)
{
  char word[PATH_SIZE];
  bool wants_source = true;

  for (tail = skip_delimiters (tail); *tail; tail = skip_delimiters (tail))
    {
      const char *start = tail;

      if (*tail == '+' && !*copy.target)
        {
          copy.has_plus = true;
          wants_source = !starts_with (skip_blanks (++tail), ",,") || !copy.source_count;
          continue;
        }
      take_word (&tail, word, "+");
      if (*word == '/')
        take_switch (word);
      else if (*copy.target)
        fail ("%s: one argument too many", word);
      else if (wants_source)
        add_source (start);
      else
        path_copy (copy.target, word);
      wants_source = wants_source && *word == '/';
    }
  if (wants_source)
    fail ("a source is missing; see COPY /?");
}

static void
read_copycmd (void)
{
  char value[PATH_SIZE], word[PATH_SIZE];
  const char *at = value;

  environment_get (value, sizeof value, "COPYCMD");
  while (take_word (&at, word, ""))
    take_question_switch (word);
}

/* A directory stands for the files in it. */
static void
source_pattern (uint8_t number, char *path)
{
  const char *word = copy.sources[number].word;

  take_word (&word, path, "+");
  if (path_is_directory (path))
    path_enter (path, "*.*");
}

static bool
is_device (const char *path)
{
  const Handle file = path_is_wild (path) ? NO_HANDLE : dos_open (path, OPEN_READ);
  const bool answer = file != NO_HANDLE && dos_device (file);

  if (file != NO_HANDLE)
    dos_close (file);
  return answer;
}

/* ---- One target ---- */

static void
get_source (uint16_t index, Entry *entry, char *path)
{
  listing_get (index, entry);
  source_pattern (entry->tag, path);
  path_set_name (path, entry->name);
}

static bool
is_text_form (Form form)
{
  return form == FORM_TEXT || (form == FORM_UNSAID && (copy.joins || copy.is_to_device));
}

static bool
is_target (const char *source, const char *target)
{
  return !copy.is_to_device && path_is_same_file (source, target);
}

static bool
may_overwrite (const char *target)
{
  uint16_t attributes;
  char answer = '\0';

  if (!copy.asks || copy.is_to_device || !dos_attributes (target, &attributes))
    return true;
  while (!answer)
    {
      print ("Replace %s (Yes/No/All)? ", target);
      answer = input_answer ("YNA");
    }
  copy.asks = answer != 'A';
  return answer != 'N';
}

/* The target may be the first of the files that are joined, and a wildcard passes over it. */
static void
refuse_self_copy (const Entry *entry, bool is_first, const char *target)
{
  char pattern[PATH_SIZE];

  source_pattern (entry->tag, pattern);
  if (!copy.joins)
    fail ("%s: a file cannot be copied onto itself", target);
  if (!is_first && !path_is_wild (pattern))
    fail ("%s: it would be overwritten before it is read", target);
}

/* Looks the sources over before anything is written. True if the first is the target itself. */
static bool
plan_target (uint16_t first, uint16_t end, TargetPlan *plan)
{
  char source[PATH_SIZE];
  bool appends = false;
  Entry entry;
  uint16_t i;

  plan->most = is_text_form (copy.target_form);
  plan->is_binary = copy.target_form == FORM_BINARY;
  plan->verifies = copy.verifies;
  for (i = first; i < end; i++)
    {
      get_source (i, &entry, source);
      if (entry.attributes & ATTRIBUTE_DEVICE && copy.sources[entry.tag].form == FORM_BINARY)
        fail ("%s: a device cannot be read with /B, since it would never end", source);
      if (is_target (source, plan->path))
        {
          refuse_self_copy (&entry, i == first, plan->path);
          if (i != first)
            continue;
          appends = true;
        }
      plan->most += entry.size;
    }
  return appends;
}

/* Makes one file of those entries of the listing. The first gives it its name. */
static void
copy_entries (uint16_t first, uint16_t end)
{
  char source[PATH_SIZE], target[PATH_SIZE];
  bool appends, is_exact = !copy.joins && !is_text_form (copy.target_form);
  TargetPlan plan;
  Entry entry;
  uint16_t i;

  get_source (first, &entry, source);
  path_copy (target, copy.target);
  if (!path_set_derived (target, path_name (copy.target), source, entry.short_name)
      && !is_target (source, target))
    fail ("%s: that alias stands for another file there; give the copy a name", target);
  plan.path = target;
  appends = plan_target (first, end, &plan);
  if (!appends && !may_overwrite (target))
    return;
  target_begin (&plan);
  for (i = first; i < end; i++)
    {
      bool as_text;

      get_source (i, &entry, source);
      as_text = is_text_form (copy.sources[entry.tag].form);
      is_exact = is_exact && !as_text && entry.size;
      if (copy.names_files)
        print ("%s\n", source);
      if (appends && i == first)
        target_keep (as_text);
      else if (!copy.joins || !is_target (source, target))
        target_add (source, entry.size, as_text);
    }
  copy.copied += target_finish (is_text_form (copy.target_form) && !copy.is_to_device,
                                is_exact ? &entry : NULL);
}

/* ---- All the targets ---- */

static void
copy_each (void)
{
  uint16_t i;

  for (i = 0; i < listing_count; i++)
    copy_entries (i, i + 1);
}

/* COPY *.A + *.B *.C joins each file of the first pattern with its namesakes in the others. */
static void
join_each (void)
{
  const uint16_t count = listing_count;
  char source[PATH_SIZE], pattern[PATH_SIZE], path[PATH_SIZE];
  Entry entry;
  uint16_t i;
  uint8_t number;

  for (i = 0; i < count; i++)
    {
      get_source (i, &entry, source);
      listing_insert (count, &entry);
      for (number = 1; number < copy.source_count; number++)
        {
          source_pattern (number, pattern);
          path_copy (path, pattern);
          if (path_set_derived (path, path_name (pattern), source, entry.short_name))
            listing_add_matches (path, 0, number);
        }
      copy_entries (count, listing_count);
      listing_cut (count);
    }
}

/* Sources that are missing are left out. */
static void
join_all (const char *first)
{
  const uint16_t error = dos_error;
  char pattern[PATH_SIZE];
  uint8_t number;

  for (number = 1; number < copy.source_count; number++)
    {
      source_pattern (number, pattern);
      listing_add_matches (pattern, 0, number);
    }
  dos_error = error;
  if (!listing_count)
    fail_on (first);
  copy_entries (0, listing_count);
}

void
command_copy (const char *tail)
{
  char first[PATH_SIZE];
  bool is_many_to_many;

  memset (&copy, 0, sizeof copy);
  copy.asks = prompt_is_attended ();
  read_copycmd ();
  parse (tail);
  source_pattern (0, first);
  if (path_is_directory (copy.target))
    path_enter (copy.target, "*.*");
  copy.is_to_device = is_device (copy.target);
  copy.names_files = copy.has_plus || path_is_wild (first);
  is_many_to_many = path_is_wild (first) && path_is_wild (copy.target);
  copy.joins = copy.has_plus || (path_is_wild (first) && !is_many_to_many);
  if (!listing_add_matches (first, 0, 0) && (!copy.joins || is_many_to_many))
    fail_on (first);
  if (!copy.joins)
    copy_each ();
  else if (is_many_to_many)
    join_each ();
  else
    join_all (first);
  print ("%9u file%s copied\n", copy.copied, copy.copied == 1 ? "" : "s");
}
