/* Searches this process's writable memory for the guest's RAM. The mark is so long that one look in
 * each 32 KiB will do. The looks go through /proc, for another thread may unmap what is being
 * searched. */
#include "hosts/dosbox/adapter/ram.h"

#include "hosts/dosbox/adapter/command.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* No RAM is larger, but AddressSanitizer's shadow is. */
#define MAPPING_MAX (UINT64_C (8) << 30)

typedef struct
{
  int memory;
  uint16_t segment;
  uint32_t mark;
  uint8_t *ram;
  unsigned hits;
} Search;

static gboolean
peek (const Search *search, uintptr_t address, void *data, size_t size)
{
  return pread (search->memory, data, size, (off_t) address) == (ssize_t) size;
}

static gboolean
is_marked (const Search *search, uintptr_t address)
{
  uint32_t word;

  return peek (search, address, &word, sizeof word) && word == search->mark;
}

/* `address` is within a mark, whose start is found by halves. */
static void
note_mark (Search *search, uintptr_t address)
{
  char signature[sizeof STUB_SIGNATURE];

  for (size_t step = MARK_SIZE / 2; step >= sizeof search->mark; step /= 2)
    if (is_marked (search, address - step))
      address -= step;
  if (!peek (search, address - MARK_OFFSET, signature, sizeof signature)
      || memcmp (signature, STUB_SIGNATURE, sizeof signature) != 0)
    return;
  search->ram = (uint8_t *) (address - linear (search->segment, MARK_OFFSET));
  search->hits++;
}

static void
search_mapping (Search *search, const char *line)
{
  char *rest;
  uint64_t first = g_ascii_strtoull (line, &rest, 16);
  uint64_t end = *rest ? g_ascii_strtoull (rest + 1, &rest, 16) : first;

  if (!g_str_has_prefix (rest, " rw") || strstr (rest, " /dev/") || end - first < VIDEO_MEMORY
      || end - first > MAPPING_MAX)
    return;
  for (uintptr_t address = first; address < end; address += MARK_SIZE)
    if (is_marked (search, address))
      note_mark (search, address);
}

uint8_t *
ram_find (uint16_t segment)
{
  Search search = { .memory = open ("/proc/self/mem", O_RDONLY | O_CLOEXEC),
                    .segment = segment,
                    .mark = COMMAND_MARK + segment };
  g_autofree char *maps = NULL;
  g_auto (GStrv) lines = g_strsplit (
      g_file_get_contents ("/proc/self/maps", &maps, NULL, NULL) ? maps : "", "\n", -1);

  if (search.memory < 0)
    return NULL;
  for (char **line = lines; *line; line++)
    search_mapping (&search, *line);
  close (search.memory);
  return search.hits == 1 ? search.ram : NULL;
}

void
ram_keep_mapped (uint8_t *ram)
{
  size_t into_page = (uintptr_t) ram % (size_t) getpagesize ();

  (void) mmap (ram - into_page, into_page + MEGABYTE, PROT_READ | PROT_WRITE,
               MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0);
}
