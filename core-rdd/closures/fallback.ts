// Without the inspector nothing can read what a callback has captured, so such a callback stays where it is.
import { SparkError } from "../../errors.js";
import { type Path, pathText } from "../serialization/graph-copy.js";

/** A backend that can run the job on the calling thread does so instead of failing. */
export class NeedsInspector extends SparkError {
  readonly variable: string;

  constructor(path: Path) {
    super(
      "TASK_NOT_SERIALIZABLE",
      `${pathText(path)} cannot be read, because this runtime has no inspector or denies it. ` +
        "Use only the callback's own variables, or run on Node with the inspector allowed.",
    );
    this.variable = pathText(path);
  }
}

let hasWarned = false;

export function warnOfFallback({ variable }: NeedsInspector): void {
  if (hasWarned) return;
  hasWarned = true;
  console.warn(
    `flintframe: this runtime has no inspector or denies it, so callbacks that capture variables (${variable}) ` +
      "run on the calling thread, one task at a time.",
  );
}
