/*
 * A job is the context of one call into the core: its memory, its limits, and its way of failing.
 *
 * Every fallible function takes a job and returns a Status; the job keeps the message. All memory
 * belongs to the job and goes with it, so code that fails simply returns, and results need no
 * destructors. Large scratch arrays are given back early with job_free.
 *
 * A job is used by one thread. Parallel tasks get jobs of their own; see parallel.h.
 */
#ifndef CORE_BASE_JOB_H
#define CORE_BASE_JOB_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/base/cpu.h"

typedef enum Status
{
    STATUS_SUCCESS,
    STATUS_INVALID_ARGUMENT,
    STATUS_SYNTAX_ERROR,
    STATUS_UNKNOWN_NAME,
    STATUS_DAMAGED_VALUE,
    STATUS_UNSUPPORTED,
    STATUS_LIMIT_EXCEEDED,
    STATUS_OUT_OF_MEMORY,
    STATUS_CANCELLED
} Status;

#define TRY(call)                                                                                  \
    do                                                                                             \
    {                                                                                              \
        Status tried = (call);                                                                     \
        if (tried != STATUS_SUCCESS)                                                               \
            return tried;                                                                          \
    } while (0)

/* What the program around the core supplies. */
typedef struct JobHost
{
    int threads;
    size_t max_memory;
    CpuLevel cpu;

    /* As malloc and free; called from any thread. */
    void *(*allocate)(size_t bytes);
    void (*release)(void *memory);

    /* Optional; called often, and only from the thread that began the job. */
    bool (*should_stop)(void);

    /* Optional; called from that thread in each interval. With a time of NaN, neither is known. */
    void (*report_progress)(double share_done, double seconds_left);
    double progress_interval; /* in seconds */
} JobHost;

/* Worded as PostgreSQL's are: the text in lower case, the hint a sentence or empty. */
typedef struct Message
{
    char text[512];
    char hint[256];
} Message;

#define JOB_MAX_WARNINGS 8

typedef struct JobBlock JobBlock;

/* A job is taken to end with its present stage, which is one of its outermost loops. */
typedef struct Progress
{
    double job_began, stage_began, last_report; /* in seconds */
    double later_work;                          /* after the stage, as a multiple of it */
    double share_done;                          /* as last reported */
    size_t steps;
    atomic_size_t steps_done;
    double rounds_began;
    size_t rounds_done, rounds_left; /* while any are left, they count in place of the stage */
} Progress;

typedef struct Job
{
    JobHost host;
    struct Job *root; /* the job that the host began, whose next three fields all its tasks share */
    atomic_bool stopping;
    atomic_size_t memory_used;
    Progress progress;

    JobBlock *blocks;
    Status status;
    Message error;
    int warning_count;
    Message warnings[JOB_MAX_WARNINGS];
} Job;

void job_begin(Job *job, const JobHost *host);

/* Frees all of the job's memory. Its messages stay readable, and it may be used again. */
void job_end(Job *job);

static inline CpuLevel
job_cpu(const Job *job)
{
    return job->host.cpu;
}

/* Fails if the job is to stop. Cheap: call it at least every few milliseconds of work. */
Status job_poll(Job *job);

/* For code that cannot fail, and may cut its work short: whether every poll from now on fails. */
bool job_is_stopping(const Job *job);

/* As job_poll, for a loop of cheap steps, of which only one in many need ask. */
static inline Status
job_poll_step(Job *job, size_t step)
{
    return (step & 0xFFFF) == 0xFFFF ? job_poll(job) : STATUS_SUCCESS;
}

/*
 * Parallel loops report their progress themselves; a long serial loop uses these two. They do
 * nothing inside a task, whose own loop is the stage.
 */
void job_begin_stage(Job *job, size_t steps);
void job_set_steps_done(Job *job, size_t steps);

/* Until it is called again: says how much work follows each stage, as a multiple of that stage. */
void job_expect_later_work(Job *job, double multiple);

/*
 * For a serial loop whose rounds are whole computations, each with stages of its own. Call it
 * before each round, with a guess at the rounds left if need be, and with none left at the end.
 */
void job_set_rounds(Job *job, size_t done, size_t left);

/* ---- Errors and warnings. The hint may be NULL. ---- */

void job_record_error(Job *job, Status status, const char *hint, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Macros, so that compilers and analysers see which status comes back. */
#define job_fail_hint(job, status, hint, ...)                                                      \
    (job_record_error(job, status, hint, __VA_ARGS__), (status))
#define job_fail(job, status, ...) job_fail_hint(job, status, NULL, __VA_ARGS__)

/* A warning that repeats an earlier one is dropped. */
void job_warn(Job *job, const char *hint, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* ---- Memory, aligned for any vector. These give NULL, with the error recorded, on failure. ----
 */

void *job_allocate(Job *job, size_t count, size_t size);
void *job_allocate_zeroed(Job *job, size_t count, size_t size);

/* Moves an array, or NULL, to a block of another length. */
void *job_resize(Job *job, void *memory, size_t count, size_t size);

/* Takes NULL, or memory of this very job. */
void job_free(Job *job, const void *memory);

/*
 * Faulting in a large array 4 kB at a time costs more than most passes over it. The job's memory
 * gets this advice already; it is for large arrays of the host's.
 */
void prefer_huge_pages(void *memory, size_t bytes);

static inline Status
job_allocation_failure(const Job *job)
{
    return job->status != STATUS_SUCCESS ? job->status : STATUS_OUT_OF_MEMORY;
}

/* TRY(ALLOCATE(job, array, count)) points `array` at room for `count` of its elements. */
#define JOB_ASSIGN(job, array, memory)                                                             \
    (((array) = (memory)) != NULL ? STATUS_SUCCESS : job_allocation_failure(job))
#define ALLOCATE(job, array, count)                                                                \
    JOB_ASSIGN(job, array, job_allocate(job, count, sizeof *(array)))
#define ALLOCATE_ZEROED(job, array, count)                                                         \
    JOB_ASSIGN(job, array, job_allocate_zeroed(job, count, sizeof *(array)))
#define RESIZE(job, array, count)                                                                  \
    JOB_ASSIGN(job, array, job_resize(job, array, count, sizeof *(array)))

#endif
