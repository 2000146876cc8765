/* From what the user typed to a file on the host. */
#ifndef HOSTS_RUN_PROGRAM_SEARCH_H
#define HOSTS_RUN_PROGRAM_SEARCH_H

/* The real path of the file that `name` stands for, in any letter case and with .COM, .EXE or .BAT
 * added if need be; NULL if there is none. Free it. */
char *program_find (const char *name);

#endif
