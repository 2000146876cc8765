/* The subcommands. Each gets the command line from its own name on, and may change it. */
#ifndef CLI_REGRESSION_COMMANDS_H
#define CLI_REGRESSION_COMMANDS_H

#include "cli/regression/common.h"

Verdict command_conform (char ***argv, GError **error);
Verdict command_diff (char ***argv, GError **error);
Verdict command_replay (char ***argv, GError **error);
Verdict command_test (char ***argv, GError **error);

#endif
