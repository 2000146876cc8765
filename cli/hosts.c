/* Finds a host by the table of hosts, runs a program on it, and lists them for `dosplug hosts`. */
#include "cli/hosts.h"

#include "cli/commands.h"
#include "hosts/dosbox/launcher/launch.h"
#include "hosts/qemu/launcher/launch.h"
#include "hosts/run/locate.h"
#include "hosts/run/module.h"
#include "hosts/run/options/status.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

/* A host is either a module (hosts/run/module.h), or another program. */
typedef struct
{
  const char *name, *summary;
  const char *build_package, *run_package; /* what a module needs */
  EmulatorProgram *(*find) (const char *host, const char *path, GError **error);
  int (*run) (const EmulatorProgram *program, const RunOptions *options);
} Host;

/* In the order of preference. */
static const Host hosts[] = {
  { "unicorn", "a bare CPU with an FPU", .build_package = "libunicorn-dev",
    .run_package = "libunicorn2" },
  { "x86emu", "a bare CPU without an FPU", .build_package = "libx86emu-dev",
    .run_package = "libx86emu3" },
  { "dosbox", "a whole PC, with a screen if you want one", .find = dosbox_find, .run = dosbox_run },
  { "dosbox-staging", "a whole PC, with a screen if you want one", .find = dosbox_find,
    .run = dosbox_run },
  { "dosbox-x", "a whole PC, with a screen if you want one", .find = dosbox_find,
    .run = dosbox_run },
  { "qemu", "a whole PC, with no screen", .find = qemu_find, .run = qemu_run },
};

static const Host *const hosts_end = hosts + G_N_ELEMENTS (hosts);

/* A host, and what was found of it on this machine. */
typedef struct
{
  const Host *host;
  void *module;
  EmulatorProgram *program;
  GError *error; /* with STATUS_NOT_FOUND, its message is what the host lacks */
} Found;

static void
found_clear (Found *found)
{
  g_clear_pointer (&found->program, emulator_program_free);
  g_clear_error (&found->error);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Found, found_clear)

static void *
load_module (const Host *host, GError **error)
{
  g_autofree char *built = g_strdup_printf ("hosts/.libs/%s.so", host->name);
  g_autofree char *path = locate (INSTALL_PKGLIB, built);
  void *module = path ? dlopen (path, RTLD_LAZY | RTLD_LOCAL) : NULL;

  if (!path)
    status_set (error, STATUS_NOT_FOUND, "the package %s, and a new build", host->build_package);
  else if (!module)
    status_set (error, STATUS_NOT_FOUND, "the package %s (%s)", host->run_package, dlerror ());
  return module;
}

static Found
find (const Host *host, const char *path)
{
  Found found = { .host = host };

  if (host->find)
    found.program = host->find (host->name, path, &found.error);
  else
    found.module = load_module (host, &found.error);
  return found;
}

static gboolean
is_lacking (const Found *found)
{
  return found->error && g_error_matches (found->error, STATUS_ERROR, STATUS_NOT_FOUND);
}

/* ---- Running a program ---- */

static const Host *
host_named (const char *name)
{
  for (const Host *host = hosts; host < hosts_end; host++)
    if (g_ascii_strcasecmp (host->name, name) == 0)
      return host;
  return NULL;
}

gboolean
hosts_is_dosbox (const char *name)
{
  const Host *host = host_named (name);

  return host && host->run == dosbox_run;
}

static gboolean
is_slow (const Found *found)
{
  __typeof__ (dosplug_host_is_slow) *ask
      = found->module ? (__typeof__ (ask)) dlsym (found->module, "dosplug_host_is_slow") : NULL;

  return ask && ask ();
}

/* The first host that is there, but a DOSBox before a slow Unicorn. If none is, what the first
 * lacks. */
static Found
find_default (void)
{
  Found first = find (hosts, NULL);

  for (const Host *host = hosts + 1; host < hosts_end && (first.error || is_slow (&first)); host++)
    if (first.error || host->run == dosbox_run)
      {
        Found found = find (host, NULL);
        const gboolean is_there = !found.error;

        found_clear (is_there ? &first : &found);
        if (is_there)
          return found;
      }
  return first;
}

/* The host that a program is, whatever its name. */
static Found
find_by_program (const char *path)
{
  Found dosbox = find (host_named ("dosbox"), path), qemu;

  if (!dosbox.program || dosbox.program->is_recognised)
    return dosbox;
  qemu = find (host_named ("qemu"), path);
  found_clear (qemu.error ? &qemu : &dosbox);
  return qemu.program ? qemu : dosbox;
}

static int
refuse_unknown (const char *name)
{
  g_autoptr (GString) known = g_string_new (NULL);

  for (const Host *host = hosts; host < hosts_end; host++)
    g_string_append_printf (known, "%s%s", host > hosts ? ", " : "", host->name);
  return status_refuse ("unknown host %s; the hosts are %s", name, known->str);
}

/* The first of the given options that only a DOSBox can honour, or NULL. */
static const char *
dosbox_option (const RunOptions *options)
{
  if (options->window)
    return "--window";
  if (options->dosbox_conf)
    return "--dosbox-conf";
  return options->dos && g_ascii_strcasecmp (options->dos, "host") == 0 ? "--dos host" : NULL;
}

static int
run (const Found *found, const RunOptions *options)
{
  const Host *host = found->host;

  if (dosbox_option (options) && host->run != dosbox_run)
    return status_refuse ("%s needs --host dosbox", dosbox_option (options));
  if (run_options_boot_image (options) && host->run != qemu_run)
    return status_refuse ("--dos boot= needs --host qemu");
  if (options->emulator && !host->find)
    return status_refuse ("--emulator is for DOSBox and QEMU; the host %s is a library",
                          host->name);
  if (found->error && is_lacking (found))
    return status_refuse ("the host %s lacks %s", host->name, found->error->message);
  if (found->error)
    return status_report (found->error);
  if (host->run)
    return host->run (found->program, options);
  return ((__typeof__ (dosplug_host_run) *) dlsym (found->module, "dosplug_host_run")) (options);
}

int
hosts_run (const RunOptions *options)
{
  const Host *host = options->host ? host_named (options->host) : NULL;
  g_autofree char *program = options->emulator ? g_find_program_in_path (options->emulator) : NULL;
  g_auto (Found) found = { .host = NULL };

  if (options->host && !host)
    return refuse_unknown (options->host);
  if (options->emulator && !program)
    return status_refuse ("--emulator %s: no such program", options->emulator);
  found = host ? find (host, program) : program ? find_by_program (program) : find_default ();
  return run (&found, options);
}

/* ---- The listing ---- */

static char *
version_of (const Found *found)
{
  __typeof__ (dosplug_host_version) *version;

  if (found->program)
    return g_strdup_printf ("%s (%s)", found->program->version, found->program->path);
  version = (__typeof__ (version)) dlsym (found->module, "dosplug_host_version");
  return version ? version () : g_strdup (found->host->name);
}

/* Runs one of our own programs, in a process of its own. Returns why that failed, or NULL. */
static char *
try_host (const Host *host)
{
  g_autofree char *tools = locate (INSTALL_DATA, "dos");
  const char *const argv[]
      = { "/proc/self/exe", "run", "--host", host->name, "--timeout", "20", "Z:\\SETDOS", NULL };
  g_autoptr (GError) error = NULL;
  g_autofree char *complaint = NULL;
  int status;

  if (g_spawn_sync (tools, (char **) argv, NULL, G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL,
                    &complaint, &status, &error)
      && status == 0)
    return NULL;
  if (error)
    return g_strdup (error->message);
  if (!g_str_has_prefix (complaint, "dosplug: "))
    return g_strdup ("a trial run ended abnormally");
  return g_strdelimit (g_strchomp (g_strdup (complaint + strlen ("dosplug: "))), "\n", ' ');
}

static void
list_host (const Host *host, gboolean is_default)
{
  g_auto (Found) found = find (host, NULL);
  g_autofree char *version = found.error ? NULL : version_of (&found);
  g_autofree char *failure = found.error ? NULL : try_host (host);

  printf ("%-15s ", host->name);
  if (found.error)
    printf ("%s %s\n", is_lacking (&found) ? "lacks" : "fails  ", found.error->message);
  else if (failure)
    printf ("fails   %s: %s\n", version, failure);
  else
    printf ("usable  %s: %s%s\n", version, host->summary, is_default ? " (default)" : "");
  fflush (stdout);
}

int
command_hosts (char **argv)
{
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GError) error = NULL;
  int count = (int) g_strv_length (argv);
  gboolean only_names = FALSE;
  const GOptionEntry entries[] = {
    { "names", 0, 0, G_OPTION_ARG_NONE, &only_names, "Only list the names", NULL },
    { 0 },
  };
  g_auto (Found) chosen = { .host = NULL };

  g_option_context_add_main_entries (context, entries, NULL);
  g_option_context_set_summary (context, "Run a program on each host. List its version if that "
                                         "works, and otherwise what it lacks or why it fails.");
  if (!g_option_context_parse (context, &count, &argv, &error))
    return status_report (error);
  if (count > 1)
    return status_refuse ("hosts takes no arguments");
  if (!only_names)
    chosen = find_default ();
  for (const Host *host = hosts; host < hosts_end; host++)
    if (only_names)
      puts (host->name);
    else
      list_host (host, host == chosen.host);
  return 0;
}
