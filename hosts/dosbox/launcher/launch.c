/* Starts a DOSBox with our adapter preloaded. */
#include "hosts/dosbox/launcher/launch.h"

#include "hosts/dosbox/forks.h"
#include "hosts/dosbox/home.h"
#include "hosts/external/launcher/emulator-run.h"
#include "hosts/external/launcher/passed-file.h"
#include "hosts/run/options/status.h"
#include "hosts/run/registers.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define USUAL_PROGRAM "dosbox"
#define NO_SETTINGS_FLAG "--noprimaryconf" /* or Staging would write some; others ignore it */
#define ADAPTER "hosts/dosbox/.libs/dosbox-adapter.so"

enum
{
  PLAIN_PATH_MAX = 200
};

/* ---- Which DOSBox ---- */

static const Fork *
fork_of (const EmulatorProgram *program)
{
  g_autofree char *version = NULL;

  return fork_recognise (program->answer, &version);
}

static EmulatorProgram *
find_as (const char *name, const Fork *wanted, GError **error)
{
  g_autoptr (EmulatorProgram) program
      = emulator_program_new (name, NO_SETTINGS_FLAG, wanted->source, error);
  g_autofree char *version = NULL;
  const Fork *fork = program ? fork_recognise (program->answer, &version) : NULL;

  if (!program)
    return NULL;
  program->version = g_strjoin (" ", fork->title, version ? version : "of no known version", NULL);
  program->is_recognised = version != NULL;
  if (fork == wanted || wanted->is_original)
    return g_steal_pointer (&program);
  status_set (error, STATUS_FAILED, "%s is %s, not %s", program->path, program->version,
              wanted->title);
  return NULL;
}

EmulatorProgram *
dosbox_find (const char *host, const char *path, GError **error)
{
  const Fork *wanted = fork_named (host);
  g_autofree char *own_name = path ? NULL : g_find_program_in_path (wanted->host);
  EmulatorProgram *program = NULL;

  if (!emulator_program_has_adapter (ADAPTER, error))
    return NULL;
  if (!path && !own_name)
    program = find_as (USUAL_PROGRAM, wanted, NULL);
  return program ? program : find_as (path ? path : wanted->host, wanted, error);
}

/* ---- Its command line ---- */

static const char *
variable (const char *name)
{
  const char *value = g_getenv (name);

  return value && *value ? value : NULL;
}

/* Left to choose, SDL would fall back on a screen that nobody sees. NULL if there is no display. */
static const char *
video_driver (const RunOptions *options)
{
  if (!options->window)
    return "dummy";
  if (variable ("SDL_VIDEODRIVER"))
    return variable ("SDL_VIDEODRIVER");
  return variable ("DISPLAY") ? "x11" : variable ("WAYLAND_DISPLAY") ? "wayland" : NULL;
}

static gboolean
has_screen (const RunOptions *options)
{
  return g_strcmp0 (video_driver (options), "dummy") != 0;
}

/* A letter for DOSPLUG.COM's drive. Z: is DOSBox's, and Y: is the first for a program that is on no
 * drive; users begin at the other end. */
static char
home_letter (const RunOptions *options)
{
  for (char letter = 'X'; letter > 'C'; letter--)
    if (!run_options_have_drive (options, letter))
      return letter;
  return 'B';
}

static void
add_option (GStrvBuilder *argv, const char *option, const char *value)
{
  g_strv_builder_add (argv, option);
  g_strv_builder_add (argv, value);
}

static gboolean
add_settings (GStrvBuilder *argv, const char *settings, GError **error)
{
  g_autofree char *path = passed_file_from_data (settings, strlen (settings), error);

  if (path)
    add_option (argv, "-conf", path);
  return path != NULL;
}

/* DOSBox would pass over a file that it cannot read, and say nothing. It looks for other files
 * beside this one, so it gets the true path unless it might change that. */
static gboolean
add_user_settings (GStrvBuilder *argv, const char *path, GError **error)
{
  gboolean is_directory = g_file_test (path, G_FILE_TEST_IS_DIR);
  g_autofree char *here = g_get_current_dir ();
  g_autofree char *whole = g_build_filename (*path == '/' ? "" : here, path, NULL);
  gboolean is_plain = strlen (whole) <= PLAIN_PATH_MAX && !strpbrk (whole, "\"\\%$\r\n")
                      && !g_ascii_isspace (whole[strlen (whole) - 1]);
  g_autofree char *given = NULL;

  if (is_directory || access (path, R_OK) != 0)
    return status_set (error, STATUS_FAILED, "--dosbox-conf %s: %s", path,
                       g_strerror (is_directory ? EISDIR : errno));
  given = is_plain ? g_strdup (whole) : passed_file_from_path (path, error);
  if (given)
    add_option (argv, "-conf", given);
  return given != NULL;
}

/* All that goes through DOSBox's shell. The adapter does the rest by DOS calls, so that no text of
 * the user's is ever parsed there. */
static char **
shell_commands (const Fork *fork, const RunOptions *options, const char *home_path)
{
  GPtrArray *lines = g_ptr_array_new ();
  uint16_t version = run_options_dos_version (options);
  char home = home_letter (options);

  g_ptr_array_add (lines, g_strdup_printf ("@%sMOUNT %c %s >NUL", fork->tools, home, home_path));
  if (version)
    g_ptr_array_add (lines, g_strdup_printf ("@VER SET %u %u", high (version), low (version)));
  g_ptr_array_add (lines, g_strdup_printf ("@%c:\\" HOME_COMMAND "%s", home,
                                           options->command ? "" : " " HOME_SETUP_SWITCH));
  g_ptr_array_add (lines, NULL);
  return (char **) g_ptr_array_free (lines, FALSE);
}

static const char *
room_settings (const Fork *fork, const RunOptions *options)
{
  return fork->room_settings && options->command && !run_options_use_own_dos (options)
             ? fork->room_settings
             : "";
}

/* At the prompt our commands come before the user's [autoexec], which may then use DOSPLUG. A run
 * of one program leaves that section out. */
static char **
command_line (const EmulatorProgram *program, const Fork *fork, const RunOptions *options,
              GError **error)
{
  g_autoptr (GStrvBuilder) argv = g_strv_builder_new ();
  g_autofree char *home_path = passed_file_installed (HOME_DIRECTORY, error);
  g_auto (GStrv) commands = shell_commands (fork, options, home_path ? home_path : "");
  g_autofree char *autoexec = g_strjoinv ("\n", commands);
  g_autofree char *settings
      = g_strconcat (fork->settings, options->window ? "" : fork->headless_settings,
                     room_settings (fork, options), "[autoexec]\n", autoexec, "\n", NULL);
  g_autofree char *forced
      = g_strconcat (fork->forced, has_screen (options) ? "" : fork->headless_forced,
                     options->no_xms ? "[dos]\nxms=false\n" : "",
                     options->no_ems ? "[dos]\nems=false\n" : "", NULL);

  g_strv_builder_add (argv, program->path);
  for (const char *const *flag = fork->flags; *flag; flag++)
    g_strv_builder_add (argv, *flag);
  if (!home_path || !add_settings (argv, settings, error)
      || (options->dosbox_conf && !add_user_settings (argv, options->dosbox_conf, error))
      || !add_settings (argv, forced, error))
    return NULL;
  if (options->command)
    {
      g_strv_builder_add (argv, "-noautoexec");
      for (char **command = commands; *command; command++)
        add_option (argv, "-c", *command);
      add_option (argv, "-c", "exit");
    }
  return g_strv_builder_end (argv);
}

/* ---- The run ---- */

static int
run_emulator (const Fork *fork, char **argv, const char *adapter, const RunOptions *options)
{
  const char home[] = { home_letter (options), '\0' };
  g_autofree char *preload = g_strjoin (" ", adapter, g_getenv ("LD_PRELOAD"), NULL);
  /* Huge pages halve the time that DOSBox takes to fill its tables. */
  g_autofree char *tunables
      = g_strjoin (":", "glibc.malloc.hugetlb=1", g_getenv ("GLIBC_TUNABLES"), NULL);
  const Variable env[] = {
    { "LD_PRELOAD", preload },
    { "GLIBC_TUNABLES", tunables },
    { HOME_VARIABLE, home },
    { FORK_VARIABLE, fork->host },
    { "SDL_VIDEODRIVER", video_driver (options) },
    { "SDL_AUDIODRIVER", options->window ? NULL : "dummy" },
    { "XDG_CONFIG_HOME", options->window ? NULL : PROGRAM_NO_HOME },
    { NULL, NULL },
  };

  return emulator_run (
      &(Emulator){ fork->title, (const char *const *) argv, env, fork->fatal_prefix,
                   .silence_hint = "a script, Flatpak or Snap may have dropped LD_PRELOAD or our "
                                   "arguments, or this is no DOSBox",
                   .failure_hint = options->window
                                       ? "check the display, or see its messages with --verbose"
                                       : "see its messages with --verbose" },
      options);
}

int
dosbox_run (const EmulatorProgram *program, const RunOptions *options)
{
  const Fork *fork = fork_of (program);
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) argv = command_line (program, fork, options, &error);
  g_autofree char *adapter = argv ? passed_file_installed (ADAPTER, &error) : NULL;

  if (!adapter)
    return status_report (error);
  if (!video_driver (options))
    return status_refuse ("%s's window needs a display, and neither DISPLAY nor WAYLAND_DISPLAY "
                          "is set",
                          fork->title);
  return run_emulator (fork, argv, adapter, options);
}
