/* What the transient shares with resident.asm, which has the same numbers and layout. */
#ifndef DOS_SHELL_SYSTEM_RESIDENT_H
#define DOS_SHELL_SYSTEM_RESIDENT_H

#include "system/cpu.h"

/* Who has the CPU, and so what Ctrl-C does. */
typedef enum
{
  MODE_SWITCHING, /* nothing */
  MODE_TRANSIENT, /* restarts the shell with EVENT_CTRL_C */
  MODE_PROGRAM    /* ends the program */
} Mode;

/* Why shell_main is called. Before EVENT_CTRL_C, all variables are zero. */
typedef enum
{
  EVENT_START,
  EVENT_ENDED,   /* the program has; `result` is from 4Dh */
  EVENT_NOT_RUN, /* `result` is EXEC's error */
  EVENT_CALLED,  /* by INT 2Eh */
  EVENT_CTRL_C,
  EVENT_ABORTED, /* by INT 24h, in an internal command */
  EVENT_FAILED   /* by fail () */
} Event;

enum
{
  PSP_VECTORS = 0x0A,
  PSP_PARENT = 0x16,
  PSP_HANDLES = 0x18,
  PSP_ENVIRONMENT = 0x2C,
  PSP_FIRST_FCB = 0x5C,
  PSP_SECOND_FCB = 0x6C,
  PSP_TAIL = 0x80,
  TAIL_MAX = 126,
  SHORT_PATH_SIZE = 80,
  PERSONALITY_SIZE = 32,
  RESIDENT_HEAD_SIZE = 8 /* a jump and a signature */
};

typedef struct
{
  uint16_t sp, ss, psp;
} Caller;

typedef struct
{
  uint16_t mode;
  uint16_t run_program, return_to_caller, command_interrupt; /* addresses in the resident */
  uint16_t result;
  uint16_t is_attended; /* someone is at the keyboard, so INT 24h may ask */
  uint16_t kept_segment;
  uint16_t loads_high, old_strategy, old_link; /* to be put back after LOADHIGH */
  uint16_t refused_dos_1;
  Caller caller; /* of INT 2Eh */
  uint16_t line_offset, line_segment;
  uint16_t old_parent;
  uint8_t old_vectors[12];
  char personality[PERSONALITY_SIZE]; /* to go back to from DOS 1 */
  char shell_path[SHORT_PATH_SIZE];
  char program_path[SHORT_PATH_SIZE];
} Resident;

/* A copy, which these two functions fetch and write back. */
extern Resident resident;

void resident_read (void);
void resident_write (void);
void resident_set_mode (Mode mode);

/* Whether a file that starts so, or the program in that segment, is this shell too. */
bool resident_has_head (const char *head);
bool resident_is_at (uint16_t segment);

#endif
