/*
 * The rays of each edge and each fan are halved, over a shrinking list of obstacles, until one
 * vertex or edge stops them all, or none does.
 */
#include "core/geometry/clearance.h"

#include "core/geometry/discs.h"

/* A run that sweeps less than this share of the area for each edge gets its mean clearance. */
#define NEGLIGIBLE_SHARE 1e-7
#define MAX_HALVINGS 50

/* Of obstacles looked at, which takes some seconds. The first edges may use more than their share.
 */
#define WORK_BUDGET 2e8
#define HEAD_START 0.05

/* Of one edge, or the fan before it, in a frame where the edge leaves the origin along u. */
typedef struct Sweep
{
    Job *job;
    const Region *region;
    double reach, negligible;
    const Edge *edge;
    double work_left;

    Obstacle *obstacles; /* room for every edge */
    Strip *strips;
    size_t strip_count, strip_capacity;

    /* The start of the last strip, which the next run may lengthen. */
    bool has_open_strip;
    Ray open_ray;
    Contact open_contact;
} Sweep;

/* The edge's own ends come out with v exactly 0, so its neighbours meet it exactly. */
static Vector
in_frame(const Edge *edge, Vector offset)
{
    Vector axis = span_of(edge);
    double length = sqrt(dot(axis, axis));

    return (Vector){dot(axis, offset) / length, cross(axis, offset) / length};
}

/* ---- Strips ---- */

/* Of the rays between these two, which one vertex or edge stops. */
static Strip
strip_between(bool is_fan, const Ray *rays, const Contact *contacts)
{
    const Contact *stop = &contacts[0];
    Strip strip = {.kind = STRIP_EDGE_TO_LINE,
                   .low = smaller(contacts[0].radius, contacts[1].radius),
                   .high = larger(contacts[0].radius, contacts[1].radius)};
    Vector toward = stop->point;

    if (is_fan && stop->on_line)
    {
        toward = (Vector){stop->obstacle.along.v, -stop->obstacle.along.u};
        strip.kind = STRIP_FAN_TO_LINE;
        strip.apex = height_above(&stop->obstacle, rays[0].start) / 2;
    }
    else if (is_fan)
    {
        strip.kind = STRIP_FAN_TO_POINT;
        strip.apex = sqrt(dot(toward, toward)) / 2;
    }
    else if (!stop->on_line)
    {
        strip.kind = STRIP_EDGE_TO_POINT;
        strip.apex = toward.v / 2;
    }
    strip.first = is_fan ? atan2(cross(toward, rays[0].direction), dot(toward, rays[0].direction))
                         : rays[0].at - toward.u;
    strip.last = strip.first + (rays[1].at - rays[0].at);
    if (strip.kind != STRIP_EDGE_TO_LINE && strip.first < 0 && strip.last > 0)
        strip.low = strip.apex;
    return strip;
}

static Status
append_strip(Sweep *sweep, Strip strip)
{
    if (sweep->strip_count == sweep->strip_capacity)
    {
        sweep->strip_capacity = 2 * sweep->strip_capacity + 256;
        TRY(RESIZE(sweep->job, sweep->strips, sweep->strip_capacity));
    }
    sweep->strips[sweep->strip_count++] = strip;
    return STATUS_SUCCESS;
}

static Status
add_stopped_run(Sweep *sweep, const Run *run, const Contact *contacts)
{
    if (sweep->has_open_strip && is_same_feature(&sweep->open_contact, &contacts[0]))
        sweep->strip_count--;
    else
    {
        sweep->has_open_strip = true;
        sweep->open_ray = run->rays[0];
        sweep->open_contact = contacts[0];
    }
    return append_strip(sweep, strip_between(run->is_fan, (Ray[]){sweep->open_ray, run->rays[1]},
                                             (Contact[]){sweep->open_contact, contacts[1]}));
}

static Status
add_level_run(Sweep *sweep, const Run *run, double clearance)
{
    Strip strip = {.kind = run->is_fan ? STRIP_FAN_TO_ARC : STRIP_EDGE_TO_LINE,
                   .last = run->rays[1].at - run->rays[0].at,
                   .low = clearance,
                   .high = clearance};
    Strip *previous = sweep->strip_count > 0 ? &sweep->strips[sweep->strip_count - 1] : NULL;
    bool lengthens = previous != NULL && !sweep->has_open_strip && previous->kind == strip.kind &&
                     previous->low == clearance && previous->high == clearance;

    sweep->has_open_strip = false;
    if (!lengthens)
        return append_strip(sweep, strip);
    previous->last += strip.last;
    return STATUS_SUCCESS;
}

static Status
add_run(Sweep *sweep, Run run, int halvings)
{
    Contact contacts[2];
    double bound = find_contacts(&run, contacts), depth = smaller(bound, sweep->reach);
    double width = run.rays[1].at - run.rays[0].at;

    sweep->work_left -= (double) run.count;
    if (sweep->work_left < 0)
        return STATUS_SUCCESS;
    if (has_one_stop(&run, contacts))
        return add_stopped_run(sweep, &run, contacts);
    drop_far_obstacles(&run, bound, sweep->reach);
    if (run.count == 0)
        return add_level_run(sweep, &run, sweep->reach);
    if (width * depth * (run.is_fan ? depth : 1) <= sweep->negligible || halvings == MAX_HALVINGS)
        return add_level_run(
            sweep, &run,
            (smaller(contacts[0].radius, depth) + smaller(contacts[1].radius, depth)) / 2);

    Run lower = run, upper = run;

    lower.rays[1] = upper.rays[0] = ray_at(run.is_fan, run.rays[0].at + width / 2);
    TRY(job_poll(sweep->job));
    TRY(add_run(sweep, lower, halvings + 1));
    return add_run(sweep, upper, halvings + 1);
}

/* ---- Edges and fans ---- */

static Obstacle
obstacle_of(const Edge *frame, const Edge *edge)
{
    Vector a = in_frame(frame, minus(start_of(edge), start_of(frame)));
    Vector b = in_frame(frame, minus(end_of(edge), start_of(frame)));
    Vector span = in_frame(frame, span_of(edge));
    double length = sqrt(dot(span, span));

    return (Obstacle){.ends = {a.u, a.v, b.u, b.v}, .along = {span.u / length, span.v / length}};
}

/* A disc meets an edge from the inside only, and never one that merely shares its ray's start. */
static bool
can_stop(const Run *run, const Obstacle *obstacle)
{
    const Edge *ends = &obstacle->ends;
    Vector origin = {0, 0};

    if (run->is_fan ? coincide(start_of(ends), origin) || coincide(end_of(ends), origin)
                    : ends->y0 <= 0 && ends->y1 <= 0)
        return false;
    return height_above(obstacle, run->rays[0].start) >= -run->slack ||
           height_above(obstacle, run->rays[1].start) >= -run->slack;
}

/* Lists at least the obstacles that stop a disc of the run within the radius. */
static void
gather_obstacles(Sweep *sweep, double radius, Run *run)
{
    const Edge *frame = sweep->edge, *edge;
    Capsule capsule = capsule_of(run, radius);
    Vector axis = span_of(frame);
    Edge inverse = {0, 0, axis.u, -axis.v};
    Vector a = in_frame(&inverse, start_of(&capsule.centres));
    Vector b = in_frame(&inverse, end_of(&capsule.centres));
    Edge centres = {frame->x0 + a.u, frame->y0 + a.v, frame->x0 + b.u, frame->y0 + b.v};
    double reach_squared = square(capsule.radius + sweep->region->tolerance);
    EdgeSearch search;

    run->count = 0;
    edge_search_begin(&search, &sweep->region->boundary, edge_box(&centres));
    while ((edge = edge_search_next(&search, reach_squared)) != NULL)
    {
        sweep->work_left--;
        run->obstacles[run->count] = obstacle_of(frame, edge);
        run->count += can_stop(run, &run->obstacles[run->count]);
    }
}

/* Looks ever further for obstacles, since along a ragged boundary the near ones mostly suffice. */
static Status
add_rays(Sweep *sweep, bool is_fan, double extent)
{
    Run run = {.is_fan = is_fan,
               .slack = is_fan ? 0 : sweep->region->tolerance,
               .rays = {ray_at(is_fan, 0), ray_at(is_fan, extent)},
               .obstacles = sweep->obstacles};
    double radius = clamp(2 * diagonal_of(edge_box(sweep->edge)), sweep->reach / 256, sweep->reach);
    Contact contacts[2];

    for (;;)
    {
        TRY(job_poll(sweep->job));
        gather_obstacles(sweep, radius, &run);

        double bound = smaller(find_contacts(&run, contacts), sweep->reach);

        if (bound <= radius)
            break;
        radius = smaller(bound, 3 * radius);
    }
    sweep->has_open_strip = false;
    return add_run(sweep, run, 0);
}

/*
 * By how much the boundary turns right into this edge; 0 or less if it has no fan. Where rings
 * touch, the edge before is the one that bounds the same corner, whichever ring that is in.
 */
static double
fan_angle(const Region *region, const Edge *edge)
{
    Vector vertex = start_of(edge);
    double angle = M_PI, touching = square(region->tolerance);
    EdgeSearch search;
    const Edge *other;

    edge_search_begin(&search, &region->boundary, box_of_point(vertex.u, vertex.v));
    while ((other = edge_search_next(&search, touching)) != NULL)
    {
        Vector from_start = minus(vertex, start_of(other)), from_end = minus(vertex, end_of(other));
        bool passes_through = dot(from_start, from_start) > touching &&
                              dot(from_end, from_end) > touching &&
                              edge_distance_squared(other, vertex.u, vertex.v) <= touching;

        if (passes_through || coincide(end_of(other), vertex))
            angle = smaller(angle, atan2(cross(span_of(edge), span_of(other)),
                                         dot(span_of(edge), span_of(other))));
    }
    return angle;
}

Status
clearance_strips(Job *job, const Region *region, double reach, Strip **strips, size_t *count)
{
    const EdgeIndex *boundary = &region->boundary;
    Sweep sweep = {.job = job,
                   .region = region,
                   .reach = reach,
                   .work_left = HEAD_START * WORK_BUDGET,
                   .negligible = NEGLIGIBLE_SHARE * region->area / boundary->count};

    TRY(ALLOCATE(job, sweep.obstacles, boundary->count));
    for (sweep.edge = boundary->edges; sweep.edge < boundary->edges + boundary->count; sweep.edge++)
    {
        double angle = fan_angle(region, sweep.edge);

        sweep.work_left += WORK_BUDGET / boundary->count;
        if (angle > 0)
            TRY(add_rays(&sweep, true, angle));
        TRY(add_rays(&sweep, false, in_frame(sweep.edge, span_of(sweep.edge)).u));
        if (sweep.work_left < 0)
        {
            sweep.strip_count = 0;
            break;
        }
    }
    job_free(job, sweep.obstacles);
    *strips = sweep.strips;
    *count = sweep.strip_count;
    return STATUS_SUCCESS;
}
