/* dosplug: the DOS kernel as a shared object.                          SPDX-License-Identifier: MIT
 *
 * The emulator (the "host") supplies a CPU and memory; dosplug supplies INT 21h and what goes with
 * it. A host does this:
 *
 *     api = dosplug_entry (DOSPLUG_ABI_VERSION);
 *     api->create (&host, &dos);
 *     api->mount (dos, 'C', ".", NULL);
 *     api->start (dos, "HELLO", "", &registers);       load the registers and run the CPU
 *     api->service (dos, vector, &registers);          at each INT, until DOSPLUG_EXITED
 *     api->destroy (dos);
 *
 * Compatibility  Structures that begin with `size` grow only at the end; set it to the sizeof that
 *                you compiled with. Enumerations gain values. Nothing else changes.
 * Threads        An instance may be used by one thread at a time. Instances share nothing.
 * Ownership      Arguments are borrowed for the call, unless said otherwise. A returned string is
 *                the instance's, and holds until the next call on that instance.
 * Text           Strings are UTF-8. Streams carry the guest's bytes unchanged.
 *
 * The library never runs the CPU, waits for input, prints, exits, changes directory, installs a
 * signal handler or starts a thread.
 */
#ifndef DOSPLUG_H
#define DOSPLUG_H

#include <stdint.h>

#ifdef __cplusplus
#define DOSPLUG_EXTERN extern "C"
#else
#define DOSPLUG_EXTERN extern
#endif

#define DOSPLUG_ABI_VERSION 1

typedef struct Dosplug Dosplug; /* one DOS */

/* How a set-up call ended. On failure, `message` names the cause in one line. */
typedef enum DosplugStatus
{
  DOSPLUG_OK = 0,
  DOSPLUG_ERROR_INVALID = 1,      /* a bad argument, or a call at the wrong time */
  DOSPLUG_ERROR_NOT_FOUND = 2,    /* no such program, directory or file */
  DOSPLUG_ERROR_NOT_LOADABLE = 3, /* not a DOS program, cut short, or too big */
  DOSPLUG_ERROR_IO = 4            /* the OS's file system failed */
} DosplugStatus;

/* ---- Registers ---- */

/* Bits of `missing`, `changed` and `reads`, in the order of the fields. */
enum
{
  DOSPLUG_AX = 0x0001,
  DOSPLUG_BX = 0x0002,
  DOSPLUG_CX = 0x0004,
  DOSPLUG_DX = 0x0008,
  DOSPLUG_SI = 0x0010,
  DOSPLUG_DI = 0x0020,
  DOSPLUG_BP = 0x0040,
  DOSPLUG_SP = 0x0080,
  DOSPLUG_DS = 0x0100,
  DOSPLUG_ES = 0x0200,
  DOSPLUG_SS = 0x0400,
  DOSPLUG_CS = 0x0800,
  DOSPLUG_IP = 0x1000,
  DOSPLUG_FLAGS = 0x2000,
  DOSPLUG_ALL_REGISTERS = 0x3FFF
};

/* This structure is fixed, as the 8086 is. */
typedef struct DosplugRegisters
{
  uint16_t ax, bx, cx, dx, si, di, bp, sp, ds, es, ss, cs, ip, flags;
  uint16_t missing; /* in: registers that the host did not fill; normally 0 (see `reads`) */
  uint16_t changed; /* out: registers that the host must load back; the others are as they came */
} DosplugRegisters;

/* The answer of `service`. */
typedef enum DosplugResult
{
  DOSPLUG_DONE = 0,     /* load the changed registers and run on */
  DOSPLUG_NOT_MINE = 1, /* nothing changed: deliver the interrupt as the CPU would */
  DOSPLUG_WAITING = 2,  /* as DONE, but the guest now idles for input and will trap again: the host
                           may first sleep until there is input or its next timer tick */
  DOSPLUG_EXITED = 3,   /* the first program has ended: stop the CPU and see `ending` */
  DOSPLUG_NEEDS_REGISTERS = 4 /* nothing changed: call again with `missing` 0 */
} DosplugResult;

/* The DOS vectors point at stubs in guest memory, so that programs can hook and chain them. Each
 * stub is the host's trap code and an IRET. The trap code is INT DOSPLUG_TRAP unless the host
 * gives its own. */
enum
{
  DOSPLUG_TRAP = 0xFD,
  DOSPLUG_TRAP_CODE_MAX = 8
};

/* ---- The host ---- */

typedef enum DosplugStream
{
  DOSPLUG_STDIN = 0, /* what handles 0, 1 and 2 are redirected to */
  DOSPLUG_STDOUT = 1,
  DOSPLUG_STDERR = 2,
  DOSPLUG_CONSOLE = 3, /* CON: keys, unechoed, with Enter as 0Dh and a special key as 0 and its
                          scan code; and the screen */
  DOSPLUG_AUX = 4,     /* AUX and COMn */
  DOSPLUG_PRINTER = 5  /* PRN and LPTn */
} DosplugStream;

/* What a stream callback returns in place of a count, byte or position. */
enum
{
  DOSPLUG_STREAM_AGAIN = -1, /* no input yet */
  DOSPLUG_STREAM_END = -2,   /* no input ever again; or nobody takes the output any more */
  DOSPLUG_STREAM_ERROR = -3
};

enum
{
  /* Handle 0, 1 or 2 starts as its stream. Otherwise it starts as CON. The guest takes 0 and 1 for
   * files; 2 still looks and reads like CON, as it always does on DOS. */
  DOSPLUG_HOST_REDIRECT_STDIN = 0x01,
  DOSPLUG_HOST_REDIRECT_STDOUT = 0x02,
  DOSPLUG_HOST_REDIRECT_STDERR = 0x04,
  /* CON is the guest's own BIOS (INT 10h and its key buffer), and DOSPLUG_CONSOLE is not used. */
  DOSPLUG_HOST_BIOS_CONSOLE = 0x08,
  /* The machine has a timer interrupt: a waiting guest executes HLT. */
  DOSPLUG_HOST_IDLE_HALT = 0x10,
  /* The window is for reading; every write goes to `write_memory`. */
  DOSPLUG_HOST_READ_ONLY_WINDOW = 0x20,
  /* The memory callbacks get addresses up to 10FFEFh. Otherwise addresses wrap at 1 MiB. */
  DOSPLUG_HOST_A20_GATE = 0x40,
  /* DOSPLUG_CONSOLE obeys ANSI sequences, so a program that asks is told that ANSI.SYS is there. On
   * a BIOS console DOS obeys them itself. */
  DOSPLUG_HOST_ANSI_CONSOLE = 0x80,
  /* `tick` is called only while the CPU runs. Otherwise DOS takes the machine to be paused while
   * `clock` or the BIOS's timer stands still, and does not count that time against a driver. */
  DOSPLUG_HOST_TICKS_WHILE_RUNNING = 0x100
};

/* Zero it, then fill in what you have: `size`, some way to reach memory, and the two segments are
 * all that is needed. Callbacks get `context`, run on the caller's thread and must not call back
 * into the instance. */
typedef struct DosplugHost
{
  uint32_t size;
  uint32_t flags; /* DOSPLUG_HOST_* */
  void *context;

  /* Linear addresses below `window_size` are at `window`, which must outlive the instance. The
   * callbacks serve the rest; without them it reads as FFh and ignores writes. A byte that was
   * written must read back at once. */
  uint8_t *window;
  uint32_t window_size;
  void (*read_memory) (void *context, uint32_t address, void *data, uint32_t count);
  void (*write_memory) (void *context, uint32_t address, const void *data, uint32_t count);
  /* Reports a write through the window, so that the host can drop translated code. */
  void (*memory_written) (void *context, uint32_t address, uint32_t count);

  /* DOS puts its own data at `first_segment` (50h or more), and programs after that, up to but
   * not including `end_segment`. Upper memory, if any, is offered as a UMB. DOS also writes the
   * vector table. */
  uint16_t first_segment, end_segment;
  uint16_t upper_segment, upper_paragraphs;

  /* Guest code that makes the host call `service` with DOSPLUG_TRAP. */
  uint8_t trap_code[DOSPLUG_TRAP_CODE_MAX];
  uint32_t trap_code_size;

  /* Streams. DOS buffers output and never reads ahead. `read` returns 1 to `count` and does not
   * block. `peek` returns the next byte and leaves it. `write` returns how much it took, which is
   * less than `count` only when the medium is full. `seek` (origin 0, 1 or 2, as in lseek)
   * returns the new position of a redirected stream. Without callbacks, input has ended and
   * output is dropped. */
  int32_t (*read) (void *context, DosplugStream stream, void *data, uint32_t count);
  int32_t (*peek) (void *context, DosplugStream stream);
  int32_t (*write) (void *context, DosplugStream stream, const void *data, uint32_t count);
  int64_t (*seek) (void *context, DosplugStream stream, int64_t offset, uint32_t origin);

  /* The time on the wall, in microseconds since 1970-01-01 00:00 on that same wall. Without it,
   * the OS's local time. */
  int64_t (*clock) (void *context);
  /* One line about something that the guest asked for and DOS does not know. */
  void (*log) (void *context, const char *line);
} DosplugHost;

/* ---- The library ---- */

typedef enum DosplugEndReason
{
  DOSPLUG_END_NORMAL = 0, /* 0 to 3 are the program's own ends, as 4Dh reports them */
  DOSPLUG_END_CTRL_C = 1,
  DOSPLUG_END_CRITICAL_ERROR = 2,
  DOSPLUG_END_RESIDENT = 3,
  DOSPLUG_END_INPUT_ENDED = 4,   /* it kept asking for input after the end */
  DOSPLUG_END_OUTPUT_CLOSED = 5, /* nobody takes its output any more */
  DOSPLUG_END_FAULT = 6,         /* divide overflow, or DOS's own structures were destroyed */
  DOSPLUG_END_RUNNING = 7        /* it has not ended */
} DosplugEndReason;

typedef struct DosplugRange
{
  uint32_t address, count;
} DosplugRange;

typedef struct DosplugApi
{
  uint32_t size;
  const char *version; /* of the library, such as "1.0.0"; static */

  /* Makes an instance and copies `host`. Guest memory is untouched until `start`. Fails only when
   * `host` is invalid, and then sets `*dos` to NULL. Any thread. */
  DosplugStatus (*create) (const DosplugHost *host, Dosplug **dos);
  /* Writes out what is buffered and frees the instance. Guest memory is untouched: a host that
   * goes on afterwards puts its vector table back. NULL is allowed. */
  void (*destroy) (Dosplug *dos);
  /* The cause of the last failure, or of an end that was not normal. Never NULL. */
  const char *(*message) (const Dosplug *dos);

  /* clang-format off */
  /* Settings, as text. Those marked * can be set at any time, the others before `start`.
   *
   *   dos *        a personality's name, or the path of a personality file; default msdos-5.00.
   *                While a call is pending, it takes effect after that call.
   *   dos-for *    PROGRAM=NAME: a personality from that program's EXEC until it ends; adds up
   *   env          KEY=VALUE, or KEY= to remove it; adds up
   *   cwd          the first drive and directory, such as C:\SRC
   *   shell        the DOS path of a COMMAND.COM, which runs a first program that is a batch
   *                file. It is COMSPEC too, unless that is set, or COMMAND.COM is the first
   *                program or is in C:\ itself
   *   share        on or off: SHARE.EXE is loaded; default off; before the first `mount`
   *   codepage     one of those in docs/code-pages.md; before the first `mount`
   *   country      a dialling code; default 1
   *   device       FILE[,ARGUMENTS]: a driver, by its DOS path, to load as CONFIG.SYS would; adds
   *                up. `start` then gives registers that load the drivers and go on to the program
   *   net-share    NAME=PATH: a directory that the guest may attach with 5F03h; adds up
   *   files        how many files may be open, 8 to 255; default 60
   *   free-memory  the paragraphs from the first program's PSP to the end of memory; default all
   *   machine-name the answer of 5E00h
   *
   * `get` gives the present value of dos, cwd, share, codepage, country, files and machine-name;
   * of multitasking, which is on while Windows runs virtual machines; and NULL for other keys. */
  /* clang-format on */
  DosplugStatus (*set) (Dosplug *dos, const char *key, const char *value);
  const char *(*get) (Dosplug *dos, const char *key);

  /* Maps drive 'A' to 'Z' onto a directory or a FAT image. `options` is NULL or a list with
   * commas: ro, cdrom, overlay=DIR, label=NAME, partition=N, case=lower|upper, long-names,
   * follow-links. */
  DosplugStatus (*mount) (Dosplug *dos, char letter, const char *path, const char *options);
  /* The DOS path, such as C:\LONGDI~1\A.EXE, of an OS file or directory that exists on a mounted
   * drive; NULL when it is on none. */
  const char *(*dos_path) (Dosplug *dos, const char *host_path);

  /* Installs DOS in guest memory, loads the first program and fills in every register. `program`
   * is a DOS path, which is tried as it is and with .COM and .EXE, in the current directory and
   * along PATH; or NULL for a process with no code, on whose behalf the host makes calls. `tail`
   * is the command tail as the program will see it, leading space and all. After a failure it may
   * be tried again; after success, not. */
  DosplugStatus (*start) (Dosplug *dos, const char *program, const char *tail,
                          DosplugRegisters *registers);

  /* The hot call. There are two ways in, and a host may use either or both.
   *
   * At a trap: `vector` is DOSPLUG_TRAP and CS:IP is just past the trap code. FLAGS is not read,
   * and CS, IP and FLAGS are never changed: DOS edits the frame that the stub's IRET will pop.
   *
   * At an INT instruction, as a short cut: CS:IP is just past it and nothing has been pushed. The
   * answer is NOT_MINE unless the vector still points at DOS, so a host can pass every INT.
   *
   * When DOS calls guest code (INT 23h, 24h, 28h, 29h, the idle loop) it resumes the guest at
   * that code, above an interrupt frame whose return address is another stub: its trap
   * code, which for INT 23h follows a PUSHF. */
  DosplugResult (*service) (Dosplug *dos, uint8_t vector, DosplugRegisters *registers);

  /* For hosts where registers are costly to move: 256 masks, by AH, of the registers that the
   * short cut for INT 21h usually needs. Fill those and name the others in `missing`. The table
   * stays current and holds as long as the instance. */
  const uint16_t *(*reads) (const Dosplug *dos);
  /* For hosts that cannot read all memory on demand: the buffers that `service` would read for
   * these arguments. Fills up to `capacity` ranges and returns how many. Changes nothing. */
  uint32_t (*inputs) (Dosplug *dos, uint8_t vector, const DosplugRegisters *registers,
                      DosplugRange *ranges, uint32_t capacity);

  /* Call it every 100 ms or sooner, between calls of `service`. It writes out what is buffered,
   * notices other processes' changes to open files, and looks for Ctrl-C. */
  void (*tick) (Dosplug *dos);
  /* Writes out what is buffered, now. Fails if any data that a write accepted has been lost,
   * now or earlier. Call it before `destroy` to learn of that, and before writing to a stream
   * yourself to keep the order. */
  DosplugStatus (*flush) (Dosplug *dos);
  /* How the first program ended, and its exit code. */
  DosplugEndReason (*ending) (const Dosplug *dos, uint8_t *exit_code);

  /* An optional part by name, or NULL: see dosplug-trace.h, dosplug-drive.h, dosplug-binding.h and
   * dosplug-catalog.h. The table is static. Any thread. */
  const void *(*extension) (const char *name);

  /* Withdraws the window (0) or gives it back (1), between calls. DOS needs the addresses that the
   * guest sees, so withdraw it while paging is on, and translate them in the memory callbacks. With
   * a BIOS console, `tick` then touches no guest memory. A library has this if `size` covers it. */
  void (*use_window) (Dosplug *dos, uint32_t usable);
} DosplugApi;

/* The library's one symbol. Returns a static table, or NULL if the library does not speak that
 * version. Any thread. */
DOSPLUG_EXTERN const DosplugApi *dosplug_entry (uint32_t abi_version);
typedef const DosplugApi *(*DosplugEntry) (uint32_t abi_version);

#endif
