/* Serves INT 67h: LIM EMS 4.0, without 55h and 56h (map and jump or call), and without VCPI. */
#include "hosts/pc/memory/ems.h"

#include <string.h>

enum
{
  FIRST_FUNCTION = 0x40,
  LIM_VERSION = 0x40,
  PAGE_PARAGRAPHS = EMS_PAGE / 16,
  MAP_SIZE = 2 + EMS_PHYSICAL_PAGES * 4, /* a count, and then a physical page and a page for each */
  MOVE_SOURCE = 4,
  MOVE_TARGET = 11
};

/* A call: the registers, its subfunction, and the handle in DX if the function takes one. */
typedef struct
{
  Ems *ems;
  Pc *pc;
  DosplugRegisters *r;
  uint8_t subfunction;
  EmsHandle *handle;
} Call;

static EmsHandle *
handle_of (Ems *ems, uint16_t number)
{
  return number < EMS_HANDLES && ems->handles[number].pages ? &ems->handles[number] : NULL;
}

static EmsError
give_al (const Call *call, unsigned value)
{
  call->r->ax = (uint8_t) value;
  return EMS_OK;
}

/* The words of the tables at DS:SI and ES:DI. */

static uint16_t
given (const Call *call, unsigned index)
{
  return pc_word (call->pc, call->r->ds, (uint16_t) (call->r->si + index * 2));
}

static void
give (const Call *call, unsigned index, unsigned value)
{
  pc_set_word (call->pc, call->r->es, (uint16_t) (call->r->di + index * 2), (uint16_t) value);
}

/* ---- What there is ---- */

static EmsError
get_status (const Call *call G_GNUC_UNUSED)
{
  return EMS_OK;
}

static EmsError
get_frame (const Call *call)
{
  call->r->bx = EMS_FRAME_SEGMENT;
  return EMS_OK;
}

static EmsError
count_pages (const Call *call)
{
  call->r->bx = (uint16_t) call->ems->free_pages;
  call->r->dx = EMS_PAGES;
  return EMS_OK;
}

static EmsError
get_version (const Call *call)
{
  return give_al (call, LIM_VERSION);
}

static EmsError
list_physical_pages (const Call *call)
{
  for (unsigned physical = 0; physical < EMS_PHYSICAL_PAGES && call->subfunction == 0; physical++)
    {
      give (call, physical * 2, EMS_FRAME_SEGMENT + physical * PAGE_PARAGRAPHS);
      give (call, physical * 2 + 1, physical);
    }
  call->r->cx = EMS_PHYSICAL_PAGES;
  return EMS_OK;
}

static EmsError
get_hardware (const Call *call)
{
  static const uint16_t hardware[] = { PAGE_PARAGRAPHS, 0, MAP_SIZE, 0, 0 };

  if (call->subfunction == 1)
    return count_pages (call);
  for (unsigned i = 0; i < G_N_ELEMENTS (hardware); i++)
    give (call, i, hardware[i]);
  return EMS_OK;
}

/* The functions for an operating system. */
static EmsError
deny (const Call *call G_GNUC_UNUSED)
{
  return EMS_DENIED;
}

/* ---- Handles ---- */

static EmsError
allocate_any (const Call *call)
{
  for (uint16_t number = 1; number < EMS_HANDLES; number++)
    if (!handle_of (call->ems, number))
      {
        const EmsError error = ems_resize (call->ems, &call->ems->handles[number], call->r->bx);

        call->r->dx = error ? call->r->dx : number;
        return error;
      }
  return EMS_NO_HANDLES;
}

static EmsError
allocate (const Call *call)
{
  return call->r->bx ? allocate_any (call) : EMS_ZERO_PAGES;
}

static EmsError
release (const Call *call)
{
  if (call->handle->has_saved)
    return EMS_MAP_IS_SAVED;
  ems_close (call->ems, call->handle);
  return EMS_OK;
}

static EmsError
count_own_pages (const Call *call)
{
  call->r->bx = (uint16_t) call->handle->pages->len;
  return EMS_OK;
}

static EmsError
reallocate (const Call *call)
{
  const EmsError error = ems_resize (call->ems, call->handle, call->r->bx);

  count_own_pages (call);
  return error;
}

static EmsError
count_handles (const Call *call)
{
  call->r->bx = 0;
  for (uint16_t number = 0; number < EMS_HANDLES; number++)
    if (handle_of (call->ems, number))
      call->r->bx++;
  return EMS_OK;
}

static EmsError
list_handles (const Call *call)
{
  unsigned at = 0;

  for (uint16_t number = 0; number < EMS_HANDLES; number++)
    if (handle_of (call->ems, number))
      {
        give (call, at++, number);
        give (call, at++, call->ems->handles[number].pages->len);
      }
  return count_handles (call);
}

/* No handle outlives a reboot. */
static EmsError
handle_attribute (const Call *call)
{
  if (call->subfunction != 2 && !handle_of (call->ems, call->r->dx))
    return EMS_BAD_HANDLE;
  return call->subfunction != 1 ? give_al (call, 0) : low (call->r->bx) ? EMS_UNSUPPORTED : EMS_OK;
}

static void
give_name (const Call *call, unsigned index, const uint8_t *name)
{
  for (unsigned i = 0; i < EMS_NAME_SIZE; i += 2)
    give (call, index + i / 2, pair (name[i + 1], name[i]));
}

/* Reads the name at DS:SI. FALSE if it is blank; else `*owner` is the handle that has it, or NULL.
 */
static gboolean
take_name (const Call *call, uint8_t *name, EmsHandle **owner)
{
  uint8_t any = 0;

  for (uint16_t i = 0; i < EMS_NAME_SIZE; i++)
    any |= name[i] = pc_byte (call->pc, call->r->ds, call->r->si + i);
  *owner = NULL;
  for (int number = 0; number < EMS_HANDLES && any; number++)
    if (memcmp (call->ems->handles[number].name, name, EMS_NAME_SIZE) == 0)
      *owner = &call->ems->handles[number];
  return any != 0;
}

static EmsError
handle_name (const Call *call)
{
  uint8_t name[EMS_NAME_SIZE];
  EmsHandle *owner;

  if (call->subfunction == 0)
    give_name (call, 0, call->handle->name);
  else if (take_name (call, name, &owner) && owner && owner != call->handle)
    return EMS_BAD_NAME;
  else
    memcpy (call->handle->name, name, sizeof name);
  return EMS_OK;
}

static EmsError
list_names (const Call *call)
{
  const unsigned entry_words = 1 + EMS_NAME_SIZE / 2;
  unsigned count = 0;

  for (uint16_t number = 0; number < EMS_HANDLES; number++)
    if (handle_of (call->ems, number))
      {
        give (call, count * entry_words, number);
        give_name (call, count++ * entry_words + 1, call->ems->handles[number].name);
      }
  return give_al (call, count);
}

static EmsError
handle_directory (const Call *call)
{
  uint8_t name[EMS_NAME_SIZE];
  EmsHandle *owner;

  if (call->subfunction == 0)
    return list_names (call);
  if (call->subfunction == 2)
    call->r->bx = EMS_HANDLES;
  else if (!take_name (call, name, &owner))
    return EMS_BAD_NAME;
  else if (!owner)
    return EMS_NAME_NOT_FOUND;
  else
    call->r->dx = (uint16_t) (owner - call->ems->handles);
  return EMS_OK;
}

/* ---- The frame ---- */

static unsigned
physical_page_at (uint16_t segment)
{
  const uint16_t distance = segment - EMS_FRAME_SEGMENT;

  return distance % PAGE_PARAGRAPHS ? EMS_PHYSICAL_PAGES : distance / PAGE_PARAGRAPHS;
}

static EmsError
map_logical (const Call *call, unsigned physical, uint16_t logical)
{
  const GArray *pages = call->handle->pages;

  if (logical == EMS_NO_PAGE)
    return ems_map (call->ems, physical, EMS_NO_PAGE);
  return logical < pages->len
             ? ems_map (call->ems, physical, g_array_index (pages, uint16_t, logical))
             : EMS_BAD_PAGE;
}

static EmsError
map_page (const Call *call)
{
  return map_logical (call, call->subfunction, call->r->bx);
}

static EmsError
map_pages (const Call *call)
{
  EmsError error = EMS_OK;

  for (unsigned i = 0; i < call->r->cx && !error; i++)
    {
      const uint16_t where = given (call, i * 2 + 1);

      error = map_logical (call, call->subfunction ? physical_page_at (where) : where,
                           given (call, i * 2));
    }
  return error;
}

static EmsError
save_map (const Call *call)
{
  if (call->handle->has_saved)
    return EMS_ALREADY_SAVED;
  memcpy (call->handle->saved, call->ems->map, sizeof call->ems->map);
  call->handle->has_saved = TRUE;
  return EMS_OK;
}

static EmsError
restore_map (const Call *call)
{
  EmsError error = call->handle->has_saved ? EMS_OK : EMS_NOT_SAVED;

  for (unsigned physical = 0; physical < EMS_PHYSICAL_PAGES && !error; physical++)
    error = ems_map (call->ems, physical, call->handle->saved[physical]);
  call->handle->has_saved = FALSE;
  return error;
}

static void
give_mapping (const Call *call, unsigned index, unsigned physical)
{
  give (call, 0, index + 1);
  give (call, 1 + index * 2, physical);
  give (call, 2 + index * 2, call->ems->map[physical]);
}

static EmsError
take_map (const Call *call)
{
  EmsError error = given (call, 0) > EMS_PHYSICAL_PAGES ? EMS_BAD_MAP : EMS_OK;

  for (unsigned i = 0; i < given (call, 0) && !error; i++)
    error = ems_map (call->ems, given (call, 1 + i * 2), given (call, 2 + i * 2));
  return error ? EMS_BAD_MAP : EMS_OK;
}

/* Get, set, both, or get the size. */
static EmsError
whole_map (const Call *call)
{
  if (call->subfunction == 3)
    return give_al (call, MAP_SIZE);
  for (unsigned physical = 0; physical < EMS_PHYSICAL_PAGES && call->subfunction != 1; physical++)
    give_mapping (call, physical, physical);
  return call->subfunction ? take_map (call) : EMS_OK;
}

/* Get, set, or get the size. */
static EmsError
partial_map (const Call *call)
{
  const unsigned count = call->subfunction == 2 ? call->r->bx : given (call, 0);

  if (call->subfunction == 1)
    return take_map (call);
  if (count > EMS_PHYSICAL_PAGES)
    return call->subfunction ? EMS_BAD_PHYSICAL_PAGE : EMS_BAD_MAP;
  if (call->subfunction == 2)
    return give_al (call, 2 + count * 4);
  give (call, 0, 0);
  for (unsigned i = 0; i < count; i++)
    {
      if (physical_page_at (given (call, 1 + i)) >= EMS_PHYSICAL_PAGES)
        return EMS_BAD_PHYSICAL_PAGE;
      give_mapping (call, i, physical_page_at (given (call, 1 + i)));
    }
  return EMS_OK;
}

/* ---- Moving and exchanging ---- */

typedef struct
{
  const EmsHandle *handle; /* NULL for conventional memory */
  uint32_t offset;
} Region;

static EmsError
find_region (const Call *call, uint16_t side, uint32_t count, Region *region)
{
  const uint16_t at = call->r->si + side;
  const uint8_t is_expanded = pc_byte (call->pc, call->r->ds, at);
  const uint16_t offset = pc_word (call->pc, call->r->ds, at + 3);
  const uint32_t base = pc_word (call->pc, call->r->ds, at + 5);

  *region = (Region){ NULL, base * (is_expanded ? EMS_PAGE : 16) + offset };
  if (is_expanded > 1)
    return EMS_BAD_MEMORY_TYPE;
  if (!is_expanded)
    return region->offset + count > MEBIBYTE ? EMS_PAST_MEBIBYTE : EMS_OK;
  region->handle = handle_of (call->ems, pc_word (call->pc, call->r->ds, at + 1));
  if (!region->handle)
    return EMS_BAD_HANDLE;
  if (offset >= EMS_PAGE || base >= region->handle->pages->len)
    return offset >= EMS_PAGE ? EMS_BAD_OFFSET : EMS_BAD_PAGE;
  return region->offset + count > region->handle->pages->len * EMS_PAGE ? EMS_PAST_HANDLE : EMS_OK;
}

static uint8_t *
read_region (const Call *call, Region region, uint32_t count)
{
  uint8_t *data = g_malloc (count + 1);

  if (region.handle)
    ems_read (call->ems, region.handle, region.offset, data, count);
  else
    memcpy (data, call->pc->memory + region.offset, count);
  return data;
}

static void
write_region (const Call *call, Region region, const uint8_t *data, uint32_t count)
{
  if (region.handle)
    ems_write (call->ems, region.handle, region.offset, data, count);
  else
    pc_store (call->pc, region.offset, data, count);
}

static EmsError
move_or_exchange (const Call *call)
{
  const uint32_t count = pc_dword (call->pc, call->r->ds, call->r->si);
  const gboolean exchanges = call->subfunction == 1;
  g_autofree uint8_t *forth = NULL;
  g_autofree uint8_t *back = NULL;
  Region from, to;
  EmsError error = count > MEBIBYTE ? EMS_TOO_LONG : find_region (call, MOVE_SOURCE, count, &from);
  gboolean overlaps;

  if (error || (error = find_region (call, MOVE_TARGET, count, &to)))
    return error;
  overlaps = from.handle == to.handle && from.offset < to.offset + count
             && to.offset < from.offset + count;
  if (overlaps && exchanges)
    return EMS_EXCHANGE_OVERLAPS;
  forth = read_region (call, from, count);
  if (exchanges)
    {
      back = read_region (call, to, count);
      write_region (call, from, back, count);
    }
  write_region (call, to, forth, count);
  return overlaps ? EMS_MOVE_OVERLAPPED : EMS_OK;
}

/* ---- The table ---- */

static const struct
{
  EmsError (*run) (const Call *call);
  uint8_t subfunctions; /* how many, in AL; 0 if it has none */
  gboolean takes_handle;
} functions[] = {
  [0x40 - FIRST_FUNCTION] = { get_status, 0, FALSE },
  [0x41 - FIRST_FUNCTION] = { get_frame, 0, FALSE },
  [0x42 - FIRST_FUNCTION] = { count_pages, 0, FALSE },
  [0x43 - FIRST_FUNCTION] = { allocate, 0, FALSE },
  [0x44 - FIRST_FUNCTION] = { map_page, 0, TRUE },
  [0x45 - FIRST_FUNCTION] = { release, 0, TRUE },
  [0x46 - FIRST_FUNCTION] = { get_version, 0, FALSE },
  [0x47 - FIRST_FUNCTION] = { save_map, 0, TRUE },
  [0x48 - FIRST_FUNCTION] = { restore_map, 0, TRUE },
  [0x4B - FIRST_FUNCTION] = { count_handles, 0, FALSE },
  [0x4C - FIRST_FUNCTION] = { count_own_pages, 0, TRUE },
  [0x4D - FIRST_FUNCTION] = { list_handles, 0, FALSE },
  [0x4E - FIRST_FUNCTION] = { whole_map, 4, FALSE },
  [0x4F - FIRST_FUNCTION] = { partial_map, 3, FALSE },
  [0x50 - FIRST_FUNCTION] = { map_pages, 2, TRUE },
  [0x51 - FIRST_FUNCTION] = { reallocate, 0, TRUE },
  [0x52 - FIRST_FUNCTION] = { handle_attribute, 3, FALSE },
  [0x53 - FIRST_FUNCTION] = { handle_name, 2, TRUE },
  [0x54 - FIRST_FUNCTION] = { handle_directory, 3, FALSE },
  [0x57 - FIRST_FUNCTION] = { move_or_exchange, 2, FALSE },
  [0x58 - FIRST_FUNCTION] = { list_physical_pages, 2, FALSE },
  [0x59 - FIRST_FUNCTION] = { get_hardware, 2, FALSE },
  [0x5A - FIRST_FUNCTION] = { allocate_any, 2, FALSE },
  [0x5B - FIRST_FUNCTION] = { deny, 0, FALSE },
  [0x5C - FIRST_FUNCTION] = { get_status, 0, FALSE }, /* prepare for a reboot */
  [0x5D - FIRST_FUNCTION] = { deny, 0, FALSE },
};

gboolean
ems_service (Bios *bios, DosplugRegisters *r)
{
  const unsigned index = (unsigned) high (r->ax) - FIRST_FUNCTION;
  Call call = { bios->ems, bios->pc, r, low (r->ax), NULL };
  EmsError error;

  if (!bios->ems)
    return TRUE;
  if (index >= G_N_ELEMENTS (functions) || !functions[index].run)
    error = EMS_BAD_FUNCTION;
  else if (functions[index].subfunctions && call.subfunction >= functions[index].subfunctions)
    error = EMS_BAD_SUBFUNCTION;
  else if (functions[index].takes_handle && !(call.handle = handle_of (bios->ems, r->dx)))
    error = EMS_BAD_HANDLE;
  else
    error = functions[index].run (&call);
  r->ax = pair (error, r->ax);
  return TRUE;
}
