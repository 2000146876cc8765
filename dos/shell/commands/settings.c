/* Runs the commands for settings and variables: BREAK, CHCP, ECHO, LFNFOR, PATH, PROMPT, SET, VER
 * and VERIFY. */
#include "commands/commands.h"

#include "language/kept.h"
#include "language/prompt.h"
#include "language/words.h"
#include "system/dos.h"
#include "system/environment.h"
#include "system/output.h"
#include "system/text.h"

/* ---- On and off ---- */

static bool
is_alone (const char *tail, const char *keyword)
{
  return take_keyword (&tail, keyword) && !*skip_delimiters (tail);
}

/* Shows the setting if the tail is blank, or changes it if that is ON or OFF. False if neither. */
static bool
show_or_set (const char *tail, bool *is_on)
{
  tail = skip_blanks (tail);
  if (*tail == '=')
    tail = skip_blanks (tail + 1);
  if (!*tail)
    print ("%s is %s\n", speaker, *is_on ? "on" : "off");
  else if (is_delimiter (*tail) || !(is_alone (tail, "ON") || is_alone (tail, "OFF")))
    return false;
  else
    *is_on = is_alone (tail, "ON");
  return true;
}

static bool
new_setting (const char *tail, bool is_on)
{
  if (!show_or_set (tail, &is_on))
    fail ("expected ON or OFF");
  return is_on;
}

/* One character parts the name from the text, whichever it is. */
void
command_echo (const char *tail)
{
  if (!show_or_set (tail, &kept.echo))
    print ("%s\n", tail + 1);
}

void
command_break (const char *tail)
{
  int21 (0x3300, 0, 0, 0);
  int21 (0x3301, 0, 0, new_setting (tail, LOW (cpu.dx) != 0));
}

void
command_verify (const char *tail)
{
  int21 (0x5400, 0, 0, 0);
  int21 (0x2E00 | new_setting (tail, LOW (cpu.ax) != 0), 0, 0, 0);
}

void
command_lfnfor (const char *tail)
{
  kept.has_long_for = new_setting (tail, kept.has_long_for);
}

/* ---- Variables ---- */

static void
set_or_remove (const char *name, const char *value)
{
  environment_set (name, *value ? value : NULL, kept.environment_grows);
}

static void
list_variables (void)
{
  uint16_t offset = 0;

  while (environment_byte (offset))
    offset = environment_print (offset);
}

/* Blanks count on both sides of the =. */
void
command_set (const char *tail)
{
  char *name = skip_delimiters (tail), *sign = strchr (name, '=');

  if (!*name)
    list_variables ();
  else if (!sign || strchr (sign + 1, '='))
    fail ("expected name=value, with just one =");
  else
    {
      *sign = '\0';
      set_or_remove (name, sign + 1);
    }
}

void
command_prompt (const char *tail)
{
  set_or_remove ("PROMPT", skip_delimiters (tail));
}

static void
show_path (void)
{
  const uint16_t value = environment_find ("PATH");

  if (value && environment_byte (value))
    environment_print (value - length_of ("PATH="));
  else
    print ("No PATH is set\n");
}

void
command_path (const char *tail)
{
  char *list = (char *) tail + strspn (tail, " \t,="), *end = word_end (list, "");

  if (!*list)
    {
      show_path ();
      return;
    }
  while (*end == ';')
    end = word_end (end + 1, "");
  if (*skip_delimiters (end))
    fail ("%s: one argument too many", skip_delimiters (end));
  *end = '\0';
  make_upper (list);
  environment_set ("PATH", strcmp (list, ";") == 0 ? "" : list, kept.environment_grows);
}

/* ---- DOS itself ---- */

void
command_chcp (const char *tail)
{
  const char *text = parse_arguments (tail, 0, 1, "")->first, *end = text;
  uint16_t page;

  if (!int21 (0x6601, 0, 0, 0))
    fail ("this DOS has no code pages");
  if (!*text)
    print ("Code page %u is active\n", cpu.bx);
  else if (!take_number (&end, &page) || *end || !int21 (0x6602, page, 0, cpu.dx))
    fail ("%s: DOS cannot change to that code page", text);
}

void
command_ver (const char *tail)
{
  parse_arguments (tail, 0, 0, "/R");
  print ("\n");
  print_version ();
  print ("\n");
}
