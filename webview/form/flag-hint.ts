import { flagOf } from "../../src/input/role-flags.js";
import type { InputSpec } from "../../src/input/types.js";
import { flagOfStep, STEP_HELP, STEP_NAMES } from "../../src/table/prepare/steps.js";
import { listed } from "../../src/wording.js";
import { OVERRIDES } from "./reading-fields.js";

/** A refusal gives its way out as flags of the command line. This says where the form has them, if it names any. */
export function flagHint(message: string, input: InputSpec): string | undefined {
  const places = new Map([
    ...input.roles.map(
      ({ name, label, design }) => [flagOf(name), `"${label}"${design ? " under Study design" : ""}`] as const,
    ),
    ["--align", '"Align" under Study design'],
    ...Object.values(OVERRIDES).map(({ flag, label }) => [flag, `"${label}" under Reading`] as const),
    ...STEP_NAMES.map((name) => [flagOfStep(name), `"${STEP_HELP[name].label}" under Preparing`] as const),
    ["--set", "a field under Options"],
    ["--alpha", '"Level" under Options'],
    ["--seed", '"Seed" under Options'],
  ]);
  const hints = [...new Set(message.match(/--[a-z-]+/g))].flatMap((flag) =>
    places.has(flag) ? `${flag} is ${places.get(flag)}` : [],
  );
  return hints.length > 0 ? `In this form, ${listed(hints)}.` : undefined;
}
