/*
 * PostgreSQL's interrupts while the core runs, when nothing may jump out of the backend's thread:
 * other threads may be reading its stack and its memory contexts.
 *
 * A cancel or a termination stops the job, and is raised once the core has returned. Any other
 * interrupt is served at once. Else DROP DATABASE would wait for the call to end, and a lost
 * client, a failed parallel worker, a standby's conflict or transaction_timeout would go unnoticed.
 */
#ifndef PG_RUNTIME_INTERRUPTS_H
#define PG_RUNTIME_INTERRUPTS_H

#include "postgres.h"

#include "fmgr.h"

/* For a JobHost. */
bool interrupts_stop_job(void);
void interrupts_report_progress(double share_done, double seconds_left);

/* Raises whatever has stopped a job, if anything has. */
void interrupts_raise(void);

/* As fmgr_info, for a function of PostGIS. */
void interrupts_find_function(Oid function, FmgrInfo *info);

/* Calls a function of PostGIS, so that a cancel during it is raised as a cancel. */
Datum interrupts_invoke(FunctionCallInfo fcinfo);

#endif
