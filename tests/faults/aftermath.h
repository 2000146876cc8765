/* Examines a drive after a scenario, with a new DOS. */
#ifndef TESTS_FAULTS_AFTERMATH_H
#define TESTS_FAULTS_AFTERMATH_H

#include "tests/faults/outcome.h"

/* Returns what is wrong, as a new string; or NULL. The drive must hold what the outcome allows. An
 * image that has not been seen before must also pass fsck.fat, and lose nothing by further use.
 * `has_failed` tells whether any I/O did. */
char *aftermath_check (const DriveKind *kind, const char *directory, const Outcome *outcome,
                       bool has_failed);

#endif
