/* Sets the terminal's modes, reads its keys, and writes CON's text to it as a stream.
 * terminal-screen.c draws whole screens. */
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
  CTRL_C = 3,
  IGNORED_CTRL_C_LIMIT = 3,
  KEYS_HELD = 4096,     /* more than these stay in the terminal's own queue */
  SEQUENCE_WAIT_MS = 30 /* tells the Esc key from the start of a sequence */
};

struct Terminal
{
  int fds[3];
  int controlling;     /* opened by us, or UNOPENED, or -1 */
  int keyboard;        /* or UNOPENED, or -1 */
  OutputStream screen; /* its descriptor may be UNOPENED */
  gboolean screen_is_terminal;
  volatile sig_atomic_t is_raw;
  struct termios modes, raw_modes; /* as they were before, and as they were set */
  gboolean withheld_interrupt;
  Charset charset;
  GByteArray *keys;
  gboolean keys_were_read;
  gboolean awaits_report; /* the terminal has been asked where its cursor is */
};

Terminal *
terminal_new (const int fds[3])
{
  Terminal *terminal = g_new0 (Terminal, 1);

  memcpy (terminal->fds, fds, sizeof terminal->fds);
  terminal->controlling = terminal->keyboard = terminal->screen.fd = UNOPENED;
  terminal->charset.wanted = CHARSET_DEFAULT;
  terminal->keys = g_byte_array_new ();
  return terminal;
}

void
terminal_free (Terminal *terminal)
{
  terminal_release (terminal);
  if (terminal->controlling >= 0)
    close (terminal->controlling);
  g_byte_array_unref (terminal->keys);
  g_free (terminal);
}

void
terminal_set_codepage (Terminal *terminal, unsigned codepage)
{
  terminal->charset.wanted = codepage;
}

static int
terminal_or_controlling (Terminal *terminal, int fd)
{
  if (isatty (fd))
    return fd;
  if (terminal->controlling == UNOPENED)
    terminal->controlling = open ("/dev/tty", O_RDWR | O_CLOEXEC | O_NOCTTY);
  return terminal->controlling;
}

/* ---- Modes ---- */

/* A terminal that is not our controlling one has no background. */
static gboolean
in_foreground (int fd)
{
  pid_t group = tcgetpgrp (fd);

  return group <= 0 || group == getpgrp ();
}

static gboolean
same_modes (const struct termios *a, const struct termios *b)
{
  return a->c_iflag == b->c_iflag && a->c_oflag == b->c_oflag && a->c_lflag == b->c_lflag
         && memcmp (a->c_cc, b->c_cc, sizeof a->c_cc) == 0;
}

/* Every key goes to the guest, Ctrl-C and Ctrl-Z too, except the quit key (Ctrl-\). */
static void
enter_raw_mode (Terminal *terminal)
{
  struct termios raw;

  if (tcgetattr (terminal->keyboard, &terminal->modes) != 0)
    return;
  raw = terminal->modes;
  raw.c_iflag &= ~(tcflag_t) (ICRNL | INLCR | IGNCR | ISTRIP | IXON);
  raw.c_lflag &= ~(tcflag_t) (ICANON | ECHO | ECHONL | IEXTEN);
  raw.c_cc[VINTR] = raw.c_cc[VSUSP] = _POSIX_VDISABLE;
  raw.c_cc[VMIN] = 1;
  raw.c_cc[VTIME] = 0;
  terminal->raw_modes = raw;
  terminal->is_raw = TRUE;
  if (!same_modes (&raw, &terminal->modes))
    tcsetattr (terminal->keyboard, TCSANOW, &raw);
}

/* Other processes may use the terminal too. Modes are put back only by the one that changed them,
 * and only if nobody has changed them since: whoever has will know better what to leave. */
void
terminal_release (Terminal *terminal)
{
  struct termios now;

  if (terminal->is_raw && in_foreground (terminal->keyboard)
      && tcgetattr (terminal->keyboard, &now) == 0 && same_modes (&now, &terminal->raw_modes)
      && !same_modes (&now, &terminal->modes))
    tcsetattr (terminal->keyboard, TCSANOW, &terminal->modes);
  terminal->is_raw = FALSE;
}

/* Another run may have ended, and put back the modes that it found. */
static void
keep_raw_mode (Terminal *terminal)
{
  struct termios now;

  if (tcgetattr (terminal->keyboard, &now) == 0 && now.c_lflag & ICANON
      && in_foreground (terminal->keyboard))
    enter_raw_mode (terminal);
}

gboolean
terminal_withheld_interrupt (const Terminal *terminal)
{
  return terminal->withheld_interrupt;
}

int
terminal_keyboard (const Terminal *terminal)
{
  return terminal->is_raw ? terminal->keyboard : -1;
}

/* ---- Keys ---- */

/* As keys_decode, but passes the terminal's report on as ANSI.SYS would type it. Unasked for, the
 * same bytes are F3 with a modifier. */
static size_t
decode (Terminal *terminal, const uint8_t *bytes, size_t count, gboolean complete)
{
  g_autofree char *text = terminal->awaits_report ? g_strndup ((const char *) bytes, count) : NULL;
  char *end = NULL;
  guint64 row
      = text && g_str_has_prefix (text, "\033[") ? g_ascii_strtoull (text + 2, &end, 10) : 0;
  guint64 column = row && *end == ';' ? g_ascii_strtoull (end + 1, &end, 10) : 0;
  char report[sizeof "\033[99;99R\r"];

  if (!column || *end != 'R')
    return keys_decode (bytes, count, complete, &terminal->charset, terminal->keys);
  g_snprintf (report, sizeof report, "\033[%02u;%02uR\r", (unsigned) MIN (row, 99),
              (unsigned) MIN (column, 99));
  g_byte_array_append (terminal->keys, (const uint8_t *) report, sizeof report - 1);
  terminal->awaits_report = FALSE;
  return (size_t) (end + 1 - text);
}

/* Reads and decodes what has been typed. FALSE if the terminal has hung up. */
static gboolean
decode_typed (Terminal *terminal)
{
  uint8_t bytes[256];
  size_t held = 0;

  do
    {
      gboolean complete
          = held && !descriptor_is_ready (terminal->keyboard, POLLIN, SEQUENCE_WAIT_MS);
      ssize_t count = complete ? 0 : read (terminal->keyboard, bytes + held, sizeof bytes - held);
      size_t used;

      if (!complete && count <= 0)
        return count < 0 && (errno == EAGAIN || errno == EINTR);
      held += (size_t) count;
      if (memchr (bytes, CTRL_C, held) && terminal->modes.c_lflag & ISIG)
        terminal->withheld_interrupt = tcgetpgrp (terminal->keyboard) == getpgrp ();
      while (held && (used = decode (terminal, bytes, held, complete)))
        memmove (bytes, bytes + used, held -= used);
    }
  while (held);
  return TRUE;
}

static void
collect_keys (Terminal *terminal)
{
  if (terminal->keyboard == UNOPENED)
    terminal->keyboard = terminal_or_controlling (terminal, terminal->fds[0]);
  if (terminal->keyboard < 0)
    return;
  if (!terminal->is_raw)
    {
      if (!in_foreground (terminal->keyboard))
        return;
      enter_raw_mode (terminal);
    }
  if (terminal->keys->len < KEYS_HELD && descriptor_is_ready (terminal->keyboard, POLLIN, 0)
      && !decode_typed (terminal))
    {
      terminal_release (terminal);
      terminal->keyboard = -1;
    }
}

int32_t
terminal_peek (Terminal *terminal)
{
  if (!terminal->keys->len)
    collect_keys (terminal);
  if (terminal->keys->len)
    return terminal->keys->data[0];
  return terminal->keyboard < 0 ? DOSPLUG_STREAM_END : DOSPLUG_STREAM_AGAIN;
}

int32_t
terminal_read (Terminal *terminal, void *data, uint32_t count)
{
  int32_t first = terminal_peek (terminal);

  if (first < 0)
    return first;
  count = MIN (count, terminal->keys->len);
  memcpy (data, terminal->keys->data, count);
  g_byte_array_remove_range (terminal->keys, 0, count);
  terminal->keys_were_read = TRUE;
  return (int32_t) count;
}

gboolean
terminal_is_ignored (Terminal *terminal)
{
  unsigned presses = 0;

  for (guint i = 0; i < terminal->keys->len && !terminal->keys_were_read; i++)
    presses += terminal->keys->data[i] == CTRL_C;
  terminal->keys_were_read = FALSE;
  if (terminal->is_raw)
    {
      keep_raw_mode (terminal);
      collect_keys (terminal);
    }
  return presses >= IGNORED_CTRL_C_LIMIT;
}

/* ---- The screen ---- */

int32_t
terminal_write (Terminal *terminal, const void *data, uint32_t count, const CancelCheck *cancel)
{
  g_autoptr (GString) text = NULL;
  int32_t written;

  if (terminal->screen.fd == UNOPENED)
    {
      int fd = terminal_or_controlling (terminal, terminal->fds[isatty (terminal->fds[1]) ? 1 : 2]);

      terminal->screen_is_terminal = fd >= 0;
      output_init (&terminal->screen, fd >= 0 ? fd : terminal->fds[2]);
    }
  if (!terminal->screen_is_terminal)
    return output_write (&terminal->screen, data, count, cancel);
  text = g_string_sized_new (count);
  charset_show (&terminal->charset, data, count, text);
  if (strstr (text->str, "\033[6n"))
    {
      collect_keys (terminal); /* so that the answer is not echoed */
      terminal->awaits_report = TRUE;
    }
  written = output_write (&terminal->screen, text->str, (uint32_t) text->len, cancel);
  return written < 0 ? DOSPLUG_STREAM_END : (int32_t) count;
}
