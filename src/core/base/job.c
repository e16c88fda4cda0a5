#include "core/base/job.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "core/base/numeric.h"

/* AddressSanitizer must be told that the padding of a block is out of bounds. */
#ifdef WITH_ADDRESS_SANITIZER
#include <sanitizer/asan_interface.h>
#define FORBID(memory, bytes) __asan_poison_memory_region(memory, bytes)
#else
#define FORBID(memory, bytes) ((void) 0)
#endif

#define ALIGNMENT 64
#define MEGABYTE ((size_t) 1 << 20)
#define HUGE_PAGE (2 * MEGABYTE)

/* The share done goes back only if it proves to have been too high by more than this. */
#define SHARE_JITTER 0.05

/* Stands just before the memory that the caller sees. */
struct JobBlock
{
    JobBlock *previous;
    JobBlock *next;
    void *allocation;
    size_t bytes;
    char guard[32]; /* what a small negative index hits */
};

static double
seconds_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double) now.tv_sec + 1e-9 * (double) now.tv_nsec;
}

void
job_begin(Job *job, const JobHost *host)
{
    job->host = *host;
    job->root = job;
    atomic_init(&job->stopping, false);
    atomic_init(&job->memory_used, 0);
    job->progress = (Progress){.job_began = NAN};
    job->blocks = NULL;
    job->status = STATUS_SUCCESS;
    job->error.text[0] = job->error.hint[0] = '\0';
    job->warning_count = 0;
}

void
job_end(Job *job)
{
    while (job->blocks != NULL)
        job_free(job, job->blocks + 1);
}

void
job_begin_stage(Job *job, size_t steps)
{
    if (job != job->root || job->host.report_progress == NULL)
        return;
    job->progress.stage_began = seconds_now();
    job->progress.steps = steps;
    job->progress.steps_done = 0;
}

void
job_set_steps_done(Job *job, size_t steps)
{
    if (job == job->root)
        atomic_store_explicit(&job->progress.steps_done, steps, memory_order_relaxed);
}

void
job_expect_later_work(Job *job, double multiple)
{
    job->progress.later_work = multiple;
}

void
job_set_rounds(Job *job, size_t done, size_t left)
{
    if (job != job->root || job->host.report_progress == NULL)
        return;
    if (done == 0)
        job->progress.rounds_began = seconds_now();
    job->progress.rounds_done = done;
    job->progress.rounds_left = left;
}

static double
seconds_left(const Progress *progress, double now)
{
    double done = (double) progress->steps_done;

    if (progress->rounds_left > 0)
        return (now - progress->rounds_began) *
               ratio_or_nan(progress->rounds_left, progress->rounds_done);

    /* A job that outlasts its stage has work that nothing has counted. */
    double left = progress->steps * (1 + progress->later_work) - done;

    return left > 0 ? (now - progress->stage_began) * ratio_or_nan(left, done) : NAN;
}

static void
report_progress_if_due(const JobHost *host, Progress *progress)
{
    double now = seconds_now();

    if (isnan(progress->job_began))
        progress->job_began = progress->last_report = now;
    if (now - progress->last_report < host->progress_interval)
        return;

    double spent = now - progress->job_began, left = seconds_left(progress, now);
    double share = spent / (spent + left);

    progress->last_report = now;
    if (share > progress->share_done || share < progress->share_done - SHARE_JITTER)
        progress->share_done = share;
    host->report_progress(progress->share_done, left);
}

bool
job_is_stopping(const Job *job)
{
    if (job->host.should_stop != NULL && job->host.should_stop())
        atomic_store(&job->root->stopping, true);
    return atomic_load_explicit(&job->root->stopping, memory_order_relaxed);
}

Status
job_poll(Job *job)
{
    if (job->host.report_progress != NULL)
        report_progress_if_due(&job->host, &job->root->progress);
    if (job_is_stopping(job))
        return job_fail(job, STATUS_CANCELLED, "the computation was cancelled");
    return STATUS_SUCCESS;
}

/* Drops a UTF-8 sequence that truncation has cut, which would make the message unsendable. */
static void
drop_last_character(char *text)
{
    size_t length = strlen(text);

    while (length > 0 && (text[length - 1] & 0xC0) == 0x80)
        length--;
    text[length > 0 ? length - 1 : 0] = '\0';
}

static void __attribute__((format(printf, 3, 0)))
write_message(Message *message, const char *hint, const char *format, va_list arguments)
{
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): both callers start the list */
    if (vsnprintf(message->text, sizeof message->text, format, arguments) >=
        (int) sizeof message->text)
        drop_last_character(message->text);
    if (snprintf(message->hint, sizeof message->hint, "%s", hint != NULL ? hint : "") >=
        (int) sizeof message->hint)
        drop_last_character(message->hint);
}

void
job_record_error(Job *job, Status status, const char *hint, const char *format, ...)
{
    va_list arguments;

    job->status = status;
    va_start(arguments, format);
    write_message(&job->error, hint, format, arguments);
    va_end(arguments);
}

void
job_warn(Job *job, const char *hint, const char *format, ...)
{
    va_list arguments;

    if (job->warning_count == JOB_MAX_WARNINGS)
        return;

    Message *warning = &job->warnings[job->warning_count];

    va_start(arguments, format);
    write_message(warning, hint, format, arguments);
    va_end(arguments);
    for (int i = 0; i < job->warning_count; i++)
        if (strcmp(job->warnings[i].text, warning->text) == 0)
            return;
    job->warning_count++;
}

static bool
reserve_memory(Job *job, size_t count, size_t size)
{
    atomic_size_t *used = &job->root->memory_used;
    size_t limit = job->host.max_memory;

    if (count <= limit / size)
    {
        if (atomic_fetch_add(used, count * size) <= limit - count * size)
            return true;
        atomic_fetch_sub(used, count * size);
    }
    job_record_error(
        job, STATUS_LIMIT_EXCEEDED,
        "Ask for a coarser or smaller result, or have a superuser raise pointpattern.max_memory.",
        "this call needs at least %.0f MB of memory, but pointpattern.max_memory is %.0f MB",
        ceil(((double) count * size + atomic_load(used)) / MEGABYTE), (double) limit / MEGABYTE);
    return false;
}

void
prefer_huge_pages(void *memory, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    if (bytes < HUGE_PAGE)
        return;

    /* From the start of its page: a mapping that the advice split could no longer grow in place. */
    size_t lead = (uintptr_t) memory % (size_t) sysconf(_SC_PAGESIZE);

    (void) madvise((char *) memory - lead, lead + bytes, MADV_HUGEPAGE);
#else
    (void) memory;
    (void) bytes;
#endif
}

void *
job_allocate(Job *job, size_t count, size_t size)
{
    if (!reserve_memory(job, count, size))
        return NULL;

    /* A large block lies on whole huge pages, unless it would barely enter the last. */
    size_t bytes = count * size;
    size_t alignment = bytes >= HUGE_PAGE ? HUGE_PAGE : ALIGNMENT;
    size_t room = bytes >= HUGE_PAGE ? (bytes + HUGE_PAGE * 3 / 4) / HUGE_PAGE * HUGE_PAGE : 0;
    size_t padded = sizeof(JobBlock) + alignment + size_max(bytes, room);
    char *allocation = job->host.allocate(padded);

    if (allocation == NULL)
    {
        atomic_fetch_sub(&job->root->memory_used, bytes);
        job_record_error(job, STATUS_OUT_OF_MEMORY, NULL, "out of memory on a request of %zu bytes",
                         bytes);
        return NULL;
    }

    char *memory = allocation + sizeof(JobBlock);

    memory += -(uintptr_t) memory % alignment;
    prefer_huge_pages(memory, room);

    JobBlock *block = (JobBlock *) memory - 1;

    *block = (JobBlock){.next = job->blocks, .allocation = allocation, .bytes = bytes};
    if (block->next != NULL)
        block->next->previous = block;
    job->blocks = block;
    FORBID(block->guard, sizeof block->guard);
    FORBID(memory + bytes, (size_t) (allocation + padded - memory) - bytes);
    return memory;
}

/* With zeros if there is no source. Touching gigabytes takes longer than a cancel may wait. */
static void *
fill_block(Job *job, char *memory, const char *source, size_t bytes)
{
    const size_t piece = 2 * MEGABYTE;

    for (size_t done = 0; memory != NULL && done < bytes; done += piece)
    {
        if (done > 0 && job_poll(job) != STATUS_SUCCESS)
            return NULL;
        if (source != NULL)
            memcpy(memory + done, source + done, size_min(piece, bytes - done));
        else
            memset(memory + done, 0, size_min(piece, bytes - done));
    }
    return memory;
}

void *
job_allocate_zeroed(Job *job, size_t count, size_t size)
{
    char *memory = job_allocate(job, count, size);

    return fill_block(job, memory, NULL, count * size);
}

void *
job_resize(Job *job, void *memory, size_t count, size_t size)
{
    void *moved = job_allocate(job, count, size);

    if (moved != NULL && memory != NULL)
    {
        moved = fill_block(job, moved, memory,
                           size_min(((JobBlock *) memory - 1)->bytes, count * size));
        job_free(job, memory);
    }
    return moved;
}

void
job_free(Job *job, const void *memory)
{
    if (memory == NULL)
        return;

    const JobBlock *block = (const JobBlock *) memory - 1;

    if (block == job->blocks)
        job->blocks = block->next;
    else
        block->previous->next = block->next;
    if (block->next != NULL)
        block->next->previous = block->previous;
    atomic_fetch_sub(&job->root->memory_used, block->bytes);
    job->host.release(block->allocation);
}
