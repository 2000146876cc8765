/* The first program. A person is waiting on it, so a failure gets words rather than a code. */
#include "core/process/launch.h"

#include <string.h>

#include "core/dos.h"
#include "core/files/directories.h"
#include "core/process/exec.h"
#include "core/process/sniff.h"

enum
{
  ENVIRONMENT_MAX = 0x7FF0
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
install (Dos *dos, const Launch *how)
{
  g_autoptr (GString) environment = g_string_new (NULL);

  for (guint i = 0; i < how->environment->len; i++)
    {
      g_string_append (environment, g_ptr_array_index (how->environment, i));
      g_string_append_c (environment, '\0');
    }
  g_string_append_c (environment, '\0');
  if (environment->len > ENVIRONMENT_MAX)
    return refuse (dos, DOSPLUG_ERROR_INVALID, "the environment", "longer than DOS's 32 KiB");
  if (!kernel_install (dos, environment))
    return refuse (dos, DOSPLUG_ERROR_INVALID, "memory", "too little for DOS itself");
  for (uint8_t drive = DRIVE_COUNT; drive-- > 0;)
    drive_select (dos, drive);
  drive_select (dos, DRIVE_C);
  return DOSPLUG_OK;
}

/* "D:" alone is that drive, and a backslash at the end is forgiven. */
static DosplugStatus
enter_directory (Dos *dos, const char *directory)
{
  const bool is_open_ended = !*directory || strchr (":\\/", directory[strlen (directory) - 1]);
  g_autofree char *dotted = g_strconcat (directory, is_open_ended ? "." : "", NULL);
  Path path;

  if (path_parse_text (dos, dotted, &path) || path.wild || directory_change (dos, &path))
    return refuse (dos, DOSPLUG_ERROR_INVALID, directory,
                   "no such directory on a DOS drive, or one deeper than 63 characters");
  drive_select (dos, path.drive);
  return DOSPLUG_OK;
}

static bool
is_file (Dos *dos, const char *name, Path *path)
{
  FsEntry entry;

  return path_parse_text (dos, name, path) == DOS_OK && !path->wild
         && path_reach (dos, path) == DOS_OK && !path->device
         && fs_stat (path->fs, path_on_drive (path), &entry) == DOS_OK
         && !(entry.attributes & FS_DIRECTORY);
}

static bool
find_in (Dos *dos, const char *directory, const char *program, Path *path)
{
  static const char *const extensions[] = { ".COM", ".EXE", "" };
  const size_t length = strlen (directory);
  const char *separator
      = length && !is_separator (directory[length - 1]) && directory[length - 1] != ':' ? "\\" : "";

  for (size_t i = 0; i < G_N_ELEMENTS (extensions); i++)
    {
      g_autofree char *name = g_strconcat (directory, separator, program, extensions[i], NULL);

      if (is_file (dos, name, path))
        return true;
    }
  return false;
}

static bool
find_program (Dos *dos, const Launch *how, Path *path)
{
  if (find_in (dos, "", how->program, path))
    return true;
  if (strpbrk (how->program, "\\/:"))
    return false;
  for (guint i = 0; i < how->environment->len; i++)
    {
      const char *variable = g_ptr_array_index (how->environment, i);
      g_auto (GStrv) directories = g_strsplit (
          g_str_has_prefix (variable, "PATH=") ? variable + strlen ("PATH=") : "", ";", 0);

      for (char **directory = directories; *directory; directory++)
        if (find_in (dos, *directory, how->program, path))
          return true;
    }
  return false;
}

/* As COMMAND.COM does, the first two words go into the FCBs. */
static void
parse_arguments (const Dos *dos, const char *tail, ExecRequest *request)
{
  const size_t length = strlen (tail);
  uint8_t status = 0;

  request->tail[0] = (uint8_t) length;
  memcpy (&request->tail[1], tail, length);
  request->tail[1 + length] = '\r';
  tail = name_read_argument (dos, tail, PARSE_SKIP_DELIMITER, &request->fcbs[0], &status);
  tail += strcspn (tail, " \t,;=/");
  name_read_argument (dos, tail, PARSE_SKIP_DELIMITER, &request->fcbs[1], &status);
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

static DosplugStatus
start_program (Dos *dos, const Launch *how, ExecRequest request, Registers *r)
{
  Program program;
  Path path;

  if (!find_program (dos, how, &path))
    return refuse (dos, DOSPLUG_ERROR_NOT_FOUND, how->program, "no such program");

  const DosError error = exec_open (dos, &path, &program);

  if (error)
    return explain (dos, path.text, error);

  const char *objection = sniff_objection (&program);

  request.name = path.text;

  const DosplugStatus status
      = objection ? refuse (dos, DOSPLUG_ERROR_NOT_LOADABLE, path.text, objection)
                  : explain (dos, path.text, exec_start (dos, &program, &request, r));

  exec_close (dos, &program);
  return status;
}

DosplugStatus
launch (Dos *dos, const Launch *how, Registers *r)
{
  ExecRequest request = { .name = "", .room = how->room };
  DosplugStatus status = DOSPLUG_OK;

  if (strlen (how->tail) > TAIL_MAX)
    {
      dos_set_message (dos, "the command tail is %zu bytes long, and DOS allows %d",
                       strlen (how->tail), TAIL_MAX);
      return DOSPLUG_ERROR_INVALID;
    }
  if (!dos->kernel.shell)
    status = install (dos, how);
  if (!status && how->directory)
    status = enter_directory (dos, how->directory);
  if (status)
    return status;
  parse_arguments (dos, how->tail, &request);
  request.return_address = stub_address (dos, STUB_AFTER_LAST_PROGRAM);
  status = how->program ? start_program (dos, how, request, r)
                        : explain (dos, "the process", exec_start (dos, NULL, &request, r));
  dos_review_fast_paths (dos);
  return status;
}
