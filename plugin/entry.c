/* Exports dosplug_entry, the one symbol, and defines the table of functions that it returns. */
#include <string.h>

#include "plugin/binding.h"
#include "plugin/catalog.h"
#include "plugin/check.h"
#include "plugin/device.h"
#include "plugin/drive.h"
#include "plugin/instance.h"
#include "plugin/settings.h"
#include "plugin/state.h"
#include "plugin/trace/trace.h"

static const char *
message (const Dosplug *instance)
{
  return instance && instance->dos.message ? instance->dos.message : "";
}

static DosplugResult
service (Dosplug *instance, uint8_t vector, DosplugRegisters *registers)
{
  return dos_service (&instance->dos, vector, (Registers *) registers);
}

static const uint16_t *
reads (const Dosplug *instance)
{
  return instance->dos.reads;
}

static uint32_t
inputs (Dosplug *instance, uint8_t vector, const DosplugRegisters *registers, DosplugRange *ranges,
        uint32_t capacity)
{
  return dos_inputs (&instance->dos, vector, (const Registers *) registers, ranges, capacity);
}

static void
tick (Dosplug *instance)
{
  dos_tick (&instance->dos);
}

static void
use_window (Dosplug *instance, uint32_t usable)
{
  dos_use_window (&instance->dos, usable != 0);
}

static DosplugStatus
flush (Dosplug *instance)
{
  return dos_flush (&instance->dos) ? DOSPLUG_OK : DOSPLUG_ERROR_IO;
}

static DosplugEndReason
ending (const Dosplug *instance, uint8_t *exit_code)
{
  if (exit_code)
    *exit_code = instance->dos.exit_code;
  return instance->dos.ending;
}

static const void *
extension (const char *name)
{
  static const struct
  {
    const char *name;
    const void *table;
  } extensions[] = {
    { DOSPLUG_BINDING, &plugin_binding_api }, { DOSPLUG_TRACE, &plugin_trace_api },
    { DOSPLUG_DRIVE, &plugin_drive_api },     { DOSPLUG_CATALOG, &plugin_catalog_api },
    { DOSPLUG_CHECK, &plugin_check_api },     { DOSPLUG_DEVICE, &plugin_device_api },
    { DOSPLUG_STATE, &plugin_state_api },
  };

  for (size_t i = 0; name && i < G_N_ELEMENTS (extensions); i++)
    if (strcmp (name, extensions[i].name) == 0)
      return extensions[i].table;
  return NULL;
}

static const DosplugApi api = {
  .size = sizeof api,
  .version = PACKAGE_VERSION,
  .create = instance_create,
  .destroy = instance_destroy,
  .message = message,
  .set = settings_set,
  .get = settings_get,
  .mount = drive_mount,
  .dos_path = instance_dos_path,
  .start = instance_start,
  .service = service,
  .reads = reads,
  .inputs = inputs,
  .tick = tick,
  .flush = flush,
  .ending = ending,
  .extension = extension,
  .use_window = use_window,
};

__attribute__ ((visibility ("default"))) const DosplugApi *
dosplug_entry (uint32_t abi_version)
{
  return abi_version == DOSPLUG_ABI_VERSION ? &api : NULL;
}
