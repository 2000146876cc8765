/* What surrounds a call: its process, and what DOS took from the host. A replay needs both. */
#ifndef PLUGIN_TRACE_CONTEXT_H
#define PLUGIN_TRACE_CONTEXT_H

#include "core/guest/guest.h"
#include "plugin/trace/values.h"

enum
{
  PROCESS_NAME_SIZE = 13,
  STREAM_COUNT = DOSPLUG_PRINTER + 1
};

typedef struct
{
  char text[PROCESS_NAME_SIZE];
} ProcessName;

typedef struct
{
  GHashTable *names; /* of ProcessName, by PSP */
  uint16_t psp;      /* of the last call */
  ProcessName name;  /* likewise */
  ProcessName child; /* from a successful EXEC until a new PSP shows */
  Values values;     /* since the last record */
  struct
  {
    GByteArray *taken;
    int32_t next; /* a byte or a DOSPLUG_STREAM code */
  } input[STREAM_COUNT];
} Context;

void context_init (Context *context);
void context_clear (Context *context);

/* A call is about to be made by this process. */
void context_enter (Context *context, const Guest *guest, uint16_t psp);
/* The next new process is the program at this path; "" if there will be none after all. */
void context_expect_child (Context *context, const char *path, size_t length);

/* As the observer's hooks. */
void context_input (Context *context, DosplugStream stream, const uint8_t *bytes, int32_t count,
                    bool taken);
void context_reading (Context *context, const char *name, int64_t value);

/* All that has been noted. Reset `values` after using it. */
DosplugTraceList context_collect (Context *context);

#endif
