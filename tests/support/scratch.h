/* Scratch directories. */
#ifndef TESTS_SUPPORT_SCRATCH_H
#define TESTS_SUPPORT_SCRATCH_H

/* The path of a new one, as a new string. It holds an empty directory "c". */
char *scratch_new (void);
void scratch_remove (const char *path);

#endif
