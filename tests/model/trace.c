/* Compares results, and tells how a failure came about. */
#include <signal.h>
#include <unistd.h>

#include "tests/model/world.h"

enum
{
  LINES = 40,
  LINE_SIZE = 160
};

static char heading[LINE_SIZE], lines[LINES][LINE_SIZE];
static unsigned line_count;

static void
print (const char *string)
{
  if (write (STDERR_FILENO, string, strlen (string)) < 0 || write (STDERR_FILENO, "\n", 1) < 0)
    _exit (1);
}

static void
print_trace (void)
{
  for (unsigned i = line_count - MIN (line_count, LINES); i < line_count; i++)
    print (lines[i % LINES]);
  print (heading);
}

static void
on_crash (int number)
{
  print_trace ();
  raise (number);
}

void
trace_start (uint32_t seed)
{
  const struct sigaction action = { .sa_handler = on_crash, .sa_flags = (int) SA_RESETHAND };

  g_snprintf (heading, sizeof heading, "To see every step: MODEL_SEED=%u MODEL_TRACE=1", seed);
  line_count = 0;
  sigaction (SIGABRT, &action, NULL);
  sigaction (SIGSEGV, &action, NULL);
}

void
trace (const char *format, ...)
{
  char *line = lines[line_count++ % LINES];
  va_list arguments;

  va_start (arguments, format);
  g_vsnprintf (line, LINE_SIZE, format, arguments);
  va_end (arguments);
  if (g_getenv ("MODEL_TRACE"))
    print (line);
}

void
fail (const char *format, ...)
{
  char message[LINE_SIZE];
  va_list arguments;

  va_start (arguments, format);
  g_vsnprintf (message, sizeof message, format, arguments);
  va_end (arguments);
  print_trace ();
  cr_assert_fail ("%s (run %u, %s, share %s, base %d%s, in %s)", message, world.run->number,
                  world.run->personality, world.run->has_share ? "on" : "off", world.disk->base,
                  world.disk->base_tree ? " with an overlay" : "", world.scratch);
  _exit (1);
}

static bool
was_violation (void)
{
  const int error = extended_error ();

  return error == 0x20 || error == 0x21 || error == 0x53; /* the last is INT 24h's "fail" */
}

bool
expect (int actual, int expected)
{
  if (actual < 0)
    trace ("  error %Xh", (unsigned) -actual);
  if (actual != expected
      && !(actual < 0 && (expected == FAILURE || (expected == VIOLATION && was_violation ()))))
    fail ("the result is %d, not %d", actual, expected);
  return actual >= 0;
}

bool
expect_status (int actual, int expected)
{
  return expect (MIN (actual, 0), expected);
}

void
expect_bytes (const void *actual, const uint8_t *expected, uint32_t count)
{
  const uint8_t *bytes = actual;

  if (!count || memcmp (bytes, expected, count) == 0)
    return;
  for (uint32_t i = 0;; i++)
    if (bytes[i] != expected[i])
      fail ("byte %u of %u is %02X, not %02X", i, count, bytes[i], expected[i]);
}

void
expect_done (DosplugStatus status)
{
  if (status != DOSPLUG_OK)
    fail ("%s", API->message (pc->dos));
}
