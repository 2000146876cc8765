/* Runs the program on a DOS that QEMU has booted. Its standard streams are files on B:, as they
 * would be under a real shell. */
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

static int output_copy = -1;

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
         || session_fail (emulated_pc.session, STATUS_FAILED,
                          "--share needs SHARE.EXE on the boot image: error %u", error);
}

/* CON reaches the terminal by way of the BIOS. */
static gboolean
redirect (uint16_t handle)
{
  static const char *const files[] = { BOOT_INPUT, BOOT_OUTPUT, BOOT_ERRORS };

  return !(emulated_pc.session->host.flags & (uint32_t) DOSPLUG_HOST_REDIRECT_STDIN << handle)
         || guest_dos_redirect (handle,
                                handle == DOSPLUG_STDIN ? DOS_OPEN_TO_READ : DOS_OPEN_TO_UPDATE,
                                files[handle]);
}

/* If DOS hangs, the end of the output is still in its buffers, and the file has no size yet. */
static void
before_call (uint16_t psp, const DosplugRegisters *call)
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
    emulated_pc_read (linear (call->ds, call->dx), bytes, (uint32_t) count);
  if (function == WRITE_STRING && memchr (bytes, '$', count))
    count = (size_t) ((char *) memchr (bytes, '$', count) - bytes);
  if (write (output_copy, bytes, count) < 0)
    session_fail (emulated_pc.session, STATUS_FAILED, "cannot keep the program's output");
}

static void
finish (void)
{
  for (uint16_t handle = 0; handle < (uint16_t) STANDARD_HANDLES; handle++)
    guest_call_dos (&(DosplugRegisters){ .ax = DOS_CLOSE, .bx = handle });
  guest_call_dos (&(DosplugRegisters){ .ax = DOS_RESET_DISKS });
  if (ftruncate (output_copy, 0) != 0
      || pwrite (output_copy, BOOT_CLEAN_END, sizeof BOOT_CLEAN_END, 0) < 0)
    session_fail (emulated_pc.session, STATUS_FAILED, "cannot keep the program's output");
}

void
booted_dos_start (DosplugRegisters *registers)
{
  static const OwnDosHost host = { "the booted DOS", redirect, recorder_install };
  static const OwnDosHooks hooks = { load_share, before_call, finish };
  static DryRun *dry_run;

  output_copy = open (g_getenv (BOOT_OUTPUT_COPY_VARIABLE), O_WRONLY | O_CLOEXEC);
  dry_run = dry_run_load (g_getenv (BOOT_PROCESS_VARIABLE));
  own_dos_set_hooks (&hooks);
  own_dos_start (&host, dry_run, registers->dx, registers);
}
