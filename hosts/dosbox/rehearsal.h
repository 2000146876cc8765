/* DOSBox's own DOS must be given what the plugin would be given. So the run is first set up on the
 * plugin, in memory that no CPU sees, and the result is read off. */
#ifndef HOSTS_DOSBOX_REHEARSAL_H
#define HOSTS_DOSBOX_REHEARSAL_H

#include "hosts/dosbox/command.h"

typedef struct
{
  char *directory; /* the current one, with its drive */

  /* If there is a program: what it would have found in its memory. */
  uint8_t psp[PSP_SIZE];
  GBytes *environment; /* the variables, with the empty one that ends them */
  char *program;       /* its DOS path, in the guest's code page */
} Rehearsal;

/* `on_mount` hears of each drive. Options or a program that would fail end the process, with the
 * line and the exit status of any other run. */
Rehearsal *rehearsal_new (void (*on_mount) (char letter, const char *path, const char *options));
void rehearsal_free (Rehearsal *rehearsal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rehearsal, rehearsal_free)

#endif
