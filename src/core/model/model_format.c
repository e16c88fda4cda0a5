#include "core/model/model_format.h"

#include "core/model/registry.h"
#include "core/pattern/pattern_format.h"

static const StoredKind stored_model = {.name = "pp_model", .tag = 'M', .version = 1};

typedef enum ColumnState
{
    COLUMN_ESTIMATED,
    COLUMN_ALIASED,
    COLUMN_UNBOUNDED
} ColumnState;

static void
write_trend(ByteWriter *writer, const Model *model)
{
    const Trend *trend = &model->trend;

    write_string(writer, trend->formula.source);
    write_unsigned(writer, trend->covariates.count, 4);
    for (size_t i = 0; i < trend->covariates.count; i++)
        covariate_write(writer, &trend->covariates.items[i]);
    write_unsigned(writer, trend->basis.atom_count, 4);
    write_unsigned(writer, trend->formula.column_count, 4);
    for (size_t i = 0; i < trend->basis.atom_count; i++)
    {
        write_double(writer, trend->basis.atoms[i].centre);
        write_double(writer, trend->basis.atoms[i].scale);
    }
    for (size_t i = 0; i < trend->formula.column_count; i++)
        write_unsigned(writer,
                       trend->aliased[i]     ? COLUMN_ALIASED
                       : model->unbounded[i] ? COLUMN_UNBOUNDED
                                             : COLUMN_ESTIMATED,
                       1);
}

static void
write_section(ByteWriter *writer, const Model *model, SectionPlace place)
{
    if (model->kind->write != NULL && model->kind->section == place)
        model->kind->write(writer, model);
}

void
model_write(ByteWriter *writer, const Model *model)
{
    size_t size = trend_function_count(&model->trend);

    stored_write_header(writer, &stored_model);
    write_unsigned(writer, (uint64_t) model->code, 2);
    write_unsigned(writer, model->converged, 2);
    write_unsigned(writer, (uint64_t) model->iterations, 4);
    write_unsigned(writer, model->point_count, 8);
    write_double(writer, model->log_likelihood);
    write_section(writer, model, SECTION_BEFORE_PATTERN);
    pattern_write(writer, model->pattern);
    write_trend(writer, model);
    write_section(writer, model, SECTION_BEFORE_COEFFICIENTS);
    write_unsigned(writer, size, 4);
    stored_write_array(writer, model->coefficients, size, sizeof(double));
    stored_write_array(writer, model->error_root, size * size, sizeof(double));
    write_section(writer, model, SECTION_LAST);
}

/* What would be the user's mistake in a call is damage in a stored value. */
static Status
as_damage(Job *job, Status status)
{
    if (status == STATUS_INVALID_ARGUMENT || status == STATUS_SYNTAX_ERROR ||
        status == STATUS_UNKNOWN_NAME)
        return stored_damaged(job, "its formula is malformed");
    return status;
}

static Status
read_formula(Job *job, ByteReader *reader, Model *model)
{
    const char *source = read_string(reader);
    size_t count = read_unsigned(reader, 4);
    int warnings = job->warning_count;
    Covariate *covariates;

    TRY(stored_check_complete(job, reader));
    if (count > FORMULA_MAX_BYTES)
        return stored_damaged(job, "it has too many covariates");
    TRY(ALLOCATE(job, covariates, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(covariate_read(job, reader, &covariates[i]));
        if (covariates[i].srid != pattern_srid(model->pattern))
            return stored_damaged(job, "it has mixed SRIDs");
        covariate_read_on_plane(&covariates[i], model->pattern->region->projection);
    }
    TRY(as_damage(job, trend_parse_for(job, source, (Covariates){count, covariates}, model->pattern,
                                       &model->trend)));
    if (model->trend.types != NULL && (model->trend.types->count == 0 || !model->kind->takes_types))
        return stored_damaged(job, "its formula names types that it does not have");
    job->warning_count = warnings; /* the fit has given them */
    return STATUS_SUCCESS;
}

static Status
read_basis(Job *job, ByteReader *reader, Model *model)
{
    Trend *trend = &model->trend;
    size_t atoms = read_unsigned(reader, 4), columns = read_unsigned(reader, 4);
    bool sound = atoms == trend->basis.atom_count && columns == trend->formula.column_count;

    TRY(ALLOCATE(job, model->unbounded, trend->formula.column_count));
    for (size_t i = 0; sound && i < atoms; i++)
    {
        Atom *atom = &trend->basis.atoms[i];

        atom->centre = read_double(reader);
        atom->scale = read_double(reader);
        sound = isfinite(atom->centre) && isnormal(atom->scale) && atom->scale > 0;
    }
    for (size_t i = 0; sound && i < columns; i++)
    {
        uint64_t state = read_unsigned(reader, 1);

        trend->aliased[i] = state == COLUMN_ALIASED;
        model->unbounded[i] = state == COLUMN_UNBOUNDED;
        sound = state <= COLUMN_UNBOUNDED;
    }
    TRY(stored_check_complete(job, reader));
    if (!sound)
        return stored_damaged(job, "its terms do not match its formula");
    return as_damage(job, basis_build(job, &trend->formula, trend->aliased, &trend->basis));
}

static Status
read_coefficients(Job *job, ByteReader *reader, Model *model)
{
    size_t size = read_unsigned(reader, 4);
    bool finite = true;

    TRY(stored_check_complete(job, reader));
    if (size != trend_function_count(&model->trend))
        return stored_damaged(job, "its coefficients do not match its formula");
    TRY(READ_ARRAY(job, reader, model->coefficients, size));
    TRY(READ_ARRAY(job, reader, model->error_root, size * size));
    for (size_t k = 0; k < size; k++)
    {
        TRY(job_poll(job));
        for (size_t i = 0; i < size; i++)
            finite &= isfinite(model->coefficients[i]) && isfinite(model->error_root[k * size + i]);
    }
    return finite ? STATUS_SUCCESS : stored_damaged(job, "a coefficient is not finite");
}

static Status
read_section(Job *job, ByteReader *reader, Model *model, SectionPlace place)
{
    if (model->kind->read == NULL || model->kind->section != place)
        return STATUS_SUCCESS;
    return model->kind->read(job, reader, model);
}

Status
model_read(Job *job, ByteReader *reader, Model *model)
{
    Pattern *pattern;

    TRY(stored_read_header(job, reader, &stored_model));
    TRY(ALLOCATE(job, pattern, 1));

    int code = (int) read_unsigned(reader, 2);
    uint64_t converged = read_unsigned(reader, 2);
    uint64_t iterations = read_unsigned(reader, 4);

    *model = (Model){
        .kind = model_kind_of_code(code), .code = code, .pattern = pattern, .converged = converged};
    model->point_count = read_unsigned(reader, 8);
    model->log_likelihood = read_double(reader);
    TRY(stored_check_complete(job, reader));
    if (model->kind == NULL || converged > 1 || iterations > INT32_MAX ||
        isinf(model->log_likelihood))
        return stored_damaged(job, "its header is out of range");
    model->iterations = (int) iterations;
    TRY(read_section(job, reader, model, SECTION_BEFORE_PATTERN));
    TRY(pattern_read(job, reader, pattern));
    if (model->point_count > pattern->points.count)
        return stored_damaged(job, "its header is out of range");
    TRY(read_formula(job, reader, model));
    TRY(read_basis(job, reader, model));
    TRY(read_section(job, reader, model, SECTION_BEFORE_COEFFICIENTS));
    TRY(read_coefficients(job, reader, model));
    return read_section(job, reader, model, SECTION_LAST);
}

Labels
model_own_labels(const Model *model)
{
    return model->kind->labels != NULL ? *model->kind->labels(model) : (Labels){0};
}
