/* The table of hosts, and `dosplug hosts`. */
#include "cli/hosts.h"

#include "cli/commands.h"
#include "hosts/common/locate.h"
#include "hosts/common/module.h"
#include "hosts/common/status.h"
#include "hosts/dosbox/launch.h"
#include "hosts/qemu/launch.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

typedef int (*HostRun) (const RunOptions *options);

/* A host is either a module (hosts/common/module.h), or two functions in the command. */
typedef struct
{
  const char *name, *summary;
  const char *build_package, *run_package; /* what a module needs */
  const char *(*lacks) (void);             /* NULL if usable, or such as "the package dosbox" */
  HostRun run;
} Host;

/* The first is the default. */
static const Host hosts[] = {
  { "unicorn", "Unicorn: a bare CPU with an FPU", .build_package = "libunicorn-dev",
    .run_package = "libunicorn2" },
  { "x86emu", "libx86emu: a bare CPU without an FPU", .build_package = "libx86emu-dev",
    .run_package = "libx86emu3" },
  { "dosbox", "DOSBox: a whole PC, with a screen if you want one", .lacks = dosbox_lacks,
    .run = dosbox_run },
  { "qemu", "QEMU: a whole PC, with no screen", .lacks = qemu_lacks, .run = qemu_run },
};

/* The host's run function, or NULL and what it lacks. */
static HostRun
load (const Host *host, char **lacking)
{
  g_autofree char *built = NULL;
  g_autofree char *path = NULL;
  void *module;

  if (host->run)
    {
      *lacking = g_strdup (host->lacks ());
      return *lacking ? NULL : host->run;
    }
  built = g_strdup_printf ("hosts/.libs/%s.so", host->name);
  path = locate (PLACE_PKGLIB, built);
  module = path ? dlopen (path, RTLD_LAZY | RTLD_LOCAL) : NULL;
  if (!path)
    *lacking = g_strdup_printf ("the package %s, and a new build", host->build_package);
  else if (!module)
    *lacking = g_strdup_printf ("the package %s (%s)", host->run_package, dlerror ());
  return module ? (HostRun) dlsym (module, "dosplug_host_run") : NULL;
}

static int
refuse_unknown (const char *name)
{
  g_autoptr (GString) known = g_string_new (NULL);

  for (size_t i = 0; i < G_N_ELEMENTS (hosts); i++)
    g_string_append_printf (known, "%s%s", i ? ", " : "", hosts[i].name);
  return status_refuse ("unknown host %s; the hosts are %s", name, known->str);
}

/* The first of the given options that only DOSBox can honour, or NULL. */
static const char *
dosbox_option (const RunOptions *options)
{
  if (options->window)
    return "--window";
  if (options->dosbox_conf)
    return "--dosbox-conf";
  return options->dos && g_ascii_strcasecmp (options->dos, "host") == 0 ? "--dos host" : NULL;
}

int
hosts_run (const RunOptions *options)
{
  const Host *host = hosts;
  g_autofree char *lacking = NULL;
  HostRun run;

  while (options->host && g_ascii_strcasecmp (host->name, options->host) != 0)
    if (++host == hosts + G_N_ELEMENTS (hosts))
      return refuse_unknown (options->host);
  if (dosbox_option (options) && strcmp (host->name, "dosbox") != 0)
    return status_refuse ("%s needs --host dosbox", dosbox_option (options));
  run = load (host, &lacking);
  return run ? run (options) : status_refuse ("the host %s lacks %s", host->name, lacking);
}

int
command_hosts (char **argv)
{
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GError) error = NULL;
  int count = (int) g_strv_length (argv);

  g_option_context_set_summary (context,
                                "List each host as usable, or name the package that it lacks.");
  if (!g_option_context_parse (context, &count, &argv, &error))
    return status_report (error);
  if (count > 1)
    return status_refuse ("hosts takes no arguments");
  for (const Host *host = hosts; host < hosts + G_N_ELEMENTS (hosts); host++)
    {
      g_autofree char *lacking = NULL;

      if (load (host, &lacking))
        printf ("%-8s usable  %s%s\n", host->name, host->summary,
                host == hosts ? " (default)" : "");
      else
        printf ("%-8s lacks %s\n", host->name, lacking);
    }
  return 0;
}
