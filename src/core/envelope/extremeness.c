#include "core/envelope/extremeness.h"

#include "core/base/numeric.h"
#include "core/base/parallel.h"
#include "core/base/sort.h"

typedef struct Ranking
{
    const CurveSet *set;
    Extremeness *result;
    CurveTest test;
    uint32_t *ranks; /* for each curve, twice its rank at each usable distance */
} Ranking;

static size_t
items_per_chunk(size_t values_per_item)
{
    return CHUNK_OF_CHEAP_ITEMS / 4 / (values_per_item + 1) + 1;
}

/* ---- Means and deviations ---- */

typedef struct Averaging
{
    const CurveSet *set;
    size_t first_curve;
} Averaging;

/* The sums are those of the values, and then the numbers of them. */
static Status
add_curves(Job *job, void *context, size_t first, size_t end, double *sums)
{
    const Averaging *work = context;
    size_t count = work->set->count;

    (void) job;
    for (size_t number = first; number < end; number++)
    {
        const double *curve = curve_set_curve(work->set, work->first_curve + number);

        for (size_t k = 0; k < count; k++)
        {
            sums[k] += isnan(curve[k]) ? 0 : curve[k];
            sums[count + k] += !isnan(curve[k]);
        }
    }
    return STATUS_SUCCESS;
}

Status
curve_set_mean(Job *job, const CurveSet *set, size_t first_curve, double **mean)
{
    TRY(ALLOCATE_ZEROED(job, *mean, 2 * set->count));
    TRY(parallel_sum(job, set->nsim + 1 - first_curve, 8 * items_per_chunk(set->count), add_curves,
                     &(Averaging){set, first_curve}, 2 * set->count, *mean));
    for (size_t k = 0; k < set->count; k++)
        (*mean)[k] = ratio_or_nan((*mean)[k], (*mean)[set->count + k]);
    return STATUS_SUCCESS;
}

static Status
score_deviations(Job *job, void *context, size_t first, size_t end)
{
    const Ranking *work = context;
    const Extremeness *result = work->result;

    (void) job;
    for (size_t number = first; number < end; number++)
    {
        const double *curve = curve_set_curve(work->set, number);
        double squares = 0, largest = 0;

        for (size_t i = 0; i < result->usable_count; i++)
        {
            double deviation = curve[result->usable[i]] - result->centre[result->usable[i]];

            squares += square(deviation);
            largest = larger(fabs(deviation), largest);
        }
        result->scores[number] = work->test == TEST_MAD ? largest : squares / result->usable_count;
    }
    return STATUS_SUCCESS;
}

/* ---- Extreme rank length (Myllymäki and others 2017) ---- */

static size_t
end_of_tie(const SortItem *items, size_t first, size_t count)
{
    size_t end = first + 1;

    while (end < count && items[end].key == items[first].key)
        end++;
    return end;
}

static Status
rank_at_distances(Job *job, void *context, size_t first, size_t end)
{
    const Ranking *work = context;
    size_t curves = work->set->nsim + 1, length = work->result->usable_count;
    SortItem *items;

    TRY(ALLOCATE(job, items, curves));
    for (size_t i = first; i < end; i++)
    {
        for (size_t number = 0; number < curves; number++)
            items[number] =
                (SortItem){sort_key_of_double(
                               curve_set_curve(work->set, number)[work->result->usable[i]] + 0.0),
                           number};
        TRY(sort_items(job, items, curves));
        for (size_t tie = 0, tie_end; tie < curves; tie = tie_end)
        {
            tie_end = end_of_tie(items, tie, curves);

            size_t from_below = tie + 1 + tie_end, from_above = 2 * (curves + 1) - from_below;

            for (size_t j = tie; j < tie_end; j++)
                work->ranks[items[j].payload * length + i] =
                    (uint32_t) size_min(from_below, from_above);
        }
    }
    return STATUS_SUCCESS;
}

static Status
sort_ranks_of_curves(Job *job, void *context, size_t first, size_t end)
{
    const Ranking *work = context;
    size_t length = work->result->usable_count;
    SortItem *items;

    TRY(ALLOCATE(job, items, length));
    for (uint32_t *ranks = work->ranks + first * length; ranks < work->ranks + end * length;
         ranks += length)
    {
        for (size_t i = 0; i < length; i++)
            items[i] = (SortItem){.key = ranks[i]};
        TRY(sort_items(job, items, length));
        for (size_t i = 0; i < length; i++)
            ranks[i] = (uint32_t) items[i].key;
    }
    return STATUS_SUCCESS;
}

/*
 * Orders the curves by their sorted ranks, as words in a dictionary. An item's key holds the place
 * at which its group of equals begins, and each round refines the groups by one more rank.
 */
static Status
order_by_ranks(Job *job, const Ranking *work, SortItem *items)
{
    size_t curves = work->set->nsim + 1, length = work->result->usable_count;
    bool any_tie = true;

    for (size_t number = 0; number < curves; number++)
        items[number] = (SortItem){0, number};
    for (size_t i = 0; i < length && any_tie; i++)
    {
        any_tie = false;
        TRY(job_poll(job));
        for (size_t group = 0, end; group < curves; group = end)
        {
            end = end_of_tie(items, group, curves);
            if (end - group == 1)
                continue;
            any_tie = true;
            for (size_t j = group; j < end; j++)
                items[j].key = work->ranks[items[j].payload * length + i];
            TRY(sort_items(job, items + group, end - group));
            for (size_t tie = group, tie_end; tie < end; tie = tie_end)
            {
                tie_end = end_of_tie(items, tie, end);
                for (size_t j = tie; j < tie_end; j++)
                    items[j].key = tie;
            }
        }
    }
    return STATUS_SUCCESS;
}

static Status
score_ranks(Job *job, Ranking *work)
{
    size_t curves = work->set->nsim + 1, length = work->result->usable_count;
    SortItem *items;

    TRY(ALLOCATE(job, work->ranks, curves * length));
    TRY(ALLOCATE(job, items, curves));
    TRY(parallel_for(job, length, items_per_chunk(curves), rank_at_distances, work));
    TRY(parallel_for(job, curves, items_per_chunk(length), sort_ranks_of_curves, work));
    TRY(order_by_ranks(job, work, items));
    for (size_t tie = 0, end; tie < curves; tie = end)
    {
        end = end_of_tie(items, tie, curves);
        for (size_t j = tie; j < end; j++)
            work->result->scores[items[j].payload] = (double) (curves - end) / curves;
    }
    job_free(job, items);
    job_free(job, work->ranks);
    return STATUS_SUCCESS;
}

Status
extremeness_measure(Job *job, const CurveSet *set, CurveTest test, Extremeness *result)
{
    Ranking work = {.set = set, .result = result, .test = test};
    double *mean;

    TRY(curve_set_mean(job, set, 0, &mean));
    *result = (Extremeness){.centre = set->centre != NULL ? set->centre : mean};
    TRY(ALLOCATE(job, result->usable, set->count));
    for (uint32_t k = 0; k < set->count; k++)
        if (mean[set->count + k] == set->nsim + 1 && !isnan(result->centre[k]))
            result->usable[result->usable_count++] = k;
    if (result->usable_count == 0 || set->nsim == 0)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, result->scores, set->nsim + 1));
    if (test == TEST_ERL)
        return score_ranks(job, &work);
    return parallel_for(job, set->nsim + 1, 8 * items_per_chunk(set->count), score_deviations,
                        &work);
}
