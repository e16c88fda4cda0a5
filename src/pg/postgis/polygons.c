#include "pg/postgis/polygons.h"

#include "miscadmin.h"
#include "utils/builtins.h"

#include "core/pattern/region_format.h"
#include "pg/postgis/overlay.h"
#include "pg/postgis/postgis.h"

/* NULL if the polygons are valid. */
static const char *
find_flaw(const Shape *polygons)
{
    if (shape_is_rectangle(polygons))
        return NULL;

    const char *reason = TextDatumGetCString(
        POSTGIS_CALL("st_isvalidreason", typed_geometry(geometry_from_shape(polygons))));

    return strcmp(reason, "Valid Geometry") != 0 ? reason : NULL;
}

static void
raise_flaw(const char *what, const char *flaw)
{
    raise_invalid(
        errmsg("%s is not a valid polygon: %s", what, flaw),
        errhint("Repair it with ST_MakeValid, or merge overlapping parts with ST_Union."));
}

bool
polygons_are_valid(const Shape *polygons)
{
    return find_flaw(polygons) == NULL;
}

void
check_polygons_valid(const Shape *polygons, const char *what)
{
    const char *flaw = find_flaw(polygons);

    if (flaw != NULL)
        raise_flaw(what, flaw);
}

/* Collected neighbours, such as districts, make an invalid multipolygon whose meaning is plain. */
static bool
join_parts(Call *call, bool may_overlap, Shape *polygons)
{
    const ShapePath *end = shape_paths_end(polygons);
    Datum *parts = palloc(polygons->path_count * sizeof *parts);
    size_t count = 0;

    for (ShapePath *shell = polygons->paths; shell < end;)
    {
        Shape part = *polygons;

        CHECK_FOR_INTERRUPTS();
        part.paths = shell;
        part.path_count = 1;
        while (++shell < end && shell->kind == PATH_HOLE)
            part.path_count++;
        if (find_flaw(&part) != NULL)
            return false;
        parts[count++] = geometry_from_shape(&part);
    }

    Shape joined = shape_from_geometry(call, polygon_union(parts, count));

    if (!may_overlap && shape_area(&joined) < shape_area(polygons) * (1 - 1e-9))
        return false;
    *polygons = joined;
    return true;
}

Shape
storable_polygons(Call *call, const Shape *valid, const char *what)
{
    Shape canonical;

    call_check(call, shape_settled(call->job, valid, &canonical));
    if (canonical.path_count > 0 && !shape_equal(valid, &canonical))
        check_polygons_valid(&canonical, what);
    return canonical;
}

Shape
canonical_polygons(Call *call, Shape polygons, bool may_overlap, const char *what)
{
    call_check(call, shape_check_polygons(call->job, &polygons, what));

    const char *flaw = find_flaw(&polygons);

    if (flaw != NULL && !join_parts(call, may_overlap, &polygons))
        raise_flaw(what, flaw);

    Shape canonical = storable_polygons(call, &polygons, what);

    shape_free(call->job, &polygons);
    return canonical;
}
