/* Runs a batch file, as a frame. The file is opened anew for each line, as batch files that change
 * themselves expect. */
#include "language/batch.h"

#include "language/execute.h"
#include "language/expand.h"
#include "language/kept.h"
#include "language/loop.h"
#include "language/pipe.h"
#include "language/prompt.h"
#include "language/reader.h"
#include "language/utf8.h"
#include "language/words.h"
#include "system/input.h"
#include "system/output.h"
#include "system/text.h"

enum
{
  LABEL_MAX = 8
};

typedef struct
{
  Frame frame;
  const char *path;
  const char *parameters; /* from %0 on */
  uint32_t position;
  bool has_ended;
  bool outer_echo;
} Batch;

static char raw_line[LINE_SIZE];

/* Pops the batch file, and any loop or pipeline in it. Its path can still be read. */
static void
leave (const Batch *batch)
{
  while (kept.top != &batch->frame)
    frame_pop ();
  frame_pop ();
}

/* A file that has deleted itself has not failed. */
static void
open_file (const Batch *batch, uint32_t position)
{
  const char *reason;

  if (reader_open (batch->path, position))
    return;
  reason = error_text ();
  if (!position)
    job_has_failed ();
  leave (batch);
  fail ("%s: %s", batch->path, reason);
}

static ReadResult
read_line (const Batch *batch)
{
  const ReadResult result = reader_next (raw_line);
  const char *reason;

  if (result != READ_UTF_16 && result != READ_ERROR)
    return result;
  reason = result == READ_ERROR ? error_text () : "it is UTF-16; save it as ASCII or UTF-8";
  job_has_failed ();
  leave (batch);
  fail ("%s: %s", batch->path, reason);
}

static void
close_file (Batch *batch)
{
  batch->has_ended = reader_has_ended ();
  batch->position = reader_close ();
}

/* ---- Running a line ---- */

static ReadResult
read_command (Batch *batch)
{
  ReadResult result;

  if (batch->has_ended)
    return READ_END;
  open_file (batch, batch->position);
  do
    result = read_line (batch);
  while (result != READ_END && *skip_delimiters (raw_line) == ':');
  close_file (batch);
  return result;
}

/* For COMMAND /Y. Esc runs the rest without asking. */
static bool
is_confirmed (void)
{
  uint16_t key;

  if (!kept.is_stepping || !*skip_delimiters (line))
    return true;
  print_error ("%s [Y/N]? ", line);
  do
    key = input_key ();
  while (key >= KEY_EXTENDED || !is_one_of (to_upper ((char) key), "YN\r\033\032"));
  kept.is_stepping = key != '\033';
  key = to_upper ((char) key) == 'N' || key == CTRL_Z ? 'N' : 'Y';
  print_error ("%c\n", key);
  return key == 'Y';
}

static void
step (void *frame)
{
  Batch *batch = frame;
  const ReadResult result = read_command (batch);
  const char *text = skip_delimiters (raw_line);
  const bool is_quiet = *text == '@';

  if (result == READ_END)
    {
      frame_pop ();
      return;
    }
  text = is_quiet ? text + 1 : raw_line;
  if (result == READ_LONG_LINE && take_keyword (&text, "REM"))
    return;
  speaker = batch->path;
  if (result == READ_LONG_LINE)
    fail_on_long_line ();
  if (result == READ_UNCONVERTED_LINE)
    utf8_check_harmless (text);
  expand_batch_line (text, batch->parameters);
  if (!is_quiet)
    prompt_echo (line);
  if (is_confirmed ())
    execute_line ();
}

static void
end (void *frame)
{
  kept.echo = ((const Batch *) frame)->outer_echo;
}

static const FrameKind batch_kind = { step, end, ROLE_JOB };

/* ---- Starting ---- */

static void
add_parameters (const char *text)
{
  const char *end;

  for (text = skip_delimiters (text); *text; text = skip_delimiters (end))
    {
      end = word_end (text, "");
      frame_add (text, (uint16_t) (end - text));
    }
  frame_add_text ("");
}

void
batch_start (const char *path, const char *text)
{
  const bool echo = kept.echo;
  Batch *batch;

  pipe_abandon ();
  if (!is_calling)
    loop_abandon ();
  if (!is_calling && frame_is (&batch_kind))
    frame_pop ();
  speaker = path;
  batch = frame_push (&batch_kind, sizeof *batch);
  batch->outer_echo = kept.echo;
  kept.echo = echo;
  batch->path = frame_add_text (path);
  batch->parameters = kept.end;
  add_parameters (text);
}

bool
batch_is_running (void)
{
  return frame_find (&batch_kind) != NULL;
}

void
batch_shift (void)
{
  Batch *batch = frame_find (&batch_kind);

  if (batch && *batch->parameters)
    batch->parameters += length_of (batch->parameters) + 1;
}

/* ---- Labels ---- */

static void
take_label (char *label, const char *text, const char *ends)
{
  const uint16_t length = (uint16_t) (word_end (text, ends) - text);

  *label = '\0';
  text_append (label, LABEL_MAX + 1, text, length < LABEL_MAX ? length : LABEL_MAX);
}

/* DOS reads GOTO's argument as a file name, so GOTO END. finds :END. A label such as :V1.5, which
 * that would never find, is found too. */
static bool
is_label (const char *text, const char *wanted)
{
  char label[LABEL_MAX + 1], name[LABEL_MAX + 1], word[LABEL_MAX + 1];

  text = skip_delimiters (text);
  if (*text != ':')
    return false;
  take_label (label, skip_delimiters (text + 1), "");
  take_label (name, wanted, NAME_ENDS);
  take_label (word, wanted, "");
  return *label && (is_text (label, name) || is_text (label, word));
}

void
batch_go_to (const char *label)
{
  Batch *batch = frame_find (&batch_kind);

  if (!batch)
    return;
  input_poll ();
  label = skip_delimiters (label);
  label = skip_delimiters (label + (*label == ':'));
  open_file (batch, 0L);
  while (read_line (batch) != READ_END)
    if (is_label (raw_line, label))
      {
        close_file (batch);
        return;
      }
  job_has_failed ();
  leave (batch);
  fail ("%s has no label :%s", batch->path, label);
}
