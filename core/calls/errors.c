/* Chooses the error code that a call returns, and keeps its class, action and locus for 59h. */
#include "core/calls/errors.h"

#include <string.h>

#include "core/dos.h"

typedef enum
{
  OUT_OF_RESOURCE = 1,
  TEMPORARY,
  AUTHORIZATION,
  INTERNAL,
  HARDWARE,
  SYSTEM,
  APPLICATION,
  NOT_FOUND,
  BAD_FORMAT,
  LOCKED,
  MEDIA,
  ALREADY_EXISTS,
  UNKNOWN
} ErrorClass;

typedef enum
{
  RETRY = 1,
  RETRY_LATER,
  ASK_USER,
  ABORT,
  PANIC,
  IGNORE,
  RETRY_AFTER_USER
} ErrorAction;

enum
{
  WHERE_IT_WAS = 0
}; /* as a locus: wherever the call was working */

typedef struct
{
  DosError error;
  uint8_t kind, action, locus;
} Description;

/* clang-format off */
static const Description descriptions[] = {
  { DOS_ERROR_INVALID_FUNCTION,       APPLICATION,     ABORT,            WHERE_IT_WAS },
  { DOS_ERROR_FILE_NOT_FOUND,         NOT_FOUND,       ASK_USER,         LOCUS_DISK },
  { DOS_ERROR_PATH_NOT_FOUND,         NOT_FOUND,       ASK_USER,         LOCUS_DISK },
  { DOS_ERROR_TOO_MANY_OPEN_FILES,    OUT_OF_RESOURCE, ABORT,            LOCUS_UNKNOWN },
  { DOS_ERROR_ACCESS_DENIED,          AUTHORIZATION,   ASK_USER,         WHERE_IT_WAS },
  { DOS_ERROR_INVALID_HANDLE,         APPLICATION,     ABORT,            LOCUS_UNKNOWN },
  { DOS_ERROR_ARENA_TRASHED,          APPLICATION,     PANIC,            LOCUS_MEMORY },
  { DOS_ERROR_NOT_ENOUGH_MEMORY,      OUT_OF_RESOURCE, ABORT,            LOCUS_MEMORY },
  { DOS_ERROR_INVALID_BLOCK,          APPLICATION,     ABORT,            LOCUS_MEMORY },
  { DOS_ERROR_BAD_ENVIRONMENT,        APPLICATION,     ABORT,            LOCUS_MEMORY },
  { DOS_ERROR_BAD_FORMAT,             BAD_FORMAT,      ASK_USER,         LOCUS_UNKNOWN },
  { DOS_ERROR_INVALID_ACCESS,         APPLICATION,     ABORT,            LOCUS_UNKNOWN },
  { DOS_ERROR_INVALID_DATA,           BAD_FORMAT,      ABORT,            LOCUS_UNKNOWN },
  { DOS_ERROR_INVALID_DRIVE,          NOT_FOUND,       ASK_USER,         LOCUS_DISK },
  { DOS_ERROR_CURRENT_DIRECTORY,      AUTHORIZATION,   ASK_USER,         LOCUS_DISK },
  { DOS_ERROR_NOT_SAME_DEVICE,        UNKNOWN,         ASK_USER,         LOCUS_DISK },
  { DOS_ERROR_NO_MORE_FILES,          NOT_FOUND,       ASK_USER,         LOCUS_DISK },
  { DOS_ERROR_WRITE_PROTECT,          MEDIA,           RETRY_AFTER_USER, LOCUS_DISK },
  { DOS_ERROR_BAD_UNIT,               INTERNAL,        PANIC,            LOCUS_UNKNOWN },
  { DOS_ERROR_NOT_READY,              HARDWARE,        RETRY_AFTER_USER, WHERE_IT_WAS },
  { DOS_ERROR_BAD_COMMAND,            INTERNAL,        PANIC,            LOCUS_UNKNOWN },
  { DOS_ERROR_CRC,                    MEDIA,           ABORT,            LOCUS_DISK },
  { DOS_ERROR_NOT_DOS_DISK,           MEDIA,           RETRY_AFTER_USER, LOCUS_DISK },
  { DOS_ERROR_SECTOR_NOT_FOUND,       MEDIA,           ABORT,            LOCUS_DISK },
  { DOS_ERROR_OUT_OF_PAPER,           TEMPORARY,       RETRY_AFTER_USER, LOCUS_DEVICE },
  { DOS_ERROR_WRITE_FAULT,            HARDWARE,        ABORT,            WHERE_IT_WAS },
  { DOS_ERROR_READ_FAULT,             HARDWARE,        ABORT,            WHERE_IT_WAS },
  { DOS_ERROR_GENERAL_FAILURE,        UNKNOWN,         ABORT,            WHERE_IT_WAS },
  { DOS_ERROR_SHARING_VIOLATION,      LOCKED,          RETRY_LATER,      LOCUS_DISK },
  { DOS_ERROR_LOCK_VIOLATION,         LOCKED,          RETRY_LATER,      LOCUS_DISK },
  { DOS_ERROR_WRONG_DISK,             MEDIA,           RETRY_AFTER_USER, LOCUS_DISK },
  { DOS_ERROR_FCB_UNAVAILABLE,        APPLICATION,     ABORT,            LOCUS_UNKNOWN },
  { DOS_ERROR_SHARING_BUFFER_FULL,    OUT_OF_RESOURCE, ABORT,            LOCUS_MEMORY },
  { DOS_ERROR_END_OF_FILE,            OUT_OF_RESOURCE, ABORT,            LOCUS_UNKNOWN },
  { DOS_ERROR_DISK_FULL,              OUT_OF_RESOURCE, ABORT,            LOCUS_UNKNOWN },
  { DOS_ERROR_NOT_SUPPORTED,          BAD_FORMAT,      ASK_USER,         LOCUS_NETWORK },
  { DOS_ERROR_NETWORK_PATH_NOT_FOUND, NOT_FOUND,       ASK_USER,         LOCUS_NETWORK },
  { DOS_ERROR_BAD_NETWORK_NAME,       NOT_FOUND,       ASK_USER,         LOCUS_NETWORK },
  { DOS_ERROR_FILE_EXISTS,            ALREADY_EXISTS,  ASK_USER,         LOCUS_DISK },
  { DOS_ERROR_CANNOT_MAKE,            OUT_OF_RESOURCE, ABORT,            LOCUS_DISK },
  { DOS_ERROR_FAIL_ON_INT24,          UNKNOWN,         ABORT,            LOCUS_UNKNOWN },
  { DOS_ERROR_OUT_OF_STRUCTURES,      OUT_OF_RESOURCE, ABORT,            WHERE_IT_WAS },
  { DOS_ERROR_ALREADY_ASSIGNED,       ALREADY_EXISTS,  ASK_USER,         LOCUS_NETWORK },
  { DOS_ERROR_INVALID_PARAMETER,      BAD_FORMAT,      ASK_USER,         LOCUS_UNKNOWN },
};

/* The codes that each call may return, so that a program written for DOS 2 meets no new one. Any
 * other error becomes the last of the list. A call with no list returns whatever it met. */
static const uint8_t allowed[256][12] = {
  [0x38] = { 0x01, 0x02 },
  [0x39] = { 0x02, 0x03, 0x05 },
  [0x3A] = { 0x02, 0x03, 0x10, 0x05 },
  [0x3B] = { 0x02, 0x03 },
  [0x3C] = { 0x02, 0x03, 0x04, 0x05 },
  [0x3D] = { 0x02, 0x03, 0x04, 0x0C, 0x1A, 0x05 },
  [0x3E] = { 0x06 },
  [0x3F] = { 0x06, 0x05 },
  [0x40] = { 0x06, 0x05 },
  [0x41] = { 0x02, 0x03, 0x05 },
  [0x42] = { 0x06, 0x01 },
  [0x43] = { 0x01, 0x02, 0x03, 0x05 },
  [0x44] = { 0x01, 0x06, 0x0D, 0x0F, 0x05 },
  [0x45] = { 0x06, 0x04 },
  [0x46] = { 0x06, 0x04 },
  [0x47] = { 0x1A, 0x0F },
  [0x48] = { 0x07, 0x08 },
  [0x49] = { 0x07, 0x09 },
  [0x4A] = { 0x07, 0x09, 0x08 },
  [0x4B] = { 0x01, 0x02, 0x03, 0x04, 0x08, 0x0A, 0x0B, 0x05 },
  [0x4E] = { 0x02, 0x03, 0x12 },
  [0x4F] = { 0x12 },
  [0x56] = { 0x02, 0x03, 0x10, 0x11, 0x05 },
  [0x57] = { 0x06, 0x08, 0x0D, 0x01 },
  [0x58] = { 0x07, 0x01 },
  [0x5A] = { 0x02, 0x03, 0x04, 0x05 },
  [0x5B] = { 0x02, 0x03, 0x04, 0x50, 0x05 },
  [0x5C] = { 0x01, 0x06, 0x24, 0x21 },
  [0x65] = { 0x01, 0x02 },
  [0x66] = { 0x01, 0x02 },
  [0x67] = { 0x04, 0x08, 0x01 },
  [0x68] = { 0x06 },
  [0x69] = { 0x01, 0x0D, 0x0F, 0x05 },
  [0x6C] = { 0x01, 0x02, 0x03, 0x04, 0x08, 0x0C, 0x0D, 0x1A, 0x50, 0x05 },
};

/* clang-format on */

enum
{
  CALLERS_AL = 0x100 /* as a code: the kernel sets carry, and forgets to say why */
};

typedef struct
{
  Quirk quirk;
  char calls[8]; /* by AH */
  unsigned causes, error, code;
} Rule;

static const Rule rules[] = {
#define CALLS(...)                                                                                 \
  {                                                                                                \
    __VA_ARGS__ + 0                                                                                \
  }
#define CAUSES(causes) causes, DOS_OK
#define ERROR(error) CAUSE_NONE, error
#define RULE(quirk, ...) { QUIRK_##quirk, __VA_ARGS__ },
#include "core/calls/error-rules.def"
};

static const Rule *
rule_for (const Dos *dos, const Call *call, DosError error)
{
  const ErrorCause cause = dos->call.cause;

  if (call->vector != 0x21 || call->style != STYLE_CARRY)
    return NULL;
  for (const Rule *rule = rules; rule < rules + G_N_ELEMENTS (rules); rule++)
    if (has_quirk (dos, rule->quirk) && (!*rule->calls || strchr (rule->calls, call->ah))
        && (cause ? rule->causes & cause : rule->error == (unsigned) error))
      return rule;
  return NULL;
}

DosError
error_of_personality (const Dos *dos, const Call *call, DosError error)
{
  const Rule *rule = rule_for (dos, call, error);

  return rule && rule->code != CALLERS_AL ? (DosError) rule->code : error;
}

static void
describe (Dos *dos, DosError error, ExtendedError *extended)
{
  for (size_t i = 0; i < G_N_ELEMENTS (descriptions); i++)
    if (descriptions[i].error == error)
      {
        extended->kind = descriptions[i].kind;
        extended->action = descriptions[i].action;
        if (descriptions[i].locus != WHERE_IT_WAS || has_quirk (dos, QUIRK_NO_CALL_LOCUS))
          dos->locus = descriptions[i].locus;
      }
  extended->locus = dos->locus;
}

void
error_set_extended (Dos *dos, DosError error)
{
  ExtendedError extended;

  guest_load (&dos->guest, SDA_FIELD (dos, error), &extended, sizeof extended);
  extended.code = (uint16_t) error;
  if (!has_quirk (dos, QUIRK_BARE_EXTENDED_ERROR))
    describe (dos, error, &extended);
  guest_store (&dos->guest, SDA_FIELD (dos, error), &extended, sizeof extended);
}

uint16_t
error_for_caller (const Dos *dos, const Call *call, DosError error, uint8_t al)
{
  const char *codes = call->vector == 0x21 ? (const char *) allowed[call->ah] : "";
  const Rule *rule = rule_for (dos, call, error);

  if (rule)
    return rule->code == CALLERS_AL ? al : (uint16_t) rule->code;
  if (!*codes || strchr (codes, (int) error))
    return (uint16_t) error;
  return (uint8_t) codes[strlen (codes) - 1];
}

DosError
dos_get_extended_error (Dos *dos, Registers *r)
{
  ExtendedError extended;

  guest_load (&dos->guest, SDA_FIELD (dos, error), &extended, sizeof extended);
  r->ax = extended.code;
  r->bh = extended.kind;
  r->bl = extended.action;
  r->ch = has_quirk (dos, QUIRK_BARE_EXTENDED_ERROR) ? extended.locus : dos->locus;
  r->es = extended.pointer.segment;
  r->di = extended.pointer.offset;
  return DOS_OK;
}

DosError
dos_set_extended_error (Dos *dos, Registers *r)
{
  ServerRegisters given;

  guest_load (&dos->guest, ds_dx (r), &given, sizeof given);

  const ExtendedError extended = { .code = given.ax,
                                   .kind = (uint8_t) (given.bx >> 8),
                                   .action = (uint8_t) given.bx,
                                   .locus = (uint8_t) (given.cx >> 8),
                                   .pointer = far_at (given.es, given.di) };

  dos->locus = extended.locus;
  guest_store (&dos->guest, SDA_FIELD (dos, error), &extended, sizeof extended);
  return DOS_OK;
}
