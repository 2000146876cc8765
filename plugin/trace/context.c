/* Collects a record's context: the process's name, and the input and clock readings that DOS took.
 * It follows processes through guest memory alone, so that it works for a foreign DOS too. */
#include "plugin/trace/context.h"

#include <string.h>

#include "core/guest/layouts.h"

enum
{
  CONVENTIONAL_END = 0x9FFF,
  ENVIRONMENT_SIZE = 0x8000
};

void
context_init (Context *context)
{
  *context = (Context){ .names = g_hash_table_new_full (NULL, NULL, NULL, g_free) };
  values_init (&context->values);
  for (size_t i = 0; i < STREAM_COUNT; i++)
    {
      context->input[i].taken = g_byte_array_new ();
      context->input[i].next = DOSPLUG_STREAM_AGAIN;
    }
}

void
context_clear (Context *context)
{
  g_hash_table_unref (context->names);
  values_clear (&context->values);
  for (size_t i = 0; i < STREAM_COUNT; i++)
    g_byte_array_unref (context->input[i].taken);
}

static ProcessName
name_of_path (const char *path, size_t count)
{
  ProcessName name = { "" };
  size_t start = count;

  while (start > 0 && !strchr ("\\/:", path[start - 1]))
    start--;
  for (size_t i = 0; start + i < count && i < sizeof name.text - 1; i++)
    name.text[i] = g_ascii_toupper (path[start + i]);
  return name;
}

/* From DOS 3 on, the program's path follows its environment and a count of one. */
static ProcessName
name_in_environment (const Guest *guest, uint16_t segment)
{
  Far at = far_at (segment, 0);
  char path[FS_PATH_SIZE] = "";

  while (at.offset < ENVIRONMENT_SIZE && guest_word (guest, at))
    at = far_add (at, 1);
  if (segment && guest_word (guest, far_add (at, 2)) == 1)
    guest_string (guest, far_add (at, 4), path, sizeof path);
  return name_of_path (path, strlen (path));
}

/* Where the blocks from the process's own on end, short of upper memory. */
static uint32_t
memory_end (const Guest *guest, uint16_t psp)
{
  uint32_t segment = psp - 1U;
  Mcb mcb = { .kind = MCB_MORE };

  while (mcb.kind == MCB_MORE && segment < CONVENTIONAL_END)
    {
      guest_load (guest, far_at ((uint16_t) segment, 0), &mcb, sizeof mcb);
      if (mcb.kind == MCB_MORE || mcb.kind == MCB_LAST)
        segment += 1U + mcb.paragraphs;
    }
  return segment;
}

void
context_enter (Context *context, const Guest *guest, uint16_t psp)
{
  if (psp == context->psp)
    return;

  const uint16_t environment = guest_word (guest, far_at (psp, offsetof (Psp, environment)));
  const ProcessName *known = g_hash_table_lookup (context->names, GUINT_TO_POINTER (psp));

  context->psp = psp;
  context->name = *context->child.text ? context->child
                  : known              ? *known
                                       : name_in_environment (guest, environment);
  context->child = (ProcessName){ "" };
  g_hash_table_insert (context->names, GUINT_TO_POINTER (psp),
                       g_memdup2 (&context->name, sizeof context->name));
  values_add_number (&context->values, "environment", environment);
  values_add_number (&context->values, "paragraphs",
                     guest_word (guest, far_at ((uint16_t) (psp - 1), offsetof (Mcb, paragraphs))));
  values_add_number (&context->values, "memory_end", memory_end (guest, psp));
}

void
context_expect_child (Context *context, const char *path, size_t length)
{
  context->child = name_of_path (path, length);
}

void
context_input (Context *context, DosplugStream stream, const uint8_t *bytes, int32_t count,
               bool taken)
{
  if (count > 0 && taken)
    {
      g_byte_array_append (context->input[stream].taken, bytes, (guint) count);
      context->input[stream].next = DOSPLUG_STREAM_AGAIN;
    }
  else
    context->input[stream].next = count > 0 ? *bytes : MAX (count, DOSPLUG_STREAM_END);
}

/* The last reading stands for them all. */
void
context_reading (Context *context, const char *name, int64_t value)
{
  DosplugTraceValue *earlier = dosplug_trace_value (values_list (&context->values), name);

  if (earlier)
    earlier->number = value;
  else
    values_add_number (&context->values, name, value);
}

DosplugTraceList
context_collect (Context *context)
{
  static const char *const names[STREAM_COUNT][2] = {
    [DOSPLUG_STDIN] = { "stdin", "stdin.next" },
    [DOSPLUG_CONSOLE] = { "console", "console.next" },
    [DOSPLUG_AUX] = { "aux", "aux.next" },
  };

  for (size_t i = 0; i < STREAM_COUNT; i++)
    {
      GByteArray *taken = context->input[i].taken;

      if (names[i][0] && taken->len)
        values_add_bytes (&context->values, names[i][0], taken->data, taken->len);
      if (names[i][0] && context->input[i].next != DOSPLUG_STREAM_AGAIN)
        values_add_number (&context->values, names[i][1], context->input[i].next);
      g_byte_array_set_size (taken, 0);
      context->input[i].next = DOSPLUG_STREAM_AGAIN;
    }
  return values_list (&context->values);
}
