/* What is in an archive, as a tree. */
#ifndef HOSTS_RUN_DRIVES_ARCHIVE_TREE_H
#define HOSTS_RUN_DRIVES_ARCHIVE_TREE_H

#include "dosplug-drive.h"
#include "hosts/run/drives/archive/reader.h"

typedef struct ArchiveMember ArchiveMember;
struct ArchiveMember
{
  char *path;
  const char *name; /* the end of that */
  char *short_name; /* or NULL */
  ArchiveMember *parent;
  GPtrArray *children; /* NULL for a file */
  DosplugFileInfo info;

  uint32_t number; /* the reader's, for the member that has its data */
  int fd;          /* a file that holds its bytes as they are, or -1 until it is unpacked */
  int64_t offset;
};

typedef struct
{
  GHashTable *members;  /* by path; the root's is "" */
  uint64_t packed_size; /* of the members that have to be unpacked, once they are */
  uint32_t checksum;    /* of names, sizes and dates */
} ArchiveTree;

/* Leaves out all but files and directories, and what would lie outside the root. */
gboolean archive_tree_read (ArchiveTree *tree, int fd, gboolean is_disc, GError **error);
void archive_tree_clear (ArchiveTree *tree);

#endif
