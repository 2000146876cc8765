/* Ends a process and resumes its parent: 00h, 31h and 4Ch, and INT 00h, 20h and 27h. */
#include "core/process/terminate.h"

#include <string.h>

#include "core/dos.h"
#include "core/files/handles.h"
#include "core/guest/stack.h"
#include "core/process/psp.h"

enum
{
  SMALLEST_RESIDENT = 6,
  RETURN_FLAGS = 0x7202
};

static void
release_process (Dos *dos, uint16_t psp)
{
  memory_free_owned (dos, psp);
  handle_close_all (dos);
  fcb_close_own (dos);
  file_table_close_own (dos);
  long_search_close_owned (dos, psp);
  if (dos->guest_calls.has_redirector)
    defer_call (dos, DEFERRED_PROCESS_ENDED, far_at (psp, 0), 0);
}

static void
end_the_run (Dos *dos, DosplugEndReason reason, uint8_t exit_code)
{
  if (dos->ending != DOSPLUG_END_RUNNING)
    return;
  dos->exit_code = exit_code;
  if (reason == DOSPLUG_END_CTRL_C)
    dos_set_message (dos, "the program was ended by Ctrl-C");
  if (reason == DOSPLUG_END_CRITICAL_ERROR)
    dos_set_message (dos, "the program was aborted after a critical error");
  dos_stop (dos, reason);
}

/* `psp` is where the vectors come from. It is the current process, unless an old program has made
 * a PSP with 26h and run it itself: then DOS frees nothing, and only goes to the exit address.
 * Likewise for a shell, which is its own parent. */
static DosError
terminate (Dos *dos, Registers *r, uint16_t psp, DosplugEndReason reason, uint8_t exit_code)
{
  const Guest *guest = &dos->guest;
  const uint16_t parent = guest_word (guest, PSP_FIELD (psp, parent));
  const bool has_parent = psp == current_psp (dos) && parent != psp;
  ExitVectors vectors;

  guest_set_word (guest, SDA_FIELD (dos, exit_status), (uint16_t) (reason << 8 | exit_code));
  guest_load (guest, PSP_FIELD (psp, vectors), &vectors, sizeof vectors);
  guest_store (guest, vector_address (0x22), &vectors, sizeof vectors);
  calls_abandon (dos);
  dos->multiplex_scan = (MultiplexScan){ 0 };
  if (has_parent)
    {
      if (reason != DOSPLUG_END_RESIDENT)
        release_process (dos, psp);
      psp_set_current (dos, parent);
      personality_end_program (dos, psp);
      set_stack (r, guest_far (guest, PSP_FIELD (parent, stack)));
      pop_caller_frame (dos, r);
    }
  jump_to (r, vectors.terminate);
  r->flags = RETURN_FLAGS;
  dos_write_back (dos);
  if (far_equal (vectors.terminate, stub_address (dos, STUB_AFTER_LAST_PROGRAM)))
    end_the_run (dos, reason, exit_code);
  else
    dos->call.child_ended = has_parent;
  return DOS_PENDING;
}

/* The status is the one that a parent would get from 4Dh. */
void
terminate_run (Dos *dos)
{
  const uint16_t status = guest_word (&dos->guest, SDA_FIELD (dos, exit_status));
  const DosplugEndReason reason = status >> 8;

  end_the_run (dos, reason <= DOSPLUG_END_RESIDENT ? reason : DOSPLUG_END_NORMAL, (uint8_t) status);
}

DosError
terminate_current (Dos *dos, Registers *r, DosplugEndReason reason, uint8_t exit_code)
{
  return terminate (dos, r, current_psp (dos), reason, exit_code);
}

DosError
dos_exit (Dos *dos, Registers *r)
{
  return terminate_current (dos, r, DOSPLUG_END_NORMAL, r->al);
}

/* CS is meant to be the PSP. Where it plainly is none, DOS would jump into the unknown. */
DosError
dos_terminate (Dos *dos, Registers *r)
{
  const bool is_psp = guest_word (&dos->guest, far_at (r->cs, 0)) == PSP_SIGNATURE;

  return terminate (dos, r, is_psp ? r->cs : current_psp (dos), DOSPLUG_END_NORMAL, 0);
}

DosError
dos_terminate_by_interrupt (Dos *dos, Registers *r)
{
  return dos_terminate (dos, r);
}

/* A shell is its own parent. */
static bool
may_stay (const Dos *dos, uint16_t psp)
{
  const uint16_t parent = guest_word (&dos->guest, PSP_FIELD (psp, parent));

  return !has_quirk (dos, QUIRK_ONLY_SHELL_KEEPS_RESIDENTS)
         || guest_word (&dos->guest, PSP_FIELD (parent, parent)) == parent;
}

static DosError
keep (Dos *dos, Registers *r, uint16_t paragraphs, uint8_t exit_code)
{
  const uint16_t psp = current_psp (dos), kept = MAX (paragraphs, SMALLEST_RESIDENT);
  uint16_t largest = 0;

  if (!may_stay (dos, psp))
    return terminate_current (dos, r, DOSPLUG_END_NORMAL, 0);
  if (memory_resize (dos, psp, kept, &largest) == DOS_OK)
    guest_set_word (&dos->guest, PSP_FIELD (psp, end_segment), (uint16_t) (psp + kept));
  return terminate_current (dos, r, DOSPLUG_END_RESIDENT, exit_code);
}

DosError
dos_stay_resident (Dos *dos, Registers *r)
{
  return keep (dos, r, r->dx, r->al);
}

DosError
dos_stay_resident_by_interrupt (Dos *dos, Registers *r)
{
  return keep (dos, r, paragraphs_for (r->dx), 0);
}

/* A child is ended as by Ctrl-C. For the first program the host says what happened. */
DosError
dos_divide_overflow (Dos *dos, Registers *r)
{
  static const char message[] = "\r\nDivide overflow\r\n";

  if (guest_word (&dos->guest, PSP_FIELD (current_psp (dos), parent)) == dos->kernel.shell)
    {
      dos_set_message (dos, "divide overflow at %04X:%04X", r->cs, r->ip);
      dos_stop (dos, DOSPLUG_END_FAULT);
    }
  else
    output_to_console (dos, (const uint8_t *) message, (uint32_t) strlen (message));
  return terminate_current (dos, r, DOSPLUG_END_CTRL_C, 0);
}

/* It can be read once. */
DosError
dos_get_exit_status (Dos *dos, Registers *r)
{
  r->ax = guest_word (&dos->guest, SDA_FIELD (dos, exit_status));
  guest_set_word (&dos->guest, SDA_FIELD (dos, exit_status), 0);
  return DOS_OK;
}
