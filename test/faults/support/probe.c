/*
 * A module for tests only, which looks into a backend while it runs the extension. A timer on the
 * CPU time of the backend's own thread drives it, so a loaded machine changes nothing that it sees.
 */
#include "postgres.h"

#include <execinfo.h>
#include <link.h>
#include <malloc.h>
#include <signal.h>
#include <time.h>

#include "executor/spi.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/inval.h"
#include "utils/memutils.h"
#include "utils/timeout.h"
#include "utils/wait_event.h"

PG_MODULE_MAGIC;

#define MAX_FRAMES 64
#define MAX_TICKS 20000
#define TICK_NANOSECONDS 2000000

typedef struct Library
{
    const char *name;
    uintptr_t start, end;
} Library;

typedef struct Stack
{
    int depth;
    void *frames[MAX_FRAMES];
} Stack;

typedef struct Tick
{
    double milliseconds;
    bool answered;
    Stack stack;
} Tick;

static Library extension = {.name = "/pointpattern."}, postgis = {.name = "/postgis-"},
               postgis_raster = {.name = "/postgis_raster-"};

static void (*volatile on_tick)(void);
static int ticks_to_wait;
static bool by_timeout;
static const char *owner_to_pause;
static Tick ticks[MAX_TICKS];
static int tick_count;
static double began, allowed;

/* ---- Where the backend is ---- */

static int
locate_library(struct dl_phdr_info *info, size_t size, void *wanted)
{
    Library *library = wanted;

    (void) size;
    if (strstr(strrchr(info->dlpi_name, '/') ? strrchr(info->dlpi_name, '/') : "", library->name) ==
        NULL)
        return 0;
    library->start = library->end = info->dlpi_addr;
    for (const ElfW(Phdr) *part = info->dlpi_phdr; part < info->dlpi_phdr + info->dlpi_phnum;
         part++)
        library->end = Max(library->end, info->dlpi_addr + part->p_vaddr + part->p_memsz);
    return 1;
}

static bool
holds(const Library *library, const void *address)
{
    return (uintptr_t) address >= library->start && (uintptr_t) address < library->end;
}

/* Whose code runs, or has called on PostgreSQL or the C library. */
static const char *
owner_of(const Stack *stack)
{
    for (int i = 0; i < stack->depth; i++)
    {
        if (holds(&extension, stack->frames[i]))
            return "pointpattern";
        if (holds(&postgis, stack->frames[i]) || holds(&postgis_raster, stack->frames[i]))
            return "PostGIS";
    }
    return "PostgreSQL";
}

static const char *
present_owner(void)
{
    Stack stack;

    stack.depth = backtrace(stack.frames, MAX_FRAMES);
    return owner_of(&stack);
}

static double
cpu_milliseconds(void)
{
    struct timespec now;

    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e3 * (double) now.tv_sec + 1e-6 * (double) now.tv_nsec;
}

/* ---- Running a query under the timer ---- */

static void
handle_tick(int signal_number)
{
    int saved = errno;

    (void) signal_number;
    if (on_tick != NULL)
        on_tick();
    errno = saved;
}

/* PostGIS may be the one to notice, while it works for the extension. That is inside the call too.
 */
static void
name_the_raiser(void *unused)
{
    bool is_inside = false;
    Stack stack;

    (void) unused;
    stack.depth = backtrace(stack.frames, MAX_FRAMES);
    for (int i = 0; i < stack.depth; i++)
        is_inside |= holds(&extension, stack.frames[i]);
    errcontext("raised in %s", is_inside ? "pointpattern" : owner_of(&stack));
}

static void
run_ticking(const char *query, void (*action)(void), bool repeat)
{
    const struct timespec tick = {.tv_nsec = TICK_NANOSECONDS};
    ErrorContextCallback raiser = {.previous = error_context_stack, .callback = name_the_raiser};
    timer_t timer;

    if (!dl_iterate_phdr(locate_library, &extension) ||
        !dl_iterate_phdr(locate_library, &postgis) ||
        !dl_iterate_phdr(locate_library, &postgis_raster))
        elog(ERROR, "load pointpattern, postgis and postgis_raster first");
    (void) present_owner(); /* the first backtrace loads a library, which a handler must not */
    sigaction(SIGPROF, &(struct sigaction){.sa_handler = handle_tick, .sa_flags = SA_RESTART},
              NULL);
    if (timer_create(CLOCK_THREAD_CPUTIME_ID,
                     &(struct sigevent){.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGPROF},
                     &timer) != 0)
        elog(ERROR, "could not create a timer: %m");
    PG_TRY();
    {
        error_context_stack = &raiser;
        SPI_connect();
        on_tick = action;
        timer_settime(timer, 0, &(struct itimerspec){tick, tick}, NULL);
        do /* NOLINT(bugprone-infinite-loop): an interrupt ends it */
        {
            SPI_execute(query, false, 0);
            SPI_freetuptable(SPI_tuptable);
        } while (repeat);
        SPI_finish();
    }
    PG_FINALLY();
    {
        on_tick = NULL;
        timer_delete(timer);
    }
    PG_END_TRY();
}

/* ---- Interrupting ---- */

static void
pause_when_due(void)
{
    if (strcmp(present_owner(), owner_to_pause) != 0 || --ticks_to_wait > 0)
        return;
    on_tick = NULL;
    if (by_timeout)
        enable_timeout_after(STATEMENT_TIMEOUT, 1);
    pgstat_report_wait_start(PG_WAIT_EXTENSION);
    while (!QueryCancelPending && !ProcDiePending)
        nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
    pgstat_report_wait_end();
}

/*
 * probe_pause(query, ticks, by_timeout, owner) repeats the query until so many ticks have found the
 * backend in the owner's code. There it waits, with the wait event Extension, to be cancelled or
 * terminated, or lets statement_timeout expire. The context of the error says whose code raised it.
 */
PG_FUNCTION_INFO_V1(probe_pause);
Datum
probe_pause(PG_FUNCTION_ARGS)
{
    ticks_to_wait = PG_GETARG_INT32(1);
    by_timeout = PG_GETARG_BOOL(2);
    owner_to_pause = text_to_cstring(PG_GETARG_TEXT_PP(3));
    run_ticking(text_to_cstring(PG_GETARG_TEXT_PP(0)), pause_when_due, true);
    PG_RETURN_VOID();
}

/* ---- Timing the answers ---- */

/* An interrupt without a cause does nothing, but whoever looks for one clears it. */
static void
ask_for_answer(void)
{
    if (tick_count == MAX_TICKS)
        return;

    Tick *tick = &ticks[tick_count++];

    tick->milliseconds = cpu_milliseconds() - began;
    tick->answered = !InterruptPending;
    tick->stack.depth = backtrace(tick->stack.frames, MAX_FRAMES);
    if (tick->milliseconds > allowed && tick->answered)
        QueryCancelPending = true;
    InterruptPending = true;
}

/* probe_watch(query, milliseconds) runs the query, and cancels it after so much CPU time. */
PG_FUNCTION_INFO_V1(probe_watch);
Datum
probe_watch(PG_FUNCTION_ARGS)
{
    tick_count = 0;
    began = cpu_milliseconds();
    allowed = PG_GETARG_INT32(1);
    run_ticking(text_to_cstring(PG_GETARG_TEXT_PP(0)), ask_for_answer, false);
    PG_RETURN_VOID();
}

/*
 * A line for each tick of the last probe_watch: its time, whether the interrupt of the tick before
 * was answered, whose code ran, and the extension's frames as offsets in its library.
 */
PG_FUNCTION_INFO_V1(probe_ticks);
Datum
probe_ticks(PG_FUNCTION_ARGS)
{
    StringInfoData lines;

    (void) fcinfo;
    initStringInfo(&lines);
    for (const Tick *tick = ticks; tick < ticks + tick_count; tick++)
    {
        appendStringInfo(&lines, "%.2f %d %s", tick->milliseconds, tick->answered,
                         owner_of(&tick->stack));
        for (int i = 0; i < tick->stack.depth; i++)
            if (holds(&extension, tick->stack.frames[i]))
                appendStringInfo(&lines, " %zx",
                                 (size_t) tick->stack.frames[i] - extension.start - 1);
        appendStringInfoChar(&lines, '\n');
    }
    PG_RETURN_TEXT_P(cstring_to_text(lines.data));
}

/* ---- Memory ---- */

/* glibc counts the small blocks in a thread's cache as in use. Full, it always holds as many. */
static void
fill_thread_cache(void)
{
    for (size_t size = 24; size <= 1032; size += 16)
    {
        void *volatile blocks[32];

        for (size_t i = 0; i < lengthof(blocks); i++)
            blocks[i] = malloc(size);
        for (size_t i = 0; i < lengthof(blocks); i++)
            free(blocks[i]);
    }
}

static MemoryContextCounters
count_within(MemoryContext context)
{
    MemoryContextCounters totals = {0};

    context->methods->stats(context, NULL, NULL, &totals, false);
    for (MemoryContext child = context->firstchild; child != NULL; child = child->nextchild)
    {
        MemoryContextCounters part = count_within(child);

        totals.totalspace += part.totalspace;
        totals.freespace += part.freespace;
    }
    return totals;
}

/*
 * The bytes in use from malloc, on any thread, outside the memory contexts. Other backends' changes
 * can empty the catalogue caches at any time, so they are emptied here, and never count.
 */
PG_FUNCTION_INFO_V1(probe_bytes);
Datum
probe_bytes(PG_FUNCTION_ARGS)
{
    (void) fcinfo;
    InvalidateSystemCaches();
    fill_thread_cache();

    struct mallinfo2 heap = mallinfo2();

    PG_RETURN_INT64(
        (int64) (heap.uordblks + heap.hblkhd - count_within(TopMemoryContext).totalspace));
}

/* The bytes in use in the memory contexts, which shows growth before it needs a new block. */
PG_FUNCTION_INFO_V1(probe_context_bytes);
Datum
probe_context_bytes(PG_FUNCTION_ARGS)
{
    MemoryContextCounters all = count_within(TopMemoryContext);
    MemoryContextCounters caches = count_within(CacheMemoryContext);

    (void) fcinfo;
    PG_RETURN_INT64(
        (int64) (all.totalspace - all.freespace - caches.totalspace + caches.freespace));
}
