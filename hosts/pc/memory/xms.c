/* Serves XMS 2.0: the HMA, the A20 gate and blocks of extended memory. Its 16-bit sizes reach
 * all of the RAM. The upper memory is DOS's. */
#include "hosts/pc/bios/services.h"

enum
{
  XMS_VERSION = 0x0200,
  REVISION = 0x0277,
  HANDLES = 128,
  FIRST_KIB = 1024 + 64, /* past the HMA */
  END_KIB = PC_RAM / KIBIBYTE,
  REAL_MODE_END = 0x10FFF0,
  MOVE_SOURCE = 4,
  MOVE_TARGET = 10
};

typedef enum
{
  XMS_OK = 0x00,
  XMS_NOT_IMPLEMENTED = 0x80,
  XMS_HMA_IN_USE = 0x91,
  XMS_HMA_NOT_IN_USE = 0x93,
  XMS_NO_MEMORY = 0xA0,
  XMS_NO_HANDLES = 0xA1,
  XMS_BAD_HANDLE = 0xA2,
  XMS_BAD_SOURCE_HANDLE = 0xA3, /* and then the offset's error, and the target's two */
  XMS_BAD_TARGET_HANDLE = 0xA5,
  XMS_BAD_LENGTH = 0xA7,
  XMS_NOT_LOCKED = 0xAA,
  XMS_LOCKED = 0xAB,
  XMS_TOO_MANY_LOCKS = 0xAC,
  XMS_NO_UMB = 0xB1,
  XMS_BAD_UMB = 0xB2
} XmsError;

typedef struct
{
  gboolean in_use;
  uint32_t start, size; /* in KiB */
  uint8_t locks;
} Block;

struct Xms
{
  Pc *pc;
  Block blocks[HANDLES]; /* A handle is the index plus 1. */
  gboolean hma_in_use, a20_is_global;
  unsigned a20_users;
};

Xms *
xms_new (Pc *pc)
{
  Xms *xms = g_new0 (Xms, 1);

  xms->pc = pc;
  return xms;
}

static Block *
block_of (Xms *xms, uint16_t handle)
{
  return handle && handle <= HANDLES && xms->blocks[handle - 1].in_use ? &xms->blocks[handle - 1]
                                                                       : NULL;
}

/* ---- Free memory ---- */

typedef struct
{
  uint32_t largest, total;
  uint32_t first_fit; /* or 0 */
} Gaps;

/* The lowest block with any memory that starts at `from` or above. */
static const Block *
next_block (const Xms *xms, uint32_t from)
{
  const Block *next = NULL;

  for (const Block *block = xms->blocks; block < xms->blocks + HANDLES; block++)
    if (block->in_use && block->size && block->start >= from
        && (!next || block->start < next->start))
      next = block;
  return next;
}

static Gaps
find_gaps (const Xms *xms, uint32_t wanted)
{
  Gaps gaps = { 0 };

  for (uint32_t at = FIRST_KIB; at < END_KIB;)
    {
      const Block *next = next_block (xms, at);
      const uint32_t size = (next ? next->start : END_KIB) - at;

      gaps.largest = MAX (gaps.largest, size);
      gaps.total += size;
      if (!gaps.first_fit && size >= wanted)
        gaps.first_fit = at;
      at += size + (next ? next->size : 0);
    }
  return gaps;
}

/* A block stays where it is if it fits there. Otherwise its contents move. */
static XmsError
place_block (Xms *xms, Block *block, uint32_t size)
{
  const uint32_t old_size = block->size;
  const Block *next;
  uint32_t start = block->start;

  block->size = 0;
  next = next_block (xms, start);
  if (!old_size || start + size > (next ? next->start : END_KIB))
    start = find_gaps (xms, size).first_fit;
  block->size = start ? size : old_size;
  if (!start)
    return XMS_NO_MEMORY;
  if (start != block->start)
    pc_store (xms->pc, start * KIBIBYTE, xms->pc->memory + block->start * KIBIBYTE,
              old_size * KIBIBYTE);
  block->start = start;
  return XMS_OK;
}

/* ---- The functions. AX is 1 when they start. ---- */

static XmsError
get_version (Xms *xms G_GNUC_UNUSED, DosplugRegisters *r)
{
  r->ax = XMS_VERSION;
  r->bx = REVISION;
  r->dx = TRUE; /* There is an HMA. */
  return XMS_OK;
}

static XmsError
request_hma (Xms *xms, DosplugRegisters *r G_GNUC_UNUSED)
{
  const gboolean was_in_use = xms->hma_in_use;

  xms->hma_in_use = TRUE;
  return was_in_use ? XMS_HMA_IN_USE : XMS_OK;
}

static XmsError
release_hma (Xms *xms, DosplugRegisters *r G_GNUC_UNUSED)
{
  const gboolean was_in_use = xms->hma_in_use;

  xms->hma_in_use = FALSE;
  return was_in_use ? XMS_OK : XMS_HMA_NOT_IN_USE;
}

static XmsError
update_a20 (Xms *xms, DosplugRegisters *r)
{
  chipset_set_a20 (xms->pc->chipset, xms->a20_is_global || xms->a20_users);
  r->bx = pair (high (r->bx), XMS_OK);
  return XMS_OK;
}

static XmsError
open_a20_globally (Xms *xms, DosplugRegisters *r)
{
  xms->a20_is_global = TRUE;
  return update_a20 (xms, r);
}

static XmsError
close_a20_globally (Xms *xms, DosplugRegisters *r)
{
  xms->a20_is_global = FALSE;
  return update_a20 (xms, r);
}

static XmsError
open_a20 (Xms *xms, DosplugRegisters *r)
{
  xms->a20_users++;
  return update_a20 (xms, r);
}

static XmsError
close_a20 (Xms *xms, DosplugRegisters *r)
{
  xms->a20_users -= xms->a20_users > 0;
  return update_a20 (xms, r);
}

static XmsError
query_a20 (Xms *xms, DosplugRegisters *r)
{
  r->ax = (uint16_t) chipset_a20 (xms->pc->chipset);
  r->bx = pair (high (r->bx), XMS_OK);
  return XMS_OK;
}

static XmsError
query_free (Xms *xms, DosplugRegisters *r)
{
  const Gaps gaps = find_gaps (xms, 0);

  r->ax = (uint16_t) gaps.largest;
  r->bx = pair (high (r->bx), XMS_OK);
  r->dx = (uint16_t) gaps.total;
  return gaps.total ? XMS_OK : XMS_NO_MEMORY;
}

static XmsError
allocate (Xms *xms, DosplugRegisters *r)
{
  const uint16_t size = r->dx;
  Block *block = xms->blocks;

  r->dx = 0;
  while (block->in_use)
    if (++block == xms->blocks + HANDLES)
      return XMS_NO_HANDLES;
  *block = (Block){ .start = FIRST_KIB };
  if (size && place_block (xms, block, size) != XMS_OK)
    return XMS_NO_MEMORY;
  block->in_use = TRUE;
  r->dx = (uint16_t) (block - xms->blocks + 1);
  return XMS_OK;
}

static XmsError
release (Xms *xms, DosplugRegisters *r)
{
  Block *block = block_of (xms, r->dx);

  block->in_use = block->locks > 0;
  return block->locks ? XMS_LOCKED : XMS_OK;
}

/* One side of a move: a handle and an offset, or 0 and a real-mode address. */
static XmsError
find_side (Xms *xms, const DosplugRegisters *r, uint16_t side, uint32_t *address)
{
  const uint32_t count = pc_dword (xms->pc, r->ds, r->si);
  const uint16_t handle = pc_word (xms->pc, r->ds, r->si + side);
  const uint32_t pointer = pc_dword (xms->pc, r->ds, (uint16_t) (r->si + side + 2));
  const XmsError bad_handle = side == MOVE_SOURCE ? XMS_BAD_SOURCE_HANDLE : XMS_BAD_TARGET_HANDLE;
  const Block *block = block_of (xms, handle);
  const uint32_t offset = handle ? pointer : (pointer >> 16 << 4) + (uint16_t) pointer;
  const uint32_t size = block ? block->size * KIBIBYTE : REAL_MODE_END;

  if (handle && !block)
    return bad_handle;
  if (offset > size)
    return bad_handle + 1;
  *address = (block ? block->start * KIBIBYTE : 0) + offset;
  return count > size - offset ? XMS_BAD_LENGTH : XMS_OK;
}

static XmsError
move (Xms *xms, DosplugRegisters *r)
{
  uint32_t from = 0, to = 0;
  XmsError error = find_side (xms, r, MOVE_SOURCE, &from);

  if (!error)
    error = find_side (xms, r, MOVE_TARGET, &to);
  if (!error)
    pc_store (xms->pc, to, xms->pc->memory + from, pc_dword (xms->pc, r->ds, r->si));
  return error;
}

static XmsError
lock (Xms *xms, DosplugRegisters *r)
{
  Block *block = block_of (xms, r->dx);

  if (block->locks == UINT8_MAX)
    return XMS_TOO_MANY_LOCKS;
  block->locks++;
  r->dx = (uint16_t) (block->start * KIBIBYTE >> 16);
  r->bx = (uint16_t) (block->start * KIBIBYTE);
  return XMS_OK;
}

static XmsError
unlock (Xms *xms, DosplugRegisters *r)
{
  Block *block = block_of (xms, r->dx);

  if (!block->locks)
    return XMS_NOT_LOCKED;
  block->locks--;
  return XMS_OK;
}

static XmsError
describe (Xms *xms, DosplugRegisters *r)
{
  const Block *block = block_of (xms, r->dx);
  unsigned free_handles = 0;

  for (int i = 0; i < HANDLES; i++)
    free_handles += !xms->blocks[i].in_use;
  r->bx = pair (block->locks, free_handles);
  r->dx = (uint16_t) block->size;
  return XMS_OK;
}

static XmsError
resize (Xms *xms, DosplugRegisters *r)
{
  Block *block = block_of (xms, r->dx);

  return block->locks ? XMS_LOCKED : place_block (xms, block, r->bx);
}

static XmsError
request_umb (Xms *xms G_GNUC_UNUSED, DosplugRegisters *r)
{
  r->dx = 0;
  return XMS_NO_UMB;
}

static XmsError
release_umb (Xms *xms G_GNUC_UNUSED, DosplugRegisters *r G_GNUC_UNUSED)
{
  return XMS_BAD_UMB;
}

gboolean
xms_service (Bios *bios, DosplugRegisters *r)
{
  static const struct
  {
    XmsError (*call) (Xms *xms, DosplugRegisters *r);
    gboolean takes_handle; /* in DX */
  } functions[] = {
    [0x00] = { get_version, FALSE },
    [0x01] = { request_hma, FALSE },
    [0x02] = { release_hma, FALSE },
    [0x03] = { open_a20_globally, FALSE },
    [0x04] = { close_a20_globally, FALSE },
    [0x05] = { open_a20, FALSE },
    [0x06] = { close_a20, FALSE },
    [0x07] = { query_a20, FALSE },
    [0x08] = { query_free, FALSE },
    [0x09] = { allocate, FALSE },
    [0x0A] = { release, TRUE },
    [0x0B] = { move, FALSE },
    [0x0C] = { lock, TRUE },
    [0x0D] = { unlock, TRUE },
    [0x0E] = { describe, TRUE },
    [0x0F] = { resize, TRUE },
    [0x10] = { request_umb, FALSE },
    [0x11] = { release_umb, FALSE },
  };
  const uint8_t number = high (r->ax);
  XmsError error;

  r->ax = TRUE;
  if (!bios->xms || number >= G_N_ELEMENTS (functions))
    error = XMS_NOT_IMPLEMENTED;
  else if (functions[number].takes_handle && !block_of (bios->xms, r->dx))
    error = XMS_BAD_HANDLE;
  else
    error = functions[number].call (bios->xms, r);
  if (error)
    {
      r->ax = FALSE;
      r->bx = pair (high (r->bx), error);
    }
  return TRUE;
}
