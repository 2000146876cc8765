/* Preloaded, this hides a program's variables from the adapter, as a DOSBox of another shape would.
 */
#include <dlfcn.h>
#include <link.h>
#include <string.h>

typedef int (*Visitor) (struct dl_phdr_info *object, size_t size, void *data);

__attribute__ ((no_sanitize ("address", "undefined"))) int
dl_iterate_phdr (Visitor callback, void *data)
{
  int (*const iterate) (Visitor, void *) = dlsym (RTLD_NEXT, "dl_iterate_phdr");
  Dl_info caller;

  /* The adapter is loaded by way of a descriptor. */
  if (dladdr ((void *) callback, &caller) && strstr (caller.dli_fname, "/proc/self/fd/"))
    return 0;
  return iterate (callback, data);
}
