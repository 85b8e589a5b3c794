SELECT CAST(CAST(80.654321BD AS INTERVAL HOUR TO MINUTE) AS INTERVAL DAY TO SECOND)
----
INTERVAL '0 01:20:39.25926' DAY TO SECOND

SELECT window(window, '1 hour'), sum(n) FROM (SELECT window, count(*) n FROM VALUES (TIMESTAMP '2024-01-01 10:07:00') t(at) GROUP BY window(at, '10 minutes')) GROUP BY window(window, '1 hour')
----
{2024-01-01 10:00:00, 2024-01-01 11:00:00} | 1

SELECT window(at, '1 hour') w, count(*) FROM VALUES (TIMESTAMP '2024-01-01 10:07:00') t(at) GROUP BY ALL
----
{2024-01-01 10:00:00, 2024-01-01 11:00:00} | 1

SET spark.sql.session.timeZone = Europe/Berlin

SELECT d, quarter(d), dayofyear(d), dayofweek(d), weekday(d), weekofyear(d), dayname(d), monthname(d), last_day(d), next_day(d, 'tu'), trunc(d, 'week'), trunc(d, 'day'), extract(YEAROFWEEK FROM d), extract(DOW_ISO FROM d), unix_date(d), datediff(d, '2000-01-01') FROM VALUES (DATE '2021-01-03'), (DATE '1969-12-30'), (DATE '0004-02-29'), (NULL) t(d)
----
0004-02-29 | 1 | 60 | 1 | 6 | 9 | Sun | Feb | 0004-02-29 | 0004-03-02 | 0004-02-23 | NULL | 4 | 7 | -718008 | -728965
1969-12-30 | 4 | 364 | 3 | 1 | 1 | Tue | Dec | 1969-12-31 | 1970-01-06 | 1969-12-29 | NULL | 1970 | 2 | -2 | -10959
2021-01-03 | 1 | 3 | 1 | 6 | 53 | Sun | Jan | 2021-01-31 | 2021-01-05 | 2020-12-28 | NULL | 2020 | 7 | 18630 | 7673
NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL

SELECT u, date_trunc(u, TIMESTAMP '2024-10-27 01:30:45.678912Z'), unix_seconds(date_trunc(u, TIMESTAMP '1969-11-27 01:30:45.678912Z')) FROM VALUES ('yy'), ('quarter'), ('MM'), ('week'), ('dd'), ('hour'), ('minute'), ('millisecond'), ('decade') t(u)
----
MM | 2024-10-01 00:00:00 | -5274000
dd | 2024-10-27 00:00:00 | -3027600
decade | NULL | NULL
hour | 2024-10-27 02:00:00 | -3020400
millisecond | 2024-10-27 02:30:45.678 | -3018555
minute | 2024-10-27 02:30:00 | -3018600
quarter | 2024-10-01 00:00:00 | -7952400
week | 2024-10-21 00:00:00 | -3286800
yy | 2024-01-01 00:00:00 | -31539600

SELECT unix_seconds(date_trunc('hour', TIMESTAMP '2024-10-27 01:30:00Z')), unix_seconds(date_trunc('hour', TIMESTAMP '2024-10-27 00:30:00Z')), typeof(date_trunc('day', TIMESTAMP_NTZ '2024-01-01 10:00:00'))
----
1729990800 | 1729987200 | timestamp

SELECT months_between('2024-03-31 12:00:00', '2024-01-15'), months_between('2024-01-15', '2024-03-31 12:00:00', false), months_between('2023-02-28', '2023-01-31')
----
2.53091398 | -2.5309139784946235 | 1.0

SELECT timestampadd(HOUR, 25, TIMESTAMP '2024-03-30 12:00:00'), timestampadd(QUARTER, -1, TIMESTAMP_NTZ '2024-05-31 12:00:00'), timestampadd(DAY, 1, DATE '2024-03-31'), timestampdiff(HOUR, '2024-03-30 12:00:00', '2024-03-31 12:00:00'), timestampdiff(MONTH, '2024-01-31 12:00:00', '2024-02-29 13:00:00'), timestampdiff(YEAR, '2024-03-01', '2020-03-01 00:00:01')
----
2024-03-31 14:00:00 | 2024-02-29 12:00:00 | 2024-04-01 00:00:00 | 24 | 0 | -3

SELECT timestampadd(YEAR, 400000, TIMESTAMP '2024-03-30 12:00:00')
---- error DATETIME_OVERFLOW

SELECT unix_timestamp(TIMESTAMP '1969-12-31 23:59:58.5Z'), unix_timestamp('1969-12-31 23:59:58.5', 'yyyy-MM-dd HH:mm:ss.S'), unix_seconds(TIMESTAMP '1969-12-31 23:59:58.5Z'), unix_timestamp(DATE '2024-07-01'), unix_timestamp(TIMESTAMP_NTZ '2024-07-01 00:00:00'), from_unixtime(-1)
----
-1 | -3601 | -2 | 1719784800 | 1719792000 | 1970-01-01 00:59:59

SELECT timestamp_seconds(-0.5), timestamp_seconds(1.5D), timestamp_seconds(double('NaN')), timestamp_millis(-1), to_timestamp(86400), try_to_timestamp('2024-02-30'), to_timestamp_ntz('2024-03-31 02:30 +05', 'yyyy-MM-dd HH:mm x'), to_timestamp('2024-03-31 02:30', 'yyyy-MM-dd HH:mm')
----
1970-01-01 00:59:59.5 | 1970-01-01 01:00:01.5 | NULL | 1970-01-01 00:59:59.999 | 1970-01-02 01:00:00 | NULL | 2024-03-31 02:30:00 | 2024-03-31 03:30:00

SELECT to_timestamp('2024-13', 'yyyy-MM')
---- error CANNOT_PARSE_TIMESTAMP

SELECT unix_seconds('2024-01-01')
---- error DATATYPE_MISMATCH

SELECT from_utc_timestamp('2024-07-01 12:00:00', 'America/Sao_Paulo'), to_utc_timestamp('2024-07-01 12:00:00', '+05:45'), convert_timezone('UTC', TIMESTAMP_NTZ '2024-10-27 02:30:00'), current_timezone()
----
2024-07-01 09:00:00 | 2024-07-01 06:15:00 | 2024-10-27 00:30:00 | Europe/Berlin

SELECT from_utc_timestamp('2024-07-01', 'Mars/Olympus')
---- error INVALID_TIMEZONE

SELECT make_timestamp(2024, 3, 31, 2, 30, 0), make_timestamp(2024, 12, 31, 23, 59, 60, 'UTC'), try_make_timestamp(2024, 1, 1, 0, 0, 60.5), make_date(-44, 3, 15), make_date(NULL, 1, 1)
----
2024-03-31 03:30:00 | 2025-01-01 01:00:00 | NULL | -0044-03-15 | NULL

SELECT make_date(2023, 2, 29)
---- error DATETIME_FIELD_OUT_OF_BOUNDS

SELECT make_timestamp(2024, 1, 1, 0, 0, 60.5)
---- error INVALID_FRACTION_OF_SECOND

SELECT make_interval(), make_interval(1, -13, 1, 1, 25, 61, 1.5), make_dt_interval(-1, 1), make_ym_interval(-1, 1), try_make_interval(0, 0, 400000000), DATE '2024-01-31' + make_interval(0, 1)
----
0 seconds | -1 months 8 days 26 hours 1 minutes 1.5 seconds | INTERVAL '-0 23:00:00' DAY TO SECOND | INTERVAL '-0-11' YEAR TO MONTH | NULL | 2024-02-29

SELECT make_interval(2000000000)
---- error ARITHMETIC_OVERFLOW

SELECT make_ym_interval(2000000000)
---- error INTERVAL_ARITHMETIC_OVERFLOW

SELECT extract(DAY FROM i), extract(HOUR FROM i), extract(MINUTE FROM i), extract(SECOND FROM i), extract(MONTH FROM i), typeof(extract(HOUR FROM i)), date_part(NULL, i) FROM (SELECT make_interval(1, 14, 0, 2, -50, -3, -4.5) AS i)
----
0 | -2 | -3 | -4.500000 | 2 | tinyint | NULL

SELECT extract(MONTH FROM INTERVAL '3' YEAR)
---- error INVALID_EXTRACT_FIELD

SELECT extract(CENTURY FROM DATE '2024-01-01')
---- error INVALID_EXTRACT_FIELD

SELECT next_day('2024-01-01', 'someday')
---- error ILLEGAL_DAY_OF_WEEK

SELECT window.start, window.end, sum(n) FROM VALUES (TIMESTAMP '2024-01-01 10:07:00', 1), (TIMESTAMP '2024-01-01 10:12:00', 2), (NULL, 4), (TIMESTAMP '1969-01-01 10:12:00', 8) t(at, n) GROUP BY window(at, '10 minutes', '4 minutes', '1 minute')
----
1969-01-01 10:05:00 | 1969-01-01 10:15:00 | 8
1969-01-01 10:09:00 | 1969-01-01 10:19:00 | 8
2024-01-01 10:01:00 | 2024-01-01 10:11:00 | 1
2024-01-01 10:05:00 | 2024-01-01 10:15:00 | 3
2024-01-01 10:09:00 | 2024-01-01 10:19:00 | 2

SELECT window(at, '1 day'), n FROM VALUES (TIMESTAMP_NTZ '2024-01-01 10:07:00', 1), (NULL, 4) t(at, n)
----
{2024-01-01 00:00:00, 2024-01-02 00:00:00} | 1

SELECT window(at, '1 hour') AS w, count(*) FROM VALUES ('2024-01-01 10:07:00'), ('2024-01-01 10:59:59') t(at) GROUP BY window(at, '1 hour')
----
{2024-01-01 10:00:00, 2024-01-01 11:00:00} | 2

SELECT window(at, '1 month') FROM VALUES (TIMESTAMP '2024-01-01 10:07:00') t(at)
---- error CANNOT_PARSE_INTERVAL

SELECT window(at, '1 hour', '2 hours') FROM VALUES (TIMESTAMP '2024-01-01 10:07:00') t(at)
---- error DATATYPE_MISMATCH

SET spark.sql.ansi.enabled = false

SELECT make_date(2023, 2, 29), make_timestamp(2024, 1, 1, 25, 0, 0), make_interval(2000000000), next_day('2024-01-01', 'someday'), to_timestamp('2024-13', 'yyyy-MM'), unix_timestamp('soon'), to_date('x'), make_timestamp(2024, 1, 1, 0, 0, 0, 'UTC')
----
NULL | NULL | NULL | NULL | NULL | NULL | NULL | 2024-01-01 01:00:00
