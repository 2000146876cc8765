/* Accept lists: differences that are known, each with its reason. */
#ifndef CLI_REGRESSION_COMPARE_ACCEPT_H
#define CLI_REGRESSION_COMPARE_ACCEPT_H

#include "cli/regression/compare/window.h"

/* As the report shows it. */
typedef struct
{
  const DosplugTraceRecord *call; /* NULL among the results */
  const char *field;
  const char *values[SIDE_COUNT];
} Difference;

typedef struct AcceptList AcceptList;

/* Each of `names`, up to NULL, is a file, or the name of a list that came with dosplug. */
AcceptList *accept_list_read (const char *const *names, GError **error);
void accept_list_free (AcceptList *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcceptList, accept_list_free)

/* The name of the entry that accepts the difference, or NULL. `list` may be NULL. */
const char *accept_list_find (const AcceptList *list, const Difference *difference);

#endif
