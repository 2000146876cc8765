/* Saves and loads a whole state: it writes and checks the header, and calls each part in order.
 *
 * Loading reads the whole state into a Snapshot and checks it. Only then does it touch the DOS, and
 * from there on nothing can fail. */
#include "core/state/state.h"

#include <string.h>

#include "core/state/snapshot.h"

#define MAGIC "DOSPLUG\x1A"

enum
{
  /* Only for a change that new rows cannot express. Every older version must still be read. */
  FORMAT_VERSION = 1
};

/* Little-endian. */
typedef struct PACKED
{
  char magic[sizeof MAGIC - 1];
  uint32_t version;
  uint32_t length; /* of what follows */
  uint64_t digest; /* likewise */
} Header;

#define ROWS_OF Snapshot
static const SavedRow snapshot_rows[] = {
  STRUCT ("machine", host, host_rows),
  POINTER ("dos", dos, dos_rows),
  STRUCT ("extras", extras, extras_rows),
  STRUCT ("consoles", consoles, consoles_rows),
  STRUCT ("calls", calls, calls_rows),
  STRUCT ("personalities", personalities, personalities_rows),
  POINTERS ("drive", drives, drive_rows),
  POINTERS ("file", files, file_rows),
  POINTERS ("fcb-file", fcb_files, file_rows),
  END_OF_ROWS,
};
#undef ROWS_OF

static void
snapshot_free (Snapshot *snapshot)
{
  rows_clear (snapshot_rows, snapshot);
  g_free (snapshot);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Snapshot, snapshot_free)

GString *
state_save (Dos *dos)
{
  g_autoptr (Snapshot) snapshot = g_new0 (Snapshot, 1);
  Header header = { .version = GUINT32_TO_LE (FORMAT_VERSION) };
  GString *state = g_string_new_len ((const char *) &header, sizeof header);

  output_flush (dos);
  snapshot->host = saved_host_of (dos);
  extras_save (dos, &snapshot->extras);
  consoles_save (dos, &snapshot->consoles);
  calls_save (dos, &snapshot->calls);
  personalities_save (dos, &snapshot->personalities);
  files_save (dos, snapshot);
  drives_save (dos, snapshot);
  snapshot->dos = dos;
  rows_write (snapshot_rows, snapshot, state);
  snapshot->dos = NULL;

  const size_t length = state->len - sizeof header;

  memcpy (header.magic, MAGIC, sizeof header.magic);
  header.length = GUINT32_TO_LE ((uint32_t) length);
  header.digest = GUINT64_TO_LE (digest_add (0, state->str + sizeof header, length));
  memcpy (state->str, &header, sizeof header);
  return state;
}

/* The functions from here on return why a state is refused, or NULL. */

static const char *
check_header (Packed state, Packed *body)
{
  Header header;

  if (memcmp (state.next, MAGIC, MIN (state.left, sizeof header.magic)) != 0)
    return "is not one of dosplug's";
  if (state.left < sizeof header)
    return "is cut short";
  memcpy (&header, state.next, sizeof header);
  *body = packed (state.next + sizeof header, GUINT32_FROM_LE (header.length));
  if (GUINT32_FROM_LE (header.version) != FORMAT_VERSION)
    return header.version ? STATE_NEWER : STATE_DAMAGED;
  if (body->left > state.left - sizeof header)
    return "is cut short";
  return digest_add (0, body->next, body->left) == GUINT64_FROM_LE (header.digest) ? NULL
                                                                                   : STATE_DAMAGED;
}

static const char *
read_snapshot (const Dos *dos, Packed state, Snapshot *snapshot)
{
  Packed body;
  const char *fault = check_header (state, &body);

  if (fault)
    return fault;

  const RowsResult result = rows_read (snapshot_rows, snapshot, body);

  if (result == ROWS_UNKNOWN)
    return STATE_NEWER;
  if (result != ROWS_READ || !snapshot->dos || !instance_is_valid (snapshot)
      || !consoles_are_valid (snapshot) || !calls_are_valid (&snapshot->calls)
      || !drives_are_valid (snapshot) || !files_are_valid (snapshot))
    return STATE_DAMAGED;
  fault = personalities_check (snapshot);
  return fault ? fault : saved_host_check (dos, &snapshot->host);
}

static Snapshot *
snapshot_of (Dos *dos, Packed state)
{
  g_autoptr (Snapshot) snapshot = g_new0 (Snapshot, 1);
  const char *fault = read_snapshot (dos, state, snapshot);

  if (!fault)
    return g_steal_pointer (&snapshot);
  dos_set_message (dos, "the saved state %s", fault);
  return NULL;
}

bool
state_check (Dos *dos, Packed state)
{
  g_autoptr (Snapshot) snapshot = snapshot_of (dos, state);

  return snapshot;
}

/* Guest memory is the state's by now, so closing and mounting must not write tables there. */
static void
replace_drives (Dos *dos, const Snapshot *snapshot)
{
  output_flush (dos);

  const bool lost_data = dos->lost_data;

  dos->tables = (Tables){ 0 };
  files_drop (dos);
  drives_load (dos, snapshot);
  dos->lost_data = lost_data;
}

static void
report_losses (Dos *dos, GPtrArray *losses)
{
  g_ptr_array_add (losses, NULL);

  g_autofree char *list = g_strjoinv ("; ", (char **) losses->pdata);

  dos_set_message (dos, "%s", list);
}

bool
state_load (Dos *dos, Packed state, bool keep_changed_files, uint32_t *lost)
{
  g_autoptr (Snapshot) snapshot = snapshot_of (dos, state);
  g_autoptr (GPtrArray) losses = g_ptr_array_new_with_free_func (g_free);

  if (!snapshot)
    return false;
  replace_drives (dos, snapshot);
  rows_move (dos_rows, dos, snapshot->dos);
  extras_load (dos, &snapshot->extras);
  consoles_load (dos, &snapshot->consoles);
  calls_load (dos, &snapshot->calls);
  personalities_load (dos, &snapshot->personalities);
  drives_reconcile (dos, snapshot, losses);
  files_load (dos, snapshot, keep_changed_files, losses);
  host_devices_notify (dos);
  dos_update_fast_paths (dos);
  *lost = losses->len;
  if (*lost)
    report_losses (dos, losses);
  return true;
}
