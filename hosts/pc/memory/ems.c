/* Allocates and maps the pages of expanded memory. A physical page of the frame is a second mapping
 * of its page, so the CPU and DOS both see it without a copy, and one page can be in two physical
 * pages. */
#include "hosts/pc/memory/ems.h"

#include <string.h>
#include <sys/mman.h>

enum
{
  FRAME = EMS_FRAME_SEGMENT << 4,
  POOL_SIZE = EMS_PAGES * EMS_PAGE
};

Ems *
ems_new (Pc *pc)
{
  Ems *ems = g_new0 (Ems, 1);

  ems->pc = pc;
  ems->free_pages = EMS_PAGES;
  for (int physical = 0; physical < EMS_PHYSICAL_PAGES; physical++)
    ems->map[physical] = ems->shown[physical] = EMS_NO_PAGE;
  ems_resize (ems, &ems->handles[0], 0); /* the operating system's, which is always open */
  return ems;
}

void
ems_free (Ems *ems)
{
  for (int i = 0; i < EMS_HANDLES; i++)
    g_clear_pointer (&ems->handles[i].pages, g_array_unref);
  if (ems->pool)
    munmap (ems->pool, POOL_SIZE);
  g_free (ems);
}

static gboolean
allocate_pool (Ems *ems)
{
  void *pool = mmap (NULL, POOL_SIZE, PROT_READ | PROT_WRITE,
                     MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);

  ems->pool = pool == MAP_FAILED ? NULL : pool;
  return ems->pool != NULL;
}

EmsError
ems_resize (Ems *ems, EmsHandle *handle, unsigned count)
{
  const unsigned old_count = handle->pages ? handle->pages->len : 0;

  if (count > ems->free_pages + old_count)
    return count > EMS_PAGES ? EMS_MORE_THAN_EXIST : EMS_MORE_THAN_FREE;
  if (count && !ems->pool && !allocate_pool (ems))
    return EMS_FAILED;
  if (!handle->pages)
    handle->pages = g_array_new (FALSE, FALSE, sizeof (uint16_t));
  for (unsigned i = count; i < old_count; i++)
    ems->is_taken[g_array_index (handle->pages, uint16_t, i)] = FALSE;
  g_array_set_size (handle->pages, MIN (count, old_count));
  for (uint16_t page = 0; handle->pages->len < count; page++)
    if (!ems->is_taken[page])
      {
        ems->is_taken[page] = TRUE;
        g_array_append_val (handle->pages, page);
      }
  ems->free_pages += old_count - count;
  return EMS_OK;
}

void
ems_close (Ems *ems, EmsHandle *handle)
{
  ems_resize (ems, handle, 0);
  memset (handle->name, 0, sizeof handle->name);
  if (handle != ems->handles)
    g_clear_pointer (&handle->pages, g_array_unref);
}

EmsError
ems_map (Ems *ems, unsigned physical, uint16_t page)
{
  const uint32_t address = FRAME + physical * EMS_PAGE;

  if (physical >= EMS_PHYSICAL_PAGES)
    return EMS_BAD_PHYSICAL_PAGE;
  if (page != EMS_NO_PAGE && (page >= EMS_PAGES || !ems->pool))
    return EMS_BAD_MAP;
  if (page != EMS_NO_PAGE && page != ems->shown[physical])
    {
      if (mremap (ems->pool + (size_t) page * EMS_PAGE, 0, EMS_PAGE, MREMAP_MAYMOVE | MREMAP_FIXED,
                  ems->pc->memory + address)
          == MAP_FAILED)
        return EMS_FAILED;
      pc_changed (ems->pc, address, EMS_PAGE);
      ems->shown[physical] = page;
    }
  ems->map[physical] = page;
  return EMS_OK;
}

/* Where a handle's byte is, and how many of `count` follow it in the same page. */
static uint8_t *
find_bytes (const Ems *ems, const EmsHandle *handle, uint32_t offset, uint32_t *count)
{
  const size_t page = g_array_index (handle->pages, uint16_t, offset / EMS_PAGE);

  *count = MIN (*count, EMS_PAGE - offset % EMS_PAGE);
  return ems->pool + page * EMS_PAGE + offset % EMS_PAGE;
}

void
ems_read (const Ems *ems, const EmsHandle *handle, uint32_t offset, uint8_t *data, uint32_t count)
{
  for (uint32_t done = 0, part; (part = count - done); done += part)
    {
      const uint8_t *bytes = find_bytes (ems, handle, offset + done, &part);

      memcpy (data + done, bytes, part);
    }
}

void
ems_write (Ems *ems, const EmsHandle *handle, uint32_t offset, const uint8_t *data, uint32_t count)
{
  for (uint32_t done = 0, part; (part = count - done); done += part)
    {
      uint8_t *bytes = find_bytes (ems, handle, offset + done, &part);

      memcpy (bytes, data + done, part);
    }
  pc_changed (ems->pc, FRAME, EMS_PHYSICAL_PAGES * EMS_PAGE);
}
