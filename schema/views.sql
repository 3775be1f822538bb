-- Run after every migration. CREATE OR REPLACE can only append columns, which keeps users' queries working.

-- As a plain view the planner expects millions of rows, and every query on it spends 50 ms clearing hash tables.
CREATE OR REPLACE FUNCTION linked_records() RETURNS TABLE (test_id int, other_id int)
LANGUAGE sql STABLE PARALLEL SAFE ROWS 5000 SET work_mem = '1MB'
BEGIN ATOMIC
    WITH RECURSIVE link AS (
        SELECT first_id AS test_id, second_id AS other_id FROM same_test WHERE status IN ('matched', 'confirmed')
        UNION ALL
        SELECT second_id, first_id FROM same_test WHERE status IN ('matched', 'confirmed')
    ), reach AS (
        SELECT link.test_id, link.other_id FROM link
        UNION
        SELECT reach.test_id, link.other_id
        FROM reach JOIN link ON link.test_id = reach.other_id AND link.other_id <> reach.test_id
    )
    SELECT reach.test_id, reach.other_id FROM reach;
END;

CREATE OR REPLACE VIEW same_tests AS
WITH record AS NOT MATERIALIZED (
    SELECT specimen.id, collection.id AS collection, collection.preference
    FROM specimen JOIN study ON study.id = study_id JOIN collection ON collection.id = collection_id
)
SELECT test_id, other_id, other.collection AS other_collection, other.preference AS other_preference,
       (other.preference, other.id) < (own.preference, own.id) AS other_is_preferred
FROM linked_records() JOIN record own ON own.id = test_id JOIN record other ON other.id = other_id;

COMMENT ON VIEW same_tests IS 'For each test, its other records, linked directly or through a third.';

-- A column's flexure-shear failure counts as shear. Walls are slender from Ls/h = 2.
CREATE OR REPLACE FUNCTION family_of(member text, shape text, loading text, failure text, shear_span_ratio float8)
RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE
    WHEN member = 'beam' THEN 'beams'
    WHEN loading = 'monotonic' THEN 'monotonic_' || member || 's'
    WHEN loading IS NULL THEN NULL
    WHEN member = 'wall' AND shear_span_ratio >= 2 THEN 'slender_walls'
    WHEN member = 'wall' AND shear_span_ratio < 2 THEN 'squat_walls'
    WHEN member = 'column' THEN nullif(coalesce(shape, 'rectangular'), 'flanged') || CASE
        WHEN failure IN ('flexure', 'instability') THEN '_flexure' WHEN failure IS NOT NULL THEN '_shear' END
END;

CREATE OR REPLACE VIEW tests AS
SELECT s.id AS test_id, study.collection_id AS collection, study.name AS study, s.label,
       s.member, s.shape, s.loading, s.failure, s.b_mm,
       coalesce(s.h_mm, s.ls_mm / s.shear_span_ratio) AS h_mm,
       coalesce(s.ls_mm, s.shear_span_ratio * s.h_mm) AS ls_mm,
       s.fc_mpa, s.fy_mpa, p.axial_n / 1000 AS axial_kn, p.axial_ratio,
       yield.value AS theta_y, ultimate.value AS theta_u, ultimate.is_lower_bound AS theta_u_is_lower_bound,
       twin.other_id AS duplicate_of,
       s.study_id, study.year, s.setup, s.steel, s.slip, s.fyw_mpa,
       p.shear_span_ratio, p.rho_l, p.rho_sx, p.rho_s, p.alpha, p.confinement,
       peak.value / 1000 AS shear_max_kn, history.specimen_id IS NOT NULL AS has_history,
       coalesce(s.failure, whole.failure, whole.expected_failure) AS failure_class,
       CASE WHEN s.failure IS NOT NULL THEN 'reported' WHEN whole.failure IS NOT NULL THEN 'linked'
            WHEN whole.expected_failure IS NOT NULL THEN 'inferred' END AS failure_source,
       family_of(whole.member, whole.shape, whole.loading, coalesce(whole.failure, whole.expected_failure),
                 whole.shear_span_ratio) AS family,
       p.strength_ratio, p.layout_assumed,
       (SELECT value FROM observation WHERE (specimen_id, quantity, basis) = (s.id, 'theta_peak', 'member')
        AND is_preferred) AS theta_peak,
       (SELECT value FROM observation WHERE (specimen_id, quantity, basis) = (s.id, 'theta_spalling', 'member')
        AND is_preferred) AS theta_spalling,
       (SELECT value FROM observation WHERE (specimen_id, quantity, basis) = (s.id, 'theta_buckling', 'member')
        AND is_preferred) AS theta_buckling,
       (SELECT value FROM observation WHERE (specimen_id, quantity, basis) = (s.id, 'theta_axial', 'member')
        AND is_preferred) AS theta_axial
FROM specimen s
JOIN study ON study.id = s.study_id
LEFT JOIN parameter p ON p.specimen_id = s.id
LEFT JOIN history ON history.specimen_id = s.id
LEFT JOIN observation yield
    ON (yield.specimen_id, yield.quantity, yield.basis) = (s.id, 'theta_y', 'member') AND yield.is_preferred
LEFT JOIN observation ultimate
    ON (ultimate.specimen_id, ultimate.quantity, ultimate.basis) = (s.id, 'theta_u', 'member')
    AND ultimate.is_preferred
LEFT JOIN observation peak
    ON (peak.specimen_id, peak.quantity, peak.basis) = (s.id, 'shear_max', 'member') AND peak.is_preferred
LEFT JOIN (
    SELECT DISTINCT ON (test_id) test_id, other_id
    FROM same_tests WHERE other_is_preferred ORDER BY test_id, other_preference, other_id
) twin ON twin.test_id = s.id
-- The preferred record, with what it borrows, classes all the records of a test alike.
LEFT JOIN specimen lead ON lead.id = coalesce(twin.other_id, s.id)
LEFT JOIN parameter lead_p ON lead_p.specimen_id = lead.id
CROSS JOIN LATERAL (
    SELECT coalesce(lead.member, lead_p.completed ->> 'member') AS member,
           coalesce(lead.shape, lead_p.completed ->> 'shape') AS shape,
           coalesce(lead.loading, lead_p.completed ->> 'loading') AS loading,
           coalesce(lead.failure, lead_p.completed ->> 'failure') AS failure, lead_p.expected_failure,
           coalesce(lead_p.shear_span_ratio, (lead_p.completed -> 'shear_span_ratio')::float8) AS shear_span_ratio
) whole;

COMMENT ON VIEW tests IS 'One row per record of a test, with its main parameters and preferred results.';

CREATE OR REPLACE VIEW completed_tests AS
SELECT test_id, collection, study, label,
       coalesce(c ->> 'member', member) AS member,
       coalesce(c ->> 'shape', shape) AS shape,
       coalesce(c ->> 'loading', loading) AS loading,
       coalesce(c ->> 'failure', failure) AS failure,
       coalesce((c -> 'b_mm')::float8, b_mm) AS b_mm,
       coalesce((c -> 'h_mm')::float8, h_mm) AS h_mm,
       coalesce((c -> 'ls_mm')::float8, ls_mm) AS ls_mm,
       coalesce((c -> 'fc_mpa')::float8, fc_mpa) AS fc_mpa,
       coalesce((c -> 'fy_mpa')::float8, fy_mpa) AS fy_mpa,
       coalesce((c -> 'axial_kn')::float8, axial_kn) AS axial_kn,
       coalesce((c -> 'axial_ratio')::float8, axial_ratio) AS axial_ratio,
       theta_y, theta_u, theta_u_is_lower_bound, duplicate_of, study_id, year,
       coalesce(c ->> 'setup', setup) AS setup,
       coalesce(c ->> 'steel', steel) AS steel,
       coalesce((c -> 'slip')::bool, slip) AS slip,
       coalesce((c -> 'fyw_mpa')::float8, fyw_mpa) AS fyw_mpa,
       coalesce((c -> 'shear_span_ratio')::float8, shear_span_ratio) AS shear_span_ratio,
       coalesce((c -> 'rho_l')::float8, rho_l) AS rho_l,
       coalesce((c -> 'rho_sx')::float8, rho_sx) AS rho_sx,
       coalesce((c -> 'rho_s')::float8, rho_s) AS rho_s,
       coalesce((c -> 'alpha')::float8, alpha) AS alpha,
       coalesce((c -> 'confinement')::float8, confinement) AS confinement,
       shear_max_kn, has_history, failure_class, failure_source, family, strength_ratio, layout_assumed,
       theta_peak, theta_spalling, theta_buckling, theta_axial
FROM tests LEFT JOIN (SELECT specimen_id AS test_id, completed AS c FROM parameter) borrowed USING (test_id);

COMMENT ON VIEW completed_tests IS 'As tests, with what each record lacks taken from the other records of its test.';

CREATE OR REPLACE VIEW doubts AS
SELECT o.specimen_id AS test_id, o.quantity, o.definition, o.origin, o.value, doubt
FROM observation o JOIN (
    -- 5 % allows for rounding. A curve's own capacity may rightly come before the peak of its other direction.
    SELECT capacity.specimen_id, capacity.origin, '{theta_u,theta_peak,ductility}'::text[] AS quantities,
           'the drift capacity is below the drift at the peak' AS doubt
    FROM observation capacity JOIN observation peak USING (specimen_id, origin)
    WHERE origin = 'reported' AND capacity.quantity = 'theta_u' AND peak.quantity = 'theta_peak'
      AND capacity.is_preferred AND peak.is_preferred AND capacity.value < 0.95 * peak.value
    UNION ALL
    SELECT specimen_id, origin, '{theta_u,theta_y,theta_peak,stiffness}', 'the curve is stiffer than the uncracked member'
    FROM observation JOIN parameter USING (specimen_id)
    WHERE (quantity, basis, definition, origin) = ('stiffness', 'member', 'secant_75', 'derived')
      AND value > uncracked_stiffness
    UNION ALL
    SELECT specimen_id, 'derived', NULL, 'one curve is given for two tests' FROM parameter own
    WHERE curve_digest IS NOT NULL AND EXISTS (
        SELECT FROM parameter other
        WHERE other.curve_digest = own.curve_digest AND other.specimen_id <> own.specimen_id
          AND (own.specimen_id, other.specimen_id) NOT IN (SELECT test_id, other_id FROM linked_records()))
) found ON (found.specimen_id, found.origin) = (o.specimen_id, o.origin)
       AND o.basis = 'member' AND (quantities IS NULL OR o.quantity = ANY(quantities))
UNION ALL
-- Rounding alone can then be an error of over 10 %.
SELECT specimen_id, quantity, definition, origin, value, 'the displacement is given as 1 to 4 whole millimetres'
FROM observation JOIN specimen ON id = specimen_id
WHERE starts_with(quantity, 'theta_') AND origin = 'reported' AND value * ls_mm BETWEEN 0.5 AND 4.5
  AND abs(value * ls_mm - round(value * ls_mm)) < 1e-6;

COMMENT ON VIEW doubts IS 'Measured values that the test itself puts in doubt. Verdicts leave them out.';

CREATE OR REPLACE VIEW predictions AS
SELECT s.id AS test_id, study.collection_id AS collection, s.label, f.quantity, f.name AS formula,
       CASE WHEN NOT p.per_depth THEN p.calc END AS calc, p.in_range, p.reason,
       CASE WHEN p.per_depth THEN p.calc WHEN f.quantity = 'hinge_length' THEN p.calc / s.h_mm END AS calc_over_h
FROM prediction p
JOIN formula f ON f.id = p.formula_id
JOIN specimen s ON s.id = p.specimen_id
JOIN study ON study.id = s.study_id;

COMMENT ON VIEW predictions IS 'Every formula on every test: its value, or why it has none.';

-- An observed value in the unit of a prediction. They differ only for hinge lengths known as Lp/h.
CREATE OR REPLACE FUNCTION like_prediction(value float8, per_depth bool, predicted_per_depth bool, h_mm float8)
RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN per_depth = predicted_per_depth THEN value WHEN per_depth THEN value * h_mm END;

-- The measured values of some records (NULL: all), by a definition (NULL: each record's preferred one).
-- This is the rule of pooling: of the records here that are one physical test, place 1 stands for it.
CREATE OR REPLACE FUNCTION measurements(
    records int[] = NULL, defined text = NULL, without_bounds bool = false, without_doubts bool = false)
RETURNS TABLE (test_id int, quantity text, basis text, value float8, per_depth bool, is_lower_bound bool,
               definition text, physical_test int, place bigint, is_alone bool)
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    WITH chosen AS NOT MATERIALIZED (
        SELECT * FROM observation o
        WHERE (records IS NULL OR specimen_id = ANY(records)) AND CASE
            WHEN defined IS NULL THEN is_preferred
            ELSE o.definition = defined AND NOT EXISTS (
                SELECT FROM observation better
                WHERE (better.specimen_id, better.quantity, better.basis, better.definition)
                    = (o.specimen_id, o.quantity, o.basis, o.definition)
                  AND (better.is_preferred, better.origin) > (o.is_preferred, o.origin)) END
    ), kept AS NOT MATERIALIZED (
        SELECT * FROM chosen o
        -- A record that does not say whether it is a lower bound is one if a preferred record says so.
        WHERE NOT (without_bounds AND coalesce(o.is_lower_bound, (specimen_id, o.quantity, o.basis) IN (
                SELECT same.test_id, chosen.quantity, chosen.basis
                FROM same_tests same JOIN chosen ON specimen_id = other_id
                WHERE other_is_preferred AND chosen.is_lower_bound)))
          AND NOT (without_doubts AND o.basis = 'member' AND (specimen_id, o.quantity, o.definition, origin) IN (
                SELECT d.test_id, d.quantity, d.definition, d.origin FROM doubts d))
    )
    SELECT specimen_id, o.quantity, o.basis, o.value, o.per_depth, o.is_lower_bound, o.definition,
           least(specimen_id, first_other), 1 + coalesce(ahead, 0),
           -- Given IS NULL, the planner expects one linked record, and reads all predictions for each.
           coalesce(ahead, -1) < 0
    FROM kept o LEFT JOIN (
        SELECT same.test_id, kept.quantity, kept.basis, min(other_id) AS first_other,
               count(*) FILTER (WHERE other_is_preferred) AS ahead
        FROM same_tests same JOIN kept ON specimen_id = other_id GROUP BY 1, 2, 3
    ) rivals ON (rivals.test_id, rivals.quantity, rivals.basis) = (specimen_id, o.quantity, o.basis);
END;

-- Each formula on those measurements. A record on which a formula has no value that counts yields its place.
-- Formulas that are not stored come in `typed`, with their position in `typed_names` as formula_id.
CREATE OR REPLACE FUNCTION pairs(
    records int[] = NULL, defined text = NULL, without_bounds bool = false, in_range_only bool = false,
    typed prediction[] = NULL, typed_names text[] = NULL, typed_quantity text = NULL, typed_basis text = NULL)
RETURNS TABLE (test_id int, quantity text, basis text, formula text, calc float8, exp float8,
               calc_over_exp float8, exp_over_calc float8, calc_over_h float8, exp_over_h float8, in_range bool,
               reason text, is_lower_bound bool, definition text, counts bool, physical_test int, is_pooled bool)
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    WITH met AS NOT MATERIALIZED (
        SELECT o.test_id, o.quantity, o.basis, p.name AS formula,
               CASE WHEN NOT p.per_depth THEN p.calc END AS calc, CASE WHEN NOT p.per_depth THEN measured END AS exp,
               p.calc / measured AS calc_over_exp, measured / p.calc AS exp_over_calc,
               p.calc / depth AS calc_over_h, measured / depth AS exp_over_h, p.in_range,
               CASE WHEN measured IS NULL AND p.calc > 0 THEN 'needs h' ELSE p.reason END AS reason,
               o.is_lower_bound, o.definition,
               p.calc IS NOT NULL AND measured IS NOT NULL AND (p.in_range OR NOT in_range_only) AS counts,
               o.physical_test, o.place, o.is_alone, p.formula_id
        FROM measurements(records, defined, without_bounds) o
        JOIN (
            SELECT f.name, f.quantity, f.basis, p.formula_id, p.specimen_id, p.calc, p.in_range, p.reason, p.per_depth
            FROM formula f JOIN prediction p ON p.formula_id = f.id
            UNION ALL
            SELECT typed_names[formula_id], typed_quantity, typed_basis, -p.formula_id, p.specimen_id, p.calc,
                   p.in_range, p.reason, p.per_depth
            FROM unnest(typed) p WHERE typed IS NOT NULL
        -- The planner would take a plain equality of bases to keep 1 row in 200.
        ) p ON (p.specimen_id, p.quantity) = (o.test_id, o.quantity) AND coalesce(p.basis = o.basis, false)
        LEFT JOIN specimen s ON s.id = o.test_id AND o.quantity = 'hinge_length'
        CROSS JOIN LATERAL (
            SELECT like_prediction(o.value, o.per_depth, p.per_depth, s.h_mm) AS measured,
                   CASE WHEN p.per_depth THEN 1 ELSE s.h_mm END AS depth
        ) scaled
    )
    -- Only the linked records need sorting.
    SELECT test_id, quantity, basis, formula, calc, exp, calc_over_exp, exp_over_calc, calc_over_h, exp_over_h,
           in_range, reason, is_lower_bound, definition, counts, physical_test, true
    FROM met WHERE is_alone
    UNION ALL
    SELECT test_id, quantity, basis, formula, calc, exp, calc_over_exp, exp_over_calc, calc_over_h, exp_over_h,
           in_range, reason, is_lower_bound, definition, counts, physical_test,
           row_number() OVER (
               PARTITION BY physical_test, formula_id, formula, quantity ORDER BY counts DESC, place) = 1
    FROM met WHERE NOT is_alone;
END;

CREATE OR REPLACE VIEW ratios AS
SELECT test_id, study.collection_id AS collection, s.label, quantity, formula, calc, exp, calc_over_exp, in_range,
       exp_over_calc, reason, is_lower_bound, definition, study.name AS study, is_pooled, calc_over_h, exp_over_h
FROM pairs() LEFT JOIN specimen s ON s.id = test_id LEFT JOIN study ON study.id = s.study_id
WHERE counts;

COMMENT ON VIEW ratios IS 'Calculated against measured, wherever both exist. Add WHERE is_pooled across collections.';

CREATE OR REPLACE VIEW scoreboard AS
SELECT collection, quantity, formula, count(*) AS n, avg(calc_over_exp) AS mean,
       percentile_cont(0.5) WITHIN GROUP (ORDER BY calc_over_exp) AS median,
       stddev_samp(calc_over_exp) / avg(calc_over_exp) AS cv,
       count(*) FILTER (WHERE in_range) AS n_in_range, count(*) FILTER (WHERE is_lower_bound) AS n_lower_bound
FROM ratios GROUP BY collection, quantity, formula;

COMMENT ON VIEW scoreboard IS 'Statistics of calc/exp for each collection, scored whole.';

CREATE OR REPLACE VIEW pooled_scoreboard AS
SELECT quantity, formula, count(*) AS n, avg(calc_over_exp) AS mean,
       percentile_cont(0.5) WITHIN GROUP (ORDER BY calc_over_exp) AS median,
       stddev_samp(calc_over_exp) / avg(calc_over_exp) AS cv,
       count(*) FILTER (WHERE in_range) AS n_in_range, count(*) FILTER (WHERE is_lower_bound) AS n_lower_bound
FROM ratios WHERE is_pooled GROUP BY quantity, formula;

COMMENT ON VIEW pooled_scoreboard IS 'Statistics of calc/exp over all collections, each physical test once.';

CREATE OR REPLACE VIEW collections AS
SELECT c.id AS collection, c.name, count(specimen.id) AS rows_held, c.tests_described AS rows_described,
       count(DISTINCT study.id) AS studies, c.citation, c.description
FROM collection c
LEFT JOIN study ON study.collection_id = c.id
LEFT JOIN specimen ON specimen.study_id = study.id
GROUP BY c.id;

COMMENT ON VIEW collections IS 'Each collection: the rows held beside the tests that its source describes.';

CREATE OR REPLACE VIEW assumptions AS
SELECT id AS test_id, 'reading' AS stage, unnest(assumptions) AS assumption FROM specimen
UNION ALL
SELECT specimen_id, 'formulas', unnest(assumptions) FROM parameter
UNION ALL
SELECT specimen_id, 'linked', remark FROM borrowing;

COMMENT ON VIEW assumptions IS 'Everything assumed for a test, in reading its source and in the formulas.';

CREATE OR REPLACE VIEW provenance AS
SELECT r.specimen_id AS test_id, r.import_id, i.file_name, r.row_number, cell.key AS header, cell.value AS typed,
       i.columns -> cell.key ->> 'field' AS field, i.columns -> cell.key ->> 'unit' AS unit
FROM import_row r JOIN import i ON i.id = r.import_id CROSS JOIN json_each_text(r.typed) cell;

COMMENT ON VIEW provenance IS 'Each cell that a test was read from: file, row, header, text and unit.';

CREATE OR REPLACE VIEW disagreements AS
WITH fact AS (
    SELECT test_id, field.key AS field, field.value
    FROM tests CROSS JOIN jsonb_each(to_jsonb(tests)) field
    WHERE test_id IN (SELECT test_id FROM same_tests) AND field.value <> 'null' AND field.key IN (
        'shape', 'loading', 'failure', 'setup', 'b_mm', 'h_mm', 'ls_mm', 'fc_mpa', 'fy_mpa', 'fyw_mpa',
        'axial_kn', 'axial_ratio', 'shear_span_ratio', 'rho_l', 'rho_sx', 'rho_s', 'theta_y', 'theta_u',
        'shear_max_kn')
), pair AS (
    SELECT s.test_id, s.other_id, a.field, a.value #>> '{}' AS value, b.value #>> '{}' AS other_value,
           CASE WHEN jsonb_typeof(a.value) = 'number'
                THEN abs(a.value::float8 - b.value::float8) / greatest(abs(a.value::float8), abs(b.value::float8))
           END AS relative_difference
    FROM same_tests s
    JOIN fact a ON a.test_id = s.test_id
    JOIN fact b ON (b.test_id, b.field) = (s.other_id, a.field)
    WHERE s.other_is_preferred AND a.value <> b.value
)
SELECT * FROM pair WHERE relative_difference IS NULL OR relative_difference > 0.02;

COMMENT ON VIEW disagreements IS 'Where two records of one test differ: in a word, or by over 2 % in a number.';

-- The read-only login sees every setting but its own password, which visitors of a dashboard must not learn.
ALTER TABLE setting ENABLE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS hide_password ON setting;
CREATE POLICY hide_password ON setting USING (key <> 'reader' OR has_table_privilege('setting', 'UPDATE'));

-- A changed test loses its parameters, and with them its predictions, until the next command refreshes them.
CREATE OR REPLACE FUNCTION drop_stale_predictions() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_TABLE_NAME = 'specimen' THEN
        DELETE FROM parameter WHERE specimen_id IN (SELECT id FROM changed);
    ELSE
        DELETE FROM parameter WHERE specimen_id IN (SELECT specimen_id FROM changed);
    END IF;
    RETURN NULL;
END $$;

CREATE OR REPLACE TRIGGER on_update AFTER UPDATE ON specimen REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION drop_stale_predictions();
CREATE OR REPLACE TRIGGER on_delete AFTER DELETE ON borrowing REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION drop_stale_predictions();
CREATE OR REPLACE TRIGGER on_insert AFTER INSERT ON observation REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION drop_stale_predictions();
CREATE OR REPLACE TRIGGER on_update AFTER UPDATE ON observation REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION drop_stale_predictions();
CREATE OR REPLACE TRIGGER on_delete AFTER DELETE ON observation REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION drop_stale_predictions();

-- catalogue_model rests on all the tests, so any change takes its values away until the next command.
CREATE OR REPLACE FUNCTION drop_learnt_values() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF (SELECT value FROM setting WHERE key = 'learning' FOR UPDATE) = 'current' THEN
        UPDATE setting SET value = 'stale' WHERE key = 'learning';
        UPDATE prediction
        SET calc = NULL, in_range = NULL, reason = 'out of date: the tests have changed since it was learnt'
        WHERE formula_id IN (SELECT id FROM formula WHERE kind = 'learnt') AND calc IS NOT NULL;
    END IF;
    RETURN NULL;
END $$;

DO $$
DECLARE name text;
BEGIN
    FOREACH name IN ARRAY '{collection,study,specimen,observation,same_test}'::text[] LOOP
        EXECUTE format('CREATE OR REPLACE TRIGGER on_change AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON %I'
                       ' FOR EACH STATEMENT EXECUTE FUNCTION drop_learnt_values()', name);
    END LOOP;
END $$;
