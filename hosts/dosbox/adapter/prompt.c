/* Carries out the command DOSPLUG [/DOS:NAME] PROGRAM [ARGUMENTS]. */
#include "hosts/dosbox/adapter/prompt.h"

#include "hosts/dosbox/adapter/mounts.h"
#include "hosts/dosbox/adapter/own-drives.h"
#include "hosts/dosbox/adapter/prompt-setup.h"
#include "hosts/dosbox/home.h"
#include "hosts/external/adapter/upper-memory.h"
#include "hosts/external/memfd.h"
#include "hosts/run/io/charset.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define DOS_SWITCH "/DOS:"
#define BLANKS " \t"
#define USAGE                                                                                      \
  "Runs a program on dosplug.\r\n\r\nDOSPLUG [" DOS_SWITCH "NAME] PROGRAM [ARGUMENTS]\r\n"

/* The command that is running. */
static struct
{
  /* What the shell has. */
  DriveOption *drives[DRIVE_COUNT]; /* as own_drives_identify gives them */
  int handles[STANDARD_HANDLES];    /* as own_drives_file_of_handle gives them */
  char *directory;

  RunOptions *options;
  char *first_dos; /* the personality that it began with */
  int null, messages;

  /* How it has ended. */
  uint8_t status;
  char *text;
} command;

/* The personality that a command has changed to, for the commands after it. */
static char *chosen_dos;

static void
append (char ***list, char *owned)
{
  guint length = *list ? g_strv_length (*list) : 0;

  *list = g_renew (char *, *list, length + 2);
  (*list)[length] = owned;
  (*list)[length + 1] = NULL;
}

/* ---- Its end ---- */

static void
tidy_up (void)
{
  size_t length = command.text ? MIN (strlen (command.text), STUB_TEXT_SIZE - 1) : 0;

  if (length)
    guest_dos_call_with_text (
        &(DosplugRegisters){ .ax = DOS_WRITE, .bx = DOSPLUG_STDERR, .cx = (uint16_t) length },
        command.text);
  g_clear_pointer (&command.text, g_free);
  upper_memory_give_back ();
  for (int drive = 0; drive < DRIVE_COUNT; drive++)
    if (command.drives[drive])
      {
        if (g_file_test (command.drives[drive]->path, G_FILE_TEST_IS_DIR))
          mounts_rescan (command.drives[drive]->letter);
        g_clear_pointer (&command.drives[drive], drive_option_free);
      }
}

static void
exit_to_shell (DosplugRegisters *registers)
{
  guest_call_final (DOS_EXIT | command.status, registers);
}

/* Ends DOSPLUG.COM, with that exit status and text for the user. */
static void
leave (int status, const char *text, DosplugRegisters *registers)
{
  command.status = (uint8_t) status;
  command.text = g_strdup (text);
  guest_call_sequence (tidy_up, exit_to_shell, registers);
}

static const char *
present_dos (void)
{
  return emulated_pc.session->api->get (emulated_pc.session->dos, "dos");
}

static void
note_chosen_dos (void)
{
  if (command.first_dos && strcmp (command.first_dos, present_dos ()) != 0)
    {
      g_free (chosen_dos);
      chosen_dos = g_strdup (present_dos ());
    }
  g_clear_pointer (&command.first_dos, g_free);
}

static void
after_end (int status, DosplugRegisters *registers)
{
  char text[STUB_TEXT_SIZE] = "";
  const gboolean has_text = pread (command.messages, text, sizeof text - 1, 0) > 0;
  g_autofree char *shown = charset_default_from_utf8 (has_text ? text : "");

  close (command.messages);
  close (command.null);
  run_options_free (command.options);
  leave (status, shown, registers);
}

/* ---- Its beginning ---- */

static void
inspect_shell (void)
{
  for (char letter = 'A'; letter <= 'Z'; letter++)
    command.drives[letter - 'A'] = letter == home_drive ? NULL : own_drives_identify (letter);
  for (uint16_t handle = 0; handle < (uint16_t) STANDARD_HANDLES; handle++)
    command.handles[handle] = own_drives_file_of_handle (handle);
  g_free (command.directory);
  command.directory = own_drives_current_directory ();
  upper_memory_take ();
}

static void
take_drives (RunOptions *options)
{
  for (int i = 0; i < DRIVE_COUNT; i++)
    {
      const DriveOption *drive = command.drives[i];

      if (drive && !run_options_have_drive (options, drive->letter))
        append (&options->drives, drive_option_to_text (drive));
    }
  g_clear_pointer (&options->cwd, g_free);
  if (run_options_have_drive (options, *command.directory))
    options->cwd = charset_default_to_utf8 (command.directory);
}

/* The shell's variables follow those of the options, but for COMSPEC, which names a program that
 * only DOSBox's DOS can run. */
static void
take_environment (RunOptions *options, uint16_t psp)
{
  g_auto (GStrv) variables = guest_dos_variables (psp);

  for (char **variable = variables; *variable; variable++)
    if (!g_str_has_prefix (*variable, "COMSPEC=") && strchr (*variable + 1, '='))
      append (&options->env, charset_default_to_utf8 (*variable));
}

static char *
take_tail (uint16_t psp)
{
  char tail[1 + TAIL_MAX + 1];

  emulated_pc_read (linear (psp, PSP_TAIL), tail, sizeof tail - 1);
  tail[1 + MIN ((uint8_t) tail[0], TAIL_MAX)] = '\0';
  return charset_default_to_utf8 (tail + 1);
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
open_session (uint16_t end_segment)
{
  int fds[STANDARD_HANDLES];
  uint32_t console = 0;
  Session *session;

  command.null = open ("/dev/null", O_RDWR | O_CLOEXEC);
  command.messages = memfd_new ("", 0);
  for (int handle = 0; handle < STANDARD_HANDLES; handle++)
    {
      fds[handle] = command.handles[handle] >= 0 ? command.handles[handle] : command.null;
      if (command.handles[handle] == HANDLE_IS_DEVICE)
        console |= (uint32_t) DOSPLUG_HOST_REDIRECT_STDIN << handle;
    }
  session = emulated_pc_open (command.options, fds, end_segment);
  session->host.flags = (session->host.flags | ALL_STREAMS_REDIRECTED) & ~console;
  session->error_fd = command.messages;
  emulated_pc.before_end = note_chosen_dos;
  emulated_pc.after_end = after_end;
}

/* It comes after the options, which may load the file that gives that name. */
static gboolean
create_session (gboolean has_own_dos)
{
  Session *session = emulated_pc.session;

  if (!session_create (session))
    return FALSE;
  if (chosen_dos && !has_own_dos)
    session->api->set (session->dos, "dos", chosen_dos);
  command.first_dos = g_strdup (present_dos ());
  return TRUE;
}

static gboolean
load (const char *program, const char *tail, DosplugRegisters *registers)
{
  Session *session = emulated_pc.session;
  DosplugStatus status = session->api->start (session->dos, program, tail, registers);

  return status == DOSPLUG_OK
         || session_fail (
             session, status == DOSPLUG_ERROR_NOT_FOUND ? STATUS_NOT_FOUND : STATUS_NOT_LOADABLE,
             "%s", session->api->message (session->dos));
}

/* Were the program started on another drive, its relative paths would name other files. DOSBox's
 * Z: holds none of the user's. */
static gboolean
check_drive (void)
{
  char letter = *command.directory;

  return command.options->cwd || letter == 'Z'
         || session_fail (emulated_pc.session, STATUS_FAILED,
                          "drive %c: is DOSBox's alone; map an image with --drive", letter);
}

static void
run_command (DosplugRegisters *registers)
{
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
      take_drives (command.options);
      take_environment (command.options, registers->es);
      open_session (registers->dx);
      if (check_drive () && create_session (dos != NULL) && load (program, rest, registers))
        emulated_pc_enter (registers);
      else
        emulated_pc_end (registers);
    }
}

void
prompt_start (DosplugRegisters *registers)
{
  g_autofree char *tail = g_strstrip (take_tail (registers->es));

  command.status = 0;
  if (strcmp (tail, HOME_SETUP_SWITCH) == 0)
    guest_call_sequence (prompt_set_up, exit_to_shell, registers);
  else
    guest_call_sequence (inspect_shell, run_command, registers);
}
