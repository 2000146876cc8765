/* Reading a COM or MZ program into memory. */
#ifndef CORE_PROCESS_LOADER_H
#define CORE_PROCESS_LOADER_H

#include "core/files/file-table.h"
#include "core/guest/layouts.h"

enum
{
  EXE_PAGE = 512
};

typedef struct PACKED
{
  char signature[2];
  uint16_t last_page, pages, relocations, header_paragraphs;
  uint16_t minimum, maximum; /* of paragraphs beyond the image */
  uint16_t ss, sp, checksum, ip, cs;
  uint16_t relocation_offset;
} ExeHeader;

typedef struct
{
  OpenFile *file;
  ExeHeader header;
  bool is_exe; /* by its contents, whatever its name */
} Program;

/* Where a program has been put. */
typedef struct
{
  uint16_t psp, paragraphs;
  Far entry, stack;
} LoadedProgram;

bool loader_is_exe_signature (const char signature[2]);

/* Reads the header of `program->file`. */
DosError loader_examine (Dos *dos, Program *program);
/* Into a new block, after room for a PSP. On failure there is no block. */
DosError loader_load (Dos *dos, const Program *program, LoadedProgram *image);
DosError loader_load_overlay (Dos *dos, const Program *program, OverlayBlock where);

#endif
