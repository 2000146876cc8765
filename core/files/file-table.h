/* Open files, and the system file table that handles index. */
#ifndef CORE_FILES_FILE_TABLE_H
#define CORE_FILES_FILE_TABLE_H

#include "core/console/devices.h"
#include "core/drivers/guest-call.h"
#include "core/tables/sft.h"
#include "hostfs/fs.h"

enum
{
  END_OF_FILE = 0x1A,
  FILE_NUMBER_LIMIT = 0xFF,
  NO_FILE_NUMBER = 0xFF
};

typedef enum
{
  FILE_DISK,
  FILE_STREAM, /* a redirected standard handle: a file to the guest, a stream to the host */
  FILE_DEVICE,
  FILE_REDIRECTED, /* a redirector's: its entry in the system file table is all there is of it */
  FILE_LABEL       /* what creating a volume label gives; it can only be closed */
} FileKind;

/* An open mode, as 3Dh and 6Ch take it. */
enum
{
  MODE_ACCESS = 0x000F,
  MODE_SHARING = 0x0070,
  MODE_SHARING_SHIFT = 4,
  MODE_PRIVATE = 0x0080,
  MODE_NO_CRITICAL_ERRORS = 0x2000,
  MODE_COMMIT = 0x4000,
  MODE_FCB = 0x8000
};

/* The flags of an entry, as 4400h and 440Ah show them. */
enum
{
  FILE_DRIVE = 0x003F,      /* of a file */
  FILE_RAW = 0x0020,        /* of a device */
  FILE_NOT_AT_END = 0x0040, /* of a device */
  FILE_CLEAN = 0x0040,      /* of a file: neither written nor dated */
  FILE_IS_DEVICE = 0x0080,
  FILE_PRIVATE = 0x1000,
  FILE_DATED = 0x4000, /* by 5701h, and not written since */
  FILE_REMOTE = 0x8000
};

struct OpenFile
{
  /* For the fast paths: where a transfer may go with nothing else to do. */
  FsHandle *reader, *writer;
  int buffered_stream; /* or NO_STREAM */
  uint32_t position;
  uint16_t flags;
  FileKind kind;

  FsHandle *handle;
  const Device *device;
  DosplugStream stream;
  uint16_t mode, references, owner, cluster;
  uint16_t vm_id;    /* the virtual machine that the owner is in, under Windows */
  uint8_t sft_index; /* in the system file table; HANDLE_CLOSED for an FCB's */
  uint8_t number;    /* in `dos->files`, or NO_FILE_NUMBER */
  bool may_write;    /* by `handle`, whatever a program has since made of `mode` */
  uint8_t drive, attributes;
  FsStamp stamp;
  char name[FS_NAME_SIZE];

  /* Once the table is in guest memory: see file-entries.c. */
  Far at;
  SftEntry entry; /* as last read */
  OpenFile *next_borrowed;
  bool is_borrowed, is_temporary;
};

static inline bool
file_is_cooked (const OpenFile *file)
{
  return file->kind == FILE_DEVICE && !(file->flags & FILE_RAW);
}
/* Whether DOS edits the lines that are read from it, and expands the tabs that are written. */
static inline bool
file_is_cooked_console (const OpenFile *file)
{
  return file_is_cooked (file)
         && file->device->attributes & (DEVICE_IS_KEYBOARD | DEVICE_IS_SCREEN);
}
static inline bool
file_has_guest_driver (const OpenFile *file)
{
  return file->device && file->device->driver == DRIVER_GUEST;
}
static inline const HostDevice *
file_host_device (const OpenFile *file)
{
  return file && file->device ? file->device->host : NULL;
}
/* Whether it has a size and lies on a drive, ours or a redirector's. */
static inline bool
file_is_stored (const OpenFile *file)
{
  return file->kind == FILE_DISK || file->kind == FILE_REDIRECTED;
}
static inline bool
file_can_read (const OpenFile *file)
{
  return (file->mode & MODE_ACCESS) != FS_ACCESS_WRITE && file->kind != FILE_LABEL;
}
static inline bool
file_can_write (const OpenFile *file)
{
  return (file->mode & MODE_ACCESS) != FS_ACCESS_READ && file->kind != FILE_LABEL;
}
static inline bool
file_is_compatible (const OpenFile *file)
{
  return !(file->mode & MODE_SHARING);
}

/* Each starts with one reference, and in no table. */
OpenFile *file_new_device (const Dos *dos, const Device *device);
OpenFile *file_new_stream (const Dos *dos, DosplugStream stream);

/* Defers an open or close request to its driver, if it is a device that takes those. */
void file_tell_driver (Dos *dos, const OpenFile *file, DeferredKind kind);
/* Returns its index in the system file table. */
uint8_t file_ref (Dos *dos, OpenFile *file);
/* As on DOS, closing any handle of a file brings its directory entry up to date. */
DosError file_unref (Dos *dos, OpenFile *file);
/* Closes it whatever references are left, when there is nobody to tell of an error. */
void file_destroy (Dos *dos, OpenFile *file);
/* Gives the directory entry the file's size and date. */
DosError file_settle (Dos *dos, OpenFile *file);
DosError file_commit (Dos *dos, OpenFile *file);

/* Whether the current process opened it. */
bool file_is_own (const Dos *dos, const OpenFile *file);

bool file_table_has_room (Dos *dos);
uint8_t file_table_add (Dos *dos, OpenFile *file);
void file_table_close_own (Dos *dos);
void file_table_close_drive (Dos *dos, uint8_t drive);
void file_table_close_all (Dos *dos);

#endif
