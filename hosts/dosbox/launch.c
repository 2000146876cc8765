/* Starts DOSBox with our adapter preloaded. */
#include "hosts/dosbox/launch.h"

#include "hosts/common/status.h"
#include "hosts/dosbox/home.h"
#include "hosts/remote/supervisor.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define PROGRAM "dosbox"
#define ADAPTER "hosts/dosbox/.libs/dosbox-adapter.so"

/* The user's file is read after these. With a window, DOSBox's defaults stand: they suit games. */
static const char window_settings[] = "[sdl]\nwaitonerror=false\n";
static const char headless_settings[] = "[sdl]\nwaitonerror=false\n"
                                        "[render]\nframeskip=10\nscaler=none\n"
                                        "[cpu]\ncore=dynamic\ncycles=max\n"
                                        "[mixer]\nnosound=true\n"
                                        "[midi]\nmididevice=none\n"
                                        "[joystick]\njoysticktype=none\n";

/* And this after it. */
static const char no_screen[] = "[sdl]\nfullscreen=false\noutput=surface\npriority=normal,normal\n";

const char *
dosbox_lacks (void)
{
  return supervisor_lacks (PROGRAM, "the package dosbox", ADAPTER);
}

/* A letter for DOSPLUG.COM's drive. Z: is DOSBox's, and Y: is the first for a program that is on no
 * drive; users begin at the other end. */
static char
home_letter (const RunOptions *options)
{
  for (char letter = 'X'; letter > 'C'; letter--)
    if (!drives_include (options, letter))
      return letter;
  return 'B';
}

static gboolean
add_settings (GStrvBuilder *argv, const char *settings, GError **error)
{
  g_autofree char *path = supervisor_lend_data (settings, strlen (settings), error);

  if (path)
    g_strv_builder_add_many (argv, "-conf", path, NULL);
  return path != NULL;
}

/* DOSBox would pass over a file that it cannot read, and say nothing. */
static gboolean
add_user_settings (GStrvBuilder *argv, const char *path, GError **error)
{
  gboolean is_directory = g_file_test (path, G_FILE_TEST_IS_DIR);

  if (is_directory || access (path, R_OK) != 0)
    return status_set (error, STATUS_FAILED, "--dosbox-conf %s: %s", path,
                       g_strerror (is_directory ? EISDIR : errno));
  g_strv_builder_add_many (argv, "-conf", path, NULL);
  return TRUE;
}

/* At the prompt our commands come before the user's [autoexec], which may then use DOSPLUG. A run
 * of one program leaves that section out. */
static char **
command_line (const RunOptions *options, const char *home, GError **error)
{
  g_autoptr (GStrvBuilder) argv = g_strv_builder_new ();
  g_autofree char *mount = g_strdup_printf ("@Z:\\MOUNT %s " HOME_DIRECTORY " >NUL", home);
  g_autofree char *call = g_strdup_printf ("@CALL %s:\\" HOME_BATCH, home);
  g_autofree char *settings
      = g_strjoin ("\n", options->window ? window_settings : headless_settings, "[autoexec]", mount,
                   call, "", NULL);

  g_strv_builder_add (argv, PROGRAM);
  if (!add_settings (argv, settings, error)
      || (options->dosbox_conf && !add_user_settings (argv, options->dosbox_conf, error))
      || (!options->window && !add_settings (argv, no_screen, error)))
    return NULL;
  if (options->command)
    g_strv_builder_add_many (argv, "-noautoexec", "-c", mount, "-c", call, NULL);
  return g_strv_builder_end (argv);
}

int
dosbox_run (const RunOptions *options)
{
  const char home[] = { home_letter (options), '\0' };
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) argv = command_line (options, home, &error);
  g_autofree char *adapter = argv ? supervisor_lend_adapter (ADAPTER, &error) : NULL;
  g_autofree char *preload = g_strjoin (" ", adapter, g_getenv ("LD_PRELOAD"), NULL);
  /* Huge pages halve the time that DOSBox takes to fill its tables. */
  g_autofree char *tunables
      = g_strjoin (":", "glibc.malloc.hugetlb=1", g_getenv ("GLIBC_TUNABLES"), NULL);
  const Variable env[] = {
    { "LD_PRELOAD", preload },
    { "GLIBC_TUNABLES", tunables },
    { HOME_VARIABLE, home },
    { "SDL_VIDEODRIVER", options->window ? NULL : "dummy" },
    { "SDL_AUDIODRIVER", options->window ? NULL : "dummy" },
    { NULL, NULL },
  };

  if (!adapter)
    return status_report (error);
  return supervisor_run (
      &(Emulator){ "DOSBox", (const char *const *) argv, env, "Exit to error: " }, options);
}
