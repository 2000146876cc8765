/* The command DOSPLUG [/DOS:NAME] PROGRAM [ARGUMENTS]. */
#include "hosts/dosbox/prompt.h"

#include "hosts/dosbox/batch.h"
#include "hosts/dosbox/files.h"
#include "hosts/dosbox/home.h"
#include "hosts/dosbox/rehearsal.h"
#include "hosts/remote/nameless.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define DOS_SWITCH "/DOS:"
#define BLANKS " \t"
#define USAGE                                                                                      \
  "Runs a program on dosplug.\r\n\r\nDOSPLUG [" DOS_SWITCH "NAME] PROGRAM [ARGUMENTS]\r\n"

enum
{
  TAIL_MAX = 127,
  ENVIRONMENT_MAX = 0x8000
};

/* The command that is running. */
static struct
{
  RunOptions *options;
  int null, messages;
} command;

static void
append (char ***list, char *owned)
{
  guint length = *list ? g_strv_length (*list) : 0;

  *list = g_renew (char *, *list, length + 2);
  (*list)[length] = owned;
  (*list)[length + 1] = NULL;
}

/* DOSBox's code page is 437. */
static char *
to_utf8 (const char *text, size_t length)
{
  return g_convert (text, (gssize) length, "UTF-8", "CP437", NULL, NULL, NULL);
}

/* ---- Before DOSBox starts ---- */

/* Then that takes the place of the default C:. */
static gboolean
user_mounts_c (void)
{
  const RunOptions *options = process.options;
  g_autofree char *settings = NULL;

  return options->dosbox_conf && !drives_include (options, 'C')
         && g_file_test (options->dosbox_conf, G_FILE_TEST_IS_REGULAR)
         && g_file_get_contents (options->dosbox_conf, &settings, NULL, NULL)
         && g_regex_match_simple ("^[ \t@]*(img)?mount[ \t]+c\\b", settings,
                                  G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

/* Two DOSes that each cache an image would ruin it, so that is the plugin's alone. */
static void
offer_drive (char letter, const char *path, const char *options)
{
  if (g_file_test (path, G_FILE_TEST_IS_DIR) && !(letter == 'C' && user_mounts_c ()))
    batch_mount (letter, path, options);
}

void
prompt_prepare (void)
{
  const RunOptions *options = process.options;
  g_autoptr (Rehearsal) rehearsal = rehearsal_new (offer_drive);
  const char *directory = rehearsal->directory;

  for (char **variable = options->env; variable && *variable; variable++)
    if (!strpbrk (*variable, "%<>|\r\n"))
      batch_add ("SET %s%s", *variable,
                 g_ascii_strncasecmp (*variable, "PATH=", strlen ("PATH=")) ? "" : ";%PATH%");
  batch_add ("%.2s >NUL", directory);
  batch_add ("CD %s >NUL", directory + 2);
}

/* ---- A command ---- */

/* Sends DOSPLUG.COM to its end, with that exit status and text for the user. */
static void
leave (int status, const char *text, DosplugRegisters *registers)
{
  uint16_t segment = machine.stub_segment;

  g_strlcpy (machine.stub->text, text, sizeof machine.stub->text);
  *registers = (DosplugRegisters){ .ax = (uint8_t) status,
                                   .cx = (uint16_t) strlen (machine.stub->text),
                                   .sp = sizeof (Stub),
                                   .ds = segment,
                                   .es = segment,
                                   .ss = segment,
                                   .cs = segment,
                                   .ip = command_entry (ENTRY_FINISH) };
}

static void
carry_on (int status, DosplugRegisters *registers)
{
  char text[STUB_TEXT_SIZE] = "";
  g_autofree char *shown = NULL;

  if (pread (command.messages, text, sizeof text - 1, 0) > 0)
    shown = g_convert_with_fallback (text, -1, "CP437", "UTF-8", "?", NULL, NULL, NULL);
  leave (status, shown ? shown : text, registers);
  close (command.messages);
  close (command.null);
  run_options_free (command.options);
}

static void
take_drives (RunOptions *options, uint8_t current, const Survey *survey)
{
  for (int drive = 0; drive < DRIVE_COUNT; drive++)
    if (surveyed.directories[drive] && !drives_include (options, (char) ('A' + drive)))
      append (&options->drives,
              g_strdup_printf ("%c=%s%s", 'A' + drive, surveyed.directories[drive],
                               surveyed.read_only[drive] ? ",ro" : ""));
  g_clear_pointer (&options->cwd, g_free);
  if (drives_include (options, (char) ('A' + current)))
    {
      g_autofree char *directory
          = to_utf8 (survey->directory, strnlen (survey->directory, sizeof survey->directory));

      options->cwd = g_strdup_printf ("%c:\\%s", 'A' + current, directory);
    }
}

/* The shell's variables follow those of the options, but for COMSPEC, which names a program that
 * only DOSBox's DOS can run. */
static void
take_environment (RunOptions *options, uint16_t psp)
{
  g_autofree char *block = g_malloc0 (ENVIRONMENT_MAX + 2);
  uint16_t segment;

  machine_read (linear (psp, PSP_ENVIRONMENT), &segment, sizeof segment);
  machine_read (linear (segment, 0), block, ENVIRONMENT_MAX);
  for (const char *variable = block; *variable; variable += strlen (variable) + 1)
    if (!g_str_has_prefix (variable, "COMSPEC=") && strchr (variable + 1, '='))
      append (&options->env, to_utf8 (variable, strlen (variable)));
}

static char *
take_tail (uint16_t psp)
{
  char tail[1 + TAIL_MAX];

  machine_read (linear (psp, PSP_TAIL), tail, sizeof tail);
  return to_utf8 (tail + 1, MIN ((uint8_t) tail[0], TAIL_MAX));
}

/* The next word, which ends at a blank or before a switch. Free it. */
static char *
take_word (const char **rest, const char *ends)
{
  const char *word = *rest + strspn (*rest, BLANKS);

  *rest = *word ? word + 1 + strcspn (word + 1, ends) : word;
  return g_strndup (word, (gsize) (*rest - word));
}

/* What the shell has redirected is a stream; the rest is the window. */
static void
open_session (uint16_t end_segment, const Survey *survey)
{
  int fds[STANDARD_HANDLES];
  uint32_t console = 0;
  Session *session;

  command.null = open ("/dev/null", O_RDWR | O_CLOEXEC);
  command.messages = nameless_new ("", 0);
  for (int handle = 0; handle < STANDARD_HANDLES; handle++)
    {
      fds[handle] = surveyed.handles[handle] ? fileno (surveyed.handles[handle]) : command.null;
      if (surveyed.handles[handle])
        fflush (surveyed.handles[handle]);
      else if (!survey->is_nul[handle])
        console |= (uint32_t) DOSPLUG_HOST_REDIRECT_STDIN << handle;
    }
  session = machine_open (command.options, fds, end_segment);
  session->host.flags = (session->host.flags | MACHINE_REDIRECTED) & ~console;
  session->error_fd = command.messages;
  machine.carry_on = carry_on;
}

static gboolean
load (const char *program, const char *tail, DosplugRegisters *registers)
{
  Session *session = machine.session;
  DosplugStatus status = session->api->start (session->dos, program, tail, registers);

  return status == DOSPLUG_OK
         || session_fail (
             session, status == DOSPLUG_ERROR_NOT_FOUND ? STATUS_NOT_FOUND : STATUS_NOT_LOADABLE,
             "%s", session->api->message (session->dos));
}

/* Were the program started on another drive, its relative paths would name other files. DOSBox's
 * Z: holds none of the user's. */
static gboolean
check_drive (char letter)
{
  return command.options->cwd || letter == 'Z'
         || session_fail (machine.session, STATUS_FAILED,
                          "drive %c: is DOSBox's alone; map an image with --drive", letter);
}

void
prompt_start (uint16_t end_segment, uint8_t drive, DosplugRegisters *registers)
{
  const Survey *survey = (const Survey *) machine.stub->text;
  g_autofree char *tail = take_tail (registers->es);
  const char *rest = tail + strspn (tail, BLANKS);
  g_autofree char *dos = g_ascii_strncasecmp (rest, DOS_SWITCH, strlen (DOS_SWITCH))
                             ? NULL
                             : take_word (&rest, BLANKS);
  g_autofree char *program = take_word (&rest, BLANKS "/");

  if (!*program || *program == '/')
    leave (STATUS_FAILED, USAGE, registers);
  else
    {
      command.options = run_options_copy (process.options);
      if (dos)
        {
          g_free (command.options->dos);
          command.options->dos = g_ascii_strdown (dos + strlen (DOS_SWITCH), -1);
        }
      take_drives (command.options, drive, survey);
      take_environment (command.options, registers->es);
      open_session (end_segment, survey);
      if (check_drive ((char) ('A' + drive)) && session_create (machine.session)
          && load (program, rest, registers))
        machine_enter (registers);
      else
        machine_end (registers);
    }
  files_forget_survey ();
}
