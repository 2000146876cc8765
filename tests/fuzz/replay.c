/* Stands in for libFuzzer: runs a target on each file of its corpus, as an ordinary test. */
#include <glib.h>
#include <stdint.h>
#include <stdio.h>

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

int
main (int argc G_GNUC_UNUSED, char **argv)
{
  g_autofree char *name = g_path_get_basename (argv[0]);
  g_autofree char *corpus = g_build_filename (CORPUS, name, NULL);
  g_autoptr (GDir) directory = g_dir_open (corpus, 0, NULL);
  unsigned count = 0;

  for (const char *entry = NULL; directory && (entry = g_dir_read_name (directory)); count++)
    {
      g_autofree char *path = g_build_filename (corpus, entry, NULL);
      g_autofree char *data = NULL;
      gsize size = 0;

      puts (path);
      fflush (stdout);
      if (!g_file_get_contents (path, &data, &size, NULL))
        return 1;
      LLVMFuzzerTestOneInput ((const uint8_t *) data, size);
    }
  return count == 0;
}
