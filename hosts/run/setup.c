/* Applies a run's settings to a new instance, mounts its drives and sets its directory. */
#include "hosts/run/setup.h"

#include "hosts/run/dos-paths.h"
#include "hosts/run/drives/mounts.h"
#include "hosts/run/os-paths.h"

#include <string.h>

static gboolean
set_each (Session *session, const char *key, char *const *values)
{
  for (; values && *values; values++)
    if (!session_set (session, key, *values))
      return FALSE;
  return TRUE;
}

/* What can be read as a DOS path is one. */
static gboolean
set_directory (Session *session)
{
  const char *wanted = session->options->cwd;
  g_autofree char *as_dos_path = NULL;
  g_autofree char *path = NULL;

  if (!wanted || !g_file_test (wanted, G_FILE_TEST_IS_DIR))
    return session_set (session, "cwd", wanted);
  as_dos_path = dos_path_to_os (session, wanted);
  if (as_dos_path && g_file_test (as_dos_path, G_FILE_TEST_IS_DIR))
    return session_set (session, "cwd", wanted);
  path = os_path_to_dos (session, wanted);
  return session_set (session, "cwd", path ? path : wanted);
}

static gboolean
set_free_memory (Session *session)
{
  const uint16_t paragraphs = run_options_free_paragraphs (session->options);
  g_autofree char *text = paragraphs ? g_strdup_printf ("%u", paragraphs) : NULL;

  return session_set (session, "free-memory", text);
}

/* Where a booted DOS runs, the drives are mounted in the command, and nowhere else. */
static gboolean
set_drives (Session *session, gboolean on_library)
{
  return (session->own_dos && run_options_boot_image (session->options))
         || (mounts_add_drives (session) && (!on_library || mounts_add_scratch (session))
             && set_directory (session));
}

gboolean
setup_instance (Session *session)
{
  const RunOptions *options = session->options;
  const gboolean on_library = !run_options_use_own_dos (options);

  if (options->devices && !on_library)
    return session_fail (session, STATUS_FAILED, "--device needs dosplug's own DOS");
  if (options->dos_version && (on_library || run_options_boot_image (options)))
    return session_fail (session, STATUS_FAILED, "--dos-version is for --dos host");
  for (char **variable = options->env; variable && *variable; variable++)
    if (g_ascii_strncasecmp (*variable, "PATH=", strlen ("PATH=")) == 0)
      g_string_assign (session->path, *variable);
  return session_set (session, "dos", on_library ? options->dos : NULL)
         && set_each (session, "dos-for", options->dos_for)
         && session_set (session, "share", options->share ? "on" : NULL)
         && set_free_memory (session) && session_set (session, "files", options->files)
         && session_set (session, "country", options->country)
         && session_set (session, "codepage", options->codepage)
         && set_each (session, "net-share", options->net_shares)
         && set_each (session, "env", options->env) && set_drives (session, on_library);
}
