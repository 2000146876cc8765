/* Parses a line of a trace. yajl's events fill in the record directly, so that a line costs no
 * allocation. Members that this version does not know are passed over. */
#include "hosts/run/trace/parser.h"

#include "hosts/run/trace/printable.h"

#include <glib.h>
#include <string.h>
#include <yajl/yajl_parse.h>

enum
{
  LIST_IN,
  LIST_OUT,
  LIST_CONTEXT,
  LIST_COUNT,
  NESTING_LIMIT = 16,
  CALL_VALUE_LIMIT = 64
};

/* The lists come first. */
typedef enum
{
  KEY_TYPE = LIST_COUNT,
  KEY_NUMBER,
  KEY_PROCESS,
  KEY_PSP,
  KEY_AT,
  KEY_VECTOR,
  KEY_REGISTERS,
  KEY_NAME,
  KEY_DEPTH,
  KEY_ERROR,
  KEY_FORMAT,
  KEY_VERSION,
  KEY_OTHER
} Key;

static const char *const keys[KEY_OTHER]
    = { "in",  "out",       "context", "type",  "n",     "process", "psp",    "at",
        "int", "registers", "name",    "depth", "error", "format",  "version" };

#define BIT(key) (1U << (key))
#define START_KEYS (BIT (KEY_FORMAT) | BIT (KEY_VERSION))
#define CALL_KEYS (BIT (KEY_NUMBER) | BIT (KEY_VECTOR) | BIT (KEY_REGISTERS) | BIT (KEY_NAME))

struct TraceParser
{
  const DosplugTraceApi *trace;
  yajl_handle yajl;
  DosplugTraceRecord record;
  GArray *lists[LIST_COUNT];
  GString *text; /* the line's strings; it has room for them all, and so never moves */
  const char *value_name;
  const char *fault;
  char *member;  /* that has the fault */
  char *message; /* the two together */
  unsigned key, seen, nesting, objects;
  gboolean is_newer;
};

static int
refuse (TraceParser *parser, const char *fault)
{
  parser->fault = fault;
  return FALSE;
}

/* A fault in a member does not stop the parser, since the line may yet prove to be of a newer
 * version. */
static int
note (TraceParser *parser, gboolean sound, const char *fault)
{
  if (sound || parser->fault)
    return TRUE;
  parser->fault = fault;
  if (parser->key < LIST_COUNT && parser->nesting > 1 && parser->value_name)
    parser->member = g_strconcat (keys[parser->key], ".", parser->value_name, NULL);
  else if (parser->key < KEY_OTHER)
    parser->member = g_strdup (keys[parser->key]);
  return TRUE;
}

static gboolean
equals (const unsigned char *text, size_t length, const char *word)
{
  return length && *text == (unsigned char) *word && strlen (word) == length
         && memcmp (text, word, length) == 0;
}

/* The digits' value, or -1. */
static int
hexadecimal (const unsigned char *text, size_t digits)
{
  int value = 0;

  for (size_t i = 0; i < digits && value >= 0; i++)
    value = g_ascii_isxdigit (text[i]) ? value * 16 + g_ascii_xdigit_value ((char) text[i]) : -1;
  return value;
}

static const char *
unescape (TraceParser *parser, const unsigned char *text, size_t length, uint32_t *count)
{
  char *const start = parser->text->str + parser->text->len;
  char *to = start;

  for (size_t i = 0; i < length; i++)
    {
      int byte = text[i];

      if (byte == '%')
        {
          byte = length - i > 2 ? hexadecimal (text + i + 1, 2) : -1;
          i += 2;
        }
      note (parser, byte >= 0, "a % is not followed by two hexadecimal digits");
      *to++ = (char) byte;
    }
  *to = '\0';
  if (count)
    *count = (uint32_t) (to - start);
  parser->text->len += (gsize) (to - start) + 1;
  return start;
}

/* Words of four digits, with one character between. */
static int
take_words (TraceParser *parser, const unsigned char *text, size_t length, uint16_t *const *words,
            size_t count)
{
  for (size_t i = 0; i < count; i++)
    {
      const int word = length == count * 5 - 1 ? hexadecimal (text + i * 5, 4) : -1;

      note (parser, word >= 0, "expected words of four hexadecimal digits");
      *words[i] = (uint16_t) word;
    }
  return TRUE;
}

static int
take_type (TraceParser *parser, const unsigned char *text, size_t length)
{
  static const char *const types[] = { DOSPLUG_TRACE_TYPE_NAMES };
  size_t type = 0;

  while (type < G_N_ELEMENTS (types) && !equals (text, length, types[type]))
    type++;
  parser->record.type = (DosplugTraceType) type;
  return note (parser, type < G_N_ELEMENTS (types), "the record's type is unknown");
}

/* ---- Events ---- */

static gboolean
is_in_list (const TraceParser *parser)
{
  return parser->nesting == 2 && parser->key < LIST_COUNT;
}

/* A value of a sort that only unknown members may have. */
static int
on_other (void *data)
{
  TraceParser *parser = data;

  if (!parser->nesting)
    return refuse (parser, "expected a JSON object");
  return note (parser, parser->key == KEY_OTHER, "it has the wrong sort of value");
}

static int
on_boolean (void *data, int value G_GNUC_UNUSED)
{
  return on_other (data);
}
static int
on_double (void *data, double value G_GNUC_UNUSED)
{
  return on_other (data);
}

static int
add_value (TraceParser *parser, DosplugTraceValue value)
{
  value.name = parser->value_name;
  g_array_append_val (parser->lists[parser->key], value);
  return note (parser,
               parser->key == LIST_CONTEXT || parser->lists[parser->key]->len <= CALL_VALUE_LIMIT,
               "a call has too many values");
}

static int
on_integer (void *data, long long number)
{
  TraceParser *parser = data;
  DosplugTraceRecord *record = &parser->record;
  long long limit = UINT16_MAX;

  if (is_in_list (parser))
    return add_value (parser,
                      (DosplugTraceValue){ .kind = DOSPLUG_TRACE_NUMBER, .number = number });
  switch (parser->nesting == 1 ? parser->key : KEY_OTHER)
    {
    case KEY_NUMBER:
      record->number = (uint64_t) number;
      limit = INT64_MAX;
      break;
    case KEY_VECTOR:
      record->vector = (uint8_t) number;
      limit = UINT8_MAX;
      break;
    case KEY_PSP:
      record->psp = (uint16_t) number;
      break;
    case KEY_DEPTH:
      record->depth = (uint32_t) number;
      break;
    case KEY_ERROR:
      record->error = (int32_t) number;
      break;
    case KEY_VERSION:
      parser->is_newer = number > DOSPLUG_TRACE_FORMAT_VERSION;
      return note (parser, number == DOSPLUG_TRACE_FORMAT_VERSION, "the version is unknown");
    default:
      return on_other (data);
    }
  return note (parser, number >= 0 && number <= limit, "a number is out of range");
}

static int
on_string (void *data, const unsigned char *text, size_t length)
{
  TraceParser *parser = data;
  DosplugRegisters *r = &parser->record.registers;

  if (is_in_list (parser))
    {
      DosplugTraceValue value = { .kind = DOSPLUG_TRACE_TEXT };

      value.bytes = (const uint8_t *) unescape (parser, text, length, &value.count);
      return add_value (parser, value);
    }
  switch (parser->nesting == 1 ? parser->key : KEY_OTHER)
    {
    case KEY_TYPE:
      return take_type (parser, text, length);
    case KEY_PROCESS:
      parser->record.process = unescape (parser, text, length, NULL);
      return TRUE;
    case KEY_NAME:
      parser->record.name = unescape (parser, text, length, NULL);
      return TRUE;
    case KEY_AT:
      return take_words (parser, text, length, (uint16_t *[]){ &r->cs, &r->ip }, 2);
    case KEY_REGISTERS:
      return take_words (parser, text, length,
                         (uint16_t *[]){ &r->ax, &r->bx, &r->cx, &r->dx, &r->si, &r->di, &r->bp,
                                         &r->sp, &r->ds, &r->es, &r->ss, &r->flags },
                         12);
    case KEY_FORMAT:
      return note (parser, equals (text, length, DOSPLUG_TRACE_FORMAT),
                   "this is not a dosplug trace");
    default:
      return on_other (data);
    }
}

static int
on_key (void *data, const unsigned char *text, size_t length)
{
  TraceParser *parser = data;

  parser->value_name = is_in_list (parser) || parser->nesting == 1 ? NULL : parser->value_name;
  if (is_in_list (parser))
    parser->value_name = unescape (parser, text, length, NULL);
  if (parser->nesting != 1)
    return TRUE;
  parser->key = 0;
  while (parser->key < KEY_OTHER && !equals (text, length, keys[parser->key]))
    parser->key++;
  parser->seen |= BIT (parser->key);
  return TRUE;
}

static int
descend (TraceParser *parser)
{
  return ++parser->nesting <= NESTING_LIMIT || refuse (parser, "the line nests too deeply");
}

static int
on_object (void *data)
{
  TraceParser *parser = data;

  if (!parser->nesting)
    parser->objects++;
  else if (parser->nesting > 1 || parser->key >= LIST_COUNT)
    on_other (data);
  return descend (parser);
}

static int
on_array (void *data)
{
  TraceParser *parser = data;
  const int goes_on = on_other (data);

  parser->key = KEY_OTHER;
  return goes_on && descend (parser);
}

static int
on_end (void *data)
{
  ((TraceParser *) data)->nesting--;
  return TRUE;
}

/* ---- Lines ---- */

TraceParser *
trace_parser_new (const DosplugTraceApi *trace)
{
  static const yajl_callbacks callbacks
      = { on_other,  on_boolean, on_integer, on_double, NULL,  on_string,
          on_object, on_key,     on_end,     on_array,  on_end };
  TraceParser *parser = g_new0 (TraceParser, 1);

  parser->trace = trace;
  parser->yajl = yajl_alloc (&callbacks, NULL, parser);
  yajl_config (parser->yajl, yajl_allow_multiple_values, 1);
  parser->text = g_string_new (NULL);
  for (size_t i = 0; i < LIST_COUNT; i++)
    parser->lists[i] = g_array_new (FALSE, FALSE, sizeof (DosplugTraceValue));
  return parser;
}

void
trace_parser_free (TraceParser *parser)
{
  yajl_free (parser->yajl);
  g_free (parser->member);
  g_free (parser->message);
  g_string_free (parser->text, TRUE);
  for (size_t i = 0; i < LIST_COUNT; i++)
    g_array_unref (parser->lists[i]);
  g_free (parser);
}

static DosplugTraceList
list_of (const GArray *array)
{
  return (DosplugTraceList){ (DosplugTraceValue *) array->data, array->len };
}

static const char *
fault_in (TraceParser *parser, const char *member, const char *fault)
{
  g_autofree char *name = printable (member);

  parser->message = g_strdup_printf ("member \"%s\": %s", name, fault);
  return parser->message;
}

static const char *
fault_of (TraceParser *parser, yajl_status status)
{
  const DosplugTraceType type = parser->record.type;
  const unsigned needed = BIT (KEY_TYPE)
                          | (type == DOSPLUG_TRACE_START ? START_KEYS
                             : type == DOSPLUG_TRACE_END ? 0
                                                         : CALL_KEYS);

  if (parser->is_newer)
    return "the trace is of a newer version than this dosplug reads";
  if (status == yajl_status_error || (!parser->fault && (parser->nesting || parser->objects != 1)))
    return "the line is not one JSON object";
  if (parser->fault)
    return parser->member ? fault_in (parser, parser->member, parser->fault) : parser->fault;
  if ((parser->seen & needed) == needed)
    return NULL;
  return fault_in (parser, keys[g_bit_nth_lsf (needed & ~parser->seen, -1)], "the record lacks it");
}

DosplugTraceRecord *
trace_parser_parse (TraceParser *parser, const char *line, size_t length, const char **fault)
{
  DosplugTraceRecord *record = &parser->record;
  yajl_status status;

  *record = (DosplugTraceRecord){
    .size = sizeof *record, .process = "", .name = "", .error = DOSPLUG_TRACE_NO_ERROR
  };
  parser->seen = parser->objects = 0;
  g_string_truncate (g_string_set_size (parser->text, length), 0);
  for (size_t i = 0; i < LIST_COUNT; i++)
    g_array_set_size (parser->lists[i], 0);

  /* A line end finishes any token, or is an error in it, so none is carried over to the next line.
   */
  status = yajl_parse (parser->yajl, (const unsigned char *) line, length);
  if (status == yajl_status_ok)
    status = yajl_parse (parser->yajl, (const unsigned char *) "\n", 1);
  *fault = fault_of (parser, status);
  if (*fault)
    return NULL;
  record->in = list_of (parser->lists[LIST_IN]);
  record->out = list_of (parser->lists[LIST_OUT]);
  record->context = list_of (parser->lists[LIST_CONTEXT]);
  parser->trace->describe (record);
  return record;
}
