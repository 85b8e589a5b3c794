import type { Slot } from "../serialization/parcel.js";
import type { Scope } from "./inspector.js";
import type { Cell, FunctionRecipe, Recipe } from "./recipe.js";

interface Capture {
  readonly name: string;
  readonly value: unknown;
  readonly scope: Scope;
  readonly isAssigned: boolean;
}

type Use = Capture & { readonly recipe: FunctionRecipe };

const warned = new Set<string>();

/**
 * Lets functions that share a variable go on sharing it, when one of them assigns to it. The inspector gives copies of
 * scopes, so two scopes count as one when they have the same description, names and values.
 */
export class SharedVariables {
  readonly #uses = new Map<string, Use[]>();

  add(recipe: FunctionRecipe, capture: Capture): void {
    const uses = this.#uses.get(capture.name) ?? [];
    this.#uses.set(capture.name, uses);
    uses.push({ ...capture, recipe });
  }

  turnAssignedIntoCells(slots: readonly Slot<Recipe>[]): void {
    const moved = new Map<unknown, Record<string, Cell>>();
    for (const uses of this.#uses.values()) {
      for (const writer of uses.filter((use) => use.isAssigned)) {
        if (Object.hasOwn(writer.recipe.cells, writer.name)) continue;
        warnOnce(writer);
        const cell: Cell = { box: [writer.recipe.captures[writer.name]] };
        // Two functions with one source come from two calls of a factory, and each call has its own variables.
        const sources = new Set<string>();
        for (const { recipe, name, scope } of [writer, ...uses]) {
          if (Object.hasOwn(recipe.cells, name) || sources.has(recipe.expression)) continue;
          if (!isSameScope(scope, writer.scope)) continue;
          sources.add(recipe.expression);
          recipe.cells[name] = cell;
          delete recipe.captures[name];
          moved.set(recipe.captures, recipe.cells);
        }
      }
    }
    if (moved.size === 0) return;
    for (const { places } of slots) {
      places.forEach(([holder, key], index) => {
        const cells = moved.get(holder);
        if (cells && Object.hasOwn(cells, key)) places[index] = [cells[key].box, 0];
      });
    }
  }
}

function isSameScope(a: Scope, b: Scope): boolean {
  if (a.object === b.object) return true;
  const [first, second] = [a, b].map(({ object }) => Object.getOwnPropertyDescriptors(object));
  const names = Object.keys(first);
  return (
    a.description === b.description &&
    names.length === Object.keys(second).length &&
    names.every((name) => name in second && Object.is(first[name].value, second[name].value))
  );
}

function warnOnce({ name, recipe }: Use): void {
  const key = `${name} ${recipe.expression}`;
  if (warned.has(key) || recipe.location?.url.includes("/node_modules/")) return;
  warned.add(key);
  console.warn(
    `flintframe: a callback assigns to \`${name}\`. Each executor changes its own copy, and the driver's stays as it is. ` +
      "To count or add up across tasks, use sc.accumulator().",
  );
}
