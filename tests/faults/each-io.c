/* Plays each scenario again and again, with the first, the second and so on of its I/Os failing.
 *
 * When EIO lasts, nothing more reaches the disk. So that run leaves what a kill would. */
#include <unistd.h>

#include "tests/faults/aftermath.h"
#include "tests/faults/campaign.h"
#include "tests/faults/fault.h"
#include "tests/support/scratch.h"

enum
{
  QUICK_STRIDE = 4
};

static const Fault faults[] = {
  { .kind = FAULT_EIO, .lasts = true },    { .kind = FAULT_EIO },
  { .kind = FAULT_ENOSPC, .lasts = true }, { .kind = FAULT_ENOSPC },
  { .kind = FAULT_SHORT, .lasts = true },  { .kind = FAULT_SHORT },
};

/* What the same DOS does once a fault has passed. It shows whether DOS and the disk still agree. */
static const Step afterwards[] = {
  { .kind = STEP_CREATE, .path = "WRITTEN AFTERWARDS" },
  { .kind = STEP_WRITE, .path = "WRITTEN AFTERWARDS", .count = 3000, .piece = 3000 },
  { .kind = STEP_CLOSE, .path = "WRITTEN AFTERWARDS" },
  { .kind = STEP_END },
};

static char *
go_on (Player *player, const Outcome *outcome)
{
  if (outcome->failed && outcome->failed->kind == STEP_CHANGE_DISK) /* the drive is empty */
    return NULL;
  outcome_add (outcome, afterwards);
  return player_play_all (player, afterwards) ? NULL : g_strdup ("the drive does not recover");
}

static GByteArray *ios; /* of the run with no fault: the kinds of fault that would affect each */

static void
note_io (unsigned kinds)
{
  g_byte_array_append (ios, &(uint8_t){ (uint8_t) kinds }, 1);
}

static void
run (const Trial *trial, Fault fault, const char *name)
{
  FaultCounts counts = { 0 };
  const FaultPlan plan
      = { .fault = fault, .counts = &counts, .observe = fault.kind ? NULL : note_io };
  char *complaint = NULL;

  drive_restore (trial->kind, trial->directory);

  Player *player = player_new (trial->kind, trial->directory);
  fault_plan = &plan;
  g_auto (Outcome) outcome = outcome_of (player, trial->scenario.steps);
  if (fault.kind && !fault.lasts)
    {
      fault_plan = NULL;
      complaint = go_on (player, &outcome);
    }
  player_stop (player);
  fault_plan = NULL;
  player_free (player);

  if (!counts.failed && (outcome.failed || outcome.loss) && !complaint)
    complaint
        = g_strdup_printf ("step %td fails by itself", outcome.failed - trial->scenario.steps);
  if (!complaint)
    complaint = aftermath_check (trial->kind, trial->directory, &outcome, counts.failed);
  campaign_report (trial, name, complaint);
}

/* A quick run ends at every I/O, and has the other faults take turns. */
static bool
is_due (size_t kind, uint32_t at)
{
  return ios->data[at - 1] & 1U << faults[kind].kind
         && (kind == 0 || !campaign_is_quick () || (at + kind) % QUICK_STRIDE == 0);
}

static void
try (const Trial *trial)
{
  ios = g_byte_array_new ();
  run (trial, (Fault){ .kind = FAULT_NONE }, "none");
  for (size_t i = 0; i < G_N_ELEMENTS (faults); i++)
    for (Fault fault = faults[i]; ++fault.at <= ios->len;)
      {
        g_autofree char *name = g_strdup_printf ("%s@%u", fault_name (&fault), fault.at);

        if (is_due (i, fault.at) && campaign_wants (name))
          run (trial, fault, name);
      }
  g_byte_array_unref (ios);
}

int
main (int count G_GNUC_UNUSED, char **arguments)
{
  if (access ("/dev/shm", W_OK) == 0) /* where fsync costs nothing */
    g_setenv ("TMPDIR", "/dev/shm", FALSE);

  g_autofree char *scratch = scratch_new ();
  const int status = campaign_run (arguments[0], drive_kinds, scratch, try);

  scratch_remove (scratch);
  return status;
}
