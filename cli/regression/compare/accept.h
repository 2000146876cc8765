/* Accept lists: differences that are known, each with its reason. */
#ifndef CLI_REGRESSION_COMPARE_ACCEPT_H
#define CLI_REGRESSION_COMPARE_ACCEPT_H

#include "cli/regression/compare/difference.h"

typedef struct AcceptList AcceptList;

/* Each of `names`, up to NULL, is a file, or the name of a list that came with dosplug. */
AcceptList *accept_list_read (const char *const *names, GError **error);
void accept_list_free (AcceptList *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcceptList, accept_list_free)

/* The name of the entry that accepts the difference, or NULL. `list` may be NULL. */
const char *accept_list_find (AcceptList *list, const Difference *difference);

/* Visits each entry of the user's own files, named as "FILE:LINE: [NAME]". */
typedef void (*EntryVisitor) (void *context, const char *entry, gboolean has_matched);
void accept_list_visit (const AcceptList *list, EntryVisitor visit, void *context);
/* A visitor that warns, on the FILE that is its context, of an entry that has not matched. */
void accept_warn_if_idle (void *file, const char *entry, gboolean has_matched);

#endif
