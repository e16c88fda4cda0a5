/*
 * Ripley's isotropic weights, exact in any polygon.
 *
 * Seen from the centre, the part of a circle that lies in the region is the whole turn less the
 * signed angles that the parts of edges inside the circle subtend. An edge wholly inside gives a
 * constant, so only the edges that a circle crosses cost an arc cosine.
 */
#include "core/pairs/edge_weights.h"

#include "core/base/simd.h"

#define FULL_TURN (2 * M_PI)

/* Half the angle of the arc that a line at this distance cuts off each circle. */
static inline Vec
half_arc_beyond(double distance, Vec radius, Vec per_radius, double tolerance)
{
    Vec depth = radius - distance;

    return vec_angle_of_versine(
        vec_if_less(vec_splat(tolerance), depth, depth * per_radius, vec_splat(0)));
}

static inline Vec
weight_of_angle(Vec inside)
{
    return vec_min(FULL_TURN / vec_max(inside, vec_splat(0)), vec_splat(MAX_EDGE_WEIGHT));
}

/* A circle of no radius is taken as the limit of small ones. */
static inline Vec
load_radii(const double *distances, double tolerance)
{
    return vec_max(vec_load(distances), vec_splat(tolerance));
}

/* ---- Rectangles ---- */

/* Circles at a time. Short loops over them overlap better than one long one would. */
#define CIRCLE_BLOCK 256

/* Writes the half arcs beyond a side, unless it is out of reach, and gives them. */
static inline const double *
arcs_of_side(double distance, double reach, const double *radii, size_t count, double tolerance,
             double *arcs)
{
    static const double none[CIRCLE_BLOCK];

    if (distance >= reach)
        return none;
    for (size_t i = 0; i < count; i += VEC_LANES)
    {
        Vec radius = load_radii(radii + i, tolerance);

        vec_store(arcs + i, distance <= tolerance
                                ? vec_splat(M_PI / 2)
                                : half_arc_beyond(distance, radius, 1 / radius, tolerance));
    }
    return arcs;
}

double
SIMD_KERNEL(longest_distance)(const Neighbours *batch)
{
    Vec longest = vec_splat(0);
    double result = 0;

    for (size_t i = 0; i < batch->count; i += VEC_LANES)
        longest = vec_max(longest, vec_load(batch->distances + i));
    for (int lane = 0; lane < VEC_LANES; lane++)
        result = larger(result, longest[lane]);
    return result;
}

static void
weigh_in_rectangle(const Region *region, const Neighbours *batch, double reach, double *weights)
{
    double tolerance = region->tolerance;
    const double sides[4] = {batch->x - region->box.xmin, region->box.xmax - batch->x,
                             batch->y - region->box.ymin, region->box.ymax - batch->y};
    _Alignas(Vec) double room[4][CIRCLE_BLOCK];
    const double *arcs[4];

    for (size_t first = 0; first < batch->count; first += CIRCLE_BLOCK)
    {
        size_t count = size_min(batch->count - first, CIRCLE_BLOCK);

        for (size_t side = 0; side < 4; side++)
            arcs[side] = arcs_of_side(sides[side], reach, batch->distances + first, count,
                                      tolerance, room[side]);

        /* Of each quadrant there is left what the two sides that it faces do not cut off. */
        for (size_t i = 0; i < count; i += VEC_LANES)
        {
            Vec left = M_PI / 2 - vec_load(arcs[0] + i), right = M_PI / 2 - vec_load(arcs[1] + i);
            Vec bottom = vec_load(arcs[2] + i), top = vec_load(arcs[3] + i), zero = vec_splat(0);
            Vec inside = (vec_max(left - bottom, zero) + vec_max(left - top, zero)) +
                         (vec_max(right - bottom, zero) + vec_max(right - top, zero));

            vec_store(weights + first + i, weight_of_angle(inside));
        }
    }
}

/* ---- Polygons ---- */

#define EDGE_GROUP 64
#define ROOM (NEIGHBOUR_BATCH + 2 * SIMD_PADDING)

/* Edges as the centre sees them: each lies along a line, which passes it at distance `offset`. */
typedef struct EdgeGroup
{
    size_t count;
    double offset[EDGE_GROUP];      /* positive if the centre is on the edge's inner side */
    double along[2][EDGE_GROUP];    /* its ends, from the foot of the perpendicular */
    double distance[2][EDGE_GROUP]; /* to its ends */
    double angle[2][EDGE_GROUP];    /* of its ends, from the perpendicular */
} EdgeGroup;

/* A batch's circles, dealt into rings by radius, so that an edge need only visit those it cuts. */
typedef struct CircleScratch
{
    size_t ring_count;
    double rings_per_unit;
    uint32_t ring_starts[NEIGHBOUR_BATCH + 2];
    uint32_t places[NEIGHBOUR_BATCH]; /* of each neighbour among the dealt circles */
    double radii[ROOM], per_radius[ROOM];
    double hidden[ROOM];                     /* by the edges that cut each circle */
    double hidden_from[NEIGHBOUR_BATCH + 1]; /* by edges wholly inside this circle and all later */
    EdgeGroup edges;
} CircleScratch;

static size_t
ring_of(const CircleScratch *circles, double radius)
{
    return (uint32_t) smaller(radius * circles->rings_per_unit, circles->ring_count - 1.0);
}

static void
deal_circles(const Neighbours *batch, double reach, double tolerance, CircleScratch *circles)
{
    uint32_t *starts = circles->ring_starts;
    size_t count = batch->count;

    circles->ring_count = count / 8 + 1;
    circles->rings_per_unit = circles->ring_count / reach;
    memset(starts, 0, (circles->ring_count + 1) * sizeof *starts);
    for (size_t i = 0; i < count; i++)
        circles->places[i] = starts[ring_of(circles, batch->distances[i]) + 1]++;
    for (size_t ring = 1; ring <= circles->ring_count; ring++)
        starts[ring] += starts[ring - 1];
    for (size_t i = 0; i < count; i++)
    {
        circles->places[i] += starts[ring_of(circles, batch->distances[i])];
        circles->radii[circles->places[i]] = larger(batch->distances[i], tolerance);
    }
    fill_doubles(circles->radii + count, 2 * SIMD_PADDING, reach);
    memset(circles->hidden, 0, (count + 2 * SIMD_PADDING) * sizeof(double));
    memset(circles->hidden_from, 0, (count + 1) * sizeof(double));
    for (size_t i = 0; i < count + SIMD_PADDING; i += VEC_LANES)
        vec_store(circles->per_radius + i, 1 / vec_load(circles->radii + i));
}

static void
measure_ends(EdgeGroup *edges)
{
    for (size_t i = 0; i < edges->count; i += VEC_LANES)
        for (size_t end = 0; end < 2; end++)
        {
            Vec offset = vec_abs(vec_load(edges->offset + i));
            Vec along = vec_load(edges->along[end] + i);
            Vec distance = vec_sqrt(along * along + offset * offset);
            Vec angle = vec_angle_of_versine(along * along / (distance * (distance + offset)));

            vec_store(edges->distance[end] + i, distance);
            vec_store(edges->angle[end] + i, vec_if_less(along, vec_splat(0), -angle, angle));
        }
}

static void
hide_behind_edge(CircleScratch *circles, size_t e, double tolerance)
{
    const EdgeGroup *edges = &circles->edges;
    double offset = fabs(edges->offset[e]), sign = copysign(1, edges->offset[e]);
    double from = edges->angle[0][e], to = edges->angle[1][e];
    double nearest =
        from < 0 && to > 0 ? offset : smaller(edges->distance[0][e], edges->distance[1][e]);
    double furthest = larger(edges->distance[0][e], edges->distance[1][e]);
    size_t first = circles->ring_starts[ring_of(circles, nearest)];
    size_t end = circles->ring_starts[ring_of(circles, furthest) + 1];

    for (size_t i = first; i < end; i += VEC_LANES)
    {
        Vec arc = half_arc_beyond(offset, vec_load(circles->radii + i),
                                  vec_load(circles->per_radius + i), tolerance);
        Vec angle = vec_min(arc, vec_splat(to)) - vec_max(-arc, vec_splat(from));

        angle = vec_if_less(vec_lane_numbers(), vec_splat((double) (end - i)),
                            vec_max(angle, vec_splat(0)), vec_splat(0));
        vec_store(circles->hidden + i, vec_load(circles->hidden + i) + sign * angle);
    }
    circles->hidden_from[end] += sign * (to - from);
}

static void
hide_behind_group(CircleScratch *circles, double tolerance)
{
    measure_ends(&circles->edges);
    for (size_t e = 0; e < circles->edges.count; e++)
        hide_behind_edge(circles, e, tolerance);
    circles->edges.count = 0;
}

/* The coordinates are relative to the centre. */
static void
add_to_group(EdgeGroup *edges, const Edge *edge)
{
    double dx = edge->x1 - edge->x0, dy = edge->y1 - edge->y0;
    double per_length = 1 / sqrt(dx * dx + dy * dy);

    edges->offset[edges->count] = (edge->x0 * dy - edge->y0 * dx) * per_length;
    edges->along[0][edges->count] = (edge->x0 * dx + edge->y0 * dy) * per_length;
    edges->along[1][edges->count++] = (edge->x1 * dx + edge->y1 * dy) * per_length;
}

/*
 * Gives the angle that the region takes up just around the centre. On the boundary that follows
 * from the edges through the centre alone, since the angles of all edges add up to whole turns.
 */
static Status
hide_behind_edges(Job *job, const Region *region, const Neighbours *batch, double reach,
                  CircleScratch *circles, double *local_angle)
{
    double tolerance = region->tolerance, turned = 0;
    bool on_boundary = false;
    size_t seen = 0;
    EdgeSearch search;
    const Edge *found;

    edge_search_begin(&search, &region->boundary, box_of_point(batch->x, batch->y));
    while ((found = edge_search_next(&search, square(reach))) != NULL)
    {
        Edge edge = {found->x0 - batch->x, found->y0 - batch->y, found->x1 - batch->x,
                     found->y1 - batch->y};
        double distance_squared = edge_distance_squared(found, batch->x, batch->y);

        if (distance_squared <= square(tolerance))
        {
            on_boundary = true;
            turned += atan2(edge.y0, edge.x0) - atan2(edge.y1, edge.x1);
        }
        else if (distance_squared < square(reach))
            add_to_group(&circles->edges, &edge);
        if (circles->edges.count == EDGE_GROUP)
            hide_behind_group(circles, tolerance);
        if (++seen % 256 == 0)
            TRY(job_poll(job));
    }
    hide_behind_group(circles, tolerance);
    *local_angle = on_boundary ? turned - FULL_TURN * floor(turned / FULL_TURN) : FULL_TURN;
    return STATUS_SUCCESS;
}

static Status
weigh_in_polygon(Job *job, const Region *region, const Neighbours *batch, double reach,
                 CircleScratch *circles, double *weights)
{
    double inside;

    deal_circles(batch, reach, region->tolerance, circles);
    TRY(hide_behind_edges(job, region, batch, reach, circles, &inside));
    for (size_t i = 0; i < batch->count; i++)
    {
        inside -= circles->hidden_from[i];
        circles->hidden[i] = inside - circles->hidden[i];
    }
    for (size_t i = 0; i < batch->count; i += VEC_LANES)
        vec_store(circles->hidden + i, weight_of_angle(vec_load(circles->hidden + i)));
    for (size_t i = 0; i < batch->count; i++)
        weights[i] = circles->hidden[circles->places[i]];
    return STATUS_SUCCESS;
}

Status
SIMD_KERNEL(isotropic_weights)(Job *job, const Region *region, const Neighbours *batch,
                               WeightScratch *scratch, double *weights)
{
    double reach = SIMD_KERNEL(longest_distance)(batch) + 2 * region->tolerance;

    if (region->is_rectangle)
    {
        weigh_in_rectangle(region, batch, reach, weights);
        return STATUS_SUCCESS;
    }
    if (scratch->circles == NULL)
    {
        TRY(ALLOCATE(job, scratch->circles, 1));
        scratch->circles->edges = (EdgeGroup){0};
    }
    return weigh_in_polygon(job, region, batch, reach, scratch->circles, weights);
}
