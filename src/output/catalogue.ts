// `list` and `describe` as a terminal shows them.
import { originText, QUESTIONS, type TestDescription } from "../contract/description.js";
import { describeCondition, describeValues } from "../contract/resolve-options.js";
import { alignColumns, wrap } from "./columns.js";
import { creditsOf } from "./text.js";
import { optionText, roleUsage } from "./usage.js";

const otherNamesOf = ({ otherNames = [] }: TestDescription, indent?: string) =>
  otherNames.length > 0 ? wrap(`Also: ${otherNames.join(", ")}.`, indent) : [];

export function listText(tests: readonly TestDescription[]): string {
  const lines = alignColumns(
    tests.map(({ id, family, title, plugin }) => [
      id,
      family,
      plugin ? `${title} (from ${originText(plugin)})` : title,
    ]),
    "  ",
  );
  const sections = Object.entries(QUESTIONS).flatMap(([question, heading]) => {
    const own = tests.flatMap((test, index) =>
      test.question === question ? [lines[index], ...otherNamesOf(test, "      ")] : [],
    );
    return own.length === 0 ? [] : [[heading, ...own].join("\n")];
  });
  return [...sections, 'For the options of one, run "nullbench describe <test-id>".'].join("\n\n");
}

const entry = (heading: string, help: string) => [`  ${heading}`, ...wrap(help, "      ")];

export function descriptionText(test: TestDescription): string {
  const { input, guide } = test;
  const roles = input.roles.flatMap((role) =>
    entry(roleUsage(role) + (role.required ? "  (required)" : ""), role.help),
  );
  const tables = input.tables.flatMap(({ name, help, required }) =>
    entry(`--table ${name}=FILE${required ? "  (required)" : ""}`, help),
  );
  const options = Object.entries(test.options).flatMap(([name, spec]) => {
    const condition = spec.when ? ` It matters only when ${describeCondition(spec)}.` : "";
    return entry(
      `--set ${name}=${spec.required ? "...  (required)" : optionText(spec.default)}`,
      `${spec.help} Takes ${describeValues(spec)}.${condition}`,
    );
  });
  const sections = [
    [`${test.id}: ${test.title}`, ...wrap(test.summary), ...otherNamesOf(test)],
    guide ? ["When to use it", ...wrap(guide.use, "  ")] : [],
    guide ? ["Assumptions", ...guide.assumptions.flatMap((assumption) => wrap(assumption, "  "))] : [],
    ["Input", ...wrap(input.summary, "  "), ...roles, ...tables],
    options.length > 0 ? ["Options, with their defaults", ...options] : [],
    creditsOf(test).flatMap((credit) => wrap(credit)),
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? [lines.join("\n")] : [])).join("\n\n");
}
