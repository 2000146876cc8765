/* Run options in a file: each key is an option's name, so the file follows the table of options. */
#ifndef HOSTS_RUN_OPTIONS_OPTIONS_FILE_H
#define HOSTS_RUN_OPTIONS_OPTIONS_FILE_H

#include "hosts/run/options/options.h"

/* Adds the file's options to those of the command line, which win. */
gboolean options_file_apply (const char *path, RunOptions *options, GError **error);

#endif
