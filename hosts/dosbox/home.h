/* The drive on which DOSBox finds DOSPLUG.COM. Its directory can never exist: the adapter answers
 * for it. */
#ifndef HOSTS_DOSBOX_HOME_H
#define HOSTS_DOSBOX_HOME_H

#include "hosts/common/options.h"

#define HOME_DIRECTORY "/dev/null/dosplug"
#define HOME_BATCH "START.BAT"
#define HOME_COMMAND "DOSPLUG.COM"
#define HOME_VARIABLE "DOSPLUG_HANDOVER_DRIVE" /* holds the drive's letter */

/* Whether a --drive has that letter. */
static inline gboolean
drives_include (const RunOptions *options, char letter)
{
  for (char **text = options->drives; text && *text; text++)
    if (g_ascii_toupper (**text) == letter)
      return TRUE;
  return FALSE;
}

#endif
