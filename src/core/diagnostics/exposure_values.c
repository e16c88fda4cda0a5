/* Choosing values of a covariate: equal steps, and quantiles. */
#include "core/base/sort.h"
#include "core/diagnostics/exposure.h"

/* Six passes that each cut a bracket this often tell any two doubles apart. */
#define CUTS_PER_BRACKET 2048
#define MAX_PASSES 6

/* Of the whole exposure. */
#define NEGLIGIBLE_SHARE 1e-7

Status
make_distinct(Job *job, double *values, size_t *count)
{
    size_t kept = 0;

    TRY(sort_doubles(job, values, *count));
    for (size_t i = 0; i < *count; i++)
    {
        TRY(job_poll_step(job, i));
        if (kept == 0 || values[i] != values[kept - 1])
            values[kept++] = values[i];
    }
    *count = kept;
    return STATUS_SUCCESS;
}

Status
exposure_steps(Job *job, const Exposure *exposure, size_t steps, double **values, size_t *count)
{
    double range = exposure->high - exposure->low;

    *count = isnan(range) ? 0 : steps + 1;
    TRY(ALLOCATE(job, *values, *count));
    for (size_t k = 0; k < *count; k++)
        (*values)[k] = k < steps ? exposure->low + range * ((double) k / steps) : exposure->high;
    return make_distinct(job, *values, count);
}

Status
covariate_curve_begin(Job *job, const Exposure *exposure, size_t steps, CovariateCurve *curve)
{
    TRY(exposure_steps(job, exposure, steps, &curve->z, &curve->count));
    TRY(ALLOCATE(job, curve->value, 3 * curve->count));
    fill_doubles(curve->value, 3 * curve->count, NAN);
    curve->lo = curve->value + curve->count;
    curve->hi = curve->lo + curve->count;
    return STATUS_SUCCESS;
}

/* Two values about a quantile, and the share of the exposure at or below each. */
typedef struct Bracket
{
    double ends[2], shares[2];
} Bracket;

/* The steps are equal in the doubles' bits, so that a far outlier costs no accuracy. */
static void
cut_bracket(const Bracket *bracket, double *cuts)
{
    uint64_t first = sort_key_of_double(bracket->ends[0]);
    uint64_t length = sort_key_of_double(bracket->ends[1]) - first;
    uint64_t step = length / CUTS_PER_BRACKET + 1;

    for (size_t i = 0; i < CUTS_PER_BRACKET; i++)
        cuts[i] = i * step < length ? double_of_sort_key(first + i * step) : bracket->ends[1];
    cuts[CUTS_PER_BRACKET] = bracket->ends[1];
}

static Status
narrow_brackets(Job *job, const Exposure *exposure, size_t parts, Bracket *brackets, double *cuts)
{
    size_t count = (parts - 1) * (CUTS_PER_BRACKET + 1), k = 1;
    double *sums;

    for (size_t i = 0; i + 1 < parts; i++)
        cut_bracket(&brackets[i], cuts + i * (CUTS_PER_BRACKET + 1));
    TRY(make_distinct(job, cuts, &count));
    TRY(exposure_by_class(job, exposure, cuts, count, &intensity_measure, &sums));
    TRY(accumulate_classes(job, sums, count, 1));
    for (size_t i = 0; i + 1 < parts; i++)
    {
        double total = sums[2 * count];

        while (k + 1 < count && sums[2 * k + 1] < total * (i + 1) / parts)
            k++;
        brackets[i] =
            (Bracket){{cuts[k - 1], cuts[k]}, {sums[2 * k - 1] / total, sums[2 * k + 1] / total}};
    }
    job_free(job, sums);
    return STATUS_SUCCESS;
}

static bool
are_narrow(const Bracket *brackets, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (brackets[i].shares[1] - brackets[i].shares[0] > NEGLIGIBLE_SHARE)
            return false;
    return true;
}

Status
exposure_breaks(Job *job, const Exposure *exposure, size_t parts, double *breaks, size_t *count)
{
    double *cuts, reached = 0;
    Bracket *brackets;

    *count = 0;
    if (!(exposure->low < exposure->high))
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, brackets, parts - 1));
    TRY(ALLOCATE(job, cuts, (parts - 1) * (CUTS_PER_BRACKET + 1)));
    for (size_t i = 0; i + 1 < parts; i++)
        brackets[i] = (Bracket){{nextafter(exposure->low, -INFINITY), exposure->high}, {0, 1}};
    for (int pass = 0; pass < MAX_PASSES && !are_narrow(brackets, parts - 1); pass++)
        TRY(narrow_brackets(job, exposure, parts, brackets, cuts));
    for (size_t i = 0; i + 1 < parts; i++)
    {
        const double *shares = brackets[i].shares;
        bool upper = shares[0] <= reached + NEGLIGIBLE_SHARE ||
                     (shares[1] < 1 - NEGLIGIBLE_SHARE &&
                      shares[0] + shares[1] <= 2.0 * (i + 1) / parts + NEGLIGIBLE_SHARE);

        if (shares[upper] <= reached + NEGLIGIBLE_SHARE || shares[upper] >= 1 - NEGLIGIBLE_SHARE)
            continue;
        breaks[(*count)++] = brackets[i].ends[upper];
        reached = shares[upper];
    }
    job_free(job, cuts);
    job_free(job, brackets);
    return STATUS_SUCCESS;
}
