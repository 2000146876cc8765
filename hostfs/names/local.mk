# Names: code pages, the 8.3 rules, and the listings of directories.
hostfs_libhostfs_la_SOURCES += \
	hostfs/names/aliases.c \
	hostfs/names/carried-name.c \
	hostfs/names/codepage.c hostfs/names/codepage.h \
	hostfs/names/codepages.def \
	hostfs/names/entries.c \
	hostfs/names/eviction.c \
	hostfs/names/kept-positions.c \
	hostfs/names/link.c hostfs/names/link.h \
	hostfs/names/listing-parts.h \
	hostfs/names/listing.c hostfs/names/listing.h \
	hostfs/names/name-rules.c hostfs/names/name-rules.h
