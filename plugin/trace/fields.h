/* What decoding and staging share: a traced call, and where each of its fields lies. */
#ifndef PLUGIN_TRACE_FIELDS_H
#define PLUGIN_TRACE_FIELDS_H

#include "core/calls/calls.h"
#include "core/guest/guest.h"
#include "core/guest/layouts.h"

enum
{
  ENVIRONMENT_LIMIT = 0x8000
};

/* A call as its caller made it. */
typedef struct
{
  const Call *call; /* NULL if the table has no row for it */
  Registers r;
  Far dta;
} TracedCall;

static inline bool
is_condition (const Field *field)
{
  return field->kind >= FIELD_IF;
}

/* Whether the fields after a condition hold. */
static inline bool
condition_holds (const Field *condition, const TracedCall *request, bool failed)
{
  if (condition->kind == FIELD_IF || condition->kind == FIELD_IF_NOT)
    return !failed
           && (register_value (&request->r, condition->a) == condition->detail)
                  == (condition->kind == FIELD_IF);
  return failed == (condition->kind == FIELD_ON_ERROR);
}

static inline Far
address_of (const TracedCall *request, const Field *field)
{
  if (field->a == REG_none)
    return request->dta;

  const Far at
      = far_at (register_value (&request->r, field->a), register_value (&request->r, field->b));

  return far_add (at, field->detail);
}

static inline size_t
fcb_prefix_size (const Guest *guest, const TracedCall *request)
{
  return guest_byte (guest, far_at (request->r.ds, request->r.dx)) == FCB_EXTENDED
             ? sizeof (FcbPrefix)
             : 0;
}

/* Transfers go by linear address; everything else wraps in its segment. */
static inline bool
is_transfer (const Field *field)
{
  return field->kind == FIELD_BUFFER || field->kind == FIELD_SECTORS
         || field->kind == FIELD_RECORDS;
}

static inline CallStyle
style_of (const Call *call)
{
  return call->out->kind == FIELD_FAILS_AS ? call->out->detail : call->style;
}

#endif
