/* Finds the call that wrote a result. For a stream, the bytes that the calls hand to it are counted
 * up to the mismatch. For a file, the last call that changes it is taken. */
#include "cli/regression/cause/result-origin.h"

#include "cli/regression/sides/results.h"

enum
{
  STANDARD_OUTPUT = 1,
  STANDARD_ERROR = 2
};

static int64_t
length_of (DosplugTraceList list, const char *name)
{
  const DosplugTraceValue *value = dosplug_trace_value (list, name);

  return !value ? 0 : value->bytes ? value->count : 1;
}

static int64_t
bytes_sent (const DosplugTraceRecord *call, int64_t handle)
{
  if (record_is (call, "write_file"))
    return list_number (call->in, "handle", -1) == handle ? length_of (call->in, "data") : 0;
  if (handle != STANDARD_OUTPUT)
    return 0;
  if (record_is (call, "read_echoed") || record_is (call, "read_line"))
    return length_of (call->out, "character") + length_of (call->out, "line")
           + record_is (call, "read_line");
  if (record_is (call, "write_character") || record_is (call, "write_string")
      || (record_is (call, "direct_console") && !call->out.count))
    return length_of (call->in, "character") + length_of (call->in, "text");
  return 0;
}

static gboolean
names_file (const DosplugTraceRecord *call, const char *name)
{
  static const char *const arguments[] = { "path", "from", "to" };

  for (size_t i = 0; i < G_N_ELEMENTS (arguments); i++)
    {
      g_autofree char *path = list_text (call->in, arguments[i]);
      const char *last = path ? strrchr (g_strdelimit (path, "/:", '\\'), '\\') : NULL;

      if (path && g_ascii_strcasecmp (last ? last + 1 : path, name) == 0)
        return TRUE;
    }
  return FALSE;
}

/* `handle` follows the one that is open on the file. */
static gboolean
changes_file (const DosplugTraceRecord *call, const char *name, int64_t *handle)
{
  const int64_t opened = list_number (call->out, "handle", -1);
  const gboolean is_named = names_file (call, name);

  if (opened >= 0 && (is_named || opened == *handle))
    *handle = is_named ? opened : -1;
  return call_shapes_results (call)
         && (is_named || (*handle >= 0 && list_number (call->in, "handle", -1) == *handle));
}

char *
result_origin_find (const Traces *traces, Mismatch mismatch, Occurrence *occurrence)
{
  const char *slash = strrchr (mismatch.result, '\\');
  const int64_t stream = strcmp (mismatch.result, OUTPUT_RESULT) == 0   ? STANDARD_OUTPUT
                         : strcmp (mismatch.result, ERRORS_RESULT) == 0 ? STANDARD_ERROR
                                                                        : 0;
  g_autoptr (Comparison) comparison
      = (stream ? mismatch.offset >= 0 : slash != NULL) ? comparison_open (traces, NULL) : NULL;
  int64_t sent = 0, handle = -1;
  char *name = NULL;

  for (const Step *step; comparison && !(stream && name) && (step = comparison_next (comparison));)
    {
      const DosplugTraceRecord *call = &step_call (step)->call;

      sent += stream ? bytes_sent (call, stream) : 0;
      if (stream ? sent <= mismatch.offset : !changes_file (call, slash + 1, &handle))
        continue;
      g_free (name);
      name = g_strdup (call->name);
      *occurrence = (Occurrence){ step->index, { call->number, call->number }, 0 };
    }
  return name;
}
