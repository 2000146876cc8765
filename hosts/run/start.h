/* Starts a run's first program. */
#ifndef HOSTS_RUN_START_H
#define HOSTS_RUN_START_H

#include "hosts/run/session.h"

/* As session_start. */
gboolean start_program (Session *session, DosplugRegisters *registers);

#endif
