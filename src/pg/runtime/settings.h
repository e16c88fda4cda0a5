/* The extension's settings, and what the core gets from the server. */
#ifndef PG_RUNTIME_SETTINGS_H
#define PG_RUNTIME_SETTINGS_H

#include "core/base/job.h"

/* Begins a job with the present settings, which stops when the query is cancelled. */
void begin_server_job(Job *job);

size_t max_memory_bytes(void);

#endif
