/* INT 24h as a question, for a fault that is not the call's own result. */
#ifndef CORE_DRIVERS_USER_H
#define CORE_DRIVERS_USER_H

#include "core/call-state.h"

/* Whether to ignore, retry, abort or fail. It is FAIL where nobody can be asked, and while the
 * question is pending. */
Answer ask_user (Dos *dos, const Fault *fault, DosError error);

#endif
