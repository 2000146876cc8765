/* Finds the calls behind each check of a probe. An unknown emulator cannot be traced, but a probe
 * asks every DOS the same. So it is traced on the library, and the calls between the lines that it
 * prints are picked out. */
#include "cli/regression/conform/check-calls.h"

#include "cli/regression/conform/dos-under-test.h"
#include "cli/regression/sides/scratch.h"
#include "cli/regression/traces/trace-reader.h"
#include "hosts/run/trace/writer.h"

enum
{
  CALLS_SHOWN = 3,
  TIMEOUT_SECONDS = 30
};

typedef struct
{
  const Probe *probe;
  GHashTable *check_calls;
  GQueue calls;       /* since the check before last, if there were none since the last */
  gboolean are_stale; /* a check has been printed after them */
} Listener;

/* As INT 21h AX=4100h delete_file(path="A"). */
static char *
question_text (const DosplugTraceRecord *call)
{
  g_autoptr (GString) text = g_string_new (NULL);
  DosplugTraceRecord question = *call;

  question.type = DOSPLUG_TRACE_UNFINISHED;
  trace_append (text, tracing, &question, DOSPLUG_TRACE_PLAIN);
  g_string_truncate (text, text->len - strlen (" ..."));
  return g_strdup_printf ("INT %02Xh AX=%04Xh %s", call->vector, call->registers.ax,
                          strstr (text->str, call->name));
}

/* What the probe does only to put things back. */
static gboolean
is_tidying (const DosplugTraceRecord *call)
{
  return record_is (call, "close_file") || record_is (call, "set_dta")
         || record_is (call, "get_dta") || record_is (call, "redirect_handle");
}

static void
hear_call (Listener *listener, const DosplugTraceRecord *call)
{
  GQueue *calls = &listener->calls;
  g_autofree char *text = question_text (call);

  if (listener->are_stale)
    g_queue_clear_full (calls, g_free);
  listener->are_stale = FALSE;
  if (calls->length
      && ((is_tidying (call) && call->error < 0 && !strstr (calls->tail->data, "write_file"))
          || strcmp (calls->tail->data, text) == 0))
    return;
  g_queue_push_tail (calls, g_steal_pointer (&text));
  if (calls->length > CALLS_SHOWN)
    g_free (g_queue_pop_head (calls));
}

static void
hear_check (Listener *listener, const char *name)
{
  GString *text = g_string_new (NULL);

  for (const GList *link = listener->calls.head; link; link = link->next)
    g_string_append_printf (text, "%s%s", text->len ? "\n" : "", (const char *) link->data);
  g_hash_table_insert (listener->check_calls, g_strdup (name), g_string_free (text, FALSE));
  listener->are_stale = TRUE;
}

static void
hear (Listener *listener, const DosplugTraceRecord *call)
{
  g_autofree char *data = record_is (call, "write_file") ? list_text (call->in, "data") : NULL;
  g_autoptr (Checks) checks = checks_parse (listener->probe->name, data ? data : "");

  if (checks->names->len)
    hear_check (listener, checks->names->pdata[0]);
  else if (record_begins_call (call) && call->vector != 0x29)
    hear_call (listener, call);
}

GHashTable *
check_calls_of (const Probe *probe)
{
  g_autoptr (Scratch) scratch = scratch_new (NULL);
  g_autofree char *trace = scratch ? g_build_filename (scratch, "trace", NULL) : NULL;
  const RunOptions options = { .dos = USUAL_KERNEL, .trace = trace };
  const DosUnderTest library = { &options, NULL, (int64_t) TIMEOUT_SECONDS * G_USEC_PER_SEC };
  g_auto (ProbeRun) probe_run = { 0 };
  g_autoptr (TraceReader) reader = trace && dos_under_test_run (&library, probe, &probe_run, NULL)
                                       ? trace_reader_open (trace, trace, NULL)
                                       : NULL;
  Listener listener
      = { probe, .check_calls = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free) };

  for (const DosplugTraceRecord *call; reader && (call = trace_reader_next (reader));)
    hear (&listener, call);
  g_queue_clear_full (&listener.calls, g_free);
  return listener.check_calls;
}
