/* Copies what is about to change from an overlay's base to its top, and writes whiteouts. */
#ifndef HOSTFS_DIRECTORY_OVERLAY_COPY_H
#define HOSTFS_DIRECTORY_OVERLAY_COPY_H

#include "hostfs/directory/layers.h"

/* The overlay's own files. They look like whiteouts, but of names that no base may show. */
#define VERSION_FILE WHITEOUT WHITEOUT "dosplug"
#define COPY_PREFIX WHITEOUT WHITEOUT "copy-"
#define VERSION_TEXT "dosplug overlay 1"

/* These two look in whichever layer shows the entry. */
DosError overlay_describe (Entry *entry, Info *info);
bool overlay_is_link (Entry *entry);

/* Makes sure that a listing's directory is in the top. */
DosError overlay_prepare_directory (Listing *listing);
/* Makes sure that an entry is in the top. A directory is copied without its contents. */
DosError overlay_copy_up (Entry *entry);
/* The same for a file that is about to be emptied. */
DosError overlay_copy_up_empty (Entry *entry);
/* The same with all its contents, before a rename: a directory cannot move in the base. */
DosError overlay_copy_up_tree (Entry *entry, const Info *info);
/* Hides the base's entry of this name, if it has one. */
DosError overlay_white_out (Entry *entry);

#endif
