/* Plays the program of a scenario, on a machine with no CPU. It answers Fail to INT 24h. */
#ifndef TESTS_FAULTS_PLAYER_H
#define TESTS_FAULTS_PLAYER_H

#include "tests/faults/drive-kinds.h"
#include "tests/faults/tree.h"

enum
{
  PLAYER_FILES_MAX = 4
};

typedef struct
{
  Machine *machine;
  const DriveKind *kind;
  const char *directory;
  struct
  {
    const char *path; /* NULL if this one is free */
    int handle;       /* -1 for an FCB */
  } files[PLAYER_FILES_MAX];
  void (*before_call) (void); /* may be NULL */
} Player;

/* A new DOS, with the drive in `directory` as D:. */
Player *player_new (const DriveKind *kind, const char *directory);
/* Destroys the DOS, whose last I/O that is. */
void player_stop (Player *player);
void player_free (Player *player);

/* False if the program or its host is told of a failure. `*done` is how much a write took. */
bool player_play (Player *player, const Step *step, uint32_t *done);
bool player_play_all (Player *player, const Step *steps);
bool player_has_open_files (const Player *player);
/* As a program that ends does, with no look at the results. */
void player_close_all (Player *player);

/* Adds all that is on the drive to a tree. Returns what could not be read, as a new string; or
 * NULL. */
char *player_read_drive (Player *player, Tree *tree);

#endif
