/* Makes the deferred calls, and writes changed sectors to block drivers, once a DOS call has
 * ended. */
#include "core/drivers/deferred.h"

#include "core/calls/errors.h"
#include "core/dos.h"
#include "core/drivers/block.h"
#include "core/drivers/character.h"
#include "core/drivers/redirector.h"
#include "core/process/terminate.h"

/* They wait while a guest call is running, since drivers and redirectors cannot be entered
 * twice. */
bool
deferred_calls_are_due (const Dos *dos)
{
  return (dos->guest_calls.deferred->len || dos->guest_calls.has_block_work)
         && !dos->guest_calls.depth && !guest_byte (&dos->guest, SDA_FIELD (dos, error_mode));
}

static const DeferredCall *
deferred_at (const Dos *dos, uint32_t index)
{
  return &g_array_index (dos->guest_calls.deferred, DeferredCall, index);
}

/* Bytes for one device or file go together. */
static uint32_t
gather_bytes (const Dos *dos, uint8_t bytes[TRANSFER_SIZE])
{
  const DeferredCall *first = deferred_at (dos, 0);
  uint32_t count = 0;

  for (; count < MIN (dos->guest_calls.deferred->len, TRANSFER_SIZE); count++)
    {
      const DeferredCall *deferred = deferred_at (dos, count);

      if (deferred->kind != first->kind || !far_equal (deferred->target, first->target))
        break;
      bytes[count] = deferred->byte;
    }
  return count;
}

static DosError
write_to_device (Dos *dos, Far header, uint8_t *bytes, uint32_t count)
{
  DriverCall call = { .header = header,
                      .request = { .command = COMMAND_WRITE, .transfer.count = (uint16_t) count },
                      .data = { .data = bytes, .size = count } };

  const DosError error = driver_call (dos, &call);

  return error || call.request.transfer.count >= count ? error : DOS_ERROR_WRITE_FAULT;
}

static DosError
write_to_remote (Dos *dos, Far at, uint8_t *bytes, uint32_t count)
{
  OpenFile file = { .kind = FILE_REDIRECTED, .at = at };
  SftEntry entry;
  uint32_t done = 0;

  sft_load (dos, dos->tables.active_layout, at, &entry);
  file_take_entry (dos, &file, &entry);

  const DosError error = redirect_bytes (dos, &file, REDIRECT_WRITE, bytes, count, &done);

  return error || done == count ? error : DOS_ERROR_DISK_FULL;
}

static DosError
note_loss (Dos *dos, DosError error)
{
  dos->lost_data |= error && error != DOS_PENDING;
  return error;
}

/* A redirector may hold a file's last bytes until it is closed. */
static DosError
close_remote (Dos *dos, Far at)
{
  const uint16_t mode = guest_word (&dos->guest, FIELD_AT (at, SftEntry, mode));
  const DosError error = redirect_plain (dos, REDIRECT_CLOSE, at);
  const bool is_removed = error == DOS_ERROR_INVALID_FUNCTION;

  return (mode & MODE_ACCESS) == FS_ACCESS_READ || is_removed ? error : note_loss (dos, error);
}

/* Only a failed close is returned, since the console calls cannot return an error. The host is told
 * of every loss. */
static DosError
run_first (Dos *dos, uint32_t *count)
{
  const DeferredCall deferred = *deferred_at (dos, 0);
  uint8_t bytes[TRANSFER_SIZE];

  *count = 1;
  switch (deferred.kind)
    {
    case DEFERRED_OPEN_DEVICE:
    case DEFERRED_CLOSE_DEVICE:
      character_command (dos, deferred.target,
                         deferred.kind == DEFERRED_OPEN_DEVICE ? COMMAND_OPEN : COMMAND_CLOSE,
                         NULL);
      return DOS_OK;
    case DEFERRED_DEVICE_BYTE:
    case DEFERRED_REMOTE_BYTE:
      *count = gather_bytes (dos, bytes);
      note_loss (dos, (deferred.kind == DEFERRED_DEVICE_BYTE ? write_to_device : write_to_remote) (
                          dos, deferred.target, bytes, *count));
      return DOS_OK;
    case DEFERRED_CLOSE_REMOTE:
      return close_remote (dos, deferred.target);
    default:
      redirect_plain (
          dos, deferred.kind == DEFERRED_FLUSH_REMOTE ? REDIRECT_FLUSH : REDIRECT_PROCESS_ENDED,
          deferred.target);
      return DOS_OK;
    }
}

/* The call has ended, so its result is changed after the fact, if it is one that has a carry. */
static void
report (Dos *dos, Registers *r, DosError error)
{
  if (!error || !dos->call.has_carry)
    return;
  error_set_extended (dos, error);
  set_flag (r, FLAG_CARRY, true);
  r->ax = error >= DOS_ERROR_WRITE_PROTECT ? DOS_ERROR_ACCESS_DENIED : (uint16_t) error;
}

DosError
deferred_calls_run (Dos *dos, Registers *r)
{
  while (dos->guest_calls.deferred->len)
    {
      uint32_t count = 0;
      const DosError error = run_first (dos, &count);

      if (guest_call_is_pending (dos))
        return DOS_PENDING;
      g_array_remove_range (dos->guest_calls.deferred, 0, count);
      journal_forget (dos, 0);
      report (dos, r, error);
    }
  for (DosError error; (error = block_end_calls (dos));)
    {
      if (error == DOS_PENDING)
        return error;
      if (error == DOS_ERROR_FAIL_ON_INT24)
        return terminate_current (dos, r, DOSPLUG_END_CRITICAL_ERROR, 0);
      report (dos, r, error);
    }
  return DOS_OK;
}
