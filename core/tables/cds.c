/* Reads and writes the current directory structures in guest memory. */
#include "core/tables/cds.h"

#include "core/dos.h"
#include "core/guest/builder.h"
#include "core/tables/dpb.h"

enum
{
  UNKNOWN_CLUSTER = 0xFFFF,
  OLD_DIRECTORY_OFFSET = 0x1C /* DOS 2 has the cluster and the text in the DPB */
};

/* DOS 4 adds seven bytes that are not used here. */
typedef struct PACKED
{
  char path[DIRECTORY_SIZE];
  uint16_t flags;
  Far dpb;
  uint16_t cluster;
  Far redirector;
  uint16_t root; /* where the backslash is that stands for the root */
} Cds;

static size_t
cds_size (Layout layout)
{
  return layout == LAYOUT_3 ? sizeof (Cds) : sizeof ((TableData *) NULL)->cds_4[0];
}

static bool
find_in (const Dos *dos, Layout layout, uint8_t letter, Far *at)
{
  if (layout < LAYOUT_3 || !dos->tables.exposed[layout])
    return false;
  *at = far_add (guest_far (&dos->guest, LISTS_FIELD (dos, layout, directories)),
                 letter * cds_size (layout));
  return letter < guest_byte (&dos->guest, LISTS_FIELD (dos, layout, letters));
}

bool
cds_find (const Dos *dos, uint8_t letter, Far *at)
{
  return find_in (dos, dos->tables.active_layout, letter, at);
}

/* Only a redirector's path may be other than "X:\...", and no path ends in a backslash but that. */
static void
take_path (Letter *state, uint8_t letter, const Cds *cds)
{
  size_t length = strnlen (cds->path, DIRECTORY_SIZE - 1);

  if (length > ROOT_LENGTH && cds->path[length - 1] == '\\')
    length--;
  memcpy (state->path, cds->path, length);
  if (length < ROOT_LENGTH || (!state->is_remote && memcmp (state->path + 1, ":\\", 2) != 0))
    length = (size_t) g_snprintf (state->path, sizeof state->path, "%c:\\", 'A' + letter);
  state->root = (uint8_t) CLAMP (cds->root, ROOT_LENGTH, length);
}

void
cds_load (const Dos *dos, uint8_t letter, Letter *state)
{
  Cds cds;
  Far at;

  *state = (Letter){ 0 };
  if (letter < DRIVE_COUNT && dos->tables.active_layout < LAYOUT_3)
    *state = dos->letters[letter];
  if (letter >= DRIVE_COUNT || !cds_find (dos, letter, &at))
    return;
  guest_load (&dos->guest, at, &cds, sizeof cds);
  state->flags = cds.flags & (LETTER_NETWORK | LETTER_PHYSICAL) ? cds.flags : 0;
  state->dpb = cds.dpb;
  state->drive = dpb_drive (dos, cds.dpb, &state->has_foreign_dpb);
  /* DOS's own shares and CD-ROMs are marked as a redirector's drives are, but keep their DPBs. */
  state->is_remote
      = cds.flags & LETTER_NETWORK
        && (state->has_foreign_dpb || !(dos->drives[state->drive].flags & LETTER_NETWORK));
  if (state->is_remote)
    state->drive = letter;
  take_path (state, letter, &cds);
}

static uint16_t
cluster_of (const char *path)
{
  return path[ROOT_LENGTH] ? UNKNOWN_CLUSTER : 0;
}

static void
store_old_directory (const Dos *dos, uint8_t letter)
{
  const char *path = dos->letters[letter].path;
  const Far at = far_add (dpb_address (dos, LAYOUT_2, letter), OLD_DIRECTORY_OFFSET);

  guest_set_word (&dos->guest, at, cluster_of (path));
  guest_store (&dos->guest, far_add (at, 2), path + ROOT_LENGTH, DIRECTORY_SIZE - ROOT_LENGTH);
}

void
cds_set_directory (Dos *dos, uint8_t letter, const char *path)
{
  Letter *state = &dos->letters[letter];
  Letter present;
  Far at;

  cds_load (dos, letter, &present);
  *state = present;
  g_strlcpy (state->path, path, sizeof state->path);
  if (dos->tables.exposed[LAYOUT_2])
    store_old_directory (dos, letter);
  for (Layout layout = LAYOUT_3; layout < LAYOUT_COUNT; layout++)
    if (find_in (dos, layout, letter, &at))
      {
        guest_set_string (&dos->guest, at, state->path);
        if (!state->is_remote)
          guest_set_word (&dos->guest, FIELD_AT (at, Cds, cluster), cluster_of (state->path));
      }
}

static void
store_cds (const Dos *dos, Layout layout, uint8_t letter, const Letter *state, Far at)
{
  Cds cds = { .path = { (char) ('A' + letter), ':', '\\' }, .redirector = FAR_END, .root = 2 };

  if (state->flags)
    {
      memcpy (cds.path, state->path, sizeof cds.path);
      cds.flags = state->flags;
      cds.dpb = state->is_remote || state->has_foreign_dpb
                    ? state->dpb
                    : dpb_address (dos, layout, state->drive);
      cds.cluster = cluster_of (state->path);
      cds.root = state->root > ROOT_LENGTH ? state->root : cds.root;
    }
  guest_fill (&dos->guest, at, 0, cds_size (layout));
  guest_store (&dos->guest, at, &cds, sizeof cds);
}

static Letter
root_of (uint8_t drive, uint16_t flags)
{
  return (Letter){
    .path = { (char) ('A' + drive), ':', '\\' }, .root = ROOT_LENGTH, .flags = flags, .drive = drive
  };
}

void
cds_reset (Dos *dos, uint8_t letter, uint16_t flags)
{
  Far at;

  dos->letters[letter] = root_of (letter, flags);
  if (dos->tables.exposed[LAYOUT_2])
    store_old_directory (dos, letter);
  for (Layout layout = LAYOUT_3; layout < LAYOUT_COUNT; layout++)
    if (find_in (dos, layout, letter, &at))
      store_cds (dos, layout, letter, &dos->letters[letter], at);
}

Far
cds_store_all (const Dos *dos, Layout layout)
{
  const Far first = layout == LAYOUT_3 ? TABLE_FIELD (dos, cds_3) : TABLE_FIELD (dos, cds_4);

  for (uint8_t letter = 0; letter < DRIVE_COUNT; letter++)
    if (layout == LAYOUT_2)
      store_old_directory (dos, letter);
    else
      store_cds (dos, layout, letter, &dos->letters[letter],
                 far_add (first, letter * cds_size (layout)));
  return first;
}

void
cds_store_root (const Dos *dos, uint8_t drive, Far at)
{
  const Letter state = root_of (drive, drive_exists (dos, drive) ? LETTER_PHYSICAL : 0);

  store_cds (dos, MAX (dos->tables.active_layout, LAYOUT_3), drive, &state, at);
}
