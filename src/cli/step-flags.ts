// The flags that prepare the table.
import { type Command, InvalidArgumentError } from "commander";
import type { PlainRequest } from "../engine/plain-request.js";
import { splitList } from "../lists.js";
import { parseCondition, STEP_HELP, STEP_NAMES, type Steps, stepsIn } from "../table/prepare/steps.js";
import { assignments, type Flags, joined, once } from "./flags.js";

interface Filters {
  readonly where?: Record<string, string>;
  readonly conditions?: readonly string[];
}

function filters(text: string, earlier: Filters = {}): Filters {
  const operator = parseCondition(text)?.operator;
  if (!operator) throw new InvalidArgumentError("Write it as name=value, or with !=, <, <=, > or >=.");
  return operator === "="
    ? { ...earlier, where: assignments(text, earlier.where) }
    : { ...earlier, conditions: [...(earlier.conditions ?? []), text] };
}

const PARSERS = {
  switch: undefined,
  file: once,
  text: once,
  list: joined,
  formulas: assignments,
  bounds: assignments,
  conditions: filters,
};

export function addStepFlags(command: Command): Command {
  command.optionsGroup(
    "Preparing the table (the steps apply in this order; --derive, --where and --cut may be repeated):",
  );
  for (const { flag, help, shape } of Object.values(STEP_HELP)) {
    const parse = PARSERS[shape] as ((value: string, earlier: unknown) => unknown) | undefined;
    if (parse) command.option(flag, help, parse);
    else command.option(flag, help);
  }
  return command;
}

export function stepsFrom(flags: Flags): Steps & Pick<PlainRequest, "where"> {
  const { where, conditions } = (flags.where ?? {}) as Filters;
  const cuts = Object.entries((flags.cut ?? {}) as Record<string, string>);
  const cut = Object.fromEntries(cuts.map(([name, bounds]) => [name, splitList(bounds)]));
  return {
    ...stepsIn({ ...Object.fromEntries(STEP_NAMES.map((name) => [name, flags[name]])), conditions, cut }),
    where,
  };
}
