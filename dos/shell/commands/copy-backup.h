/* The old contents of a file that COPY is writing over, kept in a file of their own until the new
 * ones are whole. */
#ifndef DOS_SHELL_COMMANDS_COPY_BACKUP_H
#define DOS_SHELL_COMMANDS_COPY_BACKUP_H

#include "system/dos.h"

/* Goes beside the file, or if there is no room or no right to write there, into TEMP. If neither
 * will do there is no backup. Any other failure fails the command. */
void backup_make (const char *path, char *buffer, uint16_t size);

/* The backup's path, or "" if there is none. */
const char *backup_path (void);

/* Writes the backup over the start of the open file. */
bool backup_restore (Handle file, char *buffer, uint16_t size);
void backup_delete (void);
/* Leaves the backup where it is, for the user. */
void backup_forget (void);

#endif
