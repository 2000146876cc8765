/* Runs the transient's main loop. Whatever has happened, it tidies up and asks the top frame for
 * more.
 */
#include "commands/copy-target.h"
#include "language/batch.h"
#include "language/execute.h"
#include "language/kept.h"
#include "language/pipe.h"
#include "language/program.h"
#include "language/redirection.h"
#include "start.h"
#include "system/input.h"
#include "system/listing.h"
#include "system/output.h"
#include "system/resident.h"
#include "system/text.h"

enum
{
  ENDED_BY_CTRL_C = 1, /* in AH from 4Dh */
  ENDED_BY_CRITICAL_ERROR = 2,
  STATUS_CTRL_C = 130
};

typedef struct
{
  Frame frame;
  Caller caller;
} Call;

static void
finish_command (void)
{
  redirection_undo ();
  if (has_lost_data)
    job_has_failed ();
  has_lost_data = false;
  listing_free ();
  program_forget ();
  speaker = NULL;
  is_calling = false;
}

static void
abandon_command (void)
{
  speaker = NULL;
  target_abandon ();
  search_close_all ();
  handles_close_stray ();
  finish_command ();
}

/* ---- Ctrl-C and critical errors ---- */

static bool
wants_to_go_on (void)
{
  uint16_t key;

  if (!batch_is_running () || !input_is_keyboard ())
    return false;
  print_error ("End the batch file (Y/N)? ");
  do
    key = input_key ();
  while (key >= KEY_EXTENDED || !is_one_of ((char) key, "YyNn\032"));
  key = to_upper ((char) key) == 'N' ? 'N' : 'Y';
  print_error ("%c\n", key);
  return key == 'N';
}

static void
interrupt_job (uint8_t status)
{
  abandon_command ();
  pipe_abandon ();
  if (wants_to_go_on ())
    return;
  if (!kept.top || kept.top->kind->role == ROLE_JOB)
    kept.exit_status = status;
  job_end ();
}

/* With nobody to ask, it is DOS 2 that has aborted, for want of the answer Fail. */
static void
after_abort (const char *subject)
{
  complain ("%s: ended by a critical error", subject);
  job_has_failed ();
  if (resident.is_attended)
    interrupt_job (1);
  else
    abandon_command ();
}

/* ---- Programs ---- */

static void
after_program (void)
{
  kept.errorlevel = kept.exit_status = LOW (resident.result);
  if (resident.refused_dos_1)
    {
      resident.refused_dos_1 = 0;
      resident_write ();
      kept.errorlevel = kept.exit_status = 1;
      complain ("COMMAND: needs DOS 2 or later, so %s is in force again", resident.personality);
    }
  if (HIGH (resident.result) == ENDED_BY_CTRL_C)
    interrupt_job (STATUS_CTRL_C);
  else if (HIGH (resident.result) == ENDED_BY_CRITICAL_ERROR)
    after_abort (resident.program_path);
}

/* ---- INT 2Eh ---- */

static void
return_to_caller (void *frame)
{
  resident.caller = ((const Call *) frame)->caller;
  resident.result = kept.errorlevel;
  frame_pop ();
  resident_set_mode (MODE_SWITCHING);
  kept_save ();
  resident_write ();
  far_jump (psp, resident.return_to_caller);
}

static const FrameKind call_kind = { return_to_caller, NULL, ROLE_CALLER };

/* The line has the form of a command tail. */
static void
serve_caller (void)
{
  const uint8_t length = far_byte (resident.line_segment, resident.line_offset);
  Call *call = frame_push (&call_kind, sizeof *call);

  call->caller = resident.caller;
  finish_command ();
  far_read (resident.line_segment, resident.line_offset + 1, line, length);
  line[strcspn (line, "\r\n")] = '\0';
  execute_line ();
}

/* ---- The loop ---- */

static void
handle (Event event)
{
  switch (event)
    {
    case EVENT_START:
      execute_line ();
      break;
    case EVENT_ENDED:
      after_program ();
      break;
    case EVENT_NOT_RUN:
      dos_error = resident.result;
      job_has_failed ();
      complain_about (resident.program_path);
      break;
    case EVENT_CALLED:
      serve_caller ();
      break;
    case EVENT_CTRL_C:
      interrupt_job (STATUS_CTRL_C);
      break;
    case EVENT_ABORTED:
      int21 (0x4D00, 0, 0, 0);
      after_abort ("COMMAND");
      break;
    case EVENT_FAILED:
      abandon_command ();
      break;
    }
}

void
shell_main (uint16_t event)
{
  if (event < EVENT_CTRL_C)
    resident_read ();
  if (event == EVENT_START)
    shell_start ();
  else if (event < EVENT_CTRL_C)
    kept_restore ();
  resident_set_mode (MODE_TRANSIENT);
  handle ((Event) event);
  for (finish_command (); kept.top; finish_command ())
    kept.top->kind->step (kept.top);
  shell_exit ();
}
