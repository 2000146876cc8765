/* Interposes the C library's file functions. Through them DOSBox's own DOS delivers the handshake,
 * gets the session's streams, is kept from writing to some drives, and shows what its drives and
 * handles are. */
#ifndef HOSTS_DOSBOX_ADAPTER_FILES_H
#define HOSTS_DOSBOX_ADAPTER_FILES_H

/* DOSBox may not change anything in `directory`, by a path that begins with it. */
void files_protect (const char *directory);

#endif
