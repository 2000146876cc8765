/* The redirector interface, INT 2Fh 11xxh: calls on a letter or a file that is marked remote go to
 * the program that has hooked that interrupt. Any of these may be pending. */
#ifndef CORE_DRIVERS_REDIRECTOR_H
#define CORE_DRIVERS_REDIRECTOR_H

#include "core/dos.h"
#include "core/files/open.h"
#include "core/guest/layouts.h"

typedef enum
{
  REDIRECT_REMOVE_DIRECTORY = 0x01,
  REDIRECT_MAKE_DIRECTORY = 0x03,
  REDIRECT_CHANGE_DIRECTORY = 0x05,
  REDIRECT_CLOSE = 0x06,
  REDIRECT_COMMIT = 0x07,
  REDIRECT_READ = 0x08,
  REDIRECT_WRITE = 0x09,
  REDIRECT_LOCK = 0x0A,
  REDIRECT_OLD_UNLOCK = 0x0B,
  REDIRECT_GET_SPACE = 0x0C,
  REDIRECT_SET_ATTRIBUTES = 0x0E,
  REDIRECT_GET_ATTRIBUTES = 0x0F,
  REDIRECT_RENAME = 0x11,
  REDIRECT_DELETE = 0x13,
  REDIRECT_OPEN = 0x16,
  REDIRECT_CREATE = 0x17,
  REDIRECT_CREATE_BY_NETWORK_NAME = 0x18,
  REDIRECT_FIND_BY_NETWORK_NAME = 0x19,
  REDIRECT_FIND_FIRST = 0x1B,
  REDIRECT_FIND_NEXT = 0x1C,
  REDIRECT_ASSIGNMENTS = 0x1E,
  REDIRECT_PRINTER_SETUP = 0x1F,
  REDIRECT_FLUSH = 0x20,
  REDIRECT_SEEK_FROM_END = 0x21,
  REDIRECT_PROCESS_ENDED = 0x22,
  REDIRECT_EXTENDED_OPEN = 0x2E
} RedirectorFunction;

enum
{
  SEARCH_IS_REMOTE = 0x80 /* in a SearchState's drive */
};

/* Whether one could be installed: it must have hooked INT 2Fh, and the tables must be in guest
 * memory. */
static inline bool
redirector_is_possible (const Dos *dos)
{
  return dos->tables.active_layout >= LAYOUT_3 && !vector_is_ours (dos, 0x2F);
}

/* A function that takes one path, or two, and gives only success. `argument` is the attributes to
 * set or to search for. */
DosError redirect_path (Dos *dos, RedirectorFunction function, const Path *path, const Path *second,
                        uint16_t argument);
DosError redirect_stat (Dos *dos, const Path *path, FsEntry *entry);
DosError redirect_search_first (Dos *dos, const Path *path, uint8_t attributes, SearchState *search,
                                FsEntry *entry);
DosError redirect_search_next (Dos *dos, SearchState *search, FsEntry *entry);
/* Leaves AX, BX, CX and DX as 36h does, with the media byte in AH. */
DosError redirect_get_space (Dos *dos, uint8_t letter, Registers *r);
/* Most of 5Eh and 5Fh are a redirector's. INVALID_FUNCTION if none answers. */
bool redirector_takes (const Dos *dos, const Call *call);
DosError redirect_network_call (Dos *dos, Registers *r);

/* The file has an entry in the file table, but no handle. */
DosError redirect_open (Dos *dos, const Path *path, OpenRequest *opening, OpenFile **opened);
/* Reads or writes at the file's position, which moves on: guest memory, or the host's bytes. */
DosError redirect_transfer (Dos *dos, OpenFile *file, RedirectorFunction function, uint32_t address,
                            uint32_t count, uint32_t *done);
DosError redirect_bytes (Dos *dos, OpenFile *file, RedirectorFunction function, uint8_t *data,
                         uint32_t count, uint32_t *done);
DosError redirect_seek_from_end (Dos *dos, OpenFile *file, uint32_t offset);
DosError redirect_commit (Dos *dos, OpenFile *file);
DosError redirect_lock (Dos *dos, OpenFile *file, const Registers *r);

/* For deferred calls: a function that takes only ES:DI, which DS:0 also names. */
DosError redirect_plain (Dos *dos, RedirectorFunction function, Far target);

#endif
