/* Declares all that one seed plays with: two disks, one or two runs, and their open files. The
 * drive under test is D:. docs/testing.md describes the harness. */
#ifndef TESTS_MODEL_WORLD_H
#define TESTS_MODEL_WORLD_H

#include "dosplug-drive.h"
#include "tests/model/tree.h"
#include "tests/support/guest.h"

#define DRIVES ((const DosplugDriveApi *) API->extension (DOSPLUG_DRIVE))

enum
{
  OPENS_MAX = 6,
  LOCKS_MAX = 3,
  FIRST_HANDLE = 5,
  SEARCH_DTA = 0x0180,
  LARGEST_TRANSFER = 40000,
  LARGEST_POSITION = 90000,
  /* As results. Any other is AX, or minus AX for an error. */
  VIOLATION = -0x1000, /* of sharing or of a lock, whichever error the call makes of that */
  FAILURE = -0x1001    /* any error */
};

typedef enum
{
  BASE_DIRECTORY,
  BASE_OWN_FILES,
  BASE_FAT12,
  BASE_FAT16,
  BASE_FAT32,
  BASE_OWN_DISK,
  BASE_COUNT
} Base;

typedef struct
{
  Base base;
  unsigned number;
  char *path;
  Tree *tree;
  Tree *base_tree; /* what is under the overlay; NULL while there is none */
} Disk;

typedef enum
{
  READ,
  WRITE,
  BOTH
} Access;

typedef enum
{
  COMPATIBLE,
  DENY_ALL,
  DENY_WRITE,
  DENY_READ,
  DENY_NONE
} Sharing;

typedef struct
{
  Access access;
  Sharing sharing;
} Mode;

typedef struct
{
  uint32_t position, count; /* `count` is 0 in an unused lock */
} Range;

typedef struct
{
  Node *node; /* NULL if it is unused */
  const Disk *disk;
  uint16_t handle, fcb; /* one of them is 0 */
  Mode mode;
  Mode shown; /* to the other run */
  uint32_t position;
  uint32_t fcb_size; /* to an FCB, a file is as long as the FCB says */
  Range locks[LOCKS_MAX];
  GBytes *old_bytes; /* what it reads, since its file was created again; or NULL */
} Open;

typedef struct
{
  Machine *machine;
  unsigned number;
  bool has_share;
  const char *personality;
  Open opens[OPENS_MAX];
  Node *searched; /* the directory of the search that is going on; or NULL */
} Run;

typedef struct
{
  GRand *random;
  char *scratch;
  Disk disks[2], *disk;             /* the one in the drive */
  Run runs[RUNS_MAX], *run, *other; /* `other` is NULL if a run is alone */
} World;

extern World world;

#define EACH_OPEN(open, run)                                                                       \
  for (Open * (open) = (run)->opens; (open) < (run)->opens + OPENS_MAX; (open)++)

/* ---- trace.c ---- */

void trace_start (uint32_t seed);
/* The seed and the last lines of the trace are printed at a failure. */
void trace (const char *format, ...) G_GNUC_PRINTF (1, 2);
G_NORETURN void fail (const char *format, ...) G_GNUC_PRINTF (1, 2);
/* Compares the result of a call. Returns whether it succeeded. */
bool expect (int actual, int expected);
/* The same where success has no value: `expected` is 0 for it. */
bool expect_status (int actual, int expected);
void expect_bytes (const void *actual, const uint8_t *expected, uint32_t count);
void expect_done (DosplugStatus status);

/* ---- draw.c ---- */

/* A name in a directory, which may or may not be taken. */
typedef struct
{
  Node *parent, *node;
  const char *name;
} Place;

uint32_t draw (uint32_t count); /* 0 to count - 1 */
/* One that is in the tree; NULL if there is none of that kind. */
Node *draw_node (bool directory);
/* Only `with_long_names` can it be a long name that is not taken. */
Place draw_place (bool directory, bool with_long_names);
/* Whether this step is to use the 71xxh calls. */
bool draw_long_names (void);
Range draw_range (const Node *node);
void draw_bytes (void *bytes, uint32_t count);

/* ---- paths.c ---- */

void set_personality (const char *name);
bool has_long_names (void);
/* Asks the present run for a node's alias, unless it has told it already. */
const char *alias_of (Node *node);
void forget_aliases (const Node *directory, const Run *run);
/* Puts the path into the guest's memory, and gives its offset. */
uint16_t path_of (Place place, bool with_long_names);
Place place_of (Node *node);

/* ---- rules.c: sharing, as docs/drives.md states it ---- */

bool is_open_in (const Run *run, const Node *node);
bool share_refuses_open (const Node *node, Mode mode);
bool other_run_refuses_open (const Node *node, Mode mode, bool replaces);
/* Before a file is deleted, renamed or given attributes: does what SHARE does to the run's own
 * opens, and says whether a delete is then refused. */
bool refuses_change (const Node *node);
/* Whether a lock keeps the present run from these bytes. Locks of `except` are not counted. */
bool is_locked (const Node *node, const Open *except, Range range, bool is_writing);
/* Whether a load or a disk change must find the file again. Call it just before one. */
bool is_sure_to_reopen (Open *open);
/* Sets what the other run sees of an open. */
void show_mode (Open *open, Mode mode);

/* ---- disks.c ---- */

void disk_make (Disk *disk, Base base, unsigned number);
bool disk_is_image (const Disk *disk);
/* Puts it in the present run's drive. */
void disk_insert (Disk *disk);
/* Checks it once no run has it, and frees it. */
void disk_finish (Disk *disk);

/* ---- runs.c ---- */

/* Makes the present run's instance, with the disk in its drive. */
void run_create_instance (void);
void run_start (Run *run, unsigned number, bool has_share);
void run_finish (Run *run);
void run_select (Run *run);

/* ---- compare.c ---- */

/* Holds every name, attribute and byte in the drive against the model. No file may be open. */
void compare_disk (void);

/* ---- The steps. Each makes a few calls, and changes the model as they should the drive. ---- */

/* name-steps.c */
void step_make_directory (void);
void step_remove_directory (void);
void step_delete (void);
void step_rename (void);
void step_set_attributes (void);
void step_set_time (void);
void step_bad_path (void);
void step_search (void);

/* open-steps.c */
void step_open (void);
void step_create (void);
void step_open_fcb (void);
void step_close (void);
void close_open (Open *open);
void close_all (void);
void forget_open (Open *open);
Open *draw_open (void); /* NULL if the one drawn is unused */

/* transfer-steps.c */
void step_read (void);
void step_write (void);
void step_resize (void);
void step_commit (void);
void step_lock (void);
void step_unlock (void);
void write_range (Open *open, Range range); /* from BUFFER */
void expect_unusable (const Open *open);

/* host-steps.c */
void step_tick (void);
void step_swap_personality (void);
void step_other_run (void);
void step_outside_change (void);
void step_change_disk (void);

/* state-steps.c */
void step_save_and_load (void);

/* main.c: draws steps of the guest alone */
void take_guest_steps (unsigned count);

#endif
