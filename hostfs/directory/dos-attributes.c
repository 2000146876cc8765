/* Reads and changes the DOS attributes of OS files.
 *
 * Attributes are the text "0x22" in user.DOSATTRIB, which Wine, dosemu2 and Samba read. A read-only
 * file also loses its write permissions, since Wine looks only there. Samba's own value is a text,
 * which is empty since its version 4, and then numbers: those are read, and changed in place.
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hostfs/directory/layers.h"

#define ATTRIBUTE_NAME "user.DOSATTRIB"
#define WRITE_PERMISSIONS ((mode_t) (S_IWUSR | S_IWGRP | S_IWOTH))

enum
{
  VALUE_SIZE = 256,
  /* In Samba's value with an empty text. */
  SAMBA_VERSION = 2,
  SAMBA_LEVEL = 4, /* the version again */
  SAMBA_FIELDS = 8,
  SAMBA_HAS_ATTRIBUTES = 0x01,
  SAMBA_NORMAL = 0x80, /* an attribute that means "none" */
  UNSTORED_MAX = 65536
};

typedef struct
{
  char text[VALUE_SIZE];
  ssize_t length; /* negative if there is none */
} Value;

static void
read_value (int fd, Value *value)
{
  value->length = os_get_attribute (fd, ATTRIBUTE_NAME, value->text, sizeof value->text - 1);
}

/* The low byte of the attributes in Samba's value; NULL if it is not one, or has none. */
static char *
samba_attributes (Value *value)
{
  char *text = value->text;

  if (value->length < SAMBA_FIELDS + 2 * (ssize_t) sizeof (uint32_t) || text[0]
      || !text[SAMBA_VERSION] || text[SAMBA_VERSION] != text[SAMBA_LEVEL])
    return NULL;
  if (text[SAMBA_VERSION] == 1)
    return text + SAMBA_FIELDS;
  return text[SAMBA_VERSION] == 2 || (text[SAMBA_FIELDS] & SAMBA_HAS_ATTRIBUTES)
             ? text + SAMBA_FIELDS + sizeof (uint32_t)
             : NULL;
}

static uint8_t
usual_attributes (const struct stat *status)
{
  if (S_ISDIR (status->st_mode))
    return 0;
  return status->st_mode & WRITE_PERMISSIONS ? FS_ARCHIVE : FS_ARCHIVE | FS_READ_ONLY;
}

static uint8_t
attributes_of (const DirectoryDrive *dir_drive, const struct stat *status, Value *value)
{
  uint8_t usual = usual_attributes (status);
  uint64_t inode = status->st_ino;
  gpointer unstored;

  if (dir_drive->unstored_attributes
      && g_hash_table_lookup_extended (dir_drive->unstored_attributes, &inode, NULL, &unstored))
    return (uint8_t) (GPOINTER_TO_UINT (unstored) | (usual & FS_READ_ONLY));
  if (samba_attributes (value))
    return (uint8_t) ((*samba_attributes (value) & FS_SETTABLE) | (usual & FS_READ_ONLY));
  if (value->length < 3 || memcmp (value->text, "0x", 2) != 0)
    return usual;
  value->text[value->length] = '\0';
  return (uint8_t) ((strtoul (value->text, NULL, 16) & FS_SETTABLE) | (usual & FS_READ_ONLY));
}

uint8_t
attributes_read (const DirectoryDrive *dir_drive, int fd, const struct stat *status)
{
  Value value;

  read_value (fd, &value);
  return attributes_of (dir_drive, status, &value);
}

uint8_t
attributes_read_at (DirectoryDrive *dir_drive, int directory, const char *name,
                    const struct stat *status)
{
  Value value;

  value.length = os_get_attribute_at (directory, name, ATTRIBUTE_NAME, value.text,
                                      sizeof value.text - 1, &dir_drive->is_old_kernel);
  return attributes_of (dir_drive, status, &value);
}

/* ---- Changing ---- */

static DosError
keep_unstored (DirectoryDrive *dir_drive, uint64_t inode, uint8_t attributes)
{
  if (!dir_drive->unstored_attributes)
    dir_drive->unstored_attributes
        = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  if (g_hash_table_size (dir_drive->unstored_attributes) >= UNSTORED_MAX
      && !g_hash_table_contains (dir_drive->unstored_attributes, &inode))
    return DOS_ERROR_ACCESS_DENIED;
  g_hash_table_insert (dir_drive->unstored_attributes, g_memdup2 (&inode, sizeof inode),
                       GUINT_TO_POINTER (attributes));
  return DOS_OK;
}

void
attributes_forget (DirectoryDrive *dir_drive, const FileId *id)
{
  if (dir_drive->unstored_attributes)
    g_hash_table_remove (dir_drive->unstored_attributes, &id->number);
}

static DosError
store_attributes (DirectoryDrive *dir_drive, int fd, const struct stat *status, Value *value,
                  uint8_t attributes)
{
  char *in_samba_value = samba_attributes (value);
  char text[sizeof "0xff"];
  int length = snprintf (text, sizeof text, "0x%x", attributes);
  bool is_usual = attributes == (S_ISDIR (status->st_mode) ? 0 : FS_ARCHIVE);

  attributes_forget (dir_drive, &(FileId){ .number = status->st_ino });
  if (in_samba_value)
    {
      *in_samba_value = (char) ((*in_samba_value & ~(FS_SETTABLE | SAMBA_NORMAL)) | attributes);
      return os_result (os_set_attribute (fd, ATTRIBUTE_NAME, value->text, (size_t) value->length));
    }
  if (is_usual)
    return os_result (os_remove_attribute (fd, ATTRIBUTE_NAME));
  if (os_set_attribute (fd, ATTRIBUTE_NAME, text, (size_t) length) == 0)
    return DOS_OK;
  return errno == ENOTSUP ? keep_unstored (dir_drive, status->st_ino, attributes) : os_error ();
}

/* The group and others may write again if they could a new file, and can read this one. */
static mode_t
writable_mode (mode_t mode)
{
  const mode_t readers = (mode & S_IRGRP ? S_IWGRP : 0) | (mode & S_IROTH ? S_IWOTH : 0);

  return mode | S_IWUSR | (readers & ~os_umask ());
}

DosError
attributes_change (DirectoryDrive *dir_drive, int fd, uint8_t clear, uint8_t set)
{
  struct stat status;
  Value value;

  if (fstat (fd, &status) != 0)
    return os_error ();
  if (!is_visible (&status))
    return DOS_ERROR_FILE_NOT_FOUND;
  read_value (fd, &value);

  uint8_t former = attributes_of (dir_drive, &status, &value);
  uint8_t attributes = (uint8_t) ((former & ~clear) | set);
  if (attributes == former)
    return DOS_OK;
  dir_drive->attribute_changes++;
  close_kept_file (dir_drive);
  if (S_ISDIR (status.st_mode))
    return store_attributes (dir_drive, fd, &status, &value, attributes);

  /* Only a file that may be written can have its extended attributes changed. */
  mode_t mode = status.st_mode & OS_MODE_BITS;
  if (!(mode & WRITE_PERMISSIONS)
      && fchmod (fd, attributes & FS_READ_ONLY ? mode | S_IWUSR : writable_mode (mode)) != 0)
    return os_error ();

  DosError error = store_attributes (dir_drive, fd, &status, &value, attributes);
  if (error)
    fchmod (fd, mode);
  else if (attributes & FS_READ_ONLY)
    fchmod (fd, mode & ~WRITE_PERMISSIONS); /* only the owner can; the attribute holds anyway */
  return error;
}

DosError
attributes_copy (int from, int to)
{
  Value value;

  read_value (from, &value);
  return value.length < 0
             ? DOS_OK
             : os_result (os_set_attribute (to, ATTRIBUTE_NAME, value.text, (size_t) value.length));
}
