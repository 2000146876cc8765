/* Finds OS files by names in any letter case. */
#ifndef HOSTS_RUN_OS_SEARCH_H
#define HOSTS_RUN_OS_SEARCH_H

#include <glib.h>

/* The path of the entry that passes `test`: spelled as given, or else the first in byte order. NULL
 * if there is none. Free it. */
char *os_search_directory (const char *directory, const char *name, GFileTest test);

/* The real path of the file that `name` stands for, in any letter case and with .COM, .EXE or .BAT
 * added if need be; NULL if there is none. Free it. */
char *os_search_program (const char *name);

#endif
