/* A machine in the middle of as much as can be: the subject of the stored state and of its fuzzer.
 */
#ifndef TESTS_SUPPORT_SCENE_H
#define TESTS_SUPPORT_SCENE_H

#include "tests/support/machine.h"

/* The guest's data: a segment, and offsets in it. */
enum
{
  SCENE_DATA = 0x9000,
  SCENE_DTA = 0x0100,
  SCENE_FCB = 0x0200,
  SCENE_LINE = 0x0300,
  SCENE_BUFFER = 0x4000
};

/* What a host gives before a start or a load: settings, and drive C: with its files. */
void scene_set_up (Machine *machine);
/* Starts, and leaves a child process under a personality of its own. Handle 5 is C:\LONGNA~1 at
 * offset 3 with a lock, and 6 is N:\F on a share. An FCB has SUB\F open. A search of the root has
 * found its first file, and so has a long search. SUB is current, and 0Ah waits after "ha". */
void scene_play (Machine *machine);
/* Types "lf" and Enter, and lets the waiting call go on. */
void scene_finish_line (Machine *machine);

/* The registers, and then each block of memory that is not all zero, after its 16-bit number. */
GByteArray *scene_pack_machine (const Machine *machine);
void scene_unpack_machine (Machine *machine, const uint8_t *bytes, size_t count);

#endif
