/* Digests of streams and files. */
#include "cli/regression/sides/results.h"

#include "cli/regression/sides/scratch.h"

#include <inttypes.h>
#include <sys/stat.h>

/* What follows it is a hash of the lines, whatever their order. */
#define LINES_MARK " lines "

enum
{
  BLOCK_SIZE = 0x10000,
  DIGITS_KEPT = 24
};

static int
by_name (const void *a, const void *b, void *unused G_GNUC_UNUSED)
{
  return strcmp (a, b);
}

Results *
results_new (void)
{
  return g_tree_new_full (by_name, NULL, g_free, g_free);
}

void
results_add_text (Results *results, const char *name, const char *text)
{
  g_tree_insert (results, g_strdup (name), g_strdup (text));
}

static char *
digest_of (const char *path)
{
  g_autoptr (FILE) file = fopen (path, "rbe");
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  uint64_t size = 0, line = HASH_START, lines = 0;
  uint8_t block[BLOCK_SIZE];

  if (!file)
    return g_strdup ("unreadable");
  for (size_t count; !stop_signal () && (count = fread (block, 1, sizeof block, file));
       size += count)
    {
      g_checksum_update (checksum, block, (gssize) count);
      for (size_t i = 0; i < count; i++)
        {
          line = hash_bytes (line, &block[i], 1);
          if (block[i] == '\n')
            {
              lines += line;
              line = HASH_START;
            }
        }
    }
  return g_strdup_printf ("%" PRIu64 " bytes, SHA-256 %.*s" LINES_MARK "%016" PRIx64, size,
                          DIGITS_KEPT, g_checksum_get_string (checksum), lines + line);
}

void
results_add_stream (Results *results, const char *name, const char *path)
{
  struct stat status;

  if (stat (path, &status) == 0 && status.st_size > 0)
    g_tree_insert (results, g_strdup (name), digest_of (path));
}

/* ---- Files ---- */

static gboolean
have_same_bytes (const char *one, const char *other)
{
  g_autoptr (FILE) a = fopen (one, "rbe");
  g_autoptr (FILE) b = fopen (other, "rbe");
  char blocks[2][BLOCK_SIZE];

  while (a && b && !stop_signal ())
    {
      const size_t count = fread (blocks[0], 1, BLOCK_SIZE, a);

      if (fread (blocks[1], 1, BLOCK_SIZE, b) != count || memcmp (blocks[0], blocks[1], count) != 0)
        break;
      if (count < BLOCK_SIZE)
        return TRUE;
    }
  return FALSE;
}

/* 0 for what the copy leaves out or does not follow. */
static mode_t
type_of (const char *path)
{
  struct stat status;

  return lstat (path, &status) == 0 && (S_ISREG (status.st_mode) || S_ISDIR (status.st_mode))
             ? status.st_mode & S_IFMT
             : 0;
}

/* With `only_missing`, the entries that the copy has lost; otherwise those that it has. */
static void
add_entries (Results *results, const char *name, const char *original, const char *copy,
             gboolean only_missing)
{
  g_autoptr (GDir) entries = g_dir_open (only_missing ? original : copy, 0, NULL);

  for (const char *entry; entries && (entry = g_dir_read_name (entries));)
    {
      /* DOSes differ in the letter case that they give the host. */
      g_autofree char *upper = g_ascii_strup (entry, -1);
      g_autofree char *inner = g_strconcat (name, "\\", upper, NULL);
      g_autofree char *before = g_build_filename (original, entry, NULL),
                      *after = g_build_filename (copy, entry, NULL);

      if (!only_missing || !type_of (after))
        results_add_changes (results, inner, before, after);
    }
}

void
results_add_changes (Results *results, const char *name, const char *original, const char *copy)
{
  const mode_t before = type_of (original), after = type_of (copy);

  if (before && !after && !scratch_is_one (original))
    results_add_text (results, name, "removed");
  else if (S_ISREG (after) && !(S_ISREG (before) && have_same_bytes (original, copy)))
    g_tree_insert (results, g_strdup (name), digest_of (copy));
  else if (S_ISDIR (after))
    {
      if (!S_ISDIR (before))
        results_add_text (results, name, "directory");
      add_entries (results, name, original, copy, TRUE);
      add_entries (results, name, original, copy, FALSE);
    }
}

/* ---- In traces ---- */

void
results_write (Results *results, FILE *trace)
{
  g_autofree DosplugTraceValue *values = g_new (DosplugTraceValue, (gsize) g_tree_nnodes (results));
  g_autoptr (GString) buffer = g_string_new (NULL);
  DosplugTraceRecord record
      = { .size = sizeof record, .type = DOSPLUG_TRACE_END, .context = { values, 0 } };

  for (GTreeNode *node = g_tree_node_first (results); node; node = g_tree_node_next (node))
    values[record.context.count++]
        = value_of_text (g_tree_node_key (node), g_tree_node_value (node));
  record_write (trace, &record, buffer);
}

static Results *
results_of (const Window *window)
{
  const DosplugTraceList list = reader_results (window->reader)->context;
  Results *results = results_new ();

  for (const DosplugTraceValue *value = list.values; value < list.values + list.count; value++)
    {
      char *stable = window_stable_name (window, value->name, strlen (value->name));

      g_tree_insert (results, stable ? stable : g_strdup (value->name),
                     g_strndup (value->bytes ? (const char *) value->bytes : "", value->count));
    }
  return results;
}

static void
compare_result (const char *name, const char *left, const char *right, Leeway leeway,
                Report *report)
{
  const char *texts[] = { left ? left : "", right ? right : "" };
  const char *lines[] = { strstr (texts[LEFT], LINES_MARK), strstr (texts[RIGHT], LINES_MARK) };
  DosplugTraceValue values[SIDE_COUNT];

  if (g_strcmp0 (left, right) == 0
      || (leeway.order && lines[LEFT] && g_strcmp0 (lines[LEFT], lines[RIGHT]) == 0))
    return;
  if (leeway.addresses && lines[LEFT] && g_str_has_prefix (name, FILE_RESULT)
      && strncmp (texts[LEFT], texts[RIGHT], strcspn (texts[LEFT], ",") + 1) == 0)
    return;
  for (int side = LEFT; side < SIDE_COUNT; side++)
    {
      values[side] = value_of_text (name, texts[side]);
      if (lines[side])
        values[side].count = (uint32_t) (lines[side] - texts[side]);
    }
  report_differ (report, "", left ? &values[LEFT] : NULL, right ? &values[RIGHT] : NULL);
}

void
results_compare (const Window windows[SIDE_COUNT], Leeway leeway, Report *report)
{
  if (!reader_results (windows[LEFT].reader) || !reader_results (windows[RIGHT].reader))
    return;

  g_autoptr (GTree) left = results_of (&windows[LEFT]);
  g_autoptr (GTree) right = results_of (&windows[RIGHT]);

  for (GTreeNode *node = g_tree_node_first (left); node; node = g_tree_node_next (node))
    compare_result (g_tree_node_key (node), g_tree_node_value (node),
                    g_tree_lookup (right, g_tree_node_key (node)), leeway, report);
  for (GTreeNode *node = g_tree_node_first (right); node; node = g_tree_node_next (node))
    if (!g_tree_lookup (left, g_tree_node_key (node)))
      compare_result (g_tree_node_key (node), NULL, g_tree_node_value (node), leeway, report);
}
