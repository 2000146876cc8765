/* Implements the state extension, on top of core/state. */
#include "plugin/state.h"

#include <string.h>

#include "core/state/state.h"
#include "plugin/instance.h"

static DosplugStatus
save (Dosplug *instance, void *buffer, uint32_t capacity, uint32_t *size)
{
  if (size)
    *size = 0;
  if (!instance->started)
    return instance_fail (instance, DOSPLUG_ERROR_INVALID, "there is no state before the start");

  g_autoptr (GString) state = state_save (&instance->dos);

  /* After a load, the program would go on as if that data were in its file. */
  if (instance->dos.fs && fs_flush (instance->dos.fs) && !dos_flush (&instance->dos))
    return DOSPLUG_ERROR_IO;

  if (size)
    *size = (uint32_t) state->len;
  if (!buffer || state->len > capacity)
    return instance_fail (instance, DOSPLUG_ERROR_INVALID,
                          "the state needs %zu bytes, and the buffer has %u", state->len,
                          buffer ? capacity : 0);
  memcpy (buffer, state->str, state->len);
  return DOSPLUG_OK;
}

static uint32_t
measure (Dosplug *instance)
{
  g_autoptr (GString) state = instance->started ? state_save (&instance->dos) : NULL;

  return state ? (uint32_t) state->len : 0;
}

static Packed
bytes_of (const void *state, uint32_t size)
{
  return state ? packed (state, size) : packed_in (NULL);
}

static DosplugStatus
check (Dosplug *instance, const void *state, uint32_t size)
{
  return state_check (&instance->dos, bytes_of (state, size)) ? DOSPLUG_OK : DOSPLUG_ERROR_INVALID;
}

static DosplugStatus
load (Dosplug *instance, const void *state, uint32_t size, uint32_t flags, uint32_t *lost)
{
  uint32_t unwanted = 0;

  lost = lost ? lost : &unwanted;
  *lost = 0;
  if (flags & ~(uint32_t) DOSPLUG_STATE_KEEP_CHANGED_FILES)
    return instance_fail (instance, DOSPLUG_ERROR_INVALID, "unknown flags %Xh for a load", flags);
  if (!state_load (&instance->dos, bytes_of (state, size), flags, lost))
    return DOSPLUG_ERROR_INVALID;
  instance->started = true;
  /* The message now has text from the state, which may be anything. */
  return instance->dos.message ? instance_fail (instance, DOSPLUG_OK, "%s", instance->dos.message)
                               : DOSPLUG_OK;
}

const DosplugStateApi plugin_state_api = {
  .size = sizeof plugin_state_api, .measure = measure, .save = save, .check = check, .load = load
};
