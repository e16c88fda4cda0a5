#include "core/trend/approach.h"

#define KINK_BISECTIONS 12

/* The least change of slope that gets a cut. Along a finely drawn curve they are all less. */
#define SHARP_KINK 0.1

typedef struct Walk
{
    const Approach *approach;
    const ScanLine *line;
} Walk;

static double
distance_at(const Walk *walk, const Edge *edge, double along)
{
    return sqrt(edge_distance_squared(edge, scan_line_x(walk->line, along),
                                      scan_line_y(walk->line, along)));
}

static const Edge *
nearest_at(const Walk *walk, double along, const Edge *guess)
{
    return features_nearest_edge(walk->approach->features, scan_line_x(walk->line, along),
                                 scan_line_y(walk->line, along), guess);
}

static double
step_from(const Walk *walk, const Edge *nearest, double along)
{
    const Approach *approach = walk->approach;
    double distance = distance_at(walk, nearest, along);
    double step = larger(distance / 2 / hypot(1, walk->line->slant), approach->finest);

    while (step < approach->grain &&
           fabs(distance_at(walk, nearest, along + 2 * step) - distance) <= distance / 2)
        step *= 2;
    return step;
}

/* The first edge is the nearer at `low`, and the second at `high`. */
static Status
cut_at_kink(Job *job, const Walk *walk, const Edge *first, const Edge *second, double low,
            double high, Cuts *cuts)
{
    double lead = distance_at(walk, second, low) - distance_at(walk, first, low);
    double lag = distance_at(walk, first, high) - distance_at(walk, second, high);

    if (lead + lag < SHARP_KINK * (high - low))
        return STATUS_SUCCESS;
    for (int round = 0; round < KINK_BISECTIONS; round++)
    {
        double middle = (low + high) / 2;

        *(distance_at(walk, first, middle) < distance_at(walk, second, middle) ? &low : &high) =
            middle;
    }
    return cuts_add(job, cuts, (low + high) / 2);
}

static Status
walk_piece(Job *job, const Walk *walk, double from, double to, const Edge **nearest, Cuts *cuts)
{
    const Region *polygons = walk->approach->features->polygons;
    double middle = (from + to) / 2;

    if (polygons != NULL &&
        region_contains(polygons, scan_line_x(walk->line, middle), scan_line_y(walk->line, middle)))
        return STATUS_SUCCESS;
    *nearest = nearest_at(walk, from, *nearest);
    while (from < to)
    {
        const Edge *before = *nearest;
        double step = step_from(walk, before, from);
        double next = from + 1.5 * step < to ? from + step : to;

        *nearest = nearest_at(walk, next, before);
        if (*nearest != before)
            TRY(cut_at_kink(job, walk, before, *nearest, from, next, cuts));
        if (next < to)
            TRY(cuts_add(job, cuts, next));
        from = next;
    }
    return job_poll(job);
}

Status
approach_cut(Job *job, const Approach *approach, const ScanLine *line, double tolerance, Cuts *cuts)
{
    const Edge *nearest = NULL;

    for (size_t piece = 1; piece < cuts->count; piece++)
        TRY(walk_piece(job, &(Walk){approach, line}, cuts->at[piece - 1], cuts->at[piece], &nearest,
                       cuts));
    return cuts_merge(job, cuts, tolerance);
}
