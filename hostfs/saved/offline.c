/* Implements the store of an offline file, on which every use but closing fails. */
#include "hostfs/saved/offline.h"

#include "hostfs/names/link.h"

static GString *
copy_string (const GString *string)
{
  return string ? g_string_new_len (string->str, (gssize) string->len) : NULL;
}

FsSavedFile
saved_file_copy (const FsSavedFile *saved)
{
  FsSavedFile copy = *saved;

  copy.long_names = copy_string (saved->long_names);
  copy.locks = copy_string (saved->locks);
  copy.former = NULL; /* the handle has those bytes */
  return copy;
}

void
saved_file_clear (FsSavedFile *saved)
{
  if (saved->long_names)
    g_string_free (saved->long_names, TRUE);
  if (saved->locks)
    g_string_free (saved->locks, TRUE);
}

static DosError
fail (Store *store)
{
  const OfflineStore *self = (OfflineStore *) store;

  store->drive->wanted = self->file.disk;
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
  *size = ((OfflineStore *) store)->file.fingerprint.size;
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

  saved_file_clear (&self->file);
  g_free (self);
  return DOS_OK;
}

static const StoreOps offline_ops
    = { fail_to_read, fail_to_write, fail_to_measure, fail_to_set, fail_to_set,
        fail_to_mark, fail,          close_store,     NULL,        NULL };

OfflineStore *
handle_join_offline (FsHandle *handle, FsDrive *drive, const FsSavedFile *saved)
{
  OfflineStore *self = g_new (OfflineStore, 1);
  Info info = { .id.domain = self, .size = saved->fingerprint.size };

  *self = (OfflineStore){ .store = { &offline_ops, drive, link_new_broken (saved->path), .fd = -1,
                                     .writable = saved->access != FS_ACCESS_READ, .users = 1,
                                     .is_offline = true },
                          .error = DOS_ERROR_GENERAL_FAILURE,
                          .file = saved_file_copy (saved) };
  self->file.is_offline = true;
  self->file.is_gone |= !*saved->path;
  handle_join (handle, drive->fs, &self->store, &info);
  return self;
}
