# Device drivers and redirectors in guest memory.
core_libcore_la_SOURCES += \
	core/drivers/ask.c core/drivers/ask.h \
	core/drivers/block.c core/drivers/block.h \
	core/drivers/boot.c core/drivers/boot.h \
	core/drivers/character.c core/drivers/character.h \
	core/drivers/errands.c core/drivers/errands.h \
	core/drivers/internal-calls.c \
	core/drivers/redirector.c core/drivers/redirector.h \
	core/drivers/request.c core/drivers/request.h \
	core/drivers/user.c core/drivers/user.h \
	core/drivers/work-area.h
