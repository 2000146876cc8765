/* Changing personality while programs run. */
#ifndef CORE_PROCESS_PERSONALITY_SWITCH_H
#define CORE_PROCESS_PERSONALITY_SWITCH_H

#include "core/calls/personality.h"

enum
{
  SWITCH_NESTING_LIMIT = 64
};

typedef struct
{
  GPtrArray *known;        /* every Personality that has been built; they last as long as the DOS */
  const Personality *next; /* asked for during a pending call */
  GHashTable *by_program;  /* upper-case file name -> Personality */
  /* The running programs that have a personality of their own, and what was in force before. */
  struct
  {
    uint16_t psp;
    const Personality *before;
  } programs[SWITCH_NESTING_LIMIT];
  unsigned depth;
} Switcher;

void switcher_init (Dos *dos);
void switcher_clear (Switcher *switcher);

/* A built-in personality or one that was added; NULL if there is no such one. */
const Personality *personality_find (Dos *dos, const char *name);
/* The built-in ones and then those added, for a guest to list. NULL past the end. */
const char *personality_name_at (const Dos *dos, unsigned index);
/* Adds a user's personality. Its name now means this one. */
const Personality *personality_add (Dos *dos, const Profile *profile);

/* Switches now or, if a call is pending, when it has returned. */
void personality_switch_when_idle (Dos *dos, const Personality *personality);

/* `program` is a file name in the guest's code page, with or without its extension. */
void personality_assign (Dos *dos, const char *program, const Personality *personality);
/* The personality that is assigned to a program's file name, or NULL. */
const Personality *personality_assigned (const Dos *dos, const char *file_name);
/* Puts a personality in force until personality_end_program for the same PSP. `depth` must be
 * under the limit. */
void personality_begin_program (Dos *dos, uint16_t psp, const Personality *personality);
void personality_end_program (Dos *dos, uint16_t psp);

#endif
