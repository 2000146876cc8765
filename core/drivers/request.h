/* Requests to device drivers in guest memory. */
#ifndef CORE_DRIVERS_REQUEST_H
#define CORE_DRIVERS_REQUEST_H

#include "core/drivers/guest-call.h"

typedef enum
{
  COMMAND_INIT = 0x00,
  COMMAND_CHECK_MEDIA = 0x01,
  COMMAND_BUILD_BPB = 0x02,
  COMMAND_READ_CONTROL = 0x03,
  COMMAND_READ = 0x04,
  COMMAND_PEEK = 0x05,
  COMMAND_FLUSH_INPUT = 0x07,
  COMMAND_WRITE = 0x08,
  COMMAND_OUTPUT_STATUS = 0x0A,
  COMMAND_WRITE_CONTROL = 0x0C,
  COMMAND_OPEN = 0x0D,
  COMMAND_CLOSE = 0x0E,
  COMMAND_IS_REMOVABLE = 0x0F,
  COMMAND_GENERIC_CONTROL = 0x13,
  COMMAND_GET_LOGICAL_DRIVE = 0x17,
  COMMAND_SET_LOGICAL_DRIVE = 0x18,
  COMMAND_QUERY_CONTROL = 0x19
} DriverCommand;

enum
{
  STATUS_BUSY = 0x0200,
  STATUS_ERROR = 0x8000
};

typedef struct PACKED
{
  uint8_t length, unit, command;
  uint16_t status;
  uint8_t reserved[8];
  union PACKED
  {
    struct PACKED
    {
      uint8_t media;
      Far buffer;
      uint16_t count, sector;
      Far volume_name;
      uint32_t long_sector; /* if `sector` is FFFFh */
    } transfer;
    struct PACKED
    {
      uint8_t units;
      Far end;
      Far table; /* in, the arguments; out, the offsets of the units' BPBs */
      uint8_t first_drive;
    } init;
    struct PACKED
    {
      uint8_t media;
      int8_t unchanged; /* 1, -1, or 0 if the driver cannot tell */
    } check;
    struct PACKED
    {
      uint8_t media;
      Far buffer, bpb;
    } build;
    struct PACKED
    {
      uint8_t category, function;
      uint16_t si, di;
      Far data;
    } control;
    uint8_t next_byte;
  };
} RequestPacket;

typedef struct
{
  Far header;
  RequestPacket request; /* `length` and `status` need not be filled in */
  GuestBuffer data;      /* if the bytes to move are the host's; `at` is chosen here */
  bool is_fresh;         /* as in a GuestExchange */
} DriverCall;

/* Asks the driver. Its failure is one of the errors that go to INT 24h. */
DosError driver_call (Dos *dos, DriverCall *call);
uint16_t driver_attributes (const Dos *dos, Far header);

/* 4402h to 4405h, and then 440Ch, 440Dh, 4410h and 4411h, for a device or one of its units.
 * INVALID_FUNCTION unless its attributes say that it takes them. */
DosError driver_control (Dos *dos, Far header, uint8_t unit, DriverCommand command, Registers *r);
DosError driver_generic_control (Dos *dos, Far header, uint8_t unit, DriverCommand command,
                                 Registers *r);

#endif
