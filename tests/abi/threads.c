/* Instances share nothing: 64 of them on 8 threads. This is a plain program, since Criterion's
 * own threads do not run under ThreadSanitizer. */
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "tests/support/machine.h"

enum
{
  THREADS = 8,
  INSTANCES_EACH = 8,
  ROUNDS = 50,
  DATA = 0x9000
};

static uint16_t
call (Machine *machine, uint16_t ax, uint16_t bx, uint16_t cx, const char *text)
{
  DosplugRegisters *r = &machine->r;

  g_strlcpy ((char *) machine_at (machine, DATA, 0), text, 64);
  *r = (DosplugRegisters){ ax, bx, cx, .ds = DATA, .ss = r->ss, .sp = r->sp };
  g_assert_cmpint (machine_int (machine, 0x21), ==, DOSPLUG_DONE);
  g_assert_cmpint (r->flags & 1, ==, 0);
  return r->ax;
}

static void
work (Machine *machine, int round)
{
  char word[32];

  g_snprintf (word, sizeof word, "%p %d", (void *) machine, round);
  machine->api->set (machine->dos, "dos", round % 2 ? "msdos-3.30" : "msdos-7.10");

  const uint16_t handle = call (machine, 0x3C00, 0, 0, "F\x90.TXT"), length = strlen (word) + 1;

  call (machine, 0x4000, handle, length, word);
  call (machine, 0x4200, handle, 0, "");
  call (machine, 0x3F00, handle, length, "");
  g_assert_cmpstr ((char *) machine_at (machine, DATA, 0), ==, word);
  call (machine, 0x3E00, handle, 0, "");
  call (machine, 0x4E00, 0, 0, "*.*");
  call (machine, 0x2C00, 0, 0, "");
  call (machine, 0x0900, 0, 0, ".$");
  machine->api->tick (machine->dos);
}

static void *
run (void *machines_given)
{
  Machine **machines = machines_given;

  for (int i = 0; i < INSTANCES_EACH; i++)
    {
      g_assert_cmpint (machine_create (machines[i]), ==, DOSPLUG_OK);
      machines[i]->api->set (machines[i]->dos, "share", i % 2 ? "on" : "off");
      machines[i]->api->set (machines[i]->dos, "codepage", i % 4 ? "437" : "850");
      g_assert_cmpint (machine_start (machines[i], NULL, ""), ==, DOSPLUG_OK);
    }
  for (int round = 0; round < ROUNDS; round++)
    for (int i = 0; i < INSTANCES_EACH; i++)
      work (machines[i], round);
  for (int i = 0; i < INSTANCES_EACH; i++)
    {
      machines[i]->api->destroy (g_steal_pointer (&machines[i]->dos));
      g_assert_cmpuint (machines[i]->streams[DOSPLUG_STDOUT].output->len, ==, ROUNDS);
    }
  return NULL;
}

int
main (void)
{
  Machine *machines[THREADS * INSTANCES_EACH];
  pthread_t threads[THREADS];

  for (size_t i = 0; i < G_N_ELEMENTS (machines); i++)
    machines[i] = machine_new (dosplug_entry (DOSPLUG_ABI_VERSION));
  for (int i = 0; i < THREADS; i++)
    g_assert_cmpint (pthread_create (&threads[i], NULL, run, machines + i * INSTANCES_EACH), ==, 0);
  for (int i = 0; i < THREADS; i++)
    pthread_join (threads[i], NULL);
  for (size_t i = 0; i < G_N_ELEMENTS (machines); i++)
    machine_free (machines[i]);
  return 0;
}
