/* Saving a structure by a table with one row for each of its fields.
 *
 * A saved structure is a list of items: a row's name, an index (0 unless the field is an array) and
 * a value, each packed as in hostfs/saved/packing.h. A field that is zero, empty or NULL has no
 * item. So a row can be added at any time: older states read as zero in it, and an older library
 * refuses only the states that use it. A name never changes its meaning. */
#ifndef CORE_STATE_ROWS_H
#define CORE_STATE_ROWS_H

#include <stddef.h>

#include "hostfs/saved/packing.h"

typedef enum
{
  SAVED_NUMBER,  /* an unsigned integer, enumeration or bool, up to `limit` */
  SAVED_SIGNED,  /* an int64_t, up to `limit` either way */
  SAVED_BYTES,   /* an array of bytes, or a structure in the guest's layout */
  SAVED_TEXT,    /* an array of char that holds a string */
  SAVED_STRING,  /* a char * that owns a string of up to `limit` bytes */
  SAVED_BLOB,    /* a GString * likewise, of any bytes */
  SAVED_RETIRED, /* no field: older states have the item, and it is skipped */
  SAVED_STRUCT,  /* a structure, with `rows` of its own */
  SAVED_POINTER  /* a pointer that owns such a structure, of `limit` bytes */
} SavedKind;

typedef struct SavedRow
{
  const char *name; /* NULL ends a table */
  SavedKind kind;
  size_t offset, size, count; /* `size` is that of one element */
  uint64_t limit;
  const struct SavedRow *rows;
} SavedRow;

/* For writing tables. `ROWS_OF` must be defined as the type of the structure. */
#define MEMBER(field) (((ROWS_OF *) NULL)->field)
#define ONE(field) offsetof (ROWS_OF, field), sizeof (__typeof__ (MEMBER (field))), 1
#define EACH(field)                                                                                \
  offsetof (ROWS_OF, field), sizeof (__typeof__ (MEMBER (field)[0])),                              \
      sizeof MEMBER (field) / sizeof (__typeof__ (MEMBER (field)[0]))

/* clang-format off */
#define NUMBER(name, field)              { name, SAVED_NUMBER, ONE (field), UINT64_MAX, NULL }
#define UP_TO(name, field, limit)        { name, SAVED_NUMBER, ONE (field), limit, NULL }
#define FLAG(name, field)                { name, SAVED_NUMBER, ONE (field), true, NULL }
#define FLAGS(name, field)               { name, SAVED_NUMBER, EACH (field), true, NULL }
#define SIGNED(name, field, limit)       { name, SAVED_SIGNED, ONE (field), limit, NULL }
#define BYTES(name, field)               { name, SAVED_BYTES, ONE (field), 0, NULL }
#define TEXT(name, field)                { name, SAVED_TEXT, ONE (field), 0, NULL }
#define STRING(name, field, limit)       { name, SAVED_STRING, ONE (field), limit, NULL }
#define BLOB(name, field, limit)         { name, SAVED_BLOB, ONE (field), limit, NULL }
#define STRUCT(name, field, rows)        { name, SAVED_STRUCT, ONE (field), 0, rows }
#define STRUCTS(name, field, rows)       { name, SAVED_STRUCT, EACH (field), 0, rows }
#define POINTER(name, field, rows)       { name, SAVED_POINTER, ONE (field), sizeof *MEMBER (field), rows }
#define POINTERS(name, field, rows)      { name, SAVED_POINTER, EACH (field), sizeof **MEMBER (field), rows }
#define RETIRED(name)                    { name, SAVED_RETIRED, 0, 0, 1, 0, NULL }
#define END_OF_ROWS                      { NULL, SAVED_NUMBER, 0, 0, 0, 0, NULL }
/* clang-format on */

typedef enum
{
  ROWS_READ,
  ROWS_DAMAGED,
  ROWS_UNKNOWN /* an item has no row */
} RowsResult;

void rows_write (const SavedRow *rows, const void *structure, GString *out);
/* Into a structure that is all zero, and must be cleared afterwards whatever the result. */
RowsResult rows_read (const SavedRow *rows, void *structure, Packed in);

/* These touch only the fields that have rows. */
void rows_clear (const SavedRow *rows, void *structure);
/* Frees what `to` owned, and leaves `from` owning nothing. */
void rows_move (const SavedRow *rows, void *to, void *from);

#endif
