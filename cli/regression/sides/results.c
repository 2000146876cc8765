/* Makes, stores and compares the digests of a run's streams and files. */
#include "cli/regression/sides/results.h"

#include "cli/regression/sides/scratch.h"
#include "cli/regression/stop.h"

#include <inttypes.h>
#include <sys/stat.h>

/* What follows it is a hash of the lines, whatever their order. */
#define LINES_MARK " lines "
/* And this, of all that is no tab or space. The first release did not write it. */
#define INK_MARK " ink "

enum
{
  BLOCK_SIZE = 0x10000,
  DIGITS_KEPT = 24,
  HASH_DIGITS = 16,
  TEXT_LIMIT = 0x10000, /* of one that is stored */
  TEXT_COUNT_LIMIT = 16
};

static void
result_free (void *data)
{
  Result *result = data;

  g_free (result->digest);
  g_free (result->path);
  g_free (result->original);
  g_free (result);
}

Results *
results_new (void)
{
  return g_tree_new_full (by_name, NULL, g_free, result_free);
}

/* Takes the digest. */
static void
add (Results *results, const char *name, char *digest, const char *path, const char *original)
{
  const Result result = { digest, g_strdup (path), g_strdup (original) };

  g_tree_insert (results, g_strdup (name), g_memdup2 (&result, sizeof result));
}

void
results_add_text (Results *results, const char *name, const char *text)
{
  add (results, name, g_strdup (text), NULL, NULL);
}

static char *
digest_of (const char *path)
{
  g_autoptr (FILE) file = fopen (path, "rbe");
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  uint64_t size = 0, line = HASH_START, lines = 0, ink = HASH_START;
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
          ink = block[i] == ' ' || block[i] == '\t' ? ink : hash_bytes (ink, &block[i], 1);
          if (block[i] == '\n')
            {
              lines += line;
              line = HASH_START;
            }
        }
    }
  return g_strdup_printf ("%" PRIu64 " bytes, SHA-256 %.*s" LINES_MARK "%016" PRIx64 INK_MARK
                          "%016" PRIx64,
                          size, DIGITS_KEPT, g_checksum_get_string (checksum), lines + line, ink);
}

void
results_add_stream (Results *results, const char *name, const char *path)
{
  struct stat status;

  if (stat (path, &status) == 0 && status.st_size > 0)
    add (results, name, digest_of (path), path, NULL);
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
      /* DOSes differ in the letter case that they give OS files. */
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
    add (results, name, digest_of (copy), copy, S_ISREG (before) ? original : NULL);
  else if (S_ISDIR (after))
    {
      if (!S_ISDIR (before))
        results_add_text (results, name, "directory");
      add_entries (results, name, original, copy, TRUE);
      add_entries (results, name, original, copy, FALSE);
    }
}

/* ---- In traces ---- */

/* NULL unless the file is a short text. */
static char *
short_text (const char *path)
{
  g_autofree char *text = NULL;
  struct stat status;
  gsize size = 0;

  return path && stat (path, &status) == 0 && status.st_size <= TEXT_LIMIT
                 && g_file_get_contents (path, &text, &size, NULL)
                 && is_text ((const uint8_t *) text, size)
             ? g_steal_pointer (&text)
             : NULL;
}

void
results_write (Results *results, FILE *trace)
{
  g_autofree DosplugTraceValue *digests
      = g_new (DosplugTraceValue, (gsize) g_tree_nnodes (results));
  g_autoptr (GPtrArray) owned = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GString) buffer = g_string_new (NULL);
  DosplugTraceValue texts[TEXT_COUNT_LIMIT + 2];
  DosplugTraceRecord record = {
    .size = sizeof record, .type = DOSPLUG_TRACE_END, .out = { texts, 0 }, .context = { digests, 0 }
  };

  for (GTreeNode *node = g_tree_node_first (results); node; node = g_tree_node_next (node))
    {
      const char *name = g_tree_node_key (node);
      const Result *result = g_tree_node_value (node);
      const gboolean has_room
          = record.out.count < TEXT_COUNT_LIMIT || !g_str_has_prefix (name, FILE_RESULT);
      char *text = has_room ? short_text (result->path) : NULL;

      digests[record.context.count++] = value_of_text (name, result->digest);
      if (text)
        {
          texts[record.out.count++] = value_of_text (name, text);
          g_ptr_array_add (owned, text);
        }
    }
  record_write (trace, &record, buffer);
}

Results *
results_read (const Lookahead *lookahead)
{
  const DosplugTraceRecord *record = trace_reader_results (lookahead->reader);
  Results *results = record ? results_new () : NULL;

  for (uint32_t i = 0; record && i < record->context.count; i++)
    {
      const DosplugTraceValue *value = &record->context.values[i];
      g_autofree char *stable
          = lookahead_stable_name (lookahead, value->name, strlen (value->name));

      add (results, stable ? stable : value->name,
           g_strndup (value->bytes ? (const char *) value->bytes : "", value->count), NULL, NULL);
    }
  return results;
}

/* Whether both digests have the same hash after that mark. */
static gboolean
agree_in (const char *const digests[SIDE_COUNT], const char *mark)
{
  const char *left = strstr (digests[LEFT], mark), *right = strstr (digests[RIGHT], mark);

  return left && right && strncmp (left, right, strlen (mark) + HASH_DIGITS) == 0;
}

static void
compare_result (const char *name, const Result *left, const Result *right, Tolerance tolerance,
                GArray *differences)
{
  const char *const texts[] = { left ? left->digest : "", right ? right->digest : "" };
  DosplugTraceValue values[SIDE_COUNT];

  for (int side = LEFT; side < SIDE_COUNT; side++)
    {
      values[side] = value_of_text (name, texts[side]);
      if (strstr (texts[side], LINES_MARK))
        values[side].count = (uint32_t) (strstr (texts[side], LINES_MARK) - texts[side]);
    }
  if ((left && right && values_equal (&values[LEFT], &values[RIGHT]))
      || (tolerance.order && agree_in (texts, LINES_MARK)))
    return;
  if (tolerance.addresses && strstr (texts[LEFT], LINES_MARK)
      && g_str_has_prefix (name, FILE_RESULT)
      && strncmp (texts[LEFT], texts[RIGHT], strcspn (texts[LEFT], ",") + 1) == 0)
    return;
  differences_add (differences, "", left ? &values[LEFT] : NULL, right ? &values[RIGHT] : NULL);
  g_array_index (differences, Difference, differences->len - 1).is_in_tabs
      = tolerance.tabs && !g_str_has_prefix (name, FILE_RESULT) && agree_in (texts, INK_MARK);
}

void
results_compare (Results *const results[SIDE_COUNT], Tolerance tolerance, GArray *differences)
{
  for (GTreeNode *node = g_tree_node_first (results[LEFT]); node; node = g_tree_node_next (node))
    compare_result (g_tree_node_key (node), g_tree_node_value (node),
                    g_tree_lookup (results[RIGHT], g_tree_node_key (node)), tolerance, differences);
  for (GTreeNode *node = g_tree_node_first (results[RIGHT]); node; node = g_tree_node_next (node))
    if (!g_tree_lookup (results[LEFT], g_tree_node_key (node)))
      compare_result (g_tree_node_key (node), NULL, g_tree_node_value (node), tolerance,
                      differences);
}
