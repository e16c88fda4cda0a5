#include "core/envelope/pool.h"

#include "core/base/sort.h"
#include "core/numeric/weighted_mean.h"

/* Below this effective number, what uneven weights cost in degrees of freedom shows. */
#define FEW_CURVES 6

static double
sort_field(const ReplicateValue *value, size_t pass)
{
    return (double[]){value->weight, value->theo, value->estimate, value->r}[pass];
}

/* By r, and then by every other field, so that the sums do not depend on the order of the rows. */
static Status
sort_values(Job *job, const ReplicateValue *values, size_t count, SortItem *order)
{
    for (size_t pass = 0; pass < 4; pass++)
    {
        for (size_t i = 0; i < count; i++)
        {
            size_t row = pass == 0 ? i : order[i].payload;

            TRY(job_poll_step(job, i));
            order[i] = (SortItem){sort_key_of_double(sort_field(&values[row], pass)), row};
        }
        TRY(sort_items(job, order, count));
    }
    return STATUS_SUCCESS;
}

/* Curves on different grids would be averaged over whichever of them happen to share a distance. */
static Status
count_replicates(Job *job, const SortItem *order, size_t count, size_t *replicates)
{
    *replicates = 0;
    for (size_t first = 0, end; first < count; first = end)
    {
        for (end = first; end < count && order[end].key == order[first].key; end++)
            TRY(job_poll_step(job, end));
        if (first > 0 && end - first != *replicates)
            return job_fail_hint(
                job, STATUS_INVALID_ARGUMENT,
                "Give every curve the same rmax or r, and keep the rows whose estimate is NULL.",
                "the curves have different distances: %zu of them have r = %.15g, but %zu r = "
                "%.15g",
                *replicates, double_of_sort_key(order[0].key), end - first,
                double_of_sort_key(order[first].key));
        *replicates = end - first;
    }
    return STATUS_SUCCESS;
}

static bool
contributes(const ReplicateValue *value)
{
    return value->weight > 0 && !isnan(value->estimate);
}

/* Differences from one of the values keep the mean of equal values exact. */
typedef struct Mean
{
    double origin, sums[SUM_COUNT];
} Mean;

static void
add_to_mean(Mean *mean, double value, double weight)
{
    if (isnan(value))
        return;
    if (isnan(mean->origin))
        mean->origin = value;
    add_weighted(mean->sums, weight, value - mean->origin);
}

static double
mean_value(const Mean *mean)
{
    return mean->origin + ratio_or_nan(mean->sums[SUM_W_D], mean->sums[SUM_W]);
}

static Status
pool_distance(Job *job, const ReplicateValue *values, const SortItem *order, size_t count,
              Quantile *quantile, BandRow *row)
{
    const ReplicateValue *heaviest = NULL;

    for (size_t i = 0; i < count; i++)
    {
        const ReplicateValue *value = &values[order[i].payload];

        TRY(job_poll_step(job, i));
        if (contributes(value) && (heaviest == NULL || value->weight > heaviest->weight))
            heaviest = value;
    }

    Mean estimate = {.origin = heaviest != NULL ? heaviest->estimate : NAN}, theo = {.origin = NAN};
    double used = 0;

    for (size_t i = 0; i < count; i++)
    {
        const ReplicateValue *value = &values[order[i].payload];

        TRY(job_poll_step(job, i));
        if (heaviest == NULL)
            add_to_mean(&theo, value->theo, 1);
        else if (contributes(value))
        {
            used++;
            add_to_mean(&estimate, value->estimate, value->weight / heaviest->weight);
            add_to_mean(&theo, value->theo, value->weight / heaviest->weight);
        }
    }

    double r = values[order->payload].r, mean = mean_value(&estimate);
    double margin =
        effective_count(estimate.sums) > 1 ? margin_of_mean(estimate.sums, quantile) : NAN;

    if (!isnan(margin) && effective_count(estimate.sums) < smaller(FEW_CURVES, 0.9 * used))
        job_warn(
            job, "Pool more curves, or give them equal weights.",
            "the weights are uneven among few curves, so the band can be wider than it need be");
    *row = (BandRow){{r, mean, mean_value(&theo), mean, mean - margin, mean + margin, NAN}};
    return job_poll(job);
}

Status
pool_curves(Job *job, const ReplicateValue *values, size_t count, BandRow **rows, size_t *row_count)
{
    size_t replicates, unweighted = 0;
    Quantile quantile = {0};
    SortItem *order;

    TRY(ALLOCATE(job, order, count));
    TRY(sort_values(job, values, count, order));
    TRY(count_replicates(job, order, count, &replicates));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        unweighted += isnan(values[i].weight) && !isnan(values[i].estimate);
    }
    if (unweighted > 0)
        job_warn(job, NULL, "left out %zu of %zu rows, whose weight is NULL", unweighted, count);
    if (replicates <= 1)
        job_warn(job, "If the rows are of several curves, give those the same rmax or r.",
                 "there is no band, because each distance has only one row");
    *row_count = count / size_max(replicates, 1);
    TRY(ALLOCATE(job, *rows, *row_count));
    for (size_t k = 0; k < *row_count; k++)
        TRY(pool_distance(job, values, order + k * replicates, replicates, &quantile, *rows + k));
    job_free(job, order);
    return STATUS_SUCCESS;
}
