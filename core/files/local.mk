# Handles, paths and directories.
core_libcore_la_SOURCES += \
	core/files/delete-rename.c core/files/delete-rename.h \
	core/files/directories.c core/files/directories.h \
	core/files/file-entries.c core/files/file-entries.h \
	core/files/file-table.c core/files/file-table.h \
	core/files/handle-calls.c \
	core/files/handles.c core/files/handles.h \
	core/files/ioctl.c \
	core/files/names.c core/files/names.h \
	core/files/open.c core/files/open.h \
	core/files/paths.c core/files/paths.h \
	core/files/search.c core/files/search.h \
	core/files/server.c \
	core/files/sharing.c core/files/sharing.h \
	core/files/transfer.c core/files/transfer.h \
	core/files/true-name.c
