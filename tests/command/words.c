/* A guest in C, for bcc: prints its arguments, then counts the lines of its input. */
#include <stdio.h>

int
main (int argc, char **argv)
{
  int lines = 0;
  int character;
  int i;

  for (i = 1; i < argc; i++)
    printf ("[%s]", argv[i]);
  while ((character = getchar ()) != EOF)
    lines += character == '\n';
  printf (" %d lines\n", lines);
  return argc;
}
