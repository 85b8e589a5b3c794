/** Any value. As a constraint it makes the compiler read `[word, 1]` as a pair instead of an array. */
export type Element = readonly [Element, Element] | {} | null | undefined | void;

export type Pair<K, V> = readonly [K, V];
