// The pages of docs/tests, in Markdown, from the tests' declarations.
import { QUESTIONS, type TestDescription } from "../contract/description.js";
import { describeCondition, describeValues } from "../contract/resolve-options.js";
import { citationOf } from "./text.js";
import { commandLine, exampleArguments, optionText, roleUsage } from "./usage.js";

const GENERATED = "<!-- Generated from the tests' declarations by `npm run docs`. Edit those, not this page. -->";

const code = (text: string) => (text === "" ? "none" : `\`${text}\``);
const bullets = (items: readonly string[]) => items.map((item) => `- ${item}`).join("\n");

function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [heads, heads.map(() => "---"), ...rows].map(line).join("\n");
}

function inputSection({ input }: TestDescription): string[] {
  const rows = [
    ...input.roles.map((role) => ({ ...role, flag: roleUsage(role) })),
    ...input.tables.map((side) => ({ ...side, flag: `--table ${side.name}=FILE` })),
  ].map(({ flag, help, required }) => [code(flag), required ? `${help} Required.` : help]);
  return ["## Input", input.summary, table(["Flag", "Meaning"], rows)];
}

function optionSection({ options }: TestDescription): string[] {
  const rows = Object.entries(options).map(([name, spec]) => {
    const help = spec.when ? `${spec.help} Only when ${describeCondition(spec)}.` : spec.help;
    return [code(name), spec.required ? "required" : code(optionText(spec.default)), describeValues(spec), help];
  });
  return rows.length === 0 ? [] : ["## Options", table(["Name", "Default", "Takes", "Meaning"], rows)];
}

function exampleSection({ id, example }: TestDescription): string[] {
  if (!example) return [];
  const command = commandLine(exampleArguments(id, example, "examples/data"));
  return ["## Example", `\`\`\`sh\n${command}\n\`\`\``, `The data are synthetic. ${example.shows}`];
}

function testPage(test: TestDescription): string {
  const { guide } = test;
  const details = Object.entries(guide?.details ?? {}).map(([keys, meaning]) => [
    keys.split(", ").map(code).join(", "),
    meaning,
  ]);
  return [
    ...[GENERATED, `# ${test.title}`, `\`${test.id}\`: ${test.summary}`],
    ...(test.otherNames ? [`Other names and forms: ${test.otherNames.join(", ")}.`] : []),
    ...(guide ? ["## When to use it", guide.use, "## Assumptions", bullets(guide.assumptions)] : []),
    ...exampleSection(test),
    ...inputSection(test),
    ...optionSection(test),
    ...(guide
      ? ["## Result", `\`statistic\`: ${guide.statistic}`, table(["Key of `details`", "Meaning"], details)]
      : []),
    ...(guide ? ["## How to read the charts", bullets(guide.charts)] : []),
    ...(test.citation ? ["## Citation", citationOf(test.citation)] : []),
    ...(test.variants ?? []).map(
      (variant) =>
        `${variant.method ? `For ${variant.method}` : `When ${describeCondition(variant)}`}: ${citationOf(variant.citation)}`,
    ),
  ]
    .join("\n\n")
    .concat("\n");
}

function indexPage(tests: readonly TestDescription[]): string {
  const sections = Object.entries(QUESTIONS).flatMap(([question, heading]) => {
    const rows = tests
      .filter((test) => test.question === question)
      .map(({ id, summary }) => [`[\`${id}\`](${id}.md)`, summary]);
    return rows.length === 0 ? [] : [`## ${heading}`, table(["Test", "What it is for"], rows)];
  });
  return `${[GENERATED, "# The tests", ...sections].join("\n\n")}\n`;
}

/** By file name. */
export function testPages(tests: readonly TestDescription[]): Record<string, string> {
  return {
    "README.md": indexPage(tests),
    ...Object.fromEntries(tests.map((test) => [`${test.id}.md`, testPage(test)])),
  };
}
