/* Reading, writing and seeking, for every kind of open file. */
#ifndef CORE_FILES_TRANSFER_H
#define CORE_FILES_TRANSFER_H

#include "core/files/file-table.h"

/* At the file's position, which moves on. Writing nothing sets a disk file's size. */
DosError file_read (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done);
DosError file_write (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done);
/* From the host's memory, and not cooked whatever the flags say. */
DosError file_write_raw (Dos *dos, OpenFile *file, const uint8_t *data, uint32_t count,
                         uint32_t *done);
/* For a file or device that has a stream: waits until the count is reached or the input ends. */
DosError file_read_stream (Dos *dos, OpenFile *file, uint32_t address, uint32_t count,
                           uint32_t *done);
void file_seek (Dos *dos, OpenFile *file, uint8_t origin, uint32_t offset);

#endif
