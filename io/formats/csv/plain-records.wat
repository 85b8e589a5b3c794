;; Tokenizes the records that need no judgement: they have the table's number of fields, and each field is bare or is
;; wholly in quotes with no escape. The text starts at address 0, and up to 128 bytes past its end may be read.
(module
  (memory (export "memory") 1)

  ;; Where the last call stopped, at the start of a record.
  (global $stop (export "stop") (mut i32) (i32.const 0))

  ;; The position of the first of two bytes from `at`, or one that is not before `end`.
  (func $findEither (param $at i32) (param $end i32) (param $one i32) (param $other i32) (result i32)
    (local $text v128) (local $found i32)
    (loop $block
      (local.set $text (v128.load (local.get $at)))
      (local.set $found
        (i8x16.bitmask
          (v128.or
            (i8x16.eq (local.get $text) (i8x16.splat (local.get $one)))
            (i8x16.eq (local.get $text) (i8x16.splat (local.get $other))))))
      (if (local.get $found) (then (return (i32.add (local.get $at) (i32.ctz (local.get $found))))))
      (local.set $at (i32.add (local.get $at) (i32.const 16)))
      (br_if $block (i32.lt_u (local.get $at) (local.get $end))))
    (local.get $end))

  ;; Fills the table from `row` with the records from `at`, until one is not plain. Gives the next row.
  ;; `slots` to `cellEnds` are the addresses of the table's arrays. A dialect without an escape passes its quote.
  (func (export "takeRecords")
    (param $at i32) (param $end i32) (param $row i32) (param $capacity i32) (param $width i32)
    (param $separator i32) (param $quote i32) (param $escape i32) (param $comment i32)
    (param $slots i32) (param $starts i32) (param $ends i32) (param $fieldCounts i32)
    (param $cellStarts i32) (param $cellEnds i32)
    (result i32)
    ;; `marks` has a bit for each separator, quote and line end that is left in the 64 bytes from `block`.
    (local $block i32) (local $marks i64) (local $part i32) (local $text v128)
    (local $separators v128) (local $quotes v128) (local $lineFeeds v128) (local $returns v128)
    (local $mark i32) (local $byte i32) (local $field i32) (local $column i32)
    (local $cellStart i32) (local $cellEnd i32) (local $slot i32)
    (local.set $separators (i8x16.splat (local.get $separator)))
    (local.set $quotes (i8x16.splat (local.get $quote)))
    (local.set $lineFeeds (i8x16.splat (i32.const 0x0a)))
    (local.set $returns (i8x16.splat (i32.const 0x0d)))
    (local.set $field (local.get $at))
    (local.set $block (i32.sub (local.get $at) (i32.const 64)))
    (block $done
      (loop $nextMark
        (if (i64.eqz (local.get $marks))
          (then
            (local.set $block (i32.add (local.get $block) (i32.const 64)))
            (br_if $done (i32.ge_u (local.get $block) (local.get $end)))
            (local.set $part (i32.const 0))
            (loop $nextPart
              (local.set $text (v128.load (i32.add (local.get $block) (local.get $part))))
              (local.set $marks
                (i64.or
                  (local.get $marks)
                  (i64.shl
                    (i64.extend_i32_u
                      (i8x16.bitmask
                        (v128.or
                          (v128.or
                            (i8x16.eq (local.get $text) (local.get $separators))
                            (i8x16.eq (local.get $text) (local.get $quotes)))
                          (v128.or
                            (i8x16.eq (local.get $text) (local.get $lineFeeds))
                            (i8x16.eq (local.get $text) (local.get $returns))))))
                    (i64.extend_i32_u (local.get $part)))))
              (local.set $part (i32.add (local.get $part) (i32.const 16)))
              (br_if $nextPart (i32.lt_u (local.get $part) (i32.const 64))))
            (br $nextMark)))
        (local.set $mark (i32.add (local.get $block) (i32.wrap_i64 (i64.ctz (local.get $marks)))))
        (local.set $marks (i64.and (local.get $marks) (i64.sub (local.get $marks) (i64.const 1))))
        ;; Marks within quotes, and the line feed after a carriage return, have been passed already.
        (br_if $nextMark (i32.lt_u (local.get $mark) (local.get $field)))
        (local.set $byte (i32.load8_u (local.get $mark)))

        (if (i32.eq (local.get $byte) (local.get $quote))
          (then
            ;; A quote within a bare field is text.
            (br_if $nextMark (i32.ne (local.get $mark) (local.get $field)))
            (local.set $cellStart (i32.add (local.get $mark) (i32.const 1)))
            (local.set $cellEnd
              (call $findEither (local.get $cellStart) (local.get $end) (local.get $quote) (local.get $escape)))
            (br_if $done (i32.ne (i32.load8_u (local.get $cellEnd)) (local.get $quote)))
            (local.set $mark (i32.add (local.get $cellEnd) (i32.const 1)))
            (local.set $byte (i32.load8_u (local.get $mark))))
          (else
            (local.set $cellStart (local.get $field))
            (local.set $cellEnd (local.get $mark))
            (if (i32.eq (local.get $field) (local.get $mark))
              (then (local.set $cellStart (local.tee $cellEnd (i32.const 0)))))))
        (br_if $done (i32.ge_u (local.get $mark) (local.get $end)))

        (local.set $slot (i32.load (i32.add (local.get $slots) (i32.shl (local.get $column) (i32.const 2)))))
        (if (i32.ge_s (local.get $slot) (i32.const 0))
          (then
            (local.set $slot (i32.shl (i32.add (local.get $slot) (local.get $row)) (i32.const 2)))
            (i32.store (i32.add (local.get $cellStarts) (local.get $slot)) (local.get $cellStart))
            (i32.store (i32.add (local.get $cellEnds) (local.get $slot)) (local.get $cellEnd))))
        (local.set $column (i32.add (local.get $column) (i32.const 1)))
        (local.set $field (i32.add (local.get $mark) (i32.const 1)))
        (if (i32.eq (local.get $byte) (local.get $separator))
          (then
            (br_if $nextMark (i32.lt_u (local.get $column) (local.get $width)))
            (br $done)))

        ;; Only a line end may follow the last field.
        (if (i32.ne (local.get $byte) (i32.const 0x0a))
          (then
            (br_if $done (i32.ne (local.get $byte) (i32.const 0x0d)))
            (local.set $field (i32.add (local.get $field) (i32.eq (i32.load8_u (local.get $field)) (i32.const 0x0a))))))
        (br_if $done (i32.ne (local.get $column) (local.get $width)))
        (br_if $done (i32.eq (i32.load8_u (local.get $at)) (local.get $comment)))
        (local.set $slot (i32.shl (local.get $row) (i32.const 2)))
        (i32.store (i32.add (local.get $starts) (local.get $slot)) (local.get $at))
        (i32.store (i32.add (local.get $ends) (local.get $slot)) (local.get $mark))
        (i32.store (i32.add (local.get $fieldCounts) (local.get $slot)) (local.get $width))
        (local.set $at (local.get $field))
        (local.set $column (i32.const 0))
        (local.set $row (i32.add (local.get $row) (i32.const 1)))
        (br_if $nextMark (i32.lt_u (local.get $row) (local.get $capacity)))))
    (global.set $stop (local.get $at))
    (local.get $row)))
