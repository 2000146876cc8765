/* Runs a pipeline, as a frame. */
#include "language/pipe.h"

#include "language/execute.h"
#include "language/kept.h"
#include "language/redirection.h"
#include "language/words.h"
#include "system/environment.h"
#include "system/output.h"
#include "system/paths.h"
#include "system/resident.h"
#include "system/text.h"

#define FILE_NAME "PIPE0000.$$$"

typedef struct
{
  Frame frame;
  const char *next; /* the commands that are left, or NULL */
  KeptRedirection ends;
  char *input, *output; /* the files of the last command; a name is empty when there is none */
  uint16_t name_offset;
} Pipe;

static void
delete_file (const Pipe *pipe, char *path)
{
  if (!path || !path[pipe->name_offset])
    return;
  dos_delete (path);
  path[pipe->name_offset] = '\0';
}

static void
end (void *frame)
{
  const Pipe *pipe = frame;

  redirection_undo ();
  delete_file (pipe, pipe->input);
  delete_file (pipe, pipe->output);
}

static NORETURN void
give_up (const char *path)
{
  const char *reason = error_text ();

  path_copy (line, path);
  path_set_name (line, "");
  pipe_abandon ();
  job_has_failed ();
  fail ("cannot make a file for the pipe in %s: %s; set TEMP to another directory", line, reason);
}

/* It is hidden, so that DIR | MORE does not list it, nor DEL *.* remove it. */
static Handle
create_file (const Pipe *pipe)
{
  char path[PATH_SIZE];
  char *name = path + pipe->name_offset;
  Handle file;

  path_copy (path, pipe->output);
  path_append (path, FILE_NAME);
  file = dos_create_numbered (path, ATTRIBUTE_HIDDEN);
  if (file == NO_HANDLE)
    give_up (path);
  memcpy (pipe->output + pipe->name_offset, name, sizeof FILE_NAME);
  return file;
}

/* The last command's output becomes the next one's input. */
static void
pass_on (Pipe *pipe)
{
  char *spent = pipe->input;

  delete_file (pipe, spent);
  pipe->input = pipe->output;
  pipe->output = spent;
}

static void
step (void *frame)
{
  Pipe *pipe = frame;
  const char *command = pipe->next, *mark;

  if (!command)
    {
      frame_pop ();
      return;
    }
  mark = strchr (command, PIPE_MARK);
  pipe->next = NULL; /* a file that cannot be opened ends the pipeline */
  pass_on (pipe);
  redirection_set (pipe->input[pipe->name_offset] ? pipe->input : pipe->ends.input,
                   mark ? "" : pipe->ends.output, pipe->ends.appends);
  redirection_apply ();
  if (mark)
    redirect (STANDARD_OUTPUT, create_file (pipe));
  pipe->next = mark ? mark + 1 : NULL;
  *line = '\0';
  text_append (line, LINE_SIZE, command, mark ? (uint16_t) (mark - command) : length_of (command));
  execute_command (line);
}

static const FrameKind pipe_kind = { step, end, ROLE_JOB };

static void
check_syntax (const char *text)
{
  for (; text; text = strchr (text, PIPE_MARK))
    {
      text = skip_delimiters (text + 1);
      if (!*text || *text == PIPE_MARK)
        fail ("a command is missing after |");
    }
}

/* TEMP if that is a directory, or else the current one. It is the whole path, since a command may
 * change the directory. */
static void
find_directory (char *directory)
{
  char temp[PATH_SIZE];
  const bool has_temp = environment_get (temp, sizeof temp, "TEMP") && path_short (directory, temp)
                        && path_is_directory (directory);

  if (!has_temp && !path_short (directory, "."))
    fail_on ("cannot make a file for the pipe");
  path_enter (directory, "");
}

void
pipe_start (const char *text)
{
  char path[PATH_SIZE];
  Pipe *pipe;

  if (*skip_delimiters (text) == PIPE_MARK)
    fail ("a command is missing before |");
  check_syntax (strchr (text, PIPE_MARK));
  find_directory (path);
  path_append (path, FILE_NAME);
  pipe = frame_push (&pipe_kind, sizeof *pipe);
  pipe->name_offset = (uint16_t) (path_name (path) - path);
  pipe->input = frame_add_text (path);
  pipe->input[pipe->name_offset] = '\0';
  pipe->output = frame_add_text (path);
  pipe->output[pipe->name_offset] = '\0';
  redirection_keep (&pipe->ends);
  pipe->next = frame_add_text (text);
}

void
pipe_abandon (void)
{
  if (frame_is (&pipe_kind))
    frame_pop ();
}
