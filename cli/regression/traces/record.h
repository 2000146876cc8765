/* Records that outlive the line they were read from, and what makes two of them alike. */
#ifndef CLI_REGRESSION_TRACES_RECORD_H
#define CLI_REGRESSION_TRACES_RECORD_H

#include "cli/regression/common.h"
#include "hosts/run/trace/call-hash.h"

/* One block: free it with g_free. */
typedef struct
{
  DosplugTraceRecord call;
  size_t size;
  uint64_t what;   /* a hash of the call's name, and of whether this is its beginning */
  uint64_t asked;  /* and of those arguments that any two DOSes should be given alike */
  gboolean listed; /* a search's result that has been put in order, as far as it can be */
} TraceRecord;

TraceRecord *record_new (const DosplugTraceRecord *call);

gboolean record_begins_call (const DosplugTraceRecord *call);
gboolean record_is (const DosplugTraceRecord *call, const char *name);

/* Either may be NULL, which equals nothing. */
gboolean values_equal (const DosplugTraceValue *a, const DosplugTraceValue *b);
DosplugTraceValue value_of_text (const char *name, const char *text);

/* The named value, if the list has it in that form; else NULL, or `otherwise`. */
char *list_text (DosplugTraceList list, const char *name);
int64_t list_number (DosplugTraceList list, const char *name, int64_t otherwise);

/* Writes a line of a trace. `buffer` is for its own use. */
void record_write (FILE *file, const DosplugTraceRecord *record, GString *buffer);

#endif
