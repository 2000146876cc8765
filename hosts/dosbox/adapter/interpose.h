/* Has the macros for functions that replace those of DOSBox's libraries, by way of LD_PRELOAD. */
#ifndef HOSTS_DOSBOX_ADAPTER_INTERPOSE_H
#define HOSTS_DOSBOX_ADAPTER_INTERPOSE_H

#include <dlfcn.h>

#define INTERPOSER __attribute__ ((visibility ("default")))

/* Declares `real`, the function that `name` replaces. */
#define FIND_REAL(name)                                                                            \
  static __typeof__ (name) *real;                                                                  \
  if (!real)                                                                                       \
  real = (__typeof__ (name) *) dlsym (RTLD_NEXT, #name)

#endif
