#include "core/testing/adjust.h"

#include "core/base/numeric.h"
#include "core/base/sort.h"

const Word adjustment_words[] = {
    {"bh", ADJUST_BH}, {"by", ADJUST_BY}, {"holm", ADJUST_HOLM}, {"fdr", ADJUST_BH}, {NULL, 0}};

/* Holm's is the greatest (m - j + 1) p_j over the ranks j up to the value's own. */
static Status
step_down(Job *job, const SortItem *ranked, size_t tests, double *p_values)
{
    double greatest = 0;

    for (size_t i = 0; i < tests; i++)
    {
        TRY(job_poll_step(job, i));
        greatest = larger((double) (tests - i) * double_of_sort_key(ranked[i].key), greatest);
        p_values[ranked[i].payload] = smaller(greatest, 1);
    }
    return STATUS_SUCCESS;
}

/* The others are the least factor m p_j / j over the ranks j from the value's own. */
static Status
step_up(Job *job, const SortItem *ranked, size_t tests, double factor, double *p_values)
{
    double least = 1;

    for (size_t rank = tests; rank > 0; rank--)
    {
        SortItem item = ranked[rank - 1];

        TRY(job_poll_step(job, rank));
        least = smaller(factor * tests / rank * double_of_sort_key(item.key), least);
        p_values[item.payload] = least;
    }
    return STATUS_SUCCESS;
}

Status
adjust_p_values(Job *job, Adjustment method, double *p_values, size_t count)
{
    SortItem *ranked;
    size_t tests = 0;
    double harmonic_sum = 0;

    TRY(ALLOCATE(job, ranked, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        if (isnan(p_values[i]))
            continue;
        ranked[tests++] = (SortItem){sort_key_of_double(p_values[i] + 0.0), i};
        harmonic_sum += 1.0 / tests;
    }
    TRY(sort_items(job, ranked, tests));
    if (method == ADJUST_HOLM)
        TRY(step_down(job, ranked, tests, p_values));
    else
        TRY(step_up(job, ranked, tests, method == ADJUST_BY ? harmonic_sum : 1, p_values));
    job_free(job, ranked);
    return STATUS_SUCCESS;
}
