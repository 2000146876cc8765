/* The batch file that DOSBox's shell runs first: it mounts drives for DOSBox's own DOS, and then
 * starts DOSPLUG.COM or leaves the user at the prompt. */
#ifndef HOSTS_DOSBOX_BATCH_H
#define HOSTS_DOSBOX_BATCH_H

#include <glib.h>

/* Gives DOSBox's own DOS a drive, with the arguments of the library's `mount`. Returns why it
 * cannot have that one, or NULL. */
const char *batch_mount (char letter, const char *path, const char *options);

/* A line to run after the mounts. */
void batch_add (const char *format, ...) G_GNUC_PRINTF (1, 2);

const char *batch_text (void);

#endif
