/* Installs DOS in guest memory: its segment, the arena, and a shell process to be the first
 * program's parent. */
#include "core/dos.h"
#include "core/files/handles.h"
#include "core/process/psp.h"
#include "core/system/ems-driver.h"
#include "core/tables/lists.h"

enum
{
  SMALLEST_ARENA = 0x100
};

_Static_assert(offsetof (KernelData, sda) == SDA_OFFSET, "layout");

static void
open_standard_handle (Dos *dos, uint16_t handle, OpenFile *file)
{
  handle_set (dos, handle, file_table_add (dos, file));
}

/* The host may have a device of its own by that name. */
static OpenFile *
open_port (Dos *dos, DeviceId id)
{
  return file_new_device (dos, device_named (dos, device_of (id)->name));
}

/* As on DOS, the system file table starts with AUX, CON and PRN, in that order. */
static void
open_standard_handles (Dos *dos)
{
  OpenFile *console = file_new_device (dos, device_of (DEVICE_CON));

  open_standard_handle (dos, HANDLE_AUX, open_port (dos, DEVICE_AUX));
  file_table_add (dos, console);
  open_standard_handle (dos, HANDLE_PRINTER, open_port (dos, DEVICE_PRN));
  for (uint16_t handle = HANDLE_INPUT; handle <= HANDLE_ERROR; handle++)
    if (dos->host.flags & (uint32_t) DOSPLUG_HOST_REDIRECT_STDIN << handle)
      open_standard_handle (dos, handle, file_new_stream (dos, (DosplugStream) handle));
    else
      handle_set (dos, handle, file_ref (dos, console));
}

static bool
make_shell (Dos *dos, const GString *environment)
{
  uint16_t psp = 0, block = 0, largest = 0;

  if (memory_allocate (dos, PSP_PARAGRAPHS, &psp, &largest)
      || memory_allocate (dos, paragraphs_for ((uint32_t) environment->len + 2), &block, &largest))
    return false;
  memory_set_owner (dos, psp, psp);
  memory_set_name (dos, psp, "COMMAND");
  memory_set_owner (dos, block, psp);
  guest_store (&dos->guest, far_at (block, 0), environment->str, environment->len);
  guest_set_word (&dos->guest, far_at (block, environment->len), 0);
  psp_make_shell (dos, psp, block);
  dos->kernel.shell = psp;
  open_standard_handles (dos);
  host_devices_notify (dos);
  return true;
}

/* The tables go at the end of upper memory if they leave most of it free. */
bool
kernel_install (Dos *dos, const GString *environment)
{
  const DosplugHost *host = &dos->host;
  Kernel *kernel = &dos->kernel;
  const uint16_t own = paragraphs_for (
      (uint32_t) (sizeof (KernelData) + dos->host_devices.count * sizeof (DeviceHeader)));
  const uint16_t tables = paragraphs_for (tables_size (dos)) + EMS_IMPORT_PARAGRAPHS;
  const bool high = host->upper_paragraphs >= 2 * tables;
  const uint16_t upper = (uint16_t) (host->upper_paragraphs - (high ? tables : 0));
  const uint32_t first_block = (uint32_t) host->first_segment + own + (high ? 0 : tables);

  if (first_block + SMALLEST_ARENA > host->end_segment)
    return false;
  kernel->segment = host->first_segment;
  dos->tables.segment = (uint16_t) (high ? host->upper_segment + upper : kernel->segment + own);
  kernel->ems_import = (uint16_t) (dos->tables.segment + tables - EMS_IMPORT_PARAGRAPHS);
  kernel->sda = KERNEL_FIELD (dos, sda);
  kernel->sda_view = (const Sda *) guest_readable (&dos->guest, linear (kernel->sda), sizeof (Sda));
  guest_fill (&dos->guest, far_at (kernel->segment, 0), 0, sizeof (KernelData));
  guest_fill (&dos->guest, far_at (dos->tables.segment, 0), 0, tables_size (dos));
  guest_set_byte (&dos->guest, SDA_FIELD (dos, protected_drive), 0xFF);
  guest_set_word (&dos->guest, SDA_FIELD (dos, psp), MCB_SYSTEM);
  guest_set_byte (&dos->guest, SDA_FIELD (dos, break_checking),
                  has_quirk (dos, QUIRK_BREAK_STARTS_ON));
  stubs_install (dos);
  devices_install (dos);
  windows_install (dos);
  country_install (dos);
  memory_install (dos, (uint16_t) first_block, upper);
  return make_shell (dos, environment);
}
