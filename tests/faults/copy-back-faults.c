/* Makes each I/O of the copy-back of `--dos boot=` fail in turn, for fixed scripts and drawn ones.
 *
 * FAULTS_SEED is the first seed, and leaves the fixed scripts out. FAULTS_SECONDS is how long to go
 * on with the next seeds. */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "tests/faults/boot-rig.h"
#include "tests/faults/fault.h"
#include "tests/faults/seeds.h"

enum
{
  FAULTY_STEPS = 5,
  FAULTLESS_STEPS = 30,
  FAULTLESS_PER_SEED = 30,
  LARGEST_SIZE = 9000
};

TestSuite (copy_back_faults, .init = rig_enter, .fini = rig_leave);

/* ---- What must hold ---- */

static gboolean
has_data (const GPtrArray *view, const char *data)
{
  for (guint i = 0; i < view->len; i++)
    if (g_str_equal (((const Seen *) view->pdata[i])->data, data))
      return TRUE;
  return FALSE;
}

/* A file that the program deleted or replaced may be gone once its successor is on the drive: a
 * file with its name, or one that grew from it. Without one, it may be gone when all new data is
 * there. */
static gboolean
is_accounted_for (const Rig *rig, const Seen *old)
{
  gboolean has_all = TRUE;

  if (has_data (rig->got, old->data) || !*old->origin)
    return TRUE;
  if (has_data (rig->wanted, old->data))
    return FALSE;
  for (guint i = 0; i < rig->wanted->len; i++)
    {
      const Seen *new = rig->wanted->pdata[i];
      const gboolean is_there = has_data (rig->got, new->data);

      if (is_there
          && (g_str_equal (new->origin, old->origin)
              || g_str_equal (strrchr (new->path, '\\'), strrchr (old->path, '\\'))))
        return TRUE;
      has_all &= is_there;
    }
  return has_all;
}

/* Whether the report names the path or a directory on it. An alias counts up to its tilde. */
static gboolean
is_named (const Rig *rig, const char *path)
{
  g_autofree char *line = g_strconcat ("not copied back: ", path, NULL);
  char *end = strchr (line, '~');

  if (end)
    end[1] = '\0';
  if (end && strstr (rig->report, line))
    return TRUE;
  for (end = line + strlen (line); end; end = strrchr (line, '\\'))
    {
      g_autofree char *whole = NULL;

      *end = '\0';
      whole = g_strconcat (line, " (", NULL);
      if (strstr (rig->report, whole))
        return TRUE;
    }
  return FALSE;
}

static void
check_run (const Rig *rig, gboolean was_killed, const char *run)
{
  g_autofree char *got = view_text (rig->got);
  g_autofree char *wanted = view_text (rig->wanted);

  for (guint i = 0; i < rig->before->len; i++)
    if (!is_accounted_for (rig, rig->before->pdata[i]))
      cr_assert_fail ("%s: %s has neither its old data nor its new\n%s\n%s", run,
                      ((const Seen *) rig->before->pdata[i])->path, rig->report, got);
  if (was_killed)
    return;
  for (guint i = 0; i < rig->wanted->len; i++)
    {
      const Seen *new = rig->wanted->pdata[i];

      if (!strstr (got, new->line) && !is_named (rig, new->path))
        cr_assert_fail ("%s: nobody was told of %s%s\n%s", run, new->line, rig->report, got);
    }
  if (!*rig->report && !g_str_equal (got, wanted))
    cr_assert_fail ("%s: nobody was told\nwanted:\n%sgot:\n%s", run, wanted, got);
  rig_check_kept_disks (rig);
}

/* ---- Runs ---- */

static FaultCounts
run_once (DriveKind kind, const char *script, Fault fault)
{
  static const char *const kinds[] = { "directory", "overlay", "image" };
  g_autofree char *run
      = g_strdup_printf ("%s, %s at %u, `%s`", kinds[kind], fault_name (&fault), fault.at, script);
  g_autofree char *directory = g_canonicalize_filename ("faulty", NULL);
  g_autoptr (Rig) rig = NULL;
  FaultCounts counts = { 0 };
  const FaultPlan plan = { .fault = fault, .counts = &counts, .directory = directory };

  rig_make_drives (kind);
  rig = rig_new (kind);
  rig_run (rig, script);
  fault_plan = &plan;
  rig_finish (rig, TRUE);
  if (!counts.failed && *rig->report)
    cr_assert_fail ("%s: nothing failed, but\n%s", run, rig->report);
  check_run (rig, fault.kind == FAULT_KILL, run);
  return counts;
}

/* Whether that fault can strike that I/O; if so, it is also made to last. */
static gboolean
fail_io (DriveKind kind, const char *script, FaultKind fault, uint32_t at)
{
  const FaultCounts counts = run_once (kind, script, (Fault){ fault, false, at });

  if (counts.failed && fault != FAULT_KILL)
    run_once (kind, script, (Fault){ fault, true, at });
  return counts.failed != 0;
}

/* Returns how many I/Os there were. */
static uint32_t
fail_each_io (DriveKind kind, const char *script)
{
  const FaultCounts counts = run_once (kind, script, (Fault){ FAULT_NONE, false, 0 });

  for (uint32_t at = 1; at <= counts.seen; at++)
    {
      fail_io (kind, script, FAULT_KILL, at);
      fail_io (kind, script, FAULT_EIO, at);
      if (fail_io (kind, script, FAULT_ENOSPC, at))
        fail_io (kind, script, FAULT_SHORT, at);
    }
  return counts.seen;
}

static void
fail_each_io_of_scripts (DriveKind kind)
{
  static const char *const scripts[] = {
    "write T 900; ren A.TXT A.BAK; ren T A.TXT; write T 800; del B.TXT; ren T B.TXT",
    "copy B.TXT B.BAK; write B.TXT 2000; resize A.TXT 600",
    "ren A.TXT T; ren B.TXT A.TXT; ren T B.TXT; ren SRC/SUB SUB; ren SRC SUB/SRC",
    "mkdir D:/NEW; copy LIB/X.OBJ D:/NEW/X.OBJ; del LIB/X.OBJ; rmdir LIB; ren RUN.SH LIB",
  };

  for (size_t i = 0; i < G_N_ELEMENTS (scripts) && !getenv ("FAULTS_SEED"); i++)
    cr_assert (fail_each_io (kind, scripts[i]) > 0, "the interposer sees no I/O");
}

Test (copy_back_faults, on_a_directory) { fail_each_io_of_scripts (KIND_DIRECTORY); }
Test (copy_back_faults, on_an_overlay) { fail_each_io_of_scripts (KIND_OVERLAY); }
Test (copy_back_faults, on_an_image) { fail_each_io_of_scripts (KIND_IMAGE); }

/* ---- Drawn scripts ---- */

#define DRAW(random, choices) (choices)[g_rand_int_range (random, 0, G_N_ELEMENTS (choices))]

/* Few names, so that they are often used again. */
static char *
draw_path (GRand *random)
{
  static const char *const directories[] = { "", "", "", "SRC/", "LIB/", "SRC/SUB/", "T/", "D:/" };
  static const char *const names[]
      = { "A.TXT",  "B.TXT", "BIG.DAT", "EMPTY1", "EMPTY2", "MAKEFILE",    "X.OBJ",
          "DEEP.C", "SRC",   "LIB",     "SUB",    "T",      "REPORT~1.TXT" };
  const char *directory = DRAW (random, directories);

  return g_strconcat (directory, DRAW (random, names), NULL);
}

static char *
draw_step (GRand *random)
{
  static const char *const verbs[]
      = { "ren",    "ren",   "ren", "ren", "ren",   "ren",   "copy",  "write",
          "resize", "patch", "del", "del", "mkdir", "rmdir", "touch", "attrib" };
  static const int attributes[] = { 0x20, 0x21 }; /* which need no extended attribute */
  const char *verb = DRAW (random, verbs);
  g_autofree char *path = draw_path (random);
  g_autofree char *second = draw_path (random);
  const int size
      = g_rand_int_range (random, 0, 4) ? g_rand_int_range (random, 64, LARGEST_SIZE) : 0;

  if (g_rand_int_range (random, 0, 50) == 0)
    return g_strdup ("remount");
  if (g_str_equal (verb, "ren") || g_str_equal (verb, "copy"))
    return g_strjoin (" ", verb, path, second, NULL);
  return g_strdup_printf ("%s %s %d", verb, path, *verb == 'a' ? DRAW (random, attributes) : size);
}

/* Keeps the steps that DOS accepts. */
static char *
draw_script (GRand *random, guint count)
{
  GString *script = g_string_new (NULL);
  g_autoptr (Rig) rig = NULL;

  rig_make_drives (KIND_DIRECTORY);
  rig = rig_new (KIND_DIRECTORY);
  while (count)
    {
      g_autofree char *step = draw_step (random);

      if (rig_try_step (rig, step))
        g_string_append_printf (script, "%s%s", step, --count ? "; " : "");
    }
  return g_string_free (script, FALSE);
}

/* Each seed gives one short script for the faults, and some long ones that must come back exactly.
 */
Test (copy_back_faults, drawn)
{
  const int64_t end = seeds_deadline ();
  const guint32 first = seeds_first ();

  for (guint32 seed = first; seed == first || g_get_monotonic_time () < end; seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      g_autofree char *script = draw_script (random, FAULTY_STEPS);

      fail_each_io ((DriveKind) (seed % KIND_COUNT), script);
      for (guint i = 0; i < FAULTLESS_PER_SEED; i++)
        {
          g_autofree char *longer = draw_script (random, FAULTLESS_STEPS);

          run_once ((DriveKind) (i % KIND_COUNT), longer, (Fault){ FAULT_NONE, false, 0 });
        }
    }
}
