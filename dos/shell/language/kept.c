/* Keeps the shell's settings and its stack of frames while a program runs. */
#include "language/kept.h"

#include "system/dos.h"
#include "system/output.h"
#include "system/resident.h"
#include "system/text.h"

Kept kept;

static uint16_t
used_size (void)
{
  return (uint16_t) (kept.end - (char *) &kept);
}

void
kept_save (void)
{
  resident.kept_segment = dos_allocate ((used_size () + 15U) / 16);
  if (!resident.kept_segment)
    fail ("not enough memory");
  far_write (resident.kept_segment, 0, &kept, used_size ());
}

void
kept_restore (void)
{
  far_read (resident.kept_segment, 0, &kept, sizeof kept - sizeof kept.frames);
  far_read (resident.kept_segment, 0, &kept, used_size ());
  dos_free (resident.kept_segment);
}

static char *
claim (uint16_t size)
{
  char *start = kept.end;

  if (size > (uint16_t) (kept.frames + FRAMES_SIZE - start))
    {
      job_end ();
      job_has_failed ();
      fail ("batch files are nested too deeply, and all have been ended");
    }
  kept.end += size;
  memset (start, 0, size);
  return start;
}

void *
frame_push (const FrameKind *kind, uint16_t size)
{
  Frame *frame = (Frame *) claim (size);

  frame->kind = kind;
  frame->below = kept.top;
  kept.top = frame;
  return frame;
}

char *
frame_add (const char *text, uint16_t length)
{
  char *copy = claim (length + 1);

  memcpy (copy, text, length);
  return copy;
}

char *
frame_add_text (const char *text)
{
  return frame_add (text, length_of (text));
}

/* It is off the stack first, in case its end fails or is interrupted. */
void
frame_pop (void)
{
  Frame *frame = kept.top;

  kept.top = frame->below;
  kept.end = (char *) frame;
  if (frame->kind->end)
    frame->kind->end (frame);
}

bool
frame_is (const FrameKind *kind)
{
  return kept.top && kept.top->kind == kind;
}

void *
frame_find (const FrameKind *kind)
{
  Frame *frame = kept.top;

  while (frame && frame->kind != kind && frame->kind->role == ROLE_JOB)
    frame = frame->below;
  return frame && frame->kind == kind ? frame : NULL;
}

void
job_end (void)
{
  while (kept.top && kept.top->kind->role == ROLE_JOB)
    frame_pop ();
}

void
job_has_failed (void)
{
  if (!kept.exit_status)
    kept.exit_status = 1;
}
