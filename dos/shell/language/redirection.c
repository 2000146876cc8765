/* Redirects the standard handles, by changing the JFT in the PSP directly. Saving a handle with 45h
 * would leave the copy for the program to inherit. */
#include "language/redirection.h"

#include "language/kept.h"
#include "language/words.h"
#include "system/output.h"
#include "system/paths.h"
#include "system/resident.h"
#include "system/text.h"

Redirection redirection;

/* ---- Parsing ---- */

/* `at` is on the < or the >. Gives the end of the name. */
static const char *
take_redirection (const char *at)
{
  const char sign = *at++;
  char *name = sign == '<' ? redirection.input : redirection.output;

  if (sign == '>')
    {
      redirection.appends = *at == '>';
      at += redirection.appends;
    }
  if (!take_word (&at, name, "<>|") || !*name || is_one_of (*name, "<>|/"))
    fail ("a file name is missing after %c", sign);
  return at;
}

void
redirection_parse (char *line)
{
  const char *from = line, *quote_end = line;
  char *to = line;

  redirection_set ("", "", false);
  while (*from)
    if (from < quote_end)
      *to++ = *from++;
    else if (*from == '"' && strchr (from + 1, '"'))
      quote_end = strchr (from + 1, '"') + 1;
    else if (*from == '<' || *from == '>')
      {
        from = take_redirection (from);
        if (*from == '<' || *from == '>')
          *to++ = ' ';
      }
    else
      {
        *to++ = *from == '|' ? PIPE_MARK : *from;
        from++;
      }
  *to = '\0';
}

void
redirection_keep (KeptRedirection *copy)
{
  copy->input = frame_add_text (redirection.input);
  copy->output = frame_add_text (redirection.output);
  copy->appends = redirection.appends;
}

void
redirection_set (const char *input, const char *output, bool appends)
{
  path_copy (redirection.input, input);
  path_copy (redirection.output, output);
  redirection.appends = appends;
  redirection.is_applied = false;
}

/* ---- The handle table ---- */

uint8_t
handle_entry (Handle handle)
{
  return far_byte (psp, (uint16_t) (PSP_HANDLES + handle));
}

void
handle_set_entry (Handle handle, uint8_t entry)
{
  far_set_byte (psp, (uint16_t) (PSP_HANDLES + handle), entry);
}

/* It is closed under another number, since DOS Plus will not close handle 0. */
bool
handle_put_back (Handle standard, uint8_t entry)
{
  const Handle spare = HANDLE_COUNT - 1;
  const uint8_t in_spare = handle_entry (spare);
  bool is_closed;

  handle_set_entry (spare, handle_entry (standard));
  handle_set_entry (standard, entry);
  is_closed = dos_close (spare);
  handle_set_entry (spare, in_spare);
  return is_closed;
}

void
handles_close_stray (void)
{
  Handle handle;

  for (handle = STANDARD_ERROR + 1; handle < HANDLE_COUNT; handle++)
    if (kept.first_handles[handle] == HANDLE_CLOSED && handle_entry (handle) != HANDLE_CLOSED)
      dos_close (handle);
}

/* ---- Redirecting ---- */

/* `displaced` holds the entry's complement, so that 0 means none. */
void
redirect (Handle standard, Handle file)
{
  if (file == standard)
    return;
  kept.displaced[standard] = (uint8_t) ~handle_entry (standard);
  handle_set_entry (standard, handle_entry (file));
  handle_set_entry (file, HANDLE_CLOSED);
}

/* A Ctrl-Z at the end would hide what is added, so it is written over. */
static Handle
open_to_append (const char *path)
{
  const Handle file = dos_open (path, OPEN_BOTH);
  uint32_t size;
  uint16_t done;
  char last = '\0';

  if (file == NO_HANDLE)
    return dos_error == ERROR_FILE_NOT_FOUND ? dos_create (path) : NO_HANDLE;
  size = dos_device (file) ? 0L : dos_seek_end (file);
  if (size)
    {
      dos_seek (file, size - 1);
      dos_read (file, &last, 1, &done);
      dos_seek (file, last == CTRL_Z ? size - 1 : size);
    }
  return file;
}

static void
redirect_to (Handle standard, const char *path, Handle file)
{
  if (file == NO_HANDLE)
    fail_on (path);
  redirect (standard, file);
}

void
redirection_apply (void)
{
  const char *input = redirection.input, *output = redirection.output;

  if (redirection.is_applied)
    return;
  redirection.is_applied = true;
  if (*input)
    redirect_to (STANDARD_INPUT, input, dos_open (input, OPEN_READ));
  if (*output)
    redirect_to (STANDARD_OUTPUT, output,
                 redirection.appends ? open_to_append (output) : dos_create (output));
}

void
redirection_undo (void)
{
  Handle standard;

  for (standard = STANDARD_INPUT; standard <= STANDARD_OUTPUT; standard++)
    if (kept.displaced[standard])
      {
        const uint8_t entry = (uint8_t) ~kept.displaced[standard];

        kept.displaced[standard] = 0;
        output_is_new ();
        if (!handle_put_back (standard, entry))
          complain_about ("cannot write the output");
      }
}
