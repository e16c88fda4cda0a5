#include "core/testing/dispersion.h"

#include <gsl/gsl_randist.h>

#include "core/base/parallel.h"
#include "core/tiles/joins.h"

/* Counts are pooled into classes in which at least so many tiles are expected. */
#define TILES_PER_CLASS 5

const char *const dispersion_names[INDEX_COUNT] = {
    "variance_to_mean", "cluster_size", "green", "lloyd_crowding", "lloyd_patchiness",
    "morisita",         "poisson_fit",  "moran", "geary"};

static double
two_sided(Tails tails)
{
    return p_value_for(ALTERNATIVE_TWO_SIDED, tails.upper, tails.lower);
}

/* ---- Indices of the counts' variance ---- */

/*
 * The chi-squared law needs enough pairs of points that share a tile, and Haldane's exact variance
 * of the statistic near its own 2 (m - 1). Tiles with tiny expected counts inflate that.
 */
static void
warn_of_sparse_counts(Job *job, double n, double m, double sum_of_inverses)
{
    double excess = sum_of_inverses - (m * m + 2 * m - 2) / n;

    if (n * n / m < 10 || excess > (m - 1) / 2)
        job_warn(job, "Use larger tiles, or pp_quadrat_test with nsim.",
                 "some expected counts are so small that the p-values may be inaccurate");
}

/* The pairs that share a tile, over their expected number. A cut tile counts by its area. */
static Status
morisita_index(Job *job, const QuadratCounts *counts, double *index)
{
    double pairs = 0;

    for (size_t tile = 0; tile < counts->tiles->count; tile++)
    {
        TRY(job_poll_step(job, tile));
        if (counts->expected[tile] > 0)
            pairs += counts->observed[tile] * (counts->observed[tile] - 1) / counts->expected[tile];
    }
    *index = ratio_or_nan(pairs, counts->counted - 1);
    return STATUS_SUCCESS;
}

static Status
variance_indices(Job *job, const QuadratCounts *counts, double m, Dispersion *indices)
{
    double n = counts->counted, sum_of_inverses = 0;
    double pearson = pearson_statistic(counts->observed, counts->expected, counts->tiles->count);
    double excess = pearson / (m - 1) - 1, p_value = two_sided(chi_squared_tails(pearson, m - 1));

    for (size_t tile = 0; tile < counts->tiles->count; tile++)
    {
        TRY(job_poll_step(job, tile));
        if (counts->expected[tile] > 0)
            sum_of_inverses += 1 / counts->expected[tile];
    }
    warn_of_sparse_counts(job, n, m, sum_of_inverses);
    indices[INDEX_VARIANCE_TO_MEAN] = (Dispersion){pearson / (m - 1), p_value};
    indices[INDEX_CLUSTER_SIZE] = (Dispersion){excess, p_value};
    indices[INDEX_GREEN] = (Dispersion){excess / (n - 1), p_value};
    indices[INDEX_CROWDING] = (Dispersion){n / m + excess, p_value};
    indices[INDEX_PATCHINESS] = (Dispersion){1 + excess * m / n, p_value};
    indices[INDEX_MORISITA].p_value = p_value;
    return morisita_index(job, counts, &indices[INDEX_MORISITA].value);
}

/* ---- Morisita's index at many scales ---- */

typedef struct Scales
{
    const Pattern *pattern;
    MorisitaScale *scales;
} Scales;

static Status
count_at_scale(Job *job, void *context, size_t number, size_t end)
{
    const Pattern *pattern = ((Scales *) context)->pattern;
    MorisitaScale *scale = &((Scales *) context)->scales[number];
    Tessellation grid;
    QuadratCounts counts;

    (void) end;
    scale->diameter = diagonal_of(pattern->region->box) / scale->side;
    TRY(tessellation_of_grid(job, pattern->region, scale->side, scale->side, &grid));
    TRY(quadrat_observe(job, &grid, &pattern->points, &counts));
    TRY(quadrat_expect_uniform(job, &counts));
    return morisita_index(job, &counts, &scale->index);
}

Status
morisita_scales(Job *job, const Pattern *pattern, MorisitaScale **scales, size_t *count)
{
    size_t finest = (size_t) clamp(sqrt(pattern->points.count), 2, MAX_MORISITA_SIDE);

    TRY(ALLOCATE(job, *scales, finest));
    *count = 0;

    /* Each grid costs a pass over the points, and beyond 64 the next differs too little to show. */
    for (size_t side = 2; side <= finest; side += side < 64 ? 1 : side / 16)
        (*scales)[(*count)++].side = side;
    return parallel_for(job, *count, 1, count_at_scale, &(Scales){pattern, *scales});
}

/* ---- The fit of the frequencies to Poisson's law ---- */

/* How many tiles hold a count, or one of a class of counts, and how many should. */
typedef struct Frequency
{
    double observed, expected;
    double squares; /* of the tiles' chances */
} Frequency;

/* A Poisson count is further than this from its mean less than once in 1e12 times. */
static double
poisson_reach(double mean)
{
    return 8 * sqrt(mean) + 12;
}

static void
expect_poisson_counts(const size_t *classes, Frequency *frequencies, double mean, double tiles)
{
    size_t k = (size_t) larger(mean - poisson_reach(mean), 0);
    size_t last = (size_t) (mean + poisson_reach(mean));
    double chance = gsl_ran_poisson_pdf((unsigned) k, mean), of_class = 0;

    for (; k <= last; k++)
    {
        of_class += chance;
        chance *= mean / (double) (k + 1);
        if (k < last && classes[k + 1] == classes[k])
            continue;
        frequencies[classes[k]].expected += tiles * of_class;
        frequencies[classes[k]].squares += tiles * square(of_class);
        of_class = 0;
    }
}

/* `classes` has that of each count up to `last`. A run of equal tiles shares one Poisson law. */
static Status
tally_frequencies(Job *job, const QuadratCounts *counts, const size_t *classes, size_t last,
                  Frequency **frequencies)
{
    size_t count = counts->tiles->count, run = 0;

    TRY(ALLOCATE_ZEROED(job, *frequencies, classes[last] + 1));
    for (size_t tile = 0; tile < count; tile++)
    {
        double mean = counts->expected[tile];

        TRY(job_poll_step(job, tile));
        if (mean == 0)
            continue;
        (*frequencies)[classes[size_min((size_t) counts->observed[tile], last)]].observed++;
        run++;
        if (tile + 1 < count && counts->expected[tile + 1] == mean)
            continue;
        TRY(job_poll(job));
        expect_poisson_counts(classes, *frequencies, mean, (double) run);
        run = 0;
    }
    return STATUS_SUCCESS;
}

static Status
pool_counts(Job *job, const QuadratCounts *counts, double m, size_t *classes, size_t last)
{
    double open = 0, rest = m;
    Frequency *frequencies;

    for (size_t k = 0; k <= last; k++)
    {
        TRY(job_poll_step(job, k));
        classes[k] = k;
    }
    TRY(tally_frequencies(job, counts, classes, last, &frequencies));
    for (size_t k = 0, class = 0; k <= last; k++)
    {
        TRY(job_poll_step(job, k));
        classes[k] = class;
        open += frequencies[k].expected;
        if (smaller(open, rest - open) < TILES_PER_CLASS)
            continue;
        class ++;
        rest -= open;
        open = 0;
    }
    job_free(job, frequencies);
    return STATUS_SUCCESS;
}

/*
 * The degrees of freedom are the statistic's mean, less 1 for the intensity. That is the classes
 * less 2 for equal tiles, and fewer where a tile's size all but decides its class.
 */
static Status
poisson_fit(Job *job, const QuadratCounts *counts, double m, Dispersion *index)
{
    double greatest = 0, statistic = 0, df = -1;
    Frequency *frequencies;
    size_t *classes;

    for (size_t tile = 0; tile < counts->tiles->count; tile++)
        greatest = larger(greatest, counts->expected[tile]);

    size_t last = (size_t) (greatest + poisson_reach(greatest));

    TRY(ALLOCATE(job, classes, last + 1));
    TRY(pool_counts(job, counts, m, classes, last));
    TRY(tally_frequencies(job, counts, classes, last, &frequencies));
    for (size_t class = 0; class <= classes[last]; class ++)
    {
        const Frequency *own = &frequencies[class];

        statistic += square(pearson_residual(own->observed, own->expected));
        df += 1 - own->squares / own->expected;
    }
    if (classes[last] >= 2)
        *index = (Dispersion){statistic, chi_squared_tails(statistic, larger(df, 1)).upper};
    job_free(job, frequencies);
    job_free(job, classes);
    return STATUS_SUCCESS;
}

/* ---- Autocorrelation between neighbouring tiles ---- */

typedef struct JoinSums
{
    double *z; /* the residuals less their mean; 0 for an absent tile */
    uint32_t *neighbours;
    double joins, products, squared_differences, squared_neighbours;
} JoinSums;

static void
add_join(void *context, size_t tile, size_t other)
{
    JoinSums *sums = context;

    sums->joins++;
    sums->products += sums->z[tile] * sums->z[other];
    sums->squared_differences += square(sums->z[tile] - sums->z[other]);
    sums->squared_neighbours += 2.0 * sums->neighbours[tile]++ + 1;
    sums->squared_neighbours += 2.0 * sums->neighbours[other]++ + 1;
}

/* No p-value where every arrangement of the counts gives the same index. */
static Dispersion
normal_index(double value, double mean, double variance, double m)
{
    if (m < 4 || !(variance > 1e-10 / m))
        return (Dispersion){value, NAN};
    return (Dispersion){value, two_sided(normal_tails((value - mean) / sqrt(variance)))};
}

/* The moments are Cliff and Ord's, over all permutations of the values among the tiles. */
static void
moran_and_geary(const JoinSums *sums, double m, double squares, double kurtosis,
                Dispersion *indices)
{
    double s0 = 2 * sums->joins, s1 = 2 * s0, s2 = 4 * sums->squared_neighbours;
    double divisor = (m - 2) * (m - 3) * s0 * s0;
    double moran_square = (m * ((m * m - 3 * m + 3) * s1 - m * s2 + 3 * s0 * s0) -
                           kurtosis * ((m * m - m) * s1 - 2 * m * s2 + 6 * s0 * s0)) /
                          ((m - 1) * divisor);
    double geary_variance = ((m - 1) * s1 * (m * m - 3 * m + 3 - (m - 1) * kurtosis) -
                             (m - 1) * s2 * (m * m + 3 * m - 6 - (m * m - m + 2) * kurtosis) / 4 +
                             s0 * s0 * (m * m - 3 - square(m - 1) * kurtosis)) /
                            (m * divisor);

    indices[INDEX_MORAN] = normal_index(m * sums->products / (sums->joins * squares), -1 / (m - 1),
                                        moran_square - 1 / square(m - 1), m);
    indices[INDEX_GEARY] =
        normal_index((m - 1) * sums->squared_differences / (s0 * squares), 1, geary_variance, m);
}

static Status
autocorrelation(Job *job, const QuadratCounts *counts, const Shape *parts, double m,
                Dispersion *indices)
{
    size_t count = counts->tiles->count;
    double total = 0, squares = 0, fourth_powers = 0;
    JoinSums sums = {0};

    TRY(ALLOCATE_ZEROED(job, sums.z, count));
    TRY(ALLOCATE_ZEROED(job, sums.neighbours, count));
    for (size_t tile = 0; tile < count; tile++)
    {
        TRY(job_poll_step(job, tile));
        if (counts->expected[tile] > 0)
            sums.z[tile] = pearson_residual(counts->observed[tile], counts->expected[tile]);
        total += sums.z[tile];
    }
    for (size_t tile = 0; tile < count; tile++)
    {
        TRY(job_poll_step(job, tile));
        if (counts->expected[tile] > 0)
            sums.z[tile] -= total / m;
        squares += square(sums.z[tile]);
        fourth_powers += square(square(sums.z[tile]));
    }
    TRY(visit_joins(job, counts->tiles, parts, add_join, &sums));
    /* Equal counts leave residuals that are only the rounding of the areas. */
    if (sums.joins > 0 && squares > 1e-15 * counts->counted)
        moran_and_geary(&sums, m, squares, m * fourth_powers / square(squares), indices);
    job_free(job, sums.neighbours);
    job_free(job, sums.z);
    return STATUS_SUCCESS;
}

Status
dispersion_indices(Job *job, const QuadratCounts *counts, const Shape *parts, Dispersion *indices)
{
    double m = 0;

    for (size_t i = 0; i < INDEX_COUNT; i++)
        indices[i] = (Dispersion){NAN, NAN};
    for (size_t tile = 0; tile < counts->tiles->count; tile++)
        m += counts->expected[tile] > 0;
    if (m < 2 || counts->counted < TEST_MIN_POINTS)
        return STATUS_SUCCESS;
    TRY(variance_indices(job, counts, m, indices));
    TRY(poisson_fit(job, counts, m, &indices[INDEX_POISSON_FIT]));
    return autocorrelation(job, counts, parts, m, indices);
}
