#include "pg/postgis/lonlat.h"

#include "miscadmin.h"

#include "core/geometry/tracing.h"
#include "pg/postgis/overlay.h"
#include "pg/postgis/polygons.h"
#include "pg/postgis/postgis.h"

/* ---- Cutting at meridians ---- */

static Datum
repaired(const Shape *polygons)
{
    return polygon_parts(
        POSTGIS_CALL("st_makevalid", typed_geometry(geometry_from_shape(polygons))));
}

static Box
window_about(Globe globe, double middle)
{
    return (Box){middle - globe.half_turn, -globe.half_turn / 2, middle + globe.half_turn,
                 globe.half_turn / 2};
}

/* What the window shows of valid polygons, and of their copies whole turns away. */
static Datum
seen_through(Globe globe, Box window, const Shape *polygons, bool with_copies)
{
    Box box = box_of_points(polygons->x, polygons->y, polygons->vertex_count);
    double turn = 2 * globe.half_turn;
    int first = with_copies ? (int) floor((window.xmin - box.xmax) / turn) + 1 : 0;
    int last = with_copies ? (int) ceil((window.xmax - box.xmin) / turn) - 1 : 0;
    Datum frame = geometry_from_box(polygons->srid, window);
    Datum *pieces = palloc((Max(last - first, 0) + 1) * sizeof *pieces);
    Shape copy = *polygons;

    copy.x = palloc(copy.vertex_count * sizeof *copy.x);
    for (int turns = first; turns <= last; turns++)
    {
        for (size_t i = 0; i < copy.vertex_count; i++)
            copy.x[i] = polygons->x[i] + turns * turn;
        pieces[turns - first] = polygon_intersection(geometry_from_shape(&copy), frame);
    }
    if (polygons->path_count == 0 || last < first)
        return geometry_from_shape(&(Shape){.srid = polygons->srid});
    return last > first ? polygon_union(pieces, last - first + 1) : pieces[0];
}

Datum
geometry_about_longitude(Call *call, Globe globe, double middle, const Shape *polygons)
{
    Box window = window_about(globe, middle);
    Box box = box_of_points(polygons->x, polygons->y, polygons->vertex_count);

    call_check(call, check_shape_on_globe(call->job, globe, polygons));
    return box.xmin >= window.xmin && box.xmax <= window.xmax
               ? geometry_from_shape(polygons)
               : seen_through(globe, window, polygons, true);
}

/* ---- Jumps ---- */

typedef struct Untangling
{
    Globe globe;
    Box window;
    bool geodesic;
    const char *what; /* NULL for a result, whose flaws are those of rounding */
} Untangling;

static Datum
inside_of_ring(Call *call, const Untangling *how, const Shape *shape, size_t path)
{
    Shape ring;

    call_check(call, path_without_jumps(call->job, how->globe, shape, path, how->geodesic, &ring));

    Box given = box_of_points(shape->x + shape->paths[path].first,
                              shape->y + shape->paths[path].first, shape->paths[path].count);
    bool is_about_pole = ring.vertex_count > shape->paths[path].count;

    /* All longitudes meet at a pole, so a ring through one may seem to touch itself. */
    if (how->what != NULL && larger(-given.ymin, given.ymax) < how->globe.half_turn / 2)
        check_polygons_valid(&ring, how->what);

    Shape valid = shape_from_geometry(call, repaired(&ring));
    Datum inside = seen_through(how->globe, how->window, &valid, !is_about_pole);

    shape_free(call->job, &valid);
    shape_free(call->job, &ring);
    return inside;
}

static Datum
untangled_polygons(Call *call, const Untangling *how, const Shape *shape)
{
    Datum *parts = palloc((shape->path_count + 1) * sizeof *parts);
    size_t count = 0;

    parts[count++] = geometry_from_shape(&(Shape){.srid = shape->srid});
    for (size_t i = 0; i < shape->path_count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        if (shape->paths[i].kind == PATH_SHELL)
            parts[count++] = inside_of_ring(call, how, shape, i);
        else if (shape->paths[i].kind == PATH_HOLE)
            parts[count - 1] =
                polygon_difference(parts[count - 1], inside_of_ring(call, how, shape, i));
    }
    return count <= 2 ? parts[count - 1] : polygon_union(parts + 1, count - 1);
}

/* Frees the shape that it is given. */
static Shape
untangled(Call *call, const Untangling *how, Shape shape)
{
    Shape polygons = shape_from_geometry(call, untangled_polygons(call, how, &shape)), all, line;

    call_check(call, shape_allocate(call->job, shape.srid, polygons.path_count + shape.path_count,
                                    polygons.vertex_count + shape.vertex_count, &all));
    shape_copy_paths(&all, &polygons, true);
    for (size_t i = 0; i < shape.path_count; i++)
    {
        if (path_is_ring(&shape.paths[i]))
            continue;
        call_check(call, job_poll(call->job));
        call_check(call,
                   path_without_jumps(call->job, how->globe, &shape, i, how->geodesic, &line));
        shape_copy_path(&all, &line, 0);
        shape_free(call->job, &line);
    }
    shape_free(call->job, &polygons);
    shape_free(call->job, &shape);
    return all;
}

/* Saves a look at spatial_ref_sys for most shapes. */
static bool
may_have_jumps(const Shape *shape)
{
    Box box = box_of_points(shape->x, shape->y, shape->vertex_count);

    return shape->srid != 0 && width_of(box) > M_PI && larger(-box.ymin, box.ymax) <= 100;
}

Shape
shape_as_meant(Call *call, Datum geometry, const char *what)
{
    Shape shape = shape_from_geometry(call, geometry);
    Globe globe;

    if (!may_have_jumps(&shape) || !srid_is_geographic(shape.srid, &globe))
        return shape;
    call_check(call, check_shape_on_globe(call->job, globe, &shape));
    if (!shape_has_jumps(globe, &shape, false))
        return shape;
    return untangled(call, &(Untangling){globe, window_about(globe, 0), false, what}, shape);
}

Datum
geometry_of_geography(Call *call, Datum geography, const char *what)
{
    Datum geometry = geography_as_geometry(geography);
    Shape corners = without_lines_and_points(call, shape_from_geometry(call, geometry)), shape;
    Globe globe;

    /* Whatever is no polygon is left for the reader of polygons to refuse. */
    if (corners.path_count == 0 || !path_is_ring(corners.paths) ||
        !srid_is_geographic(corners.srid, &globe))
        return geometry;
    call_check(call, shape_follow_great_circles(call->job, globe, &corners, &shape));
    if (shape_has_jumps(globe, &shape, true))
        shape = untangled(call, &(Untangling){globe, window_about(globe, 0), true, what}, shape);
    return geometry_from_shape(&shape);
}

/* ---- Onto the plane and off it ---- */

/* It leaves out the place opposite the centre, where the plane would turn a polygon inside out. */
static Box
window_of_plane(const Projection *projection)
{
    double half_turn = projection->globe.half_turn;
    Box window = window_about(projection->globe, projection->longitude);

    if (projection->latitude > half_turn / 4)
        window.ymin = -half_turn / 6;
    else if (projection->latitude < -half_turn / 4)
        window.ymax = half_turn / 6;
    else
    {
        window.xmin += half_turn / 18;
        window.xmax -= half_turn / 18;
    }
    return window;
}

static Shape
polygons_onto_plane(Call *call, const Projection *projection, Shape polygons)
{
    Box window = window_of_plane(projection);
    Box box = box_of_points(polygons.x, polygons.y, polygons.vertex_count);
    Shape flat, canonical;

    call_check(call, check_shape_on_globe(call->job, projection->globe, &polygons));
    if (!box_covers(window, box.xmin, box.ymin) || !box_covers(window, box.xmax, box.ymax))
        polygons =
            shape_from_geometry(call, seen_through(projection->globe, window, &polygons, true));
    call_check(call, shape_project(call->job, projection, &polygons, &flat));

    /* The two sides of a seam, and all of a pole, fall together. */
    if (flat.path_count > 0 && !polygons_are_valid(&flat))
        flat = shape_from_geometry(call, repaired(&flat));
    canonical = storable_polygons(call, &flat, "the projected shape");
    shape_free(call->job, &flat);
    return canonical;
}

Shape
shape_onto_plane(Call *call, const Projection *projection, const Shape *shape)
{
    Shape polygons = *shape, others = *shape, flat, all;

    if (projection == NULL || shape->path_count == 0)
        return *shape;
    polygons.path_count = polygons.vertex_count = 0;
    for (; others.path_count > 0 && path_is_ring(others.paths); others.paths++, others.path_count--)
    {
        polygons.path_count++;
        polygons.vertex_count += others.paths->count;
    }
    if (polygons.path_count > 0)
        polygons = polygons_onto_plane(call, projection, polygons);
    if (others.path_count == 0)
        return polygons;
    call_check(call, shape_project(call->job, projection, &others, &flat));
    call_check(call, shape_allocate(call->job, shape->srid, polygons.path_count + others.path_count,
                                    polygons.vertex_count + flat.vertex_count, &all));
    shape_copy_paths(&all, &polygons, true);
    shape_copy_paths(&all, &flat, false);
    shape_free(call->job, &flat);
    return all;
}

Datum
geometry_off_plane(Call *call, const Region *region, Datum polygons)
{
    if (region->projection == NULL)
        return polygons;

    Globe globe = region->projection->globe;
    Shape flat = shape_from_geometry(call, polygons), shape;

    call_check(call, shape_unproject(call->job, region->projection, region->middle_longitude, &flat,
                                     &shape));
    if (shape_has_jumps(globe, &shape, true))
        polygons = untangled_polygons(
            call, &(Untangling){globe, window_about(globe, region->middle_longitude), true, NULL},
            &shape);
    else
        polygons = shape.path_count == 0 || polygons_are_valid(&shape) ? geometry_from_shape(&shape)
                                                                       : repaired(&shape);
    shape_free(call->job, &flat);
    shape_free(call->job, &shape);
    return polygons;
}
