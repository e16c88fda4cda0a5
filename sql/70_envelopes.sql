-- Envelopes and Monte Carlo tests.

CREATE TYPE pp_band AS (
    r float8, observed float8, theo float8, mean float8, lo float8, hi float8, p_value float8
);
COMMENT ON TYPE pp_band IS
'One distance of an envelope. `mean` is that of the simulations, and `lo` to `hi` is the band.';

CREATE FUNCTION pp_envelope(
    pattern pointpattern, statistic text DEFAULT 'L', nsim int DEFAULT 99, kind text DEFAULT 'pointwise',
    null_model text DEFAULT 'auto', model pp_model DEFAULT NULL, patterns pointpattern[] DEFAULT NULL,
    alpha float8 DEFAULT NULL,
    rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', from_type text DEFAULT NULL, to_type text DEFAULT NULL,
    seed bigint DEFAULT NULL, bandwidth float8 DEFAULT NULL, spacing float8 DEFAULT NULL,
    intensity raster DEFAULT NULL, sigma float8 DEFAULT NULL, renormalise boolean DEFAULT NULL,
    pooled boolean DEFAULT NULL, test_function text DEFAULT NULL, two_stage boolean DEFAULT false
) RETURNS SETOF pp_band
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 100000 ROWS 513;
COMMENT ON FUNCTION pp_envelope IS
$$A summary function with the band that `nsim` simulations of a null model span. `statistic` is the
function's name, such as `K`, `L`, `pcf`, `G`, `F`, `J` or `L_inhom`, and takes its arguments.
`kind` is `pointwise`, `global` (largest deviation), `erl` (extreme rank length) or `variance`.
`null_model` is `csr` (uniform, with the observed count), `poisson`, `labels` or `shift`; a fitted
`model` or your own `patterns` replaces it. `auto` is `labels` for the statistics of types and marks,
independent points of the intensity for the inhomogeneous ones, and `csr` for the rest. Without `alpha`
the band is the simulations' extremes, or 95% for `erl` and `variance`. `p_value` is for each distance,
or one for a global band. `two_stage` corrects the level under a model that was fitted to these
points, for `nsim` times the work.
Example: SELECT e.* FROM survey, pp_envelope(trees, 'L', 19, 'global', rmax => 30, steps => 3, seed => 1) e;$$;

CREATE FUNCTION pp_envelope_test(
    pattern pointpattern, statistic text DEFAULT 'L', nsim int DEFAULT 99, test text DEFAULT 'auto',
    null_model text DEFAULT 'auto', model pp_model DEFAULT NULL, patterns pointpattern[] DEFAULT NULL,
    rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', from_type text DEFAULT NULL, to_type text DEFAULT NULL,
    seed bigint DEFAULT NULL, bandwidth float8 DEFAULT NULL, spacing float8 DEFAULT NULL,
    intensity raster DEFAULT NULL, sigma float8 DEFAULT NULL, renormalise boolean DEFAULT NULL,
    pooled boolean DEFAULT NULL, test_function text DEFAULT NULL, two_stage boolean DEFAULT false
) RETURNS SETOF pp_test
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 100000 ROWS 1;
COMMENT ON FUNCTION pp_envelope_test IS
$$One p-value for a whole curve. `test` is `dclf` (the integral of the squared deviation), `mad` (the
largest deviation) or `erl` (extreme rank length). `auto` is `erl` for J, the pair correlation and
its kin, and `dclf` for the rest. The other arguments are those of pp_envelope, and the same seed gives
both the same simulations. `note` says what the null model assumes.
Example: SELECT t.* FROM sample, pp_envelope_test(pattern, seed => 1) t WHERE dataset = 'redwood';$$;

CREATE FUNCTION pp_envelope_finish(internal) RETURNS pp_band[]
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_envelope_finish IS 'Internal: part of pp_envelope_agg.';

DO $$
DECLARE
    arguments text;
BEGIN
    FOREACH arguments IN ARRAY ARRAY[
        'sim int, r float8, value float8',
        'sim int, r float8, value float8, kind text',
        'sim int, r float8, value float8, kind text, alpha float8'
    ] LOOP
        EXECUTE pg_catalog.format($sql$
            CREATE FUNCTION pp_envelope_add(internal, %1$s) RETURNS internal
                AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE;
            COMMENT ON FUNCTION pp_envelope_add(internal, %1$s) IS
                'Internal: part of pp_envelope_agg.';
            CREATE AGGREGATE pp_envelope_agg(%1$s) (
                STYPE = internal, SSPACE = 1048576, PARALLEL = SAFE,
                SFUNC = pp_envelope_add, FINALFUNC = pp_envelope_finish
            );
            COMMENT ON AGGREGATE pp_envelope_agg(%1$s) IS %2$L;
        $sql$, arguments, $doc$The bands of pp_envelope for any statistic that you compute in SQL. `sim` is 0 for the observed
curve and a positive number for each simulated one. A global band is centred on the curves' mean.
Example: SELECT (unnest(band)).* FROM (
    SELECT pp_envelope_agg(sim, k, mean_distance) AS band
    FROM survey, generate_series(0, 19) sim,
         LATERAL (SELECT k, avg(distance) AS mean_distance
                  FROM pp_nn(CASE sim WHEN 0 THEN trees ELSE pp_jitter(trees, 10, seed => sim) END, 2)
                  GROUP BY k) s
) e;$doc$);
    END LOOP;
END
$$;
