/* All that the shell remembers while a program runs: some settings, and a stack of frames.
 *
 * A frame is a source of commands: the prompt, a batch file, a FOR loop, a pipeline. The shell does
 * nothing but ask the top frame for its next step. So the C stack is empty between commands, and
 * can be lost along with the rest of the transient. Pointers stay good, since the transient comes
 * back at the same offsets. */
#ifndef DOS_SHELL_LANGUAGE_KEPT_H
#define DOS_SHELL_LANGUAGE_KEPT_H

#include "system/types.h"

enum
{
  FRAMES_SIZE = 12288,
  HANDLE_COUNT = 20,
  HANDLE_CLOSED = 0xFF
};

/* A job is what one command from the prompt, /C or INT 2Eh has started. */
typedef enum
{
  ROLE_JOB,
  ROLE_PROMPT,
  ROLE_CALLER /* a program that waits in INT 2Eh */
} Role;

typedef struct
{
  void (*step) (void *frame); /* runs one command, or pops the frame */
  void (*end) (void *frame);  /* or NULL */
  Role role;
} FrameKind;

/* Each kind's own structure starts with this. */
typedef struct Frame
{
  const FrameKind *kind;
  struct Frame *below;
} Frame;

typedef struct
{
  bool echo;
  bool after_blank_line; /* so the next prompt needs no empty line before it */
  uint8_t errorlevel;
  uint8_t exit_status; /* the ERRORLEVEL, unless the shell had to give a job up */
  bool is_permanent;   /* /P */
  bool never_asks;     /* /F */
  bool is_stepping;    /* /Y */
  bool environment_grows;
  bool has_long_for; /* LFNFOR */
  bool has_cmdline;  /* CMDLINE is set for the program that is running */
  bool has_ctty;
  uint8_t first_handles[HANDLE_COUNT]; /* as they were at the start */
  uint8_t displaced[2];                /* handles 0 and 1 while they are redirected */
  uint16_t old_command_interrupt[2];
  Frame *top;
  char *end; /* of the top frame */
  char frames[FRAMES_SIZE];
} Kept;

extern Kept kept;

/* Moves what is used of `kept` to a block of its own, for the time that the transient is away. */
void kept_save (void);
void kept_restore (void);

/* The frame is zeroed. If there is no room, these end the job and fail the command. */
void *frame_push (const FrameKind *kind, uint16_t size);
char *frame_add (const char *text, uint16_t length); /* a copy, as part of the top frame */
char *frame_add_text (const char *text);

void frame_pop (void);
bool frame_is (const FrameKind *kind); /* the top one */

/* The nearest frame of that kind within the job, or NULL. */
void *frame_find (const FrameKind *kind);

/* Pops the frames of the job. */
void job_end (void);

/* Notes that something was not run, so that the shell's exit status is not 0. */
void job_has_failed (void);

#endif
