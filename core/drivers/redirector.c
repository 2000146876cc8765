/* Sends the calls on remote drives and files to a redirector, as INT 2Fh 11xxh. Most arguments go
 * through the swappable data area. */
#include "core/drivers/redirector.h"

#include <string.h>

#include "core/calls/errors.h"
#include "core/drivers/work-area.h"
#include "core/files/names.h"
#include "core/files/search.h"
#include "core/tables/cds.h"

enum
{
  MULTIPLEX = 0x11,
  CREATE_NEW = 0x0100,
  LOCK_BLOCK = 0x89 /* in the swappable data area */
};

/* A guest call, with the work area as it will go to the redirector and as it comes back. */
typedef struct
{
  GuestExchange exchange;
  const WorkArea *layout;
  uint8_t sda[WORK_END];
  SftEntry entry;
} RedirectorCall;

#define PUT(message, offset, Type, value)                                                          \
  memcpy ((message)->sda + (offset), &(Type){ value }, sizeof (Type))

static void
put_far (RedirectorCall *message, uint16_t offset, Far value)
{
  memcpy (message->sda + offset, &value, sizeof value);
}

static Registers *
begin (Dos *dos, RedirectorCall *message, RedirectorFunction function, Far es_di)
{
  const WorkArea *layout = work_area (dos);
  Registers *r = &message->exchange.call.r;

  message->layout = layout;
  message->exchange
      = (GuestExchange){ .call = { .kind = GUEST_CALL_REDIRECTOR, .tag = (uint32_t) function << 1 },
                         .buffers
                         = { { far_add (dos->kernel.sda, layout->process),
                               message->sda + layout->process, WORK_END - layout->process } } };
  guest_load (&dos->guest, dos->kernel.sda, message->sda, sizeof message->sda);
  PUT (message, layout->process, uint16_t, current_psp (dos));
  r->ax = (uint16_t) (MULTIPLEX << 8 | function);
  r->ds = dos->kernel.segment;
  r->es = es_di.segment;
  r->di = es_di.offset;
  return r;
}

/* A redirector asks INT 24h itself. Where none answers, the registers come back as they went. */
static DosError
send (Dos *dos, RedirectorCall *message)
{
  const Registers *r = &message->exchange.call.r;
  const uint16_t function = r->ax;
  const DosError error = call_guest (dos, &message->exchange);

  dos->locus = LOCUS_NETWORK;
  dos->call.fault.failure = DOS_OK;
  if (error)
    return error;
  if (!(r->flags & FLAG_CARRY))
    {
      dos->guest_calls.has_redirector = true;
      return DOS_OK;
    }
  if (r->ax == function)
    return DOS_ERROR_INVALID_FUNCTION;
  return r->al ? (DosError) r->al : DOS_ERROR_GENERAL_FAILURE;
}

/* ---- Paths ---- */

static Far
cds_of (const Dos *dos, const Path *path)
{
  Far at = { 0xFFFF, 0xFFFF };

  return path->letter != NO_LETTER && cds_find (dos, path->drive, &at) ? at
                                                                       : far_at (0xFFFF, 0xFFFF);
}

static void
put_name (RedirectorCall *message, int which, const Path *path)
{
  const WorkArea *layout = message->layout;
  char *fcb_name = (char *) message->sda + layout->fcb_names[which];

  g_strlcpy ((char *) message->sda + layout->names[which], path->text, WORK_NAME_SIZE);
  PUT (message, layout->name_pointers + 2 * which, uint16_t,
       (uint16_t) (SDA_OFFSET + layout->names[which]));
  name_to_fcb (path_name (path), fcb_name);
  fcb_name[FS_NAME_SIZE] = '\0';
}

static Registers *
begin_on_path (Dos *dos, RedirectorCall *message, RedirectorFunction function, const Path *path,
               uint8_t attributes)
{
  Registers *r = begin (dos, message, function, cds_of (dos, path));

  put_name (message, 0, path);
  put_far (message, message->layout->cds, cds_of (dos, path));
  PUT (message, message->layout->name_pointers + 4, uint16_t,
       0xFFFF); /* no part is known to exist */
  message->sda[message->layout->attributes] = attributes;
  message->sda[message->layout->drive] = path->drive;
  return r;
}

DosError
redirect_path (Dos *dos, RedirectorFunction function, const Path *path, const Path *second,
               uint16_t argument)
{
  const bool searches = function == REDIRECT_RENAME || function == REDIRECT_DELETE;
  RedirectorCall message;

  begin_on_path (dos, &message, function, path,
                 searches ? (uint8_t) argument : ATTRIBUTES_ANY_ENTRY);
  message.exchange.call.word = argument;
  if (second)
    put_name (&message, 1, second);
  return send (dos, &message);
}

DosError
redirect_stat (Dos *dos, const Path *path, FsEntry *entry)
{
  RedirectorCall message;
  const Registers *r
      = begin_on_path (dos, &message, REDIRECT_GET_ATTRIBUTES, path, ATTRIBUTES_ANY_ENTRY);
  const DosError error = send (dos, &message);

  *entry = (FsEntry){ .attributes = r->al,
                      .stamp = join_words (r->dx, r->cx),
                      .size = join_words (r->bx, r->di) };
  name_to_fcb (path_name (path), entry->name);
  name_to_text (entry->name, entry->long_name);
  return error;
}

/* The search and what it found lie side by side in the work area, which stands in for the DTA. */
static DosError
send_search (Dos *dos, RedirectorCall *message, SearchState *search, FsEntry *entry)
{
  DirectoryEntry found;

  message->exchange.call.dta = WORK_FIELD (dos, search);

  const DosError error = send (dos, message);

  if (error)
    return error;
  memcpy (search, message->sda + message->layout->search, sizeof *search);
  memcpy (&found, message->sda + message->layout->found, sizeof found);
  search->drive |= SEARCH_IS_REMOTE;
  *entry = (FsEntry){ .attributes = found.attributes,
                      .stamp = found.stamp,
                      .size = found.size,
                      .cluster = found.cluster };
  memcpy (entry->name, found.name, sizeof entry->name);
  name_to_text (entry->name, entry->long_name);
  return DOS_OK;
}

DosError
redirect_search_first (Dos *dos, const Path *path, uint8_t attributes, SearchState *search,
                       FsEntry *entry)
{
  RedirectorCall message;

  begin_on_path (dos, &message,
                 path->letter == NO_LETTER ? REDIRECT_FIND_BY_NETWORK_NAME : REDIRECT_FIND_FIRST,
                 path, attributes);
  return send_search (dos, &message, search, entry);
}

DosError
redirect_search_next (Dos *dos, SearchState *search, FsEntry *entry)
{
  RedirectorCall message;

  if (!redirector_is_possible (dos))
    return DOS_ERROR_NO_MORE_FILES;
  begin (dos, &message, REDIRECT_FIND_NEXT, WORK_FIELD (dos, search));
  memcpy (message.sda + message.layout->search, search, sizeof *search);
  return send_search (dos, &message, search, entry);
}

DosError
redirect_get_space (Dos *dos, uint8_t letter, Registers *r)
{
  RedirectorCall message;
  Far cds = { 0, 0 };

  cds_find (dos, letter, &cds);

  const Registers *answer = begin (dos, &message, REDIRECT_GET_SPACE, cds);

  put_far (&message, message.layout->cds, cds);
  if (send (dos, &message))
    return DOS_ERROR_INVALID_DRIVE;
  r->ax = answer->ax;
  r->bx = answer->dx;
  r->cx = answer->cx;
  r->dx = answer->bx;
  return DOS_OK;
}

bool
redirector_takes (const Dos *dos, const Call *call)
{
  const CallId id = (CallId) (call - dos_calls);

  if (call->vector != 0x21
      || (call->ah != dos_calls[CALL_network_machine].ah
          && call->ah != dos_calls[CALL_network_assignments].ah))
    return false;
  return id != CALL_get_machine_name && id != CALL_set_machine_name && id != CALL_enable_drive
         && id != CALL_disable_drive && redirector_is_possible (dos);
}

/* The redirector gives its results by changing the caller's saved registers, which the call's next
 * run starts with. */
DosError
redirect_network_call (Dos *dos, Registers *r)
{
  const RedirectorFunction function
      = r->ah == dos_calls[CALL_network_machine].ah ? REDIRECT_PRINTER_SETUP : REDIRECT_ASSIGNMENTS;
  RedirectorCall message;
  Registers *given = begin (dos, &message, function, es_di (r));
  const uint16_t ax = given->ax;

  *given = *r;
  given->ax = ax;
  message.exchange.call.word = r->ax;
  return send (dos, &message);
}

/* ---- Open files ---- */

static void
attach_sft_entry (RedirectorCall *message, Far at)
{
  Registers *r = &message->exchange.call.r;

  r->es = at.segment;
  r->di = at.offset;
  put_far (message, message->layout->file, at);
  message->exchange.buffers[1] = (GuestBuffer){ at, &message->entry, sizeof message->entry };
}

/* Only 6Ch goes by the function that came with it, which some redirectors lack. */
static RedirectorFunction
opener_for (const Dos *dos, const Path *path, const OpenRequest *opening)
{
  if (opening->is_extended && dos->tables.active_layout == LAYOUT_4)
    return REDIRECT_EXTENDED_OPEN;
  if (opening->action & ACTION_OPEN)
    return REDIRECT_OPEN;
  return path->letter == NO_LETTER ? REDIRECT_CREATE_BY_NETWORK_NAME : REDIRECT_CREATE;
}

static DosError
send_open (Dos *dos, RedirectorCall *message, const Path *path, OpenRequest *opening, Far at)
{
  const RedirectorFunction function = opener_for (dos, path, opening);
  const uint16_t mode = opening->mode & (uint16_t) ~MODE_FCB;
  const uint16_t extended[] = { opening->action, opening->attributes, mode };
  const Registers *r = begin_on_path (dos, message, function, path, ATTRIBUTES_ANY_ENTRY);

  message->entry = (SftEntry){ .mode = opening->mode,
                               .owner = current_psp (dos),
                               .vm_id = current_vm_id (dos) };
  attach_sft_entry (message, at);
  message->sda[message->layout->mode] = (uint8_t) mode;
  if (function == REDIRECT_EXTENDED_OPEN)
    memcpy (message->sda + WORK_EXTENDED_OPEN, extended, sizeof extended);
  message->exchange.call.word
      = function == REDIRECT_OPEN
            ? mode
            : (uint16_t) ((opening->attributes & 0xFF)
                          | (opening->action == ACTION_CREATE ? CREATE_NEW : 0));

  const DosError error = send (dos, message);

  opening->outcome = function == REDIRECT_EXTENDED_OPEN
                         ? (OpenOutcome) CLAMP (r->cx, OUTCOME_OPENED, OUTCOME_REPLACED)
                     : function == REDIRECT_OPEN ? OUTCOME_OPENED
                                                 : OUTCOME_CREATED;
  return error;
}

DosError
redirect_open (Dos *dos, const Path *path, OpenRequest *opening, OpenFile **opened)
{
  RedirectorCall message;
  uint8_t index = HANDLE_CLOSED;
  Far at;

  if (!file_table_find_free (dos, &index))
    index = HANDLE_CLOSED;
  journal_keep (dos, &index, sizeof index);
  if (index == HANDLE_CLOSED || !sft_find (dos, dos->tables.active_layout, index, &at))
    return DOS_ERROR_TOO_MANY_OPEN_FILES;

  const DosError error = send_open (dos, &message, path, opening, at);

  message.entry.references = !error;
  message.entry.flags |= FILE_REMOTE;
  if (message.exchange.is_fresh)
    sft_store (dos, dos->tables.active_layout, at, &message.entry);
  if (error)
    return error;
  *opened = file_new (dos, FILE_REDIRECTED, 0);
  file_take_entry (dos, *opened, &message.entry);
  (*opened)->drive = path->drive;
  (*opened)->sft_index = index;
  (*opened)->at = at;
  return DOS_OK;
}

static Registers *
begin_on_file (Dos *dos, RedirectorCall *message, RedirectorFunction function, const OpenFile *file)
{
  Registers *r = begin (dos, message, function, file->at);

  message->entry = file_make_entry (dos, dos->tables.active_layout, file);
  attach_sft_entry (message, file->at);
  return r;
}

static DosError
send_on_file (Dos *dos, RedirectorCall *message, OpenFile *file)
{
  const DosError error = send (dos, message);

  if (error != DOS_PENDING)
    file_take_entry (dos, file, &message->entry);
  return error;
}

static DosError
transfer (Dos *dos, OpenFile *file, RedirectorFunction function, GuestBuffer buffer, uint32_t count,
          uint32_t *done)
{
  RedirectorCall message;
  Registers *r = begin_on_file (dos, &message, function, file);

  r->cx = (uint16_t) count;
  /* MSCDEX takes the position from the work area, and not from the file's entry. */
  PUT (&message, message.layout->position, uint32_t, file->position);
  PUT (&message, message.layout->next_address, uint16_t, buffer.at.offset);
  put_far (&message, message.layout->dpb, message.entry.device_or_dpb);
  message.sda[message.layout->has_moved] = false;
  message.exchange.call.dta = buffer.at;
  message.exchange.buffers[2] = buffer;

  const DosError error = send_on_file (dos, &message, file);

  *done = error ? 0 : MIN (r->cx, count);
  return error;
}

DosError
redirect_transfer (Dos *dos, OpenFile *file, RedirectorFunction function, uint32_t address,
                   uint32_t count, uint32_t *done)
{
  return transfer (dos, file, function, (GuestBuffer){ .at = far_of (address) }, count, done);
}

DosError
redirect_bytes (Dos *dos, OpenFile *file, RedirectorFunction function, uint8_t *data,
                uint32_t count, uint32_t *done)
{
  DosError error = DOS_OK;
  uint32_t step = TRANSFER_SIZE;

  for (*done = 0; *done < count && step == TRANSFER_SIZE && !error; *done += step)
    {
      const uint32_t wanted = MIN (count - *done, TRANSFER_SIZE);

      error = transfer (dos, file, function,
                        (GuestBuffer){ TABLE_FIELD (dos, transfer), data + *done, wanted }, wanted,
                        &step);
    }
  return error;
}

DosError
redirect_seek_from_end (Dos *dos, OpenFile *file, uint32_t offset)
{
  RedirectorCall message;
  Registers *r = begin_on_file (dos, &message, REDIRECT_SEEK_FROM_END, file);

  r->cx = high_word (offset);
  r->dx = low_word (offset);

  const DosError error = send_on_file (dos, &message, file);

  if (!error)
    file->position = join_words (r->dx, r->ax);
  return error;
}

DosError
redirect_commit (Dos *dos, OpenFile *file)
{
  RedirectorCall message;

  begin_on_file (dos, &message, REDIRECT_COMMIT, file);
  return send_on_file (dos, &message, file);
}

/* DOS 3 passes the region in registers, and later ones in a block. */
DosError
redirect_lock (Dos *dos, OpenFile *file, const Registers *r)
{
  const bool is_old = dos->tables.active_layout == LAYOUT_3;
  const uint32_t region[] = { join_words (r->cx, r->dx), join_words (r->si, r->di) };
  RedirectorCall message;
  Registers *given
      = begin_on_file (dos, &message, is_old && r->al ? REDIRECT_OLD_UNLOCK : REDIRECT_LOCK, file);

  given->bx = is_old ? r->bx : r->al;
  given->cx = is_old ? r->cx : 1;
  given->dx = is_old ? r->dx : SDA_OFFSET + LOCK_BLOCK;
  given->si = r->si;
  message.exchange.call.word = r->di;
  if (!is_old)
    memcpy (message.sda + LOCK_BLOCK, region, sizeof region);
  return send_on_file (dos, &message, file);
}

DosError
redirect_plain (Dos *dos, RedirectorFunction function, Far target)
{
  RedirectorCall message;
  Registers *r = begin (dos, &message, function, target);

  if (function == REDIRECT_CLOSE)
    put_far (&message, message.layout->file, target);
  if (function == REDIRECT_PROCESS_ENDED)
    {
      r->ds = target.segment;
      PUT (&message, message.layout->process, uint16_t, target.segment);
    }
  return send (dos, &message);
}
