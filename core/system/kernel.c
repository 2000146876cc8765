/* Booting: DOS's segment, the arena, and a shell process to be the first program's parent. */
#include "core/dos.h"
#include "core/files/handles.h"
#include "core/process/psp.h"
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

/* As on DOS, the system file table starts with AUX, CON and PRN, in that order. */
static void
open_standard_handles (Dos *dos)
{
  OpenFile *console = file_new_device (dos, device_of (DEVICE_CON));

  open_standard_handle (dos, HANDLE_AUX, file_new_device (dos, device_of (DEVICE_AUX)));
  file_table_add (dos, console);
  open_standard_handle (dos, HANDLE_PRINTER, file_new_device (dos, device_of (DEVICE_PRN)));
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
  return true;
}

bool
kernel_install (Dos *dos, const GString *environment)
{
  Kernel *kernel = &dos->kernel;
  const uint32_t size
      = paragraphs_for (sizeof (KernelData)) * (uint32_t) PARAGRAPH + tables_size (dos);
  const uint32_t first_block = (uint32_t) dos->host.first_segment + paragraphs_for (size);

  if (first_block + SMALLEST_ARENA > dos->host.end_segment)
    return false;
  kernel->segment = dos->host.first_segment;
  dos->tables.segment = (uint16_t) (kernel->segment + paragraphs_for (sizeof (KernelData)));
  kernel->sda = KERNEL_FIELD (dos, sda);
  kernel->sda_view = (const Sda *) guest_readable (&dos->guest, linear (kernel->sda), sizeof (Sda));
  guest_fill (&dos->guest, far_at (kernel->segment, 0), 0, size);
  guest_set_byte (&dos->guest, SDA_FIELD (dos, protected_drive), 0xFF);
  guest_set_word (&dos->guest, SDA_FIELD (dos, psp), MCB_SYSTEM);
  stubs_install (dos);
  devices_install (dos);
  windows_install (dos);
  country_install (dos);
  memory_install (dos, (uint16_t) first_block);
  return make_shell (dos, environment);
}
