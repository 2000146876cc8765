/* Plays a scenario up to its first failure, and judges what the drive then holds. */
#ifndef TESTS_FAULTS_OUTCOME_H
#define TESTS_FAULTS_OUTCOME_H

#include "tests/faults/player.h"

typedef struct
{
  const Step *failed; /* the step at which the program was told; or NULL */
  char *loss;         /* the line that the host got from `flush`; or NULL */
  /* The trees that the drive may hold, file by file. All that DOS accepted must be there, unless
   * the host was told of a loss. The step that failed may have been done, or not, or a write in
   * part. */
  GPtrArray *trees;
} Outcome;

/* Also closes what is left open, and flushes. */
Outcome outcome_of (Player *player, const Step *steps);
void outcome_clear (Outcome *outcome);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Outcome, outcome_clear)

/* Notes a file that was written afterwards. */
void outcome_add (const Outcome *outcome, const Step *steps);
/* What is wrong with the drive's contents, as a new string; or NULL. */
char *outcome_judge (const Outcome *outcome, const Tree *found);

#endif
