#include "core/pattern/superimpose.h"

#include "core/pattern/lonlat_points.h"

static bool
is_followed_by_gap(const Layer *layers, size_t count, int64_t end)
{
    for (const Layer *layer = layers; layer < layers + count; layer++)
        if (layer->pattern->points.period.start <= end + 1 &&
            layer->pattern->points.period.end > end)
            return false;
    return true;
}

/* Leaves the period empty unless every layer has one. */
static Status
span_periods(Job *job, const Layer *layers, size_t count, Period *period)
{
    Period span = {.start = LATEST_TIME, .end = EARLIEST_TIME};
    size_t timed = 0;
    bool has_gap = false;

    for (size_t i = 0; i < count; i++)
    {
        timed += points_are_timed(&layers[i].pattern->points);
        span = period_hull(span, layers[i].pattern->points.period);
    }
    if (timed > 0 && timed < count)
        job_warn(job, NULL, "dropped the times, which only %zu of %zu patterns have", timed, count);
    if (timed == 0 || timed < count)
        return STATUS_SUCCESS;
    for (size_t i = 0; i < count && !has_gap; i++)
    {
        int64_t end = layers[i].pattern->points.period.end;

        TRY(job_poll(job));
        has_gap = end < span.end && is_followed_by_gap(layers, count, end);
    }
    if (has_gap)
        job_warn(job, "The new period spans them all, so a gap counts as a time without events.",
                 "there are gaps between the periods of the patterns");
    *period = span;
    return STATUS_SUCCESS;
}

/* ---- Columns ---- */

/* That of the columns that have the role, if the layers agree on it, and otherwise NULL. */
static const char *
shared_name(const ColumnTable *tables, size_t count, ColumnRole role, bool *is_used)
{
    const char *name = NULL;

    *is_used = false;
    for (size_t i = 0; i < count; i++)
    {
        const PointColumn *column = table_column_in_role(tables[i], role);

        if (column == NULL)
            continue;
        if (*is_used && strcmp(name, column->name) != 0)
            return NULL;
        name = column->name;
        *is_used = true;
    }
    return name;
}

/* Puts what the layer has in this role in the column that a plain pattern has for it. */
static Status
move_role(Job *job, const Layer *layer, ColumnRole role, ColumnTable *table)
{
    const Points *points = &layer->pattern->points;
    PointColumn column = points_field(points, field_of_role(role));
    const PointColumn *old = table_column_named(*table, column.name);

    if (old != NULL && !(old->roles & role))
        job_warn(job, NULL, "replaced the column \"%s\" by what the patterns use as such",
                 column.name);
    if (role == ROLE_TYPE)
        column.labels = layer->label != NULL ? (Labels){1, &layer->label} : layer->pattern->labels;
    if (role == ROLE_TYPE && layer->label != NULL)
        TRY(JOB_ASSIGN(job, column.values,
                       job_allocate_zeroed(job, points->count, sizeof(uint32_t))));
    table_give_role(*table, role, NULL);
    return column.values != NULL || old != NULL ? table_put(job, table, column) : STATUS_SUCCESS;
}

/* Afterwards, the columns that have this role all have one name. */
static Status
agree_on_role(Job *job, const Layer *layers, ColumnTable *tables, size_t count, ColumnRole role)
{
    bool is_used, must_move = shared_name(tables, count, role, &is_used) == NULL && is_used;

    for (size_t i = 0; i < count; i++)
        must_move |= role == ROLE_TYPE && layers[i].label != NULL;
    for (size_t i = 0; must_move && i < count; i++)
        TRY(move_role(job, &layers[i], role, &tables[i]));
    return STATUS_SUCCESS;
}

/* Adds a layer's column to those of the result, which have no values yet. Integers give way. */
static Status
admit_column(Job *job, const PointColumn *column, ColumnTable *all)
{
    PointColumn *known = table_column_named(*all, column->name);

    if (known == NULL)
        return table_put(job, all,
                         (PointColumn){column->name, column->kind, .roles = column->roles});

    ColumnKind kind = known->kind == COLUMN_OF_INTEGERS ? column->kind : known->kind;

    known->roles |= column->roles;
    if ((known->kind != column->kind &&
         (kind == COLUMN_OF_TIMES ||
          (known->kind != COLUMN_OF_INTEGERS && column->kind != COLUMN_OF_INTEGERS))) ||
        known->roles & ~column_kind_roles(kind))
        return job_fail_hint(
            job, STATUS_INVALID_ARGUMENT,
            "Cast it to one type in the rows that pp_pattern_rows collects.",
            "the column \"%.100s\" holds %ss in one pattern and %ss in another", column->name,
            known->kind == COLUMN_OF_INTEGERS ? "integer" : column_kind_name(known->kind),
            column->kind == COLUMN_OF_INTEGERS ? "integer" : column_kind_name(column->kind));
    known->kind = kind;
    return STATUS_SUCCESS;
}

/* A column as it is filled, layer after layer. */
typedef struct Pile
{
    ColumnKind kind;
    char *values;
    size_t count;
    const char **names;
    size_t label_count, label_capacity;
} Pile;

static Status
pile_labels(Job *job, const Labels *labels, size_t count, Pile *pile)
{
    uint32_t *positions = (uint32_t *) pile->values + pile->count;
    size_t needed = pile->label_count + labels->count;

    if (needed > pile->label_capacity)
        TRY(RESIZE(job, pile->names, pile->label_capacity = 2 * needed));
    for (size_t i = 0; i < count; i++)
        positions[i] += positions[i] != NO_TYPE ? (uint32_t) pile->label_count : 0;
    for (size_t i = 0; i < labels->count; i++)
        pile->names[pile->label_count++] = labels->names[i];
    return STATUS_SUCCESS;
}

/* `own` is NULL, or has no values, if the layer lacks the column. */
static Status
pile_layer(Job *job, const PointColumn *own, size_t count, Pile *pile)
{
    size_t width = column_width(pile->kind);

    if (own == NULL || own->values == NULL)
        column_fill_missing(pile->kind, pile->values, pile->count, pile->count + count);
    else
    {
        PointColumn column = *own;

        TRY(column_convert(job, &column, count, pile->kind));
        memcpy(pile->values + pile->count * width, column.values, count * width);
        if (pile->kind == COLUMN_OF_LABELS)
            TRY(pile_labels(job, &column.labels, count, pile));
    }
    pile->count += count;
    return job_poll(job);
}

static Status
pile_column(Job *job, const Layer *layers, const ColumnTable *tables, size_t count, size_t points,
            PointColumn *column)
{
    Pile pile = {.kind = column->kind};

    TRY(JOB_ASSIGN(job, pile.values, job_allocate(job, points, column_width(pile.kind))));
    for (size_t i = 0; i < count; i++)
        TRY(pile_layer(job, table_column_named(tables[i], column->name),
                       layers[i].pattern->points.count, &pile));
    column->values = pile.values;
    column->labels = (Labels){pile.label_count, pile.names};
    return STATUS_SUCCESS;
}

static Status
pile_columns(Job *job, const Layer *layers, size_t count, Points *points, Labels *labels)
{
    ColumnTable *tables, all = {0};
    bool are_plain = true;

    TRY(ALLOCATE(job, tables, count));
    for (size_t i = 0; i < count; i++)
    {
        const Pattern *pattern = layers[i].pattern;

        TRY(job_poll_step(job, i));
        TRY(points_copy_table(job, &pattern->points, &pattern->labels, &tables[i]));
        if (!points_are_timed(points))
            table_give_role(tables[i], ROLE_TIME, NULL);
        are_plain &= points_are_plain(&pattern->points);
    }
    for (unsigned role = 1; role & ALL_ROLES; role <<= 1)
        TRY(agree_on_role(job, layers, tables, count, (ColumnRole) role));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll(job));
        for (size_t c = 0; c < tables[i].count; c++)
            TRY(admit_column(job, &tables[i].columns[c], &all));
    }
    for (size_t c = 0; c < all.count; c++)
        TRY(pile_column(job, layers, tables, count, points->count, &all.columns[c]));
    TRY(points_set_table(job, points, all, labels));
    if (are_plain)
        *points = points_without_table(points);
    return STATUS_SUCCESS;
}

/* ---- Places ---- */

Status
superimpose_points(Job *job, const Layer *layers, size_t count, Points *points, Labels *labels)
{
    size_t total = 0, row = 0;
    bool all_have_ids = true;
    double *x, *y;
    int64_t *ids = NULL;

    for (const Layer *layer = layers; layer < layers + count; layer++)
    {
        const Points *own = &layer->pattern->points;

        total += own->count;
        all_have_ids &= own->ids != NULL || own->count == 0;
    }
    if (total > PATTERN_MAX_POINTS)
        return job_fail(job, STATUS_LIMIT_EXCEEDED,
                        "a pattern of %zu points exceeds the limit of %zu", total,
                        PATTERN_MAX_POINTS);
    TRY(ALLOCATE(job, x, total));
    TRY(ALLOCATE(job, y, total));
    if (all_have_ids)
        TRY(ALLOCATE(job, ids, total));
    for (const Layer *layer = layers; layer < layers + count; layer++)
        for (size_t i = 0; i < layer->pattern->points.count; i++, row++)
        {
            TRY(job_poll_step(job, row));
            pattern_given_place(layer->pattern, i, &x[row], &y[row]);
            if (ids != NULL)
                ids[row] = pattern_id(layer->pattern, i);
        }
    *points = (Points){.count = total, .x = x, .y = y, .ids = ids};
    TRY(span_periods(job, layers, count, &points->period));
    return pile_columns(job, layers, count, points, labels);
}
