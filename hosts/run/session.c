/* Takes a run from beginning to end: the library's callbacks, the ticks and the exit status. */
#include "hosts/run/session.h"

#include "dosplug-check.h"
#include "hosts/run/drives/disk-sets.h"
#include "hosts/run/locate.h"
#include "hosts/run/setup.h"
#include "hosts/run/start.h"
#include "hosts/run/trace/writer.h"

#include <stdlib.h>

enum
{
  FIRST_SEGMENT = 0x60 /* past the vectors and the BIOS's data */
};

int32_t
session_read (Session *session, DosplugStream stream, void *data, uint32_t count)
{
  return disk_key_read (&session->disk_key, session->streams, stream, data, count);
}

int32_t
session_peek (Session *session, DosplugStream stream)
{
  return disk_key_peek (&session->disk_key, session->streams, stream);
}

/* ---- Callbacks ---- */

static int32_t
on_read (void *context, DosplugStream stream, void *data, uint32_t count)
{
  Session *session = context;

  if (stream == DOSPLUG_CONSOLE && session->console.read)
    return session->console.read (session->console.context, data, count);
  const int32_t result = session_read (session, stream, data, count);

  if (result != DOSPLUG_STREAM_AGAIN || !session->read_wait_ms)
    return result;
  streams_wait (session->streams, session->read_wait_ms);
  return session_read (session, stream, data, count);
}

static int32_t
on_peek (void *context, DosplugStream stream)
{
  Session *session = context;

  if (stream == DOSPLUG_CONSOLE && session->console.peek)
    return session->console.peek (session->console.context);
  return session_peek (session, stream);
}

static int32_t
on_write (void *context, DosplugStream stream, const void *data, uint32_t count)
{
  Session *session = context;

  if (stream == DOSPLUG_CONSOLE && session->console.write)
    return session->console.write (session->console.context, data, count);
  return streams_write (session->streams, stream, data, count);
}

static int64_t
on_seek (void *context, DosplugStream stream, int64_t offset, uint32_t origin)
{
  return streams_seek (((Session *) context)->streams, stream, offset, origin);
}

static int64_t
on_clock (void *context)
{
  return ((Session *) context)->frozen_clock;
}

static void
on_log (void *context, const char *line)
{
  status_print (((Session *) context)->error_fd, line);
}

/* Whether the run has been stopped from outside. */
static gboolean
is_stopped (void *context)
{
  Session *session = context;

  if (session->deadline && g_get_monotonic_time () >= session->deadline)
    session_fail (session, STATUS_TIMED_OUT, "timed out after %s s", session->options->timeout);
  return session->stop_signal || session->failure;
}

/* ---- Tracing: --trace and --summary ---- */

static gboolean
attach_tracer (Session *session)
{
  const RunOptions *options = session->options;

  if (!options->trace && !options->summary)
    return TRUE;
  session->tracer = trace_writer_new (session->api, session->dos, options, session->error_fd,
                                      &session->failure);
  return session->tracer != NULL;
}

static void
flush_tracer (Session *session)
{
  if (session->tracer && !session->failure)
    trace_writer_flush (session->tracer, &session->failure);
}

static void
detach_tracer (Session *session)
{
  const char *signalled = session->stop_signal ? "stopped by a signal" : NULL;

  if (session->tracer)
    trace_writer_finish (g_steal_pointer (&session->tracer),
                         session->failure ? session->failure->message : signalled,
                         session->failure ? NULL : &session->failure);
}

/* ---- The run ---- */

/* Escape sequences pass through unchanged, so they are obeyed if they reach a terminal. */
static uint32_t
ansi_flag (const Streams *streams)
{
  return streams_redirected (streams) & DOSPLUG_HOST_REDIRECT_STDOUT
                 || g_strcmp0 (g_getenv ("TERM"), "dumb") == 0
             ? 0
             : DOSPLUG_HOST_ANSI_CONSOLE;
}

Session *
session_new (const RunOptions *options, const int fds[3], GError **error)
{
  const DosplugApi *api = locate_library (error);
  Streams *streams = api ? streams_new (fds, options, error) : NULL;
  Session *session;

  if (!streams)
    return NULL;
  session = g_new (Session, 1);
  *session = (Session){
    .options = options,
    .api = api,
    .streams = streams,
    .error_fd = fds[2],
    .path = g_string_new ("PATH="),
    .deadline = options->timeout ? g_get_monotonic_time () + run_options_timeout (options) : 0,
    .frozen_clock = run_options_clock (options),
  };
  session->host = (DosplugHost){
    .size = sizeof (DosplugHost),
    .flags = streams_redirected (streams) | ansi_flag (streams) | DOSPLUG_HOST_TICKS_WHILE_RUNNING,
    .context = session,
    .first_segment = FIRST_SEGMENT,
    .end_segment = run_options_end_segment (options),
    .read = on_read,
    .peek = on_peek,
    .write = on_write,
    .seek = on_seek,
    .clock = options->clock ? on_clock : NULL,
    .log = options->verbose ? on_log : NULL,
  };
  streams_set_cancel_check (streams, (CancelCheck){ is_stopped, session });
  return session;
}

/* The guest can change its code page, and the terminal's text follows. */
static void
follow_codepage (Session *session)
{
  const char *codepage = session->api->get (session->dos, "codepage");

  if (codepage)
    streams_set_codepage (session->streams, (unsigned) strtoul (codepage, NULL, 10));
}

gboolean
session_create (Session *session)
{
  if (session->api->create (&session->host, &session->dos) != DOSPLUG_OK)
    {
      const DosplugCheckApi *check = session->api->extension (DOSPLUG_CHECK);

      return session_fail (session, STATUS_FAILED, "the library does not accept this host: %s",
                           check ? check->host (&session->host) : "it does not say why");
    }
  if (!setup_instance (session))
    return FALSE;
  follow_codepage (session);
  return attach_tracer (session);
}

static DosplugEndReason
ending (const Session *session, uint8_t *exit_code)
{
  return session->own_dos ? session->own_dos->ending (exit_code)
                          : session->api->ending (session->dos, exit_code);
}

gboolean
session_flush (const Session *session)
{
  if (!session->own_dos)
    return session->api->flush (session->dos) == DOSPLUG_OK;
  session->own_dos->flush ();
  return TRUE;
}

gboolean
session_start (Session *session, DosplugRegisters *registers)
{
  return start_program (session, registers);
}

gboolean
session_tick (Session *session)
{
  uint8_t exit_code;

  follow_codepage (session);
  streams_begin_tick (session->streams);
  if (session->own_dos)
    session_flush (session);
  else
    session->api->tick (session->dos);
  if (streams_end_tick (session->streams))
    session->stop_signal = SIGINT;
  if (session->disk_key.is_pressed)
    {
      session->disk_key.is_pressed = FALSE;
      disk_sets_next (session);
    }
  flush_tracer (session);
  return ending (session, &exit_code) == DOSPLUG_END_RUNNING && !is_stopped (session);
}

gboolean
session_fail (Session *session, Status status, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  if (!session->failure)
    session->failure = g_error_new_valist (STATUS_ERROR, (int) status, format, arguments);
  va_end (arguments);
  return FALSE;
}

gboolean
session_check (Session *session, DosplugStatus status)
{
  return status == DOSPLUG_OK
         || session_fail (session, STATUS_FAILED, "%s", session->api->message (session->dos));
}

gboolean
session_set (Session *session, const char *key, const char *value)
{
  return !value || session->api->set (session->dos, key, value) == DOSPLUG_OK
         || session_fail (session, STATUS_FAILED, "--%s: %s", key,
                          session->api->message (session->dos));
}

/* The exit status for the way that the program ended. An end that needs a line becomes the failure.
 */
static int
exit_status_of (Session *session)
{
  uint8_t exit_code = 0;
  DosplugEndReason reason = ending (session, &exit_code);
  g_autofree char *cause = g_strdup (session->api->message (session->dos));
  gboolean flushed = session_flush (session);

  if (reason == DOSPLUG_END_OUTPUT_CLOSED
      || ending (session, &exit_code) == DOSPLUG_END_OUTPUT_CLOSED)
    return status_of_signal (session->stop_signal ? session->stop_signal : SIGPIPE);
  if (!flushed)
    session_fail (session, STATUS_FAILED, "%s", session->api->message (session->dos));
  if (reason == DOSPLUG_END_NORMAL || reason == DOSPLUG_END_RESIDENT)
    return exit_code;
  if (session->stop_signal || reason == DOSPLUG_END_CTRL_C)
    return session->stop_signal ? status_of_signal (session->stop_signal) : STATUS_SIGNAL + SIGINT;
  session_fail (session, STATUS_FAILED, "%s",
                reason == DOSPLUG_END_RUNNING ? "the emulator stopped before the program ended"
                                              : cause);
  return STATUS_FAILED;
}

int
session_finish (Session *session)
{
  int status = session->dos ? exit_status_of (session) : STATUS_FAILED;

  if ((uint8_t) status == STATUS_SIGNAL + SIGINT && streams_withheld_interrupt (session->streams))
    status = STATUS_INTERRUPTED_BY_KEY;
  if (streams_input_is_mixed (session->streams))
    session_fail (
        session, STATUS_FAILED,
        "--text: the start of the input was converted as UTF-8, but the rest is not UTF-8");
  detach_tracer (session);
  session->api->destroy (session->dos);
  streams_release_terminal (session->streams);
  if (session->before_free)
    session->before_free ();
  streams_free (session->streams);
  if (session->failure)
    {
      status_print (session->error_fd, session->failure->message);
      status = session->failure->domain == STATUS_ERROR ? session->failure->code : STATUS_FAILED;
      g_error_free (session->failure);
    }
  g_clear_pointer (&session->disk_sets, g_ptr_array_unref);
  g_string_free (session->path, TRUE);
  g_free (session);
  return status;
}
