import type { DataRecipe, Parcel, Slot } from "../serialization/parcel.js";

/** Something that the executor has too: a global, or an export of a built-in module or of a package. */
export interface ImportRecipe {
  readonly kind: "import";
  /** `createRequire` gives the `require` function of the module itself. */
  readonly loader: "global" | "require" | "import" | "createRequire";
  readonly module: string;
  readonly path: readonly string[];
  readonly classId?: number | undefined;
}

/** A variable that some callback assigns to. The functions that see it share it. */
export interface Cell {
  readonly box: [unknown];
}

/** The user's own function or class, by its source and the variables that it uses. */
export interface FunctionRecipe {
  readonly kind: "function";
  /** An expression whose value is the function. */
  readonly expression: string;
  readonly name: string;
  readonly isStrict: boolean;
  readonly location: { readonly url: string; readonly line: number; readonly column: number } | undefined;
  readonly captures: Record<string, unknown>;
  readonly cells: Record<string, Cell>;
  /** The slot of the class that this one extends, which must be made first. */
  readonly parent: Slot<Recipe> | undefined;
  readonly statics: Record<string, unknown>;
  /** What was assigned to its `prototype`. */
  readonly members: Record<string, unknown>;
  readonly classId: number | undefined;
}

/** A function that `bind` or `promisify` made from another. */
export interface BoundRecipe {
  readonly kind: "bound" | "promisified";
  /** The target, `this`, and then the arguments. */
  readonly parts: unknown[];
}

export type Recipe =
  | DataRecipe
  | ImportRecipe
  | FunctionRecipe
  | BoundRecipe
  | { readonly kind: "broadcast"; readonly id: number }
  | { readonly kind: "accumulator"; readonly id: number; readonly parts: [zero: unknown, param: unknown] };

export type ClosureParcel = Parcel<Recipe>;

/** The name under which a class's source refers to the class that it extends. One letter fits wherever that stood. */
export const PARENT_CLASS = "Ƥ";
