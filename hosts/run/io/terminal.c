/* The terminal: its modes, its keys and its screen. */
#include "hosts/run/io/terminal.h"

#include "dosplug.h"
#include "hosts/run/io/keys.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

enum
{
  UNOPENED = -2,
  DEFAULT_CODEPAGE = 437,
  CTRL_C = 3,
  IGNORED_CTRL_C_LIMIT = 3,
  KEYS_HELD = 4096,     /* more than these stay in the terminal's own queue */
  SEQUENCE_WAIT_MS = 30 /* tells the Esc key from the start of a sequence */
};

struct Console
{
  int fds[3];
  int controlling; /* opened by us, or UNOPENED, or -1 */
  int keyboard;    /* or UNOPENED, or -1 */
  Output screen;   /* its descriptor may be UNOPENED */
  gboolean screen_is_terminal;
  volatile sig_atomic_t taken;
  struct termios modes; /* as they were before */
  Charset charset;
  GByteArray *keys;
  gboolean keys_were_read;
  gboolean awaits_report; /* the terminal has been asked where its cursor is */
};

Console *
console_new (const int fds[3])
{
  Console *console = g_new0 (Console, 1);

  memcpy (console->fds, fds, sizeof console->fds);
  console->controlling = console->keyboard = console->screen.fd = UNOPENED;
  console->charset.wanted = DEFAULT_CODEPAGE;
  console->keys = g_byte_array_new ();
  return console;
}

void
console_free (Console *console)
{
  console_release (console);
  if (console->controlling >= 0)
    close (console->controlling);
  g_byte_array_unref (console->keys);
  g_free (console);
}

void
console_set_codepage (Console *console, unsigned codepage)
{
  console->charset.wanted = codepage;
}

static int
terminal_or_controlling (Console *console, int fd)
{
  if (isatty (fd))
    return fd;
  if (console->controlling == UNOPENED)
    console->controlling = open ("/dev/tty", O_RDWR | O_CLOEXEC | O_NOCTTY);
  return console->controlling;
}

/* ---- Modes ---- */

/* A terminal that is not our controlling one has no background. */
static gboolean
in_foreground (int fd)
{
  pid_t group = tcgetpgrp (fd);

  return group <= 0 || group == getpgrp ();
}

/* Every key goes to the guest, Ctrl-C and Ctrl-Z too, except the quit key (Ctrl-\). */
static void
take_over (Console *console)
{
  struct termios raw;

  if (tcgetattr (console->keyboard, &console->modes) != 0)
    return;
  raw = console->modes;
  raw.c_iflag &= ~(tcflag_t) (ICRNL | INLCR | IGNCR | ISTRIP | IXON);
  raw.c_lflag &= ~(tcflag_t) (ICANON | ECHO | ECHONL | IEXTEN);
  raw.c_cc[VINTR] = raw.c_cc[VSUSP] = _POSIX_VDISABLE;
  raw.c_cc[VMIN] = 1;
  raw.c_cc[VTIME] = 0;
  console->taken = TRUE;
  tcsetattr (console->keyboard, TCSANOW, &raw);
}

void
console_release (Console *console)
{
  if (console->taken && in_foreground (console->keyboard))
    tcsetattr (console->keyboard, TCSANOW, &console->modes);
  console->taken = FALSE;
}

int
console_keyboard (const Console *console)
{
  return console->taken ? console->keyboard : -1;
}

/* ---- Keys ---- */

/* As keys_decode, but passes the terminal's report on as ANSI.SYS would type it. Unasked for, the
 * same bytes are F3 with a modifier. */
static size_t
decode (Console *console, const uint8_t *bytes, size_t count, gboolean complete)
{
  g_autofree char *text = console->awaits_report ? g_strndup ((const char *) bytes, count) : NULL;
  char *end = NULL;
  guint64 row
      = text && g_str_has_prefix (text, "\033[") ? g_ascii_strtoull (text + 2, &end, 10) : 0;
  guint64 column = row && *end == ';' ? g_ascii_strtoull (end + 1, &end, 10) : 0;
  char report[sizeof "\033[99;99R\r"];

  if (!column || *end != 'R')
    return keys_decode (bytes, count, complete, &console->charset, console->keys);
  g_snprintf (report, sizeof report, "\033[%02u;%02uR\r", (unsigned) MIN (row, 99),
              (unsigned) MIN (column, 99));
  g_byte_array_append (console->keys, (const uint8_t *) report, sizeof report - 1);
  console->awaits_report = FALSE;
  return (size_t) (end + 1 - text);
}

/* Reads and decodes what has been typed. FALSE if the terminal has hung up. */
static gboolean
decode_typed (Console *console)
{
  uint8_t bytes[256];
  size_t held = 0;

  do
    {
      gboolean complete
          = held && !descriptor_is_ready (console->keyboard, POLLIN, SEQUENCE_WAIT_MS);
      ssize_t count = complete ? 0 : read (console->keyboard, bytes + held, sizeof bytes - held);
      size_t used;

      if (!complete && count <= 0)
        return count < 0 && (errno == EAGAIN || errno == EINTR);
      held += (size_t) count;
      while (held && (used = decode (console, bytes, held, complete)))
        memmove (bytes, bytes + used, held -= used);
    }
  while (held);
  return TRUE;
}

static void
collect_keys (Console *console)
{
  if (console->keyboard == UNOPENED)
    console->keyboard = terminal_or_controlling (console, console->fds[0]);
  if (console->keyboard < 0)
    return;
  if (!console->taken)
    {
      if (!in_foreground (console->keyboard))
        return;
      take_over (console);
    }
  if (console->keys->len < KEYS_HELD && descriptor_is_ready (console->keyboard, POLLIN, 0)
      && !decode_typed (console))
    {
      console_release (console);
      console->keyboard = -1;
    }
}

int32_t
console_peek (Console *console)
{
  if (!console->keys->len)
    collect_keys (console);
  if (console->keys->len)
    return console->keys->data[0];
  return console->keyboard < 0 ? DOSPLUG_STREAM_END : DOSPLUG_STREAM_AGAIN;
}

int32_t
console_read (Console *console, void *data, uint32_t count)
{
  int32_t first = console_peek (console);

  if (first < 0)
    return first;
  count = MIN (count, console->keys->len);
  memcpy (data, console->keys->data, count);
  g_byte_array_remove_range (console->keys, 0, count);
  console->keys_were_read = TRUE;
  return (int32_t) count;
}

gboolean
console_is_ignored (Console *console)
{
  unsigned presses = 0;

  for (guint i = 0; i < console->keys->len && !console->keys_were_read; i++)
    presses += console->keys->data[i] == CTRL_C;
  console->keys_were_read = FALSE;
  if (console->taken)
    collect_keys (console);
  return presses >= IGNORED_CTRL_C_LIMIT;
}

/* ---- The screen ---- */

int32_t
console_write (Console *console, const void *data, uint32_t count, const Patience *patience)
{
  g_autoptr (GString) text = NULL;
  int32_t written;

  if (console->screen.fd == UNOPENED)
    {
      int fd = terminal_or_controlling (console, console->fds[isatty (console->fds[1]) ? 1 : 2]);

      console->screen_is_terminal = fd >= 0;
      output_init (&console->screen, fd >= 0 ? fd : console->fds[2]);
    }
  if (!console->screen_is_terminal)
    return output_write (&console->screen, data, count, patience);
  text = g_string_sized_new (count);
  charset_show (&console->charset, data, count, text);
  if (strstr (text->str, "\033[6n"))
    {
      collect_keys (console); /* so that the answer is not echoed */
      console->awaits_report = TRUE;
    }
  written = output_write (&console->screen, text->str, (uint32_t) text->len, patience);
  return written < 0 ? DOSPLUG_STREAM_END : (int32_t) count;
}
