/* The installed probes, and the values that a kernel gave for their checks. */
#ifndef CLI_REGRESSION_CONFORM_PROBES_H
#define CLI_REGRESSION_CONFORM_PROBES_H

#include "cli/regression/common.h"

#define USUAL_KERNEL "msdos-4.00"

/* What a probe printed: values by the names of their checks. */
typedef struct
{
  GPtrArray *names; /* in order */
  GHashTable *values;
} Checks;

/* Picks out the lines PROBE.CHECK=VALUE. */
Checks *checks_parse (const char *probe, const char *output);
void checks_free (Checks *checks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Checks, checks_free)

typedef struct
{
  char *name;
  char *program, *input; /* paths; the second is the null device if it reads nothing */
  gboolean needs_share;
  Checks *expected; /* NULL without a kernel */
} Probe;

typedef struct
{
  const char *kernel; /* a name or a directory of values; NULL takes every probe */
  const char *only;   /* patterns for their names, or NULL */
  gboolean takes_more;
} Selection;

/* Of Probe, by name. NULL if there are none. */
GPtrArray *probes_select (const Selection *selection, GError **error);
/* Whether values of that name came with dosplug. */
gboolean kernel_is_recorded (const char *name);

#endif
