/* Scripts of DOS calls on drive E:, and making their calls. */
#ifndef TESTS_FAULTS_DRIVER_SCRIPT_H
#define TESTS_FAULTS_DRIVER_SCRIPT_H

#include "tests/support/guest-driver.h"

enum
{
  SCRIPT_FCB = 0x0200, /* offsets in the program's data */
  SCRIPT_TEXT = 0x0400,
  SCRIPT_TEXT2 = 0x0600,
  SCRIPT_BUFFER = 0x1000,
  SCRIPT_SPARE = 0x8000 /* 16 KiB that no script uses */
};

/* One call. DX is SCRIPT_TEXT if there is a `text`, and DI likewise. */
typedef struct
{
  uint16_t ax, bx, cx, dx, si, di;
  uint8_t vector; /* if not 21h */
  const char *text, *text2;
  const char *fcb; /* 11 bytes, and 11 more for a new name: a fresh FCB at DX */
} Step;

typedef struct
{
  const char *name;
  const Step *steps; /* up to one whose AX is 0 */
} Script;

/* What the others find on the disk. */
extern const Script script_set_up;
/* Up to one with no name. */
extern const Script scripts[];
/* Steps drawn at random. Free them with g_free. */
Step *script_draw (GRand *random);

/* What a program can see of a call's result. */
typedef struct
{
  bool failed;
  uint16_t error; /* from 59h */
  uint16_t ax, cx, dx;
  uint32_t data; /* a hash */
} Answer;

/* Gives a process that has just started room for a child, a DTA and E: as its drive. */
void script_begin (GuestDriver *driver);
/* False if the run has ended. */
bool script_call (GuestDriver *driver, const Step *step, Answer *answer);

#endif
