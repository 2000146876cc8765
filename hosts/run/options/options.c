/* Parses and checks the options of a run. One table serves parsing, help, copying and freeing. */
#include "hosts/run/options/options.h"

#include "hosts/run/options/options-file.h"
#include "hosts/run/options/status.h"

#include <string.h>

enum
{
  MEMORY_MIN_KIB = 64,
  MEMORY_MAX_KIB = 640,
  PARAGRAPHS_PER_KIB = 64,
  TIMEOUT_MAX_SECONDS = 1000000000,
  FIRST_DOS_YEAR = 1980,
  LAST_DOS_YEAR = 2099
};

/* Values are taken as file names, which GLib leaves as they are in every locale. */
#define FLAG(field) G_OPTION_ARG_NONE, offsetof (RunOptions, field)
#define TEXT(field) G_OPTION_ARG_FILENAME, offsetof (RunOptions, field)
#define LIST(field) G_OPTION_ARG_FILENAME_ARRAY, offsetof (RunOptions, field)

static const RunOption table[] = {
  { "config", TEXT (config), "FILE", "Read more options (default $DOSPLUG_CONFIG)" },
  { "host", TEXT (host), "NAME", "The emulator (default unicorn; see dosplug hosts)" },
  { "emulator", TEXT (emulator), "NAME|FILE", "The DOSBox or QEMU program to start" },
  { "dos", TEXT (dos), "NAME|FILE", "The personality (default msdos-5.00)" },
  { "dos-for", LIST (dos_for), "PROGRAM=NAME", "A personality for one program" },
  { "drive", LIST (drives), "X=PATH[,OPTION...]", "Map a drive (default C=.)" },
  { "cwd", TEXT (cwd), "DOSPATH|DIR", "The first drive and directory" },
  { "env", LIST (env), "KEY[=VALUE]", "Set a variable for the guest, or pass on your own" },
  { "host-paths", FLAG (host_paths), NULL, "Turn paths among the arguments into DOS paths" },
  { "text", FLAG (text), NULL, "Convert line ends and characters on the standard streams" },
  { "memory", TEXT (memory), "KIB", "Conventional memory, 64 to 640 (default 640)" },
  { "free-memory", TEXT (free_memory), "KIB", "Leave the program exactly this much of it" },
  { "no-xms", FLAG (no_xms), NULL, "Leave out the XMS driver" },
  { "no-ems", FLAG (no_ems), NULL, "Leave out expanded memory" },
  { "dos-version", TEXT (dos_version), "X.YY", "The version that --dos host reports" },
  { "timeout", TEXT (timeout), "SECONDS", "Stop the program after this long" },
  { "share", FLAG (share), NULL, "Enforce sharing modes and locks inside the run" },
  { "aux", TEXT (aux), "FILE", "Connect AUX and COMn to a file or device" },
  { "printer", TEXT (printer), "FILE", "Append PRN and LPTn to a file" },
  { "files", TEXT (files), "COUNT", "How many files may be open, 8 to 255 (default 60)" },
  { "country", TEXT (country), "CODE", "The country, by dialling code (default 1)" },
  { "codepage", TEXT (codepage), "NUMBER", "The code page (default 437)" },
  { "clock", TEXT (clock), "ISO-TIME", "Freeze the clock, as in 1994-05-31T06:22:00" },
  { "device", LIST (devices), "FILE[,ARGUMENTS]", "Load a device driver, as CONFIG.SYS would" },
  { "net-share", LIST (net_shares), "NAME=PATH", "Declare a share that the guest may attach" },
  { "window", FLAG (window), NULL, "Show DOSBox's window" },
  { "dosbox-conf", TEXT (dosbox_conf), "FILE", "Your DOSBox settings" },
  { "trace", TEXT (trace), "FILE", "Record each DOS call; - prints them on standard error" },
  { "summary", FLAG (summary), NULL, "Count the calls and errors" },
  { "verbose", FLAG (verbose), NULL, "Report calls that DOS does not know" },
  { 0 },
};

static const RunOption *const table_end = table + G_N_ELEMENTS (table) - 1;

const RunOption *
run_option_table (void)
{
  return table;
}

RunOptions *
run_options_new (void)
{
  return g_new0 (RunOptions, 1);
}

RunOptions *
run_options_copy (const RunOptions *options)
{
  RunOptions *copy = g_memdup2 (options, sizeof *options);

  for (const RunOption *option = table; option < table_end; option++)
    {
      void *field = G_STRUCT_MEMBER_P (copy, option->offset);

      if (option->kind == G_OPTION_ARG_FILENAME)
        *(char **) field = g_strdup (*(char **) field);
      else if (option->kind == G_OPTION_ARG_FILENAME_ARRAY)
        *(char ***) field = g_strdupv (*(char ***) field);
    }
  copy->command = g_strdupv (options->command);
  return copy;
}

void
run_options_free (RunOptions *options)
{
  for (const RunOption *option = table; option < table_end; option++)
    {
      if (option->kind == G_OPTION_ARG_FILENAME)
        g_free (G_STRUCT_MEMBER (char *, options, option->offset));
      else if (option->kind == G_OPTION_ARG_FILENAME_ARRAY)
        g_strfreev (G_STRUCT_MEMBER (char **, options, option->offset));
    }
  g_strfreev (options->command);
  g_free (options);
}

GOptionGroup *
run_options_group (RunOptions *options)
{
  GOptionGroup *group
      = g_option_group_new ("run", "Run options:", "Show the run options", NULL, NULL);

  for (const RunOption *option = table; option < table_end; option++)
    {
      const GOptionEntry entries[] = {
        { option->name, 0, 0, option->kind, G_STRUCT_MEMBER_P (options, option->offset),
          option->help, option->value },
        { 0 },
      };

      g_option_group_add_entries (group, entries);
    }
  return group;
}

/* ---- Values: each gives 0 for one that is absent or malformed ---- */

uint16_t
run_options_end_segment (const RunOptions *options)
{
  guint64 kib = MEMORY_MAX_KIB;

  if (options->memory
      && !g_ascii_string_to_unsigned (options->memory, 10, MEMORY_MIN_KIB, MEMORY_MAX_KIB, &kib,
                                      NULL))
    return 0;
  return (uint16_t) (kib * PARAGRAPHS_PER_KIB);
}

uint16_t
run_options_free_paragraphs (const RunOptions *options)
{
  char *end = NULL;
  const double kib = options->free_memory ? g_ascii_strtod (options->free_memory, &end) : 0;

  return kib >= 1 && kib <= MEMORY_MAX_KIB && !*end ? (uint16_t) (kib * PARAGRAPHS_PER_KIB) : 0;
}

/* As DOS's versions are written: 3.3 is 3.30. */
uint16_t
run_options_dos_version (const RunOptions *options)
{
  g_auto (GStrv) parts = g_strsplit (options->dos_version ? options->dos_version : "", ".", 2);
  const char *fraction = parts[0] && parts[1] ? parts[1] : "0";
  guint64 major = 0, minor = 0;

  if (!parts[0] || !g_ascii_string_to_unsigned (parts[0], 10, 1, UINT8_MAX, &major, NULL)
      || strlen (fraction) > 2 || !g_ascii_string_to_unsigned (fraction, 10, 0, 99, &minor, NULL))
    return 0;
  return (uint16_t) (major << 8 | (strlen (fraction) == 1 ? minor * 10 : minor));
}

gboolean
run_options_use_own_dos (const RunOptions *options)
{
  return options->dos
         && (g_ascii_strcasecmp (options->dos, "host") == 0 || run_options_boot_image (options));
}

const char *
run_options_boot_image (const RunOptions *options)
{
  static const char prefix[] = "boot=";

  return options->dos && g_ascii_strncasecmp (options->dos, prefix, strlen (prefix)) == 0
             ? options->dos + strlen (prefix)
             : NULL;
}

int64_t
run_options_timeout (const RunOptions *options)
{
  char *end = NULL;
  double seconds = options->timeout ? g_ascii_strtod (options->timeout, &end) : 0;

  if (!(seconds > 0 && seconds <= TIMEOUT_MAX_SECONDS) || *end)
    return 0;
  return MAX ((int64_t) (seconds * G_USEC_PER_SEC), 1);
}

/* DOS has no time zones: the guest sees the time as it was written, whatever zone follows it. */
int64_t
run_options_clock (const RunOptions *options)
{
  g_autoptr (GTimeZone) utc = NULL;
  g_autoptr (GDateTime) time = NULL;

  if (!options->clock)
    return 0;
  utc = g_time_zone_new_utc ();
  for (const char *const *rest = (const char *const[]){ "", ":00", "T00:00:00", NULL };
       *rest && !time; rest++)
    {
      g_autofree char *text = g_strconcat (options->clock, *rest, NULL);

      time = g_date_time_new_from_iso8601 (text, utc);
    }
  if (!time || g_date_time_get_year (time) < FIRST_DOS_YEAR
      || g_date_time_get_year (time) > LAST_DOS_YEAR)
    return 0;
  return g_date_time_to_unix (time) * G_USEC_PER_SEC + g_date_time_get_utc_offset (time)
         + g_date_time_get_microsecond (time);
}

static const char *
drive_text (const RunOptions *options, char letter)
{
  for (char **text = options->drives; text && *text; text++)
    if (g_ascii_toupper (**text) == letter)
      return *text;
  return NULL;
}

gboolean
run_options_have_drive (const RunOptions *options, char letter)
{
  return drive_text (options, letter) != NULL;
}

DriveOption *
run_options_drive (const RunOptions *options, char letter)
{
  const char *text = drive_text (options, letter);

  return text ? drive_option_parse (text, NULL) : NULL;
}

gboolean
run_options_check (const RunOptions *options, GError **error)
{
  for (char **text = options->drives; text && *text; text++)
    {
      DriveOption *drive = drive_option_parse (*text, error);

      if (!drive)
        return FALSE;
      drive_option_free (drive);
    }
  if (!run_options_end_segment (options))
    return status_set (error, STATUS_FAILED, "--memory %s: expected %d to %d (KiB)",
                       options->memory, MEMORY_MIN_KIB, MEMORY_MAX_KIB);
  if (options->free_memory && !run_options_free_paragraphs (options))
    return status_set (error, STATUS_FAILED, "--free-memory %s: expected 1 to %d (KiB)",
                       options->free_memory, MEMORY_MAX_KIB);
  if (options->dos_version && !run_options_dos_version (options))
    return status_set (error, STATUS_FAILED, "--dos-version %s: write it as 5.00 or 3.31",
                       options->dos_version);
  if (options->timeout && !run_options_timeout (options))
    return status_set (error, STATUS_FAILED, "--timeout %s: expected a number of seconds above 0",
                       options->timeout);
  if (options->clock && !run_options_clock (options))
    return status_set (error, STATUS_FAILED,
                       "--clock %s: expected a time from %d to %d, as in 1994-05-31T06:22:00",
                       options->clock, FIRST_DOS_YEAR, LAST_DOS_YEAR);
  return TRUE;
}

/* ---- Command lines ---- */

/* A KEY alone takes this process's value, and is dropped if there is none. */
static void
pass_on_variables (char **variables)
{
  char **kept = variables;

  for (char **variable = variables; variable && *variable; variable++)
    {
      g_autofree char *given = g_steal_pointer (variable);

      if (!*given || strchr (given, '='))
        *kept++ = g_steal_pointer (&given);
      else if (g_getenv (given))
        *kept++ = g_strconcat (given, "=", g_getenv (given), NULL);
    }
}

static gboolean
parse (RunOptions *options, GOptionContext *context, char *const *argv, const char *default_config,
       GError **error)
{
  g_autofree char *config = NULL;
  g_auto (GStrv) words = g_strdupv ((char **) argv);
  char **rest;

  g_option_context_set_strict_posix (context, TRUE);
  if (!g_option_context_parse_strv (context, &words, error))
    return FALSE;
  rest = words + 1;
  if (g_strcmp0 (*rest, "--") == 0)
    rest++;
  g_strfreev (options->command);
  options->command = *rest ? g_strdupv (rest) : NULL;
  config = options->config ? g_steal_pointer (&options->config) : g_strdup (default_config);
  if (config && *config && !options_file_apply (config, options, error))
    return FALSE;
  pass_on_variables (options->env);
  return run_options_check (options, error);
}

gboolean
run_options_parse (RunOptions *options, GOptionContext *context, char *const *argv, GError **error)
{
  g_autofree char *default_config = g_strdup (g_getenv (CONFIG_VARIABLE));

  g_unsetenv (CONFIG_VARIABLE);
  return parse (options, context, argv, default_config, error);
}

char **
run_options_to_argv (const RunOptions *options)
{
  GPtrArray *words = g_ptr_array_new ();

  for (const RunOption *option = table; option < table_end; option++)
    {
      const void *field = G_STRUCT_MEMBER_P (options, option->offset);

      if (option->kind == G_OPTION_ARG_NONE && *(const gboolean *) field)
        g_ptr_array_add (words, g_strconcat ("--", option->name, NULL));
      else if (option->kind == G_OPTION_ARG_FILENAME && *(char *const *) field)
        g_ptr_array_add (words,
                         g_strconcat ("--", option->name, "=", *(char *const *) field, NULL));
      else if (option->kind == G_OPTION_ARG_FILENAME_ARRAY)
        for (char **value = *(char **const *) field; value && *value; value++)
          g_ptr_array_add (words, g_strconcat ("--", option->name, "=", *value, NULL));
    }
  g_ptr_array_add (words, g_strdup ("--"));
  for (char **word = options->command; word && *word; word++)
    g_ptr_array_add (words, g_strdup (*word));
  g_ptr_array_add (words, NULL);
  return (char **) g_ptr_array_free (words, FALSE);
}

RunOptions *
run_options_from_argv (char *const *words, GError **error)
{
  RunOptions *options = run_options_new ();
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_auto (GStrv) argv = NULL;

  g_strv_builder_add (builder, "dosplug");
  for (; *words; words++)
    g_strv_builder_add (builder, *words);
  argv = g_strv_builder_end (builder);
  g_option_context_set_help_enabled (context, FALSE);
  g_option_context_set_main_group (context, run_options_group (options));
  if (parse (options, context, argv, NULL, error))
    return options;
  run_options_free (options);
  return NULL;
}

char *
run_options_to_text (const RunOptions *options)
{
  g_auto (GStrv) words = run_options_to_argv (options);

  for (char **word = words; *word; word++)
    {
      g_autofree char *plain = *word;

      *word = g_shell_quote (plain);
    }
  return g_strjoinv (" ", words);
}

RunOptions *
run_options_from_text (const char *text, GError **error)
{
  g_auto (GStrv) words = NULL;

  return g_shell_parse_argv (text, NULL, &words, error) ? run_options_from_argv (words, error)
                                                        : NULL;
}
