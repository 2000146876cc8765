/* Plays the program of a scenario, on a machine with no CPU. */
#include "tests/faults/player.h"

#include <stdio.h>
#include <string.h>

#include "dosplug-drive.h"
#include "dosplug-state.h"

enum
{
  DATA = 0x8000, /* the segment of all that follows */
  PATH = 0x0000,
  NEW_PATH = 0x0200,
  FOUND = 0x0400,
  FCBS = 0x0600, /* one for each file, and then a spare one */
  BUFFER = 0x0800,
  BUFFER_SIZE = 0xF000,
  HANDLER = 0x7F00, /* the segment of INT 24h */

  FCB_SIZE = 0x40,
  FCB_RECORD_SIZE = 0x0E,
  FCB_NEW_NAME = 0x10,
  FCB_RANDOM_RECORD = 0x21,
  FOUND_NAME = 0x2C,

  CARRY = 0x0001,
  ANSWER_FAIL = 3,
  NO_MORE_FILES = 0x12,
  HIDDEN = 0x02,
  DIRECTORY = 0x10,
  ALL_ENTRIES = 0x16,
  OPEN_EXISTING = 0x01,
  CREATE_OR_EMPTY = 0x12,
  STATE_CAPACITY = 1 << 18
};

/* ---- Calls ---- */

/* INT 21h with AX and any other general registers by name. Gives AX, or minus AX for carry. */
#define DOS(...) call (player, (DosplugRegisters){ .ax = __VA_ARGS__ })
#define DOS_AL(...) (DOS (__VA_ARGS__), player->machine->r.ax & 0xFF)

static int
call (const Player *player, DosplugRegisters given)
{
  Machine *machine = player->machine;
  DosplugRegisters *r = &machine->r;

  if (player->before_call)
    player->before_call ();
  given.ds = given.es = DATA;
  given.ss = r->ss, given.sp = r->sp, given.cs = r->cs, given.ip = r->ip;
  given.flags = r->flags & (uint16_t) ~CARRY;
  *r = given;
  if (player->kind->call)
    player->kind->call (machine);
  else
    machine_int (machine, 0x21);
  while (r->cs == HANDLER)
    {
      r->ax = ANSWER_FAIL;
      machine_return (machine);
    }
  return r->flags & CARRY ? -r->ax : r->ax;
}

static void *
memory (const Player *player, unsigned offset)
{
  return machine_at (player->machine, DATA, (uint16_t) offset);
}

static uint16_t
put_path (const Player *player, uint16_t offset, const char *path)
{
  g_snprintf (memory (player, offset), NEW_PATH, "D:\\%s", path);
  return offset;
}

Player *
player_new (const DriveKind *kind, const char *directory)
{
  Player *player = g_new (Player, 1);
  Machine *machine = machine_new (dosplug_entry (DOSPLUG_ABI_VERSION));
  const uint16_t handler[] = { 0, HANDLER };

  *player = (Player){ .machine = machine, .kind = kind, .directory = directory };
  if (machine_create (machine) || machine->api->set (machine->dos, "dos", "msdos-7.10")
      || machine_start (machine, NULL, "") || kind->insert (kind, machine, directory))
    g_error ("%s", machine->api->message (machine->dos));
  memcpy (machine_at (machine, 0, 0x24 * sizeof handler), handler, sizeof handler);
  DOS (0x1A00, .dx = BUFFER);
  return player;
}

void
player_stop (Player *player)
{
  player->machine->api->destroy (g_steal_pointer (&player->machine->dos));
}

void
player_free (Player *player)
{
  machine_free (player->machine);
  g_free (player);
}

/* ---- Open files ---- */

/* With NULL, a free one. */
static unsigned
file_number (const Player *player, const char *path)
{
  unsigned number = 0;

  while (number < PLAYER_FILES_MAX - 1 && g_strcmp0 (player->files[number].path, path) != 0)
    number++;
  return number;
}

static uint16_t
fcb_of (unsigned number)
{
  return (uint16_t) (FCBS + number * FCB_SIZE);
}

static uint16_t
fill_fcb (const Player *player, unsigned number, const Step *step)
{
  const uint16_t fcb = fcb_of (number);

  memset (memory (player, fcb), 0, FCB_SIZE);
  for (unsigned i = 0; i < (step->new_path ? 2U : 1U); i++)
    {
      g_snprintf (memory (player, PATH), NEW_PATH, "D:%s", i ? step->new_path : step->path);
      DOS (0x2900, .si = PATH, .di = (uint16_t) (fcb + i * FCB_NEW_NAME));
    }
  return fcb;
}

static int
open_handle (const Player *player, const char *path, uint16_t mode, uint16_t action)
{
  return DOS (0x716C, .bx = mode, .dx = action, .si = put_path (player, PATH, path));
}

static bool
open_file (Player *player, const Step *step)
{
  const unsigned number = file_number (player, NULL);
  const bool creates = step->kind == STEP_CREATE || step->kind == STEP_FCB_CREATE;
  const bool is_fcb = step->kind == STEP_FCB_CREATE || step->kind == STEP_FCB_OPEN;
  const int handle
      = is_fcb ? -1
               : open_handle (player, step->path, 2, creates ? CREATE_OR_EMPTY : OPEN_EXISTING);

  if (is_fcb ? DOS_AL (creates ? 0x1600 : 0x0F00, .dx = fill_fcb (player, number, step))
             : handle < 0)
    return false;
  player->files[number].path = step->path;
  player->files[number].handle = handle;
  return true;
}

static bool
close_file (Player *player, unsigned number)
{
  const int handle = player->files[number].handle;

  player->files[number].path = NULL;
  return handle < 0 ? !DOS_AL (0x1000, .dx = fcb_of (number))
                    : DOS (0x3E00, .bx = (uint16_t) handle) >= 0;
}

static uint32_t
seek (const Player *player, uint16_t handle, uint16_t origin, uint32_t position)
{
  DOS (0x4200 | origin, .bx = handle, .cx = (uint16_t) (position >> 16), .dx = (uint16_t) position);
  return (uint32_t) player->machine->r.dx << 16 | player->machine->r.ax;
}

/* Writes from BUFFER, and returns how much was taken. */
static uint32_t
write_piece (const Player *player, unsigned number, uint32_t position, uint16_t count)
{
  const int handle = player->files[number].handle;
  const uint32_t record = position / count;

  if (handle < 0)
    {
      memcpy (memory (player, fcb_of (number) + FCB_RECORD_SIZE), &count, sizeof count);
      memcpy (memory (player, fcb_of (number) + FCB_RANDOM_RECORD), &record, sizeof record);
      return DOS_AL (0x2200, .dx = fcb_of (number)) ? 0 : count;
    }

  const int taken = DOS (0x4000, .bx = (uint16_t) handle, .cx = count, .dx = BUFFER);
  return (uint32_t) MAX (taken, 0);
}

static bool
write_file (const Player *player, unsigned number, const Step *step, uint32_t *done)
{
  g_autofree uint8_t *bytes = step_bytes (step);

  if (player->files[number].handle >= 0)
    seek (player, (uint16_t) player->files[number].handle, SEEK_SET, step->position);
  while (*done < step->count)
    {
      const uint16_t count = (uint16_t) MIN (step->piece, step->count - *done);

      memcpy (memory (player, BUFFER), bytes + *done, count);

      const uint32_t taken = write_piece (player, number, step->position + *done, count);
      *done += taken;
      if (taken < count)
        return false;
    }
  return true;
}

/* DOS does not say that there is no room to make a file longer, so a program has to look. */
static bool
resize_file (const Player *player, uint16_t handle, uint32_t size)
{
  const uint32_t former = seek (player, handle, SEEK_END, 0);

  seek (player, handle, SEEK_SET, size);
  return DOS (0x4000, .bx = handle) >= 0
         && (size <= former || seek (player, handle, SEEK_END, 0) == size);
}

bool
player_has_open_files (const Player *player)
{
  for (unsigned number = 0; number < PLAYER_FILES_MAX; number++)
    if (player->files[number].path)
      return true;
  return false;
}

void
player_close_all (Player *player)
{
  for (unsigned number = 0; number < PLAYER_FILES_MAX; number++)
    if (player->files[number].path)
      close_file (player, number);
}

/* ---- What the host does ---- */

static bool
save_and_load (const Machine *machine)
{
  const DosplugStateApi *api = machine->api->extension (DOSPLUG_STATE);
  g_autofree void *state = g_malloc (STATE_CAPACITY);
  uint32_t size = 0, lost = 0;

  return !api->save (machine->dos, state, STATE_CAPACITY, &size)
         && !api->load (machine->dos, state, size, 0, &lost) && !lost;
}

static bool
change_disk (const Player *player)
{
  const DosplugDriveApi *api = player->machine->api->extension (DOSPLUG_DRIVE);

  return !api->eject (player->machine->dos, 'D')
         && !player->kind->insert (player->kind, player->machine, player->directory);
}

/* ---- Steps ---- */

bool
player_play (Player *player, const Step *step, uint32_t *done)
{
  const unsigned number = file_number (player, step->path);
  const uint16_t handle = (uint16_t) player->files[number].handle;
  const uint16_t path = put_path (player, PATH, step->path ? step->path : "");

  *done = 0;
  switch (step->kind)
    {
    case STEP_WRITE:
      return write_file (player, number, step, done);
    case STEP_RESIZE:
      return resize_file (player, handle, step->position);
    case STEP_COMMIT:
      return DOS (0x6800, .bx = handle) >= 0;
    case STEP_CLOSE:
      return close_file (player, number);
    case STEP_DELETE:
      return DOS (0x7141, .dx = path) >= 0;
    case STEP_RENAME:
      return DOS (0x7156, .dx = path, .di = put_path (player, NEW_PATH, step->new_path)) >= 0;
    case STEP_FCB_DELETE:
    case STEP_FCB_RENAME:
      return !DOS_AL (step->new_path ? 0x1700 : 0x1300,
                      .dx = fill_fcb (player, PLAYER_FILES_MAX, step));
    case STEP_MAKE_DIRECTORY:
      return DOS (0x7139, .dx = path) >= 0;
    case STEP_REMOVE_DIRECTORY:
      return DOS (0x713A, .dx = path) >= 0;
    case STEP_HIDE:
      return DOS (0x7143, .bx = 1, .cx = HIDDEN, .dx = path) >= 0;
    case STEP_TICK:
      player->machine->api->tick (player->machine->dos);
      return true;
    case STEP_SAVE_AND_LOAD:
      return save_and_load (player->machine);
    case STEP_CHANGE_DISK:
      return change_disk (player);
    default:
      return open_file (player, step);
    }
}

bool
player_play_all (Player *player, const Step *steps)
{
  uint32_t done = 0;

  while (steps->kind && player_play (player, steps, &done))
    steps++;
  return !steps->kind;
}

/* ---- Reading the drive ---- */

static char *
read_file (const Player *player, const char *path, Tree *tree)
{
  const int handle = open_handle (player, path, 0, OPEN_EXISTING);
  GByteArray *bytes = g_byte_array_new ();
  int count = handle;

  while (handle >= 0
         && (count = DOS (0x3F00, .bx = (uint16_t) handle, .cx = BUFFER_SIZE, .dx = BUFFER)) > 0)
    g_byte_array_append (bytes, memory (player, BUFFER), (guint) count);
  if (handle >= 0)
    DOS (0x3E00, .bx = (uint16_t) handle);
  tree_put (tree, path, g_byte_array_free_to_bytes (bytes));
  return count < 0 ? g_strdup_printf ("%s cannot be read: error %d", path, -count) : NULL;
}

/* `prefix` is empty, or ends in a backslash. */
static char *
read_directory (const Player *player, const char *prefix, Tree *tree)
{
  g_autofree char *pattern = g_strconcat (prefix, "*", NULL);
  const int search
      = DOS (0x714E, .cx = ALL_ENTRIES, .dx = put_path (player, PATH, pattern), .di = FOUND);
  char *complaint = NULL;
  int result = search;

  for (; result >= 0 && !complaint; result = DOS (0x714F, .bx = (uint16_t) search, .di = FOUND))
    {
      g_autofree char *name = g_ascii_strup (memory (player, FOUND + FOUND_NAME), -1);
      g_autofree char *path = g_strconcat (prefix, name, NULL);
      g_autofree char *inner = g_strconcat (path, "\\", NULL);

      if (name[0] == '.')
        continue;
      if (tree_get (tree, path))
        complaint = g_strdup_printf ("%s is there twice", path);
      else if (!(*(uint8_t *) memory (player, FOUND) & DIRECTORY))
        complaint = read_file (player, path, tree);
      else
        {
          tree_put (tree, path, NULL);
          complaint = read_directory (player, inner, tree);
        }
    }
  DOS (0x71A1, .bx = (uint16_t) search);
  if (!complaint && result != -NO_MORE_FILES)
    complaint = g_strdup_printf ("%s cannot be listed: error %d", pattern, -result);
  return complaint;
}

char *
player_read_drive (Player *player, Tree *tree)
{
  return read_directory (player, "", tree);
}
