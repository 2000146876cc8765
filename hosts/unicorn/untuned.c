/* Unicorn through its public interface alone. */
#include "hosts/unicorn/tuning.h"

#include <glib.h>

bool
tuning_may_hold_code (uint32_t address G_GNUC_UNUSED, uint32_t count G_GNUC_UNUSED)
{
  return true;
}

/* It would leave a block in the middle, and later run the block again from its start. */
bool
tuning_can_stop_at_any_time (void)
{
  return false;
}

bool
tuning_fetch (DosplugRegisters *registers G_GNUC_UNUSED, const uint16_t *reads G_GNUC_UNUSED)
{
  return false;
}

bool
tuning_store (const DosplugRegisters *registers G_GNUC_UNUSED)
{
  return false;
}
