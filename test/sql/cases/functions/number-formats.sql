SELECT format_number(0.125D, 2),
  format_number(0.135D, 2),
  format_number(2.675D, 2),
  format_number(-0.001D, 2),
  format_number(-0.001, 2),
  format_number(2.5, 0),
  format_number(9223372036854775807, 1),
  format_number(1e22, 0)
----
0.12 | 0.14 | 2.67 | -0.00 | -0.00 | 2 | 9,223,372,036,854,775,807.0 | 10,000,000,000,000,000,000,000

SELECT format_number(1.1F, 9),
  format_number(1, -1),
  format_number(double('inf'), 1),
  format_number(double('nan'), 1),
  format_number(0.5, '#.##'),
  format_number(0.5, '.##'),
  format_number(0.5, '#.00'),
  format_number(0, '#')
----
1.100000024 | NULL | ∞ | NaN | 0.5 | .5 | .50 | 0

SELECT format_number(-1234.5, '$#,##0.00;(#)'),
  format_number(0.256, '0.0%'),
  format_number(12, '0,000.'),
  format_number(1234, ''),
  format_number(0.5, '#,###.##')
----
(1,234.50) | 25.6% | 0,012. | 1,234 | 0.5

SELECT format_number('12', 1)
---- error DATATYPE_MISMATCH

SELECT format_number(12, 1.5)
---- error DATATYPE_MISMATCH

SELECT format_string('%5s|%-5S|%.2s|%b|%b', 'a', 'b', 'cde', NULL, 1),
  format_string('%,(d|%+05d|%x|%#o|%#06X|%c', -1234, 5, -1, 8, 255L, 233),
  format_string('%.2f|%,010.1f|%e|%.0e|%g|%g|%G', 2.675D, -1234.55D, 12345.678D, 9.6D, 0.0001234D, 1234567D, 0D),
  format_string('%2$s%1$s%<s%%%s', 1.50, 1e10),
  format_string('%d %s %.2f', NULL, NULL, NULL),
  format_string('%s', DATE'2020-01-01'),
  format_string('%.9f|%8f', 1.1F, double('-inf')),
  format_string(NULL, 1)
----
    a|B    |cd|false|true | (1,234)|+0005|ffffffff|010|0X00FF|é | 2.68|-001,234.6|1.234568e+04|1e+01|0.000123400|1.23457e+06|0.00000 | 1.0E101.501.50%1.50 | null null nu | 18262 | 1.100000024|-Infinity | NULL

SELECT format_string('%0$s', 1)
---- error INVALID_PARAMETER_VALUE

SELECT to_number('1,2', '9,999'),
  to_number(' 1 2 ', '999'),
  to_number('.5', '9.99'),
  to_number('5.', '9.99'),
  to_number('+5', 'S9'),
  to_number('5-', '9mi'),
  to_number('5', NULL),
  to_number('5', '90')
----
12 | 12 | 0.50 | 5.00 | 5 | -5 | NULL | 5

SELECT to_number('5', '909'),
  to_number('-5-', 'S9MI'),
  to_number('5 ', '9MI')
----
5 | 5 | 5

SELECT to_number('12', '000')
---- error INVALID_FORMAT

SELECT to_number('', '9')
---- error INVALID_FORMAT

SELECT to_number('$', '$9')
---- error INVALID_FORMAT

SELECT to_number('+5', 'MI9')
---- error INVALID_FORMAT

SELECT to_number('<5', '9PR')
---- error INVALID_FORMAT

SELECT to_number('1234', '9,999')
---- error INVALID_FORMAT

SELECT to_number('1.234', '9.99')
---- error INVALID_FORMAT

SELECT to_number('5', '9S9')
---- error INVALID_FORMAT

SELECT to_number('5', '9$')
---- error INVALID_FORMAT

SELECT '[' || to_char(0, '999') || ']',
  '[' || to_char(0, '9.9') || ']',
  '[' || to_char(0.5, '99.99') || ']',
  '[' || to_char(0.5, 'S99.99') || ']',
  '[' || to_char(-5, 'MI999') || ']',
  '[' || to_char(5, 'MI999') || ']',
  '[' || to_char(5, '999MI') || ']',
  '[' || to_char(-5, '$9,999PR') || ']'
----
[   ] | [0.0] | [ 0.50] | [  +.50] | [  -5] | [   5] | [  5 ] | [<$    5>]

SELECT '[' || to_char(5, '999PR') || ']',
  '[' || to_char(-5, '999PR') || ']',
  '[' || to_char(12345, '9,999.9') || ']',
  '[' || to_char(1.25, '9.9') || ']',
  '[' || to_char(5, '0,000') || ']',
  '[' || to_char(5, '9,099') || ']',
  '[' || to_char(5, '990') || ']',
  '[' || to_char(5, '9.') || ']'
----
[  5  ] | [  <5>] | [# ###.#] | [#.#] | [0,005] | [  005] | [  5] | [5 ]

SELECT '[' || to_char(-5, '9.S') || ']',
  '[' || to_char(5, 'S$999') || ']',
  '[' || to_char(0.5, '.9') || ']',
  '[' || to_char(0, 'S9') || ']',
  '[' || to_char(0, '9MI') || ']',
  '[' || to_char(1.5D, '9.99') || ']',
  '[' || to_char('1.5', '9.99') || ']',
  '[' || to_char(X'61', 'hex') || ']'
----
[5- ] | [+$  5] | [.5] | [ +] | [  ] | [1.50] | [1.50] | [61]

SELECT '[' || to_char(5, NULL) || ']',
  '[' || to_char(0, '990') || ']',
  '[' || to_char(0.5, '$9.9') || ']',
  '[' || to_char(-0.5, '9.9PR') || ']',
  '[' || to_char(0, '.9') || ']',
  '[' || to_char(5.0, '9.99S') || ']'
----
NULL | [   ] | [$0.5] | [ <.5>] | [.0] | [5.00+]

SELECT to_char(X'61', 'x')
---- error INVALID_PARAMETER_VALUE
