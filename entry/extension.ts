import { register, type Context } from "../extension/register.js";
import { createEngine } from "../src/runner/engine.js";

export function activate(context: Context): void {
  register(context, createEngine(context.asAbsolutePath("dist/worker.js")));
}
