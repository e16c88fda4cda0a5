#include "core/simulate/perturb.h"

#include "core/geometry/vector.h"

/* The pattern's points at new places. Frees the places. */
static Status
move_points(Job *job, const Pattern *pattern, const double *x, const double *y, Pattern *out)
{
    Points moved = pattern->points;

    moved.x = x;
    moved.y = y;
    TRY(pattern_build(job, pattern->region, &moved, &pattern->labels, out));
    job_free(job, x);
    job_free(job, y);
    return STATUS_SUCCESS;
}

/* ---- Relabelling ---- */

Status
pattern_relabel(Job *job, const Pattern *pattern, Random *random, Pattern *out)
{
    const Points *points = &pattern->points;
    Pattern shuffled = *pattern;
    uint32_t *order, *types = NULL;
    double *marks = NULL;

    TRY(ALLOCATE(job, order, points->count));
    TRY(random_permutation(job, random, order, points->count));
    if (points->types != NULL)
        TRY(ALLOCATE(job, types, points->count));
    if (points->marks != NULL)
        TRY(ALLOCATE(job, marks, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        if (types != NULL)
            types[i] = points->types[order[i]];
        if (marks != NULL)
            marks[i] = points->marks[order[i]];
    }
    job_free(job, order);
    shuffled.points.types = types;
    shuffled.points.marks = marks;
    shuffled.outside = 0;

    /* Coincident points stand in order of their types and marks. */
    if (!points_are_canonical(&shuffled.points))
        return pattern_build(job, pattern->region, &shuffled.points, &pattern->labels, out);
    *out = shuffled;
    return STATUS_SUCCESS;
}

/* ---- Shifting ---- */

static double
wrap(double at, double by, double low, double high)
{
    double offset = at - low + by;

    return clamp(low + (offset < high - low ? offset : offset - (high - low)), low, high);
}

Status
pattern_shift(Job *job, const Pattern *pattern, uint32_t type, Random *random, Pattern *out)
{
    const Points *points = &pattern->points;
    size_t untyped = pattern->labels.count;
    Box box = pattern->region->box;
    Vector *shifts;
    double *x, *y;

    TRY(ALLOCATE(job, shifts, untyped + 1));
    for (size_t group = 0; group <= untyped; group++)
    {
        shifts[group].u = random_uniform(random) * width_of(box);
        shifts[group].v = random_uniform(random) * height_of(box);
    }
    TRY(ALLOCATE(job, x, points->count));
    TRY(ALLOCATE(job, y, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        uint32_t own = pattern_type(pattern, i);
        Vector shift = shifts[own != NO_TYPE ? own : untyped];
        bool moves = type == NO_TYPE || own == type;

        TRY(job_poll_step(job, i));
        x[i] = moves ? wrap(points->x[i], shift.u, box.xmin, box.xmax) : points->x[i];
        y[i] = moves ? wrap(points->y[i], shift.v, box.ymin, box.ymax) : points->y[i];
    }
    job_free(job, shifts);
    return move_points(job, pattern, x, y, out);
}
