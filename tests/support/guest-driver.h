/* Plays a block driver in guest memory, and an INT 24h handler, for a Machine that has no CPU. */
#ifndef TESTS_FAULTS_GUEST_DRIVER_H
#define TESTS_FAULTS_GUEST_DRIVER_H

#include "tests/support/machine.h"

enum
{
  DRIVER_DRIVE = 'E' - 'A',
  DRIVER_BPB_OFFSET = 11 /* in the disk's boot record */
};

typedef enum
{
  REQUEST_CHECK_MEDIA = 1,
  REQUEST_BUILD_BPB = 2,
  REQUEST_READ = 4,
  REQUEST_WRITE = 8
} RequestCommand;

typedef enum
{
  MEDIA_CHANGED = -1,
  MEDIA_UNKNOWN,
  MEDIA_SAME
} MediaAnswer;

typedef enum
{
  INT24_IGNORE,
  INT24_RETRY,
  INT24_ABORT,
  INT24_FAIL
} Int24Choice;

typedef struct GuestDriver GuestDriver;

struct GuestDriver
{
  Machine *machine;
  uint8_t *disk; /* borrowed; it starts with a boot record */
  MediaAnswer media;
  /* Each is called with the guest at the start of that code. The first says whether the request is
   * to succeed, before it has any effect. */
  bool (*on_request) (GuestDriver *driver, RequestCommand command);
  Int24Choice (*on_int24) (GuestDriver *driver);
};

/* Links the driver in as drive E:, as DEVLOAD would. */
void guest_driver_install (GuestDriver *driver);
void guest_driver_hook_int24 (GuestDriver *driver);
/* Plays the code that DOS has sent the guest to, until it is at neither. Gives DOS's last result,
 * which starts as `result`. */
DosplugResult guest_driver_play (GuestDriver *driver, DosplugResult result);

#endif
