#include "core/trend/trend.h"

#include <string.h>

/* ---- Parsing ---- */

static Status
parse_over(Job *job, const char *source, Covariates covariates, const Labels *types, Names *names,
           Formula *formula)
{
    /* Lets a formula with `type` be read for a pattern that turns out to have none. */
    static const char *const no_types[] = {""};
    FactorLevels *factor;

    TRY(ALLOCATE(job, factor, 1));
    *factor = (FactorLevels){.labels = types->count > 0 ? *types : (Labels){1, no_types}};
    TRY(ALLOCATE_ZEROED(job, factor->empty, factor->labels.count));
    names->count = NAME_FIRST_COVARIATE + covariates.count;
    TRY(ALLOCATE(job, names->items, names->count));
    names->items[NAME_X] = (FormulaName){.spelling = "x", .smooth = true};
    names->items[NAME_Y] = (FormulaName){.spelling = "y", .smooth = true};
    names->items[NAME_TYPE] =
        (FormulaName){.spelling = "type", .factor = factor, .unlisted = types->count == 0};
    for (size_t i = 0; i < covariates.count; i++)
    {
        const char *name = covariates.items[i].name;

        TRY(job_poll(job));
        for (size_t j = 0; j < i; j++)
            if (strcmp(covariates.items[j].name, name) == 0)
                return job_fail(job, STATUS_INVALID_ARGUMENT, "two covariates are called \"%s\"",
                                name);
        names->items[NAME_FIRST_COVARIATE + i] =
            (FormulaName){.spelling = name,
                          .factor = covariates.items[i].factor,
                          .smooth = covariates.items[i].kind->smooth};
    }
    return formula_parse(job, source, names, formula);
}

Status
trend_parse(Job *job, const char *formula, Covariates covariates, const Region *region,
            Trend *trend)
{
    TRY(trend_parse_for(job, formula, covariates, &(Pattern){.region = region}, trend));
    if (trend->types == NULL)
        return STATUS_SUCCESS;
    trend->types = NULL;
    return job_fail(job, STATUS_UNSUPPORTED, "this formula cannot use type");
}

Status
trend_parse_for(Job *job, const char *formula, Covariates covariates, const Pattern *pattern,
                Trend *trend)
{
    const Labels *types = &pattern->labels;
    Covariate *used;
    Names names;

    TRY(ALLOCATE(job, used, covariates.count));
    *trend =
        (Trend){.covariates.items = used, .tolerance = pattern->region->tolerance, .end_type = 1};
    TRY(parse_over(job, formula, covariates, types, &names, &trend->formula));
    if (names.items[NAME_TYPE].used)
    {
        if (types->count > FORMULA_MAX_COLUMNS)
            return job_fail_hint(
                job, STATUS_LIMIT_EXCEEDED, "Merge the rare types, or fit each type on its own.",
                "a model of %zu types exceeds the limit of %d", types->count, FORMULA_MAX_COLUMNS);
        trend->types = types;
        trend->end_type = (uint32_t) types->count;
    }
    for (size_t i = 0; i < covariates.count; i++)
        if (names.items[NAME_FIRST_COVARIATE + i].used)
            used[trend->covariates.count++] = covariates.items[i];
    if (trend->covariates.count < covariates.count)
        TRY(parse_over(job, formula, trend->covariates, types, &names, &trend->formula));
    TRY(ALLOCATE_ZEROED(job, trend->aliased, trend->formula.column_count));
    return basis_begin(job, &trend->formula, &trend->basis);
}

/* ---- Batches ---- */

Status
batch_allocate(Job *job, const Trend *trend, Batch *batch)
{
    const Basis *basis = &trend->basis;
    size_t names = NAME_FIRST_COVARIATE + trend->covariates.count;
    size_t design = DESIGN_FIRST_FUNCTION + trend_function_count(trend);
    size_t totals = trend_type_count(trend) > 1 ? basis->count : 0;
    size_t scratch = trend->formula.offset != NULL ? trend->formula.offset->scratch_rows : 0;

    for (size_t i = 0; i < basis->atom_count; i++)
        scratch = size_max(scratch, basis->atoms[i].value->scratch_rows);
    TRY(ALLOCATE_ZEROED(job, batch->atom_is_zero,
                        basis->atom_count + basis->monomial_count + basis->count));
    batch->monomial_is_zero = batch->atom_is_zero + basis->atom_count;
    batch->function_is_zero = batch->monomial_is_zero + basis->monomial_count;
    TRY(ALLOCATE_ZEROED(job, batch->names,
                        names + design + totals + basis->monomial_count + basis->atom_count +
                            scratch + 2));
    batch->count = 0;
    batch->design = batch->names + names;
    batch->totals = batch->design + design;
    batch->monomials = batch->totals + totals;
    batch->atoms = batch->monomials + basis->monomial_count;
    batch->scratch = batch->atoms + basis->atom_count;
    return STATUS_SUCCESS;
}

void
batch_free(Job *job, Batch *batch)
{
    job_free(job, batch->names);
    job_free(job, batch->atom_is_zero);
    *batch = (Batch){0};
}

void
batch_load(Batch *batch, const double *x, const double *y, size_t count)
{
    batch->count = size_min(count, BATCH_SIZE);
    memcpy(batch->names[NAME_X], x, batch->count * sizeof *x);
    memcpy(batch->names[NAME_Y], y, batch->count * sizeof *y);
    fill_doubles(batch->design[DESIGN_WEIGHT], BATCH_SIZE, 1);
}

void
batch_load_points(const Trend *trend, Batch *batch, const Points *points, size_t first, size_t end)
{
    batch_load(batch, points->x + first, points->y + first, end - first);
    for (size_t i = 0; (trend->types != NULL || points->types != NULL) && i < batch->count; i++)
    {
        uint32_t type = points->types != NULL ? points->types[first + i] : NO_TYPE;

        batch->names[NAME_TYPE][i] = type != NO_TYPE ? (double) type : NAN;
    }
}

void
batch_look_up(const Trend *trend, Batch *batch)
{
    for (size_t i = 0; i < trend->covariates.count; i++)
    {
        const Covariate *covariate = &trend->covariates.items[i];

        covariate->kind->values(covariate, batch->names[NAME_X], batch->names[NAME_Y], batch->count,
                                trend->tolerance, batch->names[NAME_FIRST_COVARIATE + i]);
    }
}

/* The last place takes its position. */
static void
drop_place(const Trend *trend, Batch *batch, size_t i)
{
    size_t last = --batch->count;

    batch->design[DESIGN_WEIGHT][i] = batch->design[DESIGN_WEIGHT][last];
    for (size_t row = 0; row < NAME_FIRST_COVARIATE + trend->covariates.count; row++)
        batch->names[row][i] = batch->names[row][last];
}

double
batch_drop_missing(const Trend *trend, Batch *batch)
{
    size_t names = NAME_FIRST_COVARIATE + trend->covariates.count;
    double dropped = 0;

    for (size_t name = trend->types != NULL ? NAME_TYPE : NAME_FIRST_COVARIATE; name < names;
         name++)
        for (size_t i = batch->count; i-- > 0;)
            if (isnan(batch->names[name][i]))
            {
                dropped += batch->design[DESIGN_WEIGHT][i];
                drop_place(trend, batch, i);
            }
    return dropped;
}

void
batch_select_points(const Trend *trend, Batch *batch)
{
    (void) batch_drop_missing(trend, batch);
    if (trend->formula.offset == NULL)
        return;
    expression_evaluate(trend->formula.offset, batch->names, batch->count, batch->scratch);
    for (size_t i = batch->count; i-- > 0;)
        if (batch->scratch[0][i] == -INFINITY)
            drop_place(trend, batch, i);
}

/* The levels that one factor takes in a batch. */
typedef struct LevelsSeen
{
    size_t name; /* NAME_X at first, which is no factor */
    bool any;    /* some place has no level, or one beyond these */
    bool levels[FORMULA_MAX_COLUMNS];
} LevelsSeen;

/* Whether the atom tests a factor for a level that none of the places has. */
static bool
tests_absent_level(const Atom *atom, const Batch *batch, LevelsSeen *seen)
{
    const Expression *factor = atom->value->arguments[0], *level = atom->value->arguments[1];

    if (atom->value->operation != OP_EQUAL || factor->operation != OP_NAME ||
        factor->factor == NULL || level->operation != OP_NUMBER || atom->centre != 0 ||
        !(level->number >= 0 && level->number < FORMULA_MAX_COLUMNS))
        return false;
    if (seen->name != factor->name)
    {
        *seen = (LevelsSeen){.name = factor->name};
        for (size_t i = 0; i < batch->count; i++)
            if (batch->names[seen->name][i] < FORMULA_MAX_COLUMNS)
                seen->levels[(size_t) batch->names[seen->name][i]] = true;
            else
                seen->any = true;
    }
    return !seen->any && !seen->levels[(size_t) level->number];
}

static void
evaluate_atoms(const Basis *basis, Batch *batch)
{
    size_t count = batch->count;
    LevelsSeen seen = {.name = NAME_X};

    for (size_t a = 0; a < basis->atom_count; a++)
    {
        if (set_row_zero(batch->atoms[a], &batch->atom_is_zero[a],
                         tests_absent_level(&basis->atoms[a], batch, &seen)))
            continue;
        expression_evaluate(basis->atoms[a].value, batch->names, count, batch->scratch);
        memcpy(batch->atoms[a], batch->scratch[0], count * sizeof(double));
        fill_doubles(batch->atoms[a] + count, -count % SIMD_PADDING, basis->atoms[a].centre);
    }
}

/* Comes after the atoms, and replaces their values where the trend is 0 whatever they are. */
static bool
evaluate_offset(const Trend *trend, Batch *batch)
{
    bool defined = true;

    expression_evaluate(trend->formula.offset, batch->names, batch->count, batch->scratch);
    for (size_t i = 0; i < batch->count; i++)
    {
        double offset = batch->design[DESIGN_OFFSET][i] = batch->scratch[0][i];

        defined &= offset < INFINITY;
        for (size_t a = 0; offset == -INFINITY && a < trend->basis.atom_count; a++)
            if (!batch->atom_is_zero[a])
                batch->atoms[a][i] = trend->basis.atoms[a].centre;
    }
    return defined;
}

bool
batch_evaluate(const Job *job, const Trend *trend, Batch *batch)
{
    const Basis *basis = &trend->basis;
    size_t count = batch->count, padding = -count % SIMD_PADDING;

    evaluate_atoms(basis, batch);

    bool defined = trend->formula.offset == NULL || evaluate_offset(trend, batch);

    fill_doubles(batch->design[DESIGN_WEIGHT] + count, padding, 0);
    fill_doubles(batch->design[DESIGN_OFFSET] + count, padding, 0);
    return SIMD_SELECT(job_cpu(job), evaluate_basis)(basis, batch) && defined;
}

static Status
check_defined(Job *job, const Batch *batch, const Expression *expression, const char *term)
{
    expression_evaluate(expression, batch->names, batch->count, batch->scratch);
    for (size_t i = 0; i < batch->count; i++)
        if (!isfinite(batch->scratch[0][i]) && batch->design[DESIGN_OFFSET][i] != -INFINITY)
            return job_fail_hint(
                job, STATUS_INVALID_ARGUMENT,
                "Every term must be finite all over the region: log needs values above 0, and sqrt "
                "values of 0 or more. Add a constant, or make such pixels NODATA. In an offset, "
                "log(0) means that no points are expected.",
                "the term %s is undefined or infinite at (%.10g, %.10g)", term,
                batch->names[NAME_X][i], batch->names[NAME_Y][i]);
    return STATUS_SUCCESS;
}

Status
batch_evaluate_strictly(Job *job, const Trend *trend, Batch *batch)
{
    const Expression *offset = trend->formula.offset;

    if (batch_evaluate(job, trend, batch))
        return STATUS_SUCCESS;
    for (size_t i = 0; i < trend->basis.atom_count; i++)
        TRY(check_defined(job, batch, trend->basis.atoms[i].value, trend->basis.atoms[i].term));
    return offset != NULL ? check_defined(job, batch, offset, offset->text) : STATUS_SUCCESS;
}

Status
trend_select_points(Job *job, const Trend *trend, const Points *all, Points *points)
{
    uint32_t *types = NULL;
    double *x, *y;
    Batch batch;

    *points = (Points){.count = all->count, .x = all->x, .y = all->y, .types = all->types};
    if (trend->types == NULL && trend->covariates.count == 0 && trend->formula.offset == NULL)
        return STATUS_SUCCESS;
    if (all->types != NULL)
        TRY(ALLOCATE(job, types, all->count));
    TRY(ALLOCATE(job, x, all->count));
    TRY(ALLOCATE(job, y, all->count));
    TRY(batch_allocate(job, trend, &batch));
    *points = (Points){.x = x, .y = y, .types = types};
    for (size_t first = 0; first < all->count; first += BATCH_SIZE)
    {
        TRY(job_poll(job));
        batch_load_points(trend, &batch, all, first, all->count);
        batch_look_up(trend, &batch);
        batch_select_points(trend, &batch);
        memcpy(x + points->count, batch.names[NAME_X], batch.count * sizeof *x);
        memcpy(y + points->count, batch.names[NAME_Y], batch.count * sizeof *y);
        for (size_t i = 0; types != NULL && i < batch.count; i++)
            types[points->count + i] =
                isnan(batch.names[NAME_TYPE][i]) ? NO_TYPE : (uint32_t) batch.names[NAME_TYPE][i];
        points->count += batch.count;
    }
    batch_free(job, &batch);
    return STATUS_SUCCESS;
}

/* ---- Centring ---- */

/* The mean and the mean absolute deviation, which cannot overflow as a variance can. */
static void
centre_atom(Atom *atom, const double *values, size_t count)
{
    double shift = 0, spread = 0;

    for (size_t i = 0; i < count; i++)
        shift += (values[i] - values[0]) / count;
    atom->centre = values[0] + shift;
    for (size_t i = 0; i < count; i++)
        spread += fabs(values[i] - atom->centre) / count;
    if (!isnormal(spread))
        spread = 1e-6 * fabs(atom->centre);
    atom->scale = isnormal(spread) ? spread : 1;
}

Status
trend_centre(Job *job, Trend *trend, const double *x, const double *y, size_t count)
{
    Basis *basis = &trend->basis;
    Batch sample;

    TRY(batch_allocate(job, trend, &sample));
    sample.count = size_min(count, BATCH_SIZE);
    for (size_t i = 0; i < sample.count; i++)
    {
        sample.names[NAME_X][i] = x[i * count / sample.count];
        sample.names[NAME_Y][i] = y[i * count / sample.count];
    }
    batch_look_up(trend, &sample);
    for (size_t i = 0; i < basis->atom_count; i++)
    {
        Atom *atom = &basis->atoms[i];

        TRY(check_defined(job, &sample, atom->value, atom->term));
        if (!atom->value->logical)
            centre_atom(atom, sample.scratch[0], sample.count);
    }
    batch_free(job, &sample);
    return basis_build(job, &trend->formula, trend->aliased, basis);
}
