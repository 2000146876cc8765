/* Starts a child process: EXEC, 4Bh. The child runs in the same guest, and its end (terminate.c)
 * resumes the parent. */
#include "core/process/exec.h"

#include <string.h>

#include "core/dos.h"
#include "core/files/handles.h"
#include "core/files/open.h"
#include "core/files/search.h"
#include "core/guest/stack.h"
#include "core/process/psp.h"

enum
{
  ENVIRONMENT_LIMIT = 0x7FFF,
  ROOMY_ENVIRONMENT_SPARE = 83,
  CP_M_STACK_GAP = 0x10,
  ENTRY_FLAGS = 0x0202,
  ENTRY_CX = 0x00FF,
  ENTRY_BP = 0x091C /* what is left of DOS's own stack frame; some programs count on the 09h */
};

DosError
exec_open (Dos *dos, Path *path, Program *program)
{
  OpenRequest opening = { .mode = FS_ACCESS_READ, .action = ACTION_OPEN };
  DosError error = search_one (dos, path);

  if (!error)
    error = open_path (dos, path, &opening, &program->file);
  if (error)
    return error;
  error = path->device ? DOS_ERROR_FILE_NOT_FOUND : loader_examine (dos, program);
  if (error)
    exec_close (dos, program);
  return error;
}

void
exec_close (Dos *dos, Program *program)
{
  file_destroy (dos, program->file);
}

/* Of its strings and the zero that ends them; 0 if that never comes. */
static uint32_t
environment_size (const Dos *dos, uint16_t segment)
{
  uint32_t size = 0;

  do
    size += guest_span (&dos->guest, far_at (segment, size), '\0',
                        ENVIRONMENT_LIMIT - MIN (size, (uint32_t) ENVIRONMENT_LIMIT))
            + 1;
  while (size < ENVIRONMENT_LIMIT && guest_byte (&dos->guest, far_at (segment, size)));
  return size < ENVIRONMENT_LIMIT ? size + 1 : 0;
}

/* The strings are followed by a count of 1 and the program's name. */
static DosError
copy_environment (Dos *dos, const Profile *profile, uint16_t from, const char *name,
                  uint16_t *block)
{
  const bool with_name = !profile->has_quirk[QUIRK_NO_PROGRAM_NAME];
  const uint32_t size = environment_size (dos, from);
  const uint32_t name_size
      = MAX (with_name ? 2 + (uint32_t) strlen (name) + 1 : 0,
             profile->has_quirk[QUIRK_ROOMY_ENVIRONMENT] ? (uint32_t) ROOMY_ENVIRONMENT_SPARE : 0);
  uint16_t largest = 0;

  if (size == 0)
    return DOS_ERROR_BAD_ENVIRONMENT;
  guest_load (&dos->guest, far_at (from, 0), dos_scratch (dos), size);
  if (memory_allocate (dos, paragraphs_for (size + name_size), block, &largest))
    return DOS_ERROR_NOT_ENOUGH_MEMORY;
  guest_fill (&dos->guest, far_at (*block, size), 0,
              (size_t) paragraphs_for (size) * PARAGRAPH - size);
  guest_store (&dos->guest, far_at (*block, 0), dos->scratch, size);
  if (with_name)
    {
      guest_set_word (&dos->guest, far_at (*block, size), 1);
      guest_set_string (&dos->guest, far_at (*block, size + 2), name);
    }
  return DOS_OK;
}

/* DOS takes the low end of the free memory, as a larger kernel would. */
static DosError
leave_room (Dos *dos, uint16_t room)
{
  uint16_t block = 0, largest = 0;

  memory_allocate (dos, UINT16_MAX, &block, &largest);
  if (largest > room && !memory_allocate (dos, (uint16_t) (largest - room - 1), &block, &largest))
    memory_set_owner (dos, block, MCB_SYSTEM);
  return largest < room ? DOS_ERROR_INVALID_DATA : DOS_OK;
}

static DosError
load_nothing (Dos *dos, LoadedProgram *image)
{
  memory_allocate (dos, UINT16_MAX, &image->psp, &image->paragraphs);

  const DosError error = memory_allocate (dos, image->paragraphs, &image->psp, &image->paragraphs);

  image->entry = far_at (image->psp, sizeof (Psp));
  image->stack
      = far_at (image->psp, MIN ((size_t) image->paragraphs * PARAGRAPH, SEGMENT_SIZE) - 2);
  return error;
}

static void
make_process (Dos *dos, const LoadedProgram *image, const ExecRequest *request,
              uint16_t environment)
{
  const Guest *guest = &dos->guest;
  const uint16_t psp = image->psp;

  memory_set_owner (dos, psp, psp);
  memory_set_name (dos, psp,
                   has_quirk (dos, QUIRK_NAMED_BLOCKS) ? name_in_path (request->name) : "");
  guest_set_far (guest, vector_address (0x22), request->return_address);
  psp_make_child (dos, psp, (uint16_t) (psp + image->paragraphs));
  guest_set_word (guest, PSP_FIELD (psp, environment), environment);
  guest_fill (guest, PSP_FIELD (psp, fcbs), 0, offsetof (Psp, unused_7c) - offsetof (Psp, fcbs));
  guest_store (guest, PSP_FIELD (psp, fcbs[0]), &request->fcbs[0], sizeof (ParsedName));
  guest_store (guest, PSP_FIELD (psp, fcbs[1]), &request->fcbs[1], sizeof (ParsedName));
  guest_store (guest, PSP_FIELD (psp, tail_length), request->tail, sizeof request->tail);
  guest_set_far (guest, SDA_FIELD (dos, dta), PSP_FIELD (psp, tail_length));
}

static uint8_t
drive_status (const Dos *dos, const ParsedName *fcb)
{
  uint8_t drive = 0;

  return letter_numbered (dos, fcb->drive, &drive) ? 0xFF : 0x00;
}

/* Only AX, DS and ES are promised. The rest is what DOS happens to leave (recorded: execcom.kid).
 */
static void
set_entry_registers (const Dos *dos, const LoadedProgram *image, const ExecRequest *request,
                     Registers *r)
{
  r->al = drive_status (dos, &request->fcbs[0]);
  r->ah = drive_status (dos, &request->fcbs[1]);
  r->bx = r->ax;
  r->cx = ENTRY_CX;
  r->dx = r->ds = r->es = image->psp;
  r->si = image->entry.offset;
  r->di = image->stack.offset;
  r->bp = ENTRY_BP;
  r->flags = ENTRY_FLAGS;
  set_stack (r, image->stack);
  jump_to (r, image->entry);
}

static void
vary_entry_registers (const Dos *dos, bool is_exe, Registers *r)
{
  if (has_quirk (dos, QUIRK_ENTRY_DI_100H))
    r->di = sizeof (Psp);
  if (has_quirk (dos, QUIRK_ZEROED_ENTRY_REGISTERS))
    r->bx = r->cx = r->dx = r->si = r->di = r->bp = 0;
  if (has_quirk (dos, QUIRK_CP_M_ENTRY))
    {
      r->ax = 0;
      r->sp = (uint16_t) (is_exe ? r->sp : r->sp - CP_M_STACK_GAP + sizeof (uint16_t));
      push_word (dos, r, 0);
    }
}

static const Personality *
personality_for (const Dos *dos, const Program *program)
{
  char name[NAME_TEXT_SIZE];

  if (!program)
    return NULL;
  name_to_text (program->file->name, name);
  return personality_assigned (dos, name);
}

DosError
exec_start (Dos *dos, const Program *program, const ExecRequest *request, Registers *child)
{
  const Personality *own = personality_for (dos, program);
  const Profile *profile = &(own ? own : dos->personality)->profile;
  const uint16_t given = request->environment
                             ? request->environment
                             : guest_word (&dos->guest, PSP_FIELD (current_psp (dos), environment));
  uint16_t copy = 0;
  LoadedProgram image = { 0 };

  if (own && dos->switcher.depth == SWITCH_NESTING_LIMIT)
    return DOS_ERROR_NOT_ENOUGH_MEMORY;

  DosError error = given && !profile->has_quirk[QUIRK_SHARED_ENVIRONMENT]
                       ? copy_environment (dos, profile, given, request->name, &copy)
                       : DOS_OK;

  if (!error && request->room)
    error = leave_room (dos, request->room);
  if (!error)
    error = program ? loader_load (dos, program, &image) : load_nothing (dos, &image);
  if (error)
    {
      if (copy)
        memory_free (dos, copy);
      return error;
    }
  if (own)
    personality_begin_program (dos, image.psp, own);
  if (copy)
    memory_set_owner (dos, copy, image.psp);
  make_process (dos, &image, request, copy ? copy : given);
  set_entry_registers (dos, &image, request, child);
  vary_entry_registers (dos, program && program->is_exe, child);
  OBSERVE (dos, loaded, request->name);
  dos->input.past_end_cost = 0;
  dos->multiplex_scan = (MultiplexScan){ 0 };
  dos_write_back (dos);
  return DOS_OK;
}

/* DOS reads the program through a handle of the caller's, so one must be free. */
static DosError
open_named (Dos *dos, const Registers *r, Path *path, Program *program)
{
  uint16_t handle = 0;

  if (!file_table_has_room (dos) || !handle_find_free (dos, &handle))
    return DOS_ERROR_TOO_MANY_OPEN_FILES;

  const DosError error = path_parse (dos, ds_dx (r), path);

  return error ? error : exec_open (dos, path, program);
}

/* What the parent will get back is settled now, by the DOS that it called. */
static void
save_parent (const Dos *dos, const Registers *r)
{
  Registers saved = *r;

  if (has_quirk (dos, QUIRK_EXEC_DESTROYS_REGISTERS))
    {
      saved = (Registers){ .ds = dos->kernel.segment, .es = dos->kernel.segment };
      set_stack (&saved, far_add (dos->kernel.sda, SDA_SIZE));
    }
  psp_save_caller (dos, &saved);
}

static DosError
start_child (Dos *dos, const Registers *r, Registers *child)
{
  Path path;
  ExecRequest request = { .name = path.text, .return_address = far_at (r->cs, r->ip) };
  ExecBlock block;
  Program program;
  DosError error = open_named (dos, r, &path, &program);

  if (error)
    return error;
  if (!has_quirk (dos, QUIRK_FULL_PROGRAM_PATH))
    guest_string (&dos->guest, ds_dx (r), path.text, sizeof path.text);
  guest_load (&dos->guest, far_at (r->es, r->bx), &block, sizeof block);
  guest_load (&dos->guest, block.fcbs[0], &request.fcbs[0], sizeof (ParsedName));
  guest_load (&dos->guest, block.fcbs[1], &request.fcbs[1], sizeof (ParsedName));
  guest_load (&dos->guest, block.tail, request.tail, sizeof request.tail);
  request.environment = block.environment;
  save_parent (dos, r);
  error = exec_start (dos, &program, &request, child);
  dos->call.fault.flags &= (uint8_t) ~FAULT_MAY_IGNORE;
  exec_close (dos, &program);
  return error;
}

DosError
dos_run_program (Dos *dos, Registers *r)
{
  Registers child = *r;
  const DosError error = start_child (dos, r, &child);

  if (error)
    return error;
  *r = child;
  return DOS_PENDING;
}

/* For debuggers: the child is current, and its AX waits on its stack. */
DosError
dos_load_program (Dos *dos, Registers *r)
{
  const Far block = far_at (r->es, r->bx);
  Registers child = *r;
  const DosError error = start_child (dos, r, &child);

  if (error)
    return error;
  push_word (dos, &child, child.ax);
  guest_set_far (&dos->guest, FIELD_AT (block, ExecBlock, stack), stack_top (&child));
  guest_set_far (&dos->guest, FIELD_AT (block, ExecBlock, entry), far_at (child.cs, child.ip));
  return DOS_OK;
}

DosError
dos_load_overlay (Dos *dos, Registers *r)
{
  OverlayBlock where;
  Path path;
  Program program;
  DosError error = open_named (dos, r, &path, &program);

  if (error)
    return error;
  guest_load (&dos->guest, far_at (r->es, r->bx), &where, sizeof where);
  error = loader_load_overlay (dos, &program, where);
  exec_close (dos, &program);
  return error;
}

/* A program that loads another itself announces it so, for SETVER and the A20 line. The PSP has its
 * version from the start here, and the line is the host's, which leaves nothing to do. */
DosError
dos_set_execution_state (Dos *dos G_GNUC_UNUSED, Registers *r)
{
  r->ax = 0;
  return DOS_OK;
}
