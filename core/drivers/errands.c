/* Running the errands that calls have left. */
#include "core/drivers/errands.h"

#include "core/calls/errors.h"
#include "core/dos.h"
#include "core/drivers/block.h"
#include "core/drivers/character.h"
#include "core/drivers/redirector.h"
#include "core/process/terminate.h"

/* They wait while a question is out, since drivers and redirectors cannot be entered twice. */
bool
errands_are_due (const Dos *dos)
{
  return (dos->asking.errands->len || dos->asking.has_writes) && !dos->asking.depth
         && !guest_byte (&dos->guest, SDA_FIELD (dos, error_mode));
}

static const Errand *
errand_at (const Dos *dos, uint32_t index)
{
  return &g_array_index (dos->asking.errands, Errand, index);
}

/* Bytes for one device or file go together. */
static uint32_t
gather_bytes (const Dos *dos, uint8_t bytes[TRANSFER_SIZE])
{
  const Errand *first = errand_at (dos, 0);
  uint32_t count = 0;

  for (; count < MIN (dos->asking.errands->len, TRANSFER_SIZE); count++)
    {
      const Errand *errand = errand_at (dos, count);

      if (errand->kind != first->kind || !far_equal (errand->target, first->target))
        break;
      bytes[count] = errand->byte;
    }
  return count;
}

static DosError
write_to_device (Dos *dos, Far header, uint8_t *bytes, uint32_t count)
{
  DriverCall call = { .header = header,
                      .request = { .command = COMMAND_WRITE, .transfer.count = (uint16_t) count },
                      .data = { .data = bytes, .size = count } };

  return driver_call (dos, &call);
}

static DosError
write_to_remote (Dos *dos, Far at, uint8_t *bytes, uint32_t count)
{
  OpenFile file = { .kind = FILE_REDIRECTED, .at = at };
  SftEntry entry;
  uint32_t done = 0;

  sft_load (dos, dos->tables.record, at, &entry);
  file_take_entry (dos, &file, &entry);
  return redirect_bytes (dos, &file, REDIRECT_WRITE, bytes, count, &done);
}

/* Only a close that fails is worth telling of: the console calls have no way to. */
static DosError
run_first (Dos *dos, uint32_t *count)
{
  const Errand errand = *errand_at (dos, 0);
  uint8_t bytes[TRANSFER_SIZE];

  *count = 1;
  switch (errand.kind)
    {
    case ERRAND_OPEN_DEVICE:
    case ERRAND_CLOSE_DEVICE:
      character_command (dos, errand.target,
                         errand.kind == ERRAND_OPEN_DEVICE ? COMMAND_OPEN : COMMAND_CLOSE, NULL);
      return DOS_OK;
    case ERRAND_DEVICE_BYTE:
    case ERRAND_REMOTE_BYTE:
      *count = gather_bytes (dos, bytes);
      (errand.kind == ERRAND_DEVICE_BYTE ? write_to_device : write_to_remote) (dos, errand.target,
                                                                               bytes, *count);
      return DOS_OK;
    case ERRAND_CLOSE_REMOTE:
      return redirect_plain (dos, REDIRECT_CLOSE, errand.target);
    default:
      redirect_plain (dos,
                      errand.kind == ERRAND_FLUSH_REMOTE ? REDIRECT_FLUSH : REDIRECT_PROCESS_ENDED,
                      errand.target);
      return DOS_OK;
    }
}

/* The call has ended, so its result is changed after the fact, if it is one that has a carry. */
static void
report (Dos *dos, Registers *r, DosError error)
{
  if (!error || !dos->call.has_carry)
    return;
  error_record (dos, error);
  set_flag (r, FLAG_CARRY, true);
  r->ax = error >= DOS_ERROR_WRITE_PROTECT ? DOS_ERROR_ACCESS_DENIED : (uint16_t) error;
}

DosError
errands_run (Dos *dos, Registers *r)
{
  while (dos->asking.errands->len)
    {
      uint32_t count = 0;
      const DosError error = run_first (dos, &count);

      if (is_asking (dos))
        return DOS_PENDING;
      g_array_remove_range (dos->asking.errands, 0, count);
      journal_forget (dos, 0);
      report (dos, r, error);
    }
  for (DosError error; (error = block_write_back (dos));)
    {
      if (error == DOS_PENDING)
        return error;
      if (error == DOS_ERROR_FAIL_ON_INT24)
        return terminate_current (dos, r, DOSPLUG_END_CRITICAL_ERROR, 0);
      report (dos, r, error);
    }
  return DOS_OK;
}
