SELECT concat_ws(',', array('a', NULL), NULL, 1),
  concat_ws(NULL, 'a'),
  concat_ws('-'),
  concat_ws(',', array(1, 2)),
  elt(2, 1, 2),
  elt('1', X'61', 'b'),
  space(-1)
----
a,1 | NULL | (empty) | 1,2 | 2 | a | (empty)

SELECT elt(0, 'a')
---- error INVALID_ARRAY_INDEX

SELECT initcap('ßa ǆa ﬁx éA  b-c'),
  initcap('ΑΣ ΣΑΣ 1a'),
  left('a😀c', 2),
  right('a😀c', 2),
  right('abc', 9),
  right('abc', -1),
  left('abc', -1),
  right('abc', NULL)
----
Ssa ǅa Fix Éa  B-c | Ας Σας 1a | a😀 | 😀c | abc | (empty) | (empty) | NULL

SELECT left(X'616263', 2)
----
ab

SELECT overlay('abcdef', 'XY', 0),
  overlay('abcdef', 'XY', -2, 1),
  overlay('abcdef', 'XY', 9, 0),
  overlay(X'616263', X'58', 2),
  bit_length(12),
  btrim(X'616261', X'61')
----
XYbcdef | XYf | abcdefXY | aXc | 16 | b

SELECT lpad('a😀', 5, '😀b'),
  rpad('abc', 2, ''),
  lpad('abc', -1),
  lpad('a', 3, ''),
  hex(lpad(X'01', 3)),
  hex(rpad(X'01', 4, X'0203')),
  lpad(X'61', 3, 'b'),
  lpad(7, 3, 0)
----
😀b😀a😀 | ab | (empty) | a | 000001 | 01020302 | bba | 007

SELECT instr('😀ab', 'b'),
  instr('', ''),
  locate('', 'abc', 9),
  locate('', 'abc', 2),
  locate('a', 'abc', 0),
  locate('a', 'abc', NULL),
  locate(NULL, 'abc'),
  find_in_set('', 'a,,b')
----
3 | 1 | 1 | 1 | 0 | 0 | NULL | 2

SELECT find_in_set('a,b', 'a,b'),
  find_in_set('', '')
----
0 | 1

SELECT substring_index('aaaa', 'aa', 2),
  substring_index('aaaa', 'aa', -2),
  substring_index('.a.b', '.', -3),
  split_part('a,b', ',', -3),
  split_part('ab', '', 1),
  replace('aaa', 'aa', '$&'),
  replace('a', '', 'x'),
  translate('a😀ba', 'a😀a', '1')
----
a | a | .a.b | (empty) | ab | $&a | a | 1b1

SELECT mask('Éa1-😀', NULL, 'y', NULL, '*'),
  quote('a\\b\'')
----
Éy1*** | 'a\b\''

SELECT split_part('a', ',', 0)
---- error INVALID_INDEX_OF_ZERO

SELECT mask('a', 'xy')
---- error DATATYPE_MISMATCH

SELECT mask(1)
---- error DATATYPE_MISMATCH

SELECT regexp_replace('abc', '', '-'),
  regexp_replace('abc', 'b*', '-'),
  regexp_replace('abc', '(b)', '$10\\$'),
  regexp_replace('abc', 'z', '$'),
  regexp_replace('aaa', '^a', 'x', 2),
  regexp_replace('aaa', '(?<=a)a', 'x', 2),
  regexp_replace('aaa', 'a', 'x', 4),
  regexp_replace('', '^$', 'x')
----
-a-b-c- | -a--c- | ab0$c | abc | axa | aax | aaa | x

SELECT regexp_replace('😀aa', 'a', 'x', 3)
----
😀ax

SELECT regexp_replace('abc', 'b', '$2')
---- error INVALID_REGEXP_REPLACE

SELECT regexp_replace('a', 'a', 'x', 0)
---- error DATATYPE_MISMATCH

SELECT regexp_extract_all('a1b', '([a-z])([0-9])?', 2),
  regexp_count('ab', ''),
  regexp_substr('ab', 'x*'),
  regexp_instr('😀ab', 'b'),
  regexp_instr('ab', '(a)(b)', 2),
  'abab' RLIKE '(a|c)(b)\\1\\2',
  'aa' RLIKE '(?:(a)\\1)?$'
----
[1, ] | 3 | NULL | 3 | 1 | true | true

SELECT regexp_extract_all('a', 'a')
---- error INVALID_PARAMETER_VALUE

SELECT ascii('😀'),
  chr(321),
  chr(-1),
  levenshtein('a😀c', 'abcd'),
  levenshtein('abc', 'xyz', 2),
  levenshtein('a', 'a', -1),
  soundex('Ashcraft'),
  soundex('Pfister')
----
128512 | A | (empty) | 2 | -1 | -1 | A261 | P236

SELECT soundex('é'),
  soundex('b-b b'),
  luhn_check(''),
  luhn_check(18)
----
é | B110 | false | true

SELECT instr(s, 'b'), right(s, 2), octet_length(s), concat_ws('-', s, n), lpad(s, n, '*'), regexp_replace(s, p, '<$0>'), locate('b', s, n)
FROM VALUES ('a😀b', 5, '.b'), ('', 1, 'x*'), (NULL, 2, 'a'), ('bb', NULL, 'b') AS t(s, n, p)
----
0 | (empty) | 0 | -1 | * | <> | 0
1 | bb | 2 | bb | NULL | <b><b> | 0
3 | 😀b | 6 | a😀b-5 | **a😀b | a<😀b> | 0
NULL | NULL | NULL | 2 | NULL | NULL | NULL

SET spark.sql.ansi.enabled = false

SELECT elt(0, 'a'), elt(3, 'a'), int('x'), date('x'), tinyint(300), concat_ws(',', 1.5, true), parse_url('a b', 'PATH')
----
NULL | NULL | NULL | NULL | 44 | 1.5,true | NULL
