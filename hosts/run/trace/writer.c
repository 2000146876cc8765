/* Writes a run's trace. It may run inside an emulator's process, so it has no global or signal
 * handler. */
#include "hosts/run/trace/writer.h"

#include "hosts/run/options/status.h"
#include "hosts/run/trace/forced-answers.h"
#include "hosts/run/trace/summary.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum
{
  BUFFER_SIZE = 0x10000,
  USUAL_LINE = 512
};

struct TraceWriter
{
  const DosplugTraceApi *trace;
  Dosplug *dos;
  const char *path; /* NULL if there is only the summary */
  DosplugTraceStyle style;
  gboolean is_foreign; /* it may hang or crash in any call, so nothing is buffered */
  int fd, error_fd;
  int write_error; /* the first errno */
  GString *buffer;
  TraceSummary *summary; /* or NULL */
  ForcedAnswers *forced; /* or NULL */
};

void
trace_append (GString *text, const DosplugTraceApi *trace, const DosplugTraceRecord *record,
              DosplugTraceStyle style)
{
  const gsize start = text->len;
  uint32_t room = 0, length = USUAL_LINE;

  while (length > room)
    {
      room = length;
      g_string_set_size (text, start + room);
      length = trace->format (record, style, text->str + start, room + 1);
    }
  g_string_truncate (text, start + length);
}

static void
drain (TraceWriter *writer, int fd)
{
  for (gsize done = 0; done < writer->buffer->len && !writer->write_error;)
    {
      const ssize_t count = write (fd, writer->buffer->str + done, writer->buffer->len - done);

      if (count >= 0)
        done += (gsize) count;
      else if (errno == EAGAIN)
        g_poll (&(GPollFD){ fd, G_IO_OUT, 0 }, 1, -1);
      else if (errno != EINTR)
        writer->write_error = errno;
    }
  g_string_truncate (writer->buffer, 0);
}

static void
on_record (void *context, const DosplugTraceRecord *record)
{
  TraceWriter *writer = context;
  const gboolean for_people = writer->style == DOSPLUG_TRACE_PLAIN;

  if (writer->summary)
    trace_summary_add (writer->summary, record);
  if (!writer->path
      || (for_people && (record->type == DOSPLUG_TRACE_START || record->type == DOSPLUG_TRACE_END)))
    return;
  trace_append (writer->buffer, writer->trace, record, writer->style);
  g_string_append_c (writer->buffer, '\n');
  if (for_people || writer->is_foreign || record->type == DOSPLUG_TRACE_START
      || writer->buffer->len >= BUFFER_SIZE)
    drain (writer, writer->fd);
}

static const DosplugTraceRecord *
on_call (void *context, const DosplugTraceRecord *call, uint32_t *instead)
{
  return forced_answers_find (((TraceWriter *) context)->forced, call, instead);
}

static void
writer_free (TraceWriter *writer)
{
  g_clear_pointer (&writer->forced, forced_answers_free);
  g_clear_pointer (&writer->summary, trace_summary_free);
  g_string_free (writer->buffer, TRUE);
  g_free (writer);
}

/* The options that would repeat the run, without those that only watch it. */
static char *
command_of (const RunOptions *options)
{
  RunOptions plain = *options;

  plain.trace = NULL;
  plain.summary = plain.verbose = FALSE;
  return run_options_to_text (&plain);
}

TraceWriter *
trace_writer_new (const DosplugApi *api, Dosplug *dos, const RunOptions *options, int error_fd,
                  GError **error)
{
  const gboolean to_file = options->trace && strcmp (options->trace, "-") != 0;
  g_autofree char *command = command_of (options);
  TraceWriter *writer = g_new (TraceWriter, 1);
  const char *forced = g_getenv (FORCED_ANSWERS_VARIABLE);
  const DosplugTraceSink sink = { sizeof sink,
                                  writer,
                                  on_record,
                                  command,
                                  run_options_use_own_dos (options) != 0,
                                  forced ? on_call : NULL };

  *writer = (TraceWriter){
    .trace = api->extension (DOSPLUG_TRACE),
    .dos = dos,
    .path = options->trace,
    .style = to_file ? DOSPLUG_TRACE_JSON : DOSPLUG_TRACE_PLAIN,
    .is_foreign = sink.foreign != 0,
    .error_fd = error_fd,
    .buffer = g_string_new (NULL),
    .summary = options->summary ? trace_summary_new () : NULL,
  };
  writer->fd
      = to_file ? open (options->trace, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666) : error_fd;
  if (writer->fd < 0)
    status_set (error, STATUS_FAILED, "--trace %s: %s", options->trace, g_strerror (errno));
  else if (forced && !(writer->forced = forced_answers_open (forced, writer->trace)))
    status_set (error, STATUS_FAILED, "%s: %s", forced, g_strerror (errno));
  else if (!writer->trace || writer->trace->attach (dos, &sink) != DOSPLUG_OK)
    status_set (error, STATUS_FAILED, "the library cannot trace");
  else
    return writer;
  if (to_file && writer->fd >= 0)
    close (writer->fd);
  writer_free (writer);
  return NULL;
}

gboolean
trace_writer_flush (TraceWriter *writer, GError **error)
{
  drain (writer, writer->fd);
  return !writer->write_error
         || status_set (error, STATUS_FAILED, "cannot write the trace: %s",
                        g_strerror (writer->write_error));
}

gboolean
trace_writer_finish (TraceWriter *writer, const char *failure, GError **error)
{
  gboolean written;

  writer->trace->detach (writer->dos, failure);
  drain (writer, writer->fd);
  if (writer->style == DOSPLUG_TRACE_JSON && close (writer->fd) != 0 && !writer->write_error)
    writer->write_error = errno;
  written = trace_writer_flush (writer, error);
  if (writer->summary)
    {
      trace_summary_print (writer->summary, writer->buffer);
      drain (writer, writer->error_fd);
    }
  writer_free (writer);
  return written;
}
