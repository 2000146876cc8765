/* Finds the project's files by starting from the file that holds this code. */
#include "hosts/run/locate.h"

#include "hosts/run/options/status.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <sys/auxv.h>

/* How far below the build directory a program or module can be. */
#define BUILD_DEPTH 3

static const char *const directories[] = {
  [INSTALL_BIN] = BINDIR,       [INSTALL_LIB] = LIBDIR,
  [INSTALL_PKGLIB] = PKGLIBDIR, [INSTALL_LIBEXEC] = PKGLIBEXECDIR,
  [INSTALL_DATA] = PKGDATADIR,
};

static char *
own_directory (void)
{
  Dl_info own, program;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how the kernel gives it
  const void *in_program = (const void *) getauxval (AT_PHDR);
  gboolean in_module = dladdr (directories, &own) && dladdr (in_program, &program)
                       && own.dli_fbase != program.dli_fbase;
  g_autofree char *self = realpath (in_module ? own.dli_fname : "/proc/self/exe", NULL);

  return g_path_get_dirname (self ? self : "/");
}

/* Where `target` is now, given that `configured` is now at `actual`. */
static char *
follow_move (const char *target, const char *configured, const char *actual)
{
  g_auto (GStrv) to = g_strsplit (target, "/", -1);
  g_auto (GStrv) from = g_strsplit (configured, "/", -1);
  g_autoptr (GString) path = g_string_new (".");
  guint shared = 0;

  while (from[shared] && g_strcmp0 (from[shared], to[shared]) == 0)
    shared++;
  for (guint i = shared; from[i]; i++)
    g_string_append (path, *from[i] ? "/.." : "");
  for (guint i = shared; to[i]; i++)
    g_string_append_printf (path, "/%s", to[i]);
  return g_canonicalize_filename (path->str, actual);
}

static char *
if_exists (char *path)
{
  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    g_clear_pointer (&path, g_free);
  return path;
}

char *
locate (InstallDirectory directory, const char *built)
{
  static const InstallDirectory code_directories[]
      = { INSTALL_BIN, INSTALL_PKGLIB, INSTALL_LIBEXEC };
  g_autofree char *here = own_directory ();
  g_autofree char *name = g_path_get_basename (built);
  g_autofree char *installed = g_build_filename (directories[directory], name, NULL);
  g_autoptr (GString) up = g_string_new (here);
  char *found = NULL;

  for (size_t i = 0; i < G_N_ELEMENTS (code_directories) && !found; i++)
    found = if_exists (follow_move (installed, directories[code_directories[i]], here));
  for (int depth = 0; depth < BUILD_DEPTH && !found; depth++)
    {
      g_autofree char *mark
          = if_exists (g_build_filename (g_string_append (up, "/..")->str, "config.status", NULL));

      if (mark)
        return if_exists (g_canonicalize_filename (built, up->str));
    }
  return found ? found : if_exists (g_steal_pointer (&installed));
}

const DosplugApi *
locate_library (GError **error)
{
  const char *chosen = g_getenv ("DOSPLUG_LIBRARY");
  g_autofree char *path = chosen && *chosen ? g_strdup (chosen)
                                            : locate (INSTALL_LIB, "plugin/.libs/libdosplug.so.0");
  void *library = dlopen (path ? path : "libdosplug.so.0", RTLD_NOW | RTLD_LOCAL);
  DosplugEntry entry = library ? (DosplugEntry) dlsym (library, "dosplug_entry") : NULL;
  const DosplugApi *api = entry ? entry (DOSPLUG_ABI_VERSION) : NULL;

  if (!api)
    status_set (error, STATUS_FAILED, "cannot load the library: %s",
                entry ? "it speaks another version of the ABI" : dlerror ());
  return api;
}
