/* What the core does when the system has no more threads, or no more memory. */
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/parallel.h"
#include "core/base/stored.h"
#include "core/partial/quadrat_partial.h"
#include "support/fixtures.h"

/* ---- Threads. The linker sends the core's calls of pthread_create here. ---- */

static int threads_left, threads_refused;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
extern __typeof__(pthread_create) __real_pthread_create, __wrap_pthread_create;

int
__wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                      void *argument)
{
    if (threads_left == 0)
    {
        threads_refused++;
        return EAGAIN;
    }
    threads_left--;
    return __real_pthread_create(thread, attributes, run, argument);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* The second sum's terms differ so in size that another order of adding gives other bits. */
static Status
add_terms(Job *job, void *context, size_t first, size_t end, double *sums)
{
    (void) context;
    for (size_t i = first; i < end; i++)
    {
        sums[0] += (double) i;
        sums[1] += exp(30 * sin((double) i));
    }
    return job_poll(job);
}

static void
a_loop_gives_the_same_bits_on_the_threads_that_it_gets(void **state)
{
    Job *job = *state;
    double serial[2] = {0};

    job->host.threads = 1;
    assert_success(job, parallel_sum(job, 10001, 10, add_terms, NULL, 2, serial));
    assert_close(serial[0], 10001.0 * 10000 / 2, 0);
    job->host.threads = 5;
    for (int granted = 0; granted < 4; granted++)
    {
        double sums[2] = {0};

        threads_left = granted;
        threads_refused = 0;
        assert_success(job, parallel_sum(job, 10001, 10, add_terms, NULL, 2, sums));
        assert_int_equal(threads_refused, 1);
        assert_memory_equal(serial, sums, sizeof sums);
    }
}

/* ---- A host that jumps out of the core, as PostgreSQL does with an error ---- */

static jmp_buf way_out;
static _Thread_local bool is_in_inner_task;
static atomic_int helpers_in_task;

static bool
jump_from_inner_task(void)
{
    if (!is_in_inner_task)
        return false;
    is_in_inner_task = false;
    parallel_abandon();
    longjmp(way_out, 1);
}

/* The host's thread polls only once each helper is in here, and they stay until they are stopped.
 */
static Status
hold_memory(Job *job, void *context, size_t first, size_t end)
{
    int helpers = *(const int *) context;
    bool is_helper = job->host.should_stop == NULL;
    double *held;

    TRY(ALLOCATE(job, held, end - first));
    helpers_in_task += is_helper;
    while (helpers_in_task < helpers && !job_is_stopping(job))
        sched_yield();
    is_in_inner_task = true;
    while (!job_is_stopping(job))
        sched_yield();
    helpers_in_task -= is_helper;
    return job_poll(job);
}

static Status
hold_memory_and_loop(Job *job, void *context, size_t first, size_t end)
{
    double *held;

    TRY(ALLOCATE(job, held, end - first));
    return parallel_for(job, 100, 10, hold_memory, context);
}

static void
jump_out_of_two_loops(Job *job, int helpers)
{
    threads_left = helpers;
    job->host.threads = helpers + 1;
    job->host.should_stop = jump_from_inner_task;
    if (setjmp(way_out) == 0)
        fail_msg("the loop returned %d",
                 parallel_for(job, 100, 10, hold_memory_and_loop, &helpers));
}

static void
abandoned_loops_leave_no_thread_and_no_memory(void **state)
{
    const Job *parent = *state;

    for (int helpers = 0; helpers < 3; helpers++)
    {
        Job job;

        job_begin(&job, &parent->host);
        jump_out_of_two_loops(&job, helpers);
        assert_int_equal(helpers_in_task, 0);
        job_end(&job);
        assert_int_equal(job.memory_used, 0);
    }
}

/* ---- Allocations that only values from another machine need, so that no query reaches them ----
 */

static int allocations_left;

static void *
allocate_while_granted(size_t bytes)
{
    return allocations_left-- > 0 ? malloc(bytes) : NULL;
}

static void
an_array_that_must_be_copied_is_read_or_refused(void **state)
{
    Job *job = *state;
    _Alignas(double) const uint8_t bytes[13] = {[11] = 0xF8, [12] = 0x3F};
    ByteReader reader = {.data = bytes + 1, .length = 12, .position = 4}, again = reader;
    const double *number = stored_read_array(job, &reader, 1, 8);

    assert_close(number != NULL ? *number : NAN, 1.5, 0);
    job->host.allocate = allocate_while_granted;
    allocations_left = 0;
    assert_null(stored_read_array(job, &again, 1, 8));
    assert_int_equal(job->status, STATUS_OUT_OF_MEMORY);
}

static void
a_region_that_is_spelled_otherwise_is_adopted_or_refused(void **state)
{
    Job *job = *state;
    Partial lesser, greater;
    uint8_t *bytes;

    assert_success(job, partial_begin(job, &quadrat_partial_kind, test_region(job, 0),
                                      (double[PARTIAL_MAX_SETTINGS]){2, 2}, NULL, &lesser));
    assert_success(job,
                   partial_begin(job, lesser.kind, lesser.region, lesser.settings, NULL, &greater));

    /* The extra byte stands for projected polygons that another C library has rounded. */
    size_t length = lesser.stored_region.length;

    assert_success(job, ALLOCATE_ZEROED(job, bytes, length + 1));
    greater.stored_region = (ByteReader){.data = memcpy(bytes, lesser.stored_region.data, length),
                                         .length = length + 1};

    Status status;
    int granted = 0;

    job->host.allocate = allocate_while_granted;
    do
    {
        assert_int_equal(greater.stored_region.length, length + 1);
        allocations_left = granted++;
        status = partial_merge(job, &greater, &lesser);
    } while (status == STATUS_OUT_OF_MEMORY);
    assert_success(job, status);
    assert_true(granted > 1);
    assert_int_equal(greater.stored_region.length, length);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(a_loop_gives_the_same_bits_on_the_threads_that_it_gets),
        JOB_TEST(abandoned_loops_leave_no_thread_and_no_memory),
        JOB_TEST(an_array_that_must_be_copied_is_read_or_refused),
        JOB_TEST(a_region_that_is_spelled_otherwise_is_adopted_or_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
