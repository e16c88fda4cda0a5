#include <string.h>

#include "core/base/parallel.h"
#include "core/base/sort.h"
#include "core/base/words.h"
#include "support/fixtures.h"

/* ---- Memory ---- */

static void
memory_beyond_the_cap_is_refused_and_freed_memory_counts_again(void **state)
{
    Job *job = *state;
    double *first, *second;

    job->host.max_memory = 1 << 20;
    assert_success(job, ALLOCATE(job, first, 100000));
    assert_int_equal((uintptr_t) first % 64, 0);
    assert_int_equal(ALLOCATE(job, second, 100000), STATUS_LIMIT_EXCEEDED);
    assert_non_null(strstr(job->error.text, "at least 2 MB"));
    assert_int_equal(ALLOCATE(job, second, SIZE_MAX / 4), STATUS_LIMIT_EXCEEDED);
    job_free(job, first);
    assert_success(job, ALLOCATE(job, second, 100000));
}

static void *
refuse_memory(size_t bytes)
{
    (void) bytes;
    return NULL;
}

static void
a_host_without_memory_gives_an_error(void **state)
{
    Job *job = *state;
    double *values;

    job->host.allocate = refuse_memory;
    assert_int_equal(ALLOCATE_ZEROED(job, values, 10), STATUS_OUT_OF_MEMORY);
}

static void
a_message_is_never_cut_inside_a_character(void **state)
{
    Job *job = *state;
    char label[901] = "";

    for (size_t i = 0; i < 900; i += 3)
        memcpy(label + i, "\xE2\x82\xAC", 4);
    job_warn(job, NULL, "%s", label);
    job_warn(job, NULL, "%s", label);
    assert_int_equal(job->warning_count, 1);
    assert_int_equal(strlen(job->warnings[0].text), 510);
}

/* ---- Threads ---- */

/* Terms of such different sizes that another order of adding gives other bits. */
static Status
add_wild_terms(Job *job, void *context, size_t first, size_t end, double *sums)
{
    double *scratch;

    (void) context;
    TRY(ALLOCATE(job, scratch, 100));
    for (size_t i = first; i < end; i++)
    {
        /* Some chunks are slow, so that the others finish out of turn. */
        for (size_t repeat = first % 7 == 0 ? 200 : 1; repeat > 0; repeat--)
            sums[1] += sin((double) (i + repeat));
        sums[0] += 1;
        sums[1] += exp(30 * sin((double) i));
    }
    return STATUS_SUCCESS;
}

static void
sums_have_the_same_bits_on_any_number_of_threads(void **state)
{
    Job *job = *state;
    double serial[2] = {0};

    job->host.threads = 1;
    assert_success(job, parallel_sum(job, 10001, 10, add_wild_terms, NULL, 2, serial));
    assert_close(serial[0], 10001, 0);
    for (job->host.threads = 2; job->host.threads < 9; job->host.threads++)
    {
        double threaded[2] = {0};

        assert_success(job, parallel_sum(job, 10001, 10, add_wild_terms, NULL, 2, threaded));
        assert_memory_equal(serial, threaded, sizeof serial);
    }
    assert_int_equal(job->memory_used, 0);
}

static Status
fail_from_item_40(Job *job, void *context, size_t first, size_t end)
{
    (void) context;
    (void) end;
    return first >= 40 ? job_fail(job, STATUS_INVALID_ARGUMENT, "item %zu", first) : STATUS_SUCCESS;
}

static void
the_first_failing_chunk_is_the_one_reported(void **state)
{
    Job *job = *state;

    job->host.threads = 4;
    for (int repeat = 0; repeat < 50; repeat++)
    {
        assert_int_equal(parallel_for(job, 100, 1, fail_from_item_40, NULL),
                         STATUS_INVALID_ARGUMENT);
        assert_string_equal(job->error.text, "item 40");
    }
}

static int polls_until_stop;

static bool
stop_soon(void)
{
    return --polls_until_stop <= 0;
}

/* Endless on a helper thread. On the host's thread it ends as soon as a helper has begun. */
static Status
work_without_end(Job *job, void *context, size_t first, size_t end)
{
    atomic_bool *helper_began = context;

    (void) first;
    (void) end;
    if (job->host.should_stop != NULL)
    {
        while (!*helper_began)
            continue;
        return STATUS_SUCCESS;
    }
    for (*helper_began = true;;)
        TRY(job_poll(job));
}

static void
a_cancel_reaches_a_helper_while_the_host_waits(void **state)
{
    Job *job = *state;
    atomic_bool helper_began = false;

    polls_until_stop = 4;
    job->host.should_stop = stop_soon;
    assert_int_equal(parallel_for(job, 2, 1, work_without_end, &helper_began), STATUS_CANCELLED);
}

/* ---- Sorting and words ---- */

static void
sorting_is_ordered_and_stable_for_any_spread_of_keys(void **state)
{
    static const size_t counts[] = {0, 1, 24, 25, 1000, 131071, 131072, 524289};
    Job *job = *state;
    uint64_t seed = 1;

    for (size_t trial = 0; trial < 3 * COUNT_OF(counts); trial++)
    {
        size_t count = counts[trial / 3];
        SortItem *items;
        double *values;

        assert_success(job, ALLOCATE(job, items, count));
        assert_success(job, ALLOCATE(job, values, count));
        for (size_t i = 0; i < count; i++)
        {
            double u = test_random(&seed) - 0.5;
            const double spreads[] = {u, floor(20 * u), copysign(exp(2000 * fabs(u) - 500), u)};

            values[i] = spreads[trial % 3];
            items[i] = (SortItem){sort_key_of_double(values[i]), i};
        }
        assert_success(job, sort_items(job, items, count));
        for (size_t i = 1; i < count; i++)
        {
            double before = values[items[i - 1].payload], here = values[items[i].payload];

            assert_true(before < here ||
                        (before == here && items[i - 1].payload < items[i].payload));
        }
    }
}

static void
words_ignore_case_and_separators(void **state)
{
    static const Word words[] = {{"two-sided", 1}, {"both", 1}, {"regular", 2}, {NULL, 0}};
    Job *job = *state;
    int value = 0;

    assert_success(job, word_find(job, "alternative", " Two.Sided ", 11, words, &value));
    assert_int_equal(value, 1);
    assert_int_equal(word_find(job, "alternative", "two", 3, words, &value),
                     STATUS_INVALID_ARGUMENT);
    assert_non_null(strstr(job->error.text, "one of \"two-sided\", \"regular\""));
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(memory_beyond_the_cap_is_refused_and_freed_memory_counts_again),
        JOB_TEST(a_host_without_memory_gives_an_error),
        JOB_TEST(a_message_is_never_cut_inside_a_character),
        JOB_TEST(sums_have_the_same_bits_on_any_number_of_threads),
        JOB_TEST(the_first_failing_chunk_is_the_one_reported),
        JOB_TEST(a_cancel_reaches_a_helper_while_the_host_waits),
        JOB_TEST(sorting_is_ordered_and_stable_for_any_spread_of_keys),
        JOB_TEST(words_ignore_case_and_separators),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
