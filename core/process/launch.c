/* Installs DOS and starts the first program, as a shell would. A failure gets a message and not
 * only a code, since a person will read it. */
#include "core/process/launch.h"

#include <string.h>

#include "core/dos.h"
#include "core/drivers/boot.h"
#include "core/files/directories.h"
#include "core/process/exec.h"
#include "core/process/lookup.h"
#include "core/process/psp.h"
#include "core/process/sniff.h"

enum
{
  ENVIRONMENT_MAX = 0x7FF0,
  CMDLINE_MAX = 1023
};

static DosplugStatus
refuse (Dos *dos, DosplugStatus status, const char *subject, const char *reason)
{
  g_autofree char *readable = codepage_to_utf8 (dos->codepage, subject);

  for (char *at = readable; *at; at++)
    if (g_ascii_iscntrl (*at))
      *at = '?';
  dos_set_message (dos, "%s: %s", readable, reason);
  return status;
}

static DosplugStatus
install (Dos *dos)
{
  g_autoptr (GString) environment = g_string_new_len ("", 1);

  if (!kernel_install (dos, environment))
    return refuse (dos, DOSPLUG_ERROR_INVALID, "memory", "too little for DOS itself");
  for (uint8_t drive = DRIVE_COUNT; drive-- > 0;)
    letter_select (dos, drive);
  letter_select (dos, DRIVE_C);
  return DOSPLUG_OK;
}

/* "D:" alone is that drive, and a backslash at the end is forgiven. */
static DosplugStatus
enter_directory (Dos *dos, const char *directory)
{
  const char *name = directory;
  const uint8_t letter = path_take_drive (dos, &name);
  Path path;
  const DosError error
      = *name ? path_parse_text (dos, directory, &path) : path_begin (dos, letter, name, &path);

  if (!error)
    path_drop_separator (&path);
  if (error || path.wild || directory_change (dos, &path))
    return refuse (dos, DOSPLUG_ERROR_INVALID, directory,
                   "no such directory on a DOS drive, or one deeper than 63 characters");
  letter_select (dos, path.letter);
  return DOSPLUG_OK;
}

static bool
is_long (const char *tail)
{
  return strlen (tail) > TAIL_MAX;
}

static DosplugStatus
check_tail (Dos *dos, const char *name, const char *tail)
{
  const size_t most
      = has_quirk (dos, QUIRK_LONG_COMMAND_LINE) ? CMDLINE_MAX - strlen (name) : TAIL_MAX;

  if (strlen (tail) <= most)
    return DOSPLUG_OK;
  dos_set_message (dos, "the command tail is %zu bytes long, and DOS allows %zu", strlen (tail),
                   most);
  return DOSPLUG_ERROR_INVALID;
}

static void
add_variable (GString *environment, const char *prefix, const char *value)
{
  g_string_append (environment, prefix);
  g_string_append_len (environment, value, (gssize) strlen (value) + 1);
}

/* It replaces the environment of the process that stands in for the first program's parent. */
static DosplugStatus
store_environment (Dos *dos, const GString *environment)
{
  const Far field = PSP_FIELD (dos->kernel.shell, environment);
  const uint32_t size = (uint32_t) environment->len;
  uint16_t block = guest_word (&dos->guest, field), largest = 0;

  if (size > ENVIRONMENT_MAX)
    return refuse (dos, DOSPLUG_ERROR_INVALID, "the environment", "longer than DOS's 32 KiB");
  if (block)
    memory_free (dos, block);
  guest_set_word (&dos->guest, field, 0);
  if (memory_allocate (dos, paragraphs_for (size + 2), &block, &largest))
    return refuse (dos, DOSPLUG_ERROR_INVALID, "memory", "too little for DOS itself");
  memory_set_owner (dos, block, dos->kernel.shell);
  guest_store (&dos->guest, far_at (block, 0), environment->str, size);
  guest_set_word (&dos->guest, far_at (block, size), 0);
  guest_set_word (&dos->guest, field, block);
  return DOSPLUG_OK;
}

static DosplugStatus
set_environment (Dos *dos, const Launch *how, const char *comspec, const char *name,
                 const char *tail)
{
  g_autoptr (GString) environment = g_string_new (NULL);
  g_autofree char *line = g_strconcat (name, tail, NULL);

  for (guint i = 0; i < how->environment->len; i++)
    {
      const char *variable = g_ptr_array_index (how->environment, i);

      if (!how->has_own_comspec && g_str_has_prefix (variable, "COMSPEC="))
        add_variable (environment, "COMSPEC=", comspec);
      else if (!is_long (tail) || !g_str_has_prefix (variable, "CMDLINE="))
        add_variable (environment, "", variable);
    }
  if (is_long (tail))
    add_variable (environment, "CMDLINE=", line);
  g_string_append_c (environment, '\0');
  return store_environment (dos, environment);
}

/* As COMMAND.COM does, the first two words go into the FCBs. DOS 7 marks a tail that
 * has been cut off with a length of 127. */
static void
parse_arguments (const Dos *dos, const char *tail, ExecRequest *request)
{
  const size_t length = MIN (strlen (tail), (size_t) TAIL_MAX);
  uint8_t status = 0;

  request->tail[0] = (uint8_t) (length + is_long (tail));
  memcpy (&request->tail[1], tail, length);
  request->tail[1 + length] = '\r';
  tail = fcb_parse (dos, tail, PARSE_SKIP_DELIMITER, &request->fcbs[0], &status);
  tail += strcspn (tail, " \t,;=/");
  fcb_parse (dos, tail, PARSE_SKIP_DELIMITER, &request->fcbs[1], &status);
}

static DosplugStatus
explain (Dos *dos, const char *name, DosError error)
{
  switch (error)
    {
    case DOS_OK:
      return DOSPLUG_OK;
    case DOS_ERROR_NOT_ENOUGH_MEMORY:
      return refuse (dos, DOSPLUG_ERROR_NOT_LOADABLE, name, "too big to fit in memory");
    case DOS_ERROR_INVALID_DATA:
      return refuse (dos, DOSPLUG_ERROR_INVALID, name, "less memory is free than was asked for");
    case DOS_ERROR_BAD_FORMAT:
      return refuse (dos, DOSPLUG_ERROR_NOT_LOADABLE, name, "empty, truncated or damaged");
    case DOS_ERROR_SHARING_VIOLATION:
      return refuse (dos, DOSPLUG_ERROR_NOT_LOADABLE, name, "another process has it open");
    default:
      return refuse (dos, DOSPLUG_ERROR_NOT_LOADABLE, name, "cannot be read");
    }
}

/* With drivers to load first, the program is only made ready. */
static DosError
start_or_boot (Dos *dos, const Launch *how, const Program *program, const ExecRequest *request,
               Registers *r)
{
  return *how->drivers ? boot_prepare (dos, how->drivers, request, r)
                       : exec_start (dos, program, request, r);
}

static DosplugStatus
load_program (Dos *dos, const Launch *how, Path *path, const ExecRequest *request, Registers *r)
{
  Program program;
  const DosError error = exec_open (dos, path, &program);

  if (error)
    return explain (dos, path->text, error);

  const char *problem = sniff_problem (&program);
  const DosplugStatus status
      = problem ? refuse (dos, DOSPLUG_ERROR_NOT_LOADABLE, path->text, problem)
                : explain (dos, path->text, start_or_boot (dos, how, &program, request, r));

  exec_close (dos, &program);
  return status;
}

/* With no path, it makes a process that has no program. */
static DosplugStatus
start_process (Dos *dos, const Launch *how, const char *comspec, Path *path, const char *tail,
               Registers *r)
{
  ExecRequest request = { .name = path ? path->text : "",
                          .return_address = stub_address (dos, STUB_AFTER_LAST_PROGRAM),
                          .room = how->room };
  DosplugStatus status = check_tail (dos, request.name, tail);

  if (!status)
    status = set_environment (dos, how, comspec, request.name, tail);
  if (status)
    return status;
  parse_arguments (dos, tail, &request);
  return path ? load_program (dos, how, path, &request, r)
              : explain (dos, "the process", start_or_boot (dos, how, NULL, &request, r));
}

/* The whole path keeps the shell from taking a file such as COPY.BAT for a command of its own. */
static DosplugStatus
start_batch_file (Dos *dos, const Launch *how, const Path *batch, Registers *r)
{
  g_autofree char *tail = g_strconcat (" /C ", batch->text, how->tail, NULL);
  Path shell;

  if (!lookup_batch_shell (dos, how, &shell))
    return refuse (dos, DOSPLUG_ERROR_NOT_LOADABLE, batch->text,
                   "a batch file, and there is no COMMAND.COM to run it");
  return start_process (dos, how, lookup_comspec (dos, how, NULL), &shell, tail, r);
}

static DosplugStatus
start (Dos *dos, const Launch *how, Registers *r)
{
  Path path;

  if (!how->program)
    return start_process (dos, how, lookup_comspec (dos, how, NULL), NULL, how->tail, r);
  if (!lookup_program (dos, how, &path))
    return refuse (dos, DOSPLUG_ERROR_NOT_FOUND, how->program, "no such program");
  if (is_batch_file (&path))
    return start_batch_file (dos, how, &path, r);
  return start_process (dos, how, lookup_comspec (dos, how, &path), &path, how->tail, r);
}

static DosplugStatus
check_drivers (Dos *dos, char *const *lines)
{
  for (; *lines; lines++)
    {
      g_autofree char *file = g_strndup (*lines, strcspn (*lines, " "));
      const char *problem = dos->personality->profile.layout == LAYOUT_1
                                ? "DOS 1 has no device drivers"
                                : boot_check_driver (dos, *lines);

      if (problem)
        return refuse (dos, DOSPLUG_ERROR_INVALID, file, problem);
    }
  return DOSPLUG_OK;
}

DosplugStatus
launch (Dos *dos, const Launch *how, Registers *r)
{
  DosplugStatus status = dos->kernel.shell ? DOSPLUG_OK : install (dos);

  if (!status && how->directory)
    status = enter_directory (dos, how->directory);
  if (!status)
    status = check_drivers (dos, how->drivers);
  if (status)
    return status;
  status = start (dos, how, r);
  dos_update_fast_paths (dos);
  return status;
}
