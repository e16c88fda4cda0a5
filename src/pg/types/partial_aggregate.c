/*
 * The state of the aggregates that make and merge partials. To SQL it is a pp_partial, so it can be
 * sent anywhere. In memory it is an expanded object that buffers rows and adds them in batches.
 */
#include "pg/types/partial.h"

#include "utils/expandeddatum.h"
#include "utils/memutils.h"

#include "core/partial/partial_format.h"
#include "pg/runtime/job_context.h"
#include "pg/runtime/settings.h"
#include "pg/runtime/stored.h"
#include "pg/types/point_rows.h"

#define FIRST_CAPACITY 256

/* The transition function's arguments. */
enum
{
    STATE_ARGUMENT,
    GEOM_ARGUMENT,
    REGION_ARGUMENT,
    TILE_ARGUMENT
};

static const PolygonRole region_role = {
    "the region", "one row's region", "the rows of one partial have different regions",
    "Give every row the whole region, or make a partial for each region with GROUP BY."};
static const PolygonRole tile_role = {"the tile", "one row's tile",
                                      "the rows of one partial have different tiles",
                                      "Make a partial for each tile with GROUP BY."};

typedef struct State
{
    ExpandedObjectHeader header;
    const FmgrInfo *owner; /* the one caller that may change it */

    /* Rows that are yet to be added, and what all rows must share. Merging uses none of these. */
    double *x, *y;
    size_t buffered, capacity;
    int32 srid;
    bool region_varies, tile_varies;
    int first_setting;
    NullableDatum settings[PARTIAL_MAX_SETTINGS];
    GroupPolygons region, tile;

    Partial partial;
    Job job; /* holds the partial's memory */
    size_t declared_bytes;
} State;

static void
check(State *state, Status status)
{
    call_check(&(Call){.job = &state->job}, status);
}

/*
 * A hash aggregate spills by what its memory contexts hold, and knows nothing of the job's memory.
 * So the context gets as much again, which is never touched and so takes only addresses.
 */
static void
declare_memory(State *state)
{
    size_t used = state->job.memory_used;

    if (used <= state->declared_bytes + state->declared_bytes / 4)
        return;
    (void) MemoryContextAllocHuge(state->header.eoh_context, used - state->declared_bytes);
    state->declared_bytes = used;
}

static void
flush_rows(State *state)
{
    if (state->buffered == 0)
        return;
    check_same_srid("the points", state->srid, "the region", state->partial.region->shape.srid);
    check(state, partial_add(&state->job, &state->partial, state->x, state->y, state->buffered));
    state->buffered = 0;
}

/* ---- The expanded object ---- */

static Size
measure_state(ExpandedObjectHeader *header)
{
    State *state = (State *) header;
    ByteWriter measure = {0};

    flush_rows(state);
    check(state, partial_settle(&state->job, &state->partial));
    partial_write(&measure, &state->partial);
    stored_check_size(measure.position);
    return VARHDRSZ + measure.position;
}

static void
flatten_state(ExpandedObjectHeader *header, void *result, Size size)
{
    SET_VARSIZE(result, size);
    partial_write(&(ByteWriter){.data = (uint8 *) VARDATA(result)}, &((State *) header)->partial);
}

static const ExpandedObjectMethods state_methods = {measure_state, flatten_state};

static State *
create_state(FunctionCallInfo fcinfo)
{
    MemoryContext parent;

    if (!AggCheckCallContext(fcinfo, &parent))
        parent = CurrentMemoryContext;

    /* NOLINTNEXTLINE(bugprone-implicit-widening-of-multiplication-result): PostgreSQL's macro */
    MemoryContext context = AllocSetContextCreate(parent, "pp_partial", ALLOCSET_SMALL_SIZES);
    State *state = MemoryContextAllocZero(context, sizeof *state);

    EOH_init_header(&state->header, &state_methods, context);
    state->owner = fcinfo->flinfo;
    begin_server_job(&state->job);
    state->job.host.report_progress = NULL; /* a batch says nothing of the whole scan */
    job_context_create(context, &state->job);
    return state;
}

/* NULL unless the first argument is what this caller got last time. Anyone may pass any partial. */
static inline State *
own_state(FunctionCallInfo fcinfo)
{
    if (PG_ARGISNULL(STATE_ARGUMENT) || !VARATT_IS_EXTERNAL_EXPANDED_RW(PG_GETARG_POINTER(0)))
        return NULL;

    State *state = (State *) DatumGetEOHP(PG_GETARG_DATUM(STATE_ARGUMENT));

    return state->header.eoh_methods == &state_methods && state->owner == fcinfo->flinfo ? state
                                                                                         : NULL;
}

/* Only an aggregate gets the object itself. */
static Datum
return_new_state(FunctionCallInfo fcinfo, State *state)
{
    Datum object = EOHPGetRWDatum(&state->header);

    if (AggCheckCallContext(fcinfo, NULL))
    {
        declare_memory(state);
        return object;
    }

    Datum flat = PointerGetDatum(PG_DETOAST_DATUM(object));

    DeleteExpandedObject(object);
    return flat;
}

/* ---- Merging ---- */

static Datum
merge_value(Call *call)
{
    State *state = (State *) DatumGetPointer(call->fcinfo->args[0].value);
    ByteReader reader = stored_reader(call->fcinfo->args[1].value);
    Partial other;

    if (state->partial.kind != NULL)
    {
        call_check(call, partial_read(call->job, &reader, &other));
        check(state, partial_merge(&state->job, &state->partial, &other));
        return (Datum) 0;
    }

    /* The first is copied, and aligned as in a varlena, so that its sums can change in place. */
    uint8 *copy;

    check(state, ALLOCATE(&state->job, copy, VARHDRSZ + reader.length));
    reader.data = memcpy(copy + VARHDRSZ, reader.data, reader.length);
    check(state, partial_read(&state->job, &reader, &state->partial));
    return (Datum) 0;
}

static void
merge_argument(FunctionCallInfo fcinfo, int position, State *state)
{
    if (!PG_ARGISNULL(position))
        run_with_job(merge_value, PointerGetDatum(state), PG_GETARG_DATUM(position));
}

FMGR_FUNCTION(pp_partial_combine)
{
    State *state = own_state(fcinfo);

    if (state != NULL)
    {
        merge_argument(fcinfo, 1, state);
        declare_memory(state);
        return PG_GETARG_DATUM(STATE_ARGUMENT);
    }
    if (PG_ARGISNULL(0) && PG_ARGISNULL(1))
        PG_RETURN_NULL();
    state = create_state(fcinfo);
    merge_argument(fcinfo, 0, state);
    merge_argument(fcinfo, 1, state);
    return return_new_state(fcinfo, state);
}

/* ---- Rows ---- */

/* A row that needs a job. */
typedef struct Row
{
    FunctionCallInfo fcinfo;
    State *state;
    const PartialKind *kind;
    SettingsReader read_settings;
} Row;

static const Row *
row_of(const Call *call)
{
    return (Row *) DatumGetPointer(call->fcinfo->args[0].value);
}

static void
accept_row_polygons(FunctionCallInfo fcinfo, State *state)
{
    if (state->region_varies)
    {
        if (PG_ARGISNULL(REGION_ARGUMENT))
            raise_null_region();
        accept_polygons_of_row(&state->region, PG_GETARG_DATUM(REGION_ARGUMENT));
    }
    if (state->tile_varies)
    {
        if (PG_ARGISNULL(TILE_ARGUMENT))
            ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("the tile is NULL"));
        accept_polygons_of_row(&state->tile, PG_GETARG_DATUM(TILE_ARGUMENT));
    }
}

static void
read_row_settings(Call *call, const Row *row, double *settings)
{
    FunctionCallInfo fcinfo = row->fcinfo;

    row->read_settings(&(Call){.fcinfo = fcinfo, .job = call->job}, settings);
    for (int i = row->state->first_setting; i < PG_NARGS(); i++)
        row->state->settings[i - row->state->first_setting] = fcinfo->args[i];
}

static Datum
begin_group(Call *call)
{
    const Row *row = row_of(call);
    FunctionCallInfo fcinfo = row->fcinfo;
    State *state = row->state;
    Call lasting = {.fcinfo = fcinfo, .job = &state->job};
    bool has_tile = row->kind->has_tile;
    double settings[PARTIAL_MAX_SETTINGS] = {0};
    Shape tile = {0};

    state->srid = NO_SRID_YET;
    state->first_setting = TILE_ARGUMENT + has_tile;
    state->region = (GroupPolygons){.role = &region_role, .context = state->header.eoh_context};
    state->tile = (GroupPolygons){.role = &tile_role, .context = state->header.eoh_context};
    state->region_varies = true;
    state->tile_varies = has_tile;
    accept_row_polygons(fcinfo, state);
    state->region_varies = !argument_is_constant(fcinfo, REGION_ARGUMENT);
    state->tile_varies = has_tile && !argument_is_constant(fcinfo, TILE_ARGUMENT);
    read_row_settings(call, row, settings);

    /* Before the region, which would otherwise take the blame for arguments in the wrong order. */
    if (!PG_ARGISNULL(GEOM_ARGUMENT))
        (void) read_row_parts(call, PG_GETARG_DATUM(GEOM_ARGUMENT), &state->region, &state->srid,
                              NULL);

    const Region *region = region_from_geometry(&lasting, group_geometry(call, &state->region));

    if (has_tile)
    {
        tile = polygons_from_geometry(&lasting, group_geometry(call, &state->tile), "the tile");
        check_same_srid("the tile", tile.srid, "the region", region->shape.srid);
    }
    check(state, partial_begin(&state->job, row->kind, region, settings, has_tile ? &tile : NULL,
                               &state->partial));
    for (int i = 0; i < state->job.warning_count; i++)
        job_warn(call->job, state->job.warnings[i].hint, "%s", state->job.warnings[i].text);
    return (Datum) 0;
}

static inline bool
repeats_settings(FunctionCallInfo fcinfo, const State *state)
{
    const NullableDatum *seen = state->settings;

    for (int i = state->first_setting; i < PG_NARGS(); i++, seen++)
        if (fcinfo->args[i].isnull != seen->isnull ||
            (!seen->isnull && fcinfo->args[i].value != seen->value))
            return false;
    return true;
}

/* They may still mean the same: NULL, and the default that it stands for. */
static Datum
compare_settings(Call *call)
{
    const Row *row = row_of(call);
    double settings[PARTIAL_MAX_SETTINGS] = {0};

    read_row_settings(call, row, settings);
    call_check(call, partial_compare_settings(call->job, &row->state->partial, settings,
                                              "the rows of one partial"));
    return (Datum) 0;
}

static pg_noinline void
make_room(State *state)
{
    if (state->capacity >= state->partial.batch)
    {
        flush_rows(state);
        declare_memory(state);
        return;
    }

    size_t capacity = Max(FIRST_CAPACITY, 2 * state->capacity);
    double *x = MemoryContextAlloc(state->header.eoh_context, 2 * capacity * sizeof *x);

    if (state->x != NULL)
    {
        memcpy(x, state->x, state->buffered * sizeof *x);
        memcpy(x + capacity, state->y, state->buffered * sizeof *x);
        pfree(state->x);
    }
    state->x = x;
    state->y = x + capacity;
    state->capacity = capacity;
}

static inline void
buffer_point(State *state, double x, double y)
{
    if (unlikely(state->buffered == state->capacity))
        make_room(state);
    state->x[state->buffered] = x;
    state->y[state->buffered++] = y;
}

static Datum
buffer_parts(Call *call)
{
    const Row *row = row_of(call);
    Shape shape = read_row_parts(call, row->fcinfo->args[GEOM_ARGUMENT].value, &row->state->region,
                                 &row->state->srid, NULL);

    for (size_t i = 0; i < shape.vertex_count; i++)
        buffer_point(row->state, shape.x[i], shape.y[i]);
    return (Datum) 0;
}

Datum
partial_add_row(FunctionCallInfo fcinfo, const PartialKind *kind, SettingsReader read)
{
    State *state = own_state(fcinfo);
    bool is_new = state == NULL;
    Row row = {fcinfo, state, kind, read};
    double x, y;

    if (unlikely(is_new))
    {
        row.state = state = create_state(fcinfo);
        run_with_job(begin_group, PointerGetDatum(&row), 0);
        merge_argument(fcinfo, STATE_ARGUMENT, state);
    }
    if (state->region_varies || state->tile_varies)
        accept_row_polygons(fcinfo, state);
    if (unlikely(!repeats_settings(fcinfo, state)))
        run_with_job(compare_settings, PointerGetDatum(&row), 0);
    if (!PG_ARGISNULL(GEOM_ARGUMENT))
    {
        if (read_row_point(PG_GETARG_DATUM(GEOM_ARGUMENT), &state->srid, &x, &y))
            buffer_point(state, x, y);
        else
            run_with_job(buffer_parts, PointerGetDatum(&row), 0);
    }
    return unlikely(is_new) ? return_new_state(fcinfo, state) : PG_GETARG_DATUM(STATE_ARGUMENT);
}
