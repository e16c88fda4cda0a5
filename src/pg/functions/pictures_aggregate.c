/* pp_plot over the rows of curves, envelopes and variograms. */
#include "pg/types/markup.h"

#include "executor/executor.h"
#include "utils/builtins.h"

#include "core/plot/curve_plot.h"
#include "core/plot/palette.h"
#include "pg/types/covariance.h"

/* Room for every correction at the most steps. */
#define MAX_GRAPH_ROWS 500000

#define MODEL_STEPS 240

enum
{
    COLUMN_R,
    COLUMN_VALUE,
    COLUMN_THEO,
    COLUMN_LO,
    COLUMN_HI,
    COLUMN_COUNT
};

/* The optional last arguments. */
enum
{
    CAPTION_TITLE,
    CAPTION_X,
    CAPTION_Y,
    CAPTION_COUNT
};

typedef struct GraphRow
{
    double columns[COLUMN_COUNT]; /* NaN for NULL */
    const char *name;             /* the same pointer in all rows of a curve */
} GraphRow;

typedef struct GraphRows
{
    bool is_band, is_variogram;
    bytea *covariance; /* to draw with a variogram, or NULL */
    const char *captions[CAPTION_COUNT];
    size_t name_count;
    char *names[MAX_CATEGORIES];
    size_t count, capacity;
    GraphRow *rows;
} GraphRows;

/* Where a form of the aggregate finds its values: in one row, or in its arguments. */
typedef struct Form
{
    bool is_band, is_row;
    int count; /* of the values: the numbers, and then a curve's correction */
    const char *fields[COLUMN_COUNT];
    bool is_variogram, has_covariance; /* which then follows the row */
} Form;

static NullableDatum
value_at(FunctionCallInfo fcinfo, const Form *form, int position)
{
    NullableDatum found = {0, true};

    if (!form->is_row)
        return fcinfo->args[1 + position];
    if (!PG_ARGISNULL(1))
        found.value =
            GetAttributeByName(PG_GETARG_HEAPTUPLEHEADER(1), form->fields[position], &found.isnull);
    return found;
}

static void
keep_caption(FunctionCallInfo fcinfo, GraphRows *state, int number, Datum given)
{
    static const char *const names[CAPTION_COUNT] = {"title", "x_label", "y_label"};
    char *caption = utf8_from_server(TextDatumGetCString(given));

    if (state->captions[number] == NULL)
        state->captions[number] = MemoryContextStrdup(aggregate_context(fcinfo), caption);
    else if (strcmp(caption, state->captions[number]) != 0)
        raise_invalid(errmsg("%s must be the same in all rows of one picture", names[number]),
                      errhint("For one picture each, add GROUP BY."));
}

static void
keep_covariance(FunctionCallInfo fcinfo, GraphRows *state, const bytea *given)
{
    if (state->covariance == NULL)
        state->covariance = memcpy(MemoryContextAlloc(aggregate_context(fcinfo), VARSIZE(given)),
                                   given, VARSIZE(given));
    else if (VARSIZE(given) != VARSIZE(state->covariance) ||
             memcmp(given, state->covariance, VARSIZE(given)) != 0)
        raise_invalid(errmsg("covariance must be the same in all rows of one picture"),
                      errhint("For one picture each, add GROUP BY."));
}

static GraphRows *
state_of(FunctionCallInfo fcinfo, const Form *form)
{
    MemoryContext context = aggregate_context(fcinfo);
    int position = form->is_row ? 2 + form->has_covariance : 1 + form->count;
    GraphRows *state = PG_ARGISNULL(0) ? NULL : (GraphRows *) PG_GETARG_POINTER(0);

    if (state == NULL)
    {
        state = MemoryContextAlloc(context, sizeof *state);
        *state = (GraphRows){.is_band = form->is_band,
                             .is_variogram = form->is_variogram,
                             .capacity = 64,
                             .rows = MemoryContextAlloc(context, 64 * sizeof(GraphRow))};
    }
    for (int i = 0; i < CAPTION_COUNT && position + i < PG_NARGS(); i++)
        if (!PG_ARGISNULL(position + i))
            keep_caption(fcinfo, state, i, PG_GETARG_DATUM(position + i));
    if (form->has_covariance && !PG_ARGISNULL(2))
        keep_covariance(fcinfo, state, PG_GETARG_BYTEA_P(2));
    return state;
}

static const char *
kept_name(FunctionCallInfo fcinfo, GraphRows *state, const char *name)
{
    for (size_t i = 0; i < state->name_count; i++)
        if (strcmp(name, state->names[i]) == 0)
            return state->names[i];
    if (state->name_count == MAX_CATEGORIES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("a picture holds at most %zu curves", MAX_CATEGORIES));
    state->names[state->name_count] = MemoryContextStrdup(aggregate_context(fcinfo), name);
    return state->names[state->name_count++];
}

static Datum
add_row(FunctionCallInfo fcinfo, const Form *form)
{
    GraphRows *state = state_of(fcinfo, form);
    int numbers = form->is_band || form->is_variogram ? form->count : form->count - 1;
    const char *name = form->is_band ? "observed" : "estimate";
    GraphRow row = {{NAN, NAN, NAN, NAN, NAN}, NULL};

    /* An outer join gives such a row where there is no curve. */
    if (value_at(fcinfo, form, COLUMN_R).isnull)
        PG_RETURN_POINTER(state);
    for (int i = 0; i < form->count; i++)
    {
        NullableDatum given = value_at(fcinfo, form, i);

        if (!given.isnull && i < numbers)
            row.columns[i] = DatumGetFloat8(given.value);
        else if (!given.isnull)
            name = utf8_from_server(TextDatumGetCString(given.value));
    }
    check_finite("r", row.columns[COLUMN_R]);
    row.name = kept_name(fcinfo, state, name);
    if (state->count == MAX_GRAPH_ROWS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("a picture holds at most %d rows", MAX_GRAPH_ROWS));
    if (state->count == state->capacity)
    {
        state->capacity *= 2;
        state->rows = repalloc(state->rows, state->capacity * sizeof row);
    }
    state->rows[state->count++] = row;
    PG_RETURN_POINTER(state);
}

FMGR_FUNCTION(pp_plot_add_curve)
{
    return add_row(
        fcinfo,
        &(Form){.is_row = true, .count = 4, .fields = {"r", "estimate", "theo", "correction"}});
}

FMGR_FUNCTION(pp_plot_add_band)
{
    return add_row(fcinfo, &(Form){.is_band = true,
                                   .is_row = true,
                                   .count = 5,
                                   .fields = {"r", "observed", "theo", "lo", "hi"}});
}

FMGR_FUNCTION(pp_plot_add_variogram)
{
    return add_row(fcinfo, &(Form){false, true, 2, {"r", "estimate"}, true, false});
}

FMGR_FUNCTION(pp_plot_add_fitted_variogram)
{
    return add_row(fcinfo, &(Form){false, true, 2, {"r", "estimate"}, true, true});
}

FMGR_FUNCTION(pp_plot_add_curve_columns)
{
    return add_row(fcinfo, &(Form){.count = 4});
}

FMGR_FUNCTION(pp_plot_add_band_columns)
{
    return add_row(fcinfo, &(Form){.is_band = true, .count = 5});
}

static int
compare_rows(const void *first, const void *second)
{
    const GraphRow *a = first, *b = second;

    if (a->name != b->name)
        return strcmp(a->name, b->name);
    return (a->columns[COLUMN_R] > b->columns[COLUMN_R]) -
           (a->columns[COLUMN_R] < b->columns[COLUMN_R]);
}

/* Rows of several patterns would otherwise be joined into one zigzag. */
static void
check_distinct(const GraphRow *row, const GraphRow *before)
{
    if (compare_rows(row, before) != 0)
        return;
    for (int c = 0; c < COLUMN_COUNT; c++)
        if (row->columns[c] != before->columns[c] &&
            !(isnan(row->columns[c]) && isnan(before->columns[c])))
            raise_invalid(errmsg("a curve has different rows for r = %g", row->columns[COLUMN_R]),
                          errhint("Add GROUP BY, or name each curve in the argument correction."));
}

/* An envelope surrounds what chance gives; a confidence band is centred on the curve itself. */
static const char *
name_of_band(const GraphRows *state)
{
    bool has_width = false;

    for (size_t k = 0; k < state->count; k++)
    {
        const double *row = state->rows[k].columns;
        double lo = row[COLUMN_LO], hi = row[COLUMN_HI];

        if (fabs(lo + hi - 2 * row[COLUMN_VALUE]) > 1e-9 * (fabs(lo) + fabs(hi)))
            return "envelope";
        has_width |= lo < hi && !isnan(row[COLUMN_VALUE]);
    }
    return has_width ? "confidence band" : "envelope";
}

static Curve
curve_of_model(Call *call, const bytea *stored, double rmax)
{
    const Covariance *covariance = covariance_from_datum(call, PointerGetDatum(stored));
    const char *family = word_name(all_correlation_words, covariance->correlation.family);
    double *r, *values;

    if (isnan(covariance_semivariance(covariance, 0)))
        raise_invalid(errmsg("the family '%s' has no variogram to draw", family));
    call_check(call, ALLOCATE(call->job, r, MODEL_STEPS + 1));
    call_check(call, ALLOCATE(call->job, values, MODEL_STEPS + 1));
    for (size_t k = 0; k <= MODEL_STEPS; k++)
    {
        r[k] = larger(rmax, 0) / MODEL_STEPS * k;
        values[k] = covariance_semivariance(covariance, r[k]);
    }
    return (Curve){.name = family, .count = MODEL_STEPS + 1, .r = r, .value = values};
}

SQL_FUNCTION(pp_plot_finish)
{
    GraphRows *state = aggregate_state(call);
    size_t n = state->count;
    Curve curves[MAX_CATEGORIES];
    const char *x_name = state->captions[CAPTION_X], *y_name = state->captions[CAPTION_Y];
    Graph graph = {.curves = curves,
                   .x_name = x_name != NULL ? x_name : "distance r",
                   .y_name = y_name != NULL              ? y_name
                             : state->covariance != NULL ? "semivariance"
                             : state->is_band            ? "value"
                                                         : "estimate",
                   .band_name = name_of_band(state),
                   .title = state->captions[CAPTION_TITLE],
                   .of_bins = state->is_variogram};
    Markup out = {.job = call->job};
    double *table;

    if (n == 0)
        return return_null(call);
    qsort(state->rows, n, sizeof *state->rows, compare_rows);
    call_check(call, ALLOCATE(call->job, table, COLUMN_COUNT * n));
    for (size_t k = 0; k < n; k++)
    {
        const GraphRow *row = &state->rows[k];
        const double *at = table + k;

        if (k > 0 && row->name == row[-1].name)
            check_distinct(row, row - 1);
        else
            curves[graph.count++] = (Curve){row->name,
                                            0,
                                            at,
                                            at + n,
                                            at + 2 * n,
                                            state->is_band ? at + 3 * n : NULL,
                                            state->is_band ? at + 4 * n : NULL};
        for (int c = 0; c < COLUMN_COUNT; c++)
            table[c * n + k] = row->columns[c];
        curves[graph.count - 1].count++;
    }
    if (state->covariance != NULL)
        curves[graph.count++] = curve_of_model(call, state->covariance, table[n - 1]);
    return return_markup(call, plot_graph(&out, &graph), &out);
}
