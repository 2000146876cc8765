/* Works out what a program did to each file of a scratch disk, from lists made before and after. */
#ifndef HOSTS_QEMU_LAUNCHER_CHANGED_FILES_H
#define HOSTS_QEMU_LAUNCHER_CHANGED_FILES_H

#include "hosts/qemu/launcher/scratch-files.h"

typedef struct FileChange FileChange;

/* What became of one file or directory; perhaps nothing. */
struct FileChange
{
  guint index;                   /* in its array */
  const ScratchFile *before;     /* NULL if it is new */
  const ScratchFile *after;      /* NULL if it was deleted */
  const FileChange *from, *to;   /* the directories of those two; NULL for the root */
  const FileChange *predecessor; /* another that had its new path before, or NULL */
  char *failure;                 /* why the drive lacks this change, or NULL */
};

GPtrArray *changed_files_new (void);
/* Adds a FileChange for each file of a disk: those of `after` in its order, and then the deleted
 * ones, each before its directory. It borrows the lists. */
void changed_files_add (GPtrArray *changes, const ScratchFiles *before, const ScratchFiles *after);

/* Whether a file that was there before has another name or directory. */
gboolean file_change_moves (const FileChange *change);
/* Whether it is a file that is new, or has other data. */
gboolean file_change_writes (const FileChange *change);
/* Whether a file that was there before has another date or time. */
gboolean file_change_dates (const FileChange *change);
/* Such as "C:\B.TXT (renamed from C:\A.TXT)"; NULL if nothing has changed. Free it. */
char *file_change_describe (const FileChange *change);

#endif
