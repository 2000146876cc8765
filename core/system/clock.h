/* The guest's date and time: the host's, plus an offset. The OS's clock is never set. */
#ifndef CORE_SYSTEM_CLOCK_H
#define CORE_SYSTEM_CLOCK_H

#include "core/calls/calls.h"
#include "core/guest/guest.h"
#include "hostfs/fs.h"

typedef struct
{
  int64_t offset; /* in microseconds */
} Clock;

/* As the CLOCK$ device has it. */
typedef struct PACKED
{
  uint16_t days; /* since 1980 began */
  uint8_t minute, hour, hundredths, second;
} ClockReading;

ClockReading clock_read (const Dos *dos);
void clock_set (Dos *dos, const ClockReading *reading);

FsStamp clock_stamp (const Dos *dos);
/* For dating a file: FS_STAMP_NOW while the guest's clock is the OS's, so that tools such as make
 * see the file's true time. */
FsStamp clock_file_stamp (const Dos *dos);

/* Windows's file times count 100 ns from 1601. Out of a stamp's range, the second is false. */
uint64_t clock_stamp_to_file_time (FsStamp stamp);
bool clock_file_time_to_stamp (uint64_t time, FsStamp *stamp, uint8_t *hundredths);

#endif
