#include "pg/types/point_rows.h"

#include "nodes/execnodes.h"
#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"

Node *
argument_expression(FunctionCallInfo fcinfo, int position)
{
    Aggref *aggregate = AggGetAggref(fcinfo);

    if (fcinfo->flinfo->fn_expr == NULL || aggregate == NULL ||
        position > list_length(aggregate->args))
        return NULL;
    return (Node *) list_nth_node(TargetEntry, aggregate->args, position - 1)->expr;
}

bool
argument_is_constant(FunctionCallInfo fcinfo, int position)
{
    Node *argument = argument_expression(fcinfo, position);

    return argument != NULL && (IsA(argument, Const) || IsA(argument, Param));
}

Oid
declared_type(FunctionCallInfo fcinfo, int position)
{
    Oid *types;
    int count;

    get_func_signature(fcinfo->flinfo->fn_oid, &types, &count);
    return position < count ? types[position] : InvalidOid;
}

Oid
actual_type(FunctionCallInfo fcinfo, int position)
{
    Aggref *wrapper = AggGetAggref(fcinfo);

    if (fcinfo->flinfo->fn_expr != NULL || wrapper == NULL || wrapper->args == NIL)
        return get_fn_expr_argtype(fcinfo->flinfo, position);

    Node *row = (Node *) llast_node(TargetEntry, wrapper->args)->expr;

    if (IsA(row, RowExpr) && list_length(((RowExpr *) row)->args) == PG_NARGS() - 1)
        return exprType(list_nth(((RowExpr *) row)->args, position - 1));
    return InvalidOid;
}

Datum
run_with_job(CallBody body, Datum first, Datum second)
{
    LOCAL_FCINFO(fcinfo, 2);

    InitFunctionCallInfoData(*fcinfo, NULL, 2, InvalidOid, NULL, NULL);
    fcinfo->args[0] = (NullableDatum){.value = first};
    fcinfo->args[1] = (NullableDatum){.value = second};
    return call_run(fcinfo, body);
}

/* ---- The polygons of a group ---- */

static bytea *
copy_varlena(MemoryContext context, const void *value)
{
    return memcpy(MemoryContextAlloc(context, VARSIZE_ANY(value)), value, VARSIZE_ANY(value));
}

static bool
same_bytes(const void *a, const void *b)
{
    return VARSIZE_ANY(a) == VARSIZE_ANY(b) && memcmp(a, b, VARSIZE_ANY(a)) == 0;
}

static Datum
as_geometry(Call *call, const GroupPolygons *polygons, Datum value)
{
    return polygons->is_geography ? geometry_of_geography(call, value, polygons->role->name)
                                  : value;
}

Datum
group_geometry(Call *call, const GroupPolygons *polygons)
{
    return as_geometry(call, polygons, PointerGetDatum(polygons->value));
}

static Datum
compare_polygons(Call *call)
{
    const GroupPolygons *polygons = (GroupPolygons *) DatumGetPointer(call->fcinfo->args[0].value);
    const PolygonRole *role = polygons->role;
    Shape a = polygons_from_geometry(call, group_geometry(call, polygons), role->name);
    Shape b = polygons_from_geometry(call, as_geometry(call, polygons, call->fcinfo->args[1].value),
                                     role->name);

    check_same_srid(role->of_one_row, a.srid, "another's", b.srid);
    if (!shape_equal(&a, &b))
        raise_invalid(errmsg_internal("%s", role->disagreement), errhint("%s", role->hint));
    return (Datum) 0;
}

void
accept_polygons(GroupPolygons *polygons, Datum value)
{
    bytea *bytes = DatumGetByteaP(value);

    if (polygons->value == NULL)
        polygons->value = copy_varlena(polygons->context, bytes);
    else if (!same_bytes(polygons->value, bytes))
        run_with_job(compare_polygons, PointerGetDatum(polygons), PointerGetDatum(bytes));
}

void
accept_polygons_of_row(GroupPolygons *polygons, Datum value)
{
    const void *given = DatumGetPointer(value);

    if (polygons->seen != NULL && same_bytes(polygons->seen, given))
        return;
    accept_polygons(polygons, value);
    if (polygons->seen != NULL)
        pfree(polygons->seen);

    /* A pointer into memory can come again with other contents; one to disk cannot. */
    polygons->seen = VARATT_IS_EXTERNAL(given) && !VARATT_IS_EXTERNAL_ONDISK(given)
                         ? NULL
                         : copy_varlena(polygons->context, given);
}

/* ---- Points ---- */

Shape
read_row_parts(Call *call, Datum value, const GroupPolygons *region, int32 *group_srid, double **z)
{
    Shape shape = shape_from_geometry_3d(
        call, region->is_geography ? geography_as_geometry(value) : value, z);

    if (shape.vertex_count == 0)
        return shape;
    if (region->value != NULL && shape.paths[0].kind != PATH_POINT)
        check_argument_order(call, &shape, group_geometry(call, region));
    call_check(call, shape_check_points(call->job, &shape));
    accept_srid(group_srid, shape.srid);
    return shape;
}
