#include "core/simulate/shift.h"

#include "core/simulate/perturb.h"

#define TURNS 90

/* A rectangle is turned only if that leaves this share of its area or less. */
#define WORTH_TURNING 0.9

/* A point needs one over the share that the region fills, on average. After these it stays. */
#define MOST_STEPS 100000

/* ---- Tori ---- */

static bool
boxes_meet(Box a, Box b)
{
    return box_distance_squared(a, b) == 0;
}

static Box
bounds_of_path(const Shape *shape, const ShapePath *path)
{
    return box_of_points(shape->x + path->first, shape->y + path->first, path->count);
}

/* Sets the bounds of a torus for each part, and joins those that meet. */
static Status
group_parts(Job *job, const Shape *shape, Torus *tori, size_t *count)
{
    *count = 0;
    for (const ShapePath *path = shape->paths; path < shape_paths_end(shape); path++)
    {
        Box bounds = bounds_of_path(shape, path);

        TRY(job_poll(job));
        for (size_t i = *count; i-- > 0;)
            if (boxes_meet(bounds, tori[i].bounds))
            {
                bounds = box_union(bounds, tori[i].bounds);
                tori[i] = tori[--*count];
                i = *count;
            }
        tori[(*count)++] = (Torus){bounds, {1, 0}, bounds};
    }
    return STATUS_SUCCESS;
}

static Vector
turned(Vector axis, double x, double y)
{
    return (Vector){x * axis.u + y * axis.v, y * axis.u - x * axis.v};
}

static Status
turn_to_fit(Job *job, const Shape *shape, Torus *torus)
{
    double least = WORTH_TURNING * width_of(torus->box) * height_of(torus->box);
    Vector axes[TURNS];
    Box boxes[TURNS];

    for (int k = 0; k < TURNS; k++)
    {
        axes[k] = (Vector){cos(M_PI_2 * k / TURNS), sin(M_PI_2 * k / TURNS)};
        boxes[k] = (Box){INFINITY, INFINITY, -INFINITY, -INFINITY};
    }
    for (const ShapePath *path = shape->paths; path < shape_paths_end(shape); path++)
    {
        if (!box_covers(torus->bounds, shape->x[path->first], shape->y[path->first]))
            continue;
        for (size_t i = path->first; i < path->first + path->count; i++)
        {
            TRY(job_poll_step(job, i));
            for (int k = 0; k < TURNS; k++)
            {
                Vector at = turned(axes[k], shape->x[i], shape->y[i]);

                boxes[k] = box_union(boxes[k], box_of_point(at.u, at.v));
            }
        }
    }
    for (int k = 0; k < TURNS; k++)
        if (width_of(boxes[k]) * height_of(boxes[k]) < least)
        {
            least = width_of(boxes[k]) * height_of(boxes[k]);
            *torus = (Torus){torus->bounds, axes[k], boxes[k]};
        }
    return job_poll(job);
}

Status
tori_build(Job *job, const Pattern *pattern, Tori *tori)
{
    const Region *region = pattern->region;
    const Points *points = &pattern->points;
    size_t count, found = 0;
    Torus *all;

    TRY(ALLOCATE(job, all, region->shape.path_count));
    TRY(group_parts(job, &region->shape, all, &count));
    for (size_t i = 0; i < count; i++)
        TRY(turn_to_fit(job, &region->shape, &all[i]));
    TRY(ALLOCATE(job, tori->of_point, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll(job));
        for (size_t seen = 0;
             seen < count && !box_covers(box_grown(all[found].bounds, region->tolerance),
                                         points->x[i], points->y[i]);
             seen++)
            found = (found + 1) % count;
        tori->of_point[i] = &all[found];
    }
    return STATUS_SUCCESS;
}

/* ---- Shifting ---- */

static double
wrap(double at, double share, double low, double high)
{
    double offset = at - low + share * (high - low);

    return clamp(low + (offset < high - low ? offset : offset - (high - low)), low, high);
}

/* The shift is in shares of the box's sides. */
static Vector
step(Box box, Vector at, Vector shift)
{
    return (Vector){wrap(at.u, shift.u, box.xmin, box.xmax),
                    wrap(at.v, shift.v, box.ymin, box.ymax)};
}

static Status
step_until_back(Job *job, const Region *region, const Torus *torus, Vector shift, Vector *place)
{
    Vector at = turned(torus->axis, place->u, place->v), back = {torus->axis.u, -torus->axis.v};

    TRY(job_poll(job));
    for (size_t i = 1; i <= MOST_STEPS; i++)
    {
        at = step(torus->box, at, shift);

        Vector landing = turned(back, at.u, at.v);

        TRY(job_poll_step(job, i));
        if (box_covers(torus->bounds, landing.u, landing.v) &&
            region_contains(region, landing.u, landing.v))
        {
            *place = landing;
            break;
        }
    }
    return STATUS_SUCCESS;
}

Status
pattern_shift(Job *job, const Pattern *pattern, uint32_t type, const Tori *tori, Random *random,
              Pattern *out)
{
    const Points *points = &pattern->points;
    size_t untyped = pattern->labels.count;
    Vector *shifts;
    double *x, *y;

    TRY(ALLOCATE(job, shifts, untyped + 1));
    for (size_t group = 0; group <= untyped; group++)
    {
        shifts[group].u = random_uniform(random);
        shifts[group].v = random_uniform(random);
    }
    TRY(ALLOCATE(job, x, points->count));
    TRY(ALLOCATE(job, y, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        uint32_t own = pattern_type(pattern, i);
        Vector shift = shifts[own != NO_TYPE ? own : untyped], place = {points->x[i], points->y[i]};
        bool moves = type == NO_TYPE || own == type;

        TRY(job_poll_step(job, i));
        if (moves && tori != NULL)
            TRY(step_until_back(job, pattern->region, tori->of_point[i], shift, &place));
        else if (moves)
            place = step(pattern->region->box, place, shift);
        x[i] = place.u;
        y[i] = place.v;
    }
    job_free(job, shifts);
    return pattern_move(job, pattern, x, y, out);
}
