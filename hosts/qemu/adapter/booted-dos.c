/* The standard streams are files on B:, as they would be under a real shell. */
#include "hosts/qemu/adapter/booted-dos.h"

#include "hosts/external/adapter/own-launch.h"
#include "hosts/external/adapter/recorder.h"
#include "hosts/qemu/boot-protocol.h"
#include "hosts/run/registers.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum
{
  WRITE_CHARACTER = 0x02,
  WRITE_STRING = 0x09,
  DOS_RESET_DISKS = 0x0D00,
  TRANSFER_MAX = 0x10000
};

static int echo = -1;

static gboolean
load_share (void)
{
  static const uint8_t no_arguments[PSP_SIZE] = { [PSP_TAIL + 1] = '\r' };
  uint16_t error;

  if (!process.options->share)
    return TRUE;
  guest_dos_shrink ();
  error = guest_dos_execute (BOOT_SHARE, 0, no_arguments);
  return !error
         || session_fail (machine.session, STATUS_FAILED,
                          "--share needs SHARE.EXE on the boot image: error %u", error);
}

/* CON reaches the terminal by way of the BIOS. */
static gboolean
redirect (uint16_t handle)
{
  static const char *const files[] = { BOOT_INPUT, BOOT_OUTPUT, BOOT_ERRORS };

  return !(machine.session->host.flags & (uint32_t) DOSPLUG_HOST_REDIRECT_STDIN << handle)
         || guest_dos_redirect (handle,
                                handle == DOSPLUG_STDIN ? DOS_OPEN_TO_READ : DOS_OPEN_TO_UPDATE,
                                files[handle]);
}

/* If DOS hangs, the end of the output is still in its buffers, and the file has no size yet. */
static void
overhear (uint16_t psp, const DosplugRegisters *call)
{
  static char bytes[TRANSFER_MAX];
  const uint8_t function = high (call->ax);
  const gboolean has_handle = function == high (DOS_WRITE);
  size_t count = has_handle ? call->cx : function == WRITE_STRING ? sizeof bytes : 1;

  if ((!has_handle && function != WRITE_CHARACTER && function != WRITE_STRING)
      || !own_launch_is_output (psp, has_handle ? call->bx : DOSPLUG_STDOUT))
    return;
  if (function == WRITE_CHARACTER)
    bytes[0] = (char) low (call->dx);
  else
    machine_read (linear (call->ds, call->dx), bytes, (uint32_t) count);
  if (function == WRITE_STRING && memchr (bytes, '$', count))
    count = (size_t) ((char *) memchr (bytes, '$', count) - bytes);
  if (write (echo, bytes, count) < 0)
    session_fail (machine.session, STATUS_FAILED, "cannot keep the program's output");
}

static void
finish (void)
{
  for (uint16_t handle = 0; handle < (uint16_t) STANDARD_HANDLES; handle++)
    errand_call (&(DosplugRegisters){ .ax = DOS_CLOSE, .bx = handle });
  errand_call (&(DosplugRegisters){ .ax = DOS_RESET_DISKS });
  if (ftruncate (echo, 0) != 0 || pwrite (echo, BOOT_SOUND, sizeof BOOT_SOUND, 0) < 0)
    session_fail (machine.session, STATUS_FAILED, "cannot keep the program's output");
}

void
boot_start (DosplugRegisters *registers)
{
  static const OwnDosHost host = { "the booted DOS", redirect, recorder_install };
  static const OwnDosCare care = { load_share, overhear, finish };
  static Rehearsal *rehearsal;

  echo = open (g_getenv (BOOT_ECHO_VARIABLE), O_WRONLY | O_CLOEXEC);
  rehearsal = rehearsal_new (FALSE);
  own_dos_take_care (&care);
  own_dos_start (&host, rehearsal, registers->dx, registers);
}
