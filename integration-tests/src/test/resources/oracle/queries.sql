-- One query on each line, over SmallTables. @ is the place of the clause, and {ours¦theirs} is a part that the oracle
-- spells in another way. A line that starts with an engine's name is checked against that engine alone.

-- Arithmetic.
SELECT SUM(bytes), AVG(bytes) AS near FROM a JOIN b ON a.k = b.k @
SELECT AVG(n) AS near1, STDDEV_SAMP(n) AS near2, VARIANCE(bytes) AS near3, STDDEV(price) AS near4 FROM a JOIN b ON a.k = b.k @
SELECT AVG(price) AS near, SUM(price), AVG(CASE WHEN n = 2 THEN 1 ELSE 0 END) AS near2 FROM a JOIN b ON a.k = b.k @
SELECT {SAMPLE_SUM¦SUM}(bytes), {SAMPLE_AVG¦AVG}(price) FROM a JOIN b ON a.k = b.k {TABLESAMPLE JOIN STRAT 100 PERCENT¦}
SELECT SUM(bytes * 2) FROM a JOIN b ON a.k = b.k @
SELECT SUM(9223372036854775807 - id) FROM a JOIN b ON a.k = b.k @
SELECT id, SUM(bytes) OVER (ORDER BY id), AVG(n) OVER (ORDER BY id ROWS 1 PRECEDING) AS near, COUNT(*) FILTER (WHERE n = 2) OVER () FROM a JOIN b ON a.k = b.k @
SELECT 7 / 2, -7 / 2, -7 % 2, 7 / 2.0, 1.5::int, 2.5::float8::int, ROUND(999.99, 1), TRUNC(-1.75), 2147483647::int8 + 1
SELECT ABS(-2147483647 - id / id) FROM a
postgresql: SELECT CAST(1.75 AS NUMERIC), CAST('0.00000123456789012345678901234567' AS NUMERIC), CAST(0.1::float8 AS DECIMAL), CAST(price AS NUMERIC) / 7, 1 / 3.0 FROM a
postgresql: SELECT AVG(bytes), AVG(price), SUM(ts) / COUNT(*), VAR_POP(price) FROM a JOIN b ON a.k = b.k @
postgresql: SELECT x::numeric, COUNT(*) FROM (VALUES ('1.5'), ('1.50'), ('2')) v (x) GROUP BY 1
SELECT 10 / COALESCE(b.ts, 0), a.id FROM a LEFT JOIN b ON a.k = b.k @ WHERE 10 / COALESCE(b.ts, 0) >= 1
SELECT a.id FROM a LEFT JOIN b ON a.k = b.k JOIN a c ON 10 / COALESCE(b.ts, 0) = c.id @
SELECT b.k FROM b LEFT JOIN a ON a.id = b.k + 1 @ WHERE 10 / (COALESCE(a.n, 5) - 1) > 0
SELECT a.id FROM a LEFT JOIN b ON a.k = b.k @ WHERE COALESCE(b.ts, 9223372036854775807) + 1 > 0

-- Literals are not padded.
SELECT COUNT(*) FROM (VALUES ('x'), ('other')) v (sym) JOIN q ON v.sym = q.sym @
SELECT COUNT(*) FROM a JOIN q ON CASE WHEN n = 1 THEN 'x' ELSE 'other' END = q.sym @
SELECT s || '|' FROM (SELECT 'x' AS s UNION SELECT 'other' UNION SELECT 'x ') v
SELECT 'a' = 'a ', 'a' IN ('a ', 'bb'), COALESCE(NULL, 'a', 'bb') || '|', NULLIF('a', 'a '), 'a ' LIKE 'a'
postgresql: SELECT CAST('a' AS CHAR(3)) = 'a', CAST('a' AS CHAR(3)) || 'b', LENGTH(CAST('a' AS CHAR(3))), CAST(sym AS CHAR(3)) IN ('x', 'yy') FROM b

-- Rows, sub-queries, LATERAL and ASOF.
postgresql: SELECT COUNT(*) FROM two x JOIN two y ON (x.k, x.j) <> (y.k, y.j) @
postgresql: SELECT (k, j) < (1, 6), (j, k) < (6, 1), (k, j) = (1, 6), (k, j) IS NOT NULL, (k, j) BETWEEN (0, 0) AND (2, 0) FROM two
SELECT COUNT(*) FROM a, LATERAL (SELECT ROW_NUMBER() OVER (ORDER BY id) r FROM a c WHERE c.n = a.n) l @ WHERE l.r = 1
SELECT id, (SELECT COUNT(*) FROM a c WHERE c.n = a.n AND c.id > a.id), (SELECT c.id FROM a c WHERE c.n = a.n ORDER BY 1 DESC LIMIT 1) FROM a
SELECT n, COUNT(*) FROM a GROUP BY n HAVING COUNT(*) > (SELECT COUNT(*) FROM b WHERE b.k = a.n)
postgresql: SELECT a.id, b.k FROM a LEFT JOIN b ON a.k = b.k AND a.n IN (SELECT k FROM two) @
postgresql: SELECT a.id, b.k FROM a LEFT JOIN b ON a.k = b.k AND EXISTS (SELECT 1 FROM two WHERE two.k = a.n)
SELECT a.id FROM a JOIN b ON b.ts > (SELECT MAX(ts) FROM q WHERE q.ts < b.ts + a.id) @
WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n < 3) SELECT n, (SELECT COUNT(*) FROM a WHERE a.n = r.n) FROM r
duckdb: SELECT q.ts FROM b ASOF JOIN q {MATCH_CONDITION b.ts >= q.ts ON¦ON b.ts >= q.ts AND} b.sym = q.sym @
duckdb: SELECT q.ts FROM a ASOF JOIN q {MATCH_CONDITION a.id <= q.ts ON¦ON a.id <= q.ts AND} a.k = q.ts @
SELECT k, k + 1 FROM a FULL JOIN two USING (k) @

-- Names in GROUP BY and HAVING are the input's columns before they are aliases.
SELECT id % 2 AS id, COUNT(*) FROM a GROUP BY id
SELECT k, SUM(n) AS n FROM a GROUP BY k HAVING SUM(n) > 2 ORDER BY n
SELECT l.date, l.value, date, value AS count, 1 AS year, {user¦l.user} FROM logins l;

-- Aggregates.
SELECT PERCENTILE_CONT(0.5) WITHIN GROUP (ORDER BY n), PERCENTILE_DISC(0.3) WITHIN GROUP (ORDER BY price), CORR(n, price), REGR_R2(n, id), REGR_INTERCEPT(n, id) FROM a JOIN b ON a.k = b.k @
duckdb: SELECT MEDIAN(ts), MEDIAN(ts) FILTER (WHERE ts > 7), QUANTILE_CONT(ts, 0.1), MEAN(ts), COUNT_IF(ts > 8), ARG_MAX(ts, -ts) FROM q
duckdb: SELECT id, MEDIAN(id) OVER (PARTITION BY n), LAST_VALUE(NULLIF(id, 2) {) IGNORE NULLS¦IGNORE NULLS)} OVER (ORDER BY id) FROM a
SELECT STRING_AGG(sym || ts, ',' ORDER BY ts DESC), STRING_AGG(DISTINCT sym, ','), BOOL_AND(ts > 7), ARRAY_AGG(ts ORDER BY ts) FROM q
SELECT STRING_AGG(sym, ',') IS NULL, STDDEV(1) IS NULL, SUM(1) IS NULL FROM q WHERE ts < 0

-- Text.
SELECT SUBSTR('hello', 2, 3), SUBSTR('hello', 2), LENGTH('a😀'), LEFT('hello', -1), RIGHT('hello', 2), CONCAT('a', NULL, 1), CONCAT_WS('-', 'a', NULL, 2)
SELECT GREATEST(1, NULL, 2.5), LEAST('b', 'a'), 'Abc' ILIKE 'a%', 'Abc' NOT ILIKE 'a_c', SPLIT_PART('a,b', ',', 2), LPAD('7', 3, '0'), TRANSLATE('abc', 'ab', 'x'), CHR(26481), REVERSE('a😀')
SELECT REGEXP_REPLACE('aXbX', 'X', '-'), REGEXP_REPLACE('aXbX', '(x)', '[\1$]', 'gi'), REGEXP_SPLIT_TO_ARRAY('a b  c', '\s+'), STRING_TO_ARRAY('a,b', ','), MD5('é')
postgresql: SELECT REGEXP_LIKE('abc', 'B', 'i'), REGEXP_COUNT('aaa', 'a'), REGEXP_SUBSTR('ab12', '[[:digit:]]+'), REGEXP_MATCH('ab12', '([a-z]+)(\d)'), REGEXP_INSTR('ab', 'b'), 'abc' ~ '\mab', 'abc' !~* 'B', 'a]' ~ '[]x]$'
postgresql: SELECT SUBSTRING('ab12' FROM '\d+'), SUBSTRING('ab12', '([a-z])\d'), BTRIM('xxaxx', 'x'), 'a%' LIKE 'a\%', INITCAP('ab cd'), ARRAY_TO_STRING(ARRAY[1, 2], '-')
postgresql: SELECT 1e20::float8::text, 0.1::real::text, true::text, 100::float8::text, TIMESTAMP '2024-01-01 00:00:00.5'::text, 'yes'::bool, ' 12 '::int
duckdb: SELECT REGEXP_EXTRACT('ab12', '\d+'), REGEXP_EXTRACT('ab', '(a)(b)', 2), REGEXP_MATCHES('abc', 'b'), REGEXP_FULL_MATCH('abc', 'b'), REGEXP_EXTRACT_ALL('a1b22', '\d+')
duckdb: SELECT LEN('ab'), INSTR('abc', 'c'), CONTAINS('abc', 'b'), ENDS_WITH('abc', 'c'), IFNULL(NULL, 2), IF(1 > 2, 'a', 'bb'), TRY_CAST('x' AS INTEGER), TRY_CAST('1.5' AS NUMERIC), SHA1('a'), TRIM('xax', 'x')

-- Numbers and dates.
SELECT LOG(100), LOG(2, 8), POW(2, 10), SINH(1), ATANH(0.5), CBRT(27), ROUND(PI()::numeric, 2), RANDOM() < 1, NOW() > TIMESTAMP '2020-01-01 00:00:00'
duckdb: SELECT LOG2(8), ISNAN('NaN'::double), ROUND(1.005::double, 2), ROUND(1234.5::double, -2), ROUND(125, -1)
SELECT date + 30, date - 1, 1 + date, date - DATE '2024-01-01', date + INTERVAL '1 hour 30 minutes', date + INTERVAL '1 month', date + INTERVAL '100' DAY FROM logins
SELECT id FROM a, logins @ WHERE date + id BETWEEN '2024-02-02' AND (date + 14 {days¦})
SELECT DATE_TRUNC('year', date)::date, DATE_TRUNC('week', TIMESTAMP '2024-01-31 10:11:12'), DATE_PART('year', date), EXTRACT(DOW FROM date), EXTRACT(ISODOW FROM date), EXTRACT(EPOCH FROM date), MAKE_DATE(2024, 2, 29) FROM logins
SELECT EXTRACT(EPOCH FROM TIMESTAMP '2024-01-02 10:00:00.5' - TIMESTAMP '2023-01-01 00:00:00'), CAST('2024-01-01T01:02:03.25' AS TIMESTAMP), DATE '2024-01-31' < '2024-2-1'
postgresql: SELECT EXTRACT(SECOND FROM TIMESTAMP '2024-01-31 10:11:12.5'), TO_CHAR(TIMESTAMP '2024-01-31 10:11:12', 'YYYY-MM-DD HH24:MI'), TO_DATE('31/01/2024', 'DD/MM/YYYY'), DATE(TIMESTAMP '2024-01-31 10:11:12'), TO_CHAR(date, 'YYYY-MM') FROM logins
duckdb: SELECT DATE_DIFF('month', date, DATE '2024-02-01'), DATEDIFF('day', date, TIMESTAMP '2024-02-01 10:00:00'), DATE_DIFF('week', date, date + 13), DATE_DIFF('quarter', date, date + 61), YEAR(date), {DAYOFWEEK(date) - 1¦DAYOFWEEK(date)}, LAST_DAY(date) FROM logins

-- Sub-queries that refer to a query further out, or to the keys of groups.
SELECT id, l.c FROM a, LATERAL (SELECT COUNT(*) AS c FROM q GROUP BY ts > a.id + 7 ORDER BY COUNT(*) * a.n LIMIT 1) l
postgresql: SELECT id, (SELECT SUM(a.id) FILTER (WHERE ts > 8) FROM q), (SELECT STRING_AGG(a.id::text, ',' ORDER BY ts) FROM q) FROM a
SELECT id, (SELECT COUNT(*) + a.id FROM b), (SELECT price FROM b GROUP BY sym), (SELECT SUM(ts * n) - n FROM q) FROM a
SELECT id FROM a JOIN b USING (k) @ WHERE EXISTS (SELECT 1 FROM q GROUP BY sym HAVING COUNT(*) > a.id + 3)
SELECT a.n, (SELECT MAX(z.id + a.n) FROM a z GROUP BY z.n HAVING z.n = a.n) FROM a GROUP BY a.n
SELECT id, l.* FROM a, LATERAL (SELECT ts / a.id AS part, a.n, CASE WHEN COUNT(*) > n THEN 'many' END AS c FROM q GROUP BY ts / a.id) l
SELECT a.id, (SELECT (SELECT COUNT(*) FROM a z WHERE z.id <= a.id) + (SELECT COUNT(*) FROM a z WHERE z.id <= a.id AND z.id < b.ts) FROM b) FROM a
SELECT a.n, (SELECT COUNT(*) FROM a z WHERE z.id <= a.n) FROM a GROUP BY a.n
SELECT n, SUM(id), (SELECT (SELECT COUNT(*) FROM q WHERE q.ts <= n * 4) FROM b) FROM a GROUP BY n
SELECT a.n, SUM(id) FROM a GROUP BY a.n HAVING SUM(id) > (SELECT COUNT(*) FROM a z WHERE z.id <= a.n) AND 1 < (SELECT COUNT(*) FROM a z WHERE z.id <= a.n)
SELECT a.n, SUM((SELECT COUNT(*) FROM a z WHERE z.id <= a.id)) FROM a GROUP BY a.n ORDER BY (SELECT COUNT(*) FROM a z WHERE z.id <= a.n)
SELECT a.n, a.id FROM a JOIN b ON a.k = b.k @ GROUP BY a.n, a.id HAVING 2 < (SELECT COUNT(*) FROM a z WHERE z.id <= a.id)
SELECT a.n, a.k FROM a GROUP BY a.n, a.k HAVING 1 < (SELECT (SELECT COUNT(*) FROM a z WHERE z.id <= a.n) FROM b)
SELECT a.n, b.ts, (SELECT COUNT(*) FROM a z WHERE z.id <= a.n AND z.id < b.ts), EXISTS (SELECT 1 FROM q WHERE q.ts = b.ts - a.n) FROM a JOIN b ON a.k = b.k @ GROUP BY b.ts, a.n
SELECT a.n FROM a GROUP BY a.n ORDER BY (SELECT -COUNT(*) FROM a z WHERE z.id <= a.n) LIMIT 1
SELECT DISTINCT a.n, (SELECT COUNT(*) FROM a z WHERE z.id <= a.n), RANK() OVER (ORDER BY a.n) FROM a GROUP BY ROLLUP (a.n, a.id)
SELECT x.id FROM a x WHERE EXISTS (SELECT 1 FROM a GROUP BY a.n HAVING COUNT(*) = (SELECT COUNT(*) FROM a z WHERE z.n = a.n AND z.id >= x.id) AND a.n IN (SELECT id FROM a y WHERE y.n = a.n))
SELECT s.c FROM (SELECT n, (SELECT SUM(ts) FROM q JOIN b USING (ts) WHERE ts > n) AS c FROM a GROUP BY n) s JOIN b ON s.n = b.k @

-- The columns that USING and NATURAL merge.
SELECT sym, COUNT(*) FROM q JOIN b USING (sym) @ WHERE sym > 'a' GROUP BY sym HAVING sym > 'a' AND MAX(sym) = 'x' ORDER BY sym
SELECT (SELECT SUM(q.ts) FROM q JOIN b USING (sym) WHERE sym > 'a') FROM two
SELECT * FROM q NATURAL FULL JOIN b @ WHERE ts > 5 ORDER BY ts
SELECT k + 1 AS k, ts FROM a JOIN two USING (k) JOIN q ON q.ts > k @ ORDER BY k, ts
SELECT k, ROW_NUMBER() OVER (PARTITION BY k ORDER BY id), SUM(k) OVER w FROM a JOIN b USING (k) @ WINDOW w AS (PARTITION BY k)
SELECT k, COUNT(*) FROM a FULL JOIN two USING (k) @ WHERE k > 0 GROUP BY ROLLUP (k) ORDER BY -k
SELECT ts FROM b FULL JOIN (SELECT id AS ts FROM a) x USING (ts) FULL JOIN q USING (ts) @ WHERE ts <> 2
SELECT DISTINCT ts FROM b RIGHT JOIN q USING (ts) LEFT JOIN (SELECT id AS ts FROM a) x USING (ts) @ WHERE ts IN (SELECT ts FROM q) ORDER BY ts DESC
SELECT b.ts FROM q LEFT JOIN b USING (ts) @ WHERE CASE WHEN ts > 5 THEN ts END < 12 ORDER BY ts
postgresql: SELECT * FROM b FULL JOIN (SELECT id AS ts FROM a) x USING (ts) FULL JOIN (SELECT ts FROM q) y USING (ts)
postgresql: SELECT * FROM b JOIN (SELECT ts, 1 z FROM b) x USING (ts) JOIN (SELECT ts FROM b) y USING (ts) ORDER BY ts
SELECT sym, COUNT(*) FROM q JOIN b USING (sym) GROUP BY 1 ORDER BY 1
SELECT x.id, sym FROM a x, q JOIN b USING (sym) WHERE sym = 'x' AND x.id = 1

-- Rarer spellings.
SELECT 2 ^ 3, 2 * n ^ 2 + 1, -2 ^ 2, 2 ^ 3 ^ 2, 4 ^ 0.5 FROM a
postgresql: SELECT 'abc' SIMILAR TO 'a.c', 'a.c' SIMILAR TO 'a.c', sym || '.' SIMILAR TO '[x.]+', sym NOT SIMILAR TO '.' FROM b
SELECT {DAYOFWEEK(date)¦EXTRACT(DOW FROM date) + 1}, {CONVERT(DATE, '2011-01-05')¦DATE '2011-01-05'}, {CAST((date - DATE '2024-01-01') DAY AS INTEGER)¦30}, {CAST(INTERVAL '5' HOUR AS BIGINT)¦5} FROM logins
SELECT id, CAST(NULL AS INTEGER) IN (SELECT ts FROM q WHERE ts < id + 6) FROM a WHERE id > 1 OR CAST(NULL AS INTEGER) NOT IN (SELECT ts FROM q WHERE ts < id + 6)
WITH t (x, y) AS (SELECT * FROM (VALUES (2, 'b')) v) SELECT * FROM t WHERE x IN (SELECT id FROM a)
SELECT {SUM(n) WITHIN DISTINCT (n)¦SUM(DISTINCT n)}, {AVG(n) WITHIN DISTINCT (n)¦AVG(DISTINCT n)}, SUM(bytes) FROM a
