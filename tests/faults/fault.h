/* Counts a process's I/O, and decides which of it fails. */
#ifndef TESTS_FAULTS_FAULT_H
#define TESTS_FAULTS_FAULT_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum
{
  FAULT_NONE,
  FAULT_ENOSPC, /* only I/O that may need space fails */
  FAULT_EIO,
  FAULT_SHORT, /* a write stops at a sector's end; if the fault lasts, the disk is then full */
  FAULT_KILL   /* the I/O before was the last */
} FaultKind;

typedef struct
{
  FaultKind kind;
  bool lasts;  /* from then on, rather than once */
  uint32_t at; /* the first I/O is 1 */
} Fault;

typedef struct
{
  _Atomic uint32_t seen, failed;
} FaultCounts;

typedef struct
{
  Fault fault;
  FaultCounts *counts;
  const char *directory; /* the real path under which I/O counts; NULL for everywhere */
  /* If not NULL, is told of each I/O, with a bit for each kind of fault that would affect it. */
  void (*observe) (unsigned kinds);
  void (*kill) (void); /* if NULL, the process goes on, but none of its I/O has any effect */
} FaultPlan;

typedef enum
{
  IO_READ,
  IO_WRITE,
  IO_ALLOCATE, /* anything else that may need space: making, renaming, syncing */
  IO_CHANGE    /* what needs none: removing, cutting, dating */
} IoKind;

/* The plan in force, or NULL while nothing is counted. */
extern const FaultPlan *fault_plan;

/* Reads "enospc", "eio", "short" or "kill", with a "+" after it if the fault lasts. */
bool fault_parse (const char *name, Fault *fault);
const char *fault_name (const Fault *fault);

/* Counts an I/O. Returns the errno with which it fails, or 0. */
int fault_next (IoKind kind);
/* The same for a write, whose `*count` it may lower. */
int fault_next_write (uint64_t position, size_t *count);

#endif
