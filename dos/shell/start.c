/* Parses COMMAND's own command line, takes over its vectors and handles, and gives them back. */
#include "start.h"

#include "commands/commands.h"
#include "commands/console.h"
#include "language/execute.h"
#include "language/expand.h"
#include "language/kept.h"
#include "language/program.h"
#include "language/prompt.h"
#include "language/words.h"
#include "system/dos.h"
#include "system/environment.h"
#include "system/input.h"
#include "system/output.h"
#include "system/paths.h"
#include "system/resident.h"
#include "system/text.h"

#define ENVIRONMENT_MAX 32768U

enum
{
  ENVIRONMENT_MIN = 160,
  ENVIRONMENT_SPARE = 512,
  COMMAND_VECTOR = 0x2E * 4
};

typedef struct
{
  const char *command; /* of /C or /K, or NULL */
  bool exits_after_it;
  bool skips_autoexec;
  uint16_t environment_size;
  char directory[PATH_SIZE];
} Options;

static NORETURN void
print_help (void)
{
  print ("Runs commands and batch files.\n\n"
         "COMMAND [path] [device] [/E:bytes] [/F] [/P] [/Y] [/C command | /K command]\n"
         "  path    The directory of COMMAND.COM, for COMSPEC.\n"
         "  device  Where input and output go, as with CTTY.\n");
  print ("  /E  A fixed size for the environment, from 160 to 32768. Otherwise it grows.\n"
         "  /F  Answers Fail to critical errors.\n"
         "  /P  Runs \\AUTOEXEC.BAT, unless /D is given, and ignores EXIT.\n"
         "  /Y  Asks before each line of a batch file.\n"
         "  /C  Runs the command and exits.\n"
         "  /K  Runs the command and stays.\n\n"
         "These commands are built in. Each explains itself with /?.\n\n");
  command_print_names ();
  shell_exit ();
}

/* A tail of over 126 bytes is in CMDLINE, after the shell's name. It must not reach a program. */
static void
read_tail (char *tail)
{
  const uint8_t length = far_byte (psp, PSP_TAIL);

  if (length > TAIL_MAX && environment_find ("CMDLINE"))
    {
      if (!environment_get (tail, LINE_SIZE, "CMDLINE"))
        fail_on_long_line ();
      text_copy (tail, LINE_SIZE, word_end (skip_delimiters (tail), "/"));
      environment_set ("CMDLINE", NULL, false);
      return;
    }
  far_read (psp, PSP_TAIL + 1, tail, TAIL_MAX + 1);
  tail[length <= TAIL_MAX ? length : TAIL_MAX + 1] = '\0';
  tail[strcspn (tail, "\r\n")] = '\0';
}

static void
take_environment_size (Options *options, const char *word)
{
  const char *at = word + 2 + (word[2] == ':');
  uint16_t size;

  if (take_number (&at, &size) && !*at && size >= ENVIRONMENT_MIN && size <= ENVIRONMENT_MAX)
    options->environment_size = size;
  else
    complain ("%s is ignored: expected a size from 160 to 32768", word);
}

/* A wrong switch does not stop the shell, which some program may be counting on. */
static void
take_switch (Options *options, const char *word)
{
  if (is_text (word, "/?"))
    print_help ();
  else if (starts_with (word, "/E"))
    take_environment_size (options, word);
  else if (is_text (word, "/D"))
    options->skips_autoexec = true;
  else if (is_text (word, "/F"))
    kept.never_asks = true;
  else if (is_text (word, "/P"))
    kept.is_permanent = true;
  else if (is_text (word, "/Y"))
    kept.is_stepping = true;
  else if (!is_text (word, "/MSG") && !is_text (word, "/LOW"))
    complain ("%s is ignored: no such switch; see COMMAND /?", word);
}

/* Where a program has made - the switch character, it starts the shell with -C. */
static void
parse (Options *options, const char *tail)
{
  char word[PATH_SIZE];

  for (tail = skip_delimiters (tail); *tail; tail = skip_delimiters (tail))
    {
      if (is_one_of (*tail, "/-") && is_one_of (tail[1], "CcKk"))
        {
          options->exits_after_it = to_upper (tail[1]) == 'C';
          options->command = skip_delimiters (tail + 2);
          return;
        }
      take_word (&tail, word, "");
      if (*word == '/')
        take_switch (options, word);
      else if (path_is_directory (word))
        path_copy (options->directory, word);
      else if (!console_start_on (word))
        complain ("%s is ignored: it is neither a directory nor a device", word);
    }
}

static bool
is_own_file (char *path)
{
  const Handle file = dos_open (path, OPEN_READ);
  char start[RESIDENT_HEAD_SIZE];
  uint16_t done;

  if (file == NO_HANDLE)
    return false;
  dos_read (file, start, sizeof start, &done);
  dos_close (file);
  return done == sizeof start && resident_has_head (start);
}

/* DOS 2 does not tell a program its name. */
static bool
find_own_file (char *path)
{
  path_copy (path, resident.shell_path);
  return *path || (environment_get (path, PATH_SIZE, "COMSPEC") && is_own_file (path))
         || program_find_on_path ("COMMAND.COM", path, is_own_file);
}

/* The resident part reloads the transient from this path, wherever the current directory is then.
 */
static void
settle_own_path (const char *directory)
{
  char given[PATH_SIZE], path[PATH_SIZE];

  path_copy (given, directory);
  path_enter (given, "COMMAND.COM");
  if (*directory && path_short (path, given))
    environment_set ("COMSPEC", path, true);
  if (!find_own_file (given) || !path_short (path, given)
      || !text_copy (resident.shell_path, SHORT_PATH_SIZE, path))
    return;
  if (!environment_find ("COMSPEC"))
    environment_set ("COMSPEC", path, true);
}

/* INT 2Eh belongs to the outermost shell, whose environment is the master copy. */
static void
take_command_interrupt (void)
{
  far_read (0, COMMAND_VECTOR, kept.old_command_interrupt, sizeof kept.old_command_interrupt);
  if (kept.is_permanent || !resident_is_at (kept.old_command_interrupt[1]))
    {
      far_set_word (0, COMMAND_VECTOR, resident.command_interrupt);
      far_set_word (0, COMMAND_VECTOR + 2, psp);
    }
}

static void
open_prompt (const Options *options)
{
  uint16_t attributes;

  prompt_start ();
  if (!environment_find ("PROMPT"))
    environment_set ("PROMPT", "$P$G", true);
  if (options->command)
    return;
  if (kept.is_permanent && !options->skips_autoexec
      && dos_attributes ("\\AUTOEXEC.BAT", &attributes))
    text_copy (line, LINE_SIZE, "\\AUTOEXEC.BAT");
  else if (input_is_keyboard ())
    {
      print_version ();
      print ("\nCOMMAND /? lists the commands%s\n", kept.is_permanent ? "." : ", and EXIT leaves.");
    }
}

void
shell_start (void)
{
  char tail[LINE_SIZE];
  Options options;

  kept.echo = true;
  kept.end = kept.frames;
  far_read (psp, PSP_HANDLES, kept.first_handles, HANDLE_COUNT);
  speaker = "COMMAND";
  memset (&options, 0, sizeof options);
  read_tail (tail);
  parse (&options, tail);
  kept.environment_grows = !options.environment_size;
  if (!environment_resize (kept.environment_grows ? environment_used () + ENVIRONMENT_SPARE
                                                  : options.environment_size))
    {
      job_has_failed ();
      fail ("not enough memory for the environment");
    }
  settle_own_path (options.directory);
  take_command_interrupt ();
  console_review ();
  if (!options.exits_after_it || kept.is_permanent)
    open_prompt (&options);
  if (options.command && dos_major () >= 7)
    expand_typed_line (options.command + (*options.command == '@'));
  else if (options.command)
    text_copy (line, LINE_SIZE, options.command + (*options.command == '@'));
}

/* MS-DOS's shell always exits with 0, and batch files that start one may count on it. Any other
 * parent, such as a make, is told the status. */
void
shell_exit (void)
{
  resident_set_mode (MODE_SWITCHING);
  console_restore ();
  if (far_word (0, COMMAND_VECTOR + 2) == psp)
    far_write (0, COMMAND_VECTOR, kept.old_command_interrupt, sizeof kept.old_command_interrupt);
  far_set_word (psp, PSP_PARENT, resident.old_parent);
  far_write (psp, PSP_VECTORS, resident.old_vectors, sizeof resident.old_vectors);
  for (;;)
    int21 (0x4C00 | (resident_is_at (resident.old_parent) ? 0 : kept.exit_status), 0, 0, 0);
}
