/* Writes, reads, moves and frees a structure by a table of its fields. */
#include "core/state/rows.h"

#include <string.h>

static void *
element (const SavedRow *row, const void *structure, size_t index)
{
  return (char *) structure + row->offset + index * row->size;
}

static uint64_t
get_number (const void *field, size_t size)
{
  switch (size)
    {
    case sizeof (uint8_t):
      return *(const uint8_t *) field;
    case sizeof (uint16_t):
      return *(const uint16_t *) field;
    case sizeof (uint32_t):
      return *(const uint32_t *) field;
    default:
      return *(const uint64_t *) field;
    }
}

/* False if it does not fit. */
static bool
set_number (void *field, size_t size, uint64_t number)
{
  if (size == sizeof (uint8_t))
    *(uint8_t *) field = (uint8_t) number;
  else if (size == sizeof (uint16_t))
    *(uint16_t *) field = (uint16_t) number;
  else if (size == sizeof (uint32_t))
    *(uint32_t *) field = (uint32_t) number;
  else
    *(uint64_t *) field = number;
  return get_number (field, size) == number;
}

/* ---- Writing ---- */

/* The sign goes in the lowest bit. */
static uint64_t
fold_sign (int64_t number)
{
  return number < 0 ? ~((uint64_t) number << 1) : (uint64_t) number << 1;
}

static void
write_number (GString *out, uint64_t number)
{
  if (number)
    pack_number (out, number);
}

static void
write_bytes (GString *out, const char *bytes, size_t count)
{
  while (count && !bytes[count - 1])
    count--;
  g_string_append_len (out, bytes, (gssize) count);
}

static void
write_owned (const SavedRow *row, const void *owned, GString *out)
{
  if (row->kind == SAVED_STRING)
    g_string_append (out, owned);
  else if (row->kind == SAVED_BLOB)
    g_string_append_len (out, ((const GString *) owned)->str,
                         (gssize) ((const GString *) owned)->len);
  else
    rows_write (row->rows, owned, out);
}

/* Returns whether the field needs an item. */
static bool
write_value (const SavedRow *row, const void *field, GString *out)
{
  switch (row->kind)
    {
    case SAVED_NUMBER:
      write_number (out, get_number (field, row->size));
      break;
    case SAVED_SIGNED:
      write_number (out, fold_sign (*(const int64_t *) field));
      break;
    case SAVED_BYTES:
      write_bytes (out, field, row->size);
      break;
    case SAVED_TEXT:
      g_string_append (out, field);
      break;
    case SAVED_RETIRED:
      break;
    case SAVED_STRUCT:
      rows_write (row->rows, field, out);
      break;
    default:
      if (!*(void *const *) field)
        return false;
      write_owned (row, *(void *const *) field, out);
      return row->kind != SAVED_BLOB || out->len;
    }
  return out->len;
}

void
rows_write (const SavedRow *rows, const void *structure, GString *out)
{
  g_autoptr (GString) value = g_string_new (NULL);

  for (const SavedRow *row = rows; row->name; row++)
    for (size_t index = 0; index < row->count; index++)
      if (write_value (row, element (row, structure, index), value))
        {
          pack_string (out, row->name, strlen (row->name));
          pack_number (out, index);
          pack_string (out, value->str, value->len);
          g_string_truncate (value, 0);
        }
}

/* ---- Owning ---- */

static void
clear_field (const SavedRow *row, void *field)
{
  void **owned = field;

  if (row->kind == SAVED_STRUCT)
    {
      rows_clear (row->rows, field);
      return;
    }
  if (row->kind == SAVED_BLOB && *owned)
    g_string_free (*owned, TRUE);
  if (row->kind == SAVED_POINTER && *owned)
    rows_clear (row->rows, *owned);
  if (row->kind == SAVED_POINTER || row->kind == SAVED_STRING)
    g_free (*owned);
  memset (field, 0, row->size);
}

void
rows_clear (const SavedRow *rows, void *structure)
{
  for (const SavedRow *row = rows; row->name; row++)
    for (size_t index = 0; index < row->count; index++)
      clear_field (row, element (row, structure, index));
}

static void
move_field (const SavedRow *row, void *to, void *from)
{
  if (row->kind == SAVED_STRUCT)
    {
      rows_move (row->rows, to, from);
      return;
    }
  clear_field (row, to);
  memcpy (to, from, row->size);
  memset (from, 0, row->size);
}

void
rows_move (const SavedRow *rows, void *to, void *from)
{
  for (const SavedRow *row = rows; row->name; row++)
    for (size_t index = 0; index < row->count; index++)
      move_field (row, element (row, to, index), element (row, from, index));
}

/* ---- Reading ---- */

static bool
read_number (const SavedRow *row, void *field, Packed value)
{
  const bool is_signed = row->kind == SAVED_SIGNED;
  uint64_t number = unpack_number (&value, is_signed ? row->limit * 2 : row->limit);

  if (is_signed)
    number = number & 1 ? ~(number >> 1) : number >> 1;
  return !value.failed && !value.left && set_number (field, row->size, number);
}

static bool
read_bytes (const SavedRow *row, void *field, Packed value)
{
  const bool is_owned = row->kind == SAVED_STRING || row->kind == SAVED_BLOB;
  const bool is_text = row->kind == SAVED_STRING || row->kind == SAVED_TEXT;

  if (value.left > (is_owned ? row->limit : row->size - is_text)
      || (is_text && memchr (value.next, '\0', value.left)))
    return false;
  if (row->kind == SAVED_STRING)
    *(char **) field = g_strndup ((const char *) value.next, value.left);
  else if (row->kind == SAVED_BLOB)
    *(GString **) field = g_string_new_len ((const char *) value.next, (gssize) value.left);
  else
    memcpy (field, value.next, value.left);
  return true;
}

static RowsResult
read_value (const SavedRow *row, void *field, Packed value)
{
  clear_field (row, field);
  switch (row->kind)
    {
    case SAVED_NUMBER:
    case SAVED_SIGNED:
      return read_number (row, field, value) ? ROWS_READ : ROWS_DAMAGED;
    case SAVED_RETIRED:
      return ROWS_READ;
    case SAVED_STRUCT:
      return rows_read (row->rows, field, value);
    case SAVED_POINTER:
      *(void **) field = g_malloc0 ((size_t) row->limit);
      return rows_read (row->rows, *(void **) field, value);
    default:
      return read_bytes (row, field, value) ? ROWS_READ : ROWS_DAMAGED;
    }
}

static const SavedRow *
row_named (const SavedRow *rows, Packed name)
{
  for (const SavedRow *row = rows; row->name; row++)
    if (strlen (row->name) == name.left && memcmp (row->name, name.next, name.left) == 0)
      return row;
  return NULL;
}

RowsResult
rows_read (const SavedRow *rows, void *structure, Packed in)
{
  RowsResult result = ROWS_READ;

  while (in.left && result == ROWS_READ)
    {
      const SavedRow *row = row_named (rows, unpack_string (&in, SIZE_MAX));
      const uint64_t index = unpack_number (&in, UINT64_MAX);
      const Packed value = unpack_string (&in, SIZE_MAX);

      if (in.failed || (row && index >= row->count))
        return ROWS_DAMAGED;
      result
          = row ? read_value (row, element (row, structure, (size_t) index), value) : ROWS_UNKNOWN;
    }
  return result;
}
