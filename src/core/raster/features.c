#include "core/raster/features.h"

#include "core/raster/coverage.h"

Status
features_build(Job *job, const Shape *shape, Features *features)
{
    Shape rings = *shape;
    Region *polygons;

    *features = (Features){.shape = *shape};
    rings.path_count = rings.vertex_count = 0;
    while (rings.path_count < shape->path_count && path_is_ring(&shape->paths[rings.path_count]))
        rings.vertex_count += shape->paths[rings.path_count++].count;
    if (rings.path_count == 0)
        return edge_index_build(job, shape, &features->edges);
    TRY(ALLOCATE(job, polygons, 1));
    TRY(region_build(job, &rings, polygons));
    features->polygons = polygons;
    features->edges = polygons->boundary;
    return rings.path_count < shape->path_count ? edge_index_build(job, shape, &features->edges)
                                                : STATUS_SUCCESS;
}

const Edge *
features_nearest_edge(const Features *features, double x, double y, const Edge *guess)
{
    const Edge *nearest = guess != NULL ? guess : features->edges.edges, *edge;
    double least = edge_distance_squared(nearest, x, y);
    EdgeSearch search;

    edge_search_begin(&search, &features->edges, box_of_point(x, y));
    while ((edge = edge_search_next(&search, least)) != NULL)
    {
        double squared = edge_distance_squared(edge, x, y);

        if (squared < least)
        {
            least = squared;
            nearest = edge;
        }
    }
    return nearest;
}

void
features_distances(const Features *features, const double *x, const double *y, size_t count,
                   double tolerance, double *distances)
{
    const Edge *nearest = NULL;

    for (size_t i = 0; i < count; i++)
    {
        distances[i] = 0;
        if (features->polygons != NULL && region_contains(features->polygons, x[i], y[i]))
            continue;
        nearest = features_nearest_edge(features, x[i], y[i], nearest);

        double distance = sqrt(edge_distance_squared(nearest, x[i], y[i]));

        distances[i] = distance > tolerance ? distance : 0;
    }
}

/* The distance to one edge is convex, so within a box it is greatest at a corner. */
static double
greatest_distance(const Edge *edge, Box box)
{
    return sqrt(larger(larger(edge_distance_squared(edge, box.xmin, box.ymin),
                              edge_distance_squared(edge, box.xmax, box.ymin)),
                       larger(edge_distance_squared(edge, box.xmin, box.ymax),
                              edge_distance_squared(edge, box.xmax, box.ymax))));
}

RealInterval
features_distance_range(const Features *features, Box box, double tolerance)
{
    double x = (box.xmin + box.xmax) / 2, y = (box.ymin + box.ymax) / 2;
    const Edge *nearest = features_nearest_edge(features, x, y, NULL);
    double clearance = sqrt(edge_distance_squared(nearest, x, y)) - diagonal_of(box) / 2;
    bool inside = features->polygons != NULL && region_contains(features->polygons, x, y);

    if (inside && region_classify_box(features->polygons, box) == CELL_INSIDE)
        return (RealInterval){0, 0};
    return (RealInterval){!inside && clearance > 2 * tolerance ? clearance - tolerance : 0,
                          greatest_distance(nearest, box) + tolerance};
}
