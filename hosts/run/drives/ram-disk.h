/* A run's private disk for scratch files. */
#ifndef HOSTS_RUN_DRIVES_RAM_DISK_H
#define HOSTS_RUN_DRIVES_RAM_DISK_H

#define RAM_DISK_DIRECTORY "TMP"

/* A descriptor of a new FAT image of 512 MiB with that one directory, or -1. It has no
 * name, so it goes with the process however that ends, and it takes memory only as it is filled. */
int ram_disk_open (void);

#endif
