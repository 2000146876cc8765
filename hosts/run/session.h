/* One program's run on one instance: all that a host does apart from emulating a PC.
 *
 *     session = session_new (options, fds, &error);
 *     session->host.window = ...;                     describe the PC
 *     if (session_create (session) && session_start (session, &registers))
 *       do run the CPU, calling session->api->service (session->dos, ...)
 *       while (session_tick (session));
 *     return session_finish (session);
 *
 * The first failure is kept, and session_finish reports it. A session has no thread, signal handler
 * or global, so it also works inside an emulator's process. */
#ifndef HOSTS_RUN_SESSION_H
#define HOSTS_RUN_SESSION_H

#include "hosts/run/io/disk-key.h"
#include "hosts/run/options/status.h"

#include <signal.h>

/* Where COMMAND.COM and SETDOS are. The second is for when Z: is not to be had, and is below the
 * letters that a program's directory and DOSPLUG.COM may take. */
enum
{
  TOOLS_DRIVE = 'Z',
  OTHER_TOOLS_DRIVE = 'W'
};

/* Is told of each directory or image that the library itself has mounted for the options. */
typedef struct
{
  void (*mounted) (void *context, char letter, const char *path, const char *options);
  void *context;
} MountObserver;

/* What a session asks of an own DOS that runs the program, in place of asking the library. */
typedef struct
{
  DosplugEndReason (*ending) (uint8_t *exit_code);
  void (*flush) (void); /* for session_flush, and at each tick */
} OwnDos;

/* CON, for a host that has more to do with it than pass it to the terminal. Results are those of
 * the stream callbacks in dosplug.h. */
typedef struct
{
  void *context;
  int32_t (*peek) (void *context);
  int32_t (*read) (void *context, void *data, uint32_t count);
  int32_t (*write) (void *context, const void *data, uint32_t count);
} ConsoleDriver;

typedef struct
{
  const RunOptions *options; /* borrowed */
  const DosplugApi *api;
  /* Comes with the redirection flags, the segments (--memory), streams, clock and log filled in.
   * Its context is this session. Add the memory and change what you like, before session_create. */
  DosplugHost host;
  void *host_data;              /* for the host's memory callbacks */
  Dosplug *dos;                 /* from session_create on */
  ConsoleDriver console;        /* optional: serves DOSPLUG_CONSOLE in place of `streams` */
  MountObserver mount_observer; /* optional */
  const OwnDos *own_dos;        /* optional */
  int read_wait_ms; /* optional: how long a read by DOS waits for input before it says "again" */
  Streams *streams;
  DiskKey disk_key;
  int error_fd;
  uint32_t drives;                   /* a bit for each that is mounted, from A */
  gboolean lacks_tools_drive;        /* the emulator keeps Z: for itself */
  GPtrArray *disk_sets;              /* disk-sets.c's; NULL if there are none */
  GString *path;                     /* the guest's PATH=... */
  void *tracer;                      /* the trace writer's own */
  volatile sig_atomic_t stop_signal; /* a handler may put its signal here to end the run */
  int64_t deadline;                  /* --timeout on GLib's monotonic clock, or 0 */
  int64_t frozen_clock;              /* --clock, or 0 */
  GError *failure;
  void (*before_free) (void); /* lets signal handlers forget the session */
} Session;

/* Loads the library and opens the streams on `fds`: standard input, output and error. */
Session *session_new (const RunOptions *options, const int fds[3], GError **error);

/* Creates the instance, applies the options, mounts the drives and attaches the tracer. With
 * `--dos host` the personality is left at its default. */
gboolean session_create (Session *session);

/* Finds PROGRAM, makes the command tail and starts it. */
gboolean session_start (Session *session, DosplugRegisters *registers);

/* Call it every 100 ms or sooner. FALSE when the run is over: the program has ended, or there was a
 * failure, a stop signal or a time-out. */
gboolean session_tick (Session *session);

/* Writes out what the DOS that runs the program has buffered. FALSE if that fails. */
gboolean session_flush (const Session *session);

/* Ends the run with that exit status and line, unless it has failed already. Returns FALSE. */
gboolean session_fail (Session *session, Status status, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

/* Fails the run with the library's message, unless that is DOSPLUG_OK. */
gboolean session_check (Session *session, DosplugStatus status);
/* Gives the instance a setting, unless `value` is NULL. A failure is kept. */
gboolean session_set (Session *session, const char *key, const char *value);

/* The guest's input: as streams_read and streams_peek, without the key that changes disks. */
int32_t session_read (Session *session, DosplugStream stream, void *data, uint32_t count);
int32_t session_peek (Session *session, DosplugStream stream);

/* Flushes, detaches the tracer, frees everything, prints one line if the end was not the program's
 * own, and returns the exit status. That is STATUS_SIGNAL plus the number, with no line, after a
 * stop signal, Ctrl-C (SIGINT) or a closed output pipe (SIGPIPE, which the process must ignore). It
 * may be one for status_end. */
int session_finish (Session *session);

#endif
