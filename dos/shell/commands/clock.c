/* Runs DATE and TIME. Batch files capture what these print, and count on its first words. */
#include "commands/commands.h"

#include "language/words.h"
#include "system/country.h"
#include "system/dos.h"
#include "system/input.h"
#include "system/output.h"
#include "system/text.h"

enum
{
  HOURS,
  MINUTES,
  SECONDS,
  HUNDREDTHS,
  TIME_PARTS
};

static const char *const part_names[DATE_PARTS] = { "yy", "mm", "dd" };

/* Reads up to `most` numbers with one of `separators` between them, and gives their count. */
static uint16_t
take_numbers (const char **at, uint16_t *numbers, uint16_t most, const char *separators)
{
  uint16_t count = 0;

  memset (numbers, 0, most * sizeof *numbers);
  while (take_number (at, &numbers[count]) && ++count < most && is_one_of (**at, separators))
    ++*at;
  return count;
}

static bool
set_date (const char *text)
{
  uint16_t numbers[DATE_PARTS], parts[DATE_PARTS], i;

  if (take_numbers (&text, numbers, DATE_PARTS, "-/.") != DATE_PARTS || *skip_blanks (text))
    return false;
  memset (parts, 0, sizeof parts);
  for (i = 0; i < (uint16_t) DATE_PARTS; i++)
    parts[country_date_part (i)] = numbers[i];
  if (parts[YEAR] < 100)
    parts[YEAR] += parts[YEAR] < 80 ? 2000 : 1900;
  if (HIGH (parts[MONTH] | parts[DAY]))
    return false;
  int21 (0x2B00, 0, parts[YEAR], (uint16_t) (parts[MONTH] << 8 | parts[DAY]));
  return LOW (cpu.ax) == 0;
}

static bool
set_time (const char *text)
{
  uint16_t parts[TIME_PARTS];

  if (!take_numbers (&text, parts, TIME_PARTS, ":.,"))
    return false;
  text = skip_blanks (text);
  if (is_one_of (*text, "AaPp") && parts[HOURS] <= 12)
    {
      parts[HOURS] = parts[HOURS] % 12 + (to_upper (*text++) == 'P' ? 12 : 0);
      text += to_upper (*text) == 'M';
    }
  if (*skip_blanks (text)
      || HIGH (parts[HOURS] | parts[MINUTES] | parts[SECONDS] | parts[HUNDREDTHS]))
    return false;
  int21 (0x2D00, 0, (uint16_t) (parts[HOURS] << 8 | parts[MINUTES]),
         (uint16_t) (parts[SECONDS] << 8 | parts[HUNDREDTHS]));
  return LOW (cpu.ax) == 0;
}

/* Sets the clock from the tail, or if that is empty from a line of input, unless that is too. */
static void
set_from (const char *tail, bool (*set) (const char *text))
{
  char typed[128];

  if (!*tail && input_line (typed, sizeof typed))
    tail = skip_delimiters (typed);
  if (*tail && !set (tail))
    fail ("%s: not valid; see %s /?", tail, speaker);
}

void
command_date (const char *tail)
{
  tail = skip_delimiters (tail);
  if (!*tail)
    {
      print ("Current date is ");
      country_print_today ();
      print ("\nEnter new date (%s-%s-%s): ", part_names[country_date_part (0)],
             part_names[country_date_part (1)], part_names[country_date_part (2)]);
    }
  set_from (tail, set_date);
}

void
command_time (const char *tail)
{
  tail = skip_delimiters (tail);
  if (!*tail)
    {
      print ("Current time is ");
      country_print_now (true);
      print ("\nEnter new time: ");
    }
  set_from (tail, set_time);
}
