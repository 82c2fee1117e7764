-- Read as queries.sql is. In the table e, t is a timestamp, z one with a zone and c a time, all with microseconds; m has milliseconds.
SELECT id, t::text, z::text, c::text, m::text FROM e
SELECT a.id, b.id FROM e a JOIN e b ON a.t = b.t @
SELECT a.id, b.id FROM e a JOIN e b ON a.t = b.m @
SELECT a.id, b.id FROM e a JOIN e b ON a.z = b.z @
SELECT a.id, b.id FROM e a JOIN e b ON a.z = b.t @
SELECT a.id, b.id FROM e a JOIN e b ON a.c < b.c @
SELECT a.id, b.id FROM e a LEFT JOIN e b ON a.m IS NOT DISTINCT FROM b.t @
SELECT a.id, b.id FROM e a JOIN e b ON a.d = CAST(b.t AS DATE) AND a.d <= b.t @
SELECT a.id, b.id FROM e a JOIN e b ON a.k = b.k AND b.t BETWEEN a.t AND a.t + INTERVAL '333 microseconds' @
SELECT a.id, b.id FROM e a JOIN e b ON b.t > a.m - INTERVAL '1' SECOND AND b.t < a.m + INTERVAL '0.000457' SECOND @
SELECT a.id, b.id FROM e a JOIN e b ON b.z > a.z AND b.z <= a.z + INTERVAL '1' HOUR @
SELECT a.id, b.id FROM e a JOIN e b ON a.k = b.k @ WHERE b.t - a.t > INTERVAL '400 microseconds' OR a.t = b.m
SELECT id FROM e WHERE t > '2024-01-31 12:00:00.123456'
SELECT id FROM e WHERE m >= '2024-01-31 12:00:00.123001'
SELECT id FROM e WHERE m = TIMESTAMP '2024-01-31 12:00:00.123000' OR t = TIMESTAMP '2024-01-31 12:00:00.123789'
SELECT id FROM e WHERE t >= DATE '2024-01-31' AND t < '2024-02-01'
SELECT id FROM e WHERE z >= DATE '2024-11-03' AND z < '2024-11-03 02:00:00-04'
SELECT id FROM e WHERE CAST(z AS DATE) = '2024-11-03' AND z < now()
SELECT id FROM e WHERE t IN ('2024-01-31 12:00:00.123456', '2024-03-10 02:30:00') OR c BETWEEN '23:00:00' AND '23:59:59.999999'
SELECT id FROM e WHERE t IN (SELECT m FROM e)
SELECT id FROM e a WHERE EXISTS (SELECT 1 FROM e b WHERE b.m = a.t)
SELECT id, EXTRACT(YEAR FROM t), EXTRACT(DOW FROM t), EXTRACT(HOUR FROM z), EXTRACT(MINUTE FROM c), EXTRACT(MICROSECOND FROM t) FROM e
SELECT id, EXTRACT(EPOCH FROM t) AS near, EXTRACT(EPOCH FROM z - t), EXTRACT(EPOCH FROM t - m) FROM e
postgresql: SELECT id, EXTRACT(SECOND FROM t), EXTRACT(MILLISECOND FROM c), EXTRACT(EPOCH FROM t), EXTRACT(SECOND FROM m - t) FROM e
SELECT id, date_trunc('hour', t)::text, date_trunc('day', z)::text, date_trunc('millisecond', t)::text, date_trunc('microsecond', t)::text FROM e
SELECT id, {FLOOR(t TO MINUTE)¦date_trunc('minute', t)}::text, {FLOOR(t TO MONTH)¦date_trunc('month', t)}::text, {FLOOR(z TO DAY)¦date_trunc('day', z)}::text FROM e
SELECT id, {CEIL(t TO SECOND)¦date_trunc('second', t + INTERVAL '999999 microseconds')}::text FROM e
SELECT id, (t + INTERVAL '1' MONTH)::text, (t - INTERVAL '1 day 2 hours')::text, (z - INTERVAL '1' YEAR)::text, (c + INTERVAL '1' MINUTE)::text FROM e
SELECT id, (m + INTERVAL '1 microsecond')::text, (d - INTERVAL '1 microsecond')::text, (m + (t - m) * 2)::text, (m + -(t - m))::text FROM e
SELECT id, {TIMESTAMPADD(MICROSECOND, id, m)¦(m + id * INTERVAL '1 microsecond')}::text, {TIMESTAMPADD(HOUR, 1, t)¦(t + INTERVAL '1 hour')}::text, {TIMESTAMPADD(MILLISECOND, 1, t)¦(t + INTERVAL '1 millisecond')}::text FROM e
duckdb: SELECT id, date_diff('microsecond', m, t), date_diff('day', t, z), {TIMESTAMPDIFF(SECOND, m, t)¦date_sub('second', m, t)} FROM e
SELECT id, {CAST(t AS TIMESTAMP(3))¦date_trunc('millisecond', t)}::text, CAST(t::text AS TIMESTAMP)::text, CAST(t AS TIME)::text, CAST(t AS TIMESTAMPTZ)::text FROM e
SELECT id, COALESCE(m, t)::text, (CASE WHEN id < 3 THEN t ELSE m END)::text, greatest(t, m)::text, least(t, d)::text, NULLIF(t, m)::text FROM e
SELECT k, MIN(t)::text, MAX(z)::text, MAX(c)::text, COUNT(DISTINCT t) FROM e GROUP BY k
SELECT a.t::text, COUNT(*) FROM e a JOIN e b ON a.k = b.k @ GROUP BY a.t
SELECT id, RANK() OVER (ORDER BY t DESC), LAG(t) OVER (ORDER BY t)::text, COUNT(*) OVER (ORDER BY t RANGE INTERVAL '0.001' SECOND PRECEDING) FROM e WHERE t IS NOT NULL
SELECT id FROM (SELECT id FROM e ORDER BY t LIMIT 3) s
SELECT x::text FROM (SELECT t AS x FROM e UNION SELECT m FROM e UNION SELECT d FROM e) u
SELECT x::text FROM (VALUES (TIMESTAMP '2024-01-31 12:00:00.000001'), (TIMESTAMP '2024-01-31 12:00:00'), (NULL)) v (x)
SELECT (TIMESTAMP '2024-01-31 12:00:00.000001' + INTERVAL '1' DAY)::text, ('2024-01-31 12:00:00.123456'::timestamp)::text
postgresql: SELECT id, to_char(t, 'YYYY-MM-DD HH24:MI:SS.US'), to_char(z, 'HH24:MI'), to_char(d, 'Mon DD') FROM e
duckdb: SELECT a.id, b.id FROM e a ASOF JOIN e b {MATCH_CONDITION a.t > b.t ON¦ON a.t > b.t AND} a.k = b.k
