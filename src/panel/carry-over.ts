// What of a form still holds when another test is picked for the same files.
import type { TestDescription } from "../contract/description.js";
import { labelOf } from "../contract/option-spec.js";
import { namesIn } from "../input/roles.js";
import type { RoleSpec, RoleValue } from "../input/types.js";
import { listed } from "../wording.js";
import { changedOptions, type Form } from "./form.js";
import { blocksIn, rolesToSend } from "./roles.js";
import type { Asked } from "./state.js";
import { JOINED } from "./steps.js";

/** The options that say how rows are compared, and mean the same in every test that has them. */
const SCALING = ["standardize", "distance"];

function fits({ takes, count }: RoleSpec, value: RoleValue | undefined): boolean {
  const given = takes === "blocks" ? blocksIn(value).length : namesIn(value).length;
  return given > 0 && given >= (count?.min ?? 1) && given <= (count?.max ?? Infinity);
}

/** Its roles are those that the other test takes. The rest are still to be guessed. */
export function carriedOver({ test, form, tableCount }: Asked, next: TestDescription): Form {
  const before = rolesToSend(test.input, form, tableCount);
  const taken = next.input.roles.filter((role) => !role.shorthand && fits(role, before[role.name]));
  const options = SCALING.filter((name) => name in test.options && name in next.options).flatMap((name) => {
    const value = form.options[name] ?? String(test.options[name].default);
    return next.options[name].type !== "choice" || next.options[name].words?.includes(value)
      ? [[name, value] as const]
      : [];
  });
  const tables = [JOINED, ...next.input.tables.map(({ name }) => name)].map(
    (name) => [name, form.tables[name]] as const,
  );
  return {
    ...form,
    alternative: undefined,
    roles: Object.fromEntries(taken.map(({ name }) => [name, before[name]])),
    options: Object.fromEntries(options),
    tables: Object.fromEntries(tables),
  };
}

/** A sentence, if the question is no longer the one that was asked. The other test then waits to be run. */
export function whatDiffers(before: Asked, after: Asked): string | undefined {
  const [old, now] = [before, after].map(({ test, form, tableCount }) => rolesToSend(test.input, form, tableCount));
  const roles = [...after.test.input.roles, ...before.test.input.roles]
    .filter(({ name }) => JSON.stringify(old[name]) !== JSON.stringify(now[name]))
    .map(({ label }) => label);
  const scaling = Object.entries(changedOptions(before.test, before.form))
    .filter(([name, value]) => SCALING.includes(name) && after.form.options[name] !== value)
    .map(([name]) => labelOf(name, before.test.options[name]));
  const labels = [...new Set([...roles, ...scaling])].map((label) => `“${label}”`);
  return labels.length > 0
    ? `This test cannot take over ${listed(labels)} unchanged. Check the form, then run.`
    : undefined;
}
