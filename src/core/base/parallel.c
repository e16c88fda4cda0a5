#include "core/base/parallel.h"

#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <time.h>

#include "core/base/numeric.h"

/* How far the threads may run ahead of a slow chunk whose sums must be added first. */
#define SLOTS_PER_THREAD 4
#define POLL_NANOSECONDS 5000000

typedef struct Loop
{
    Job *job;
    size_t count;
    size_t chunk_size;
    ParallelTask task;
    ParallelSumTask sum_task;
    void *context;

    /* Chunk c adds into slot c % slot_count, which is free once chunk c - slot_count is merged. */
    size_t width;
    size_t slot_stride;
    size_t slot_count;
    double *slots;
    double *totals;

    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t changed;
    bool *slot_done;
    size_t next_chunk;
    size_t finished_chunks;
    size_t merged_chunks;
    size_t chunk_end; /* lowered to the first chunk that failed */
    int running_helpers;
    Status status;
    Message error;

    /* Only the thread that began the loop uses these. */
    pthread_t *helpers;
    int helper_count;
    Job *own_worker;
    struct Loop *outer; /* that whose task began this one */
} Loop;

static _Thread_local Loop *innermost_loop;

/* Waits for another thread, but not so long that the host's thread misses a cancel. */
static void
wait_for_change(Loop *loop, Job *worker)
{
    struct timespec until;

    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += POLL_NANOSECONDS;
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    pthread_cond_timedwait(&loop->changed, &loop->lock, &until);

    /* A stop reaches the running tasks through the shared flag, and comes back as their error. */
    pthread_mutex_unlock(&loop->lock);
    (void) job_poll(worker);
    pthread_mutex_lock(&loop->lock);
}

static double *
slot_of(const Loop *loop, size_t chunk)
{
    return loop->slots + chunk % loop->slot_count * loop->slot_stride;
}

static void
merge_finished_chunks(Loop *loop, size_t finished)
{
    loop->slot_done[finished % loop->slot_count] = true;
    while (loop->slot_done[loop->merged_chunks % loop->slot_count])
    {
        const double *sums = slot_of(loop, loop->merged_chunks);

        for (size_t i = 0; i < loop->width; i++)
            loop->totals[i] += sums[i];
        loop->slot_done[loop->merged_chunks++ % loop->slot_count] = false;
    }
}

static Status
run_chunk(const Loop *loop, Job *worker, size_t chunk)
{
    size_t first = chunk * loop->chunk_size;
    size_t end = size_min(first + loop->chunk_size, loop->count);

    TRY(job_poll(worker));
    if (loop->sum_task == NULL)
        return loop->task(worker, loop->context, first, end);

    double *sums = memset(slot_of(loop, chunk), 0, loop->width * sizeof(double));

    return loop->sum_task(worker, loop->context, first, end, sums);
}

/* Called and left with the lock held. */
static void
run_chunks(Loop *loop, Job *worker)
{
    while (loop->next_chunk < loop->chunk_end)
    {
        if (loop->sum_task != NULL && loop->next_chunk >= loop->merged_chunks + loop->slot_count)
        {
            wait_for_change(loop, worker);
            continue;
        }

        size_t chunk = loop->next_chunk++;

        pthread_mutex_unlock(&loop->lock);
        Status status = run_chunk(loop, worker, chunk);

        job_end(worker);
        pthread_mutex_lock(&loop->lock);

        if (status != STATUS_SUCCESS && chunk < loop->chunk_end)
        {
            loop->chunk_end = chunk;
            loop->status = status;
            loop->error = worker->error;
        }
        else if (status == STATUS_SUCCESS && loop->sum_task != NULL)
            merge_finished_chunks(loop, chunk);
        job_set_steps_done(loop->job, ++loop->finished_chunks);
        pthread_cond_broadcast(&loop->changed);
    }
}

static void
begin_worker(Job *worker, const Job *parent)
{
    job_begin(worker, &parent->host);
    worker->root = parent->root;
    worker->host.threads = 1;
}

static void *
run_helper(void *argument)
{
    Loop *loop = argument;
    Job worker;

    begin_worker(&worker, loop->job);
    worker.host.should_stop = NULL;
    worker.host.report_progress = NULL;
    pthread_mutex_lock(&loop->lock);
    run_chunks(loop, &worker);
    loop->running_helpers--;
    pthread_cond_broadcast(&loop->changed);
    pthread_mutex_unlock(&loop->lock);
    return NULL;
}

/* Gives the number that started; the loop gets by with however few that is. */
static int
start_helpers(Loop *loop, pthread_t *helpers, int wanted)
{
    sigset_t all, previous;
    int started = 0;

    if (helpers == NULL)
        return 0;

    /* Threads inherit this mask, so the host's signal handlers never run on them. */
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &previous);
    while (started < wanted && pthread_create(&helpers[started], NULL, run_helper, loop) == 0)
        started++;
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
    return started;
}

static void
leave_loop(Loop *loop)
{
    for (int i = 0; i < loop->helper_count; i++)
        pthread_join(loop->helpers[i], NULL);
    pthread_cond_destroy(&loop->changed);
    pthread_mutex_destroy(&loop->lock);
    innermost_loop = loop->outer;
}

void
parallel_abandon(void)
{
    while (innermost_loop != NULL)
    {
        Loop *loop = innermost_loop;

        atomic_store(&loop->job->root->stopping, true);
        pthread_mutex_lock(&loop->lock);
        loop->chunk_end = 0;
        pthread_cond_broadcast(&loop->changed);
        pthread_mutex_unlock(&loop->lock);
        leave_loop(loop);
        job_end(loop->own_worker);
    }
}

static void
run_on_threads(Loop *loop, pthread_t *helpers, int helper_count)
{
    Job worker;

    begin_worker(&worker, loop->job);
    loop->own_worker = &worker;
    loop->outer = innermost_loop;
    innermost_loop = loop;
    pthread_mutex_init(&loop->lock, NULL);
    pthread_cond_init(&loop->changed, NULL);
    pthread_mutex_lock(&loop->lock);
    loop->helpers = helpers;
    loop->helper_count = loop->running_helpers = start_helpers(loop, helpers, helper_count);
    run_chunks(loop, &worker);
    while (loop->running_helpers > 0)
        wait_for_change(loop, &worker);
    pthread_mutex_unlock(&loop->lock);
    leave_loop(loop);
    loop->own_worker = NULL;
}

static Status
run_loop(Loop *loop)
{
    Job *job = loop->job;
    size_t chunks = divide_rounding_up(loop->count, loop->chunk_size);
    size_t threads = size_max(1, size_min((size_t) job->host.threads, chunks));
    pthread_t *helpers = NULL;

    if (threads > 1)
        TRY(ALLOCATE(job, helpers, threads - 1));
    if (loop->sum_task != NULL)
    {
        /* Whole cache lines, which threads then never share. */
        loop->slot_stride = divide_rounding_up(loop->width, 8) * 8;
        loop->slot_count = threads > 1 ? size_min(threads * SLOTS_PER_THREAD, chunks) : 1;
        TRY(ALLOCATE(job, loop->slots, loop->slot_count * loop->slot_stride));
        TRY(ALLOCATE_ZEROED(job, loop->slot_done, loop->slot_count));
    }
    loop->chunk_end = chunks;
    job_begin_stage(job, chunks);
    run_on_threads(loop, helpers, (int) threads - 1);
    job_free(job, helpers);
    job_free(job, loop->slots);
    job_free(job, loop->slot_done);

    if (loop->status != STATUS_SUCCESS)
        return job_fail_hint(job, loop->status, loop->error.hint, "%s", loop->error.text);
    return STATUS_SUCCESS;
}

Status
parallel_for(Job *job, size_t count, size_t chunk_size, ParallelTask task, void *context)
{
    return run_loop(&(Loop){
        .job = job, .count = count, .chunk_size = chunk_size, .task = task, .context = context});
}

Status
parallel_sum(Job *job, size_t count, size_t chunk_size, ParallelSumTask task, void *context,
             size_t width, double *totals)
{
    return run_loop(&(Loop){.job = job,
                            .count = count,
                            .chunk_size = chunk_size,
                            .sum_task = task,
                            .context = context,
                            .width = width,
                            .totals = totals});
}
