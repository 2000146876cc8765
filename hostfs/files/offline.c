/* Implements the store of an offline file, on which every use but closing fails. */
#include "hostfs/files/offline.h"

#include "hostfs/names/link.h"

static DosError
fail (Store *store)
{
  const OfflineStore *self = (OfflineStore *) store;

  store->drive->wanted = self->disk;
  return self->error;
}

static DosError
fail_to_read (Store *store, uint32_t position G_GNUC_UNUSED, void *data G_GNUC_UNUSED,
              uint32_t count G_GNUC_UNUSED, uint32_t *done)
{
  *done = 0;
  return fail (store);
}

static DosError
fail_to_write (Store *store, uint32_t position, const void *data G_GNUC_UNUSED, uint32_t count,
               uint32_t *done)
{
  return fail_to_read (store, position, NULL, count, done);
}

static DosError
fail_to_measure (Store *store, uint64_t *size)
{
  *size = ((OfflineStore *) store)->size;
  return fail (store);
}

static DosError
fail_to_set (Store *store, uint32_t value G_GNUC_UNUSED)
{
  return fail (store);
}

static DosError
fail_to_mark (Store *store, uint8_t clear G_GNUC_UNUSED, uint8_t set G_GNUC_UNUSED)
{
  return fail (store);
}

static DosError
close_store (Store *store)
{
  OfflineStore *self = (OfflineStore *) store;

  g_array_unref (self->locks);
  g_free (self->path);
  g_free (self);
  return DOS_OK;
}

static const StoreOps offline_ops
    = { fail_to_read, fail_to_write, fail_to_measure, fail_to_set, fail_to_set,
        fail_to_mark, fail,          close_store,     NULL,        NULL };

OfflineStore *
offline_store_new (FsDrive *drive, bool writable, uint32_t size, const char *path)
{
  OfflineStore *self = g_new (OfflineStore, 1);

  *self = (OfflineStore){ .store = { &offline_ops, drive, link_new_broken (path), .fd = -1,
                                     .writable = writable, .users = 1 },
                          .size = size,
                          .locks = g_array_new (FALSE, FALSE, sizeof (LockRange)) };
  return self;
}

void
handle_join_offline (FsHandle *handle, OfflineStore *offline)
{
  Info info = { .id.domain = offline, .size = offline->size };

  handle_join (handle, offline->store.drive->fs, &offline->store, &info);
}

FsHandle *
handle_new_offline (FsDrive *drive, const FsOpen *how, uint32_t size, const char *path,
                    DosError error)
{
  OfflineStore *offline = offline_store_new (drive, how->access != FS_ACCESS_READ, size, path);
  FsHandle *handle = g_new (FsHandle, 1);

  *handle = (FsHandle){ .access = how->access, .sharing = how->sharing };
  offline->error = error;
  handle_join_offline (handle, offline);
  return handle;
}

bool
fs_is_offline (const FsHandle *handle)
{
  return handle->store->ops == &offline_ops;
}
