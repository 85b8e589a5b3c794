import type { GroupTable } from "../../kernels/aggregate/group-table.js";
import { BytesInterner, type Interner } from "../../kernels/aggregate/interner.js";
import type { Code } from "../code.js";
import { keyWords, mixWord } from "../keys.js";
import { bytesOf, dictionaryCode, isCoded, type Operand, viewArguments, valueOf } from "../operand.js";

/** Finds or adds the group of these keys, and gives the variable that holds its number. */
export function emitGroupLookup(code: Code, table: GroupTable, operands: readonly Operand[], onGrowth: string): string {
  const name = code.constant(table);
  const search = (): string => emitSearch(code, table, operands, onGrowth);
  const [first] = operands;
  const isLone = operands.length === 1 && first.isNull === "false";
  const group = isLone ? code.define(`${oncePerEntry(code, name, first, () => `${search()} + 1`)} - 1`) : search();
  const previous = code.state("-1");
  const changes = code.state("0");
  code.line(`${changes} += +(${group} !== ${previous}); ${previous} = ${group};`);
  code.atExit(`${name}.visits += ${changes};`);
  return group;
}

/** A larger table's numbers would cost more to make room for than they save. */
const MOST_REMEMBERED_ROWS = 2 ** 18;

/**
 * The number above 0 that `find` gives for the operand. For an entry of a dictionary or a row of a join table, which
 * come up again and again, it is remembered by `owner`.
 */
function oncePerEntry(code: Code, owner: string, operand: Operand, find: () => string): string {
  if (operand.kind !== "stored") return `(${find()})`;
  const { path, isLasting, sample } = operand.vector;
  if (!isCoded(operand) && !(isLasting && sample.length <= MOST_REMEMBERED_ROWS)) return `(${find()})`;
  const known = code.hoist(`${owner}.numbersFor(${path}${isCoded(operand) ? ".dictionary" : ""})`);
  const entry = isCoded(operand) ? dictionaryCode(code, operand) : operand.cursor.index;
  const number = code.variable(`${known}[${entry}]`);
  code.block(`if (${number} === 0)`, () => code.line(`${number} = ${known}[${entry}] = ${find()};`));
  return number;
}

function emitSearch(code: Code, table: GroupTable, operands: readonly Operand[], onGrowth: string): string {
  const words = emitKey(code, table, operands);
  const name = code.constant(table);
  const [slots, keys, shift] = ["slots", "keys", "shift"].map((member) => code.state(`${name}.${member}`));
  const hash = code.variable("0");
  for (const word of words) mixWord(code, hash, word);

  const slot = code.variable(`${hash} >>> ${shift}`);
  const group = code.variable("0");
  const keyAt = (word: number): string => `${keys}[${group} * ${words.length} + ${word}]`;
  code.block("for (;;)", () => {
    code.line(`${group} = ${slots}[${slot}] - 1;`);
    code.block(`if (${group} < 0)`, () => {
      code.line(`${group} = ${name}.add(${slot}, ${hash});`);
      code.line(`${slots} = ${name}.slots; ${keys} = ${name}.keys; ${shift} = ${name}.shift; ${onGrowth}`);
      words.forEach((word, i) => code.line(`${keyAt(i)} = ${word};`));
      code.line("break;");
    });
    code.line(`if (${words.map((word, i) => `${keyAt(i)} === ${word}`).join(" && ")}) break;`);
    code.line(`${slot} = (${slot} + 1) & (${slots}.length - 1);`);
  });
  return group;
}

/** The key's words, as `table.layout` places them. */
function emitKey(code: Code, { layout, interners }: GroupTable, operands: readonly Operand[]): string[] {
  const words = Array.from({ length: layout.width }, () => code.variable("0"));
  operands.forEach((operand, position) => {
    const { firstWord, nullFlag } = layout.parts[position];
    const interner = interners[position];
    if (nullFlag && operand.isNull !== "false")
      code.line(`if (${operand.isNull}) ${words[nullFlag.word]} |= ${nullFlag.mask};`);
    code.unless(operand.isNull, () => {
      const own = interner ? [emitId(code, interner, operand)] : keyWords(code, operand);
      own.forEach((word, i) => code.line(`${words[firstWord + i]} = ${word};`));
    });
  });
  return words;
}

function emitId(code: Code, interner: Interner, operand: Operand): string {
  const name = code.constant(interner);
  if (!(interner instanceof BytesInterner)) return `${name}.idOf(${valueOf(code, operand)})`;
  return oncePerEntry(code, name, operand, () => `${name}.idOf(${viewArguments(bytesOf(code, operand))})`);
}
