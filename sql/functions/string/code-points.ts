/** Spark counts code points, where JavaScript counts UTF-16 units and UTF-8 counts bytes. */
const SURROGATE = /[\ud800-\udfff]/;

export function codePointCount(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let i = 0; i < text.length; i = nextCodePoint(text, i)) count++;
  return count;
}

export function nextCodePoint(text: string, index: number): number {
  return index + ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1);
}

/** The index that lies `count` code points after `from`, or the text's end. */
export function skipCodePoints(text: string, from: number, count: number): number {
  let index = from;
  for (let left = count; left > 0 && index < text.length; left--) index = nextCodePoint(text, index);
  return index;
}

function continuesCodePoint(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

export function utf8CodePointCount(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let i = start; i < end; i++) if (!continuesCodePoint(bytes[i])) count++;
  return count;
}

export function skipUtf8CodePoints(bytes: Uint8Array, from: number, end: number, count: number): number {
  let index = from;
  for (let left = count; left > 0 && index < end; left--) {
    index++;
    while (index < end && continuesCodePoint(bytes[index])) index++;
  }
  return index;
}
