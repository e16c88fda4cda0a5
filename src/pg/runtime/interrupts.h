/*
 * PostgreSQL's interrupts while the core runs, when other threads may be reading the backend's
 * stack and its memory contexts.
 *
 * A cancel or a termination stops the job, and is raised once the core has returned. Any other
 * interrupt is served at once. Else DROP DATABASE would wait for the call to end, and a lost
 * client, a failed parallel worker, a standby's conflict or transaction_timeout would go unnoticed.
 * If serving it raises an error, the threads are joined, and the error then passes through the core
 * as through any other code. The job's memory goes with its context.
 */
#ifndef PG_RUNTIME_INTERRUPTS_H
#define PG_RUNTIME_INTERRUPTS_H

#include "postgres.h"

#include "fmgr.h"

/* For a JobHost. */
bool interrupts_stop_job(void);
void interrupts_report_progress(double share_done, double seconds_left);

/* As fmgr_info, for a function of PostGIS. */
void interrupts_find_function(Oid function, FmgrInfo *info);

/* Calls a function of PostGIS, so that a cancel during it is raised as a cancel. */
Datum interrupts_invoke(FunctionCallInfo fcinfo);

#endif
