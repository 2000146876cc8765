/* Lists the members of the structures that calls take and give. What is not listed is reserved, and
 * is never looked at. */
#include "plugin/trace/layouts.h"

#include <string.h>

#include "core/calls/calls.h"
#include "core/guest/layouts.h"

#define ROW(structure, part, name, kind, form, ...)                                                \
  {                                                                                                \
    FIELD_##structure, part, name, DOSPLUG_TRACE_##kind, FORM_##form, __VA_ARGS__                  \
  }
#define AT(Type, member) offsetof (Type, member), sizeof (((Type *) NULL)->member)
#define ENTRY(member) AT (FoundEntry, entry.member)

/* What 11h and 12h leave in the DTA. */
typedef struct PACKED
{
  uint8_t drive;
  DirectoryEntry entry;
} FoundEntry;

static const StructMember members[] = {
  ROW (FCB, PART_NAME, "fcb.attributes", BITS, APART, 0, 0),
  ROW (FCB, PART_NAME, "fcb.drive", NUMBER, NUMBER, AT (Fcb, drive)),
  ROW (FCB, PART_NAME, "fcb.name", TEXT, BYTES, AT (Fcb, name)),
  ROW (FCB, PART_NEW_NAME, "fcb.new_name", TEXT, BYTES, 0x11, FS_NAME_SIZE),
  ROW (FCB, PART_FILE, "fcb.block", NUMBER, NUMBER, AT (Fcb, block)),
  ROW (FCB, PART_RECORD_SIZE, "fcb.record_size", NUMBER, NUMBER, AT (Fcb, record_size)),
  ROW (FCB, PART_FILE, "fcb.size", NUMBER, NUMBER, AT (Fcb, size)),
  ROW (FCB, PART_FILE, "fcb.date", CLOCK, NUMBER, AT (Fcb, date)),
  ROW (FCB, PART_FILE, "fcb.time", CLOCK, NUMBER, AT (Fcb, time)),
  ROW (FCB, PART_FILE, "fcb.link", PRIVATE, BYTES, AT (Fcb, link)),
  ROW (FCB, PART_RECORD, "fcb.record", NUMBER, NUMBER, AT (Fcb, record)),
  ROW (FCB, PART_RANDOM, "fcb.random_record", NUMBER, NUMBER, AT (Fcb, random_record)),
  ROW (FCB, PART_SEARCH, "search", PRIVATE, BYTES, offsetof (Fcb, block), sizeof (SearchState)),

  ROW (FCB_ENTRY, 0, "found.drive", NUMBER, NUMBER, AT (FoundEntry, drive)),
  ROW (FCB_ENTRY, 0, "found.name", TEXT, BYTES, ENTRY (name)),
  ROW (FCB_ENTRY, 0, "found.attributes", BITS, NUMBER, ENTRY (attributes)),
  ROW (FCB_ENTRY, 0, "found.size", NUMBER, NUMBER, ENTRY (size)),
  ROW (FCB_ENTRY, 0, "found.stamp", STAMP, NUMBER, ENTRY (stamp)),

  ROW (FIND_DATA, PART_SEARCH, "search", PRIVATE, BYTES, AT (FindData, search)),
  ROW (FIND_DATA, PART_ENTRY, "found.name", TEXT, ASCIZ, AT (FindData, name)),
  ROW (FIND_DATA, PART_ENTRY, "found.attributes", BITS, NUMBER, AT (FindData, attributes)),
  ROW (FIND_DATA, PART_ENTRY, "found.size", NUMBER, NUMBER, AT (FindData, size)),
  ROW (FIND_DATA, PART_ENTRY, "found.stamp", STAMP, NUMBER, AT (FindData, stamp)),

  ROW (LONG_FIND_DATA, 0, "found.name", TEXT, ASCIZ, 0x2C, FS_PATH_SIZE - 1),
  ROW (LONG_FIND_DATA, 0, "found.short_name", TEXT, ASCIZ, 0x130, 14),
  ROW (LONG_FIND_DATA, 0, "found.attributes", BITS, NUMBER, 0x00, 4),
  ROW (LONG_FIND_DATA, 0, "found.size", NUMBER, NUMBER, 0x20, 4),

  ROW (OVERLAY_BLOCK, 0, "segment", SEGMENT, NUMBER, AT (OverlayBlock, segment)),
  ROW (OVERLAY_BLOCK, 0, "relocation", SEGMENT, NUMBER, AT (OverlayBlock, relocation)),

  ROW (EXEC_BLOCK, 0, "tail", TEXT, APART, 0, 0),
  ROW (EXEC_BLOCK, 0, "fcbs", INCIDENTAL, APART, 0, 0),
  ROW (EXEC_BLOCK, 0, "environment", TEXT, APART, 0, 0),

  ROW (LINE, 0, "capacity", NUMBER, APART, 0, 0),
};

const StructMember *
member_next (const Field *field, const StructMember *member)
{
  for (member = member ? member + 1 : members; member < members + G_N_ELEMENTS (members); member++)
    if (member->structure == field->kind && (!member->part || member->part & field->size))
      return member;
  return NULL;
}

static DosplugTraceKind
kind_of (const Field *field)
{
  switch (field->kind)
    {
    case FIELD_NUMBER:
    case FIELD_ZERO_FLAG:
    case FIELD_ADVANCE:
      return DOSPLUG_TRACE_NUMBER;
    case FIELD_BITS:
      return DOSPLUG_TRACE_BITS;
    case FIELD_CHARACTER:
    case FIELD_KEY:
      return DOSPLUG_TRACE_CHARACTER;
    case FIELD_SEGMENT:
      return DOSPLUG_TRACE_SEGMENT;
    case FIELD_POINTER:
      return DOSPLUG_TRACE_POINTER;
    case FIELD_MEMORY_SIZE:
      return DOSPLUG_TRACE_MEMORY_SIZE;
    case FIELD_DISK_SIZE:
      return DOSPLUG_TRACE_DISK_SIZE;
    case FIELD_CLOCK:
      return DOSPLUG_TRACE_CLOCK;
    case FIELD_STAMP:
      return DOSPLUG_TRACE_STAMP;
    case FIELD_PRIVATE:
      return DOSPLUG_TRACE_PRIVATE;
    case FIELD_NEW_PATH:
      return DOSPLUG_TRACE_NEW_NAME;
    case FIELD_INCIDENTAL:
      return DOSPLUG_TRACE_INCIDENTAL;
    default:
      return DOSPLUG_TRACE_TEXT;
    }
}

static void
describe_value (const Field *fields, DosplugTraceValue *value)
{
  for (const Field *field = fields; field->kind != FIELD_END; field++)
    {
      if (strcmp (field->name, value->name) == 0)
        {
          value->kind = kind_of (field);
          value->undefined = field->kind == FIELD_BITS ? field->detail : 0;
          return;
        }
      if (field->kind < FIELD_LINE)
        continue;
      for (const StructMember *member = NULL; (member = member_next (field, member));)
        if (strcmp (member->name, value->name) == 0)
          {
            value->kind = member->kind;
            return;
          }
    }
}

void
trace_describe (DosplugTraceRecord *record)
{
  const Call *call = call_find (record->vector, record->registers.ax);

  if (!call)
    return;
  for (uint32_t i = 0; i < record->in.count; i++)
    describe_value (call->in, &record->in.values[i]);
  for (uint32_t i = 0; i < record->out.count; i++)
    describe_value (call->out, &record->out.values[i]);
}

static void
list_fields (const Call *call, const char *list, const Field *fields, ValueVisitor visit,
             void *context)
{
  for (const Field *field = fields; field->kind != FIELD_END; field++)
    {
      if (field->kind < FIELD_IF && (field->kind == FIELD_LINE || !member_next (field, NULL)))
        visit (context, call->name, list, field->name);
      for (const StructMember *member = NULL; (member = member_next (field, member));)
        visit (context, call->name, list, member->name);
    }
}

void
trace_list_values (ValueVisitor visit, void *context)
{
  static const char *const others[][3] = { { "unknown", "in", "function" },
                                           { "unknown", "out", "al" },
                                           { "ctrl_c_handler", "out", "answer" },
                                           { "critical_error_handler", "out", "answer" } };

  for (const Call *call = dos_calls; call < dos_calls + CALL_COUNT; call++)
    {
      visit (context, call->name, NULL, NULL);
      list_fields (call, "in", call->in, visit, context);
      list_fields (call, "out", call->out, visit, context);
    }
  for (size_t i = 0; i < G_N_ELEMENTS (others); i++)
    {
      if (i == 0 || strcmp (others[i][0], others[i - 1][0]) != 0)
        visit (context, others[i][0], NULL, NULL);
      visit (context, others[i][0], others[i][1], others[i][2]);
    }
}
