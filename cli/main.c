/* Starts the dosplug command, and chooses its subcommand. */
#include "cli/commands.h"
#include "hosts/run/locate.h"
#include "hosts/run/options/options.h"
#include "hosts/run/options/status.h"

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* These subcommands are a program of their own, so that `run` does not load their libraries. */
static int
command_regression (char **argv)
{
  g_autofree char *path = locate (INSTALL_LIBEXEC, "cli/regression/dosplug-regression");

  if (!path)
    return status_refuse ("%s needs dosplug-regression, which is not installed", argv[0]);
  /* The others run programs with options of their own, to which the file must not be added. */
  if (strcmp (argv[0], "diff") != 0)
    g_unsetenv (CONFIG_VARIABLE);
  argv[-1] = path;
  execv (path, argv - 1);
  return status_refuse ("%s: %s", path, g_strerror (errno));
}

static const struct
{
  const char *name, *summary;
  int (*run) (char **argv);
} commands[] = {
  { "run", "Run a DOS program or a batch file", command_run },
  { "shell", "Open a DOS prompt", command_shell },
  { "path", "Convert paths between this machine and DOS", command_path },
  { "dosbox", "Open DOSBox's prompt, with the command DOSPLUG", command_dosbox },
  { "hosts", "List the emulators that can be used", command_hosts },
  { "personalities", "List the DOSes, or show how two differ", command_personalities },
  { "diff", "Find the call that makes a program differ on two DOSes", command_regression },
  { "test", "Run a suite of such comparisons", command_regression },
  { "conform", "Score a DOS against the answers of real kernels", command_regression },
  { "replay", "Feed a recorded trace to the library", command_regression },
};

static int
print_help (void)
{
  puts ("Usage: dosplug COMMAND [OPTION...] [ARGUMENT...]\n       dosplug PROGRAM.EXE "
        "[ARGUMENT...]\n\nRun DOS programs on the dosplug "
        "library.\n\nCommands:");
  for (size_t i = 0; i < G_N_ELEMENTS (commands); i++)
    printf ("  %-15s %s\n", commands[i].name, commands[i].summary);
  puts ("\nOptions:\n  --help          Show this help; after a command, its options\n  --version   "
        "    Show the version");
  return 0;
}

/* Otherwise the first file to be opened would become a standard stream. */
static void
fill_standard_descriptors (void)
{
  for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
    if (fcntl (fd, F_GETFD) < 0)
      open ("/dev/null", O_RDWR);
}

/* `dosplug PROGRAM.EXE`, or a path, as binfmt_misc gives it. No command has a dot or a slash. */
static int
run_program (char **argv, int count)
{
  g_autofree char **words = g_new0 (char *, (gsize) count + 3);

  words[0] = (char *) "run";
  words[1] = (char *) "--";
  memcpy (words + 2, argv, (size_t) count * sizeof *argv);
  g_set_prgname ("dosplug run");
  return command_run (words);
}

int
main (int argc, char **argv)
{
  g_autoptr (GString) known = NULL;

  fill_standard_descriptors ();
  setlocale (LC_CTYPE, "");
  if (argc > 1 && (strcmp (argv[1], "--help") == 0 || strcmp (argv[1], "-h") == 0))
    return print_help ();
  if (argc > 1 && strcmp (argv[1], "--version") == 0)
    return puts (PACKAGE_STRING) == EOF;
  for (size_t i = 0; argc > 1 && i < G_N_ELEMENTS (commands); i++)
    if (strcmp (argv[1], commands[i].name) == 0)
      {
        g_autofree char *name = g_strconcat ("dosplug ", argv[1], NULL);

        g_set_prgname (name);
        return status_end (commands[i].run (argv + 1));
      }
  if (argc > 1 && *argv[1] != '-' && strpbrk (argv[1], "./\\"))
    return status_end (run_program (argv + 1, argc - 1));
  known = g_string_new (NULL);
  for (size_t i = 0; i < G_N_ELEMENTS (commands); i++)
    g_string_append_printf (known, "%s, ", commands[i].name);
  if (argc < 2)
    return status_refuse ("expected one of %s--help or --version", known->str);
  return status_refuse ("unknown command %s; expected one of %s--help or --version", argv[1],
                        known->str);
}
