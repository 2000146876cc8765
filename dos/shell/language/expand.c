/* Replaces parameters and variables in a line. What is put in is not looked at again. */
#include "language/expand.h"

#include "language/execute.h"
#include "system/environment.h"
#include "system/text.h"

enum
{
  NAME_SIZE = 128
};

static void
add (const char *text, uint16_t length)
{
  if (!text_append (line, LINE_SIZE, text, length))
    fail_on_long_line ();
}

/* Adds the text up to the next %, and gives what follows that; or NULL if there is none. */
static const char *
add_plain (const char *text)
{
  const char *sign = strchr (text, '%');

  add (text, sign ? (uint16_t) (sign - text) : length_of (text));
  return sign ? sign + 1 : NULL;
}

/* False if it is not set. */
static bool
add_variable (const char *start, const char *end)
{
  char name[NAME_SIZE];

  *name = '\0';
  if (!text_append (name, sizeof name, start, (uint16_t) (end - start)) || !environment_find (name))
    return false;
  if (!environment_append (line, LINE_SIZE, name))
    fail_on_long_line ();
  return true;
}

static void
add_parameter (const char *parameters, int number)
{
  for (; number && *parameters; number--)
    parameters += length_of (parameters) + 1;
  add (parameters, length_of (parameters));
}

/* A % that is never closed is dropped. */
void
expand_batch_line (const char *text, const char *parameters)
{
  *line = '\0';
  while ((text = add_plain (text)) != NULL)
    {
      const char *end = strchr (text, '%');

      if (is_digit (*text))
        add_parameter (parameters, *text++ - '0');
      else if (end == text)
        add (text++, 1);
      else if (end)
        {
          add_variable (text, end);
          text = end + 1;
        }
    }
}

void
expand_typed_line (const char *text)
{
  *line = '\0';
  while ((text = add_plain (text)) != NULL)
    {
      const char *end = strchr (text, '%');

      if (end && add_variable (text, end))
        text = end + 1;
      else
        add ("%", 1);
    }
}

void
expand_loop_variable (const char *text, char variable, const char *value)
{
  *line = '\0';
  while ((text = add_plain (text)) != NULL)
    if (*text == variable)
      {
        add (value, length_of (value));
        text++;
      }
    else
      add ("%", 1);
}
