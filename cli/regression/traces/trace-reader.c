/* Reads a trace's lines, and checks their order. Memory is bounded by the longest line. */
#include "cli/regression/traces/trace-reader.h"

#include "cli/regression/stop.h"
#include "hosts/run/trace/parser.h"

#include <fcntl.h>
#include <inttypes.h>
#include <unistd.h>

enum
{
  BLOCK_SIZE = 0x10000,
  LINE_LIMIT = 16 << 20
};

struct TraceReader
{
  int fd;
  char *label;
  GByteArray *buffer;
  guint used; /* of the buffer */
  gboolean drained, finished;
  uint64_t line;
  TraceParser *parser;
  TraceRecord *start, *end, *results;
  GError *failure;
};

static void *
refuse (TraceReader *reader, const char *fault)
{
  trouble (&reader->failure, "%s:%" PRIu64 ": %s", reader->label, reader->line, fault);
  return NULL;
}

static gboolean
refill (TraceReader *reader)
{
  GByteArray *buffer = g_byte_array_remove_range (reader->buffer, 0, reader->used);
  const guint kept = buffer->len;
  ssize_t count;

  reader->used = 0;
  if (kept > LINE_LIMIT)
    return refuse (reader, "the line is too long") != NULL;
  count = read (reader->fd, g_byte_array_set_size (buffer, kept + BLOCK_SIZE)->data + kept,
                BLOCK_SIZE);
  if (count < 0)
    return trouble_with (&reader->failure, reader->label);
  g_byte_array_set_size (buffer, kept + (guint) count);
  reader->drained = count == 0;
  return stop_check (&reader->failure);
}

/* With its line end, which only the last may lack. NULL when there is no more. */
static const char *
next_line (TraceReader *reader, size_t *length)
{
  reader->line++;
  for (guint searched = 0;;)
    {
      const char *start = (const char *) reader->buffer->data + reader->used;
      const guint left = reader->buffer->len - reader->used;
      const char *end = memchr (start + searched, '\n', left - searched);

      if (end || reader->drained)
        {
          *length = end ? (size_t) (end + 1 - start) : left;
          reader->used += (guint) *length;
          return *length ? start : NULL;
        }
      searched = left;
      if (!refill (reader))
        return NULL;
    }
}

static gboolean
is_blank (const char *line, size_t length)
{
  while (length && g_ascii_isspace (line[length - 1]))
    length--;
  return length == 0;
}

/* A last line that has no end and makes no sense is where the trace was cut. */
static DosplugTraceRecord *
next_record (TraceReader *reader)
{
  static const char mark[] = "\xEF\xBB\xBF";
  DosplugTraceRecord *record;
  const char *line, *fault = NULL;
  size_t length = 0, skipped;

  do
    line = next_line (reader, &length);
  while (line && is_blank (line, length));
  if (!line)
    return NULL;
  skipped = length > strlen (mark) && memcmp (line, mark, strlen (mark)) == 0 ? strlen (mark) : 0;
  record = trace_parser_parse (reader->parser, line + skipped, length - skipped, &fault);
  if (!record && (line[length - 1] == '\n' || !reader->start || reader->end))
    return refuse (reader, fault);
  return record;
}

DosplugTraceRecord *
trace_reader_next (TraceReader *reader)
{
  for (DosplugTraceRecord *record; !reader->finished && (record = next_record (reader));)
    {
      if (record->type == DOSPLUG_TRACE_START || reader->results
          || (reader->end && record->type != DOSPLUG_TRACE_END))
        {
          refuse (reader, "the record is out of place; a file holds one run");
          break;
        }
      if (record->type != DOSPLUG_TRACE_END)
        return record;
      *(reader->end ? &reader->results : &reader->end) = record_new (record);
    }
  reader->finished = TRUE;
  return NULL;
}

TraceReader *
trace_reader_open (const char *path, const char *label, GError **error)
{
  const int fd = open (path, O_RDONLY | O_CLOEXEC);
  g_autoptr (TraceReader) reader = NULL;
  const DosplugTraceRecord *first;

  if (fd < 0)
    {
      trouble_with (error, label);
      return NULL;
    }
  reader = g_new (TraceReader, 1);
  *reader = (TraceReader){ .fd = fd,
                           .label = g_strdup (label),
                           .buffer = g_byte_array_sized_new (BLOCK_SIZE),
                           .parser = trace_parser_new (tracing) };
  first = next_record (reader);
  if (first && first->type == DOSPLUG_TRACE_START)
    reader->start = record_new (first);
  else if (!reader->failure)
    refuse (reader, first ? "a trace begins with a start record" : "the file is empty");
  return trace_reader_check (reader, error) ? g_steal_pointer (&reader) : NULL;
}

void
trace_reader_free (TraceReader *reader)
{
  close (reader->fd);
  g_free (reader->label);
  g_byte_array_unref (reader->buffer);
  trace_parser_free (reader->parser);
  g_free (reader->start);
  g_free (reader->end);
  g_free (reader->results);
  g_clear_error (&reader->failure);
  g_free (reader);
}

gboolean
trace_reader_check (const TraceReader *reader, GError **error)
{
  return !reader->failure || trouble (error, "%s", reader->failure->message);
}

const DosplugTraceRecord *
trace_reader_start (const TraceReader *reader)
{
  return &reader->start->call;
}

gboolean
trace_reader_is_foreign (const TraceReader *reader)
{
  g_autofree char *dos = list_text (reader->start->call.context, "dos");

  return g_strcmp0 (dos, "host") == 0;
}

const DosplugTraceRecord *
trace_reader_end (const TraceReader *reader)
{
  return reader->end ? &reader->end->call : NULL;
}

const DosplugTraceRecord *
trace_reader_results (const TraceReader *reader)
{
  return reader->results ? &reader->results->call : NULL;
}

void
trace_reader_warn (const TraceReader *reader, FILE *file)
{
  g_autofree char *label = printable (reader->label);

  if (!reader->end)
    fprintf (file,
             "dosplug: warning: %s is cut off after line %" PRIu64 "; it was read up to there\n",
             label, reader->line - 1);
}
