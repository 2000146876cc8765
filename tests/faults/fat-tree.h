/* Makes and reads small FAT12 and FAT16 disks in memory, with none of the library's code. It stands
 * in for image.h where a disk is checked after every write, or has sectors under 512 bytes. */
#ifndef TESTS_FAULTS_FAT_TREE_H
#define TESTS_FAULTS_FAT_TREE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct
{
  uint16_t sector_size, sectors;
  uint8_t cluster_sectors;
} DiskShape;

/* An empty disk with two FATs, whose free clusters are full of rubbish. */
GByteArray *fat_tree_format (DiskShape shape);

typedef struct
{
  GHashTable *entries; /* from each path to a line with its long name, attributes, date and data */
  char *damage;        /* the first that was found; or NULL */
  uint32_t lost_clusters;
  uint32_t twins; /* entries that have all the clusters of another, as in the middle of a move */
} FatTree;

/* Until a file is closed, its date is the OS's. */
FatTree *fat_tree_read (const uint8_t *disk, bool with_dates);
void fat_tree_free (FatTree *tree);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (FatTree, fat_tree_free)

/* A path in which `tree` differs from `before`, of those in which `before` and `after` agree; or
 * NULL. */
const char *fat_tree_stray (const FatTree *tree, const FatTree *before, const FatTree *after);

#endif
