/* Makes, copies and checks FAT images. */
#ifndef TESTS_FAULTS_IMAGE_H
#define TESTS_FAULTS_IMAGE_H

#include <glib.h>
#include <stdbool.h>

enum
{
  IMAGE_SECTOR_SIZE = 512
};

/* An empty volume whose usable clusters are scattered over the FAT. */
void image_format (const char *path, unsigned bits);
/* The parts of an image that are not zeros; and a sparse image made of those. */
GBytes *image_pack (const char *path);
void image_unpack (GBytes *packed, const char *path);

typedef enum
{
  NOT_INTERRUPTED,
  INTERRUPTED,
  INTERRUPTED_RENAME
} Interruption;

/* What fsck.fat has to say, as a new string; or NULL if that is nothing. After an interruption it
 * may find what docs/drives.md allows. */
char *image_check (const char *path, Interruption interruption);

#endif
