/* Looks for a program along PATH, and prepares its tail and FCBs. */
#include "language/program.h"

#include "language/batch.h"
#include "language/kept.h"
#include "language/redirection.h"
#include "language/words.h"
#include "system/dosplug.h"
#include "system/environment.h"
#include "system/output.h"
#include "system/paths.h"
#include "system/resident.h"
#include "system/search.h"
#include "system/text.h"

enum
{
  FCB_SIZE = 16,
  SKIP_SEPARATORS = 0x01,
  UPPER_MEMORY_FIRST = 0x80
};

static const char *const extensions[] = { ".COM", ".EXE", ".BAT" };

/* ---- Finding it ---- */

static bool
is_file (const char *path)
{
  Entry entry;

  return search_one (path, ATTRIBUTE_HIDDEN | ATTRIBUTE_SYSTEM, &entry)
         && !(entry.attributes & ATTRIBUTE_DEVICE);
}

/* Completes `path` to the name of a file that can be run. */
static bool
find_extension (char *path)
{
  char *end = path_extension (path);
  uint16_t i;

  for (i = 0; i < COUNT_OF (extensions); i++)
    if (is_text (end, extensions[i]))
      return is_file (path);
  if (length_of (end) > 1)
    {
      if (!dos_has_long_names ())
        return false;
      end += length_of (end);
    }
  for (i = 0; i < COUNT_OF (extensions); i++)
    {
      *end = '\0';
      path_append (path, extensions[i]);
      if (is_file (path))
        return true;
    }
  return false;
}

/* Copies a directory of PATH, and gives the offset of the next. One that is too long is left empty.
 */
static uint16_t
take_directory (uint16_t offset, char *directory, uint16_t room)
{
  bool fits = true;
  char character;

  for (*directory = '\0'; (character = environment_byte (offset)) != '\0' && character != ';';
       offset++)
    if (character != '"' && !text_append (directory, room, &character, 1))
      fits = false;
  if (!fits)
    *directory = '\0';
  return offset + (character == ';');
}

bool
program_find_on_path (const char *name, char *path, bool (*is_wanted) (char *path))
{
  const uint16_t taken = length_of (name) + (uint16_t) sizeof "\\.COM";
  uint16_t offset = taken < PATH_SIZE ? environment_find ("PATH") : 0;

  while (offset && environment_byte (offset))
    {
      offset = take_directory (offset, path, PATH_SIZE - taken);
      if (!*path)
        continue;
      path_enter (path, name);
      if (is_wanted (path))
        return true;
    }
  return false;
}

static bool
find (const char *name, char *path)
{
  path_copy (path, name);
  if (path_is_wild (name) || *name == '/' || !*path_name (name))
    return false;
  return find_extension (path)
         || (!strchr (name, '\\') && program_find_on_path (path_name (name), path, find_extension));
}

/* ---- Starting it ---- */

/* DOS 7 marks a longer tail with a length of 127, and puts the whole line in CMDLINE. */
static void
store_tail (const char *text, const char *tail)
{
  const uint16_t length = length_of (tail), stored = length < TAIL_MAX ? length : TAIL_MAX;

  if (length > TAIL_MAX && dos_major () < 7)
    {
      job_has_failed ();
      fail ("%s: not run: its arguments have %u characters, and this DOS allows %u",
            resident.program_path, length, (uint16_t) TAIL_MAX);
    }
  if (length > TAIL_MAX)
    {
      environment_set ("CMDLINE", text, true);
      kept.has_cmdline = true;
    }
  far_set_byte (psp, PSP_TAIL, (uint8_t) (stored + (length > TAIL_MAX)));
  far_write (psp, PSP_TAIL + 1, tail, stored);
  far_set_byte (psp, PSP_TAIL + 1 + stored, '\r');
}

static void
store_fcb (uint16_t offset, const char **tail)
{
  char name[SHORT_PATH_SIZE];
  uint8_t fcb[FCB_SIZE];
  const char *item;
  const uint16_t length = next_item (tail, &item);

  *name = '\0';
  text_append (name, sizeof name, item, length < sizeof name ? length : sizeof name - 1);
  memset (fcb, 0, sizeof fcb);
  cpu.si = OFFSET (name);
  cpu.di = OFFSET (fcb);
  int21 (0x2900 | SKIP_SEPARATORS, 0, 0, 0);
  far_write (psp, offset, fcb, sizeof fcb);
}

/* Without upper memory the program loads low. The resident part puts the settings back. */
static void
prefer_upper_memory (void)
{
  if (dos_major () < 5 || !int21 (0x5800, 0, 0, 0))
    return;
  resident.old_strategy = cpu.ax;
  int21 (0x5802, 0, 0, 0);
  resident.old_link = LOW (cpu.ax);
  resident.loads_high = int21 (0x5803, 1, 0, 0);
  if (resident.loads_high)
    int21 (0x5801, UPPER_MEMORY_FIRST, 0, 0);
}

static NORETURN void
start (const char *text, const char *tail, bool loads_high)
{
  store_tail (text, tail);
  store_fcb (PSP_FIRST_FCB, &tail);
  store_fcb (PSP_SECOND_FCB, &tail);
  redirection_apply ();
  dosplug_personality (resident.personality);
  resident_set_mode (MODE_SWITCHING);
  kept_save ();
  if (loads_high)
    prefer_upper_memory ();
  resident_write ();
  far_jump (psp, resident.run_program);
}

/* The short path outlasts a change of directory, and of personality. */
static void
locate (const char *name)
{
  char found[PATH_SIZE], path[PATH_SIZE];

  if (!find (name, found))
    {
      if (!kept.top)
        job_has_failed ();
      fail ("%s: no such command or program", name);
    }
  if (!path_short (path, found))
    fail_on (found);
  if (!text_copy (resident.program_path, SHORT_PATH_SIZE, path))
    fail ("%s: the path is too long for DOS", path);
}

void
program_run (const char *text, bool loads_high)
{
  char name[PATH_SIZE];
  const char *tail = text;

  take_word (&tail, name, "");
  locate (name);
  if (!is_text (path_extension (resident.program_path), ".BAT"))
    start (text, tail, loads_high);
  if (loads_high)
    fail ("%s: a batch file cannot be loaded high", name);
  redirection_apply ();
  batch_start (resident.program_path, text);
}

void
program_forget (void)
{
  if (kept.has_cmdline)
    environment_set ("CMDLINE", NULL, false);
  kept.has_cmdline = false;
}
