/* Recognises a file that is no DOS program, so that the user can be told. Only the first program is
 * checked: a guest's own EXEC gets DOS's rules, which take nearly anything for a COM file. */
#include "core/process/sniff.h"

#include <string.h>

#include "core/files/file-entries.h"
#include "core/files/names.h"

enum
{
  SAMPLE_SIZE = 0x400,
  NEW_HEADER_POINTER = 0x3C
};

typedef struct
{
  uint8_t bytes[SAMPLE_SIZE];
  uint32_t size;
} FileHead;

static bool
has_at (const FileHead *sample, uint32_t offset, const char *magic, size_t size)
{
  return offset < sample->size && size <= sample->size - offset
         && memcmp (sample->bytes + offset, magic, size) == 0;
}

static bool
has_extension (const Program *program, const char *extension)
{
  return memcmp (program->file->name + NAME_BASE_SIZE, extension, NAME_EXTENSION_SIZE) == 0;
}

/* A Windows program's DOS part usually only says that it needs Windows. But it may also load a DOS
 * extender that runs the rest, as HX's and Borland's do. */
static bool
is_only_for_windows (const Program *program, const FileHead *sample)
{
  static const char apology[] = "his program ";
  uint32_t new_header = 0;

  memcpy (&new_header, sample->bytes + NEW_HEADER_POINTER, sizeof new_header);
  if (new_header <= NEW_HEADER_POINTER || !has_at (sample, new_header, "PE\0", 4))
    return false;
  for (uint32_t at = 0; at < new_header; at++)
    if (has_at (sample, at, apology, strlen (apology)))
      return true;
  return new_header <= (uint32_t) program->header.header_paragraphs * PARAGRAPH;
}

static const char *
exe_problem (const Program *program, const FileHead *sample)
{
  const ExeHeader *header = &program->header;
  const uint32_t last_page = header->last_page % EXE_PAGE;

  if (is_only_for_windows (program, sample))
    return "a Windows program, not a DOS program";
  if (header->pages == 0
      || (uint32_t) header->header_paragraphs * PARAGRAPH > (uint32_t) header->pages * EXE_PAGE)
    return "not a DOS program: its header is damaged";
  /* Real programs lack a few bytes: SORT.EXE of MS-DOS 2.0 has two fewer than it says. */
  if ((uint64_t) file_size (program->file) + PARAGRAPH
      <= (header->pages - 1U) * EXE_PAGE + MAX (last_page, 1))
    return "truncated: shorter than its header says";
  return NULL;
}

static bool
is_text (const FileHead *sample)
{
  for (uint32_t i = 0; i < sample->size; i++)
    if (!g_ascii_isprint (sample->bytes[i]) && !g_ascii_isspace (sample->bytes[i]))
      return false;
  return true;
}

const char *
sniff_problem (const Program *program)
{
  FileHead sample = { .size = 0 };

  fs_read (program->file->handle, 0, sample.bytes, sizeof sample.bytes, &sample.size);
  if (program->is_exe)
    return exe_problem (program, &sample);
  if (loader_is_exe_signature ((const char *) sample.bytes))
    return "truncated: shorter than an EXE header";
  if (has_at (&sample, 0, "\177ELF", 4) || has_at (&sample, 0, "#!/", 3))
    return "a Unix program, not a DOS program";
  if (has_at (&sample, 0, "PK\3\4", 4))
    return "a ZIP archive, not a DOS program";
  if (has_extension (program, "COM"))
    return NULL;
  if (!has_extension (program, "EXE"))
    return "not a DOS program: it has no MZ header, and is not named .COM";
  return is_text (&sample) ? "a text file, not a DOS program" : NULL;
}
