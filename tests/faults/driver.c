/* Runs scripts of DOS calls on a guest's block driver, whose sectors have to wait and whose
 * requests fail in turn, and compares the answers and the disk with those of a plain image.
 *
 * FAULTS_SEED is the first seed, and more follow for FAULTS_SECONDS. FAULTS_SCENARIO names the only
 * script to run. With FAULTS_RELEASE, the path
 * of a released library, runs also start there and go on here, from a state saved at each request.
 */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dosplug-state.h"
#include "tests/faults/driver-script.h"
#include "tests/faults/fat-tree.h"
#include "tests/faults/seeds.h"

enum
{
  MANY_SECTORS = 4200, /* more than DOS holds */
  REQUEST_LIMIT = 500000,
  DRAWN_SCRIPTS = 2,
  STATE_SIZE = 1 << 20,
  ERROR_FAIL_ON_INT24 = 83
};

#define EVERY UINT32_MAX
#define DRAWN "drawn"

/* What is done to one run. Steps and requests count from 1, and 0 is none. */
typedef struct
{
  MediaAnswer media;
  uint32_t changed_step; /* before which the driver says that its disk has changed */
  uint32_t busy_step;    /* before which many other sectors are read */
  uint32_t saved_at;     /* the request, or its INT 24h, at which a new instance takes over */
  uint32_t fails_at;
  bool lasts; /* until INT 24h has said retry twice */
  Int24Choice choice;
  bool is_killed;   /* the disk is checked after every request */
  bool is_released; /* it starts on the released library */
} Plan;

/* One script on one disk. */
typedef struct
{
  uint32_t seed;
  DiskShape shape;
  const Script *script;
  GByteArray *disk; /* as the script finds it */
  GArray *answers;  /* and what a plain image gives */
  FatTree *tree;
  GPtrArray *trees; /* before each step, and after the last */
} Subject;

typedef struct
{
  GuestDriver driver;
  const Subject *subject;
  Plan plan;
  GByteArray *disk;
  GArray *answers;
  GPtrArray *trees; /* to be filled; or NULL */
  uint32_t requests, asked, failed_step;
  bool has_failed_write, has_ended, was_told;
} Run;

static Machine *machine;
static const DosplugApi *released;
static unsigned runs, complaints;

static void G_GNUC_PRINTF (2, 3) complain (const Run *run, const char *format, ...)
{
  const Plan *plan = &run->plan;
  const DiskShape *shape = &run->subject->shape;
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  printf ("FAULTS_SEED=%u FAULTS_SCENARIO=%s, %u sectors of %u; media %d, changed %d, busy %d, "
          "saved %d%s, fails %u%s "
          "in step %u, answer %d: %s\n",
          run->subject->seed, run->subject->script->name, shape->sectors, shape->sector_size,
          plan->media, (int) plan->changed_step, (int) plan->busy_step, (int) plan->saved_at,
          plan->is_released ? " by the release" : "", plan->fails_at, plan->lasts ? "+" : "",
          run->failed_step, plan->choice, text);
  (void) fflush (stdout);
  complaints++;
}

/* ---- One run ---- */

static int64_t
fixed_clock (void *context G_GNUC_UNUSED)
{
  return G_GINT64_CONSTANT (800000000) * G_USEC_PER_SEC;
}

static void
new_instance (const DosplugApi *api)
{
  machine->api->destroy (machine->dos);
  machine->api = api;
  if (machine_create (machine) || api->set (machine->dos, "dos", "msdos-7.10")
      || api->mount (machine->dos, 'C', machine->root, NULL))
    g_error ("cannot make an instance");
}

static void
save_and_load (const Run *run)
{
  static uint8_t state[STATE_SIZE];
  const DosplugStateApi *api = machine->api->extension (DOSPLUG_STATE);
  uint32_t size = 0, lost = 0;

  if (run->plan.saved_at != EVERY && run->plan.saved_at != run->requests)
    return;
  if (api->save (machine->dos, state, sizeof state, &size))
    g_error ("cannot save: %s", machine->api->message (machine->dos));
  new_instance (dosplug_entry (DOSPLUG_ABI_VERSION));
  api = machine->api->extension (DOSPLUG_STATE);
  if (api->load (machine->dos, state, size, 0, &lost) || lost)
    complain (run, "request %u: %s", run->requests, machine->api->message (machine->dos));
}

/* The disk is sound, and only what the step under way changes may be other than it was. */
static void
check_part_way (const Run *run, const char *when)
{
  const GPtrArray *trees = run->subject->trees;
  const guint step = MIN (run->answers->len, trees->len - 2);
  g_autoptr (FatTree) tree = fat_tree_read (run->disk->data, false);
  const char *stray = fat_tree_stray (tree, trees->pdata[step], trees->pdata[step + 1]);

  if (tree->damage || (stray && !tree->twins))
    complain (run, "%s, at request %u in step %u: %s%s", when, run->requests, step + 1,
              tree->damage ? tree->damage : stray, tree->damage ? "" : " has changed");
}

static bool
on_request (GuestDriver *driver, RequestCommand command)
{
  Run *run = (Run *) driver;
  const Plan *plan = &run->plan;

  if (++run->requests > REQUEST_LIMIT)
    {
      complain (run, "the call never ends");
      exit (EXIT_FAILURE);
    }
  if (plan->is_killed && command == REQUEST_WRITE)
    check_part_way (run, "killed");
  if (!plan->fails_at)
    save_and_load (run);

  if (plan->is_released && command == REQUEST_CHECK_MEDIA)
    return true; /* or release 1.0 saves the open files as deleted */

  const bool is_mended = plan->choice == INT24_RETRY && run->asked >= 2;
  const bool fails = run->requests == plan->fails_at
                     || (plan->lasts && run->requests > plan->fails_at && !is_mended);

  if (fails && !run->failed_step)
    run->failed_step = run->answers->len + 1;
  run->has_failed_write |= fails && command == REQUEST_WRITE;
  return !fails;
}

static Int24Choice
on_int24 (GuestDriver *driver)
{
  Run *run = (Run *) driver;

  if (!run->asked++)
    save_and_load (run);
  run->was_told |= run->plan.choice == INT24_ABORT;
  return run->plan.choice;
}

static void
disturb (Run *run, uint32_t step)
{
  const uint16_t count = 0x4000 / run->subject->shape.sector_size;
  Answer answer;

  if (run->plan.changed_step == step || run->plan.changed_step == EVERY)
    {
      run->driver.media = MEDIA_CHANGED;
      script_call (&run->driver, &(Step){ .ax = 0x3600 }, &answer);
      run->driver.media = run->plan.media;
    }
  if (run->plan.busy_step == step || run->plan.busy_step == EVERY)
    for (uint16_t first = 0; first + count <= run->subject->shape.sectors; first += count)
      script_call (
          &run->driver,
          &(Step){
              .ax = DRIVER_DRIVE, .bx = SCRIPT_SPARE, .cx = count, .dx = first, .vector = 0x25 },
          &answer);
}

/* The program ends with its files open, and so does any child. */
static void
play (Run *run)
{
  static const Step none = { 0 }, end = { .ax = 0x4C00 };
  Answer answer = { 0 };

  script_begin (&run->driver);
  for (const Step *step = run->subject->script->steps; !run->has_ended; step += step->ax != 0)
    {
      if (run->trees)
        g_ptr_array_add (run->trees, fat_tree_read (run->disk->data, false));
      disturb (run, run->answers->len + 1);
      run->has_ended = !script_call (&run->driver, step->ax ? step : &end, &answer);
      if (run->failed_step == run->answers->len + 1)
        check_part_way (run, "after the failure");
      if (!run->has_ended)
        g_array_append_val (run->answers, answer);
      if (step->vector && answer.failed) /* it must not write back what it could not read */
        step = &none;
    }
  if (run->trees)
    g_ptr_array_add (run->trees, fat_tree_read (run->disk->data, false));
  runs++;
}

static Run *
run_new (const Subject *subject, Plan plan)
{
  Run *run = g_new (Run, 1);

  *run = (Run){ .subject = subject,
                .plan = plan,
                .disk = g_byte_array_append (g_byte_array_new (), subject->disk->data,
                                             subject->disk->len),
                .answers = g_array_new (FALSE, FALSE, sizeof (Answer)) };
  run->driver = (GuestDriver){ machine, run->disk->data, plan.media, on_request, on_int24 };
  new_instance (plan.is_released ? released : dosplug_entry (DOSPLUG_ABI_VERSION));
  memset (machine->memory, 0, MACHINE_MEMORY);
  return run;
}

static void
run_free (Run *run)
{
  g_byte_array_unref (run->disk);
  g_array_unref (run->answers);
  g_free (run);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Run, run_free)

static void
start (void)
{
  if (machine->api->start (machine->dos, NULL, "", &machine->r))
    g_error ("%s", machine->api->message (machine->dos));
}

static Run *
run_on_image (const Subject *subject)
{
  Run *run = run_new (subject, (Plan){ 0 });
  g_autofree char *path = g_build_filename (machine->scratch, "image", NULL);
  g_autofree char *bytes = NULL;

  if (!g_file_set_contents_full (path, (char *) run->disk->data, run->disk->len,
                                 G_FILE_SET_CONTENTS_NONE, 0600, NULL)
      || machine->api->mount (machine->dos, 'A' + DRIVER_DRIVE, path, NULL))
    g_error ("cannot mount %s: %s", path, machine->api->message (machine->dos));
  start ();
  play (run);
  if (machine->api->flush (machine->dos) || !g_file_get_contents (path, &bytes, NULL, NULL))
    g_error ("%s: %s", subject->script->name, machine->api->message (machine->dos));
  memcpy (run->disk->data, bytes, run->disk->len);
  return run;
}

/* ---- Judging a run ---- */

static bool
is_critical (uint16_t error)
{
  return error == ERROR_FAIL_ON_INT24 || (error >= 19 && error <= 31);
}

/* The first answer that differs must say that the disk has failed, unless the program has been
 * aborted or has asked for that to be ignored, or its disk has lost data before. */
static void
check_answers (Run *run, bool has_lost_data)
{
  const GArray *right = run->subject->answers;
  const bool is_retried = run->plan.choice == INT24_RETRY && run->asked;
  const bool may_differ = run->failed_step && !is_retried;

  for (guint i = 0; i < MIN (right->len, run->answers->len); i++)
    {
      const Answer *a = &g_array_index (run->answers, Answer, i),
                   *b = &g_array_index (right, Answer, i);

      if (a->failed == b->failed && a->error == b->error && a->ax == b->ax && a->cx == b->cx
          && a->dx == b->dx && a->data == b->data)
        continue;
      run->was_told |= (a->failed && is_critical (a->error))
                       || (run->asked && run->plan.choice == INT24_IGNORE);
      if (!may_differ || !(run->was_told || has_lost_data))
        complain (
            run,
            "step %u, call %04X, gave %d/%u %04X %04X %04X %08X, not %d/%u %04X %04X %04X %08X",
            i + 1, run->subject->script->steps[i].ax, a->failed, a->error, a->ax, a->cx, a->dx,
            a->data, b->failed, b->error, b->ax, b->cx, b->dx, b->data);
      return;
    }
  if (right->len != run->answers->len && !run->was_told)
    complain (run, "the run ended at step %u", run->answers->len + 1);
}

static void
judge (Run *run)
{
  const FatTree *right = run->subject->tree;
  const bool has_lost_data = machine->api->flush (machine->dos) != DOSPLUG_OK;
  const bool must_lose = run->has_failed_write && run->plan.choice != INT24_RETRY;
  const bool may_lose = run->failed_step && (run->plan.choice != INT24_RETRY || !run->asked);
  g_autoptr (FatTree) tree = fat_tree_read (run->disk->data, true);
  const char *stray = fat_tree_stray (tree, right, right);

  check_answers (run, has_lost_data);
  if (has_lost_data ? !may_lose : must_lose)
    complain (run, has_lost_data ? "a loss is reported" : "a loss is not reported");
  if (tree->damage)
    complain (run, "%s", tree->damage);
  else if (stray && !has_lost_data && !run->was_told)
    complain (run, "%s is \"%s\", not \"%s\"", stray,
              (char *) g_hash_table_lookup (tree->entries, stray),
              (char *) g_hash_table_lookup (right->entries, stray));
  else if (tree->lost_clusters && !run->failed_step)
    complain (run, "%u clusters are lost", tree->lost_clusters);
}

/* Gives the number of requests. */
static uint32_t
try_plan (const Subject *subject, Plan plan, GPtrArray *trees)
{
  g_autoptr (Run) run = run_new (subject, plan);

  run->trees = trees;
  start ();
  guest_driver_install (&run->driver);
  play (run);
  if (machine->api != released) /* then it has been saved, and has gone on here */
    judge (run);
  return run->requests;
}

#define TRY(...) try_plan (subject, (Plan){ __VA_ARGS__ }, NULL)

/* ---- The plans for a script ---- */

/* A file that is deleted while it is open does not outlast a change of disk. */
static bool
deletes_open_file (const Subject *subject)
{
  for (guint i = 0; i < subject->trees->len; i++)
    if (((const FatTree *) subject->trees->pdata[i])->lost_clusters)
      return true;
  return false;
}

static void
try_waits (const Subject *subject, GRand *random)
{
  const bool may_change = !deletes_open_file (subject);

  for (MediaAnswer media = may_change ? MEDIA_CHANGED : MEDIA_UNKNOWN; media <= MEDIA_SAME; media++)
    TRY (.media = media, .is_killed = true);
  TRY (.media = MEDIA_SAME, .changed_step = may_change ? EVERY : 0);
  for (uint32_t step = 1; step < subject->trees->len && may_change; step++)
    TRY (.media = g_rand_int_range (random, MEDIA_UNKNOWN, MEDIA_SAME + 1), .changed_step = step);
  if (subject->shape.sectors < MANY_SECTORS)
    return;
  TRY (.media = MEDIA_SAME, .busy_step = EVERY);
  TRY (.media = MEDIA_SAME,
       .busy_step = (uint32_t) g_rand_int_range (random, 1, (gint32) subject->trees->len));
}

static void
try_failures (const Subject *subject, GRand *random)
{
  const MediaAnswer media = g_rand_int_range (random, MEDIA_UNKNOWN, MEDIA_SAME + 1);
  const uint32_t requests = TRY (.media = media);

  for (uint32_t at = 1; at <= requests; at++)
    for (Int24Choice choice = INT24_IGNORE; choice <= INT24_FAIL; choice++)
      TRY (.media = media, .fails_at = at, .choice = choice, .lasts = g_rand_boolean (random));
}

static void
try_states (const Subject *subject, bool is_released)
{
  const uint32_t requests
      = TRY (.media = MEDIA_SAME, .is_released = is_released, .saved_at = is_released ? 0 : EVERY);

  for (uint32_t at = 1; at <= requests; at++)
    {
      if (is_released)
        TRY (.media = MEDIA_SAME, .is_released = true, .saved_at = at);
      TRY (.media = MEDIA_SAME, .is_released = is_released, .saved_at = at, .fails_at = at,
           .choice = INT24_RETRY);
    }
}

static void
try_script (Subject subject, bool with_failures)
{
  if (!is_chosen ("FAULTS_SCENARIO", subject.script->name))
    return;

  g_autoptr (GRand) random
      = g_rand_new_with_seed (subject.seed ^ g_str_hash (subject.script->name));
  g_autoptr (Run) plain = run_on_image (&subject);
  g_autoptr (FatTree) tree = fat_tree_read (plain->disk->data, true);
  g_autoptr (GPtrArray) trees = subject.trees
      = g_ptr_array_new_with_free_func ((GDestroyNotify) fat_tree_free);

  subject.tree = tree;
  subject.answers = plain->answers;
  try_plan (&subject, (Plan){ .media = MEDIA_SAME }, trees);
  try_waits (&subject, random);
  if (!with_failures)
    return;
  try_failures (&subject, random);
  if (strcmp (subject.script->name, DRAWN) == 0)
    return; /* it may delete an open file, which no state holds */
  try_states (&subject, false);
  if (released)
    try_states (&subject, true);
}

static void
try_disk (Subject subject, bool with_failures, GRand *random)
{
  g_autoptr (GByteArray) blank = fat_tree_format (subject.shape);

  subject.disk = blank;
  subject.script = &script_set_up;

  g_autoptr (Run) set_up = run_on_image (&subject);

  subject.disk = set_up->disk;
  for (subject.script = scripts; subject.script->name; subject.script++)
    try_script (subject, with_failures);
  for (int i = 0; i < DRAWN_SCRIPTS; i++)
    {
      g_autofree Step *steps = script_draw (random);
      const Script drawn = { DRAWN, steps };

      subject.script = &drawn;
      try_script (subject, with_failures && i == 0);
    }
}

static const DosplugApi *
open_release (const char *path)
{
  void *library = dlopen (path, RTLD_NOW | RTLD_LOCAL);
  const DosplugApi *(*entry) (uint32_t) = NULL;

  if (!library)
    g_error ("%s", dlerror ());
  *(void **) &entry = dlsym (library, "dosplug_entry");
  return entry (DOSPLUG_ABI_VERSION);
}

int
main (void)
{
  static const DiskShape small[]
      = { { 1024, 300, 1 }, { 512, 600, 1 }, { 512, 600, 4 }, { 128, 2000, 2 } };
  static const DiskShape large[] = { { 512, 4400, 1 }, { 128, 4400, 4 } };
  const int64_t end = seeds_deadline ();
  const uint32_t first = seeds_first ();
  uint32_t seed = first;

  machine = machine_new (dosplug_entry (DOSPLUG_ABI_VERSION));
  machine->host.clock = fixed_clock;
  released = g_getenv ("FAULTS_RELEASE") ? open_release (g_getenv ("FAULTS_RELEASE")) : NULL;
  for (; seed == first || (!complaints && g_get_monotonic_time () < end); seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);

      try_disk ((Subject){ .seed = seed, .shape = small[seed % G_N_ELEMENTS (small)] }, true,
                random);
      try_disk ((Subject){ .seed = seed, .shape = large[seed % G_N_ELEMENTS (large)] }, false,
                random);
    }
  machine_free (machine);
  printf ("%u runs, with the seeds %u to %u: %u complaints\n", runs, first, seed - 1, complaints);
  return complaints ? EXIT_FAILURE : EXIT_SUCCESS;
}
