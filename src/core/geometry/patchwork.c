#include "core/geometry/patchwork.h"

#include <string.h>

#include "core/base/numeric.h"

#define NONE UINT32_MAX

typedef struct PatchEdge
{
    double from[2], to[2];
    uint32_t parent;    /* leads to the edge that stands for its polygon */
    uint32_t in_bucket; /* another edge whose start has the same hash */
    uint32_t next;      /* in its ring; NONE until it is linked, and itself if it has cancelled */
    uint32_t shell;     /* of the polygon that it stands for */
} PatchEdge;

Status
patchwork_add_edge(Job *job, Patchwork *work, const double from[2], const double to[2])
{
    TRY(job_poll_step(job, work->count));
    if (work->count == NONE)
        return job_fail(job, STATUS_LIMIT_EXCEEDED, "the outline has over %u edges", NONE);
    if (work->count == work->capacity)
        TRY(RESIZE(job, work->edges, work->capacity = 2 * work->capacity + 256));

    /* Adding 0 makes the two zeros hash alike. */
    work->edges[work->count] = (PatchEdge){
        {from[0] + 0.0, from[1] + 0.0}, {to[0] + 0.0, to[1] + 0.0}, work->count, NONE, NONE, NONE};
    work->count++;
    return STATUS_SUCCESS;
}

static uint32_t
polygon_of(PatchEdge *edges, size_t edge)
{
    while (edges[edge].parent != edge)
        edge = edges[edge].parent = edges[edges[edge].parent].parent;
    return edge;
}

void
patchwork_connect(Patchwork *work, size_t edge, size_t other)
{
    uint32_t a = polygon_of(work->edges, edge), b = polygon_of(work->edges, other);

    work->edges[size_max(a, b)].parent = size_min(a, b);
}

/* Positive if the edge runs anticlockwise about the place. */
static double
swept(const double *place, const double *from, const double *to)
{
    return (from[0] - place[0]) * (to[1] - place[1]) - (to[0] - place[0]) * (from[1] - place[1]);
}

Status
patchwork_add_polygons(Job *job, Patchwork *work, const Shape *polygons)
{
    size_t shell = 0;

    for (const ShapePath *ring = polygons->paths; ring < shape_paths_end(polygons); ring++)
    {
        const double *x = polygons->x + ring->first, *y = polygons->y + ring->first;
        double area = 0;

        if (ring->kind == PATH_SHELL)
            shell = work->count;
        for (size_t i = 2; i < ring->count; i++)
            area += swept((double[]){x[0], y[0]}, (double[]){x[i - 1], y[i - 1]},
                          (double[]){x[i], y[i]});
        for (size_t i = 0, before = ring->count - 1; i < ring->count; before = i++)
        {
            double ends[2][2] = {{x[before], y[before]}, {x[i], y[i]}};
            bool reversed = (area > 0) != (ring->kind == PATH_SHELL);

            if (x[before] == x[i] && y[before] == y[i])
                continue;
            TRY(patchwork_add_edge(job, work, ends[reversed], ends[!reversed]));
            patchwork_connect(work, work->count - 1, shell);
        }
    }
    return STATUS_SUCCESS;
}

/* ---- Edges by the vertex that they start from ---- */

typedef struct Starts
{
    PatchEdge *edges;
    uint32_t *buckets;
    size_t count;
} Starts;

static uint32_t *
bucket_of(const Starts *starts, const double vertex[2])
{
    uint64_t bits[2], hash = 0;

    memcpy(bits, vertex, sizeof bits);
    for (size_t i = 0; i < 4; i++)
        hash = (hash ^ hash >> 32 ^ (i < 2 ? bits[i] : 0)) * 0x9E3779B97F4A7C15u;
    return &starts->buckets[(hash >> 32) * starts->count >> 32];
}

static bool
same_vertex(const double *a, const double *b)
{
    return a[0] == b[0] && a[1] == b[1];
}

static Status
index_and_cancel(Job *job, Patchwork *work, const Starts *starts)
{
    PatchEdge *edges = work->edges;

    for (size_t i = 0; i < starts->count; i++)
    {
        TRY(job_poll_step(job, i));
        starts->buckets[i] = NONE;
    }
    for (size_t i = 0; i < work->count; i++)
    {
        uint32_t *link = bucket_of(starts, edges[i].to);

        TRY(job_poll_step(job, i));
        while (*link != NONE && !(same_vertex(edges[*link].from, edges[i].to) &&
                                  same_vertex(edges[*link].to, edges[i].from)))
            link = &edges[*link].in_bucket;
        if (*link != NONE)
        {
            patchwork_connect(work, i, *link);
            edges[i].next = i;
            edges[*link].next = *link;
            *link = edges[*link].in_bucket;
            continue;
        }
        link = bucket_of(starts, edges[i].from);
        edges[i].in_bucket = *link;
        *link = i;
    }
    return STATUS_SUCCESS;
}

/* To the left, between -π and π. */
static double
turn(const PatchEdge *edge, const PatchEdge *next)
{
    double x = edge->to[0] - edge->from[0], y = edge->to[1] - edge->from[1];
    double u = next->to[0] - next->from[0], v = next->to[1] - next->from[1];

    return atan2(x * v - y * u, x * u + y * v);
}

/* Where a polygon touches itself, turning right keeps to one hole, so no ring touches itself. */
static uint32_t
successor(const Starts *starts, size_t edge)
{
    PatchEdge *edges = starts->edges;
    uint32_t best = NONE;

    for (uint32_t i = *bucket_of(starts, edges[edge].to); i != NONE; i = edges[i].in_bucket)
        if (same_vertex(edges[i].from, edges[edge].to) &&
            polygon_of(edges, i) == polygon_of(edges, edge) &&
            (best == NONE || turn(&edges[edge], &edges[i]) < turn(&edges[edge], &edges[best])))
            best = i;
    return best;
}

/* ---- Rings ---- */

typedef struct Ring
{
    uint32_t first, count;
    uint32_t next; /* of the same polygon */
    double area;   /* twice that, without its sign */
} Ring;

/* Takes the ring's edges out of the index, so that each is linked once whatever the rounding. */
static Status
link_ring(Job *job, const Starts *starts, size_t first, size_t *linked, Ring *ring)
{
    PatchEdge *edges = starts->edges;
    uint32_t edge = first;
    double area = 0;

    *ring = (Ring){.first = first, .next = NONE};
    do
    {
        uint32_t next = successor(starts, edge), *link = bucket_of(starts, edges[edge].to);

        TRY(job_poll_step(job, (*linked)++));
        if (next == NONE)
            return job_fail(job, STATUS_INVALID_ARGUMENT, "the outline does not close");
        while (*link != next)
            link = &edges[*link].in_bucket;
        *link = edges[next].in_bucket;
        area += swept(edges[first].from, edges[edge].from, edges[edge].to);
        ring->count++;
        edge = edges[edge].next = next;
    } while (edge != first);
    ring->area = fabs(area);
    return STATUS_SUCCESS;
}

/* The largest ring of a polygon is its shell, and comes first. */
static void
add_to_polygon(PatchEdge *edges, Ring *rings, uint32_t ring)
{
    uint32_t *link = &edges[polygon_of(edges, rings[ring].first)].shell;

    if (*link != NONE && rings[*link].area > rings[ring].area)
        link = &rings[*link].next;
    rings[ring].next = *link;
    *link = ring;
}

static Status
copy_rings(Job *job, const Patchwork *work, const Ring *rings, bool corners_only, Shape *polygons)
{
    const PatchEdge *edges = work->edges;

    for (size_t i = 0, steps = 0; i < work->count; i++)
    {
        TRY(job_poll_step(job, steps++));
        for (uint32_t ring = edges[i].shell; ring != NONE; ring = rings[ring].next)
        {
            shape_begin_path(polygons, ring == edges[i].shell ? PATH_SHELL : PATH_HOLE);
            for (uint32_t j = 0, at = rings[ring].first; j < rings[ring].count; j++)
            {
                const double *from = edges[at].from, *via = edges[at].to;
                const double *to = edges[at = edges[at].next].to;

                TRY(job_poll_step(job, steps++));
                if (!corners_only || !((from[0] == via[0] && via[0] == to[0]) ||
                                       (from[1] == via[1] && via[1] == to[1])))
                    shape_add_vertex(polygons, via[0], via[1]);
            }
        }
    }
    return STATUS_SUCCESS;
}

Status
patchwork_finish(Job *job, Patchwork *work, int32_t srid, bool corners_only, Shape *polygons)
{
    Starts starts = {.edges = work->edges, .count = work->count};
    size_t ring_count = 0, linked = 0;
    Ring *rings;

    TRY(ALLOCATE(job, starts.buckets, starts.count));
    TRY(ALLOCATE(job, rings, work->count / 3));
    TRY(index_and_cancel(job, work, &starts));
    for (size_t i = 0; i < work->count; i++)
    {
        TRY(job_poll_step(job, i));
        if (work->edges[i].next != NONE)
            continue;
        TRY(link_ring(job, &starts, i, &linked, &rings[ring_count]));
        add_to_polygon(work->edges, rings, ring_count++);
    }
    TRY(shape_allocate(job, srid, ring_count, linked, polygons));
    TRY(copy_rings(job, work, rings, corners_only, polygons));
    job_free(job, rings);
    job_free(job, starts.buckets);
    job_free(job, work->edges);
    return STATUS_SUCCESS;
}
