#include "postgres.h"

#include <gsl/gsl_errno.h>
#include <limits.h>

#include "access/parallel.h"
#include "fmgr.h"
#include "miscadmin.h"
#include "optimizer/cost.h"
#include "utils/guc.h"

#include "pg/runtime/interrupts.h"
#include "pg/runtime/settings.h"

PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init(void); /* NOLINT: the name is PostgreSQL's, and 15 does not declare it */

#define DEFAULT_MAX_MEMORY_KB (2 * 1024 * 1024)
#define DEFAULT_PROGRESS_INTERVAL_MS 10000

static int threads_setting = 0;
static int max_threads_setting = 0;
static int max_memory_setting = DEFAULT_MAX_MEMORY_KB;
static int progress_interval_setting = DEFAULT_PROGRESS_INTERVAL_MS;
static int instruction_set_setting = CPU_AVX512;

static const struct config_enum_entry instruction_sets[] = {{"portable", CPU_PORTABLE, false},
                                                            {"avx2", CPU_AVX2, false},
                                                            {"avx512", CPU_AVX512, false},
                                                            {NULL, 0, false}};

/*
 * glibc hands freed memory back to the system once there is twice as much as the largest block that
 * it has mapped and freed. In a new backend that is so little that each small call would fault its
 * memory in anew, and a fit or a density of 3,600 points would take twice as long.
 *
 * This changes no setting of the process, as mallopt would: any query that frees a large block has
 * the same effect, and an operator's own malloc settings override it. It is not done on loading,
 * which may happen in the postmaster, and so for every backend.
 */
static void
let_malloc_keep_small_calls_memory(void)
{
    static bool done = false;

    if (done)
        return;

    void *volatile untouched = malloc((size_t) 2 << 20);

    free(untouched);
    done = true;
}

void
_PG_init(void)
{
    DefineCustomIntVariable("pointpattern.threads", "Sets the number of threads a call may use.",
                            "0 means max_parallel_workers_per_gather plus one. A call never uses "
                            "more threads than pointpattern.max_threads, or than there are cores.",
                            &threads_setting, 0, 0, 1024, PGC_USERSET, 0, NULL, NULL, NULL);
    DefineCustomIntVariable("pointpattern.max_threads",
                            "Sets the most threads that pointpattern.threads can give a call.",
                            "0 means max_worker_processes plus one.", &max_threads_setting, 0, 0,
                            1024, PGC_SUSET, 0, NULL, NULL, NULL);
    DefineCustomIntVariable("pointpattern.max_memory", "Sets the memory that one call may use.",
                            "A call that would need more is refused.", &max_memory_setting,
                            DEFAULT_MAX_MEMORY_KB, 64, MAX_KILOBYTES, PGC_SUSET, GUC_UNIT_KB, NULL,
                            NULL, NULL);
    DefineCustomIntVariable(
        "pointpattern.progress_interval", "Sets how often a long call reports its progress.",
        "0 turns the reports off.", &progress_interval_setting, DEFAULT_PROGRESS_INTERVAL_MS, 0,
        INT_MAX, PGC_USERSET, GUC_UNIT_MS, NULL, NULL, NULL);
    DefineCustomEnumVariable("pointpattern.max_instruction_set",
                             "Sets the widest vector instructions that a call may use.",
                             "A processor that lacks them uses the widest that it has.",
                             &instruction_set_setting, CPU_AVX512, instruction_sets, PGC_USERSET, 0,
                             NULL, NULL, NULL);
#if PG_VERSION_NUM >= 150000
    MarkGUCPrefixReserved("pointpattern");
#else
    EmitWarningsOnPlaceholders("pointpattern");
#endif

    /* GSL's own handler would abort the backend. */
    gsl_set_error_handler_off();
}

static int
thread_count(void)
{
    static int cores = 0;
    int wanted = threads_setting > 0 ? threads_setting : max_parallel_workers_per_gather + 1;
    int allowed = max_threads_setting > 0 ? max_threads_setting : max_worker_processes + 1;

    if (cores == 0)
        cores = cpu_core_count();
    return IsParallelWorker() ? 1 : Min(Min(wanted, allowed), cores);
}

size_t
max_memory_bytes(void)
{
    return (size_t) max_memory_setting * 1024;
}

void
begin_server_job(Job *job)
{
    int best = cpu_best_level();

    let_malloc_keep_small_calls_memory();

    /* Not palloc, which threads must not call. */
    job_begin(job, &(JobHost){.threads = thread_count(),
                              .max_memory = max_memory_bytes(),
                              .cpu = Min(best, instruction_set_setting),
                              .allocate = malloc,
                              .release = free,
                              .should_stop = interrupts_stop_job,
                              .report_progress =
                                  progress_interval_setting > 0 ? interrupts_report_progress : NULL,
                              .progress_interval = progress_interval_setting / 1000.0});
}
