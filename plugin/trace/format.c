/* Formats records as JSON or plain text. Both are printable ASCII, whatever bytes the guest has. */
#include "plugin/trace/format.h"

#include <string.h>

#include "core/calls/calls.h"

enum
{
  SHOWN_WIDTH = 72,
  DEPTH_SHOWN = 8,
  FIRST_YEAR = 1980
};

/* Counts what does not fit. Tracing spends its time here, so this does without printf. */
typedef struct
{
  char *text;
  uint32_t size, length;
} Text;

static void
put (Text *t, char character)
{
  if (t->length < t->size)
    t->text[t->length] = character;
  t->length++;
}

static void
put_string (Text *t, const char *string)
{
  while (*string)
    put (t, *string++);
}

/* In at least `width` digits. */
static void
put_digits (Text *t, uint64_t number, unsigned base, int width)
{
  if (number >= base || width > 1)
    put_digits (t, number / base, base, width - 1);
  put (t, "0123456789ABCDEF"[number % base]);
}

static void
put_decimal (Text *t, int64_t number)
{
  if (number < 0)
    put (t, '-');
  put_digits (t, number < 0 ? -(uint64_t) number : (uint64_t) number, 10, 1);
}

static void
put_far (Text *t, uint16_t segment, uint16_t offset)
{
  put_digits (t, segment, 16, 4);
  put (t, ':');
  put_digits (t, offset, 16, 4);
}

static uint32_t
finish (Text *t)
{
  if (t->size)
    t->text[MIN (t->length, t->size - 1)] = '\0';
  return t->length;
}

static bool
is_printable (uint8_t byte)
{
  return byte >= ' ' && byte <= '~';
}

/* A byte that is not text is %XX, as in a URI: that is half the size of JSON's own escape, and
 * parsers pass it on whole, zeros too. A backslash is left alone for people, since paths are full
 * of them. */
static void
put_escaped (Text *t, const uint8_t *bytes, size_t count, DosplugTraceStyle style)
{
  for (size_t i = 0; i < count; i++)
    {
      if (!is_printable (bytes[i]) || bytes[i] == '%' || bytes[i] == '"')
        {
          put (t, '%');
          put_digits (t, bytes[i], 16, 2);
          continue;
        }
      if (bytes[i] == '\\' && style == DOSPLUG_TRACE_JSON)
        put (t, '\\');
      put (t, (char) bytes[i]);
    }
}

static void
put_name (Text *t, const char *name, DosplugTraceStyle style)
{
  put_escaped (t, (const uint8_t *) name, strlen (name), style);
}

/* ---- JSON ---- */

static void
json_key (Text *t, const char *key)
{
  put_string (t, ",\"");
  put_string (t, key);
  put_string (t, "\":");
}

static void
json_number (Text *t, const char *key, int64_t number)
{
  json_key (t, key);
  put_decimal (t, number);
}

static void
json_string (Text *t, const char *key, const char *string)
{
  json_key (t, key);
  put (t, '"');
  put_name (t, string, DOSPLUG_TRACE_JSON);
  put (t, '"');
}

static void
json_list (Text *t, const char *key, DosplugTraceList list)
{
  if (!list.count)
    return;
  json_key (t, key);
  for (const DosplugTraceValue *value = list.values; value < list.values + list.count; value++)
    {
      put_string (t, value == list.values ? "{\"" : ",\"");
      put_name (t, value->name, DOSPLUG_TRACE_JSON);
      put_string (t, "\":");
      if (!value->bytes)
        {
          put_decimal (t, value->number);
          continue;
        }
      put (t, '"');
      put_escaped (t, value->bytes, value->count, DOSPLUG_TRACE_JSON);
      put (t, '"');
    }
  put (t, '}');
}

static void
json_call (Text *t, const DosplugTraceRecord *record)
{
  const DosplugRegisters *r = &record->registers;
  const uint16_t words[]
      = { r->ax, r->bx, r->cx, r->dx, r->si, r->di, r->bp, r->sp, r->ds, r->es, r->ss, r->flags };

  json_number (t, "n", (int64_t) record->number);
  if (record->depth)
    json_number (t, "depth", record->depth);
  json_string (t, "process", record->process);
  json_number (t, "psp", record->psp);
  put_string (t, ",\"at\":\"");
  put_far (t, r->cs, r->ip);
  put (t, '"');
  json_number (t, "int", record->vector);
  json_key (t, "registers");
  for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
    {
      put (t, i ? ' ' : '"');
      put_digits (t, words[i], 16, 4);
    }
  put (t, '"');
  json_string (t, "name", record->name);
  json_list (t, "in", record->in);
  if (record->error != DOSPLUG_TRACE_NO_ERROR)
    json_number (t, "error", record->error);
  json_list (t, "out", record->out);
}

static void
json_record (Text *t, const DosplugTraceRecord *record)
{
  static const char *const types[] = { DOSPLUG_TRACE_TYPE_NAMES };

  put_string (t, "{\"type\":\"");
  put_string (t, record->type < G_N_ELEMENTS (types) ? types[record->type] : "");
  put (t, '"');
  if (record->type == DOSPLUG_TRACE_START)
    {
      json_string (t, "format", DOSPLUG_TRACE_FORMAT);
      json_number (t, "version", DOSPLUG_TRACE_FORMAT_VERSION);
    }
  else if (record->type != DOSPLUG_TRACE_END)
    json_call (t, record);
  else
    json_list (t, "out", record->out);
  json_list (t, "context", record->context);
  put (t, '}');
}

/* ---- For people ---- */

static void
plain_hex (Text *t, uint32_t number)
{
  put_digits (t, number, 16, number > UINT8_MAX ? 4 : 2);
  put (t, 'h');
}

static void
plain_stamp (Text *t, uint32_t stamp)
{
  char text[32];

  g_snprintf (text, sizeof text, "%u-%02u-%02uT%02u:%02u:%02u", FIRST_YEAR + (stamp >> 25),
              stamp >> 21 & 0x0F, stamp >> 16 & 0x1F, stamp >> 11 & 0x1F, stamp >> 5 & 0x3F,
              (stamp & 0x1F) * 2);
  put_string (t, text);
}

static void
plain_bytes (Text *t, const uint8_t *bytes, uint32_t count, uint32_t from)
{
  const uint32_t limit = t->length + SHOWN_WIDTH;

  put_string (t, from ? "...\"" : "\"");
  for (; from < count && t->length < limit; from++)
    put_escaped (t, bytes + from, 1, DOSPLUG_TRACE_PLAIN);
  put_string (t, from < count ? "\"..." : "\"");
}

static void
plain_value (Text *t, const DosplugTraceValue *value, uint32_t from)
{
  const uint32_t number = (uint32_t) value->number & ~value->undefined;

  if (value->bytes)
    plain_bytes (t, value->bytes, value->count, from);
  else if (value->kind == DOSPLUG_TRACE_CHARACTER)
    plain_bytes (t, &(uint8_t){ (uint8_t) number }, 1, 0);
  else if (value->kind == DOSPLUG_TRACE_BITS || value->kind == DOSPLUG_TRACE_SEGMENT)
    plain_hex (t, number);
  else if (value->kind == DOSPLUG_TRACE_POINTER)
    put_far (t, high_word (number), low_word (number));
  else if (value->kind == DOSPLUG_TRACE_STAMP)
    plain_stamp (t, number);
  else
    put_decimal (t, value->number);
}

static void
plain_list (Text *t, const char *lead, DosplugTraceList list)
{
  for (uint32_t i = 0; i < list.count; i++)
    if (list.values[i].kind != DOSPLUG_TRACE_PRIVATE
        && list.values[i].kind != DOSPLUG_TRACE_INCIDENTAL)
      {
        put_string (t, lead);
        put_name (t, list.values[i].name, DOSPLUG_TRACE_PLAIN);
        put (t, '=');
        plain_value (t, &list.values[i], 0);
        lead = ", ";
      }
}

static const char *
error_name (int32_t error)
{
  static const char *const names[] = {
    [DOS_ERROR_INVALID_FUNCTION] = "invalid function",
    [DOS_ERROR_FILE_NOT_FOUND] = "file not found",
    [DOS_ERROR_PATH_NOT_FOUND] = "path not found",
    [DOS_ERROR_TOO_MANY_OPEN_FILES] = "too many open files",
    [DOS_ERROR_ACCESS_DENIED] = "access denied",
    [DOS_ERROR_INVALID_HANDLE] = "invalid handle",
    [DOS_ERROR_ARENA_TRASHED] = "memory blocks destroyed",
    [DOS_ERROR_NOT_ENOUGH_MEMORY] = "not enough memory",
    [DOS_ERROR_INVALID_BLOCK] = "invalid block",
    [DOS_ERROR_BAD_ENVIRONMENT] = "bad environment",
    [DOS_ERROR_BAD_FORMAT] = "bad format",
    [DOS_ERROR_INVALID_ACCESS] = "invalid access mode",
    [DOS_ERROR_INVALID_DATA] = "invalid data",
    [DOS_ERROR_INVALID_DRIVE] = "invalid drive",
    [DOS_ERROR_CURRENT_DIRECTORY] = "current directory",
    [DOS_ERROR_NOT_SAME_DEVICE] = "not the same device",
    [DOS_ERROR_NO_MORE_FILES] = "no more files",
    [DOS_ERROR_SHARING_VIOLATION] = "sharing violation",
    [DOS_ERROR_LOCK_VIOLATION] = "lock violation",
    [DOS_ERROR_FILE_EXISTS] = "file exists",
    [DOS_ERROR_FAIL_ON_INT24] = "failed by INT 24h",
  };

  return (uint32_t) error < G_N_ELEMENTS (names) ? names[error] : NULL;
}

static void
plain_results (Text *t, const DosplugTraceRecord *record)
{
  if (record->error == DOSPLUG_TRACE_NO_ERROR)
    {
      put_string (t, " = ok");
    }
  else
    {
      put_string (t, " = error ");
      plain_hex (t, (uint32_t) record->error);
      if (error_name (record->error))
        {
          put_string (t, " (");
          put_string (t, error_name (record->error));
          put (t, ')');
        }
    }
  plain_list (t, ", ", record->out);
}

static void
plain_call (Text *t, const DosplugTraceRecord *record)
{
  for (uint32_t i = 0; i < MIN (record->depth, (uint32_t) DEPTH_SHOWN); i++)
    put_string (t, "  ");
  put_name (t, *record->process ? record->process : "?", DOSPLUG_TRACE_PLAIN);
  put (t, ' ');
  put_far (t, record->registers.cs, record->registers.ip);
  put_string (t, record->type == DOSPLUG_TRACE_RESUMED ? " ... " : " ");
  put_name (t, record->name, DOSPLUG_TRACE_PLAIN);
  if (record->type == DOSPLUG_TRACE_CALL || record->type == DOSPLUG_TRACE_UNFINISHED)
    {
      put (t, '(');
      plain_list (t, "", record->in);
      put (t, ')');
    }
  if (record->type == DOSPLUG_TRACE_UNFINISHED)
    put_string (t, " ...");
  else
    plain_results (t, record);
}

uint32_t
trace_format (const DosplugTraceRecord *record, DosplugTraceStyle style, char *text, uint32_t size)
{
  Text t = { text, size, 0 };

  if (style == DOSPLUG_TRACE_JSON)
    json_record (&t, record);
  else if (record->type != DOSPLUG_TRACE_START && record->type != DOSPLUG_TRACE_END)
    plain_call (&t, record);
  else
    {
      put_string (&t, record->type == DOSPLUG_TRACE_START ? "+++ start" : "+++ end");
      plain_list (&t, ": ", record->context);
    }
  return finish (&t);
}

uint32_t
trace_format_value (const DosplugTraceValue *value, uint32_t from, char *text, uint32_t size)
{
  Text t = { text, size, 0 };

  plain_value (&t, value, from);
  return finish (&t);
}
