// A request as a command or a script that gives the same result.
import { DRIFT } from "../engine/drift/description.js";
import { dataSources, type PlainRequest } from "../engine/plain-request.js";
import { forSideTables } from "../table/read-options.js";
import type { Source } from "../table/types.js";
import type { StudyOrder } from "./finding.js";
import { commandLine, optionText, runArguments } from "./usage.js";

/** PowerShell also ends a string at a curly quote, and takes an unquoted comma for a list. */
const powerShellWord = (text: string) => (/^[\w/-]+$/.test(text) ? text : `'${text.replace(/['‘’‚‛]/g, "$&$&")}'`);

export function studyArguments(request: PlainRequest, order: StudyOrder): string[] {
  const [, test, ...rest] = runArguments(request);
  if (order.kind !== "screen") {
    const sizes = order.rows ? ["--rows", order.rows.join()] : [];
    return [order.kind, order.tests.join(), ...rest, "--runs", String(order.runs), ...sizes];
  }
  const each = typeof order.each === "string" ? [`--each-${order.each}`] : [`--each=${order.each.value}`];
  const versus = order.versus === undefined ? [] : [`--versus=${order.versus}`];
  return [order.kind, test, ...rest, ...each, ...versus, "--adjust", order.adjust];
}

function driftArguments({ roles, options = {}, ...request }: PlainRequest): string[] {
  const [, , ...rest] = runArguments(request);
  const own = { columns: options.columns, exclude: roles?.exclude as string[], "min-effect": options.minEffect };
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  return [DRIFT.id, ...rest, ...given.map(([flag, value]) => `--${flag}=${optionText(value)}`)];
}

/** `plugin` is the path of the plugin that has the test, if it is not built in. With `order`, the command is a study's. */
export function commandFor(
  request: PlainRequest,
  shell: "posix" | "powershell",
  plugin?: string,
  order?: StudyOrder,
): string {
  const asked = order
    ? studyArguments(request, order)
    : (request.test === DRIFT.id ? driftArguments : runArguments)(request);
  const args = [...asked, ...(plugin === undefined ? [] : ["--plugin", plugin])];
  return shell === "posix" ? commandLine(args) : ["nullbench", ...args.map(powerShellWord)].join(" ");
}

export function libraryCodeFor(request: PlainRequest, plugin?: string): string {
  const { test, files, against, join, tables = {}, reading = {}, ...settings } = request;
  const json = (value: unknown) => JSON.stringify(value);
  const read = (source: Source, choices = reading) => {
    const place = "path" in source && source.revision === undefined ? source.path : source;
    return `await readTable(${[place, ...(Object.keys(choices).length > 0 ? [choices] : [])].map(json).join(", ")})`;
  };
  const data = dataSources({ files, against }).map((source) => read(source));
  const sides = Object.entries(tables).map(
    ([name, path]) => `${json(name)}: ${read({ path }, forSideTables(reading))}`,
  );
  const lines = Object.entries({ ...settings, plugins: plugin && [plugin] })
    .filter(([, value]) => value !== undefined && json(value) !== "{}")
    .map(([name, value]) => `  ${name}: ${json(value)},`);
  return [
    'import { readTable, run } from "nullbench";',
    "",
    `const data = ${data.length > 1 ? `[${data.join(", ")}]` : data[0]};`,
    `const result = await run(${json(test)}, data, {`,
    ...lines,
    ...(join === undefined ? [] : [`  join: ${read({ path: join }, forSideTables(reading))},`]),
    ...(sides.length > 0 ? [`  tables: { ${sides.join(", ")} },`] : []),
    "});",
    "console.log(result.verdict);",
    "",
  ].join("\n");
}
