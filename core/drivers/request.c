/* Sends request packets to device drivers in guest memory. */
#include "core/drivers/request.h"

#include "core/calls/errors.h"
#include "core/dos.h"

/* Where DOS keeps its packets in the swappable data area. The second is for a driver's INIT, and
 * for a request that is made while another is out. */
enum
{
  FIRST_PACKET = 0x3A,
  SECOND_PACKET = 0x5C
};

_Static_assert(sizeof (RequestPacket) == 0x1E, "layout");

static uint8_t
length_of (const RequestPacket *request)
{
  switch (request->command)
    {
    case COMMAND_INIT:
      return 0x19;
    case COMMAND_CHECK_MEDIA:
      return 0x13;
    case COMMAND_READ:
    case COMMAND_WRITE:
      return request->transfer.sector == 0xFFFF ? sizeof *request : 0x16;
    case COMMAND_BUILD_BPB:
    case COMMAND_READ_CONTROL:
    case COMMAND_WRITE_CONTROL:
      return 0x16;
    case COMMAND_PEEK:
      return 0x0E;
    case COMMAND_GENERIC_CONTROL:
    case COMMAND_QUERY_CONTROL:
      return 0x17;
    default:
      return 0x0D;
    }
}

static uint32_t
tag_of (const DriverCall *call)
{
  const RequestPacket *request = &call->request;
  const uint32_t sector = request->command == COMMAND_READ || request->command == COMMAND_WRITE
                              ? request->transfer.sector ^ request->transfer.long_sector << 1
                              : 0;

  return ((linear (call->header) * 31 + request->unit) * 31 + sector) << 6
         | (uint32_t) request->command << 1 | 1;
}

uint16_t
driver_attributes (const Dos *dos, Far header)
{
  return guest_word (&dos->guest, FIELD_AT (header, DeviceHeader, attributes));
}

DosError
driver_call (Dos *dos, DriverCall *call)
{
  RequestPacket *request = &call->request;
  const bool is_init = request->command == COMMAND_INIT;
  const Far packet
      = far_add (dos->kernel.sda, is_init || dos->guest_calls.depth ? SECOND_PACKET : FIRST_PACKET);
  const bool may_wait_for_user = is_init
                                     ? dos->host.flags & DOSPLUG_HOST_BIOS_CONSOLE
                                     : driver_attributes (dos, call->header) & DEVICE_IS_CHARACTER
                                           && request->command == COMMAND_READ
                                           && dos->host.flags & DOSPLUG_HOST_BIOS_CONSOLE;
  GuestExchange exchange = { .call = { .kind = GUEST_CALL_DRIVER,
                                       .tag = tag_of (call),
                                       .may_take_long = may_wait_for_user,
                                       .outside_dos = is_init },
                             .buffers = { { packet, request, sizeof *request }, call->data } };

  exchange.call.r.ds = call->header.segment;
  exchange.call.r.si = call->header.offset;
  exchange.call.r.es = packet.segment;
  exchange.call.r.bx = packet.offset;
  request->length = length_of (request);
  request->status = 0;
  if (call->data.size)
    request->transfer.buffer = exchange.buffers[1].at = TABLE_FIELD (dos, transfer);

  const DosError error = call_guest (dos, &exchange);

  call->is_fresh = exchange.is_fresh;
  if (error || !(request->status & STATUS_ERROR))
    return error;
  return MIN (DOS_ERROR_WRITE_PROTECT + (request->status & 0xFF), DOS_ERROR_GENERAL_FAILURE);
}

/* DOS does not ask INT 24h about a control request. */
static DosError
send_control (Dos *dos, DriverCall *call, uint16_t attribute)
{
  const uint16_t attributes = driver_attributes (dos, call->header);

  dos->locus = attributes & DEVICE_IS_CHARACTER ? LOCUS_DEVICE : LOCUS_DISK;
  dos->call.fault.failure = DOS_OK;
  return attributes & attribute ? driver_call (dos, call) : DOS_ERROR_INVALID_FUNCTION;
}

DosError
driver_control (Dos *dos, Far header, uint8_t unit, DriverCommand command, Registers *r)
{
  DriverCall call = { .header = header,
                      .request = { .unit = unit,
                                   .command = (uint8_t) command,
                                   .transfer = { .buffer = ds_dx (r), .count = r->cx } } };
  const DosError error = send_control (dos, &call, DEVICE_TAKES_CONTROL);

  if (!error)
    r->ax = call.request.transfer.count;
  return error;
}

DosError
driver_generic_control (Dos *dos, Far header, uint8_t unit, DriverCommand command, Registers *r)
{
  const bool is_query = command == COMMAND_QUERY_CONTROL;
  DriverCall call = { .header = header,
                      .request = { .unit = unit,
                                   .command = (uint8_t) command,
                                   .control = { r->ch, r->cl, r->si, r->di, ds_dx (r) } } };
  const DosError error
      = send_control (dos, &call, is_query ? DEVICE_TAKES_QUERIES : DEVICE_TAKES_GENERIC_CONTROL);

  if (!error)
    r->ax = 0;
  return error == DOS_ERROR_BAD_COMMAND && is_query ? DOS_ERROR_INVALID_FUNCTION : error;
}
