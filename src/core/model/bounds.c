#include "core/model/bounds.h"

#include <string.h>

/* ---- Expressions. Places where one is undefined do not count. ---- */

static RealInterval
truth(bool always, bool never)
{
    return (RealInterval){always, !never};
}

static RealInterval
negation(RealInterval a)
{
    return truth(a.low == 0 && a.high == 0, a.low > 0 || a.high < 0);
}

static RealInterval
at_most(RealInterval a, RealInterval b)
{
    return truth(a.high <= b.low, a.low > b.high);
}

static RealInterval
magnitude(RealInterval a)
{
    return (RealInterval){larger(larger(a.low, -a.high), 0), larger(-a.low, a.high)};
}

static RealInterval
reciprocal(RealInterval a)
{
    if (a.low >= 0)
        return (RealInterval){1 / fabs(a.high), 1 / fabs(a.low)};
    return a.high <= 0 ? (RealInterval){-1 / fabs(a.high), 1 / a.low} : WHOLE_LINE;
}

static RealInterval
power(RealInterval a, RealInterval b)
{
    if (b.low == b.high && b.low < 0)
        return reciprocal(power(a, interval_scaled(b, -1)));
    if (b.low == b.high && fabs(fmod(b.low, 2)) == 1)
        return (RealInterval){pow(a.low, b.low), pow(a.high, b.low)};

    RealInterval size = magnitude(a);
    RealInterval range =
        interval_hull(interval_between(pow(size.low, b.low), pow(size.low, b.high)),
                      interval_between(pow(size.high, b.low), pow(size.high, b.high)));

    return a.low < 0 && b.low < b.high ? (RealInterval){-range.high, range.high} : range;
}

static RealInterval
apply(Operation operation, RealInterval a, RealInterval b)
{
    switch (operation)
    {
        case OP_GROUP:
        case OP_PLUS:
        case OP_AS_IS:
        case OP_OFFSET:
            return a;
        case OP_NEGATE:
            return interval_scaled(a, -1);
        case OP_NOT:
            return negation(a);
        case OP_OR:
            return negation(interval_product(negation(a), negation(b)));
        case OP_AND:
            return interval_product(negation(negation(a)), negation(negation(b)));
        case OP_AT_MOST:
            return at_most(a, b);
        case OP_AT_LEAST:
            return at_most(b, a);
        case OP_EQUAL:
            return interval_product(at_most(a, b), at_most(b, a));
        case OP_UNEQUAL:
            return negation(apply(OP_EQUAL, a, b));
        case OP_LESS:
            return negation(at_most(b, a));
        case OP_GREATER:
            return negation(at_most(a, b));
        case OP_ADD:
            return interval_plus(a, b);
        case OP_SUBTRACT:
            return interval_plus(a, interval_scaled(b, -1));
        case OP_MULTIPLY:
            return interval_product(a, b);
        case OP_DIVIDE:
            return interval_product(a, reciprocal(b));
        case OP_POWER:
            return power(a, b);
        case OP_LOG:
            return (RealInterval){log(larger(a.low, 0)), log(larger(a.high, 0))};
        case OP_EXP:
            return (RealInterval){exp(a.low), exp(a.high)};
        case OP_SQRT:
            return (RealInterval){sqrt(larger(a.low, 0)), sqrt(larger(a.high, 0))};
        case OP_ABS:
            return magnitude(a);
        default:
            return WHOLE_LINE;
    }
}

static RealInterval
expression_range(const Expression *expression, const RealInterval *names)
{
    RealInterval arguments[COUNT_OF(expression->arguments)] = {0};

    if (expression->operation == OP_NUMBER)
        return (RealInterval){expression->number, expression->number};
    if (expression->operation == OP_NAME)
        return names[expression->name];
    for (size_t i = 0; i < expression->argument_count; i++)
        arguments[i] = expression_range(expression->arguments[i], names);
    return apply(expression->operation, arguments[0], arguments[1]);
}

/* ---- The polynomial in the atoms ---- */

/* A monomial over the box: its value at the middle, plus a linear part, plus a rest. */
typedef struct Expansion
{
    double coefficient;
    RealInterval range;
    double middle, linear, rest; /* the last two are bounds on the size */
    double slope;                /* of the whole polynomial, in this monomial */
} Expansion;

typedef struct Bounder
{
    const Model *model;
    const Trend *trend;
    Ranges *covariates;
    Ranges
        *nonzero;  /* for each raster whose zeros make the trend 0, whatever its other terms are */
    bool **levels; /* for each factor, those in the box */
    RealInterval *names, *atoms;
    double *slopes; /* of the polynomial, in each atom */
    Expansion *monomials;
} Bounder;

static double
middle_of(RealInterval a)
{
    return (a.low + a.high) / 2;
}

static void
expand_monomials(const Bounder *bounder)
{
    const Basis *basis = &bounder->trend->basis;

    for (size_t m = 1; m < basis->monomial_count; m++)
    {
        const Expansion *parent = &bounder->monomials[basis->monomials[m].parent];
        Expansion *own = &bounder->monomials[m];
        RealInterval atom = bounder->atoms[basis->monomials[m].atom];
        double middle = middle_of(atom), radius = atom.high - middle;

        own->range = interval_product(parent->range, atom);
        own->middle = parent->middle * middle;
        own->linear = parent->linear * fabs(middle) + fabs(parent->middle) * radius;
        own->rest = parent->rest * (fabs(middle) + radius) + parent->linear * radius;
        own->slope = own->coefficient;
    }
}

/*
 * The sum of the terms' ranges copes with infinite atoms. The tangent plane at the middle sees that
 * terms cancel, as they do along a ridge. Both hold, so the tighter ends are taken.
 */
static RealInterval
polynomial_range(const Bounder *bounder)
{
    const Basis *basis = &bounder->trend->basis;
    double middle = bounder->monomials[0].coefficient, reach = 0;
    RealInterval sum = {middle, middle};

    expand_monomials(bounder);
    fill_doubles(bounder->slopes, basis->atom_count, 0);
    for (size_t m = basis->monomial_count; m-- > 1;)
    {
        const Expansion *own = &bounder->monomials[m];
        Expansion *parent = &bounder->monomials[basis->monomials[m].parent];
        size_t atom = basis->monomials[m].atom;

        sum = interval_plus(sum, interval_scaled(own->range, own->coefficient));
        middle += own->coefficient * own->middle;
        reach += fabs(own->coefficient) * (own->rest + 1e-14 * fabs(own->middle));
        bounder->slopes[atom] += own->slope * parent->middle;
        parent->slope += own->slope * middle_of(bounder->atoms[atom]);
    }
    for (size_t a = 0; a < basis->atom_count; a++)
        reach += fabs(bounder->slopes[a]) * (bounder->atoms[a].high - bounder->atoms[a].low) / 2;
    if (!isfinite(middle + reach))
        return sum;
    return interval_between(larger(middle - reach, sum.low), smaller(middle + reach, sum.high));
}

static RealInterval
range_over_names(const Bounder *bounder)
{
    const Trend *trend = bounder->trend;

    for (size_t a = 0; a < trend->basis.atom_count; a++)
    {
        const Atom *atom = &trend->basis.atoms[a];

        bounder->atoms[a] =
            interval_scaled(interval_plus(expression_range(atom->value, bounder->names),
                                          (RealInterval){-atom->centre, -atom->centre}),
                            1 / atom->scale);
    }

    RealInterval logarithm = polynomial_range(bounder);

    if (trend->formula.offset != NULL)
        logarithm =
            interval_plus(logarithm, expression_range(trend->formula.offset, bounder->names));
    return (RealInterval){intensity_of_trend(bounder->model, exp(logarithm.low)),
                          intensity_of_trend(bounder->model, exp(logarithm.high))};
}

static RealInterval
range_of_total(const Bounder *bounder)
{
    RealInterval total = {0, 0};

    for (uint32_t type = bounder->trend->first_type; type < bounder->trend->end_type; type++)
    {
        bounder->names[NAME_TYPE] = (RealInterval){type, type};
        total = interval_plus(total, range_over_names(bounder));
    }
    return total;
}

/* Levels exclude each other, which intervals cannot say, so the factors from `first` on take each
 * in turn. */
static RealInterval
range_over_levels(const Bounder *bounder, size_t first)
{
    const Covariates *covariates = &bounder->trend->covariates;
    RealInterval range = EMPTY_INTERVAL;

    while (first < covariates->count && covariates->items[first].factor == NULL)
        first++;
    if (first == covariates->count)
        return range_of_total(bounder);
    for (size_t level = 0; level < covariates->items[first].factor->labels.count; level++)
        if (bounder->levels[first][level])
        {
            bounder->names[NAME_FIRST_COVARIATE + first] = (RealInterval){level, level};
            range = interval_hull(range_over_levels(bounder, first + 1), range);
        }
    return range;
}

static RealInterval
intensity_range(void *state, Box box)
{
    const Bounder *bounder = state;
    const Covariates *covariates = &bounder->trend->covariates;
    RealInterval of_zeros = EMPTY_INTERVAL;

    bounder->names[NAME_X] = (RealInterval){box.xmin, box.xmax};
    bounder->names[NAME_Y] = (RealInterval){box.ymin, box.ymax};
    for (size_t i = 0; i < covariates->count; i++)
    {
        const Covariate *covariate = &covariates->items[i];
        RealInterval *range = &bounder->names[NAME_FIRST_COVARIATE + i];

        if (covariate->factor != NULL)
        {
            memset(bounder->levels[i], false, covariate->factor->labels.count);
            zones_mark_levels(covariate->zones, box, bounder->levels[i]);
            continue;
        }
        *range = bounder->covariates[i].within(bounder->covariates[i].state, box);
        if (interval_is_empty(*range))
            return *range;
        if (bounder->nonzero[i].within == NULL || range->low > 0 || range->high < 0)
            continue;
        of_zeros = (RealInterval){0, 0};
        *range = bounder->nonzero[i].within(bounder->nonzero[i].state, box);
        if (interval_is_empty(*range))
            return of_zeros;
    }
    return interval_hull(range_over_levels(bounder, 0), of_zeros);
}

/* As in offset(log(people)), beside which a term such as I(cars / people) has no bound. */
static bool
zero_empties_trend(const Bounder *bounder, size_t covariate)
{
    const Trend *trend = bounder->trend;

    for (size_t name = 0; name < NAME_FIRST_COVARIATE + trend->covariates.count; name++)
        bounder->names[name] = (RealInterval){-MAX_COORDINATE, MAX_COORDINATE};
    bounder->names[NAME_FIRST_COVARIATE + covariate] = (RealInterval){0, 0};
    return trend->formula.offset != NULL &&
           expression_range(trend->formula.offset, bounder->names).high == -INFINITY;
}

Status
ranges_of_model(Job *job, const Model *model, Ranges *ranges)
{
    const Trend *trend = &model->trend;
    const Basis *basis = &trend->basis;
    Bounder *bounder;

    TRY(ALLOCATE(job, bounder, 1));
    bounder->model = model;
    bounder->trend = trend;
    TRY(ALLOCATE(job, bounder->covariates, trend->covariates.count));
    TRY(ALLOCATE_ZEROED(job, bounder->nonzero, trend->covariates.count));
    TRY(ALLOCATE(job, bounder->levels, trend->covariates.count));
    TRY(ALLOCATE(job, bounder->names, NAME_FIRST_COVARIATE + trend->covariates.count));
    TRY(ALLOCATE(job, bounder->atoms, basis->atom_count));
    TRY(ALLOCATE(job, bounder->slopes, basis->atom_count));
    TRY(ALLOCATE_ZEROED(job, bounder->monomials, basis->monomial_count));
    for (size_t i = 0; i < trend->covariates.count; i++)
    {
        const Covariate *covariate = &trend->covariates.items[i];

        if (covariate->factor != NULL)
            TRY(ALLOCATE(job, bounder->levels[i], covariate->factor->labels.count));
        else
            TRY(covariate->kind->ranges(job, covariate, trend->tolerance, &bounder->covariates[i]));
        if (covariate->band.pixels != NULL && zero_empties_trend(bounder, i))
            TRY(ranges_of_band_without(job, &covariate->band, 0, trend->tolerance,
                                       &bounder->nonzero[i]));
    }
    bounder->monomials[0] = (Expansion){.range = {1, 1}, .middle = 1};
    for (size_t k = 0; k < basis->count; k++)
        for (size_t m = 0; m < basis->monomial_count; m++)
            bounder->monomials[m].coefficient +=
                model->coefficients[k] * basis->in_monomials[k * basis->monomial_count + m];
    *ranges = (Ranges){intensity_range, bounder};
    return STATUS_SUCCESS;
}
