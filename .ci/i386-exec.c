/* Lets a 32-bit test program start itself again under qemu-user, on a kernel that cannot run it.
 * Criterion does that for each test. Linked into the program, this stands in for the C library's
 * execve. */
#include <errno.h>
#include <sys/syscall.h>
#include <unistd.h>

enum
{
  WORDS_MAX = 64
};

__attribute__ ((visibility ("default"))) int
execve (const char *path, char *const argv[], char *const envp[])
{
  const char *words[WORDS_MAX] = { "/usr/bin/qemu-i386", "-0", argv[0], path };
  int count = 4;

  syscall (SYS_execve, path, argv, envp);
  if (errno != ENOEXEC)
    return -1;
  for (argv++; *argv && count < WORDS_MAX - 1; argv++)
    words[count++] = *argv;
  return (int) syscall (SYS_execve, words[0], words, envp);
}
