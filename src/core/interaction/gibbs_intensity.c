#include "core/interaction/gibbs_intensity.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "core/interaction/configuration.h"
#include "core/interaction/gibbs.h"

#define RINGS 128

#define LEVEL_STEP 0.5
#define MAX_LEVELS 16
#define POINTS_PER_RUN 3000
#define POINTS_PER_SLOW_RUN 1000
#define LEAST_RUNS 12

/* The relative standard error above which the user is told. */
#define NOTABLE_ERROR 0.03

Status
interaction_pair_factors(Job *job, const Interaction *interaction, const Labels *labels,
                         const uint32_t types[2], const double *r, size_t count, double *factors)
{
    Probe probe = probe_at(0, 0, types[0]);
    Configuration pair;
    Region around;

    TRY(region_of_box(job, 0, box_grown(box_of_point(0, 0), 4 * interaction->reach), &around));
    TRY(configuration_begin(job, interaction, &around, labels, 1, &pair));

    double alone = configuration_log_factor(&pair, &probe);

    TRY(configuration_insert(job, &pair, 0, 0, types[1]));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll(job));
        probe.x = smaller(r[i], 2 * interaction->reach);
        factors[i] = exp(configuration_log_factor(&pair, &probe) - alone);
    }
    configuration_free(job, &pair);
    return STATUS_SUCCESS;
}

/* ---- The saddlepoint approximation. It leaves attraction out, so it always has a solution. ----
 */

static Status
find_exclusions(Job *job, const Interaction *interaction, const Labels *labels,
                GibbsIntensity *table)
{
    double width = interaction->reach / RINGS, r[RINGS], factors[RINGS];

    for (size_t ring = 0; ring < RINGS; ring++)
        r[ring] = (ring + 0.5) * width;
    TRY(ALLOCATE_ZEROED(job, table->exclusions, table->types * table->types));
    for (size_t cell = 0; cell < table->types * table->types; cell++)
    {
        const uint32_t types[] = {(uint32_t) (cell / table->types),
                                  (uint32_t) (cell % table->types)};

        TRY(interaction_pair_factors(job, interaction, labels, types, r, RINGS, factors));
        for (size_t ring = 0; ring < RINGS; ring++)
            table->exclusions[cell] += 2 * M_PI * r[ring] * width * larger(1 - factors[ring], 0);
    }
    return STATUS_SUCCESS;
}

static double
exclusion_of(const GibbsIntensity *table, size_t type, const double *intensities)
{
    double sum = 0;

    for (size_t other = 0; other < table->types; other++)
        sum += table->exclusions[type * table->types + other] * intensities[other];
    return sum;
}

/* With one type these are Newton's steps; with more they are damped, and fall short. */
static void
solve_saddlepoint(const GibbsIntensity *table, double *values)
{
    double trends[MAX_INTERACTION_SIZE], change = 1;

    memcpy(trends, values, table->types * sizeof *trends);
    for (size_t type = 0; type < table->types; type++)
        values[type] /= 1 + exclusion_of(table, type, trends);
    for (int round = 0; round < 200 && change > 1e-10; round++)
    {
        change = 0;
        for (size_t type = 0; type < table->types; type++)
        {
            double excluded = exclusion_of(table, type, values);
            double step = values[type] > 0
                              ? (log(trends[type] / values[type]) - excluded) / (1 + excluded)
                              : 0;

            values[type] *= exp(smaller(step, 1));
            change = larger(change, fabs(step));
        }
    }
}

static double
log_ratio_at(const GibbsIntensity *table, size_t type, double log_total)
{
    const double *ratios = table->log_ratios + type;

    /* Sparse points seldom meet, so the ratio nears 1 in proportion to the trend. */
    if (log_total < table->lowest || table->level_count == 1)
        return ratios[0] * exp(smaller(log_total - table->lowest, 0));

    double position = (log_total - table->lowest) / table->step;
    size_t level = (size_t) clamp(position, 0, table->level_count - 2.0);
    double below = ratios[level * table->types], above = ratios[(level + 1) * table->types];

    return below + (position - (double) level) * (above - below);
}

void
gibbs_intensity_at(const GibbsIntensity *table, double *values)
{
    double total = 0;

    for (size_t type = 0; type < table->types; type++)
        total += values[type];
    if (!isfinite(total))
        fill_doubles(values, table->types, NAN);
    if (!(total > 0 && isfinite(total)))
        return;
    solve_saddlepoint(table, values);
    for (size_t type = 0; type < table->types; type++)
        values[type] *= exp(log_ratio_at(table, type, log(total)));
}

/* ---- Simulations ---- */

typedef struct Survey
{
    const GibbsIntensity *table;
    GibbsProcess process;
    const double *shares;
    size_t runs; /* at each level */
    Region squares[MAX_LEVELS];
    GibbsSimulator simulators[MAX_LEVELS];
    double *counts; /* for each run: its total, then that of each type */
    atomic_bool unsettled;
} Survey;

static Status
draw_by_shares(Job *job, const void *source, const Points *places, Random *random, uint32_t *types)
{
    const Survey *survey = source;

    (void) job;
    for (size_t i = 0; i < places->count; i++)
    {
        double rest = random_uniform(random);

        for (types[i] = 0; types[i] + 1 < survey->table->types && rest >= survey->shares[types[i]];)
            rest -= survey->shares[types[i]++];
    }
    return STATUS_SUCCESS;
}

/* A small square first, which tells how large one is needed. */
static Status
prepare_level(Job *job, Survey *survey, size_t level)
{
    GibbsSimulator *simulator = &survey->simulators[level];
    GibbsProcess process = survey->process;
    double side = 2 * process.interaction->reach;
    double points =
        interaction_is_of_areas(process.interaction) ? POINTS_PER_SLOW_RUN : POINTS_PER_RUN;

    process.beta = exp(survey->table->lowest + survey->table->step * (double) level);
    process.region = &survey->squares[level];
    for (int pass = 0; pass < 2; pass++)
    {
        TRY(region_of_box(job, 0, (Box){0, 0, side, side}, &survey->squares[level]));
        TRY(gibbs_simulator_build(job, &process, simulator));
        side =
            clamp(sqrt(points * simulator->window->area / simulator->expected), side, 1e9 * side);
    }
    return STATUS_SUCCESS;
}

static Status
count_points(Job *job, void *context, size_t number, Random *random)
{
    Survey *survey = context;
    double *counts = survey->counts + number * (1 + survey->table->types);
    Pattern pattern;
    bool settled;

    TRY(gibbs_simulate(job, &survey->simulators[number / survey->runs], random, &pattern,
                       &settled));
    if (!settled)
        atomic_store(&survey->unsettled, true);
    counts[0] = (double) pattern.points.count;
    for (size_t i = 0; i < pattern.points.count; i++)
        counts[1 + (survey->process.labels != NULL
                        ? find_label(survey->process.labels, pattern_label(&pattern, i))
                        : 0)]++;
    return STATUS_SUCCESS;
}

/* Gives the squared relative standard error of the level's total. */
static double
record_level(const Survey *survey, size_t level)
{
    const GibbsIntensity *table = survey->table;
    size_t stride = 1 + table->types, runs = survey->runs;
    const double *counts = survey->counts + level * runs * stride;
    double approximate[MAX_INTERACTION_SIZE], area = survey->squares[level].area;

    for (size_t type = 0; type < table->types; type++)
        approximate[type] = survey->simulators[level].process.beta * survey->shares[type];
    solve_saddlepoint(table, approximate);

    /* The added point leaves the approximation as it is for a type that is too rare to count. */
    for (size_t type = 0; type < table->types; type++)
        table->log_ratios[level * table->types + type] =
            log((gsl_stats_mean(counts + 1 + type, stride, runs) * runs + 1) /
                (approximate[type] * area * runs + 1));
    return gsl_stats_variance(counts, stride, runs) / runs /
           square(gsl_stats_mean(counts, stride, runs) + 1);
}

Status
gibbs_intensity_build(Job *job, const Interaction *interaction, const Labels *labels,
                      const double *shares, RealInterval totals, GibbsIntensity *table)
{
    bool is_typed = interaction->types.count > 0;
    double span = smaller(log(totals.high / totals.low), (MAX_LEVELS - 1) * LEVEL_STEP), error = 0;
    size_t steps = (size_t) clamp(ceil(span / LEVEL_STEP - 1e-6), 0, MAX_LEVELS - 1);
    Random random = random_stream(0, "Gibbs intensity");
    Survey survey = {.table = table,
                     .process = {.interaction = interaction},
                     .shares = is_typed ? shares : &(const double){1},
                     .runs = size_max(LEAST_RUNS / (steps + 1), 2)};

    *table = (GibbsIntensity){.types = is_typed ? labels->count : 1,
                              .level_count = steps + 1,
                              .lowest = log(totals.high) - span,
                              .step = steps > 0 ? span / (double) steps : 0};
    survey.process.labels = is_typed ? labels : NULL;
    survey.process.draw_types = draw_by_shares;
    survey.process.source = &survey;
    for (size_t level = 0; level <= steps; level++)
        TRY(prepare_level(job, &survey, level));
    TRY(find_exclusions(job, interaction, labels, table));
    TRY(ALLOCATE(job, table->log_ratios, table->level_count * table->types));
    TRY(ALLOCATE_ZEROED(job, survey.counts, table->level_count * survey.runs * (1 + table->types)));
    TRY(run_simulations(job, &random, table->level_count * survey.runs, count_points, &survey));
    for (size_t level = 0; level <= steps; level++)
        error += record_level(&survey, level) / (double) table->level_count;
    if (survey.unsettled)
        gibbs_warn_unsettled(job);
    if (sqrt(error) > NOTABLE_ERROR)
        job_warn(job, NULL,
                 "the intensity of a Gibbs model comes from simulations, which for this one leave "
                 "a standard error of %.2g%%",
                 100 * sqrt(error));
    return STATUS_SUCCESS;
}
