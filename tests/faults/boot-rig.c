/* Makes drives, changes their scratch disks by a script, and copies the changes back. */
#include "tests/faults/boot-rig.h"

#include <criterion/criterion.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <utime.h>

#include "hosts/external/launcher/passed-file.h"
#include "tests/faults/fault.h"
#include "tests/support/scratch.h"

enum
{
  DRIVE_COUNT = 2,
  FLOPPY_SIZE = 720 * 1024,
  OLD_TIME = 700000000,
  OLD_DATE = 0x1821,
  NEW_DATE = 0x1C21,
  ARCHIVE = 0x20,
  DIRECTORY = -1 /* in place of a size */
};

static const struct
{
  const char *path, *name; /* the second as DOS has it */
  int size;
} first_files[] = { { "Makefile", "MAKEFILE", 100 },
                    { "a.txt", "A.TXT", 1500 },
                    { "b.txt", "B.TXT", 700 },
                    { "big.dat", "BIG.DAT", 40000 },
                    { "empty1", "EMPTY1", 0 },
                    { "empty2", "EMPTY2", 0 },
                    { "report-july.txt", "REPORT~.TXT", 200 },
                    { "report-june.txt", "REPORT~.TXT", 300 },
                    { "run.sh", "RUN.SH", 600 },
                    { "lib", NULL, DIRECTORY },
                    { "lib/x.obj", "X.OBJ", 5000 },
                    { "src", NULL, DIRECTORY },
                    { "src/hello_world.c", "HELLO_~.C", 900 },
                    { "src/sub", NULL, DIRECTORY },
                    { "src/sub/deep.c", "DEEP.C", 100 } };

static char *top;

void
rig_enter (void)
{
  const char *usual = access ("/dev/shm", W_OK) == 0 ? "/dev/shm" : "/tmp"; /* for a quick fsync */
  const char *tmp = getenv ("TMPDIR");
  g_autofree char *pattern = g_build_filename (tmp ? tmp : usual, "dosplug-XXXXXX", NULL);
  g_autofree char *kept = NULL;
  g_autofree char *home = NULL;

  cr_assert (g_mkdtemp (pattern) && chdir (pattern) == 0);
  top = realpath (".", NULL);
  kept = g_build_filename (top, "faulty", "tmp", NULL);
  home = g_build_filename (top, "home", NULL);
  g_setenv ("TMPDIR", kept, TRUE);
  g_setenv ("HOME", home, TRUE);
}

void
rig_leave (void)
{
  scratch_remove (top);
  free (top);
}

/* ---- Data and views ---- */

static char *
without_alias_number (const char *path)
{
  char *plain = g_strdup (path), *tilde = strrchr (plain, '~');

  if (tilde && g_ascii_isdigit (tilde[1]))
    memmove (tilde + 1, tilde + 2, strlen (tilde + 1));
  return plain;
}

/* Every line has the origin and the serial number, so that a mixture matches nothing. */
static GBytes *
data_new (const char *origin, guint serial, gsize size)
{
  g_autofree char *line = g_strdup_printf ("%s %u\n", origin, serial);
  const gsize length = strlen (line);
  char *data = g_malloc (size);

  for (gsize i = 0; i < size; i++)
    data[i] = line[i % length];
  return g_bytes_new_take (data, size);
}

static char *
origin_of (GBytes *data)
{
  gsize size = 0;
  const char *text = g_bytes_get_data (data, &size);
  const char *end = size ? memchr (text, ' ', size) : NULL;

  return end ? g_strndup (text, (gsize) (end - text)) : g_strdup ("");
}

static void
seen_free (void *item)
{
  Seen *seen = item;

  g_free (seen->path);
  g_free (seen->data);
  g_free (seen->origin);
  g_free (seen->line);
  g_free (seen);
}

static Seen *
seen_new (DosFileAccess *files, const DosFileEntry *entry)
{
  const gboolean is_file = !(entry->attributes & ATTRIBUTE_DIRECTORY);
  g_autoptr (GBytes) data = is_file ? dos_file_access_read (files, entry->path, NULL) : NULL;
  Seen *seen = g_new (Seen, 1);

  seen->path = without_alias_number (entry->path);
  seen->data = data ? g_compute_checksum_for_bytes (G_CHECKSUM_MD5, data)
                    : g_strdup (is_file ? "unreadable" : "directory");
  seen->origin = data ? origin_of (data) : g_strdup ("");
  seen->line = g_strdup_printf ("%s %s %02X %04X %04X\n", seen->path, seen->data, entry->attributes,
                                is_file ? entry->date : 0, is_file ? entry->time : 0);
  return seen;
}

static int
compare_seen (const void *a, const void *b)
{
  return strcmp ((*(Seen *const *) a)->line, (*(Seen *const *) b)->line);
}

static GPtrArray *
view_new (DosFileAccess *files, const char *letters)
{
  GPtrArray *view = g_ptr_array_new_with_free_func (seen_free);

  for (; *letters; letters++)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (GPtrArray) entries = dos_file_access_list (files, *letters, &error);

      if (!entries)
        cr_assert_fail ("%s", error->message);
      for (guint i = 0; i < entries->len; i++)
        g_ptr_array_add (view, seen_new (files, entries->pdata[i]));
    }
  g_ptr_array_sort (view, compare_seen);
  return view;
}

char *
view_text (const GPtrArray *view)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < view->len; i++)
    g_string_append (text, ((const Seen *) view->pdata[i])->line);
  return g_string_free (text, FALSE);
}

static DosFileAccess *
mount (char **drives)
{
  g_autoptr (GError) error = NULL;
  DosFileAccess *files = dos_file_access_new (&(RunOptions){ .drives = drives }, &error);

  if (!files)
    cr_assert_fail ("%s", error->message);
  return files;
}

/* ---- The drives ---- */

static void
put_file (const char *path, GBytes *data)
{
  cr_assert (g_file_set_contents_full (
      path, g_bytes_get_size (data) ? g_bytes_get_data (data, NULL) : "",
      (gssize) g_bytes_get_size (data), G_FILE_SET_CONTENTS_NONE, 0644, NULL));
}

static void
make_directory_drive (const char *root)
{
  g_mkdir (root, 0755);
  for (guint i = 0; i < G_N_ELEMENTS (first_files); i++)
    {
      g_autofree char *path = g_build_filename (root, first_files[i].path, NULL);
      const gboolean is_file = first_files[i].size != DIRECTORY;
      g_autoptr (GBytes) data
          = is_file ? data_new (first_files[i].name, i, (gsize) first_files[i].size) : NULL;

      if (is_file)
        put_file (path, data);
      else
        g_mkdir (path, 0755);
      g_utime (path, &(struct utimbuf){ OLD_TIME, OLD_TIME + 2 * (time_t) i });
    }
}

static void
fill_image (const char *image)
{
  g_autofree char *drive = g_strconcat ("C=", image, NULL);
  g_autoptr (DosFileAccess) files = mount ((char *[]){ drive, NULL });

  for (guint i = 0; i < G_N_ELEMENTS (first_files); i++)
    {
      g_autofree char *path = g_strconcat ("C:/", first_files[i].path, NULL);
      const gboolean is_file = first_files[i].size != DIRECTORY;
      g_autoptr (GBytes) data
          = is_file ? data_new (first_files[i].name, i, (gsize) first_files[i].size) : NULL;
      const DosFileEntry entry = { "C:\\NEXT", is_file ? ARCHIVE : 0, (uint16_t) i, OLD_DATE, 0 };

      cr_assert (dos_file_access_write (files, &entry, data, NULL)
                 && dos_file_access_move (files, entry.path, path, NULL));
    }
}

static void
make_image_drive (const char *path)
{
  g_autofree char *floppy = scratch_disks_new_floppy (FLOPPY_SIZE, NULL);
  g_autoptr (GMappedFile) file = g_mapped_file_new (floppy, FALSE, NULL);
  g_autoptr (GBytes) data = g_mapped_file_get_bytes (file);

  fill_image (floppy);
  put_file (path, data);
  passed_file_close (floppy);
}

void
rig_make_drives (DriveKind kind)
{
  scratch_remove ("faulty");
  scratch_remove ("home");
  g_mkdir ("home", 0755);
  g_mkdir_with_parents ("faulty/tmp", 0755);
  g_mkdir ("faulty/d", 0755);
  if (kind == KIND_IMAGE)
    make_image_drive ("faulty/c");
  else
    make_directory_drive ("faulty/c");
}

static void
mount_disks (Rig *rig)
{
  g_autofree char *c = g_strconcat ("C=", drive_copies_disk (rig->copies, 0)->path, NULL);
  g_autofree char *d = g_strconcat ("D=", drive_copies_disk (rig->copies, 1)->path, NULL);

  g_clear_pointer (&rig->disks, dos_file_access_free);
  rig->disks = mount ((char *[]){ c, d, NULL });
}

Rig *
rig_new (DriveKind kind)
{
  g_autoptr (GError) error = NULL;
  Rig *rig = g_new0 (Rig, 1);

  rig->options[0] = kind == KIND_OVERLAY ? "C=faulty/c,overlay=faulty/overlay" : "C=faulty/c";
  rig->options[1] = "D=faulty/d";
  rig->drives = mount (rig->options);
  rig->copies = drive_copies_new (rig->drives, DRIVE_COUNT, &error);
  if (!rig->copies)
    cr_assert_fail ("%s", error->message);
  mount_disks (rig);
  rig->before = view_new (rig->disks, "CD");
  return rig;
}

void
rig_free (Rig *rig)
{
  g_clear_pointer (&rig->disks, dos_file_access_free);
  g_clear_pointer (&rig->copies, drive_copies_free);
  g_clear_pointer (&rig->drives, dos_file_access_free);
  g_clear_pointer (&rig->before, g_ptr_array_unref);
  g_clear_pointer (&rig->wanted, g_ptr_array_unref);
  g_clear_pointer (&rig->got, g_ptr_array_unref);
  g_free (rig->report);
  g_free (rig);
}

/* ---- Scripts ---- */

static char *
whole_path (const char *path)
{
  return g_strdelimit (g_strconcat (strchr (path, ':') ? "" : "C:/", path, NULL), "/", '\\');
}

static guint
serial_of (const Rig *rig)
{
  return (guint) G_N_ELEMENTS (first_files) + rig->steps;
}

/* The first `kept` bytes stay as they are. */
static gboolean
update (Rig *rig, const DosFileEntry *entry, GBytes *old, gsize kept, gsize size)
{
  g_autofree char *origin = origin_of (old);
  GByteArray *bytes = g_bytes_unref_to_array (data_new (origin, serial_of (rig), size));
  g_autoptr (GBytes) data = NULL;

  if (kept && size)
    memcpy (bytes->data, g_bytes_get_data (old, NULL), MIN (kept, size));
  data = g_byte_array_free_to_bytes (bytes);
  return dos_file_access_overwrite (rig->disks, entry, data, NULL);
}

static gboolean
try_step_on_data (Rig *rig, const char *verb, DosFileEntry entry, char *second, gsize number)
{
  g_autoptr (GBytes) old = dos_file_access_read (rig->disks, entry.path, NULL);

  if (g_str_equal (verb, "write"))
    {
      g_autofree char *origin = old && g_bytes_get_size (old)
                                    ? origin_of (old)
                                    : without_alias_number (strrchr (entry.path, '\\') + 1);
      g_autoptr (GBytes) data = data_new (origin, serial_of (rig), number);

      return (old || !dos_file_access_has (rig->disks, entry.path))
             && dos_file_access_write (rig->disks, &entry, data, NULL);
    }
  if (!old)
    return FALSE;
  if (g_str_equal (verb, "resize"))
    return update (rig, &entry, old, g_bytes_get_size (old), number);
  if (g_str_equal (verb, "patch"))
    return update (rig, &entry, old, 0, g_bytes_get_size (old));
  if (g_str_equal (verb, "attrib"))
    return dos_file_access_set_attributes (rig->disks, entry.path, (unsigned) number, NULL);
  if (g_str_equal (verb, "touch"))
    return dos_file_access_set_time (rig->disks, &entry, NULL);
  entry.path = second;
  return g_str_equal (verb, "copy") && dos_file_access_write (rig->disks, &entry, old, NULL);
}

gboolean
rig_try_step (Rig *rig, const char *step)
{
  g_auto (GStrv) words = g_strsplit (step, " ", 0);
  const char *verb = words[0], *argument = words[1] && words[2] ? words[2] : "";
  g_autofree char *path = whole_path (words[1] ? words[1] : "");
  g_autofree char *second = whole_path (argument);
  DosFileEntry entry = { path, ARCHIVE, (uint16_t) (rig->steps++ % 30), NEW_DATE, 0 };

  if (g_str_equal (verb, "remount"))
    {
      mount_disks (rig);
      return TRUE;
    }
  if (g_str_equal (verb, "mkdir"))
    return dos_file_access_make_directory (rig->disks, path, NULL);
  if (g_str_equal (verb, "ren"))
    return dos_file_access_move (rig->disks, path, second, NULL);
  if (g_str_equal (verb, "del") || g_str_equal (verb, "rmdir"))
    {
      entry.attributes = *verb == 'r' ? ATTRIBUTE_DIRECTORY : ARCHIVE;
      return dos_file_access_remove (rig->disks, &entry, NULL);
    }
  return try_step_on_data (rig, verb, entry, second, strtoul (argument, NULL, 0));
}

void
rig_run (Rig *rig, const char *script)
{
  g_auto (GStrv) steps = g_strsplit (script, ";", 0);

  for (char **step = steps; *step; step++)
    if (!rig_try_step (rig, g_strstrip (*step)))
      cr_assert_fail ("%s: DOS refuses `%s`", script, *step);
  rig->wanted = view_new (rig->disks, "CD");
  g_clear_pointer (&rig->disks, dos_file_access_free);
}

/* ---- Afterwards ---- */

void
rig_finish (Rig *rig, gboolean has_ended)
{
  g_auto (GStrv) lines = drive_copies_finish (rig->copies, has_ended);

  rig->report = g_strjoinv ("\n", lines);
  g_clear_pointer (&rig->drives, dos_file_access_free);
  fault_plan = NULL;
  rig->drives = mount (rig->options);
  rig->got = view_new (rig->drives, "CD");
}

static char *
lines_of_drive (const GPtrArray *view, char letter)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < view->len; i++)
    if (*((const Seen *) view->pdata[i])->line == letter)
      g_string_append (text, ((const Seen *) view->pdata[i])->line);
  return g_string_free (text, FALSE);
}

static char *
lines_of_kept_disk (const Rig *rig, char letter)
{
  g_autofree char *words = g_strdup_printf ("the scratch disk of %c: is kept in ", letter);
  const char *line = strstr (rig->report, words), *path = line ? line + strlen (words) : "";
  g_autofree char *drive = g_strdup_printf ("%c=%.*s", letter, (int) strcspn (path, "\n"), path);
  g_autoptr (DosFileAccess) kept = line ? mount ((char *[]){ drive, NULL }) : NULL;
  g_autoptr (GPtrArray) view = kept ? view_new (kept, (const char[]){ letter, '\0' }) : NULL;

  return view ? view_text (view) : NULL;
}

void
rig_check_kept_disks (const Rig *rig)
{
  for (const char *letter = "CD"; *letter; letter++)
    {
      g_autofree char *wanted = lines_of_drive (rig->wanted, *letter);
      g_autofree char *kept = lines_of_kept_disk (rig, *letter);
      g_autofree char *got = lines_of_drive (rig->got, *letter);

      if (!g_str_equal (kept ? kept : got, wanted))
        cr_assert_fail ("%s\nwanted:\n%sgot:\n%s", rig->report, wanted, kept ? kept : got);
    }
}
