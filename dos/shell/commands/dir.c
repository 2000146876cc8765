/* Runs DIR. Its columns are those of MS-DOS 6.22, with any long name after them. */
#include "commands/commands.h"

#include "commands/dir-options.h"
#include "system/country.h"
#include "system/dos.h"
#include "system/input.h"
#include "system/listing.h"
#include "system/output.h"
#include "system/paths.h"
#include "system/text.h"

enum
{
  EVERYTHING = ATTRIBUTE_HIDDEN | ATTRIBUTE_SYSTEM | ATTRIBUTE_DIRECTORY,
  PAGE_LINES = 23,
  WIDE_COLUMNS = 5,
  WIDE_WIDTH = 16,
  DEPTH_MAX = 48
};

typedef struct
{
  uint32_t files, bytes;
} Total;

/* Not on the stack, which /S would multiply. */
static DirOptions options;
static char directory[PATH_SIZE], pattern[PATH_SIZE];
static Entry entry;
static Total here, all;
static uint16_t lines, column, padding;

/* ---- Printing ---- */

static void
end_line (void)
{
  print ("\n");
  column = padding = 0;
  if (!options.is_paged || ++lines < PAGE_LINES)
    return;
  lines = 0;
  input_pause ();
}

static bool
is_directory (void)
{
  return (entry.attributes & ATTRIBUTE_DIRECTORY) != 0;
}

static bool
is_dots (void)
{
  return !entry.name[strspn (entry.name, ".")];
}

static void
print_bare (void)
{
  char path[PATH_SIZE];

  path_copy (path, options.is_recursive ? directory : "");
  path_enter (path, entry.name);
  if (options.is_lower)
    make_lower (path);
  print ("%s", path);
  end_line ();
}

static void
print_wide (void)
{
  for (; padding; padding--)
    print (" ");
  print (is_directory () ? "[%s]" : "%s", entry.short_name);
  padding = WIDE_WIDTH - length_of (entry.short_name) - (is_directory () ? 2 : 0);
  if (++column == WIDE_COLUMNS)
    end_line ();
}

static void
print_full (void)
{
  char *dot = is_dots () ? NULL : strchr (entry.short_name, '.');

  if (dot)
    *dot = '\0';
  print ("%-8s %-3s", entry.short_name, dot ? dot + 1 : "");
  print (is_directory () ? " %-13s " : "%14s ",
         is_directory () ? "<DIR>" : country_number (entry.size));
  country_print_date (((entry.date >> 9) + 80) % 100, entry.date >> 5 & 0x0F, entry.date & 0x1F);
  print ("  ");
  country_print_time (entry.time >> 11, entry.time >> 5 & 0x3F);
  if (dos_has_long_names ())
    print (" %s", entry.name);
  end_line ();
}

static void
print_heading (void)
{
  if (options.is_recursive)
    end_line ();
  print (options.is_recursive ? "Directory of %s" : " Directory of %s", directory);
  end_line ();
  end_line ();
}

static void
print_entry (void)
{
  if (options.is_bare && is_dots ())
    return;
  if (!here.files && !options.is_bare)
    print_heading ();
  here.files++;
  here.bytes += entry.size;
  if (options.is_lower)
    {
      make_lower (entry.name);
      make_lower (entry.short_name);
    }
  if (options.is_bare)
    print_bare ();
  else if (options.is_wide)
    print_wide ();
  else
    print_full ();
}

static void
print_total (const Total *total)
{
  if (column)
    end_line ();
  print ("%9s file(s)", country_number (total->files));
  print ("%15s bytes", country_number (total->bytes));
  end_line ();
}

static void
print_summary (void)
{
  if (options.is_recursive)
    {
      end_line ();
      print ("In all:");
      end_line ();
      print_total (&all);
    }
  int21 (0x3600, 0, 0, (uint16_t) (*directory - 'A' + 1));
  if (cpu.ax != 0xFFFFU)
    print ("%32s bytes free\n", country_number ((uint32_t) cpu.ax * cpu.cx * cpu.bx));
}

/* ---- Listing ---- */

/* After those that are equal to it, so that they keep the directory's order. */
static void
insert_sorted (void)
{
  uint16_t low = 0, high = listing_count;
  Entry other;

  while (low < high)
    {
      const uint16_t middle = (low + high) / 2;

      listing_get (middle, &other);
      if (dir_comes_before (&options, &entry, &other))
        high = middle;
      else
        low = middle + 1;
    }
  listing_insert (low, &entry);
}

static bool
search_here (Search *search, const char *name)
{
  char path[PATH_SIZE];

  path_copy (path, directory);
  path_enter (path, name);
  return search_first (search, path, EVERYTHING, &entry);
}

static void
list_directory (void)
{
  Search search;
  bool is_found = search_here (&search, pattern);
  uint16_t i;

  memset (&here, 0, sizeof here);
  for (; is_found; is_found = search_next (&search, &entry))
    if (dir_admits (&options, &entry) && *options.order)
      insert_sorted ();
    else if (dir_admits (&options, &entry))
      print_entry ();
  for (i = 0; i < listing_count; i++)
    {
      listing_get (i, &entry);
      print_entry ();
    }
  listing_free ();
  if (here.files && !options.is_bare)
    print_total (&here);
  all.files += here.files;
  all.bytes += here.bytes;
}

static void
list_tree (uint16_t depth)
{
  const uint16_t length = length_of (directory);
  Search search;
  bool is_found;

  list_directory ();
  if (!options.is_recursive || depth == DEPTH_MAX)
    return;
  for (is_found = search_here (&search, "*.*"); is_found; is_found = search_next (&search, &entry))
    if (is_directory () && !is_dots ())
      {
        path_enter (directory, entry.name);
        list_tree (depth + 1);
        directory[length] = '\0';
      }
}

/* What is left out of a name matches anything: DIR A is DIR A.*, and DIR .C is DIR *.C. */
static void
split_path (char *path)
{
  const char *name = path_name (path);

  path_copy (pattern, "*.*");
  if (!path_is_directory (path))
    {
      path_copy (pattern, *name == '.' ? "*" : "");
      path_append (pattern, name);
      path_append (pattern,
                   strchr (name, '.') || (dos_has_long_names () && strchr (name, '*')) ? "" : ".*");
      path_set_name (path, "");
    }
  if (!path_full (directory, path))
    fail_on (path);
  if (!path_is_directory (directory))
    fail ("%s: no such directory", directory);
}

void
command_dir (const char *tail)
{
  dir_parse (&options, tail);
  split_path (options.path);
  memset (&all, 0, sizeof all);
  column = padding = 0;
  lines = options.is_bare ? 0 : print_volume (*directory);
  list_tree (0);
  if (!all.files)
    fail ("no file in %s matches %s", directory, pattern);
  if (!options.is_bare)
    print_summary ();
}
