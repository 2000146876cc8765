/* Random operations, from a seed, on a directory, an overlay and an image. After each, all three
 * must have given the same answer; file contents are also held against a copy in memory. */
#include <criterion/criterion.h>

#include "tests/hostfs/rig.h"

enum
{
  SEEDS = 12,
  SEEDS_FOR_ALL = 3, /* the rest are for the basic kinds alone */
  STEPS = 1500,
  HANDLES = 3,
  LARGEST_TRANSFER = 40000,
  LARGEST_POSITION = 70000
};

#define SAME_START                                                                                 \
  "mkdir -p c/A/B c/B outside; seq 9000 > c/A/C.TXT; seq 5 > c/C.TXT; seq 70 > 'c/A/B/Long name "  \
  "one'; echo canary > outside/C.TXT"

typedef struct
{
  Rig *rig;
  GRand *random; /* each side has its own, from the same seed */
  FsHandle *handles[HANDLES];
} Side;

static uint32_t
pick (Side *side, uint32_t count)
{
  return (uint32_t) g_rand_int_range (side->random, 0, (gint32) count);
}

static char *
pick_path (Side *side)
{
  static const char *const names[]
      = { "A", "B", "C.TXT", "D", "Long name one", "Long name two", ".." };
  GString *path = g_string_new (NULL);

  for (uint32_t depth = 1 + pick (side, 5) / 2; depth > 0; depth--)
    g_string_append_printf (
        path, "%s%s", names[pick (side, depth > 1 && pick (side, 4) ? 2 : G_N_ELEMENTS (names))],
        depth > 1 ? "\\" : "");
  return g_string_free (path, FALSE);
}

static int
compare_lines (const void *a, const void *b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

static char *
digest_of (FsHandle *handle, uint32_t position, uint32_t count)
{
  g_autofree uint8_t *data = g_malloc (count + 1);
  const uint8_t *cached = count ? fs_cached_bytes (handle, position, count) : NULL;
  g_autofree char *quick
      = cached ? g_compute_checksum_for_data (G_CHECKSUM_MD5, cached, count) : NULL;
  uint32_t done = 0;

  cr_assert_eq (fs_read (handle, position, data, count, &done), DOS_OK);

  char *digest = g_compute_checksum_for_data (G_CHECKSUM_MD5, data, done);

  cr_assert (!quick || strcmp (quick, digest) == 0);
  return digest;
}

/* Aliases and order differ between drives, so it gives long names, sorted. */
static void
describe_tree (Rig *rig, const char *path, GString *text)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  FsCursor cursor;
  FsEntry entry;

  cr_assert_eq (fs_search_start (rig->drive, path, &cursor), DOS_OK);
  while (fs_search_next (rig->drive, &cursor, ANY_NAME, &entry) == DOS_OK)
    if (entry.name[0] != '.')
      g_ptr_array_add (names, g_ascii_strup (entry.long_name, -1));
  g_ptr_array_sort (names, compare_lines);
  for (guint i = 0; i < names->len; i++)
    {
      g_autofree char *inner = g_strconcat (path, *path ? "\\" : "", names->pdata[i], NULL);
      FsHandle *handle = NULL;

      cr_assert_eq (fs_stat (rig->drive, inner, &entry), DOS_OK);
      g_string_append_printf (text, "%s %02X %u\n", inner, entry.attributes, entry.size);
      if (entry.attributes & FS_DIRECTORY)
        {
          describe_tree (rig, inner, text);
          continue;
        }
      cr_assert_eq (rig_open (rig, inner, FS_ACCESS_READ, FS_COMPATIBLE, &handle), DOS_OK);

      g_autofree char *digest = digest_of (handle, 0, entry.size);

      g_string_append_printf (text, "%s\n", digest);
      cr_assert_eq (fs_close (handle), DOS_OK);
    }
}

/* The whole file is read before and after, and must have changed by just this write. */
static void
write_checked (Side *side, FsHandle *handle, uint32_t position, uint32_t count)
{
  uint32_t done = 0;

  /* If the file has been created again, the handle reads the former bytes until it writes. */
  cr_assert_eq (fs_write (handle, 0, "", 0, &done), DOS_OK);

  const uint32_t size = MAX (fs_size (handle), position + count);
  g_autofree uint8_t *expected = g_malloc0 (size);

  if (pick (side, 8))
    { /* mostly unchecked, since a large read flushes the cache */
      uint8_t *room = fs_cached_room (handle, position, count);

      memset (room ? room : expected, (int) pick (side, 256), count);
      cr_assert (
          room || (fs_write (handle, position, expected, count, &done) == DOS_OK && done == count));
      return;
    }
  cr_assert_eq (fs_read (handle, 0, expected, size, &done), DOS_OK);
  memset (expected + position, (int) pick (side, 256), count);
  cr_assert (fs_write (handle, position, expected + position, count, &done) == DOS_OK
             && done == count);

  g_autofree char *wanted = g_compute_checksum_for_data (G_CHECKSUM_MD5, expected, size);
  g_autofree char *found = digest_of (handle, 0, size + 1);

  cr_assert_str_eq (found, wanted);
}

static char *
step_on_handle (Side *side, FsHandle **handle)
{
  const uint32_t count = 1 + pick (side, pick (side, 4) ? 300 : LARGEST_TRANSFER);
  const uint32_t position
      = pick (side, 2) ? fs_size (*handle) % LARGEST_POSITION : pick (side, LARGEST_POSITION);

  switch (pick (side, 12))
    {
    case 0:
      return g_strdup_printf ("close %d", fs_close (g_steal_pointer (handle)));
    case 1:
      return g_strdup_printf ("resize %d", fs_resize (*handle, position));
    case 2:
      return g_strdup_printf ("settle %d", fs_update_entry (*handle, FS_STAMP_NOW, true));
    case 3:
    case 4:
    case 5:
      return digest_of (*handle, position / 2, count);
    default:
      write_checked (side, *handle, position, count);
      return g_strdup_printf ("size %u", fs_size (*handle));
    }
}

static char *
step (Side *side)
{
  FsDrive *drive = side->rig->drive;
  FsHandle **handle = &side->handles[pick (side, HANDLES)];
  g_autofree char *path = pick_path (side);
  g_autofree char *other = pick_path (side);
  const uint32_t what = pick (side, 20);
  DosError error = DOS_OK;

  if (what >= 9 && *handle)
    return step_on_handle (side, handle);
  switch (what)
    {
    case 0:
    case 1:
      error = fs_make_directory (drive, path, FS_STAMP_NOW);
      break;
    case 2:
      error = fs_remove_directory (drive, path);
      break;
    case 3:
      error = fs_remove (drive, path);
      break;
    case 4:
    case 5:
      error = fs_rename (drive, path, other);
      break;
    case 6:
      error = fs_set_attributes (drive, path,
                                 (uint8_t) (pick (side, 2) ? FS_ARCHIVE : pick (side, 8)));
      break;
    case 7:
      error = fs_set_stamp (drive, path, 0x16CF645C);
      break;
    case 8:
      fs_tick (side->rig->fs);
      break;
    default:
      error = what % 3 ? rig_open (side->rig, path, FS_ACCESS_BOTH, FS_COMPATIBLE, handle)
                       : rig_create (side->rig, path, handle);
    }
  return g_strdup_printf ("%u on %s, %s: %d", what, path, other, error);
}

static void
assert_same_trees (Side sides[ALL_KINDS], Kind kinds)
{
  g_autoptr (GString) first = g_string_new (NULL);

  describe_tree (sides[0].rig, "", first);
  for (Kind kind = 1; kind < kinds; kind++)
    {
      g_autoptr (GString) text = g_string_new (NULL);

      describe_tree (sides[kind].rig, "", text);
      cr_assert_str_eq (text->str, first->str);
    }
}

static void
run_from_seed (guint32 seed, Kind kinds)
{
  Side sides[ALL_KINDS];

  g_assert (kinds > 0);
  for (Kind kind = 0; kind < kinds; kind++)
    {
      sides[kind] = (Side){ .rig = rig_new (437, false), .random = g_rand_new_with_seed (seed) };
      cr_assert (rig_shell (
          sides[kind].rig,
          SAME_START
          "; mkfs.fat -F %d -C disk.img 34000; mcopy -s -i disk.img c/* ::; cp -r c start",
          kind == KIND_OWN_DISK ? 32 : 16));
      rig_mount (sides[kind].rig, kind);
    }
  for (int i = 1; i <= STEPS; i++)
    {
      g_autofree char *first = step (&sides[0]);

      for (Kind kind = 1; kind < kinds; kind++)
        {
          g_autofree char *answer = step (&sides[kind]);

          cr_assert_str_eq (answer, first, "seed %u, step %d, kind %d: \"%s\", not \"%s\"", seed, i,
                            kind, answer, first);
        }
      if (i % 300 == 0)
        assert_same_trees (sides, kinds);
    }
  for (Kind kind = 0; kind < kinds; kind++)
    {
      for (int i = 0; i < HANDLES; i++)
        cr_assert (!sides[kind].handles[i] || fs_close (sides[kind].handles[i]) == DOS_OK);
      rig_mount (sides[kind].rig, kind); /* so that only what was stored is seen */
    }
  assert_same_trees (sides, kinds);
  cr_assert (
      rig_shell (sides[KIND_OVERLAY].rig, "diff -r start c >&2; test -z \"$(getfattr -Rd c)\""));
  cr_assert (rig_shell (sides[KIND_IMAGE].rig, "fsck.fat -n disk.img >&2"));
  cr_assert (kinds == KIND_COUNT
             || rig_shell (sides[KIND_OWN_DISK].rig, "fsck.fat -n disk.img >&2"));
  cr_assert (kinds == KIND_COUNT
             || rig_shell (sides[KIND_OVERLAID_FILES].rig, "diff -r start c >&2"));
  for (Kind kind = 0; kind < kinds; kind++)
    {
      cr_assert (rig_shell (sides[kind].rig, "test \"$(cat outside/*)\" = canary; test -z \"$(ls | "
                                             "grep -vxE 'c|top|start|outside|disk.img')\""));
      rig_free (sides[kind].rig);
      g_rand_free (sides[kind].random);
    }
}

Test (model, all_kinds_agree)
{
  for (guint32 seed = 1; seed <= SEEDS; seed++)
    run_from_seed (seed, seed <= SEEDS_FOR_ALL ? ALL_KINDS : KIND_COUNT);
}
