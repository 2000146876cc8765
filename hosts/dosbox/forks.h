/* What differs between the DOSBoxes. The command and the adapter both have this table. */
#ifndef HOSTS_DOSBOX_FORKS_H
#define HOSTS_DOSBOX_FORKS_H

#include <glib.h>

enum
{
  FORK_FLAGS_MAX = 4
};

typedef struct
{
  const char *host;            /* the name of the host, and of the program on PATH */
  const char *title;           /* for messages */
  const char *source;          /* what a user who lacks it must get */
  const char *version_pattern; /* matches the answer to --version, and captures the number */
  const char *fatal_prefix;    /* as in Emulator */

  const char *flags[FORK_FLAGS_MAX]; /* up to a NULL */
  /* The user's settings are read between the first two and the last two. The second of each pair is
   * for a run without a window; with one, the emulator's defaults stand, for they suit games. */
  const char *settings, *headless_settings;
  const char *forced, *headless_forced;
  const char *room_settings; /* for a run in which its own DOS only starts ours; may be NULL */

  const char *tools;         /* the directory of MOUNT, IMGMOUNT and RESCAN */
  gboolean mounts_read_only; /* MOUNT and IMGMOUNT take -ro */
  gboolean moves_z;          /* MOUNT takes -z */
  gboolean is_original;      /* 0.74, whose splash and slow start sdl.c skips */
  gboolean is_staging;       /* adapter.c minds its ways of ending */
} Fork;

/* The fork of that host's name, or NULL. */
const Fork *fork_named (const char *host);

/* The fork that gives that answer to --version, and its version, which is to be freed. An unknown
 * one is taken for the original, with no version. */
const Fork *fork_recognise (const char *answer, char **version);

#endif
