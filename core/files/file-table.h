/* Open files: the system file table's entries, and reading and writing them. */
#ifndef CORE_FILES_FILE_TABLE_H
#define CORE_FILES_FILE_TABLE_H

#include "core/console/devices.h"
#include "hostfs/fs.h"

enum
{
  END_OF_FILE = 0x1A
};

typedef enum
{
  FILE_DISK,
  FILE_STREAM, /* a redirected standard handle: a file to the guest, a stream to the host */
  FILE_DEVICE,
  FILE_LABEL /* what creating a volume label gives; it can only be closed */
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

/* The flags of an entry, as 4400h and 440Ah show them. A file's drive is in the low six bits. */
enum
{
  FILE_RAW = 0x0020,        /* of a device */
  FILE_NOT_AT_END = 0x0040, /* of a device */
  FILE_CLEAN = 0x0040,      /* of a file: neither written nor dated */
  FILE_IS_DEVICE = 0x0080,
  FILE_PRIVATE = 0x1000,
  FILE_DATED = 0x4000 /* by 5701h, and not written since */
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
  uint8_t index; /* in the system file table; HANDLE_CLOSED for an FCB's */
  uint8_t drive, attributes;
  FsStamp stamp;
  char name[FS_NAME_SIZE];
  char *path; /* from the drive's root */
};

static inline bool
file_is_cooked (const OpenFile *file)
{
  return file->kind == FILE_DEVICE && !(file->flags & FILE_RAW);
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
OpenFile *file_new (const Dos *dos, FileKind kind, uint16_t mode);
OpenFile *file_new_device (const Dos *dos, const Device *device);
OpenFile *file_new_stream (const Dos *dos, DosplugStream stream);

/* Returns its index in the system file table. */
uint8_t file_ref (Dos *dos, OpenFile *file);
/* As on DOS, closing any handle of a file brings its directory entry up to date. */
DosError file_unref (Dos *dos, OpenFile *file);
/* Closes it whatever references are left, when there is nobody to tell of an error. */
void file_destroy (Dos *dos, OpenFile *file);
/* Gives the directory entry the file's size and date. */
DosError file_settle (Dos *dos, OpenFile *file);
DosError file_commit (Dos *dos, OpenFile *file);
uint32_t file_size (const OpenFile *file);

bool file_table_has_room (const Dos *dos);
uint8_t file_table_add (Dos *dos, OpenFile *file);
void file_table_close_owned (Dos *dos, uint16_t psp);
void file_table_close_drive (Dos *dos, uint8_t drive);
void file_table_close_all (Dos *dos);

/* At the file's position, which moves on. Writing nothing sets a disk file's size. */
DosError file_read (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done);
DosError file_write (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done);
/* From the host's memory, and not cooked whatever the flags say. */
DosError file_write_raw (Dos *dos, OpenFile *file, const uint8_t *data, uint32_t count,
                         uint32_t *done);
/* For a file or device that has a stream: waits until the count is reached or the input ends. */
DosError file_read_stream (Dos *dos, OpenFile *file, uint32_t address, uint32_t count,
                           uint32_t *done);
void file_seek (Dos *dos, OpenFile *file, uint8_t origin, uint32_t offset);

#endif
