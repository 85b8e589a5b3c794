/** Reports bytes that break a format. The format's reader adds the file's name further up. */
export function damaged(what: string): never {
  throw new Error(what);
}
