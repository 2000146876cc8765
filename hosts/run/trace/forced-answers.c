/* The file is a row of entries, each a head and a GVariant. Only a stretch of it is in memory. */
#include "hosts/run/trace/forced-answers.h"

#define HASH_PRIME UINT64_C (0x100000001B3)
#define ANSWER_TYPE "(ia(suxmay)a(suxmay))"

enum
{
  AHEAD = 256, /* entries past the last match, in case the run leaves calls out */
  BEHIND = 64,
  ENTRY_LIMIT = 1 << 20
};

typedef struct
{
  uint64_t question;
  uint32_t mode, size;
} Head;

typedef struct
{
  Head head;
  GVariant *answer;
} Entry;

struct ForcedAnswers
{
  FILE *file;
  GArray *entries;
  GVariant *given;
  GArray *lists[2]; /* its values */
  DosplugTraceRecord record;
};

uint64_t
hash_bytes (uint64_t hash, const void *bytes, size_t count)
{
  for (size_t i = 0; i < count; i++)
    hash = (hash ^ ((const uint8_t *) bytes)[i]) * HASH_PRIME;
  return hash;
}

gboolean
value_is_comparable (const DosplugTraceValue *value)
{
  return value->kind <= DOSPLUG_TRACE_TEXT || value->kind == DOSPLUG_TRACE_NEW_NAME;
}

gboolean
value_is_loose (const DosplugTraceValue *value)
{
  return value->name && strcmp (value->name, "fcb.drive") == 0;
}

uint64_t
question_of (const DosplugTraceRecord *call)
{
  uint64_t hash = hash_bytes (HASH_START, call->name, strlen (call->name));

  for (uint32_t i = 0; i < call->in.count; i++)
    {
      const DosplugTraceValue *value = &call->in.values[i];
      const int64_t number
          = value->bytes ? value->count : value->number & ~(int64_t) value->undefined;

      if (value_is_comparable (value) && !value_is_loose (value))
        hash = hash_bytes (hash_bytes (hash, &number, sizeof number), value->bytes,
                           value->bytes ? value->count : 0);
    }
  return hash;
}

/* ---- Writing ---- */

static GVariant *
pack_list (DosplugTraceList list)
{
  GVariantBuilder builder = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("a(suxmay)"));

  for (uint32_t i = 0; i < list.count; i++)
    {
      const DosplugTraceValue *value = &list.values[i];

      if (g_str_is_ascii (value->name))
        g_variant_builder_add (
            &builder, "(suxm@ay)", value->name, (guint32) value->kind, (gint64) value->number,
            value->bytes
                ? g_variant_new_fixed_array (G_VARIANT_TYPE_BYTE, value->bytes, value->count, 1)
                : NULL);
    }
  return g_variant_builder_end (&builder);
}

void
forced_answer_write (FILE *file, uint64_t question, ForceMode mode,
                     const DosplugTraceRecord *answer)
{
  const DosplugTraceList none = { NULL, 0 };
  g_autoptr (GVariant) packed = g_variant_ref_sink (g_variant_new (
      "(i@a(suxmay)@a(suxmay))", answer->error, pack_list (mode ? answer->out : none),
      pack_list (mode ? answer->context : none)));
  const Head head = { question, mode, (uint32_t) g_variant_get_size (packed) };

  fwrite (&head, sizeof head, 1, file);
  fwrite (g_variant_get_data (packed), head.size, 1, file);
}

/* ---- Reading ---- */

static void
entry_clear (void *entry)
{
  g_variant_unref (((Entry *) entry)->answer);
}

static void
read_ahead (ForcedAnswers *answers)
{
  Entry entry;

  while (answers->entries->len < BEHIND + AHEAD
         && fread (&entry.head, sizeof entry.head, 1, answers->file) == 1
         && entry.head.size <= ENTRY_LIMIT)
    {
      void *data = g_malloc (entry.head.size);
      const size_t size = fread (data, 1, entry.head.size, answers->file);

      entry.answer = g_variant_ref_sink (
          g_variant_new_from_data (G_VARIANT_TYPE (ANSWER_TYPE), data, size, FALSE, g_free, data));
      g_array_append_val (answers->entries, entry);
    }
}

ForcedAnswers *
forced_answers_open (const char *path)
{
  FILE *file = fopen (path, "rbe");
  ForcedAnswers *answers = file ? g_new0 (ForcedAnswers, 1) : NULL;

  if (!answers)
    return NULL;
  answers->file = file;
  answers->entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  g_array_set_clear_func (answers->entries, entry_clear);
  for (size_t i = 0; i < G_N_ELEMENTS (answers->lists); i++)
    answers->lists[i] = g_array_new (FALSE, FALSE, sizeof (DosplugTraceValue));
  read_ahead (answers);
  return answers;
}

void
forced_answers_free (ForcedAnswers *answers)
{
  fclose (answers->file);
  g_array_unref (answers->entries);
  g_clear_pointer (&answers->given, g_variant_unref);
  for (size_t i = 0; i < G_N_ELEMENTS (answers->lists); i++)
    g_array_unref (answers->lists[i]);
  g_free (answers);
}

/* The values point into `answer`. */
static DosplugTraceList
unpack_list (GVariant *answer, size_t index, GArray *values)
{
  g_autoptr (GVariant) list = g_variant_get_child_value (answer, index);

  g_array_set_size (values, 0);
  for (size_t i = 0; i < g_variant_n_children (list); i++)
    {
      DosplugTraceValue value = { 0 };
      g_autoptr (GVariant) bytes = NULL;
      guint32 kind = 0;
      gsize count = 0;

      g_variant_get_child (list, i, "(&suxm@ay)", &value.name, &kind, &value.number, &bytes);
      value.kind = (DosplugTraceKind) kind;
      value.bytes = bytes ? g_variant_get_fixed_array (bytes, &count, 1) : NULL;
      value.bytes = bytes && !count ? (const uint8_t *) "" : value.bytes;
      value.count = (uint32_t) count;
      g_array_append_val (values, value);
    }
  return (DosplugTraceList){ (DosplugTraceValue *) values->data, values->len };
}

static ForceMode
take_entry (ForcedAnswers *answers, guint index)
{
  const Entry entry = g_array_index (answers->entries, Entry, index);

  g_clear_pointer (&answers->given, g_variant_unref);
  answers->given = g_variant_ref (entry.answer);
  g_array_remove_index (answers->entries, index);
  if (index > BEHIND)
    g_array_remove_range (answers->entries, 0, index - BEHIND);
  read_ahead (answers);
  return (ForceMode) entry.head.mode;
}

const DosplugTraceRecord *
forced_answers_find (ForcedAnswers *answers, const DosplugTraceRecord *call, uint32_t *instead)
{
  const uint64_t question = question_of (call);
  DosplugTraceRecord *record = &answers->record;
  guint index = 0;

  while (index < answers->entries->len
         && g_array_index (answers->entries, Entry, index).head.question != question)
    index++;

  const ForceMode mode
      = index < answers->entries->len ? take_entry (answers, index) : FORCE_NOTHING;

  if (mode == FORCE_NOTHING)
    return NULL;
  *instead = mode == FORCE_INSTEAD;
  *record = (DosplugTraceRecord){ .size = sizeof *record,
                                  .out = unpack_list (answers->given, 1, answers->lists[0]),
                                  .context = unpack_list (answers->given, 2, answers->lists[1]) };
  g_variant_get_child (answers->given, 0, "i", &record->error);
  return record;
}
