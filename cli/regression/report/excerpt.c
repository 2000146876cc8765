/* Prints calls from two traces side by side. All that comes from a trace is made printable on its
 * way here. */
#include "cli/regression/report/excerpt.h"

#include "hosts/run/trace/writer.h"

#include <inttypes.h>

enum
{
  WHOLE_WIDTH = 400, /* any path; longer data is shown from where it differs */
  STRETCH_WIDTH = 120,
  SHOWN_AFTER = 2,
  GLIMPSE_WIDTH = 24, /* of the data in a call that is shown only for its place */
  CALL_INDENT = 2
};

/* ---- One step ---- */

/* No quote stands within a value. */
static void
shorten_data (GString *call)
{
  const char *start = strstr (call->str, "data=\"");
  const char *end = start ? strchr (start += strlen ("data=\""), '"') : NULL;

  if (!end || end - start <= GLIMPSE_WIDTH + (ptrdiff_t) strlen ("..."))
    return;

  const gssize cut = start + GLIMPSE_WIDTH - call->str
                     - (start[GLIMPSE_WIDTH - 1] == '%'   ? 1
                        : start[GLIMPSE_WIDTH - 2] == '%' ? 2
                                                          : 0);

  g_string_erase (call, cut, end + (end[1] == '.' ? strlen ("\"...") : 1) - (call->str + cut));
  g_string_insert (call, cut, "\"...");
}

static void
print_call (const Page *page, char mark, const TraceRecord *record, gboolean is_glimpse)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *head
      = record ? g_strdup_printf ("%c %6" PRIu64 "  ", mark, record->call.number) : NULL;

  if (!record)
    return;
  trace_append (text, tracing, &record->call, DOSPLUG_TRACE_PLAIN);
  if (is_glimpse)
    shorten_data (text);
  page_put (page, head, CALL_INDENT, text->str);
}

static void
print_calls (const Page *page, const Step *step, gboolean is_glimpse)
{
  print_call (page, '<', step->calls[LEFT], is_glimpse);
  print_call (page, '>', step->calls[RIGHT], is_glimpse);
}

static void
print_values (const Page *page, const char *field, const char *left, const char *right)
{
  g_autofree char *line
      = g_strdup_printf ("%s: %s on the left, %s on the right", field, left, right);

  if (strlen ("  ") + strlen (line) <= page->width)
    {
      page_put (page, "  ", 0, line);
      return;
    }
  g_strlcpy (line + strlen (field), ":", sizeof ":");
  page_put (page, "  ", 0, line);
  page_put (page, "<   ", 0, left);
  page_put (page, ">   ", 0, right);
}

static gboolean
is_long (const Difference *difference, int side)
{
  g_autofree char *text = difference_text (difference, side, 0, WHOLE_WIDTH);

  return strlen (text) > WHOLE_WIDTH;
}

static void
print_difference (const Page *page, const Difference *difference)
{
  const gboolean is_cut = is_long (difference, LEFT) || is_long (difference, RIGHT);
  const uint32_t from = is_cut ? difference_start (difference) : 0;
  const size_t width = is_cut ? STRETCH_WIDTH : WHOLE_WIDTH;
  g_autofree char *left = difference_text (difference, LEFT, from, width);
  g_autofree char *right = difference_text (difference, RIGHT, from, width);
  g_autofree char *field
      = from ? g_strdup_printf ("%s, from byte %" PRIu32, difference->field, from) : NULL;

  print_values (page, field ? field : difference->field, left, right);
}

static char *
clobbered_names (const TraceRecord *record)
{
  static const char names[][3]
      = { "AX", "BX", "CX", "DX", "SI", "DI", "BP", "SP", "DS", "ES", "SS" };
  const int64_t mask = list_number (record->call.context, "clobbered", 0);
  GString *text = g_string_new (NULL);

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    if (mask >> i & 1)
      g_string_append_printf (text, "%s%s", text->len ? " " : "", names[i]);
  return g_string_free (text->len ? text : g_string_assign (text, "none"), FALSE);
}

/* What can be a cause and yet is no difference. */
static void
print_remarks (const Page *page, const Step *step)
{
  g_autofree char *left = clobbered_names (step->calls[LEFT]);
  g_autofree char *right = clobbered_names (step->calls[RIGHT]);

  if (call_is_lacking (&step->calls[LEFT]->call))
    page_put (page, "  ", 0, "The left side's DOS does not have this call.");
  if (call_is_lacking (&step->calls[RIGHT]->call))
    page_put (page, "  ", 0, "The right side's DOS does not have this call.");
  if (strcmp (left, right) != 0)
    print_values (page, "registers destroyed", left, right);
}

static void
print_step (const Page *page, const Step *step, GQueue *history, gboolean with_accepted)
{
  for (const GList *link = history->head; link && step_call (step); link = link->next)
    print_call (page, ' ', link->data, TRUE);
  g_queue_clear_full (history, g_free);
  print_calls (page, step, FALSE);
  for (guint i = 0; i < step->differences->len; i++)
    {
      const Difference *difference = &g_array_index (step->differences, Difference, i);

      if (difference->call && (with_accepted || !difference->accepted_by))
        print_difference (page, difference);
    }
}

static void
remember (GQueue *history, Step *step, guint context)
{
  if (step->calls[LEFT])
    g_queue_push_tail (history, g_steal_pointer (&step->calls[LEFT]));
  if (history->length > context)
    g_free (g_queue_pop_head (history));
}

/* ---- Excerpts ---- */

static void
print_sequel (const Page *page, Comparison *comparison, guint count)
{
  for (const Step *step; count-- > 0 && (step = comparison_next (comparison));)
    if (step->differences->len)
      print_calls (page, step, TRUE);
    else
      print_call (page, ' ', step->calls[LEFT], TRUE);
}

gboolean
excerpt_print (const Page *page, const Traces *traces, uint64_t index, guint context,
               GError **error)
{
  g_autoptr (Comparison) comparison = comparison_open (traces, error);
  g_auto (GQueue) history = G_QUEUE_INIT;
  Step *step = NULL;

  while (comparison && (step = comparison_next (comparison)) && step->index < index)
    remember (&history, step, context);
  if (step)
    {
      print_step (page, step, &history, TRUE);
      if (step->calls[LEFT] && step->calls[RIGHT])
        print_remarks (page, step);
      print_sequel (page, comparison, MIN (context, (guint) SHOWN_AFTER));
    }
  g_queue_clear_full (&history, g_free);
  return comparison != NULL;
}

static void
print_under_heading (const Page *page, const Step *step, GQueue *history, gboolean is_first)
{
  page_skip (page);
  page_say (page, "%s difference, at call %" PRIu64 ":", is_first ? "First" : "Next",
            step_call (step)->call.number);
  print_step (page, step, history, FALSE);
}

/* The results themselves are in the verdict, but a call that outlasts the other side is not. */
gboolean
excerpt_print_differences (const Page *page, const Traces *traces, Scope scope, guint context,
                           gboolean shows_all, GError **error)
{
  g_autoptr (Comparison) comparison = comparison_open (traces, error);
  g_auto (GQueue) history = G_QUEUE_INIT;
  uint64_t shown = 0;
  Step *step;

  if (!comparison)
    return FALSE;
  while ((shows_all || !shown) && (step = comparison_next (comparison)))
    if (step_differs (step))
      print_under_heading (page, step, &history, !shown++);
    else
      remember (&history, step, context);
  if ((shows_all || !shown) && scope == COMPARE_EVERYTHING
      && (step = comparison_end (comparison, NULL)) && step_call (step) && step_differs (step))
    print_under_heading (page, step, &history, !shown);
  g_queue_clear_full (&history, g_free);
  return TRUE;
}
