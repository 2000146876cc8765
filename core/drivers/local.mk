# Device drivers and redirectors in guest memory.
core_libcore_la_SOURCES += \
	core/drivers/block-cache.c core/drivers/block-cache.h \
	core/drivers/block.c core/drivers/block.h \
	core/drivers/boot.c core/drivers/boot.h \
	core/drivers/character.c core/drivers/character.h \
	core/drivers/deferred.c core/drivers/deferred.h \
	core/drivers/guest-call.c core/drivers/guest-call.h \
	core/drivers/int24.c core/drivers/int24.h \
	core/drivers/internal-calls.c \
	core/drivers/redirector.c core/drivers/redirector.h \
	core/drivers/request.c core/drivers/request.h \
	core/drivers/work-area.h
