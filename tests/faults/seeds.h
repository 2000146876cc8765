/* The seeds that the environment asks a harness for (docs/testing.md). */
#ifndef TESTS_FAULTS_SEEDS_H
#define TESTS_FAULTS_SEEDS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline uint32_t
seeds_number (const char *variable, uint32_t usual)
{
  const char *text = g_getenv (variable);

  return text ? (uint32_t) g_ascii_strtoull (text, NULL, 10) : usual;
}

static inline uint32_t
seeds_first (void)
{
  return seeds_number ("FAULTS_SEED", 1);
}

/* The monotonic time after which no further seed is started. */
static inline int64_t
seeds_deadline (void)
{
  return g_get_monotonic_time () + (int64_t) seeds_number ("FAULTS_SECONDS", 0) * G_USEC_PER_SEC;
}

/* Whether `variable` is unset, or has this name. */
static inline bool
is_chosen (const char *variable, const char *name)
{
  const char *chosen = g_getenv (variable);

  return !chosen || strcmp (chosen, name) == 0;
}

#endif
