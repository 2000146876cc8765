/* The options of a run: parsed from a command line, and turned back into one for another process.
 */
#ifndef HOSTS_RUN_OPTIONS_OPTIONS_H
#define HOSTS_RUN_OPTIONS_OPTIONS_H

#include "hosts/run/options/drive-option.h"

#include <glib.h>
#include <stdint.h>

#define CONFIG_VARIABLE "DOSPLUG_CONFIG"

/* An option that was not given is NULL or 0. The structure owns its strings and vectors. */
typedef struct
{
  char *config; /* NULL again once the file has been read */
  char *host, *emulator;
  char *dos;
  char **dos_for; /* PROGRAM=NAME */
  char **drives;  /* X=PATH[,OPTION...] */
  char *cwd;
  char **env; /* KEY=VALUE */
  char *memory, *free_memory;
  gboolean no_xms, no_ems;
  char *dos_version;
  char *timeout;
  gboolean host_paths, text;
  gboolean share;
  char *aux, *printer;
  char *files;
  char *country, *codepage;
  char *clock;
  char **devices;    /* FILE[,ARGUMENTS] */
  char **net_shares; /* NAME=PATH */
  gboolean window;
  char *dosbox_conf;
  char *trace;
  gboolean summary;
  gboolean verbose;
  char **command; /* PROGRAM and its arguments */
} RunOptions;

/* A row of the table of options. */
typedef struct
{
  const char *name;
  GOptionArg kind; /* NONE, FILENAME or FILENAME_ARRAY */
  size_t offset;   /* in RunOptions */
  /* In a --config file, what this calls FILE, PATH or DIR is relative to the file. */
  const char *value;
  const char *help;
} RunOption;

RunOptions *run_options_new (void);
RunOptions *run_options_copy (const RunOptions *options);
void run_options_free (RunOptions *options);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RunOptions, run_options_free)

/* It ends with a row that has no name. */
const RunOption *run_option_table (void);

/* A group that stores into `options`, for g_option_context_set_main_group or _add_group. */
GOptionGroup *run_options_group (RunOptions *options);

/* Parses `argv`, whose first word is skipped, with a context that has that group. The first word
 * that is no option, and all after it, become `command`. Adds the options of --config or else
 * $DOSPLUG_CONFIG, and checks them all. It removes that variable, so that no child adds them again.
 */
gboolean run_options_parse (RunOptions *options, GOptionContext *context, char *const *argv,
                            GError **error);

/* Checks the form of every value. */
gboolean run_options_check (const RunOptions *options, GError **error);

/* The words that follow `dosplug run`, and back. */
char **run_options_to_argv (const RunOptions *options);
RunOptions *run_options_from_argv (char *const *words, GError **error);

/* The same as one string, which may go into an environment variable. */
char *run_options_to_text (const RunOptions *options);
RunOptions *run_options_from_text (const char *text, GError **error);

/* The values of options that have been parsed. */
uint16_t run_options_end_segment (const RunOptions *options); /* --memory; A000h by default */
int64_t run_options_timeout (const RunOptions *options);      /* microseconds; 0 for none */
int64_t run_options_clock (const RunOptions *options); /* as DosplugHost's clock; 0 for none */
uint16_t run_options_free_paragraphs (const RunOptions *options); /* --free-memory; 0 for all */
uint16_t run_options_dos_version (const RunOptions *options);     /* 0x031E is 3.30; 0 for none */
/* Whether --dos names a DOS that is not the library: `host`, or `boot=IMAGE`. */
gboolean run_options_use_own_dos (const RunOptions *options);
const char *run_options_boot_image (const RunOptions *options); /* or NULL */

/* The --drive that has that upper-case letter, or NULL. Free it. */
DriveOption *run_options_drive (const RunOptions *options, char letter);
gboolean run_options_have_drive (const RunOptions *options, char letter);

#endif
