/* The pages of expanded memory. A slot of the frame is a second mapping of its page, so the CPU and
 * DOS both see it without a copy, and one page can be in two slots. */
#include "hosts/pc/memory/ems.h"

#include <string.h>
#include <sys/mman.h>

enum
{
  FRAME = EMS_FRAME_SEGMENT << 4,
  STORE_SIZE = EMS_PAGES * EMS_PAGE
};

Ems *
ems_new (Machine *machine)
{
  Ems *ems = g_new0 (Ems, 1);

  ems->machine = machine;
  ems->free_pages = EMS_PAGES;
  for (int slot = 0; slot < EMS_SLOTS; slot++)
    ems->slots[slot] = ems->shown[slot] = EMS_NO_PAGE;
  ems_resize (ems, &ems->handles[0], 0); /* the operating system's, which is always open */
  return ems;
}

void
ems_free (Ems *ems)
{
  for (int i = 0; i < EMS_HANDLES; i++)
    g_clear_pointer (&ems->handles[i].pages, g_array_unref);
  if (ems->store)
    munmap (ems->store, STORE_SIZE);
  g_free (ems);
}

static gboolean
make_store (Ems *ems)
{
  void *store = mmap (NULL, STORE_SIZE, PROT_READ | PROT_WRITE,
                      MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);

  ems->store = store == MAP_FAILED ? NULL : store;
  return ems->store != NULL;
}

EmsError
ems_resize (Ems *ems, EmsHandle *handle, unsigned count)
{
  const unsigned old_count = handle->pages ? handle->pages->len : 0;

  if (count > ems->free_pages + old_count)
    return count > EMS_PAGES ? EMS_MORE_THAN_EXIST : EMS_MORE_THAN_FREE;
  if (count && !ems->store && !make_store (ems))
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
ems_show (Ems *ems, unsigned slot, uint16_t page)
{
  const uint32_t address = FRAME + slot * EMS_PAGE;

  if (slot >= EMS_SLOTS)
    return EMS_BAD_SLOT;
  if (page != EMS_NO_PAGE && (page >= EMS_PAGES || !ems->store))
    return EMS_BAD_MAP;
  if (page != EMS_NO_PAGE && page != ems->shown[slot])
    {
      if (mremap (ems->store + (size_t) page * EMS_PAGE, 0, EMS_PAGE, MREMAP_MAYMOVE | MREMAP_FIXED,
                  ems->machine->memory + address)
          == MAP_FAILED)
        return EMS_FAILED;
      machine_changed (ems->machine, address, EMS_PAGE);
      ems->shown[slot] = page;
    }
  ems->slots[slot] = page;
  return EMS_OK;
}

/* Where a handle's byte is, and how many of `count` follow it in the same page. */
static uint8_t *
find_bytes (const Ems *ems, const EmsHandle *handle, uint32_t offset, uint32_t *count)
{
  const size_t page = g_array_index (handle->pages, uint16_t, offset / EMS_PAGE);

  *count = MIN (*count, EMS_PAGE - offset % EMS_PAGE);
  return ems->store + page * EMS_PAGE + offset % EMS_PAGE;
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
  machine_changed (ems->machine, FRAME, EMS_SLOTS * EMS_PAGE);
}
