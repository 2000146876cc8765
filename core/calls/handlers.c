/* Lists the handler of each row of the call table. Only core/entry reads the list. */
#include "core/calls/calls.h"

const Handler dos_handlers[CALL_COUNT] = {
#define ROW(row, vector, ah, al, name, handler, ...) dos_##handler,
#include "core/calls/calls.def"
#undef ROW
};
