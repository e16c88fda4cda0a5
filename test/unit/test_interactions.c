#include "support/fixtures.h"

#include <stdio.h>
#include <string.h>

#include "core/base/sort.h"
#include "core/interaction/configuration.h"
#include "core/raster/coverage.h"
#include "core/tiles/dirichlet.h"

#define MOST 64

static const char *const type_names[] = {"a", "b"};
static const Labels labels = {2, type_names};

/* ---- Log densities by their definitions, without the trend ---- */

typedef double (*PairFactor)(double d, uint32_t a, uint32_t b);

#define FACTOR(name, formula)                                                                      \
    static double name(double d, uint32_t a, uint32_t b)                                           \
    {                                                                                              \
        (void) a;                                                                                  \
        (void) b;                                                                                  \
        return formula;                                                                            \
    }

FACTOR(strauss, d <= 15 ? log(0.4) : 0)
FACTOR(hardcore, d < 3 ? -INFINITY : 0)
FACTOR(strauss_hard, hardcore(d, a, b) + (d <= 15 ? log(1.3) : 0))
FACTOR(softcore, d <= 5 * pow(1000, 0.25) ? -pow(5 / d, 4) : 0)
FACTOR(diggle_gratton, 1.5 * log(clamp((d - 3) / 12, 0, 1)))
FACTOR(dgs, d < 15 ? log(square(sin(M_PI * d / 30))) : 0)
FACTOR(pair_piece, d <= 8 ? log(0.2) : (d <= 20) * log(0.7))
FACTOR(fiksel, hardcore(d, a, b) + (d <= 15 ? 2 * exp(-0.1 * d) : 0))
FACTOR(lennard_jones, d <= 16 ? -4 * 0.5 * (pow(4 / d, 12) - pow(4 / d, 6)) : 0)
FACTOR(multi_strauss,
       a != b ? hardcore(d, a, b) + (d <= 20) * log(0.8) : (a == 1 && d <= 10) * log(0.3))

static double
distance_between(const Points *points, size_t i, size_t j)
{
    return hypot(points->x[i] - points->x[j], points->y[i] - points->y[j]);
}

static double
saturated(const Points *points, double inner, double outer, double saturation)
{
    double sum = 0;

    for (size_t i = 0; i < points->count; i++)
    {
        double count = 0;

        for (size_t j = 0; j < points->count; j++)
            count += i != j && distance_between(points, i, j) > inner &&
                     distance_between(points, i, j) <= outer;
        sum += smaller(count, saturation);
    }
    return sum;
}

static double
geyer(Job *job, const Region *region, const Points *points)
{
    (void) job;
    (void) region;
    return log(1.5) * saturated(points, -1, 12, 2.5);
}

static double
sat_piece(Job *job, const Region *region, const Points *points)
{
    (void) job;
    (void) region;
    return log(0.5) * saturated(points, -1, 8, 1) + log(1.2) * saturated(points, 8, 20, 3);
}

/* The union of the discs, as the length that they cover of many horizontal lines. */
static double
area_interaction(Job *job, const Region *region, const Points *points)
{
    const double r = 9, step = 0.04;
    double area = 0;

    for (size_t line = 0; line < 2500; line++)
    {
        double y = region->box.ymin - 10 + (line + 0.5) * step, starts[MOST], ends[MOST];
        size_t count = 0;

        for (size_t i = 0; i < points->count; i++)
            if (fabs(points->y[i] - y) < r)
            {
                starts[count] = points->x[i] - sqrt(r * r - square(points->y[i] - y));
                ends[count] = 2 * points->x[i] - starts[count];
                count++;
            }
        assert_success(job, sort_doubles(job, starts, count));
        assert_success(job, sort_doubles(job, ends, count));
        for (size_t i = 0; i < count; i++)
            area += step * (ends[i] - (i > 0 ? larger(starts[i], ends[i - 1]) : starts[i]));
    }
    return -log(3) * (area / (M_PI * r * r) - (double) points->count);
}

static double
ord_threshold(Job *job, const Region *region, const Points *points)
{
    Pattern pattern = pattern_of_points(job, region, points->x, points->y, points->count);
    Dirichlet diagram;
    double small = 0;

    assert_success(job, dirichlet_begin(job, &pattern, &diagram));
    for (size_t site = 0; site < diagram.sites.count; site++)
    {
        double x = diagram.sites.x[site], y = diagram.sites.y[site], area;

        assert_success(job, dirichlet_find_cell(job, &diagram, site));
        assert_success(job, region_area_within(job, region, &diagram.cell, &area));
        for (size_t i = 0; i < points->count; i++)
            small += area <= 170 && points->x[i] == x && points->y[i] == y;
    }
    return log(0.6) * small;
}

typedef struct Case
{
    const char *text;
    PairFactor factor;
    double (*density)(Job *job, const Region *region, const Points *points);
} Case;

static const Case cases[] = {
    {"strauss(r => 15, gamma => 0.4)", strauss, NULL},
    {"hardcore(h => 3)", hardcore, NULL},
    {"strauss_hard(r => 15, h => 3, gamma => 1.3)", strauss_hard, NULL},
    {"softcore(kappa => 0.5, sigma => 5)", softcore, NULL},
    {"diggle_gratton(delta => 3, rho => 15, kappa => 1.5)", diggle_gratton, NULL},
    {"dgs(rho => 15)", dgs, NULL},
    {"pair_piece(r => [8, 20], gamma => [0.2, 0.7])", pair_piece, NULL},
    {"fiksel(r => 15, h => 3, kappa => 0.1, a => 2)", fiksel, NULL},
    {"lennard_jones(sigma => 4, epsilon => 0.5)", lennard_jones, NULL},
    {"multi_strauss(types => ['b', 'a'], r => [[10, 20], [20, NULL]], h => [[NULL, 3], [3, 0]], "
     "gamma => [[0.3, 0.8], [0.8, NULL]])",
     multi_strauss, NULL},
    {"geyer(r => 12, saturation => 2.5, gamma => 1.5)", NULL, geyer},
    {"sat_piece(r => [8, 20], saturation => [1, 3], gamma => [0.5, 1.2])", NULL, sat_piece},
    {"area_interaction(r => 9, eta => 3)", NULL, area_interaction},
    {"ord_threshold(area => 170, gamma => 0.6)", NULL, ord_threshold},
};

static Interaction
parsed(Job *job, const char *text)
{
    Interaction interaction;

    assert_success(job, interaction_from_text(job, text, &interaction));
    return interaction;
}

/* log f(x and u) - log f(x), in which the pairs within x cancel. */
static double
log_density_ratio(Job *job, const Case *test, const Region *region, const Configuration *all,
                  const Probe *probe)
{
    double x[MOST], y[MOST], sum = 0;
    Points points = {.x = x, .y = y};

    for (size_t i = 0; i < all->count; i++)
    {
        if (i == probe->left_out[0] || i == probe->left_out[1])
            continue;
        x[points.count] = all->x[i];
        y[points.count++] = all->y[i];
        if (test->factor != NULL)
            sum += test->factor(hypot(all->x[i] - probe->x, all->y[i] - probe->y), probe->type,
                                all->types[i]);
    }
    if (test->factor != NULL)
        return sum;
    sum = -test->density(job, region, &points);
    x[points.count] = probe->x;
    y[points.count++] = probe->y;
    return sum + test->density(job, region, &points);
}

/* Its points have come, gone and moved, and the grid has grown. */
static void
stir(Job *job, const Points *points, uint64_t *seed, Configuration *configuration)
{
    for (size_t i = 0; i < points->count; i++)
    {
        size_t j = i * 37 % points->count;
        size_t victim = (size_t) (test_random(seed) * (double) configuration->count);
        Probe at = probe_at(points->x[j], points->y[j], test_random(seed) < 0.5);

        if (i % 5 == 3)
            assert_success(job, configuration_move(job, configuration, victim, &at));
        else
            assert_success(job, configuration_insert(job, configuration, at.x, at.y, at.type));
        if (i % 5 == 4)
            configuration_remove(configuration, victim);
    }
}

static void
check_case(Job *job, const Case *test, const Region *region, bool clustered, uint64_t seed)
{
    Interaction interaction = parsed(job, test->text);
    Pattern pattern = (clustered ? clustered_pattern : uniform_pattern)(job, region, 80, seed);
    size_t probes = test->density == area_interaction ? 4 : 20;
    Pattern places = uniform_pattern(job, region, probes, seed + 1000);
    Configuration points;

    assert_success(job, configuration_begin(job, &interaction, region, &labels, 0, &points));
    stir(job, &pattern.points, &seed, &points);
    for (size_t i = 0; i < probes; i++)
    {
        Probe probe = i % 2 == 0 ? probe_at(places.points.x[i], places.points.y[i], i % 4 == 0)
                                 : probe_of_point(&points, i);

        probe.left_out[1] = i % 4 >= 2 ? (uint32_t) i + 1 : NOBODY;

        double ours = configuration_log_factor(&points, &probe);
        double exact = log_density_ratio(job, test, region, &points, &probe);

        if (!(exact > -1e20))
            assert_true(ours < -1e20);
        else
            assert_close(ours, exact,
                         test->density == area_interaction ? 5e-4 : 1e-9 * (1 + fabs(exact)));
    }
}

static void
conditional_intensities_are_ratios_of_densities(void **state)
{
    for (const InteractionFamily *family = interaction_families; family->name != NULL; family++)
    {
        const Case *test = cases;

        while (test < cases + COUNT_OF(cases) - 1 && parsed(*state, test->text).family != family)
            test++;
        assert_ptr_equal(parsed(*state, test->text).family, family);
        for (size_t number = 0; number < 2 * TEST_REGION_COUNT; number++)
            check_case(*state, test, test_region(*state, number / 2), number % 2 == 1, number + 1);
    }
}

static void
pair_potentials_follow_their_definitions(void **state)
{
    for (const Case *test = cases; test->factor != NULL; test++)
    {
        /* The typed case lists its types backwards. */
        Interaction interaction = parsed(*state, test->text);

        for (size_t step = 0; step < 60; step++)
        {
            InteractingPair pair = {3.2 + step * 0.5, 0, {0, step % 2}};

            assert_close(interaction_pair_potential(&interaction, &pair),
                         test->factor(pair.distance, 1, 1 - step % 2), 1e-10);
        }
    }
}

static double
statistic_at(Job *job, const char *text, const Pattern *pattern, Probe probe)
{
    Interaction interaction = parsed(job, text);
    Configuration points;
    double statistics[MAX_INTERACTION_TERMS];

    assert_success(job, configuration_of_pattern(job, &interaction, pattern, &points));

    double offset = configuration_statistics(&points, &probe, statistics);

    return offset + statistics[0];
}

static void
ties_fall_the_same_way_at_any_origin(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < TEST_REGION_COUNT; number += SHAPE_COUNT)
    {
        const Region *region = test_region(job, number);
        double x[81], y[81];

        for (size_t i = 0; i < 81; i++)
        {
            size_t row = i / 9;

            x[i] = region->box.xmin + 10.1 + 0.3 * (double) (i % 9);
            y[i] = region->box.ymin + 20.7 + 0.3 * (double) row;
        }

        Pattern grid = pattern_of_points(job, region, x, y, 81);
        Probe centre = {x[40], y[40], 0, {40, NOBODY}};

        assert_close(statistic_at(job, "strauss(r => 0.3)", &grid, centre), 4, 0);
        assert_close(statistic_at(job, "strauss_hard(r => 0.6, h => 0.3)", &grid, centre), 12, 0);
        assert_close(statistic_at(job, "pair_piece(r => [0.3, 1])", &grid, centre), 4, 0);
        assert_close(statistic_at(job, "geyer(r => 0.3, saturation => 4)", &grid, centre), 8, 0);
        assert_close(statistic_at(job, "ord_threshold(area => 0.09)", &grid, centre), 5, 0);

        /* Four lenses of two discs that are r √2 apart, each of area r² (π / 2 - 1). */
        assert_close(statistic_at(job, "area_interaction(r => 0.21213203435596426)", &grid, centre),
                     2 - 4 / M_PI, 1e-7);
    }
}

/* Its cell has more corners than there is room for. */
static void
the_centre_of_a_ring_is_measured(void **state)
{
    double x[2000], y[2000];

    for (size_t i = 0; i < COUNT_OF(x); i++)
    {
        x[i] = 50 + 15 * cos(2 * M_PI * (double) i / 2000);
        y[i] = 40 + 15 * sin(2 * M_PI * (double) i / 2000);
    }

    Pattern ring = pattern_of_points(*state, test_region(*state, 0), x, y, COUNT_OF(x));

    assert_close(statistic_at(*state, "area_interaction(r => 10)", &ring, probe_at(50, 40, 0)),
                 0.75, 1e-4);
}

static void
theta_and_parameters_map_onto_each_other(void **state)
{
    Job *job = *state;
    Interaction given = parsed(job, "lennard_jones(sigma => 4, epsilon => 0.5, unit => 2)"), fitted;

    /* 4 ε (σ / unit)¹² and 4 ε (σ / unit)⁶ */
    assert_close(given.theta[0], 8192, 1e-9);
    assert_close(given.theta[1], 128, 1e-9);
    for (const Case *test = cases; test < cases + COUNT_OF(cases); test++)
    {
        given = parsed(job, test->text);
        assert_success(job, interaction_with_theta(job, &given, given.theta, &fitted));
        for (size_t a = 0; a < MAX_INTERACTION_ARGUMENTS; a++)
            for (size_t cell = 0; cell < interaction_cells(&given); cell++)
                assert_close(fitted.values[a][cell], given.values[a][cell], 1e-12);
    }
}

static void
completion_takes_lengths_from_the_data(void **state)
{
    Job *job = *state;
    Pattern pattern = pattern_of_points(job, test_region(job, 0), (double[]){10, 13, 40},
                                        (double[]){10, 14, 10}, 3);
    Interaction given = parsed(job, "hardcore()"), complete;

    assert_success(job, interaction_complete(job, &given, &pattern, &complete));
    assert_close(complete.hard_core, 5 * 0.75, 1e-12);
    given = parsed(job, "lennard_jones()");
    assert_success(job, interaction_complete(job, &given, &pattern, &complete));
    assert_close(complete.reach, 20, 1e-12);
    given = parsed(job, "hardcore(h => 5)");
    assert_success(job, interaction_complete(job, &given, &pattern, &complete));
    given = parsed(job, "hardcore(h => 5.001)");
    assert_int_equal(interaction_complete(job, &given, &pattern, &complete),
                     STATUS_INVALID_ARGUMENT);
    assert_non_null(strstr(job->error.text, "violate the hard core of pp_hardcore: 2 points"));
}

static void
both_forms_are_read_back_and_damage_is_refused(void **state)
{
    Job *job = *state;

    for (const Case *test = cases; test < cases + COUNT_OF(cases); test++)
    {
        Interaction given = parsed(job, test->text), read;
        uint8_t bytes[256];
        ByteWriter writer = {.data = bytes};
        const char *text;
        char start[256];

        interaction_write(&writer, &given);
        assert_success(
            job,
            interaction_read(job, &(ByteReader){.data = bytes, .length = writer.position}, &read));
        assert_success(job, interaction_to_text(job, &read, &text));
        assert_string_equal(text, test->text);
        for (size_t length = 0; length < writer.position; length++)
            assert_int_equal(
                interaction_read(job, &(ByteReader){.data = bytes, .length = length}, &read),
                STATUS_DAMAGED_VALUE);
        for (int length = 0; test->text[length] != '\0'; length++)
        {
            (void) snprintf(start, sizeof start, "%.*s", length, test->text);
            assert_int_equal(interaction_from_text(job, start, &read), STATUS_SYNTAX_ERROR);
        }
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(conditional_intensities_are_ratios_of_densities),
        JOB_TEST(pair_potentials_follow_their_definitions),
        JOB_TEST(ties_fall_the_same_way_at_any_origin),
        JOB_TEST(the_centre_of_a_ring_is_measured),
        JOB_TEST(theta_and_parameters_map_onto_each_other),
        JOB_TEST(completion_takes_lengths_from_the_data),
        JOB_TEST(both_forms_are_read_back_and_damage_is_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
