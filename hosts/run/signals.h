/* Signal handlers, for a process that is ours and runs one session. */
#ifndef HOSTS_RUN_SIGNALS_H
#define HOSTS_RUN_SIGNALS_H

#include "hosts/run/session.h"

/* From now on SIGINT, SIGTERM, SIGHUP and SIGQUIT set the session's stop_signal, unless they are
 * being ignored. SIGPIPE and SIGXFSZ are ignored. The terminal gets its modes back when the process
 * is suspended or crashes. session_finish ends all that. */
void signals_watch (Session *session);

/* Adds a function to what gives the terminal back. It must be safe in a handler. NULL removes it.
 */
void signals_on_release (void (*release) (void));

/* Calls `handler` from SIGALRM at that interval; NULL stops it. */
void signals_every (int microseconds, void (*handler) (int signal));

#endif
