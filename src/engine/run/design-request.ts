// Whether a test takes the design that was asked for. One that it does not take is refused, never ignored.
import type { Test } from "../../contract/define.js";
import { designRolesIn, optionsUnder, takesAlign } from "../../contract/designs.js";
import { applies, type OptionScalar, type OptionValue } from "../../contract/option-spec.js";
import { resolveOptions } from "../../contract/resolve-options.js";
import type { StructuredDesign } from "../../design/design.js";
import { tallyOf } from "../../design/partition.js";
import { isInSeveralGroups, unitsOf } from "../../design/units.js";
import { flagOf } from "../../input/role-flags.js";
import type { Roles } from "../../input/types.js";
import { Refusal } from "../../refusal.js";
import { joinMessages, remedied } from "../../remedy.js";
import type { Warn } from "../../warn.js";
import { listed, quoted } from "../../wording.js";

export function checkDesignRequest({ id, input, designs }: Test, roles: Roles, align: unknown): void {
  const given = designRolesIn(input.spec, roles);
  const refused = given.filter((role) => !designs?.takes.includes(role));
  if (refused.length > 0) {
    const instead = designs?.instead ?? '"nullbench suggest" with the same flags lists the tests that do.';
    throw new Refusal(
      joinMessages(
        `${id} does not take ${listed(refused.map(flagOf), "or")}, since its p-value would not allow for that design.`,
        instead,
      ),
    );
  }
  if (given.includes("series") && given.includes("subject")) {
    throw new Refusal(
      joinMessages(
        remedied("--series and --subject cannot be used together. To compare subjects that each have a series,", {
          words: "use --subject alone",
          offers: [{ roles: { series: null } }],
        }),
        remedied("To test within each subject's own series,", {
          words: "use --series with --strata",
          offers: [{ roles: { subject: null, strata: [String(roles.subject)] } }],
        }),
      ),
    );
  }
  if (align !== undefined && typeof align !== "boolean") throw new Refusal('"align" takes true or false.');
  if (align && !takesAlign({ designs, input: input.spec }))
    throw new Refusal(remedied(`${id} does not take --align.`, { words: "leave it out", offers: [{ align: false }] }));
  if (align && given.length === 0)
    throw new Refusal(
      "--align takes the means of strata or of paired subjects off the variables. Name them with --strata or --subject.",
    );
}

/** Refuses pairs, or a subject's repeated rows, if the test says that it has no form for them. */
export function checkSubjects(
  { id, designs }: Test,
  design: StructuredDesign,
  names: { readonly subjects: readonly string[]; readonly groups: readonly string[] },
): void {
  const { refuses = [], instead = "" } = designs ?? {};
  if (refuses.length === 0) return;
  const units = unitsOf(design);
  const paired = refuses.includes("pairs") ? names.subjects.find((_, at) => isInSeveralGroups(units, at)) : undefined;
  if (paired !== undefined)
    throw new Refusal(
      joinMessages(`The subject ${quoted(paired)} is in several groups, and ${id} has no paired form.`, instead),
    );
  const item = refuses.includes("repeats") ? tallyOf(units.itemOfRow, units.items).findIndex((rows) => rows > 1) : -1;
  if (item < 0) return;
  const [subject, group] = [names.subjects[units.subjectOfItem[item]], names.groups[units.groupOfItem[item]]];
  throw new Refusal(
    joinMessages(
      `The subject ${quoted(subject)} has two rows or more${group === undefined ? "" : ` in the group ${quoted(group)}`}, ` +
        `which cannot be averaged: ${id} takes no more than one row for each.`,
      instead,
    ),
  );
}

/** The test's options, checked. Under a design, a test that can permute does so whatever its default. */
export function resolveOptionsUnder(
  test: Test,
  roles: Roles,
  given: Readonly<Record<string, unknown>>,
  warn: Warn,
): Record<string, OptionValue> {
  const options = optionsUnder({ ...test, input: test.input.spec }, roles);
  const values = resolveOptions({ id: test.id, options }, given, warn);
  const flags = listed(designRolesIn(test.input.spec, roles).map(flagOf));
  for (const [name, allowed] of Object.entries((flags && test.designs?.options) || {})) {
    if (!applies(options[name], values) || allowed.includes(values[name] as OptionScalar)) continue;
    const choices = listed(
      allowed.map((value) => `${name}=${value}`),
      "or",
    );
    throw new Refusal(
      remedied(`${name}=${String(values[name])} needs independent rows, so ${test.id} cannot use it with ${flags}.`, {
        words: `leave it out, or set ${choices}`,
        offers: allowed.map((value) => ({ options: { [name]: value } })),
      }),
    );
  }
  return values;
}
