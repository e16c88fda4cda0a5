-- Summary functions of types and marks.

CREATE TYPE pp_type_curve AS (
    from_type text, to_type text, r float8, estimate float8, theo float8, correction text
);

CREATE FUNCTION pp_all_types(
    pattern pointpattern, statistic text DEFAULT 'L',
    rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', bandwidth float8 DEFAULT NULL, spacing float8 DEFAULT NULL,
    model pp_model DEFAULT NULL, sigma float8 DEFAULT NULL
) RETURNS SETOF pp_type_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 5000;
COMMENT ON FUNCTION pp_all_types IS
$$A cross-type summary function for every ordered pair of types, at the same distances. `statistic` is
`K`, `L`, `pcf`, `G`, `J`, one of the inhomogeneous three, `K_difference` or `mark_connection`.
Example: SELECT a.* FROM sample, pp_all_types(pattern, 'L', r => '{0.1}') a WHERE dataset = 'amacrine';$$;

CREATE FUNCTION pp_k_difference(
    pattern pointpattern, from_type text, to_type text,
    rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best'
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_k_difference IS
$$The K function of `from_type` less that of `to_type`. Above 0, the first type, such as cases, clusters
more than the second, such as controls.
Example: SELECT d.* FROM sample, pp_k_difference(pattern, 'larynx', 'lung', r => '{0.5, 1}') d
WHERE dataset = 'chorley';$$;

CREATE FUNCTION pp_mark_connection(
    pattern pointpattern, from_type text DEFAULT NULL, to_type text DEFAULT NULL,
    rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', bandwidth float8 DEFAULT NULL
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_mark_connection IS
$$The probability that two points r apart are of `from_type` and `to_type`. Without types it is the
probability that they are of the same type. `theo` is its value if types were assigned at random.
Example: SELECT c.* FROM sample, pp_mark_connection(pattern, 'on', 'off', r => '{0.03, 0.1}') c
WHERE dataset = 'amacrine';$$;

CREATE FUNCTION pp_mark_correlation(
    pattern pointpattern, test_function text DEFAULT 'product',
    rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', bandwidth float8 DEFAULT NULL
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_mark_correlation IS
$$How the marks of two points r apart go together. `test_function` is `product` (their mean product over
the squared mean mark), `variogram` (half their mean squared difference), or the `mean` or `variance` of
the mark of a point that has another at distance r. `theo` is the value for marks assigned at random.
Example: SELECT c.* FROM sample, pp_mark_correlation(pattern, r => '{2, 10, 30}') c
WHERE dataset = 'longleaf';$$;

CREATE FUNCTION pp_k_mark(
    pattern pointpattern,
    rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best'
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_k_mark IS
$$K with each pair weighted by the product of its marks over the squared mean mark. Where it is below
pp_k, close points have small marks.
Example: SELECT k.* FROM sample, pp_k_mark(pattern, r => '{2, 10}') k WHERE dataset = 'longleaf';$$;
