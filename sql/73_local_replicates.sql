-- Replicated patterns.

CREATE FUNCTION pp_pool_finish(internal) RETURNS pp_band[]
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_pool_finish IS 'Internal: part of pp_pool.';

DO $$
DECLARE
    form record;
    arguments text;
BEGIN
    FOR form IN VALUES
        ('curve', 'curve pp_curve', $doc$The weighted mean of the curves of replicated patterns, as `observed` and as `mean`. `lo` to `hi` is
a pointwise 95% confidence interval from the variation between them. The curves must have the same
distances and one correction. Where a curve is NULL, the others are pooled.
Example: SELECT (unnest(band)).* FROM (
    SELECT pp_pool(g) AS band
    FROM sample, pp_summary(pattern) s, pp_g(pp_subset(pattern, type => s.type), r => '{0.01, 0.02}') g
    WHERE dataset = 'lansing' AND s.type IS NOT NULL
) pooled;$doc$),
        ('columns', 'r float8, estimate float8, theo float8, correction text',
         $doc$The same from columns, such as those of a saved table. `theo` and `correction` may be NULL.
Example: SELECT (unnest(band)).* FROM (
    SELECT pp_pool(r, estimate - r, 0, correction) AS band
    FROM sample, pp_all_types(pattern, 'L', r => '{0.05, 0.1}')
    WHERE dataset = 'lansing' AND from_type = to_type
) pooled;$doc$)
    LOOP
        FOREACH arguments IN ARRAY ARRAY[form.column2, form.column2 || ', weight float8'] LOOP
            EXECUTE pg_catalog.format($sql$
                CREATE FUNCTION pp_pool_add(internal, %2$s) RETURNS internal
                    AS 'MODULE_PATHNAME', 'pp_pool_add_%1$s' LANGUAGE C IMMUTABLE PARALLEL SAFE;
                COMMENT ON FUNCTION pp_pool_add(internal, %2$s) IS 'Internal: part of pp_pool.';
                CREATE AGGREGATE pp_pool(%2$s) (
                    STYPE = internal, SSPACE = 1048576, PARALLEL = SAFE,
                    SFUNC = pp_pool_add, FINALFUNC = pp_pool_finish
                );
                COMMENT ON AGGREGATE pp_pool(%2$s) IS %3$L;
            $sql$, form.column1, arguments, form.column3);
        END LOOP;
    END LOOP;
END
$$;
