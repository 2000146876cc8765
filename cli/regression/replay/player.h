/* Makes a trace's calls again, and records what the library answers. */
#ifndef CLI_REGRESSION_REPLAY_PLAYER_H
#define CLI_REGRESSION_REPLAY_PLAYER_H

#include "cli/regression/traces/trace-reader.h"

/* Works on the drives that `options` name, and writes a trace to `answers`. */
gboolean player_play (TraceReader *reader, const RunOptions *options, FILE *answers,
                      GError **error);

#endif
