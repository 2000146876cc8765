/* Saves how the host had set DOS up, and refuses a state from a host that was set up otherwise. */
#include <string.h>

#include "core/state/snapshot.h"

#define ROWS_OF SavedHost
const SavedRow host_rows[] = {
  NUMBER ("first-segment", first_segment),
  NUMBER ("end-segment", end_segment),
  NUMBER ("upper-segment", upper_segment),
  NUMBER ("upper-paragraphs", upper_paragraphs),
  BYTES ("trap-code", trap_code),
  NUMBER ("trap-code-size", trap_code_size),
  NUMBER ("kernel-size", kernel_size),
  NUMBER ("codepage", codepage),
  FLAG ("bios-console", has_bios_console),
  FLAG ("share", share),
  BYTES ("devices", devices),
  END_OF_ROWS,
};
#undef ROWS_OF

SavedHost
saved_host_of (const Dos *dos)
{
  const DosplugHost *host = &dos->host;
  SavedHost saved = { .first_segment = host->first_segment,
                      .end_segment = host->end_segment,
                      .upper_segment = host->upper_paragraphs ? host->upper_segment : 0,
                      .upper_paragraphs = host->upper_paragraphs,
                      .trap_code_size = host->trap_code_size,
                      .kernel_size = sizeof (KernelData),
                      .codepage = (uint16_t) dos->codepage->number,
                      .has_bios_console = host->flags & DOSPLUG_HOST_BIOS_CONSOLE,
                      .share = dos->share };

  memcpy (saved.trap_code, host->trap_code, host->trap_code_size);
  for (size_t i = 0; i < dos->host_devices.count; i++)
    memcpy (saved.devices[i], dos->host_devices.all[i].device.name, DEVICE_NAME_SIZE);
  return saved;
}

const char *
saved_host_check (const Dos *dos, const SavedHost *saved)
{
  const SavedHost here = saved_host_of (dos);

  if (saved->kernel_size != here.kernel_size)
    return "is from a release that lays DOS's segment out differently";
  if (saved->first_segment != here.first_segment || saved->end_segment != here.end_segment
      || saved->upper_segment != here.upper_segment
      || saved->upper_paragraphs != here.upper_paragraphs)
    return "is from a machine that gave DOS other segments";
  if (saved->trap_code_size != here.trap_code_size
      || memcmp (saved->trap_code, here.trap_code, sizeof here.trap_code) != 0)
    return "is from a machine with another trap code";
  if (saved->has_bios_console != here.has_bios_console)
    return "is from a machine with another kind of console";
  if (memcmp (saved->devices, here.devices, sizeof here.devices) != 0)
    return "is from a machine with other devices";
  if (saved->codepage != here.codepage)
    return "is from a machine with another code page";
  if (saved->share != here.share)
    return saved->share ? "needs the setting share=on" : "needs the setting share=off";
  return NULL;
}
