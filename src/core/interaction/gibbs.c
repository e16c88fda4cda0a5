/*
 * The chain. A birth is proposed from the trend's ceiling, whose integral is W, and thinned to the
 * trend, so the trend cancels: with n points and c = exp(offset + θ · statistics), a birth is
 * accepted with chance W c / (n + 1) and a death with chance n / (W c).
 */
#include "core/interaction/gibbs.h"

#include "core/interaction/configuration.h"

#define STEPS_PER_REPORT 64
#define ROUNDING 1e-9

/* Lengths of runs, in steps for each point; a chain counts as having at least FEWEST_POINTS. */
#define FIRST_SWEEPS 25
#define MOST_SWEEPS 2000
#define FEWEST_POINTS 30
#define ALWAYS_AFFORDABLE 1000000

/* A run has renewed the pattern if it leaves at most this share of the points that it found. */
#define SURVIVING_SHARE 0.02

/*
 * Clumps outlive their points. So where points attract, a run also counts them in a grid at even
 * times, and successive counts must differ by this share of what independent ones would.
 */
#define CENSUS_SIDE 4
#define CENSUS_CELLS ((size_t) CENSUS_SIDE * CENSUS_SIDE)
#define CENSUSES 8
#define INDEPENDENT_SHARE 0.75

/* A small pattern may have no clump to show how slowly they come, so its first run allows for that.
 */
#define FIRST_CLUMP_LIVES 3
#define MOST_STEPS_FOR_CLUMPS 125000

typedef struct Chain
{
    const GibbsSimulator *simulator;
    Random random;
    Configuration points;
    size_t frozen; /* the first points, which never change */
    size_t peak;   /* of the count */
    uint64_t steps, steps_before_stage;
    bool attracts; /* some place has been likelier for its neighbours */

    bool *is_old; /* whether a point has stayed since the present run began, but for nudges */
    size_t old_capacity;

    size_t next; /* candidate; those that the trend rejects have an x of NaN */
    Candidates drawn;
    uint32_t types[CANDIDATE_BATCH];
} Chain;

/* ---- Proposals ---- */

static inline bool
is_in_border(const GibbsProcess *process, double x, double y)
{
    return process->border > 0 && region_boundary_distance(process->region, x, y, process->border) <
                                      process->border - process->region->tolerance;
}

static inline bool
is_open(const GibbsSimulator *simulator, double x, double y)
{
    const Region *region = simulator->process.region;

    if (!region_contains(simulator->window, x, y) || is_in_border(&simulator->process, x, y))
        return false;
    return simulator->fills_box || simulator->margin == 0 || region_contains(region, x, y) ||
           edge_index_distance(&region->boundary, x, y, simulator->margin) < simulator->margin;
}

/* Those that are kept come back in their order, and the others keep their turns as gaps. */
static Status
thin_to_trend(Job *job, Chain *chain, const Canopy *canopy, bool *kept)
{
    Candidates *drawn = &chain->drawn;
    double x[CANDIDATE_BATCH], y[CANDIDATE_BATCH];
    Draws thinned = {0, CANDIDATE_BATCH, x, y};

    TRY(canopy_thin(job, canopy, drawn, CANDIDATE_BATCH, &chain->random, &thinned));
    for (size_t i = 0, next = 0; i < CANDIDATE_BATCH; i++)
        if (next < thinned.count && x[next] == drawn->x[i] && y[next] == drawn->y[i])
            next++;
        else
            kept[i] = false;
    return STATUS_SUCCESS;
}

static Status
draw_types(Job *job, Chain *chain, const GibbsProcess *process)
{
    Points places = {.count = CANDIDATE_BATCH, .x = chain->drawn.x, .y = chain->drawn.y};

    if (process->draw_types != NULL)
        return process->draw_types(job, process->source, &places, &chain->random, chain->types);
    for (size_t i = 0; i < places.count; i++)
        chain->types[i] = (uint32_t) random_below(&chain->random, process->labels->count);
    return STATUS_SUCCESS;
}

static Status
draw_candidates(Job *job, Chain *chain)
{
    const GibbsSimulator *simulator = chain->simulator;
    const GibbsProcess *process = &simulator->process;
    Box box = simulator->window->box;
    double *x = chain->drawn.x, *y = chain->drawn.y;
    bool kept[CANDIDATE_BATCH];

    for (size_t i = 0; i < CANDIDATE_BATCH; i++)
    {
        if (simulator->fills_box)
        {
            x[i] = box.xmin + random_uniform(&chain->random) * width_of(box);
            y[i] = box.ymin + random_uniform(&chain->random) * height_of(box);
        }
        else
        {
            size_t piece = sampler_draw(&simulator->sampler, &chain->random, &x[i], &y[i]);

            chain->drawn.ceilings[i] =
                process->canopy != NULL ? process->canopy->ceilings[piece] : 0;
        }
        kept[i] = (simulator->fills_box && process->border == 0) || is_open(simulator, x[i], y[i]);
    }
    if (process->canopy != NULL)
        TRY(thin_to_trend(job, chain, process->canopy, kept));
    if (process->labels != NULL)
        TRY(draw_types(job, chain, process));
    for (size_t i = 0; i < CANDIDATE_BATCH; i++)
        x[i] = kept[i] ? x[i] : NAN;
    chain->next = 0;
    return STATUS_SUCCESS;
}

static inline Status
next_candidate(Job *job, Chain *chain, Probe *candidate)
{
    if (chain->next == CANDIDATE_BATCH)
        TRY(draw_candidates(job, chain));

    size_t next = chain->next++;

    *candidate = probe_at(chain->drawn.x[next], chain->drawn.y[next], chain->types[next]);
    return STATUS_SUCCESS;
}

/* With chance min(1, exp(log_factor) × above / below), and never for NaN. */
static inline bool
accepts(Chain *chain, double log_factor, double above, double below)
{
    return random_uniform(&chain->random) * below < exp(log_factor) * above;
}

/* ---- Steps ---- */

static Status
add_point(Job *job, Chain *chain, const Probe *at)
{
    size_t point = chain->points.count;

    if (point >= PATTERN_MAX_POINTS)
        return check_expected_count(job, (double) point + 1);
    TRY(configuration_insert(job, &chain->points, at->x, at->y, at->type));
    if (point == chain->old_capacity)
        TRY(RESIZE(job, chain->is_old, chain->old_capacity = chain->points.capacity));
    chain->is_old[point] = false;
    chain->peak = size_max(chain->peak, point + 1);
    return STATUS_SUCCESS;
}

static inline size_t
mobile_count(const Chain *chain)
{
    return chain->points.count - chain->frozen;
}

static inline size_t
choose_point(Chain *chain)
{
    return chain->frozen + random_below(&chain->random, mobile_count(chain));
}

static inline Status
try_birth(Job *job, Chain *chain)
{
    Probe born;

    TRY(next_candidate(job, chain, &born));
    if (isnan(born.x))
        return STATUS_SUCCESS;

    double arrival = configuration_log_factor(&chain->points, &born);

    chain->attracts |= arrival > ROUNDING;
    if (accepts(chain, arrival, chain->simulator->weight, (double) mobile_count(chain) + 1))
        return add_point(job, chain, &born);
    return STATUS_SUCCESS;
}

static inline void
try_death(Chain *chain)
{
    size_t point = choose_point(chain);
    Probe dying = probe_of_point(&chain->points, point);

    if (!accepts(chain, -configuration_log_factor(&chain->points, &dying),
                 (double) mobile_count(chain), chain->simulator->weight))
        return;
    configuration_remove(&chain->points, point);
    chain->is_old[point] = chain->is_old[chain->points.count];
}

/*
 * To anywhere, or, where the trend is constant, by a nudge of one of four sizes. Nudges keep a
 * packed or clumped pattern moving, in which a leap seldom succeeds.
 */
static Status
try_shift(Job *job, Chain *chain, uint64_t bits)
{
    const GibbsSimulator *simulator = chain->simulator;
    bool leaps = (bits & 1) != 0 || simulator->process.canopy != NULL;
    size_t point = choose_point(chain);
    Probe from = probe_of_point(&chain->points, point), to = from;

    if (leaps)
        TRY(next_candidate(job, chain, &to));
    else
    {
        double size = simulator->process.interaction->radius / (double) (1 << (bits >> 1 & 3));

        to.x += (random_uniform(&chain->random) - 0.5) * size;
        to.y += (random_uniform(&chain->random) - 0.5) * size;
    }
    if (leaps ? isnan(to.x) : !is_open(simulator, to.x, to.y))
        return STATUS_SUCCESS;
    to.left_out[0] = (uint32_t) point;

    double arrival = configuration_log_factor(&chain->points, &to);

    chain->attracts |= arrival > ROUNDING;
    if (arrival == -INFINITY ||
        !accepts(chain, arrival - configuration_log_factor(&chain->points, &from), 1, 1))
        return STATUS_SUCCESS;
    chain->is_old[point] &= !leaps;
    return configuration_move(job, &chain->points, point, &to);
}

/* Of eight steps, three are births, three deaths and two shifts, in random order. */
static inline Status
step(Job *job, Chain *chain)
{
    uint64_t bits = random_bits(&chain->random);
    uint64_t kind = chain->simulator->process.count_is_fixed ? 7 : bits >> 61;

    if (kind < 3)
        return try_birth(job, chain);
    if (mobile_count(chain) == 0)
        return STATUS_SUCCESS;
    if (kind >= 6)
        return try_shift(job, chain, bits);
    try_death(chain);
    return STATUS_SUCCESS;
}

static Status
run_until(Job *job, Chain *chain, uint64_t steps)
{
    for (; chain->steps < steps; chain->steps++)
    {
        if (chain->steps % STEPS_PER_REPORT == 0)
            job_set_steps_done(job, chain->steps - chain->steps_before_stage);
        TRY(configuration_poll(job, &chain->points, chain->steps));
        TRY(step(job, chain));
    }
    return STATUS_SUCCESS;
}

/* ---- How long to run ---- */

static uint64_t
sweeps(const Chain *chain, uint64_t count)
{
    return count * size_max(chain->peak, FEWEST_POINTS);
}

static void
take_census(const Chain *chain, double *counts)
{
    Box box = chain->simulator->window->box;

    for (size_t i = 0; i < chain->points.count; i++)
    {
        double column = (chain->points.x[i] - box.xmin) / width_of(box) * CENSUS_SIDE;
        double row = (chain->points.y[i] - box.ymin) / height_of(box) * CENSUS_SIDE;

        counts[(size_t) clamp(row, 0, CENSUS_SIDE - 1) * CENSUS_SIDE +
               (size_t) clamp(column, 0, CENSUS_SIDE - 1)]++;
    }
}

/* Von Neumann's ratio of the mean squared step to twice the variance, pooled over the cells. */
static bool
seem_independent(double counts[CENSUSES][CENSUS_CELLS])
{
    double steps = 0, deviations = 0;

    for (size_t cell = 0; cell < CENSUS_CELLS; cell++)
    {
        double mean = 0;

        for (size_t k = 0; k < CENSUSES; k++)
            mean += counts[k][cell] / CENSUSES;
        for (size_t k = 0; k < CENSUSES; k++)
        {
            deviations += square(counts[k][cell] - mean);
            steps += k > 0 ? square(counts[k][cell] - counts[k - 1][cell]) : 0;
        }
    }
    return steps >= INDEPENDENT_SHARE * 2 * deviations;
}

/* Doubles the chain's length, and sees whether that replaced its points but kept their number. */
static Status
run_and_compare(Job *job, Chain *chain, bool *settled)
{
    size_t before = mobile_count(chain), survivors = 0;
    double counts[CENSUSES][CENSUS_CELLS] = {{0}};

    for (size_t i = 0; i < chain->points.count; i++)
        chain->is_old[i] = true;
    chain->steps_before_stage = chain->steps;
    job_begin_stage(job, 3 * chain->steps);
    for (size_t k = 0; k < CENSUSES; k++)
    {
        TRY(run_until(job, chain,
                      chain->steps_before_stage + chain->steps_before_stage * k / (CENSUSES - 1)));
        take_census(chain, counts[k]);
    }
    for (size_t i = chain->frozen; i < chain->points.count; i++)
        survivors += chain->is_old[i];
    *settled = (double) survivors <= SURVIVING_SHARE * (double) before &&
               fabs((double) mobile_count(chain) - (double) before) <= 4 * sqrt(before + 1.0) &&
               (!chain->attracts || seem_independent(counts));
    return STATUS_SUCCESS;
}

/* The last doubling is unconditional, so the result is not a state that the rule has picked. */
static Status
run_until_settled(Job *job, Chain *chain, bool *settled)
{
    job_begin_stage(job, (size_t) (4 * FIRST_SWEEPS * chain->simulator->expected));
    TRY(run_until(job, chain,
                  (uint64_t) smaller(FIRST_CLUMP_LIVES * chain->simulator->clump_life,
                                     MOST_STEPS_FOR_CLUMPS)));
    while (chain->steps < sweeps(chain, FIRST_SWEEPS))
        TRY(run_until(job, chain, sweeps(chain, FIRST_SWEEPS)));
    do
        TRY(run_and_compare(job, chain, settled));
    while (!*settled && chain->steps < size_max(sweeps(chain, MOST_SWEEPS), ALWAYS_AFFORDABLE));
    if (*settled)
        TRY(run_until(job, chain, 2 * chain->steps));
    *settled &= !gibbs_misses_dense_state(chain->simulator, chain->points.count);
    return STATUS_SUCCESS;
}

void
gibbs_warn_unsettled(Job *job)
{
    job_warn(job,
             "The points are packed or clumped so tightly that they hardly move, or attract so "
             "strongly that a far denser pattern is likelier. Weaken the interaction, or give "
             "pp_sim_gibbs more steps.",
             "the Gibbs simulation has not settled, so it may not follow the model");
}

/* ---- Starting ---- */

static Status
add_start(Job *job, Chain *chain, bool frozen)
{
    const GibbsProcess *process = &chain->simulator->process;
    const Points *points = &process->start->points;

    for (size_t i = 0; i < points->count; i++)
    {
        const char *label = pattern_label(process->start, i);
        Probe at = probe_at(points->x[i], points->y[i], 0);

        TRY(configuration_poll(job, &chain->points, i));
        if (is_in_border(process, at.x, at.y) != frozen)
            continue;
        if (process->labels != NULL)
            at.type = label != NULL ? find_label(process->labels, label) : NO_TYPE;
        if (at.type == NO_TYPE)
            return job_fail(job, STATUS_INVALID_ARGUMENT,
                            "point %lld has none of the model's types",
                            (long long) pattern_id(process->start, i));
        TRY(add_point(job, chain, &at));
    }
    return STATUS_SUCCESS;
}

/* Adds points wherever they are possible, and shakes the others while there is no room. */
static Status
fill(Job *job, Chain *chain, size_t count)
{
    for (uint64_t tries = 0; chain->points.count < count; tries++)
    {
        Probe born;

        TRY(configuration_poll(job, &chain->points, tries));
        if (tries > size_max(sweeps(chain, MOST_SWEEPS / 2), ALWAYS_AFFORDABLE))
            return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                                 "Ask for fewer points, or a smaller hard core. Random packing "
                                 "stops well short of the densest lattice.",
                                 "the hard core left room for only %zu of the %zu points",
                                 chain->points.count, count);
        TRY(next_candidate(job, chain, &born));
        if (!isnan(born.x) && configuration_log_factor(&chain->points, &born) > -INFINITY)
            TRY(add_point(job, chain, &born));
        else if (mobile_count(chain) > 0)
            TRY(try_shift(job, chain, random_bits(&chain->random)));
    }
    return STATUS_SUCCESS;
}

static Status
begin_chain(Job *job, Chain *chain)
{
    const GibbsSimulator *simulator = chain->simulator;
    const GibbsProcess *process = &simulator->process;

    /* The expected count is rough, and the grid grows cheaply. */
    TRY(configuration_begin(job, process->interaction, simulator->window, process->labels,
                            smaller(simulator->expected, 65536), &chain->points));
    if (process->start == NULL)
        return process->count_is_fixed ? fill(job, chain, process->count) : STATUS_SUCCESS;
    TRY(add_start(job, chain, true));
    chain->frozen = chain->points.count;
    return add_start(job, chain, false);
}

Status
gibbs_simulate(Job *job, const GibbsSimulator *simulator, Random *random, Pattern *pattern,
               bool *settled)
{
    const GibbsProcess *process = &simulator->process;
    Chain chain = {.simulator = simulator, .random = random_split(random), .next = CANDIDATE_BATCH};
    bool has_settled = true;

    TRY(begin_chain(job, &chain));
    job_begin_stage(job, process->steps);
    if (simulator->weight > 0)
        TRY(process->steps > 0 ? run_until(job, &chain, process->steps)
                               : run_until_settled(job, &chain, &has_settled));
    if (!has_settled)
        gibbs_warn_unsettled(job);
    if (settled != NULL)
        *settled = has_settled;

    Points points = {.count = chain.points.count,
                     .x = chain.points.x,
                     .y = chain.points.y,
                     .types = process->labels != NULL ? chain.points.types : NULL};

    TRY(pattern_build(job, process->region, &points, process->labels, pattern));
    pattern->outside = 0;
    configuration_free(job, &chain.points);
    job_free(job, chain.is_old);
    return STATUS_SUCCESS;
}
