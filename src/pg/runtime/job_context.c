#include "pg/runtime/job_context.h"

#include "utils/memutils.h"

/* An extension cannot add a kind of context, so an ordinary one gets another method for `stats`. */
typedef struct JobMethods
{
    MemoryContextMethods methods;
    const MemoryContextMethods *ordinary;
    MemoryContext context;
    MemoryContextCallback on_delete;
    Job *job;
} JobMethods;

static void
report_memory(MemoryContext context, MemoryStatsPrintFunc print, void *passthru,
              MemoryContextCounters *totals, bool to_stderr)
{
    const JobMethods *own = (const JobMethods *) context->methods;
    size_t bytes = atomic_load(&own->job->memory_used);
    char text[64];

    own->ordinary->stats(context, NULL, NULL, totals, to_stderr);
    if (totals != NULL)
        totals->totalspace += bytes;
    snprintf(text, sizeof text, "%zu total; %zu used", bytes, bytes);
    if (print != NULL)
        print(context, passthru, text, to_stderr);
}

static void
end_job(void *argument)
{
    const JobMethods *own = argument;

    own->context->methods = own->ordinary;
    job_end(own->job);
}

MemoryContext
job_context_create(MemoryContext parent, Job *job)
{
    /* NOLINTNEXTLINE(bugprone-implicit-widening-of-multiplication-result): PostgreSQL's macro */
    MemoryContext context = AllocSetContextCreate(parent, "pointpattern job", ALLOCSET_SMALL_SIZES);
    JobMethods *own = MemoryContextAlloc(context, sizeof *own);

    *own = (JobMethods){*context->methods, context->methods, context, {end_job, own, NULL}, job};
    own->methods.stats = report_memory;
    context->methods = &own->methods;
    MemoryContextRegisterResetCallback(context, &own->on_delete);
    return context;
}
