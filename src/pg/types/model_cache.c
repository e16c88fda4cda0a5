/*
 * A model is recognised by the bytes of its datum, which for a toasted one are just its pointer.
 * An address would not do, since the executor reuses memory. To compare a large model in memory
 * would cost as much as to read it, so its pixels and points are passed over, and the cached model
 * is pointed at those of the present argument instead.
 *
 * Without that, each row pays for the whole model: pp_predict_at takes 4 times as long with a model
 * of 3,600 points and a small raster, and 12 times with one of 100,000 points. So nothing that is
 * kept with a cached model may hold a pointer of its own to those arrays.
 */
#include "pg/types/model_cache.h"

#include "utils/memutils.h"

#include "pg/runtime/job_context.h"
#include "pg/runtime/settings.h"
#include "pg/runtime/stored.h"

/* Enough for a join with a few models. Beyond either, the cache starts afresh. */
#define MAX_MODELS 32
#define MAX_BYTES ((size_t) 256 << 20)

/* An array that the model uses where it lies in the datum. */
typedef struct Span
{
    void *pointer; /* the address of the model's pointer to it */
    size_t offset, length;
} Span;

typedef struct Entry
{
    const Model *model;
    const char *bytes;
    size_t length;
    size_t span_count;
    Span *spans; /* ascending; a column with a role comes twice */
} Entry;

typedef struct Cache
{
    MemoryContext context;
    Job job; /* owns the models */
    size_t count;
    Entry entries[MAX_MODELS];
} Cache;

static Cache *
cache_of(FmgrInfo *function)
{
    Cache *cache = function->fn_extra;

    if (cache != NULL)
        return cache;
    cache = MemoryContextAllocZero(function->fn_mcxt, sizeof *cache);
    cache->context =
        AllocSetContextCreate(function->fn_mcxt, "pointpattern models", ALLOCSET_SMALL_SIZES);
    begin_server_job(&cache->job);
    job_context_create(function->fn_mcxt, &cache->job);
    function->fn_extra = cache;
    return cache;
}

/* An array that is not in the datum was derived from what is compared. */
static void
add_span(Entry *entry, const void *pointer, size_t length)
{
    const char *array;

    memcpy(&array, pointer, sizeof array);

    size_t offset = (uintptr_t) array - (uintptr_t) entry->bytes;

    if (offset < entry->length)
        entry->spans[entry->span_count++] = (Span){unconstify(void *, pointer), offset, length};
}

static int
compare_spans(const void *a, const void *b)
{
    size_t first = ((const Span *) a)->offset, second = ((const Span *) b)->offset;

    return (first > second) - (first < second);
}

/* Types are compared, and so are integers with a role, of which the model has made a copy. */
static void
find_spans(Entry *entry)
{
    const Points *points = &entry->model->pattern->points;
    const PointColumn *columns = points->table.columns;
    Covariates covariates = entry->model->trend.covariates;

    entry->spans =
        palloc((FIELD_COUNT + points->table.count + covariates.count) * sizeof *entry->spans);
    for (PointField field = FIELD_X; field < FIELD_COUNT; field++)
        if (field != FIELD_TYPE)
            add_span(entry, points_field_address(points, field),
                     points->count * column_width(field_column(field).kind));
    for (size_t i = 0; i < points->table.count; i++)
        if (columns[i].roles == 0 || columns[i].kind == COLUMN_OF_NUMBERS ||
            columns[i].kind == COLUMN_OF_TIMES)
            add_span(entry, &columns[i].values, points->count * column_width(columns[i].kind));
    for (size_t i = 0; i < covariates.count; i++)
        add_span(entry, &covariates.items[i].band.pixels,
                 raster_band_bytes(&covariates.items[i].band));
    qsort(entry->spans, entry->span_count, sizeof *entry->spans, compare_spans);
}

static bool
entry_matches(const Entry *entry, const char *bytes)
{
    size_t from = 0;

    if (VARSIZE_ANY(bytes) != entry->length ||
        (entry->span_count > 0 && (uintptr_t) bytes % sizeof(double) != 0))
        return false;
    for (const Span *span = entry->spans; span < entry->spans + entry->span_count; span++)
    {
        if (span->offset > from &&
            memcmp(bytes + from, entry->bytes + from, span->offset - from) != 0)
            return false;
        from = Max(from, span->offset + span->length);
    }
    return memcmp(bytes + from, entry->bytes + from, entry->length - from) == 0;
}

static const Model *
add_entry(Call *call, Cache *cache, const char *bytes)
{
    Call reading = {.fcinfo = call->fcinfo, .job = &cache->job};
    Entry entry = {.length = VARSIZE_ANY(bytes)};

    if (cache->count == MAX_MODELS || cache->job.status != STATUS_SUCCESS ||
        MemoryContextMemAllocated(cache->context, false) + cache->job.memory_used > MAX_BYTES)
    {
        cache->count = 0;
        job_end(&cache->job);
        begin_server_job(&cache->job);
        MemoryContextReset(cache->context);
    }

    MemoryContext caller = MemoryContextSwitchTo(cache->context);

    entry.bytes = memcpy(palloc(entry.length), bytes, entry.length);
    entry.model = model_from_bytes(&reading, stored_reader(PointerGetDatum(entry.bytes)));
    cache->job.warning_count = 0;
    call_check(&reading,
               model_predicting(&cache->job, entry.model, PREDICTED_INTENSITY, &entry.model));
    for (int i = 0; i < cache->job.warning_count; i++)
    {
        const Message *warning = &cache->job.warnings[i];

        job_warn(call->job, warning->hint[0] != '\0' ? warning->hint : NULL, "%s", warning->text);
    }
    find_spans(&entry);
    MemoryContextSwitchTo(caller);
    cache->entries[cache->count++] = entry;
    return entry.model;
}

const Model *
arg_cached_model(Call *call, const char *name)
{
    if (!arg_given(call, name))
        return NULL;

    const char *bytes = DatumGetPointer(arg_datum(call, name));
    Cache *cache = cache_of(call->fcinfo->flinfo);

    /* Such a pointer is an address. */
    if (VARATT_IS_EXTERNAL(bytes) && !VARATT_IS_EXTERNAL_ONDISK(bytes))
        bytes = (const char *) PG_DETOAST_DATUM(PointerGetDatum(bytes));
    for (const Entry *entry = cache->entries; entry < cache->entries + cache->count; entry++)
    {
        if (!entry_matches(entry, bytes))
            continue;
        for (size_t i = 0; i < entry->span_count; i++)
            memcpy(entry->spans[i].pointer, &(const char *){bytes + entry->spans[i].offset},
                   sizeof bytes);
        return entry->model;
    }
    return add_entry(call, cache, bytes);
}
