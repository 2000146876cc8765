/* Playing the guest of a Machine, in few words. Each thread has one machine, `pc`. */
#ifndef TESTS_SUPPORT_GUEST_H
#define TESTS_SUPPORT_GUEST_H

#include <criterion/criterion.h>
#include <string.h>

#include "tests/support/machine.h"

/* The guest's data lives in one segment, which DS and ES name unless a call says otherwise. */
enum
{
  DATA = 0x9000,
  DTA = 0x0100,
  FCB = 0x0200,
  TEXTS = 0x1000,
  BUFFER = 0x4000,
  HANDLERS = 0x8F00, /* the segment that hooked vectors point into, at their own number */
  CARRY = 0x0001,
  ZERO = 0x0040
};

extern _Thread_local Machine *pc;
extern _Thread_local DosplugResult result; /* of the last call or return */

#define R (pc->r)
#define AL (R.ax & 0xFF)
#define API (pc->api)

/* ---- Setting up ---- */

/* A new machine, in place of any other; then its instance; then a process with no code, which has
 * 64 KiB and its DTA at DTA. Each step takes those before it that have not been taken. */
void prepare (void);
void create (void);
void start (void);
/* All three, under a personality. */
void boot (const char *personality);
/* All three, with nothing redirected and a keyboard that may yet speak. */
void boot_at_console (const char *personality);
void shut_down (void);

DosplugStatus set (const char *key, const char *value);
/* Makes an image with mkfs.fat and mounts it. Returns its path. */
const char *mount_image (char letter, unsigned kib, const char *options);

/* ---- Calls ---- */

/* INT 21h with AX and any other general registers by name; the rest are 0. Gives AX, or minus AX
 * if carry came back set. */
#define DOS(...) INT (0x21, __VA_ARGS__)
#define INT(vector, ...) interrupt (vector, (DosplugRegisters){ .ax = __VA_ARGS__ })
/* The same, but gives AL; and gives 0 or the error. */
#define DOS_AL(...) (DOS (__VA_ARGS__), AL)
#define DOS_ERROR(...) (DOS (__VA_ARGS__) < 0 ? R.ax : 0)
int interrupt (uint8_t vector, DosplugRegisters given);
/* The registers' part of that, alone. */
void load (DosplugRegisters given);
/* What a CPU does with an INT that reaches a stub of DOS, up to the trap. */
void enter_stub (uint8_t vector);

void hook (uint8_t vector);
bool in_handler (uint8_t vector);
/* Back into DOS from code that it called. Gives what DOS () would. */
int iret (void);
int retf (uint16_t extra_bytes);

int open_file (const char *name, uint8_t mode);
int create_file (const char *name);
int write_text (int handle, const char *string);
/* What 3Fh gives, as a string. */
const char *read_text (int handle, uint16_t count);
uint16_t current_psp (void);
int extended_error (void);
/* Starts a child, which is made if it does not exist. Its calls are then ours to make. */
int exec (const char *name);
/* Fills in the FCB at `offset` from a name. */
uint16_t fcb_named (uint16_t offset, const char *name);

/* ---- Memory, streams and files. Strings last as long as the machine. ---- */

/* Puts a string into DATA, and gives its offset. It lasts for the next 15 as well. */
uint16_t text (const char *string);
char *data (uint16_t offset);
uint16_t word_at (uint16_t segment, unsigned offset);
uint32_t long_at (uint16_t segment, unsigned offset);
void set_word (uint16_t segment, unsigned offset, uint16_t value);

#define TYPE(stream, literal) feed (stream, literal, sizeof (literal) - 1)
void feed (DosplugStream stream, const void *bytes, size_t count);
/* Takes what the host has been given so far; and the same after a flush. */
const char *delivered (DosplugStream stream);
const char *shown (DosplugStream stream);

const char *keep (char *string);
const char *host_path (const char *name);
void put_file (const char *name, const char *contents);
/* By that name or in lower case, as new files are made; "(none)" if there is neither. */
const char *host_file (const char *name);

/* ---- Tests ---- */

#define TEST(suite, name) Test (suite, name, .fini = shut_down)
#define EQ(actual, expected) check_equal (actual, expected, #actual, __FILE__, __LINE__)
#define SAME(actual, expected) check_text (actual, expected, true, __FILE__, __LINE__)
#define HAS(actual, part) check_text (actual, part, false, __FILE__, __LINE__)
#define BYTES(actual, literal) EQ (memcmp (actual, literal, sizeof (literal) - 1), 0)
#define OK(...) EQ (DOS_ERROR (__VA_ARGS__), 0)
void check_equal (int64_t actual, int64_t expected, const char *what, const char *file, int line);
void check_text (const char *actual, const char *expected, bool whole, const char *file, int line);

#endif
