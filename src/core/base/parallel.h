/*
 * Loops that run on several threads and give the same bits on any number of them.
 *
 * A loop over `count` items is cut into chunks of `chunk_size`. Choose that from the data, never
 * from the thread count, and so that a chunk is worth a tenth of a millisecond or more: a loop of
 * one chunk starts no thread. The job is polled between chunks; a task that can take over a few
 * milliseconds polls too.
 *
 * A task gets a job of its own. What it allocates is freed when it returns, its warnings are
 * dropped, and loops inside it run on its thread. If several tasks fail, the error of the first
 * chunk is the one reported.
 */
#ifndef CORE_BASE_PARALLEL_H
#define CORE_BASE_PARALLEL_H

#include "core/base/job.h"

/* A chunk size for items that take a few nanoseconds each. */
#define CHUNK_OF_CHEAP_ITEMS 65536

/* Works on the items from `first` up to, but not including, `end`. */
typedef Status (*ParallelTask)(Job *job, void *context, size_t first, size_t end);

Status parallel_for(Job *job, size_t count, size_t chunk_size, ParallelTask task, void *context);

/* The same, adding into `sums`, which start at zero for each chunk. */
typedef Status (*ParallelSumTask)(Job *job, void *context, size_t first, size_t end, double *sums);

/* Adds the `width` sums of every chunk to `totals`, in chunk order. */
Status parallel_sum(Job *job, size_t count, size_t chunk_size, ParallelSumTask task, void *context,
                    size_t width, double *totals);

/*
 * For a host that will not return from should_stop or report_progress, but jump or exit. Joins the
 * threads of the loops that the calling thread is in, and frees what their tasks hold.
 */
void parallel_abandon(void);

#endif
