/* Makes text from a trace safe to show. */
#ifndef HOSTS_RUN_TRACE_PRINTABLE_H
#define HOSTS_RUN_TRACE_PRINTABLE_H

/* A copy that is safe on a terminal: each byte that is not printable ASCII is %XX. */
char *printable (const char *text);

#endif
