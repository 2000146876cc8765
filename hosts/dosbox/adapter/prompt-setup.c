/* Gives DOSBox's shell its drives, variables and directory. None of them passes through its parser.
 * */
#include "hosts/dosbox/adapter/prompt-setup.h"

#include "hostfs/names/codepage.h"
#include "hosts/dosbox/adapter/command.h"
#include "hosts/dosbox/adapter/mounts.h"
#include "hosts/dosbox/home.h"
#include "hosts/external/adapter/dry-run.h"

#include <string.h>

enum
{
  MCB_SIZE = 3 /* the offset of that field */
};

/* ---- Drives ---- */

/* Then that takes the place of the default C:. */
static gboolean
user_mounts_c (void)
{
  const RunOptions *options = process.options;
  g_autofree char *settings = NULL;

  return options->dosbox_conf && !run_options_have_drive (options, 'C')
         && g_file_test (options->dosbox_conf, G_FILE_TEST_IS_REGULAR)
         && g_file_get_contents (options->dosbox_conf, &settings, NULL, NULL)
         && g_regex_match_simple ("^[ \t@]*(img)?mount[ \t]+c\\b", settings,
                                  G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

/* Two DOSes that each cache an image would ruin it, so that is the plugin's alone. So is its Z:. */
static void
offer_drive (void *item, void *data G_GNUC_UNUSED)
{
  const DriveOption *drive = item;
  const char *obstacle = NULL;

  if (g_file_test (drive->path, G_FILE_TEST_IS_DIR) && drive->letter != 'Z'
      && !(drive->letter == 'C' && user_mounts_c ()))
    obstacle = mounts_add (drive);
  if (obstacle)
    process_exit (status_refuse ("drive %c: %s", drive->letter, obstacle));
}

/* ---- Variables ---- */

/* Puts it in the place of any of its name. Like SET, it only removes that if it has no value. */
static char **
set_variable (char **variables, const char *text)
{
  g_autofree Codepage *codepage = codepage_new (437, NULL);
  g_autofree char *converted = codepage_from_utf8 (codepage, text);
  const char *value = converted ? strchr (converted, '=') : NULL;
  g_autofree char *name = value ? g_ascii_strup (converted, value++ - converted) : NULL;
  g_autofree char *path = NULL;

  if (!name)
    process_exit (status_refuse ("--env %s: DOSBox's code page 437 lacks a character", text));
  if (strcmp (name, "PATH") == 0 && *value)
    path = g_strjoin (";", value, g_environ_getenv (variables, name), NULL);
  else if (strcmp (name, "PATH") == 0)
    return variables;
  return *value ? g_environ_setenv (variables, name, path ? path : value, TRUE)
                : g_environ_unsetenv (variables, name);
}

static char **
put_home_on_path (char **variables)
{
  const char *others = g_environ_getenv (variables, "PATH");
  g_autofree char *path
      = g_strdup_printf ("%s%s%c:\\", others ? others : "", others ? ";" : "", home_drive);

  return g_environ_setenv (variables, "PATH", path, TRUE);
}

static void
store_variables (uint16_t shell, char *const *variables)
{
  uint16_t segment = guest_dos_word (shell, PSP_ENVIRONMENT);
  gsize room = (gsize) guest_dos_word ((uint16_t) (segment - 1), MCB_SIZE) * PARAGRAPH;
  g_autoptr (GString) block = g_string_new (NULL);

  for (; *variables; variables++)
    g_string_append_len (block, *variables, (gssize) strlen (*variables) + 1);
  g_string_append_len (block, "\0\0", 3); /* the end, and a count of no more strings */
  if (block->len > room)
    process_exit (status_refuse ("--env: the variables need %zu bytes, and %s's shell has %zu",
                                 block->len, this_fork->title, room));
  emulated_pc_write (linear (segment, 0), block->str, (uint32_t) block->len);
}

static void
set_variables (void)
{
  uint16_t shell = guest_dos_word (guest_dos_psp (), PSP_PARENT);
  g_auto (GStrv) variables = guest_dos_variables (shell);

  for (char **text = process.options->env; text && *text; text++)
    variables = set_variable (variables, *text);
  variables = put_home_on_path (variables);
  store_variables (shell, variables);
}

static void
print_help (void)
{
  static const char text[]
      = "\r\nA plain command runs on the emulator's own DOS. To use dosplug:\r\n"
        "  DOSPLUG PROGRAM [ARGUMENTS]   runs a program or a batch file\r\n"
        "  DOSPLUG /DOS:4.00 PROGRAM     runs it on that version of DOS\r\n"
        "  SETDOS [VERSION]              lists the versions, or chooses one\r\n"
        "  DOSPLUG COMMAND               opens dosplug's own prompt\r\n";

  guest_dos_call_with_text (
      &(DosplugRegisters){ .ax = DOS_WRITE, .bx = DOSPLUG_STDOUT, .cx = sizeof text - 1 }, text);
}

void
prompt_set_up (void)
{
  g_autoptr (DryRun) dry_run = dry_run_new (TRUE);

  g_ptr_array_foreach (dry_run->drives, offer_drive, NULL);
  set_variables ();
  if (!guest_dos_enter_directory (dry_run->directory) && process.options->cwd)
    process_exit (status_refuse ("--cwd: %s's DOS has no directory %s", this_fork->title,
                                 dry_run->directory));
  print_help ();
}
