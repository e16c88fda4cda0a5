#include "support/fixtures.h"

#include <string.h>

#include "core/simulate/configuration.h"
#include "core/simulate/gibbs.h"

/* Monte Carlo means must be within this many standard errors. */
#define ERRORS 4.5

typedef struct Mean
{
    double count, sum, squares;
} Mean;

static void
mean_add(Mean *mean, double value)
{
    *mean = (Mean){mean->count + 1, mean->sum + value, mean->squares + value * value};
}

static void
assert_mean(Mean mean, double expected)
{
    double average = mean.sum / mean.count;

    assert_close(average, expected,
                 ERRORS * sqrt((mean.squares / mean.count - square(average)) / (mean.count - 1)));
}

static GibbsProcess
process_of(Job *job, const Region *region, double beta, const char *text)
{
    Interaction *interaction;

    assert_success(job, ALLOCATE(job, interaction, 1));
    assert_success(job, interaction_from_text(job, text, interaction));
    return (GibbsProcess){.region = region,
                          .interaction = interaction,
                          .beta = beta,
                          .labels = interaction->types.count > 0 ? &interaction->types : NULL};
}

static GibbsSimulator
simulator_of(Job *job, const GibbsProcess *process)
{
    GibbsSimulator simulator;

    assert_success(job, gibbs_simulator_build(job, process, &simulator));
    return simulator;
}

static Pattern
simulated(Job *job, const GibbsSimulator *simulator, uint64_t seed)
{
    Random random = random_stream(seed, "test");
    Pattern pattern;
    bool settled;

    assert_success(job, gibbs_simulate(job, simulator, &random, &pattern, &settled));
    assert_true(settled);
    return pattern;
}

/* ---- The Georgii-Nguyen-Zessin identity: E Σ h(x_i, x - x_i) = E ∫ h(u, x) λ(u | x) du ---- */

static bool
is_interior(const Pattern *pattern, double border, const Probe *probe)
{
    return region_boundary_distance(pattern->region, probe->x, probe->y, 2 * border) >= border;
}

/* Adds both sides' difference for h = 1 and for h = the first statistic. */
static void
add_innovations(Job *job, const GibbsProcess *process, const Pattern *pattern, double border,
                uint64_t seed, Mean innovations[2])
{
    const size_t nodes = 1500;
    Pattern places = uniform_pattern(job, pattern->region, nodes, seed);
    double sums[2] = {0, 0}, statistics[MAX_INTERACTION_TERMS], trend = process->beta;
    Configuration points;

    assert_success(job, configuration_of_pattern(job, process->interaction, pattern, &points));
    for (size_t i = 0; i < points.count + nodes; i++)
    {
        size_t node = i - points.count;
        Probe probe = i < points.count
                          ? probe_of_point(&points, i)
                          : probe_at(places.points.x[node], places.points.y[node], i % 2);

        if (!is_interior(pattern, border, &probe))
            continue;

        double offset = configuration_statistics(&points, &probe, statistics), weight = 1;

        assert_true(i >= points.count || offset > -INFINITY);
        if (process->canopy != NULL)
            assert_success(job,
                           process->canopy->field.values(job, NULL, &probe.x, &probe.y, 1, &trend));
        if (i >= points.count)
            weight = -trend * pattern->region->area / nodes *
                     exp(interaction_log_factor(process->interaction, offset, statistics));
        sums[0] += weight;
        sums[1] += weight * statistics[0];
    }
    mean_add(&innovations[0], sums[0]);
    mean_add(&innovations[1], sums[1]);
}

static void
assert_identity(Job *job, const GibbsProcess *process, double border, size_t runs)
{
    GibbsSimulator simulator = simulator_of(job, process);
    Mean innovations[2] = {{0}};

    for (size_t run = 0; run < runs; run++)
    {
        Pattern pattern = simulated(job, &simulator, run);

        add_innovations(job, process, &pattern, border, run + 1, innovations);
    }
    assert_mean(innovations[0], 0);
    assert_mean(innovations[1], 0);
}

static void
every_interaction_satisfies_the_identity(void **state)
{
    static const char *const texts[] = {
        "strauss(r => 4, gamma => 0.3)",
        "hardcore(h => 4)",
        "strauss_hard(r => 4, h => 2, gamma => 1.3)",
        "softcore(kappa => 0.2, sigma => 3)",
        "diggle_gratton(delta => 1, rho => 5, kappa => 1.5)",
        "dgs(rho => 5)",
        "pair_piece(r => [2, 5], gamma => [0.2, 0.7])",
        "fiksel(r => 5, h => 1, kappa => 0.3, a => -2)",
        "lennard_jones(sigma => 1.5, epsilon => 1)",
        "geyer(r => 3, saturation => 2, gamma => 1.3)",
        "sat_piece(r => [2, 4], saturation => [1, 2], gamma => [0.5, 1.2])",
        "area_interaction(r => 2.5, eta => 0.2)",
        ("multi_strauss(types => ['a', 'b'], r => [[6, 4], [4, NULL]], h => [[1, 2], [2, NULL]], "
         "gamma => [[0.2, 0.6], [0.6, NULL]])")};

    for (size_t i = 0; i < COUNT_OF(texts); i++)
    {
        GibbsProcess process =
            process_of(*state, test_region(*state, i % TEST_REGION_COUNT), 0.015, texts[i]);

        assert_identity(*state, &process, process.interaction->reach, 25);
    }
}

static Status
ramp(Job *job, const void *source, const double *x, const double *y, size_t count, double *values)
{
    (void) job;
    (void) source;
    (void) y;
    for (size_t i = 0; i < count; i++)
        values[i] = x[i] * 1e-4;
    return STATUS_SUCCESS;
}

static RealInterval
ramp_range(void *state, Box box)
{
    (void) state;
    return (RealInterval){box.xmin * 1e-4, box.xmax * 1e-4};
}

/* Without a margin the identity holds up to the boundary, also where the reach is unbounded. */
static void
a_varying_trend_satisfies_the_identity(void **state)
{
    Job *job = *state;
    GibbsProcess process = process_of(job, test_region(job, 2), 0, "strauss(r => 9, gamma => 0.3)");
    Field field = {.values = ramp, .ranges = {.within = ramp_range}, .origin = "the ramp"};
    Canopy canopy;

    assert_success(job, canopy_build(job, process.region, &field, &canopy));
    process.canopy = &canopy;
    assert_identity(job, &process, 0, 200);
    process.interaction =
        process_of(job, process.region, 0, "ord_threshold(area => 200, gamma => 0.5)").interaction;
    assert_identity(job, &process, 0, 20);
}

/* ---- Exact distributions ---- */

/* Two uniform points in an a by b rectangle are within r with the chance p. */
static void
two_points_are_close_as_often_as_their_density_says(void **state)
{
    const double a = 100, b = 80, r = 30, gamma = 3;
    double p = (M_PI * a * b * r * r - 4 * (a + b) * r * r * r / 3 + pow(r, 4) / 2) / square(a * b);
    GibbsProcess process =
        process_of(*state, test_region(*state, 0), 1, "strauss(r => 30, gamma => 3)");
    Mean close = {0};

    process.count_is_fixed = true;
    process.count = 2;
    process.steps = 100;

    GibbsSimulator simulator = simulator_of(*state, &process);

    for (size_t run = 0; run < 4000; run++)
    {
        Points points = simulated(*state, &simulator, run).points;

        assert_int_equal(points.count, 2);
        mean_add(&close, hypot(points.x[0] - points.x[1], points.y[0] - points.y[1]) <= r);
    }
    assert_mean(close, gamma * p / (gamma * p + 1 - p));
}

/* With nothing outside, a hard core crowds the boundary. Strips are all boundary. */
static void
a_free_count_is_part_of_a_process_on_the_plane(void **state)
{
    Job *job = *state;
    const Region *strips =
        region_of_text(job, "0 0, 200 0, 200 2, 0 2; 900 900, 902 900, 902 1100, 900 1100", 0, 0);
    GibbsProcess narrow = process_of(job, strips, 0.03, "hardcore(h => 4)");
    GibbsProcess wide = process_of(job, test_region(job, 0), 0.03, "hardcore(h => 4)");
    GibbsSimulator simulators[] = {simulator_of(job, &narrow), simulator_of(job, &wide)};
    Mean difference = {0};

    assert_false(simulators[0].fills_box);
    for (size_t run = 0; run < 100; run++)
    {
        Pattern in_strips = simulated(job, &simulators[0], run);
        Pattern in_box = simulated(job, &simulators[1], run);

        mean_add(&difference, pattern_intensity(&in_strips) - pattern_intensity(&in_box));
    }
    assert_mean(difference, 0);
}

/* Chains from nothing and from far too many points meet, and so does a much longer one. */
static void
the_default_run_has_converged(void **state)
{
    static const struct
    {
        const char *text;
        double beta;
    } models[] = {{"strauss(r => 12, gamma => 0.1)", 0.1},
                  {"geyer(r => 7, saturation => 2, gamma => 4)", 0.00075}};
    Job *job = *state;

    for (size_t i = 0; i < COUNT_OF(models); i++)
    {
        GibbsProcess process = process_of(job, test_region(job, 0), models[i].beta, models[i].text);
        Pattern crowd = uniform_pattern(job, process.region, 300, 1);
        GibbsSimulator from_nothing = simulator_of(job, &process), longer = from_nothing;
        GibbsSimulator from_crowd = from_nothing;
        Mean differences[2] = {{0}};

        from_crowd.process.start = &crowd;
        longer.process.steps = 300000;
        for (size_t run = 0; run < 15; run++)
        {
            double count = (double) simulated(job, &from_nothing, run).points.count;

            mean_add(&differences[0],
                     count - (double) simulated(job, &from_crowd, run + 100).points.count);
            mean_add(&differences[1],
                     count - (double) simulated(job, &longer, run + 200).points.count);
        }
        assert_mean(differences[0], 0);
        assert_mean(differences[1], 0);
    }
}

static void
the_border_of_a_start_stays(void **state)
{
    Job *job = *state;
    GibbsProcess process =
        process_of(job, test_region(job, 1), 0.02, "strauss(r => 5, gamma => 0.5)");
    Pattern start = uniform_pattern(job, process.region, 100, 1);
    double sums[2][2] = {{0}};

    process.start = &start;
    process.border = 5;

    GibbsSimulator simulator = simulator_of(job, &process);
    Points both[] = {start.points, simulated(job, &simulator, 1).points};

    for (size_t k = 0; k < 2; k++)
        for (size_t i = 0; i < both[k].count; i++)
            sums[k][brute_boundary_distance(process.region, both[k].x[i], both[k].y[i]) < 5] +=
                both[k].x[i];
    assert_true(sums[0][1] > 0 && sums[0][1] == sums[1][1]);
    assert_true(sums[0][0] != sums[1][0]);
}

/* A point dies once in about 10⁵ proposals. */
static void
a_chain_that_cannot_move_says_so(void **state)
{
    Job *job = *state;
    GibbsProcess process = process_of(job, test_region(job, 0), 1000, "hardcore(h => 10)");
    Random random = random_stream(1, "test");
    Pattern pattern;
    bool settled;

    GibbsSimulator simulator = simulator_of(job, &process);

    assert_success(job, gibbs_simulate(job, &simulator, &random, &pattern, &settled));
    assert_false(settled);
    assert_non_null(strstr(job->warnings[0].text, "has not settled"));
}

typedef struct Runs
{
    const GibbsSimulator *simulator;
    double *output;
} Runs;

static Status
run_one(Job *job, void *context, size_t number, Random *random)
{
    const Runs *runs = context;
    Pattern pattern;

    TRY(gibbs_simulate(job, runs->simulator, random, &pattern, NULL));
    runs->output[number] = pattern.points.y[0] + (double) pattern.points.count;
    return STATUS_SUCCESS;
}

static void
/* NOLINTNEXTLINE(readability-non-const-parameter): the tasks write to it */
run_several(Job *job, const void *input, double *output)
{
    Random random = random_stream(1, "test");

    assert_success(job, run_simulations(job, &random, 6, run_one, &(Runs){input, output}));
}

static void
simulations_are_reproducible(void **state)
{
    GibbsProcess process = process_of(*state, test_region(*state, 7), 0.01,
                                      "geyer(r => 3, saturation => 2, gamma => 1.3)");
    GibbsSimulator simulator = simulator_of(*state, &process);

    assert_reproducible(*state, run_several, &simulator, 6);
}

static double
count_of_run(Job *job, const GibbsSimulator *simulator, uint64_t seed, size_t *unsettled)
{
    Random random = random_stream(seed, "test");
    Pattern pattern;
    bool settled;

    assert_success(job, gibbs_simulate(job, simulator, &random, &pattern, &settled));
    *unsettled += !settled;
    return (double) pattern.points.count;
}

/* Its points are soon replaced, but its clumps come so slowly that a short run lacks a third. */
static void
slow_clumps_are_waited_for(void **state)
{
    const size_t runs = 24;
    Job *job = *state;
    GibbsProcess process = process_of(job, region_of_text(job, "0 0, 1 0, 1 1, 0 1", 0, 0), 10,
                                      "geyer(r => 0.05, saturation => 4, gamma => 2.2)");
    GibbsSimulator usual = simulator_of(job, &process), longer = usual;
    double shortfall = 0;
    size_t unsettled = 0;

    longer.process.steps = 1500000;
    for (size_t run = 0; run < runs; run++)
        shortfall += count_of_run(job, &longer, run + 100, &unsettled) -
                     count_of_run(job, &usual, run, &unsettled);

    /* Some 20 clumps of 5 give each count a standard deviation of about 25. */
    assert_close(shortfall / runs, 0, 2.5 * 25 * sqrt(2.0 / runs));
    assert_true(unsettled <= runs / 4);
}

/* At a spacing of 0.017 each point has 30 neighbours: 2.5^15 outweighs the room it lacks. */
static void
a_crystal_that_the_chain_misses_is_reported(void **state)
{
    static const char *const texts[] = {"strauss_hard(r => 0.05, h => 0.015, gamma => 1.2)",
                                        "strauss_hard(r => 0.05, h => 0.015, gamma => 2.5)"};
    Job *job = *state;

    for (size_t i = 0; i < COUNT_OF(texts); i++)
    {
        GibbsProcess process =
            process_of(job, region_of_text(job, "0 0, 1 0, 1 1, 0 1", 0, 0), 5, texts[i]);
        GibbsSimulator simulator = simulator_of(job, &process);
        size_t unsettled = 0;

        assert_true(count_of_run(job, &simulator, 1, &unsettled) < 30);
        assert_int_equal(unsettled, i);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(every_interaction_satisfies_the_identity),
        JOB_TEST(a_varying_trend_satisfies_the_identity),
        JOB_TEST(two_points_are_close_as_often_as_their_density_says),
        JOB_TEST(a_free_count_is_part_of_a_process_on_the_plane),
        JOB_TEST(the_default_run_has_converged),
        JOB_TEST(slow_clumps_are_waited_for),
        JOB_TEST(a_crystal_that_the_chain_misses_is_reported),
        JOB_TEST(the_border_of_a_start_stays),
        JOB_TEST(a_chain_that_cannot_move_says_so),
        JOB_TEST(simulations_are_reproducible),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
