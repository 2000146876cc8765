/* A saved state as plain data, and the parts that fill, check and apply it. */
#ifndef CORE_STATE_SNAPSHOT_H
#define CORE_STATE_SNAPSHOT_H

#include "core/dos.h"
#include "core/state/rows.h"
#include "hostfs/saved/saved.h"

/* Reasons for a refusal. Each follows "the saved state". */
#define STATE_DAMAGED "is damaged"
#define STATE_NEWER "is from a later release of dosplug"

enum
{
  SAVED_PERSONALITY_LIMIT = 256
};

/* What guest memory depends on, and a load cannot change. */
typedef struct
{
  uint16_t first_segment, end_segment, upper_segment, upper_paragraphs;
  uint8_t trap_code[DOSPLUG_TRAP_CODE_MAX];
  uint32_t trap_code_size, kernel_size;
  uint16_t codepage;
  bool has_bios_console, share;
  char devices[DOSPLUG_DEVICE_LIMIT][DEVICE_NAME_SIZE]; /* the host's own */
} SavedHost;

/* Fields of the instance that are not plain data. */
typedef struct
{
  uint16_t country;
  char *message; /* of its ending */
} SavedExtras;

typedef struct
{
  VirtualMachine plain; /* only the fields that have rows */
  GString *screen;
} SavedVirtualMachine;

typedef struct
{
  GString *screen; /* the output that waits for INT 29h */
  SavedVirtualMachine *vms[WINDOWS_FIRST_STATE + 1];
} SavedConsoles;

typedef struct
{
  char name[PERSONALITY_NAME_SIZE];
  char base[PERSONALITY_NAME_SIZE]; /* this and the next are empty for a built-in one */
  uint8_t major, minor, oem;
  Layout layout;
  char *differences;
  char *program; /* that it is assigned to */
} SavedProfile;

typedef struct
{
  SavedProfile *in_force, *next, *before[SWITCH_NESTING_LIMIT];
  SavedProfile *assigned[SAVED_PERSONALITY_LIMIT], *added[SAVED_PERSONALITY_LIMIT];
} SavedPersonalities;

typedef struct
{
  PausedCall plain; /* only the fields that have rows */
  GString *journal;
} SavedPause;

typedef struct
{
  GString *journal, *deferred;
  SavedPause *paused[PAUSED_LIMIT];
} SavedCalls;

/* A drive of a driver in guest memory. */
typedef struct
{
  Far header;
  uint8_t number;
  Bpb bpb;
  DosError failure;
  bool has_foreign_dpb;
  GString *sectors;
} SavedUnit;

typedef struct
{
  FsSavedDrive fs;
  char *share;
  uint16_t user_value;
  SavedUnit *unit;
} SavedDrive;

typedef struct
{
  OpenFile plain; /* only the fields that have rows */
  FsSavedFile *disk;
  bool has_device;
  Far device; /* its header */
} SavedFile;

typedef struct
{
  SavedHost host;
  Dos *dos; /* only the fields that have rows */
  SavedExtras extras;
  SavedConsoles consoles;
  SavedCalls calls;
  SavedPersonalities personalities;
  SavedDrive *drives[DRIVE_COUNT];
  SavedFile *files[FILE_NUMBER_LIMIT], *fcb_files[FCB_LIMIT];
} Snapshot;

/* `losses` collects a new string for each thing that a load cannot bring back. */

extern const SavedRow host_rows[];
SavedHost saved_host_of (const Dos *dos);
/* Why the state does not suit this DOS, or NULL. */
const char *saved_host_check (const Dos *dos, const SavedHost *saved);

extern const SavedRow dos_rows[], extras_rows[], fault_rows[];
void extras_save (const Dos *dos, SavedExtras *saved);
/* Whether the fields agree with one another as the code takes for granted. */
bool instance_is_valid (const Snapshot *snapshot);
void extras_load (Dos *dos, const SavedExtras *saved);

extern const SavedRow input_rows[], editor_rows[], bios_console_rows[], consoles_rows[];
void consoles_save (const Dos *dos, SavedConsoles *saved);
bool editor_is_valid (const LineEditor *editor);
bool consoles_are_valid (const Snapshot *snapshot);
void consoles_load (Dos *dos, SavedConsoles *saved);

extern const SavedRow calls_rows[];
void calls_save (const Dos *dos, SavedCalls *saved);
bool calls_are_valid (const SavedCalls *saved);
void calls_load (Dos *dos, SavedCalls *saved);

extern const SavedRow personalities_rows[];
void personalities_save (const Dos *dos, SavedPersonalities *saved);
const char *personalities_check (const Snapshot *snapshot);
void personalities_load (Dos *dos, const SavedPersonalities *saved);

extern const SavedRow unit_rows[];
SavedUnit *unit_save (const Drive *drive);
bool unit_is_valid (const SavedUnit *saved);
Drive unit_load (Dos *dos, const SavedUnit *saved);

extern const SavedRow letter_rows[], drive_rows[];
void drives_save (const Dos *dos, Snapshot *snapshot);
bool drives_are_valid (const Snapshot *snapshot);
/* Whether the DOS has this drive, and of the kind that the state has there. */
bool drive_is_as_saved (const Dos *dos, const Snapshot *snapshot, uint8_t index);
/* The first comes before the instance's rows are loaded, and the second after. */
void drives_load (Dos *dos, const Snapshot *snapshot);
void drives_reconcile (Dos *dos, const Snapshot *snapshot, GPtrArray *losses);

extern const SavedRow file_rows[];
void files_save (const Dos *dos, Snapshot *snapshot);
bool files_are_valid (const Snapshot *snapshot);
/* Closes the open files, and leaves their dates alone. */
void files_drop (Dos *dos);
void files_load (Dos *dos, Snapshot *snapshot, bool keep_changed, GPtrArray *losses);

#endif
