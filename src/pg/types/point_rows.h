/* How aggregates read rows of points, and the polygons that all rows of a group must share. */
#ifndef PG_TYPES_POINT_ROWS_H
#define PG_TYPES_POINT_ROWS_H

#include "pg/postgis/plain_point.h"
#include "pg/postgis/postgis.h"
#include "pg/types/spatial.h"

#include "nodes/nodes.h"

#define NO_SRID_YET (-1)

/*
 * The arguments of a transition function, whose state is at position 0. Citus calls it from an
 * aggregate of its own, whose last argument is a row of ours, and gives it no expression.
 */
Node *argument_expression(FunctionCallInfo fcinfo, int position); /* NULL if unknown */
Oid declared_type(FunctionCallInfo fcinfo, int position);         /* InvalidOid past the last */
Oid actual_type(FunctionCallInfo fcinfo, int position);           /* InvalidOid if unknown */

/* A constant, or a parameter such as a scalar subquery's result, cannot change during a scan. */
bool argument_is_constant(FunctionCallInfo fcinfo, int position);

/* Runs a piece of work that needs a job, with these two values in place of the arguments. */
Datum run_with_job(CallBody body, Datum first, Datum second);

/* ---- The polygons of a group ---- */

/* For messages. */
typedef struct PolygonRole
{
    const char *name, *of_one_row; /* "the region", "one row's region" */
    const char *disagreement, *hint;
} PolygonRole;

typedef struct GroupPolygons
{
    const PolygonRole *role;
    MemoryContext context;
    bool is_geography;
    bytea *value; /* detoasted; NULL until one is accepted */
    bytea *seen;  /* as the last row gave it, which may be a short TOAST pointer */
} GroupPolygons;

/* Keeps the first value, and raises an error if a later one is another set of polygons. */
void accept_polygons(GroupPolygons *polygons, Datum value);

/* The same, at little cost for a value that repeats the last one. */
void accept_polygons_of_row(GroupPolygons *polygons, Datum value);

Datum group_geometry(Call *call, const GroupPolygons *polygons);

/* ---- Points ---- */

static inline void
accept_srid(int32 *of_group, int32 srid)
{
    if (unlikely(*of_group != srid) && *of_group != NO_SRID_YET)
        check_same_srid("some points", *of_group, "others", srid);
    *of_group = srid;
}

/* False for anything but a plain, finite point, which is for read_row_parts. */
static inline bool
read_row_point(Datum value, int32 *group_srid, double *x, double *y)
{
    int32 srid;

    if (!read_plain_point(value, &srid, x, y) || !(fabs(*x) + fabs(*y) <= MAX_COORDINATE))
        return false;
    accept_srid(group_srid, srid);
    return true;
}

/* After that function has given true: false unless the point has a finite z. */
static inline bool
read_row_z(Datum value, double *z)
{
    *z = plain_point_z(value);
    return fabs(*z) <= MAX_COORDINATE;
}

/*
 * The points of any value, as vertices, and their z unless that is NULL. Whether it is a geography
 * is as for the region.
 */
Shape read_row_parts(Call *call, Datum value, const GroupPolygons *region, int32 *group_srid,
                     double **z);

#endif
