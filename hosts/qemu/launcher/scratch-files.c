/* Reads the FAT and the directories of a scratch hard disk. The library would read it as DOS does,
 * which shows no clusters and takes a wiped directory for an empty one. */
#include "hosts/qemu/launcher/scratch-files.h"

#include <string.h>

enum
{
  SECTOR_SIZE = FAT_FORMAT_SECTOR_SIZE,
  LAYOUT_START = 0x0B, /* in the boot record */
  LAYOUT_SIZE = 13,
  FIRST_CLUSTER = 2,
  FAT12_END = 0xFF8,
  FAT16_END = 0xFFF8,
  STEM_SIZE = 8,
  DOT_SLOTS = 2,
  DELETED = 0xE5,
  ESCAPED_E5 = 0x05,
  ATTRIBUTE_VOLUME = 0x08 /* the parts of a long name have it too */
};

typedef struct __attribute__ ((packed))
{
  uint8_t name[11], attributes, reserved[10];
  uint16_t time, date, cluster;
  uint32_t size;
} Slot;

typedef enum
{
  CLUSTER_UNSEEN,
  CLUSTER_OF_DELETED, /* a deleted entry starts there */
  CLUSTER_OWNED
} ClusterUse;

struct ScratchFiles
{
  GMappedFile *mapping;
  const uint8_t *fat, *root, *data;
  FatFormat format;
  uint8_t layout[LAYOUT_SIZE];
  uint32_t cluster_size, cluster_end;
  uint8_t *uses;       /* a ClusterUse for each */
  uint32_t root_slots; /* that have ever been used */
  GPtrArray *list;
  GHashTable *paths;
  char *damage;
};

static void
note_damage (ScratchFiles *files, const char *what, const char *how)
{
  if (!files->damage)
    files->damage = g_strconcat (what, " ", how, NULL);
}

/* ---- Clusters ---- */

static uint32_t
next_cluster (const ScratchFiles *files, uint32_t cluster)
{
  const uint8_t *at = files->fat + (files->format.is_fat16 ? cluster * 2 : cluster * 3 / 2);
  const uint32_t word = at[0] | (uint32_t) at[1] << 8;

  if (files->format.is_fat16)
    return word;
  return cluster % 2 ? word >> 4 : word & 0xFFF;
}

static gboolean
is_cluster (const ScratchFiles *files, uint32_t number)
{
  return number >= FIRST_CLUSTER && number < files->cluster_end;
}

static gboolean
is_lost (const ScratchFiles *files, uint32_t cluster)
{
  return next_cluster (files, cluster) && files->uses[cluster] == CLUSTER_UNSEEN;
}

/* Marks a chain as owned, and returns its size in bytes; or 0, if it is broken. */
static uint32_t
claim_chain (ScratchFiles *files, const ScratchFile *file)
{
  uint32_t cluster = file->cluster, size = 0;

  for (; is_cluster (files, cluster) && files->uses[cluster] != CLUSTER_OWNED;
       cluster = next_cluster (files, cluster))
    {
      files->uses[cluster] = CLUSTER_OWNED;
      size += files->cluster_size;
    }
  return cluster >= (files->format.is_fat16 ? FAT16_END : FAT12_END) ? size : 0;
}

/* Of a chain that has been claimed. */
static GBytes *
read_chain (const ScratchFiles *files, uint32_t cluster, uint32_t size)
{
  uint8_t *bytes = g_malloc (size);

  for (uint32_t done = 0; done < size; done += files->cluster_size)
    {
      memcpy (bytes + done, files->data + (size_t) (cluster - FIRST_CLUSTER) * files->cluster_size,
              MIN (size - done, files->cluster_size));
      cluster = next_cluster (files, cluster);
    }
  return g_bytes_new_take (bytes, size);
}

GBytes *
scratch_file_read (const ScratchFile *file)
{
  return read_chain (file->disk, file->cluster, file->entry.size);
}

static char *
checksum_of (GBytes *data)
{
  return g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, data);
}

gboolean
scratch_file_has_data (const ScratchFile *file, GBytes *data)
{
  g_autofree char *checksum = checksum_of (data);

  return strcmp (checksum, file->checksum) == 0;
}

/* ---- Entries ---- */

static void
file_free (ScratchFile *file)
{
  g_free (file->entry.path);
  g_free (file->checksum);
  g_bytes_unref (file->start);
  g_free (file);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ScratchFile, file_free)

static int
unpadded_length (const char *text, int length)
{
  while (length && text[length - 1] == ' ')
    length--;
  return length;
}

/* NULL if DOS could not have made that name. */
static char *
path_of (const ScratchFile *directory, const Slot *slot)
{
  char name[sizeof slot->name];
  int extension;

  memcpy (name, slot->name, sizeof name);
  if (name[0] == ESCAPED_E5)
    name[0] = (char) DELETED;
  for (size_t i = 0; i < sizeof name; i++)
    if ((uint8_t) name[i] < ' ' || g_ascii_islower (name[i]) || strchr ("\"*./:<>?\\|", name[i]))
      return NULL;
  extension = unpadded_length (name + STEM_SIZE, sizeof name - STEM_SIZE);
  return name[0] == ' ' ? NULL
                        : g_strdup_printf ("%s\\%.*s%s%.*s", directory->entry.path,
                                           unpadded_length (name, STEM_SIZE), name,
                                           extension ? "." : "", extension, name + STEM_SIZE);
}

/* A directory gets the size of its chain. */
static gboolean
read_data (ScratchFiles *files, ScratchFile *file)
{
  const uint32_t room = claim_chain (files, file);
  g_autoptr (GBytes) data = NULL;

  if (scratch_file_is_directory (file))
    {
      file->entry.size = room;
      return room != 0;
    }
  if (room < file->entry.size || (file->cluster && !room))
    return FALSE;
  data = scratch_file_read (file);
  file->checksum = checksum_of (data);
  file->start = read_chain (files, file->cluster, MIN (file->entry.size, (uint32_t) SECTOR_SIZE));
  return TRUE;
}

static void
add_entry (ScratchFiles *files, const ScratchFile *directory, const Slot *slot, uint32_t number)
{
  g_autoptr (ScratchFile) file = g_new (ScratchFile, 1);
  char *path = path_of (directory, slot);

  *file = (ScratchFile){ .entry = { path, slot->attributes, slot->time, slot->date, slot->size },
                         .name = path ? strrchr (path, '\\') + 1 : NULL,
                         .disk = files,
                         .parent = directory,
                         .slot = number,
                         .cluster = slot->cluster };
  if (!path)
    note_damage (files, directory->entry.path, "has an entry with an impossible name");
  else if (g_hash_table_contains (files->paths, path))
    note_damage (files, path, "is there twice");
  else if (!read_data (files, file))
    note_damage (files, path, "has a broken or shared chain of clusters");
  else
    {
      g_hash_table_add (files->paths, path);
      g_ptr_array_add (files->list, g_steal_pointer (&file));
    }
}

/* Returns how many slots have ever been used. */
static uint32_t
read_slots (ScratchFiles *files, const ScratchFile *directory, const Slot *slots, uint32_t count)
{
  uint32_t used = directory->parent ? DOT_SLOTS : 0;

  for (; used < count && slots[used].name[0]; used++)
    {
      const Slot *slot = &slots[used];

      if (slot->name[0] != DELETED && !(slot->attributes & ATTRIBUTE_VOLUME))
        add_entry (files, directory, slot, used);
      else if (slot->name[0] == DELETED && is_cluster (files, slot->cluster))
        files->uses[slot->cluster] = MAX (files->uses[slot->cluster], (uint8_t) CLUSTER_OF_DELETED);
    }
  for (uint32_t i = used; i < count; i++)
    if (slots[i].name[0] && slots[i].name[0] != DELETED)
      note_damage (files, directory->entry.path, "has entries after its end");
  return used;
}

static void
read_directory (ScratchFiles *files, const ScratchFile *directory)
{
  g_autoptr (GBytes) data = scratch_file_read (directory);
  const Slot *slots = g_bytes_get_data (data, NULL);

  if (memcmp (slots[0].name, ".          ", sizeof slots->name) != 0
      || memcmp (slots[1].name, "..         ", sizeof slots->name) != 0)
    note_damage (files, directory->entry.path, "does not start as a directory does");
  else
    read_slots (files, directory, slots, directory->entry.size / sizeof (Slot));
}

static void
read_tree (ScratchFiles *files, char letter)
{
  ScratchFile *root = g_new (ScratchFile, 1);
  char *path = g_strdup_printf ("%c:", letter);

  *root = (ScratchFile){ .entry = { .path = path, .attributes = ATTRIBUTE_DIRECTORY },
                         .name = path,
                         .disk = files };
  g_ptr_array_add (files->list, root);
  files->root_slots
      = read_slots (files, root, (const Slot *) files->root, files->format.root_entries);
  for (guint i = 1; i < files->list->len; i++)
    if (scratch_file_is_directory (files->list->pdata[i]))
      read_directory (files, files->list->pdata[i]);
}

/* ---- The disk ---- */

/* DOS deletes a file by marking its slot and freeing its clusters. */
static void
check_against (ScratchFiles *files, const ScratchFiles *earlier)
{
  if (memcmp (files->layout, earlier->layout, LAYOUT_SIZE) != 0)
    note_damage (files, "the boot record", "has been overwritten");
  if (files->fat[0] != files->format.media)
    note_damage (files, "the FAT", "has been overwritten");
  if (files->root_slots < earlier->root_slots)
    note_damage (files, "the root directory", "has been overwritten");
  for (guint i = 0; i < earlier->list->len; i++)
    {
      const ScratchFile *file = earlier->list->pdata[i];

      if (file->cluster && is_lost (files, file->cluster))
        note_damage (files, file->entry.path, "has vanished without being deleted");
    }
}

static void
find_areas (ScratchFiles *files)
{
  const FatFormat *format = &files->format;
  const uint8_t *volume = (const uint8_t *) g_mapped_file_get_contents (files->mapping)
                          + (size_t) format->hidden_sectors * SECTOR_SIZE;
  const uint8_t *end = volume + (size_t) format->sectors * SECTOR_SIZE;

  memcpy (files->layout, volume + LAYOUT_START, LAYOUT_SIZE);
  files->fat = volume + (size_t) FAT_FORMAT_RESERVED_SECTORS * SECTOR_SIZE;
  files->root = files->fat + (size_t) format->fat_count * format->fat_sectors * SECTOR_SIZE;
  files->data = files->root + format->root_entries * sizeof (Slot);
  files->cluster_size = (uint32_t) format->cluster_sectors * SECTOR_SIZE;
  files->cluster_end = FIRST_CLUSTER + (uint32_t) (end - files->data) / files->cluster_size;
}

ScratchFiles *
scratch_files_new (const ScratchDisk *disk, char letter, const ScratchFiles *earlier,
                   GError **error)
{
  GMappedFile *mapping = g_mapped_file_new (disk->path, FALSE, error);
  ScratchFiles *files;

  if (!mapping)
    return NULL;
  files = g_new (ScratchFiles, 1);
  *files = (ScratchFiles){ .mapping = mapping,
                           .format = disk->format,
                           .list = g_ptr_array_new_with_free_func ((GDestroyNotify) file_free),
                           .paths = g_hash_table_new (g_str_hash, g_str_equal) };
  find_areas (files);
  files->uses = g_malloc0 (files->cluster_end);
  read_tree (files, letter);
  if (earlier)
    check_against (files, earlier);
  return files;
}

void
scratch_files_free (ScratchFiles *files)
{
  g_hash_table_unref (files->paths);
  g_ptr_array_unref (files->list);
  g_mapped_file_unref (files->mapping);
  g_free (files->uses);
  g_free (files->damage);
  g_free (files);
}

const GPtrArray *
scratch_files_list (const ScratchFiles *files)
{
  return files->list;
}

const char *
scratch_files_damage (const ScratchFiles *files)
{
  return files->damage;
}

gboolean
scratch_files_have_lost_clusters (const ScratchFiles *files)
{
  for (uint32_t cluster = FIRST_CLUSTER; cluster < files->cluster_end; cluster++)
    if (is_lost (files, cluster))
      return TRUE;
  return FALSE;
}
