/* Maps recorded values to replayed ones, in tables of bounded size: what has not been used for a
 * generation is forgotten. */
#include "cli/regression/replay/translation.h"

enum
{
  GENERATION_SIZE = 0x4000,
  SEGMENT_COUNT = 0x10000,
  BYTES_LIMIT = 512
};

struct Translation
{
  uint16_t segments[SEGMENT_COUNT]; /* 0 where none is known */
  GHashTable *young, *old;          /* of GBytes, by GBytes */
  int64_t largest[2];               /* the free memory last reported: recorded and replayed */
};

static GHashTable *
table_new (void)
{
  return g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref,
                                (GDestroyNotify) g_bytes_unref);
}

Translation *
translation_new (void)
{
  Translation *translation = g_new0 (Translation, 1);

  translation->young = table_new ();
  translation->old = table_new ();
  return translation;
}

void
translation_free (Translation *translation)
{
  g_hash_table_unref (translation->young);
  g_hash_table_unref (translation->old);
  g_free (translation);
}

void
translation_learn_segment (Translation *translation, uint16_t recorded, uint16_t replayed)
{
  if (recorded)
    translation->segments[recorded] = replayed;
}

/* A segment within a block keeps its distance from the block's start. */
static uint16_t
segment_for (const Translation *translation, uint16_t recorded)
{
  uint16_t start = recorded;

  while (start && !translation->segments[start])
    start--;
  return (uint16_t) (translation->segments[start] + recorded - start);
}

static GBytes *
contents_of (const DosplugTraceValue *value)
{
  return value->bytes ? g_bytes_new (value->bytes, MIN (value->count, (uint32_t) BYTES_LIMIT))
                      : g_bytes_new (&value->number, sizeof value->number);
}

/* A made-up name comes back as a path like any other. */
static GBytes *
key_of (const DosplugTraceValue *value)
{
  const guint8 kind
      = value->kind == DOSPLUG_TRACE_NEW_NAME ? DOSPLUG_TRACE_TEXT : (guint8) value->kind;
  const guint8 tag[] = { kind, value->bytes != NULL };

  return g_byte_array_free_to_bytes (
      g_byte_array_append (g_bytes_unref_to_array (contents_of (value)), tag, sizeof tag));
}

static void
learn_value (Translation *translation, const DosplugTraceValue *recorded,
             const DosplugTraceValue *replayed)
{
  switch (recorded->kind)
    {
    case DOSPLUG_TRACE_SEGMENT:
      translation_learn_segment (translation, (uint16_t) recorded->number,
                                 (uint16_t) replayed->number);
      break;
    case DOSPLUG_TRACE_MEMORY_SIZE:
      translation->largest[0] = recorded->number;
      translation->largest[1] = replayed->number;
      break;
    case DOSPLUG_TRACE_POINTER:
    case DOSPLUG_TRACE_PRIVATE:
    case DOSPLUG_TRACE_NEW_NAME:
      g_hash_table_insert (translation->young, key_of (recorded), contents_of (replayed));
      break;
    default:
      break;
    }
}

void
translation_learn (Translation *translation, DosplugTraceList recorded, DosplugTraceList replayed)
{
  if (g_hash_table_size (translation->young) >= GENERATION_SIZE)
    {
      g_hash_table_unref (translation->old);
      translation->old = translation->young;
      translation->young = table_new ();
    }
  for (uint32_t i = 0; i < recorded.count; i++)
    {
      const DosplugTraceValue *answer = dosplug_trace_value (replayed, recorded.values[i].name);

      if (answer && !answer->bytes == !recorded.values[i].bytes)
        learn_value (translation, &recorded.values[i], answer);
    }
}

static gboolean
look_up (Translation *translation, DosplugTraceValue *value)
{
  g_autoptr (GBytes) key = key_of (value);
  GBytes *found = g_hash_table_lookup (translation->young, key);

  if (!found && (found = g_hash_table_lookup (translation->old, key)))
    g_hash_table_insert (translation->young, g_bytes_ref (key), g_bytes_ref (found));
  if (!found || !g_bytes_get_size (found))
    return FALSE;
  if (value->bytes)
    {
      value->bytes = g_bytes_get_data (found, NULL);
      value->count = (uint32_t) g_bytes_get_size (found);
    }
  else
    memcpy (&value->number, g_bytes_get_data (found, NULL), sizeof value->number);
  return TRUE;
}

gboolean
translation_apply (Translation *translation, DosplugTraceValue *value)
{
  switch (value->kind)
    {
    case DOSPLUG_TRACE_SEGMENT:
      value->number = segment_for (translation, (uint16_t) value->number);
      return TRUE;
    case DOSPLUG_TRACE_MEMORY_SIZE:
      if (value->number == translation->largest[0])
        value->number = translation->largest[1];
      return TRUE;
    case DOSPLUG_TRACE_TEXT:
      return strcmp (value->name, "data") != 0 && look_up (translation, value);
    case DOSPLUG_TRACE_POINTER:
    case DOSPLUG_TRACE_PRIVATE:
      return look_up (translation, value);
    default:
      return FALSE;
    }
}
