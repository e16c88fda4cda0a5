/* Where a Gibbs chain lives, and whether it can be run at all. */
#include "core/interaction/gibbs.h"

#define POTENTIAL_RINGS 200
#define PRESSURE_STEPS 64
#define CRYSTAL_PLAY 0.05 /* of the spacing */
#define CRYSTAL_SPACINGS 32

/* Where the trend exceeds the intensity by this factor, hardly a point would ever die. */
#define MAX_CROWDING 1e6

/* ---- The expected count, by the Poisson-saddlepoint equation of Baddeley and Nair (2012) ---- */

/* The area that a point keeps others out of; with types, the least that is shared among them. */
static double
excluded_area(const Interaction *interaction)
{
    size_t types = size_max(interaction->types.count, 1);
    double width = interaction->radius / POTENTIAL_RINGS, least = INFINITY;

    for (uint32_t type = 0; type < types; type++)
    {
        double area = 0;

        for (size_t ring = 0; ring < POTENTIAL_RINGS; ring++)
        {
            InteractingPair pair = {(ring + 0.5) * width, 0, {type, type}};

            area -= 2 * M_PI * pair.distance * width *
                    expm1(smaller(interaction_pair_potential(interaction, &pair), 0));
        }
        least = smaller(least, area);
    }
    return least / types;
}

static double
typical_log_factor(const Interaction *interaction, double excluded, double intensity)
{
    double sum = -excluded * intensity;

    for (size_t k = 0; !interaction_is_pairwise(interaction) && k < interaction->term_count; k++)
        sum += larger(interaction->theta[k], -10) *
               interaction->family->typical_statistic(interaction, k, intensity);
    return sum;
}

/* How much likelier attraction makes a place in a crowd; 1 if it is pairwise, and so not known. */
static double
crowd_factor(const Interaction *interaction)
{
    double factor = 1;

    for (size_t k = 0; !interaction_is_pairwise(interaction) && k < interaction->term_count; k++)
        if (interaction->theta[k] > 0)
            factor *= exp(interaction->theta[k] *
                          interaction->family->typical_statistic(interaction, k, 1e200));
    return factor;
}

/* The largest that reproduces itself, to within a fifth. */
static double
rough_intensity(const Interaction *interaction, double beta)
{
    double excluded = interaction_is_pairwise(interaction) ? excluded_area(interaction) : 0;
    double intensity = smaller(smaller(beta, 1e200) * crowd_factor(interaction), 1e200);

    while (intensity > 1e-200 &&
           log(intensity / beta) > typical_log_factor(interaction, excluded, intensity))
        intensity /= 1.2;
    return intensity;
}

/*
 * The mean-field pressure: the logarithm, for a unit of area, of the total density of patterns of
 * about this intensity. It is 0 unless typical statistics are known, and some attract.
 */
static double
rough_pressure(const Interaction *interaction, double beta, double intensity)
{
    bool attracts = false;
    double mean = 0;

    for (size_t k = 0; k < interaction->term_count; k++)
        attracts |= interaction->theta[k] > 0;
    if (!attracts || interaction_is_pairwise(interaction) || !(intensity > 0))
        return 0;
    for (int i = 0; i < PRESSURE_STEPS; i++)
        mean += typical_log_factor(interaction, 0, intensity * (i + 0.5) / PRESSURE_STEPS);
    return intensity * (1 - log(intensity / beta) + mean / PRESSURE_STEPS);
}

/* ---- Crystals, into which pairwise attraction about a core can freeze ---- */

static double
potential_at(const Interaction *interaction, uint32_t type, double distance)
{
    return distance > interaction->radius
               ? 0
               : interaction_pair_potential(interaction,
                                            &(InteractingPair){distance, 0, {type, type}});
}

/* The log weight for each point of a triangular lattice, whose points have some play. */
static double
crystal_weight(const Interaction *interaction, uint32_t type, double beta, double spacing)
{
    double play = CRYSTAL_PLAY * spacing, weight = log(beta * M_PI * square(play));

    /* A sixth of the neighbours, and half of each pair. */
    for (int i = 1; i * spacing < interaction->radius; i++)
        for (int j = 0; j * spacing < interaction->radius; j++)
        {
            double distance = spacing * sqrt(i * i + i * j + j * j);

            weight += 3 * smaller(potential_at(interaction, type, distance - 2 * play),
                                  potential_at(interaction, type, distance + 2 * play));
        }
    return weight;
}

static void
find_crystal(GibbsSimulator *simulator, double beta, double area)
{
    const Interaction *interaction = simulator->process.interaction;
    size_t types = size_max(interaction->types.count, 1);

    for (uint32_t type = 0; type < types; type++)
    {
        bool attracts = false;

        for (size_t ring = 0; ring < POTENTIAL_RINGS; ring++)
            attracts |= potential_at(interaction, type,
                                     (ring + 0.5) * interaction->radius / POTENTIAL_RINGS) > 0;
        for (int step = 0; attracts && step < CRYSTAL_SPACINGS; step++)
        {
            double spacing = interaction->radius * pow(1 - 2 * CRYSTAL_PLAY, step);
            double count = area / (sqrt(0.75) * square(spacing));
            double weight = count * crystal_weight(interaction, type, beta / types, spacing);

            if (weight > simulator->log_weight)
            {
                simulator->log_weight = weight;
                simulator->dense_count = count;
            }
        }
    }
}

/* Among points that attract, the log weight of a state is at most about its count. */
bool
gibbs_misses_dense_state(const GibbsSimulator *simulator, size_t count)
{
    return simulator->dense_count > 4.0 * count && simulator->log_weight > 2.0 * count + 20;
}

static Status
expect_count(Job *job, GibbsSimulator *simulator, double area)
{
    const GibbsProcess *process = &simulator->process;
    double beta = process->canopy != NULL ? simulator->weight / area : process->beta;
    double intensity = beta > 0 ? rough_intensity(process->interaction, beta) : 0;

    /* In a clump that is just saturated, a point also gives its neighbours as much as it gets. */
    if (crowd_factor(process->interaction) > 1)
        simulator->clump_life = 8.0 / 3 * beta * area *
                                pow(crowd_factor(process->interaction),
                                    interaction_is_of_areas(process->interaction) ? 1 : 2);
    simulator->expected = intensity * area;
    simulator->log_weight = rough_pressure(process->interaction, beta, intensity) * area;
    simulator->dense_count = simulator->log_weight > 0 ? simulator->expected : 0;
    if (interaction_is_pairwise(process->interaction))
        find_crystal(simulator, beta, area);
    if (simulator->expected > PATTERN_MAX_POINTS &&
        intensity * process->region->area <= PATTERN_MAX_POINTS)
        return job_fail_hint(
            job, STATUS_LIMIT_EXCEEDED, "Shorten the reach, or fix the count.",
            "the simulation needs about %.3g points with its margin of %g, but the "
            "limit is %zu",
            simulator->expected, simulator->margin, PATTERN_MAX_POINTS);
    TRY(check_expected_count(job, simulator->expected));
    if (process->steps == 0 && beta > MAX_CROWDING * intensity)
        return job_fail_hint(
            job, STATUS_LIMIT_EXCEEDED,
            "Lower beta, which counts points per square unit of the SRID, or fix "
            "the count.",
            "beta is %g, but the interaction leaves room for an intensity of about "
            "%.1g: the points would jam, and the simulation never settle",
            beta, intensity);
    return STATUS_SUCCESS;
}

/* ---- The window ---- */

static CellKind
classify_by_margin(const void *context, const Trapezoid *piece)
{
    const GibbsSimulator *simulator = context;
    const Region *region = simulator->process.region;
    Box box = trapezoid_box(piece);
    double x = (box.xmin + box.xmax) / 2, y = (box.ymin + box.ymax) / 2;
    double radius = diagonal_of(box) / 2, limit = simulator->margin + radius;
    double distance = edge_index_distance(&region->boundary, x, y, 2 * limit);

    if (region_contains(region, x, y))
        return distance + simulator->margin >= radius ? CELL_INSIDE : CELL_BOUNDARY;
    return distance > limit ? CELL_OUTSIDE : CELL_BOUNDARY;
}

/* The whole box will do, unless most of it is far from the region. */
static Status
add_margin(Job *job, GibbsSimulator *simulator)
{
    const Region *region = simulator->process.region;
    double margin = simulator->margin = gibbs_margin(simulator->process.interaction);
    double perimeter = region_perimeter(region);
    Region *window;
    Sampler whole;

    TRY(ALLOCATE(job, window, 1));
    TRY(region_of_box(job, region->shape.srid, box_grown(region->box, margin), window));
    simulator->window = window;
    simulator->fills_box =
        window->area <= 3 * (region->area + perimeter * margin + M_PI * square(margin));
    if (simulator->fills_box)
        return STATUS_SUCCESS;
    TRY(sampler_build(job, window, &whole));
    TRY(sampler_narrow(job, &whole,
                       larger(larger(margin, region->area / perimeter), perimeter / 1e5),
                       classify_by_margin, simulator, &simulator->sampler));
    sampler_free(job, &whole);
    window->area = sampler_weight(&simulator->sampler); /* for the grid, which sizes cells by it */
    return STATUS_SUCCESS;
}

Status
gibbs_simulator_build(Job *job, const GibbsProcess *process, GibbsSimulator *simulator)
{
    *simulator = (GibbsSimulator){.process = *process, .window = process->region};
    TRY(interaction_check_process(job, process->interaction, process->count_is_fixed));
    if (process->start != NULL)
        simulator->process.count = process->start->points.count;
    if (process->canopy != NULL)
    {
        simulator->sampler = process->canopy->sampler;
        simulator->window = process->count_is_fixed ? process->region : simulator->sampler.region;
    }
    else if (!process->count_is_fixed && process->border == 0)
        TRY(add_margin(job, simulator));
    else if (process->region->is_rectangle)
        simulator->fills_box = true;
    else
        TRY(sampler_build(job, process->region, &simulator->sampler));

    simulator->weight = process->canopy != NULL ? sampler_weight(&simulator->sampler)
                                                : process->beta * simulator->window->area;
    if (!process->count_is_fixed)
        return expect_count(job, simulator, simulator->window->area);
    simulator->expected = (double) simulator->process.count;
    if (simulator->process.count > 0 && !(simulator->weight > 0))
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "beta is 0 throughout the region, so there is no place for %zu points",
                        simulator->process.count);
    return check_expected_count(job, simulator->expected);
}
