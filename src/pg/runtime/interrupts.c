#include "pg/runtime/interrupts.h"

#include <math.h>
#include <signal.h>

#include "miscadmin.h"
#include "storage/ipc.h"

#include "core/base/parallel.h"

static void
abandon_loops(int code, Datum argument)
{
    (void) code;
    (void) argument;
    parallel_abandon();
}

/* An ERROR or a FATAL ends the threads first, while the core's frames that they read still stand.
 */
static void
run_guarded(void (*action)(const double *), const double *arguments)
{
    PG_ENSURE_ERROR_CLEANUP(abandon_loops, 0);
    {
        action(arguments);
    }
    PG_END_ENSURE_ERROR_CLEANUP(abandon_loops, 0);
}

static void
serve_interrupts(const double *unused)
{
    (void) unused;
    CHECK_FOR_INTERRUPTS();
}

static bool
query_must_end(void)
{
    return QueryCancelPending || ProcDiePending || ClientConnectionLost;
}

bool
interrupts_stop_job(void)
{
    if (!InterruptPending || !INTERRUPTS_CAN_BE_PROCESSED())
        return false;
    if (!query_must_end())
        run_guarded(serve_interrupts, NULL);
    return query_must_end();
}

static void
send_progress(const double *figures)
{
    double percent = Min(100 * figures[0], 99), seconds_left = figures[1];

    ereport(NOTICE, isnan(seconds_left)
                        ? errmsg("pointpattern: still working, time left not yet known")
                        : errmsg("pointpattern: %.0f%% done, about %.0f s left", percent,
                                 ceil(seconds_left)));
}

/* Interrupts are not held off, or a client that reads nothing could not be terminated. */
void
interrupts_report_progress(double share_done, double seconds_left)
{
    if (!query_must_end() && INTERRUPTS_CAN_BE_PROCESSED())
        run_guarded(send_progress, (double[]){share_done, seconds_left});
}

/*
 * Finding a function may load PostGIS raster, and with its GDAL a BLAS that starts threads. They
 * inherit this mask, so the backend's signal handlers never run on them.
 */
void
interrupts_find_function(Oid function, FmgrInfo *info)
{
    static Oid loaded[61];
    sigset_t all, previous;

    if (loaded[function % lengthof(loaded)] == function)
    {
        fmgr_info(function, info);
        return;
    }
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &previous);
    PG_TRY();
    {
        fmgr_info(function, info);
    }
    PG_FINALLY();
    {
        pthread_sigmask(SIG_SETMASK, &previous, NULL);
    }
    PG_END_TRY();
    loaded[function % lengthof(loaded)] = function;
}

/*
 * Some functions are deaf to a cancel, so look before and after each. Others hear of it from GEOS
 * or liblwgeom, and return NULL, raise an internal error, or call a timeout a user's request.
 */
Datum
interrupts_invoke(FunctionCallInfo fcinfo)
{
    bool interruptible = INTERRUPTS_CAN_BE_PROCESSED();
    MemoryContext context = CurrentMemoryContext;
    volatile Datum result = 0;

    CHECK_FOR_INTERRUPTS();
    PG_TRY();
    {
        result = FunctionCallInvoke(fcinfo);
    }
    PG_CATCH();
    {
        /* The cancel, if there is one, takes the place of the error. */
        MemoryContextSwitchTo(context);
        if (interruptible && query_must_end())
            CHECK_FOR_INTERRUPTS();
        PG_RE_THROW();
    }
    PG_END_TRY();
    CHECK_FOR_INTERRUPTS();
    return result;
}
