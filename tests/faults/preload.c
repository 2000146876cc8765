/* Takes the plan of faults from the environment, for a command that has the interposer preloaded.
 *
 *   FAULT_DIRECTORY  the real path under which I/O counts
 *   FAULT_COUNTS     a file, empty at first, in which all of the command's processes count: two
 *                    32-bit numbers, for the I/O seen and the I/O failed
 *   FAULT_KIND       as fault_parse reads it; without it, the I/O is only counted
 *   FAULT_AT         the number of the I/O, from 1
 */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "tests/faults/fault.h"

enum
{
  DECIMAL = 10
};

static void
kill_process (void)
{
  (void) raise (SIGKILL);
}

static FaultCounts *
map_counts (const char *path)
{
  const int fd = open (path, O_RDWR | O_CLOEXEC);
  void *counts = MAP_FAILED;

  if (fd < 0)
    return NULL;
  if (ftruncate (fd, sizeof (FaultCounts)) == 0)
    counts = mmap (NULL, sizeof (FaultCounts), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
  close (fd);
  return counts == MAP_FAILED ? NULL : counts;
}

__attribute__ ((constructor)) static void
read_plan (void)
{
  static FaultCounts own_counts;
  static FaultPlan plan = { .kill = kill_process };
  const char *counts = getenv ("FAULT_COUNTS"), *kind = getenv ("FAULT_KIND");
  const char *at = getenv ("FAULT_AT");

  plan.directory = getenv ("FAULT_DIRECTORY");
  plan.counts = counts ? map_counts (counts) : &own_counts;
  plan.fault.at = at ? (uint32_t) strtoul (at, NULL, DECIMAL) : 1;
  if (!plan.directory || !plan.counts || (kind && !fault_parse (kind, &plan.fault)))
    {
      (void) fputs ("FAULT_DIRECTORY, FAULT_COUNTS or FAULT_KIND is wrong\n", stderr);
      abort ();
    }
  fault_plan = &plan;
}
