/*
 * A memory context that stands for a job. The job's memory comes from malloc, but the context
 * reports it as its own, to pg_backend_memory_contexts and pg_log_backend_memory_contexts.
 */
#ifndef PG_RUNTIME_JOB_CONTEXT_H
#define PG_RUNTIME_JOB_CONTEXT_H

#include "postgres.h"

#include "core/base/job.h"

/* Deleting the context, or resetting its parent, ends the job. Allocate nothing in it. */
MemoryContext job_context_create(MemoryContext parent, Job *job);

#endif
