/* File control blocks, and the files behind them.
 *
 * Programs copy FCBs, use them after closing and never close them, so an FCB owns nothing. It holds
 * enough to open its file again, and the files most recently used are kept open. */
#ifndef CORE_FCB_FCB_H
#define CORE_FCB_FCB_H

#include "core/files/file-table.h"
#include "core/files/paths.h"
#include "core/guest/layouts.h"

enum
{
  FCB_LIMIT = 32
};

/* What the record calls return in AL. */
enum
{
  FCB_DONE,
  FCB_AT_END,
  FCB_WRAPPED,
  FCB_PARTIAL
};

/* FcbLink.flags */
enum
{
  LINK_OPEN = 0x01,
  LINK_CLOSED = 0x02,
  LINK_DEVICE = 0x04, /* or a redirector's file: either is found again by its name alone */
  LINK_WRITTEN = 0x08
};

/* Which opening an FCB stands for. Serial numbers come round again, so the rest counts too. */
typedef struct
{
  uint16_t serial;
  uint8_t drive; /* as in FcbLink; 0 in an older state, which has only the serial number */
  uint32_t directory;
  char name[FS_NAME_SIZE];
} FcbKey;

typedef struct
{
  OpenFile *file; /* NULL if it is unused */
  FcbKey key;
  uint64_t last_use;
  uint32_t size; /* as last put in an FCB */
} FcbFile;

typedef struct
{
  FcbFile files[FCB_LIMIT];
  GHashTable *evicted; /* by serial number: where the files are that the cache had no room for */
  uint16_t last_serial;
  bool has_wrapped; /* `last_serial` */
  uint64_t uses;
} FcbCache;

/* A guest's FCB, read in. */
typedef struct
{
  Far at; /* past any prefix */
  bool extended;
  uint8_t attributes;
  Fcb fcb, as_loaded;
} FcbRef;

void fcb_load (const Dos *dos, Far pointer, FcbRef *ref);
/* Writes back only what has changed, since an FCB may be shorter than the structure. */
void fcb_store (const Dos *dos, const FcbRef *ref);

static inline uint16_t
fcb_record_size (const Fcb *fcb)
{
  return fcb->record_size ? fcb->record_size : FCB_RECORD_SIZE;
}

/* The path of a name in the current directory of an FCB's drive. */
DosError fcb_path (Dos *dos, uint8_t drive, const char name[FS_NAME_SIZE], Path *path);
/* An opened FCB's file, from the cache. It is opened again if need be. */
DosError fcb_file (Dos *dos, FcbRef *ref, FcbFile **cached);
DosError fcb_file_to_write (Dos *dos, FcbRef *ref, FcbFile **cached);

/* One that no file in the cache has. */
uint16_t fcb_new_serial (Dos *dos);
/* When the cache is full, it closes the file that has gone unused the longest. */
FcbFile *fcb_cache_add (Dos *dos, OpenFile *file, const Fcb *fcb);
FcbFile *fcb_cache_find (Dos *dos, const Fcb *fcb);
/* Closes a file, but keeps track of where it is. */
void fcb_evict (Dos *dos, FcbFile *cached);
/* The path that an FCB's file has now, if it was closed so and is still there. */
bool fcb_evicted_path (const Dos *dos, const Fcb *fcb, char path[FS_PATH_SIZE]);
void fcb_forget_evicted (Dos *dos, const Fcb *fcb);
void fcb_release (Dos *dos, FcbFile *cached);
void fcb_close_own (Dos *dos);
void fcb_close_drive (Dos *dos, uint8_t drive);
void fcb_close_all (Dos *dos);

#endif
