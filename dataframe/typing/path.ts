/** The row of a frame whose schema is known only at run time. */
export type Row = { [name: string]: unknown };

export type IsLoose<Type> = string extends keyof Type ? true : false;

/** A path's first name and the rest. Backticks keep a name's dots. */
export type Split<Path> = Path extends `\`${infer Head}\`.${infer Rest}`
  ? [Head, Rest]
  : Path extends `\`${infer Head}\``
    ? [Head]
    : Path extends `${infer Head}.${infer Rest}`
      ? [Head, Rest]
      : [Path];

/** The name that a path's column gets. */
export type Leaf<Path> = Split<Path> extends [string, infer Rest] ? Leaf<Rest> : Split<Path>[0] & string;

/** The type at a path. A field of an array of structs is an array. */
export type At<Type, Path> = Type extends null | undefined
  ? null
  : Type extends readonly (infer Element)[]
    ? At<Element, Path>[]
    : Type extends ReadonlyMap<unknown, infer Entry>
      ? Split<Path> extends [string]
        ? Entry | null
        : unknown
      : Split<Path> extends [infer Head extends keyof Type, ...infer Rest]
        ? Rest extends [infer Tail]
          ? At<Type[Head], Tail>
          : Stored<Type[Head]>
        : unknown;

/** What a frame's names can mean: its columns, and those of the frames that `alias` has named. */
export type Scope<Type, Aliases> = [keyof Aliases] extends [never] ? Type : Type & { readonly "~aliases": Aliases };

type AliasesIn<Seen> = Seen extends { readonly "~aliases": infer Aliases } ? Aliases : {};

/** `At` for a path that may begin with a frame's alias. */
export type ColumnAt<Seen, Path> = Path extends `${infer Head extends keyof AliasesIn<Seen> & string}.${infer Rest}`
  ? At<AliasesIn<Seen>[Head], Rest>
  : At<Seen, Path>;

type HasColumn<Seen, Path> = Path extends `${infer Head extends keyof AliasesIn<Seen> & string}.${infer Rest}`
  ? Has<AliasesIn<Seen>[Head], Rest>
  : Has<Seen, Path>;

/** The row or struct that `target.*` expands. */
export type StarAt<Seen, Target> = Target extends keyof AliasesIn<Seen>
  ? AliasesIn<Seen>[Target]
  : ColumnAt<Seen, Target>;

export type ColumnPaths<Seen> = Exclude<PathsOf<Seen>, `~aliases${string}`> | PathsOf<AliasesIn<Seen>>;

/** `undefined` comes back as null. */
export type Stored<Type> = unknown extends Type ? Type : Type extends undefined ? null : Type;

type Has<Type, Path> = unknown extends Type
  ? true
  : Path extends "*"
    ? true
    : Type extends readonly (infer Element)[]
      ? Has<Element, Path>
      : Type extends ReadonlyMap<unknown, unknown>
        ? true
        : Type extends object
          ? Split<Path> extends [infer Head extends keyof Type, ...infer Rest]
            ? Rest extends [infer Tail]
              ? Has<Type[Head], Tail>
              : true
            : false
          : false;

/** Those of `Paths` that a row lacks. A path computed at run time cannot be checked. */
export type Missing<Type, Paths> =
  IsLoose<Type> extends true
    ? never
    : Paths extends string
      ? string extends Paths
        ? never
        : true extends HasColumn<Type, Paths>
          ? never
          : Paths
      : never;

type Quoted<Name extends string> = Name extends `${string}.${string}` ? `\`${Name}\`` : Name;

/** A row's paths, three levels deep, for the editor to complete. */
export type PathsOf<Type, Depth extends unknown[] = []> = {
  [Name in keyof Type & string]:
    | Quoted<Name>
    | (Depth["length"] extends 2
        ? never
        : NonNullable<Type[Name]> extends Row
          ? `${Quoted<Name>}.${PathsOf<NonNullable<Type[Name]>, [...Depth, 0]>}`
          : never);
}[keyof Type & string];
