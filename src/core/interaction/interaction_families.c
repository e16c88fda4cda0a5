/* The table of interactions. docs/methods/interactions.md gives their densities. */
#include "core/interaction/interaction_areas.h"

/* An unbounded potential is cut off where it falls to this. */
#define NEGLIGIBLE_POTENTIAL 1e-3

/* Keeps sums of inverse powers, and their squares, finite. */
#define LARGEST_POWER 1e30

#define UNBOUNDED_CLUMPS ", so points would pile up without limit"

const char unproven_stability[] = "a gamma is above 1 with no hard core to limit it, and whether "
                                  "the others keep points from piling up is not checked";

static inline double
argument(const Interaction *interaction, size_t position)
{
    return interaction->values[position][0];
}

/* A pair at exactly the hard core's distance is allowed. */
static inline bool
is_inside_core(const InteractingPair *pair, double hard_core)
{
    return pair->distance < hard_core - pair->tolerance;
}

/* ---- Reaches ---- */

static Status
measure_radii(Job *job, Interaction *interaction)
{
    const double *r = interaction->values[0];

    for (size_t k = 1; k < interaction->size; k++)
        if (r[k] <= r[k - 1])
            return job_fail(job, STATUS_INVALID_ARGUMENT, "r must ascend, but %g follows %g", r[k],
                            r[k - 1]);
    interaction->reach = interaction->radius = r[interaction->size - 1];
    return STATUS_SUCCESS;
}

static Status
measure_saturation(Job *job, Interaction *interaction)
{
    TRY(measure_radii(job, interaction));
    interaction->reach *= 2;
    return STATUS_SUCCESS;
}

static Status
measure_hard_core(Job *job, Interaction *interaction)
{
    interaction->hard_core = argument(interaction, 0);
    return measure_radii(job, interaction);
}

static Status
set_core_and_reach(Job *job, Interaction *interaction, size_t core, size_t reach)
{
    const InteractionArgument *arguments = interaction->family->arguments;

    interaction->hard_core = argument(interaction, core);
    interaction->reach = interaction->radius = argument(interaction, reach);
    if (interaction->hard_core >= interaction->reach)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "%s must be less than %s, but %g is not below %g", arguments[core].name,
                        arguments[reach].name, interaction->hard_core, interaction->reach);
    return STATUS_SUCCESS;
}

static Status
measure_reach_then_core(Job *job, Interaction *interaction)
{
    return set_core_and_reach(job, interaction, 1, 0);
}

static Status
measure_core_then_reach(Job *job, Interaction *interaction)
{
    return set_core_and_reach(job, interaction, 0, 1);
}

/* ---- Pairwise interactions ---- */

double
interaction_pair_statistics(const Interaction *interaction, const InteractingPair *pair,
                            double *statistics)
{
    fill_doubles(statistics, interaction->term_count, 0);
    if (is_inside_core(pair, interaction->hard_core))
        return -INFINITY;
    return pair->distance - pair->tolerance <= interaction->radius
               ? interaction->family->pair(interaction, pair, statistics)
               : 0;
}

typedef struct PairSum
{
    const Configuration *configuration;
    InteractingPair pair;
    double offset, *statistics;
} PairSum;

static bool
add_pair(void *context, uint32_t point, double distance_squared)
{
    PairSum *sum = context;
    const Configuration *configuration = sum->configuration;
    const Interaction *interaction = configuration->interaction;

    sum->pair.distance = sqrt(distance_squared);
    if (is_inside_core(&sum->pair, interaction->hard_core))
        return false;
    if (configuration->own_types != NULL)
        sum->pair.types[1] = configuration->own_types[configuration->types[point]];
    sum->offset += interaction->family->pair(interaction, &sum->pair, sum->statistics);
    return sum->offset > -INFINITY;
}

static double
sum_over_pairs(const Configuration *configuration, const Probe *probe, double *statistics)
{
    PairSum sum = {configuration, {.tolerance = configuration->tolerance}, 0, NULL};

    sum.statistics = statistics;
    if (configuration->own_types != NULL)
        sum.pair.types[0] = configuration->own_types[probe->type];
    return configuration_near(configuration, probe, configuration->interaction->radius, add_pair,
                              &sum)
               ? sum.offset
               : -INFINITY;
}

static double
count_pairs(const Configuration *configuration, const Probe *probe, double *statistics)
{
    statistics[0] =
        (double) configuration_count_near(configuration, probe, configuration->interaction->radius);
    return 0;
}

static double
step_pair(const Interaction *interaction, const InteractingPair *pair, double *statistics)
{
    size_t piece = interaction_piece(interaction, pair->distance, pair->tolerance);

    if (piece < interaction->term_count)
        statistics[piece] += 1;
    return 0;
}

static const char *
step_flaw(const Interaction *interaction, bool count_is_fixed)
{
    if (count_is_fixed || interaction->hard_core > 0 || interaction->theta[0] == -INFINITY)
        return NULL;
    if (interaction->theta[0] > 0)
        return "gamma is above 1 with no hard core" UNBOUNDED_CLUMPS;

    const char *flaw = NULL;

    /* Two clumps of n points, a piece apart, have about n² pairs within and n² between them. */
    for (size_t k = 1; k < interaction->term_count; k++)
    {
        if (interaction->theta[0] + interaction->theta[k] > 0)
            return "a gamma outweighs the first, and there is no hard core" UNBOUNDED_CLUMPS;
        flaw = interaction->theta[k] > 0 ? unproven_stability : flaw;
    }
    return flaw;
}

static void
copy_parameter(const Interaction *interaction, const double *from, double *to)
{
    (void) interaction;
    to[0] = from[0];
}

static double
diggle_gratton_pair(const Interaction *interaction, const InteractingPair *pair, double *statistics)
{
    double gap = pair->distance - interaction->hard_core;

    if (gap <= pair->tolerance)
        return -INFINITY;
    statistics[0] += log(smaller(gap / (interaction->radius - interaction->hard_core), 1));
    return 0;
}

static const char *
diggle_gratton_flaw(const Interaction *interaction, bool count_is_fixed)
{
    (void) count_is_fixed;
    return interaction->theta[0] < 0 ? "kappa is negative, so the attraction at delta is infinite"
                                     : NULL;
}

static double
/* NOLINTNEXTLINE(readability-non-const-parameter): the table's signature */
dgs_pair(const Interaction *interaction, const InteractingPair *pair, double *statistics)
{
    (void) statistics;
    return 2 * log(sin(M_PI_2 * smaller(pair->distance / interaction->radius, 1)));
}

static double
fiksel_pair(const Interaction *interaction, const InteractingPair *pair, double *statistics)
{
    statistics[0] += smaller(exp(-argument(interaction, 2) * pair->distance), LARGEST_POWER);
    return 0;
}

static const char *
fiksel_flaw(const Interaction *interaction, bool count_is_fixed)
{
    return !count_is_fixed && interaction->hard_core == 0 && interaction->theta[0] > 0
               ? "a is positive with no hard core" UNBOUNDED_CLUMPS
               : NULL;
}

/* ---- Inverse powers. Their last arguments are the reach, and the unit that keeps θ near 1. ----
 */

static double
power_unit(const Interaction *interaction, size_t sigma)
{
    return argument(interaction, isnan(argument(interaction, 3)) ? sigma : 3);
}

static Status
set_cutoff(Job *job, Interaction *interaction, size_t sigma, double multiple)
{
    (void) job;
    interaction->reach = interaction->radius = isnan(argument(interaction, 2))
                                                   ? multiple * argument(interaction, sigma)
                                                   : argument(interaction, 2);
    return STATUS_SUCCESS;
}

static Status
measure_softcore(Job *job, Interaction *interaction)
{
    return set_cutoff(job, interaction, 1,
                      pow(NEGLIGIBLE_POTENTIAL, -argument(interaction, 0) / 2));
}

static double
softcore_pair(const Interaction *interaction, const InteractingPair *pair, double *statistics)
{
    statistics[0] -=
        smaller(pow(power_unit(interaction, 1) / pair->distance, 2 / argument(interaction, 0)),
                LARGEST_POWER);
    return pair->distance > 0 ? 0 : -INFINITY;
}

static void
softcore_to_theta(const Interaction *interaction, const double *parameters, double *theta)
{
    theta[0] = pow(parameters[0] / power_unit(interaction, 1), 2 / argument(interaction, 0));
}

static void
softcore_from_theta(const Interaction *interaction, const double *theta, double *parameters)
{
    parameters[0] = power_unit(interaction, 1) * pow(theta[0], argument(interaction, 0) / 2);
}

static const char *
inverse_power_flaw(const Interaction *interaction, bool count_is_fixed)
{
    const double *theta = interaction->theta;

    (void) count_is_fixed;
    return theta[0] < 0 || (theta[0] == 0 && theta[interaction->term_count - 1] > 0)
               ? "close points attract each other without bound, which no sigma describes"
               : NULL;
}

/* At 4 sigma the potential is a thousandth of the depth of its well. */
static Status
measure_lennard_jones(Job *job, Interaction *interaction)
{
    return set_cutoff(job, interaction, 0, 4);
}

static double
lennard_jones_pair(const Interaction *interaction, const InteractingPair *pair, double *statistics)
{
    double second = square(power_unit(interaction, 0) / pair->distance);
    double sixth = smaller(second * second * second, sqrt(LARGEST_POWER));

    statistics[0] -= sixth * sixth;
    statistics[1] += sixth;
    return pair->distance > 0 ? 0 : -INFINITY;
}

static void
lennard_jones_to_theta(const Interaction *interaction, const double *parameters, double *theta)
{
    double sixth = pow(parameters[0] / power_unit(interaction, 0), 6);

    theta[1] = 4 * parameters[1] * sixth;
    theta[0] = theta[1] * sixth;
}

static void
lennard_jones_from_theta(const Interaction *interaction, const double *theta, double *parameters)
{
    bool has_well = theta[0] > 0 && theta[1] > 0;

    parameters[0] = has_well ? power_unit(interaction, 0) * pow(theta[0] / theta[1], 1.0 / 6) : NAN;
    parameters[1] = has_well ? square(theta[1]) / (4 * theta[0]) : NAN;
}

/* ---- Between types ---- */

static Status
measure_types(Job *job, Interaction *interaction)
{
    const double *r = interaction->values[0], *h = interaction->values[1];
    const char *const *names = interaction->types.names;

    for (size_t cell = 0; cell < interaction_cells(interaction); cell++)
    {
        const char *a = names[cell / interaction->size], *b = names[cell % interaction->size];

        if (h[cell] >= r[cell])
            return job_fail(job, STATUS_INVALID_ARGUMENT,
                            "h must be less than r, but %g is not below %g for \"%s\" and \"%s\"",
                            h[cell], r[cell], a, b);
        if (isnan(r[cell]) && !isnan(interaction->values[2][cell]) &&
            interaction->values[2][cell] != 1)
            return job_fail(job, STATUS_INVALID_ARGUMENT, "\"%s\" and \"%s\" have a gamma but no r",
                            a, b);
        interaction->radius = fmax(interaction->radius, fmax(r[cell], h[cell]));
    }
    interaction->reach = interaction->radius;
    return interaction->reach > 0
               ? STATUS_SUCCESS
               : job_fail(job, STATUS_INVALID_ARGUMENT, "no pair of types has an r or an h");
}

static double
typed_pair(const Interaction *interaction, const InteractingPair *pair, double *statistics)
{
    size_t cell = pair->types[0] * interaction->size + pair->types[1];

    if (is_inside_core(pair, interaction->values[1][cell]))
        return -INFINITY;
    if (pair->distance - pair->tolerance <= interaction->values[0][cell])
        statistics[interaction->term_of_cell[cell]] += 1;
    return 0;
}

static double
typed_theta(const Interaction *interaction, size_t cell)
{
    size_t term = interaction->term_of_cell[cell];

    return term != NO_TERM ? interaction->theta[term] : 0;
}

/* Between the points of a tight clump of one type. */
static double
clump_theta(const Interaction *interaction, size_t type)
{
    size_t cell = type * (interaction->size + 1);

    return interaction->values[1][cell] > 0 ? -INFINITY : typed_theta(interaction, cell);
}

/* A clump of each of two types grows without limit if the pairs between them outweigh their own. */
static const char *
typed_flaw(const Interaction *interaction, bool count_is_fixed)
{
    const char *flaw = NULL;

    for (size_t cell = 0; !count_is_fixed && cell < interaction_cells(interaction); cell++)
    {
        double between = typed_theta(interaction, cell);
        double first = clump_theta(interaction, cell / interaction->size);
        double second = clump_theta(interaction, cell % interaction->size);

        if (between <= 0 || isinf(first) || isinf(second))
            continue;
        if (first > 0 || second > 0 || square(between) > first * second)
            return "a gamma is above 1 for types that repel their own kind too "
                   "little" UNBOUNDED_CLUMPS;
        flaw = unproven_stability;
    }
    return flaw;
}

/* ---- Saturation ---- */

typedef struct Saturating
{
    const Configuration *configuration;
    const Probe *probe;
    uint32_t own[MAX_INTERACTION_SIZE]; /* the probe's neighbours in each piece */
    double *statistics;
} Saturating;

/* The probe adds one to this point's count, which is worth what it leaves to the saturation. */
static bool
add_saturated(void *context, uint32_t point, double distance_squared)
{
    Saturating *sum = context;
    const Configuration *configuration = sum->configuration;
    const Interaction *interaction = configuration->interaction;
    size_t piece = interaction_piece(interaction, sqrt(distance_squared), configuration->tolerance);

    if (piece == interaction->size)
        return true;

    double others = configuration->neighbours[point * interaction->size + piece];

    for (size_t k = 0; k < 2; k++)
    {
        uint32_t absent = sum->probe->left_out[k];

        if (absent != NOBODY)
            others -= piece == interaction_piece(
                                   interaction,
                                   sqrt(square(configuration->x[absent] - configuration->x[point]) +
                                        square(configuration->y[absent] - configuration->y[point])),
                                   configuration->tolerance);
    }
    sum->own[piece]++;
    sum->statistics[piece] += clamp(interaction->values[1][piece] - others, 0, 1);
    return true;
}

static double
saturated_statistics(const Configuration *configuration, const Probe *probe, double *statistics)
{
    const Interaction *interaction = configuration->interaction;
    Saturating sum = {configuration, probe, {0}, statistics};

    configuration_near(configuration, probe, interaction->radius, add_saturated, &sum);
    for (size_t k = 0; k < interaction->size; k++)
        statistics[k] += smaller(sum.own[k], interaction->values[1][k]);
    return 0;
}

static double
typical_saturation(const Interaction *interaction, size_t term, double intensity)
{
    const double *r = interaction->values[0];

    return smaller(2 * intensity * M_PI * (square(r[term]) - (term > 0 ? square(r[term - 1]) : 0)),
                   interaction->values[1][term]);
}

static const char *
saturation_flaw(const Interaction *interaction, bool count_is_fixed)
{
    bool clumps_repel = interaction->theta[0] == -INFINITY ||
                        (interaction->theta[0] < 0 && isinf(interaction->values[1][0]));

    for (size_t k = 0; !count_is_fixed && k < interaction->size; k++)
        if (interaction->theta[k] > 0 && isinf(interaction->values[1][k]))
            return clumps_repel ? unproven_stability
                                : "gamma is above 1 with an infinite saturation" UNBOUNDED_CLUMPS;
    return NULL;
}

/* ---- The table ---- */

/* clang-format off */
#define RADIUS     {"r", ROLE_REQUIRED, RANGE_LENGTH}
#define GAMMA      {"gamma", ROLE_ESTIMATED, RANGE_NOT_NEGATIVE}
#define SATURATION {"saturation", ROLE_REQUIRED, RANGE_SATURATION}
#define SIGMA      {"sigma", ROLE_ESTIMATED, RANGE_LENGTH}
#define CUTOFF     {"reach", ROLE_RECORDED, RANGE_LENGTH}, {"unit", ROLE_RECORDED, RANGE_LENGTH}

const InteractionFamily interaction_families[] = {
    {"strauss", 0, {RADIUS, GAMMA},
     measure_radii, count_pairs, step_pair, .flaw = step_flaw},
    {"hardcore", 0, {{"h", ROLE_HARD_CORE, RANGE_LENGTH}},
     measure_hard_core, sum_over_pairs, step_pair, .flaw = NULL},
    {"strauss_hard", 0, {RADIUS, {"h", ROLE_HARD_CORE, RANGE_LENGTH_OR_ZERO}, GAMMA},
     measure_reach_then_core, sum_over_pairs, step_pair, .flaw = step_flaw},
    {"softcore", 0, {{"kappa", ROLE_REQUIRED, RANGE_FRACTION}, SIGMA, CUTOFF},
     measure_softcore, sum_over_pairs, softcore_pair, .flaw = inverse_power_flaw,
     .term_names = {"repulsion"},
     .to_theta = softcore_to_theta, .from_theta = softcore_from_theta},
    {"diggle_gratton", 0, {{"delta", ROLE_HARD_CORE, RANGE_LENGTH_OR_ZERO},
                           {"rho", ROLE_REQUIRED, RANGE_LENGTH},
                           {"kappa", ROLE_ESTIMATED, RANGE_FINITE}},
     measure_core_then_reach, sum_over_pairs, diggle_gratton_pair, .flaw = diggle_gratton_flaw,
     .term_names = {"kappa"}, .to_theta = copy_parameter, .from_theta = copy_parameter},
    {"dgs", 0, {{"rho", ROLE_REQUIRED, RANGE_LENGTH}},
     measure_radii, sum_over_pairs, dgs_pair, .flaw = NULL},
    {"pair_piece", 1, {RADIUS, GAMMA},
     measure_radii, sum_over_pairs, step_pair, .flaw = step_flaw},
    {"fiksel", 0, {RADIUS, {"h", ROLE_HARD_CORE, RANGE_LENGTH_OR_ZERO},
                   {"kappa", ROLE_REQUIRED, RANGE_FINITE}, {"a", ROLE_ESTIMATED, RANGE_FINITE}},
     measure_reach_then_core, sum_over_pairs, fiksel_pair, .flaw = fiksel_flaw,
     .term_names = {"a"}, .to_theta = copy_parameter, .from_theta = copy_parameter},
    {"lennard_jones", 0, {SIGMA, {"epsilon", ROLE_ESTIMATED, RANGE_POSITIVE}, CUTOFF},
     measure_lennard_jones, sum_over_pairs, lennard_jones_pair, .flaw = inverse_power_flaw,
     .term_names = {"repulsion", "attraction"},
     .to_theta = lennard_jones_to_theta, .from_theta = lennard_jones_from_theta},
    {"geyer", 0, {RADIUS, SATURATION, GAMMA},
     measure_saturation, saturated_statistics, .typical_statistic = typical_saturation,
     .flaw = saturation_flaw, .counts_neighbours = true},
    {"sat_piece", 1, {RADIUS, SATURATION, GAMMA},
     measure_saturation, saturated_statistics, .typical_statistic = typical_saturation,
     .flaw = saturation_flaw, .counts_neighbours = true},
    {"area_interaction", 0, {RADIUS, {"eta", ROLE_ESTIMATED, RANGE_NOT_NEGATIVE}},
     measure_discs, covered_share, .typical_statistic = typical_covered_share},
    {"ord_threshold", 0, {{"area", ROLE_REQUIRED, RANGE_POSITIVE}, GAMMA},
     measure_small_cells, new_small_cells, .typical_statistic = typical_small_cells},
    {"multi_strauss", 2, {{"r", ROLE_OPTIONAL, RANGE_LENGTH},
                          {"h", ROLE_OPTIONAL, RANGE_LENGTH_OR_ZERO}, GAMMA},
     measure_types, sum_over_pairs, typed_pair, .flaw = typed_flaw},
    {0}};
/* clang-format on */
