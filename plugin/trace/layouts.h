/* The members of the structures that calls take and give, and what each value means. */
#ifndef PLUGIN_TRACE_LAYOUTS_H
#define PLUGIN_TRACE_LAYOUTS_H

#include "core/calls/fields.h"
#include "dosplug-trace.h"

typedef enum
{
  FORM_NUMBER,
  FORM_BYTES,
  FORM_ASCIZ, /* what follows its end is undefined */
  FORM_APART  /* not at a fixed offset: the decoder knows where */
} MemberForm;

typedef struct
{
  FieldKind structure;
  Part part; /* 0 if it is always there */
  const char *name;
  DosplugTraceKind kind;
  MemberForm form;
  uint16_t offset, size;
} StructMember;

/* The field's next member, or its first one after NULL. NULL at the end. */
const StructMember *member_next (const Field *field, const StructMember *member);

/* The extension's `describe`. */
void trace_describe (DosplugTraceRecord *record);
/* And its `list_values`. */
typedef void (*ValueVisitor) (void *context, const char *call, const char *list, const char *value);
void trace_list_values (ValueVisitor visit, void *context);

#endif
