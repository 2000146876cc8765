/* Gives both sides the same memory and DOS version. Programs print the first and act on the second,
 * and neither says anything about the DOS under test. */
#include "cli/regression/sides/equalize.h"

#include "cli/regression/sides/scratch.h"
#include "cli/regression/sides/side.h"
#include "plugin/key-file.h"

#include <sys/stat.h>

#define PROBE_NAME "START.COM"
#define PROBE_TIMEOUT "30"
/* Every host has this much. With one end and one size, the programs also lie at one address. */
#define COMMON_MEMORY "639"

enum
{
  PARAGRAPHS_PER_KIB = 64,
  SPARE_PARAGRAPHS = 0x30, /* for the real program's path, and the blocks that take the rest */
  MEMORY_END = 0xA000
};

/* MOV AH, 30h; INT 21h; MOV AX, 4C00h; INT 21h; RET */
static const char probe[] = "\xB4\x30\xCD\x21\xB8\x00\x4C\xCD\x21\xC3";

/* Only the library has a private drive for temporary files, and a copy needs none. */
static const char *const no_temporary_drive[] = { "TMP=", "TEMP=", NULL };

/* How a program found things. All 0 if that is not known. */
typedef struct
{
  int64_t psp, end;
  int64_t major, minor;
} Start;

static Start
start_of (const char *trace)
{
  g_autoptr (TraceReader) reader
      = g_file_test (trace, G_FILE_TEST_IS_REGULAR) ? trace_reader_open (trace, trace, NULL) : NULL;
  const DosplugTraceRecord *call = reader ? trace_reader_next (reader) : NULL;
  const int64_t end = call ? list_number (call->context, "memory_end", 0) : 0;

  if (!call || end > MEMORY_END || end < call->psp + PARAGRAPHS_PER_KIB)
    return (Start){ 0 };
  return (Start){ call->psp, end, list_number (call->out, "major", 0),
                  list_number (call->out, "minor", 0) };
}

static char *
kib_text (int64_t paragraphs)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  return g_strdup (g_ascii_dtostr (text, sizeof text, (double) paragraphs / PARAGRAPHS_PER_KIB));
}

/* The user's own variables come later in the list, and so still count. */
static void
remove_variables (RunOptions *options, const char *const *removals)
{
  g_autoptr (GStrvBuilder) env = g_strv_builder_new ();

  g_strv_builder_addv (env, (const char **) removals);
  if (options->env)
    g_strv_builder_addv (env, (const char **) options->env);
  g_strfreev (options->env);
  options->env = g_strv_builder_end (env);
}

/* ---- Two sides ---- */

/* The user's options, without the drives and devices. */
static RunOptions *
probe_options (const RunOptions *options, const char *drive)
{
  g_autofree char *mapping = g_strconcat ("C=", drive, NULL);
  g_autofree char *program = g_build_filename (drive, PROBE_NAME, NULL);
  RunOptions bare = *options;

  if (mkdir (drive, S_IRWXU) != 0 || !g_file_set_contents (program, probe, sizeof probe - 1, NULL))
    return NULL;
  bare.drives = (char *[]){ mapping, NULL };
  bare.command = (char *[]){ program, NULL };
  bare.timeout = PROBE_TIMEOUT;
  bare.cwd = bare.aux = bare.printer = NULL;
  bare.net_shares = bare.devices = NULL;
  bare.window = FALSE;
  return run_options_copy (&bare);
}

/* A side that cannot run will say why when it is given the real program. */
static gboolean
measure (const char *const names[SIDE_COUNT], const char *scratch, const RunOptions *options,
         Start starts[SIDE_COUNT])
{
  g_autofree char *drive = g_build_filename (scratch, "probe", NULL);
  g_autofree char *left_home = g_strconcat (drive, "-left", NULL);
  g_autofree char *right_home = g_strconcat (drive, "-right", NULL);
  g_autoptr (RunOptions) bare = probe_options (options, drive);
  g_autoptr (Side) left = bare ? side_new (names[LEFT], bare, left_home, NULL) : NULL;
  g_autoptr (Side) right = left ? side_new (names[RIGHT], bare, right_home, NULL) : NULL;

  if (!right || !sides_run ((Side *[]){ left, right }, SIDE_COUNT, "/dev/null", NULL))
    return FALSE;
  starts[LEFT] = start_of (left->trace);
  starts[RIGHT] = start_of (right->trace);
  return starts[LEFT].end && starts[RIGHT].end;
}

gboolean
equalize_side_starts (const char *name, const RunOptions *options, GError **error)
{
  g_autoptr (Scratch) scratch = scratch_new (error);
  g_autofree char *drive = scratch ? g_build_filename (scratch, "probe", NULL) : NULL;
  g_autofree char *home = scratch ? g_build_filename (scratch, "side", NULL) : NULL;
  g_autoptr (RunOptions) bare = scratch ? probe_options (options, drive) : NULL;
  g_autoptr (Side) side = bare ? side_new (name, bare, home, error) : NULL;

  if (scratch && !bare)
    return trouble_with (error, drive);
  return side && sides_run (&side, 1, "/dev/null", error);
}

static void
even_out_memory (const Start starts[SIDE_COUNT], RunOptions *options)
{
  const int64_t left = starts[LEFT].end - starts[LEFT].psp;
  const int64_t right = starts[RIGHT].end - starts[RIGHT].psp;
  const int64_t room = MIN (left, right) - SPARE_PARAGRAPHS;

  if (left != right && room >= PARAGRAPHS_PER_KIB)
    options->free_memory = kib_text (room - room % PARAGRAPHS_PER_KIB);
}

/* Otherwise their memory ends in different places. */
static gboolean
share_a_machine (const RunOptions *left, const RunOptions *right)
{
  return g_strcmp0 (left->host, right->host) == 0 && !run_options_use_own_dos (left)
         && !run_options_use_own_dos (right);
}

/* Then the version is one of the things being tried out. */
static gboolean
sets_own_version (const char *dos)
{
  g_autoptr (GPtrArray) entries = dos ? key_file_read (dos, NULL) : NULL;

  for (guint i = 0; entries && i < entries->len; i++)
    if (g_strcmp0 (((const KeyEntry *) entries->pdata[i])->key, "version") == 0)
      return TRUE;
  return FALSE;
}

void
equalize_sides (const char *const sides[SIDE_COUNT], const char *scratch, RunOptions *options)
{
  const int model = side_takes_version (sides[LEFT]) ? RIGHT : LEFT;
  g_autoptr (RunOptions) models = side_options (sides[model], options);
  g_autoptr (RunOptions) others = side_options (sides[!model], options);
  const gboolean wants_version = !options->dos_version && side_takes_version (sides[!model])
                                 && !side_takes_version (sides[model])
                                 && !sets_own_version (models->dos);
  const gboolean wants_memory
      = !options->free_memory && g_ascii_strcasecmp (sides[LEFT], sides[RIGHT]) != 0;
  Start starts[SIDE_COUNT];

  remove_variables (options, no_temporary_drive);
  if (wants_memory && !options->memory && !share_a_machine (models, others))
    options->memory = g_strdup (COMMON_MEMORY);
  if ((!wants_version && !wants_memory) || !measure (sides, scratch, options, starts))
    return;
  if (wants_memory)
    even_out_memory (starts, options);
  if (wants_version && starts[model].major
      && (starts[LEFT].major != starts[RIGHT].major || starts[LEFT].minor != starts[RIGHT].minor))
    options->dos_version
        = g_strdup_printf ("%d.%02d", (int) starts[model].major, (int) starts[model].minor);
}

/* ---- A stored trace ---- */

/* The first release, whose traces have no revision, set no variable but PATH. */
void
equalize_environment (const char *stored, RunOptions *options)
{
  g_autoptr (TraceReader) reader = g_file_test (stored, G_FILE_TEST_IS_REGULAR)
                                       ? trace_reader_open (stored, stored, NULL)
                                       : NULL;
  g_autofree char *command
      = reader ? list_text (trace_reader_start (reader)->context, "command") : NULL;
  const gboolean is_old
      = reader && !list_number (trace_reader_start (reader)->context, "revision", 0);

  if (is_old || (command && strstr (command, "'--env=TMP='")))
    remove_variables (options, no_temporary_drive);
  if (is_old)
    remove_variables (options, (const char *[]){ "COMSPEC=", NULL });
  /* Nor did its bare CPUs have XMS or EMS. */
  if (is_old && command && !strstr (command, "'--host=dosbox'"))
    options->no_xms = options->no_ems = TRUE;
}

void
equalize_memory (const char *stored, RunOptions *options)
{
  const Start start = start_of (stored);

  if (!start.end || options->free_memory)
    return;
  options->free_memory = kib_text (start.end - start.psp);
  /* Only a run that had upper memory, or the whole of a DOSBox's, ends off a KiB. */
  if (!options->memory && start.end % PARAGRAPHS_PER_KIB == 0)
    options->memory = kib_text (start.end);
}
