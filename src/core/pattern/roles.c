#include "core/pattern/roles.h"

#include "core/base/words.h"

/* ---- Choosing ---- */

static Status
fail_for_name(Job *job, ColumnTable table, ColumnRole role, const char *name)
{
    const char *argument = field_column(field_of_role(role)).name;
    char known[300] = "";

    for (size_t i = 0; i < table.count; i++)
        if (column_kind_roles(table.columns[i].kind) & role)
            name_list_append(known, sizeof known, table.columns[i].name);
    return job_fail_hint(job, STATUS_UNKNOWN_NAME,
                         "pp_columns lists a pattern's columns, and pp_pattern_rows collects them.",
                         "the pattern has no column \"%.100s\"; \"%s\" can be %s", name, argument,
                         known[0] != '\0' ? known : "none of its columns");
}

static Status
fail_for_kind(Job *job, const PointColumn *column, ColumnRole role)
{
    return job_fail_hint(
        job, STATUS_INVALID_ARGUMENT, "Cast it in the row that pp_pattern_rows collects.",
        "the column \"%.100s\" holds %ss, but %s", column->name, column_kind_name(column->kind),
        role == ROLE_TYPE   ? "a type must be a label or of an integer type"
        : role == ROLE_MARK ? "a mark must be a number"
                            : "a time must be a date or a timestamp");
}

static Status
choose(Job *job, const Points *points, ColumnTable table, ColumnRole role, const char *name)
{
    if (name == NULL)
        return STATUS_SUCCESS;

    PointColumn *column = table_column_named(table, name);

    /* A plain pattern loses these two once no point has a value, as in an empty group. */
    if (column == NULL && points_are_plain(points) && role != ROLE_TIME &&
        strcmp(name, field_column(field_of_role(role)).name) == 0)
        return STATUS_SUCCESS;
    if (column == NULL)
        return fail_for_name(job, table, role, name);
    if (!(column_kind_roles(column->kind) & role))
        return fail_for_kind(job, column, role);
    table_give_role(table, role, column);
    return STATUS_SUCCESS;
}

/* It has no length if there are fewer than two distinct times. */
static Status
span_times(Job *job, const int64_t *times, size_t count, Period *span)
{
    *span = (Period){.start = LATEST_TIME, .end = EARLIEST_TIME};
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        if (times[i] != NO_INTEGER)
            *span = period_hull(*span, (Period){.start = times[i], .end = times[i]});
    }
    return STATUS_SUCCESS;
}

static Status
keep_points_in_period(Job *job, Pattern *pattern)
{
    const Points all = pattern->points;
    uint64_t outside_before = pattern->outside;
    size_t timeless = 0, outside = 0;
    bool *keep;

    TRY(ALLOCATE(job, keep, all.count));
    for (size_t i = 0; i < all.count; i++)
    {
        TRY(job_poll_step(job, i));
        keep[i] = all.times[i] >= all.period.start && all.times[i] <= all.period.end;
        timeless += all.times[i] == NO_INTEGER;
        outside += !keep[i] && all.times[i] != NO_INTEGER;
    }
    if (timeless > 0)
        job_warn(job, NULL, "left out %zu of %zu points, whose time is NULL", timeless, all.count);
    if (outside > 0)
        job_warn(job, "A date, or a timestamp without a zone, is read as UTC.",
                 "dropped %zu of %zu points, which lie outside the period", outside,
                 all.count - timeless);
    if (timeless + outside > 0)
        TRY(pattern_select(job, pattern, keep, pattern));
    job_free(job, keep);
    pattern->outside = outside <= INT64_MAX - outside_before ? outside_before + outside : INT64_MAX;
    return STATUS_SUCCESS;
}

Status
pattern_use(Job *job, const Pattern *pattern, const RoleChoice *choice, const Pattern **result)
{
    const Points *points = &pattern->points;
    bool has_period = choice->period.start < choice->period.end;
    ColumnTable table;
    Pattern *used;

    *result = NULL;
    TRY(points_copy_table(job, points, &pattern->labels, &table));

    const PointColumn *old_times = table_column_in_role(table, ROLE_TIME);

    TRY(choose(job, points, table, ROLE_TYPE, choice->type));
    TRY(choose(job, points, table, ROLE_MARK, choice->mark));
    TRY(choose(job, points, table, ROLE_TIME, choice->time));

    const PointColumn *times = table_column_in_role(table, ROLE_TIME);

    if (has_period && times == NULL)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Name the column of times with \"at\".",
                             "a period needs times, and the pattern uses none");
    TRY(ALLOCATE(job, used, 1));
    *used = *pattern;
    if (has_period)
        used->points.period = choice->period;
    else if (times != NULL && times != old_times)
    {
        TRY(span_times(job, times->values, points->count, &used->points.period));
        if (!points_are_timed(&used->points))
        {
            job_warn(
                job, "Give the period in which points were sought.",
                "cannot take a period from \"%.100s\", which has fewer than two distinct times",
                times->name);
            return STATUS_SUCCESS;
        }
    }
    TRY(points_set_table(job, &used->points, table, &used->labels));
    if (has_period || times != old_times)
        TRY(keep_points_in_period(job, used));
    *result = used;
    return STATUS_SUCCESS;
}

/* ---- Recoding ---- */

static bool
same_label(const char *a, const char *b)
{
    return a == NULL || b == NULL ? a == b : strcmp(a, b) == 0;
}

/* The new name of each of the pattern's types, and after them that for points without one. */
static Status
rename_types(Job *job, const Labels *old, const char *const *from, const char *const *to,
             size_t count, Labels *renamed)
{
    const char **names;
    bool *is_renamed;
    char absent[150] = "", known[250] = "";

    TRY(ALLOCATE_ZEROED(job, names, old->count + 1));
    TRY(ALLOCATE_ZEROED(job, is_renamed, old->count + 1));
    for (size_t type = 0; type < old->count; type++)
        names[type] = old->names[type];
    for (size_t i = 0; i < count; i++)
    {
        size_t type = from[i] != NULL ? find_label(old, from[i]) : old->count;

        TRY(job_poll(job));
        if (type == NO_TYPE)
            name_list_append(absent, sizeof absent, from[i]);
        else if (is_renamed[type] && !same_label(names[type], to[i]))
            return job_fail(job, STATUS_INVALID_ARGUMENT,
                            "types has \"%.100s\" twice, with different labels",
                            from[i] != NULL ? from[i] : "NULL");
        else
        {
            names[type] = to[i];
            is_renamed[type] = true;
        }
    }
    for (size_t type = 0; absent[0] != '\0' && type < old->count && type < sizeof known; type++)
        name_list_append(known, sizeof known, old->names[type]);
    if (absent[0] != '\0')
        job_warn(job, NULL, "the pattern has no points of type %s; %s%s", absent,
                 old->count > 0 ? "its types are " : "it has no types", known);
    *renamed = (Labels){old->count + 1, names};
    return STATUS_SUCCESS;
}

Status
pattern_recode(Job *job, const Pattern *pattern, const char *const *from, const char *const *to,
               size_t count, Pattern *result)
{
    Points points = pattern->points;
    Labels labels;
    uint32_t *types;

    TRY(table_copy(job, pattern->points.table, &points.table));

    PointColumn *column = table_column_in_role(points.table, ROLE_TYPE);

    if (column == NULL && !points_are_plain(&points))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, CHOOSE_COLUMN_HINT,
                             "no column of the pattern is its type");
    if (column != NULL && column->roles != ROLE_TYPE)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Collect it twice, under two names, and use one for each.",
                             "the column \"%.100s\" is the mark too, so it cannot become labels",
                             column->name);
    TRY(rename_types(job, &pattern->labels, from, to, count, &labels));
    TRY(ALLOCATE(job, types, points.count));
    for (size_t i = 0; i < points.count; i++)
    {
        TRY(job_poll_step(job, i));
        types[i] = pattern_type(pattern, i) != NO_TYPE ? pattern_type(pattern, i)
                                                       : (uint32_t) pattern->labels.count;
    }
    points.types = types;
    if (column != NULL)
        *column = (PointColumn){column->name, COLUMN_OF_LABELS, ROLE_TYPE, types, labels};
    TRY(pattern_build(job, pattern->region, &points, &labels, result));
    result->outside = pattern->outside;
    return STATUS_SUCCESS;
}
