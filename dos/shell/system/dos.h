/* DOS's calls, by name. Those that take a path use the long-name call where there is one.
 * After a failure, `dos_error` says why. */
#ifndef DOS_SHELL_SYSTEM_DOS_H
#define DOS_SHELL_SYSTEM_DOS_H

#include "system/cpu.h"

typedef int Handle;

enum
{
  NO_HANDLE = -1,
  STANDARD_INPUT,
  STANDARD_OUTPUT,
  STANDARD_ERROR
};

typedef enum
{
  ERROR_NO_SUCH_CALL = 1,
  ERROR_FILE_NOT_FOUND = 2,
  ERROR_PATH_NOT_FOUND = 3,
  ERROR_TOO_MANY_FILES = 4,
  ERROR_ACCESS_DENIED = 5,
  ERROR_NO_MEMORY = 8,
  ERROR_BAD_FORMAT = 11,
  ERROR_BAD_DATA = 13,
  ERROR_BAD_DRIVE = 15,
  ERROR_CURRENT_DIRECTORY = 16,
  ERROR_NO_MORE_FILES = 18,
  ERROR_WRITE_PROTECTED = 19,
  ERROR_NOT_READY = 21,
  ERROR_FIRST_FAULT = 23, /* of a disk that is there and cannot be read or written */
  ERROR_LAST_FAULT = 31,
  ERROR_SHARING = 32,
  ERROR_LOCKED = 33,
  ERROR_DISK_FULL = 39,
  ERROR_FILE_EXISTS = 80,
  ERROR_CANNOT_MAKE = 82
} Error;

typedef enum
{
  OPEN_READ,
  OPEN_WRITE,
  OPEN_BOTH
} Access;

enum
{
  ATTRIBUTE_READ_ONLY = 0x01,
  ATTRIBUTE_HIDDEN = 0x02,
  ATTRIBUTE_SYSTEM = 0x04,
  ATTRIBUTE_LABEL = 0x08,
  ATTRIBUTE_DIRECTORY = 0x10,
  ATTRIBUTE_ARCHIVE = 0x20,
  ATTRIBUTE_DEVICE = 0x40
};

/* What dos_device gives. */
enum
{
  DEVICE_KEYBOARD = 0x01,
  DEVICE_SCREEN = 0x02,
  DEVICE_NUL = 0x04,
  DEVICE_RAW = 0x20,
  DEVICE = 0x80
};

typedef enum
{
  DIRECTORY_MAKE = 0x39,
  DIRECTORY_REMOVE,
  DIRECTORY_CHANGE
} DirectoryCall;

extern uint16_t dos_error;

/* int21, with the error noted. */
bool dos_call (uint16_t ax, uint16_t bx, uint16_t cx, uint16_t dx);

/* These hold until the next program has run, which may change the personality. */
uint8_t dos_major (void);
bool dos_has_long_names (void);

Handle dos_open (const char *path, Access access);
Handle dos_create (const char *path);
/* Makes a new file in a short path that ends in a name such as PIPE0000.$$$, counting that up. */
Handle dos_create_numbered (char *path, uint16_t attributes);
bool dos_close (Handle handle);
bool dos_read (Handle handle, void *data, uint16_t count, uint16_t *done);
bool dos_write (Handle handle, const void *data, uint16_t count); /* all of it; 0 cuts the file */
void dos_seek (Handle handle, uint32_t position);
uint32_t dos_seek_end (Handle handle);
uint8_t dos_device (Handle handle); /* 0 for a file */

bool dos_delete (const char *path);
bool dos_rename (const char *from, const char *to);
bool dos_attributes (const char *path, uint16_t *attributes);
bool dos_directory (DirectoryCall call, const char *path);

char dos_drive (void);
bool dos_current_directory (char drive, char *path); /* such as C:\DOS */

uint16_t dos_allocate (uint16_t paragraphs); /* 0 if it cannot */
void dos_free (uint16_t segment);

#endif
