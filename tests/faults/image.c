/* Makes, copies and checks FAT images. */
#include "tests/faults/image.h"

#include <fcntl.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

enum
{
  AT_RESERVED_SECTORS = 14,
  AT_FAT_SECTORS = 22,
  AT_FAT32_SECTORS = 36,
  BAD_CLUSTER = 0x0FFFFFF7,
  CLUSTERS_AT_START = 26, /* for what scenario_setup makes before FRAG.DAT */
  SCATTERED_END = 2800,
  PAGE_BYTES = 4096
};

typedef struct
{
  uint64_t position, length;
} Extent;

static char *
run (const char *program, const char *options, const char *path, const char *more, int *status)
{
  g_autofree char *found = g_find_program_in_path (program);
  g_autofree char *line = g_strdup_printf ("%s%s %s '%s' %s", found ? "" : "/usr/sbin/", program,
                                           options, path, more);
  g_auto (GStrv) words = NULL;
  g_autofree char *errors = NULL;
  char *output = NULL;

  if (!g_shell_parse_argv (line, NULL, &words, NULL)
      || !g_spawn_sync (NULL, words, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_LEAVE_DESCRIPTORS_OPEN,
                        NULL, NULL, &output, &errors, status, NULL))
    g_error ("cannot run %s", line);
  return output;
}

/* In the middle, FAT12 has four around each entry that lies in two sectors. The others have a gap
 * there, which is so wide that its two sides are not saved by one write. */
static bool
is_usable (uint32_t cluster, unsigned bits)
{
  if (cluster < 2 + CLUSTERS_AT_START + (bits == 32 ? 2 : 0) || cluster >= SCATTERED_END)
    return true;
  if (bits != 12)
    return cluster - 339 < 8;
  return cluster % 1024 - 339 < 4 || cluster % 1024 - 680 < 4;
}

static uint32_t
number_at (const char *image, size_t offset, size_t size)
{
  uint32_t number = 0;

  memcpy (&number, image + offset, size);
  return number;
}

static void
mark_bad (char *table, unsigned bits, uint32_t cluster)
{
  const size_t bit = (size_t) cluster * bits;
  const uint32_t mark = BAD_CLUSTER & (uint32_t) ((UINT64_C (1) << bits) - 1);
  const uint32_t word = number_at (table, bit / 8, sizeof word) | mark << bit % 8;

  memcpy (table + bit / 8, &word, sizeof word);
}

void
image_format (const char *path, unsigned bits)
{
  g_autofree char *options = g_strdup_printf ("-C -a -s 1 -i 12345678 -F %u", bits);
  g_autofree char *image = NULL;
  size_t size = 0;
  int status = 0;

  g_free (run ("mkfs.fat", options, path, bits == 12 ? "2000" : "2200", &status));
  if (status || !g_file_get_contents (path, &image, &size, NULL))
    g_error ("mkfs.fat cannot make %s", path);

  const size_t first = number_at (image, AT_RESERVED_SECTORS, 2);
  const size_t stride
      = bits == 32 ? number_at (image, AT_FAT32_SECTORS, 4) : number_at (image, AT_FAT_SECTORS, 2);
  for (uint32_t cluster = 2; cluster < SCATTERED_END; cluster++)
    for (size_t copy = 0; copy < 2 && !is_usable (cluster, bits); copy++)
      mark_bad (image + (first + copy * stride) * IMAGE_SECTOR_SIZE, bits, cluster);

  const int fd = open (path, O_WRONLY);
  const size_t tables_end = (first + 2 * stride) * IMAGE_SECTOR_SIZE;
  if (pwrite (fd, image, tables_end, 0) != (ssize_t) tables_end || close (fd) != 0)
    g_error ("cannot write %s", path);
}

/* Extents, each followed by its bytes. The last is empty, at the image's end. */
GBytes *
image_pack (const char *path)
{
  static const uint8_t zeros[PAGE_BYTES];
  GByteArray *packed = g_byte_array_new ();
  const int fd = open (path, O_RDONLY);
  uint8_t page[PAGE_BYTES];
  ssize_t length;

  for (off_t at = 0;
       (at = lseek (fd, at, SEEK_DATA)) >= 0 && (length = pread (fd, page, sizeof page, at)) > 0;
       at += length)
    if (memcmp (page, zeros, (size_t) length) != 0)
      {
        const Extent extent = { (uint64_t) at, (uint64_t) length };

        g_byte_array_append (packed, (const uint8_t *) &extent, sizeof extent);
        g_byte_array_append (packed, page, (guint) length);
      }

  const Extent end = { (uint64_t) lseek (fd, 0, SEEK_END), 0 };
  close (fd);
  return g_byte_array_free_to_bytes (
      g_byte_array_append (packed, (const uint8_t *) &end, sizeof end));
}

void
image_unpack (GBytes *packed, const char *path)
{
  const uint8_t *next = g_bytes_get_data (packed, NULL);
  const int fd = open (path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
  Extent extent;

  for (; memcpy (&extent, next, sizeof extent), extent.length;
       next += sizeof extent + extent.length)
    if (pwrite (fd, next + sizeof extent, (size_t) extent.length, (off_t) extent.position) < 0)
      g_error ("cannot write %s", path);
  if (ftruncate (fd, (off_t) extent.position) != 0 || close (fd) != 0)
    g_error ("cannot write %s", path);
}

/* Whether all that fsck.fat says is harmless. */
static bool
is_harmless (const char *output, bool was_moving)
{
  /* clang-format off */
  static const char harmless[] =
    "^fsck.fat .*\n|^Warning: .*FAT32.*\n(  .*\n|This .*\n)*|^Leaving filesystem unchanged.\n|^.*: \\d+ files, .*\n"
    /* Clusters are lost, or are left after a file's end. */
    "|^Reclaimed \\d+ unused cluster.*\n"
    "|^/.*\n  File size is \\d+ bytes, cluster chain length is > .*\n  Truncating file to .*\n"
    /* The second FAT or FAT32's count is one write behind. */
    "|^FATs differ but appear to be intact.\n  Using first FAT.\n"
    "|^Free cluster summary wrong .*\n  Auto-correcting.\n"
    /* A FAT12 end mark that lies in two sectors is half written. */
    "|^Cluster \\d+ out of range .(3[89]|40)\\d\\d > \\d+.. Setting to EOF.\n"
    /* Slots of a long name have no entry. */
    "|^Orphaned long file name part .*\n  Auto-deleting.\n";
  static const char both_names[] =
    "^/.*  and\n/.*\n  share clusters.\n  Truncating .*\n"
    "|^/.*\n  File size is \\d+ bytes, cluster chain length is 0 bytes.\n  Truncating file to 0 .*\n"
    "|^/.*\n  (Invalid '..' entry in the second slot|Start does point to root directory).*\n";
  /* clang-format on */
  g_autofree char *pattern = g_strconcat (harmless, was_moving ? "|" : NULL, both_names, NULL);
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
  g_autofree char *rest = g_regex_replace_literal (regex, output, -1, 0, "", 0, NULL);

  return !*g_strstrip (rest);
}

char *
image_check (const char *path, Interruption interruption)
{
  int status = 0;
  g_autofree char *output = run ("fsck.fat", "-n", path, "", &status);

  if (!status || (interruption && is_harmless (output, interruption == INTERRUPTED_RENAME)))
    return NULL;
  return g_steal_pointer (&output);
}
