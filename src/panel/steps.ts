// The steps of preparing as the form holds them: for each, what would follow its flag each time that it is given.
import { splitList } from "../lists.js";
import { stepValues } from "../output/steps-text.js";
import { Refusal } from "../refusal.js";
import { STEP_HELP, STEP_NAMES, type StepName, type Steps, stepsIn } from "../table/prepare/steps.js";
import { quoted } from "../wording.js";

/** The joined file is kept among the form's side tables, under a name that no test can have. */
export const JOINED = "the joined table";

export type TypedSteps = Readonly<Partial<Record<Exclude<StepName, "join">, readonly string[]>>>;

export function typedSteps(steps: Steps): TypedSteps {
  const given = (Object.keys(stepsIn(steps)) as StepName[]).filter((name) => name !== "join");
  return Object.fromEntries(given.map((name) => [name, name === "transpose" ? ["true"] : stepValues(name, steps)]));
}

/** Without what is blank, in a fixed order. */
export function filledSteps(typed: TypedSteps = {}): [StepName, string[]][] {
  return STEP_NAMES.flatMap((name): [StepName, string[]][] => {
    const texts = (name === "join" ? [] : (typed[name] ?? [])).map((text) => text.trim()).filter(Boolean);
    return texts.length > 0 ? [[name, texts]] : [];
  });
}

function assignment(name: StepName, text: string): [string, string] {
  const [, key, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (key !== undefined) return [key.trim(), value.trim()];
  throw new Refusal(
    `${STEP_HELP[name].label}: ${quoted(text)} needs a name and a = before it. ${STEP_HELP[name].help}`,
  );
}

function valueOf(name: StepName, texts: readonly string[]) {
  const { shape } = STEP_HELP[name];
  if (shape === "switch") return true;
  if (shape === "list") return texts.flatMap(splitList).filter(Boolean);
  if (shape === "conditions") return texts;
  if (shape !== "formulas" && shape !== "bounds") return texts[0];
  const entries = texts.map((text) => assignment(name, text));
  if (new Set(entries.map(([key]) => key)).size < entries.length)
    throw new Refusal(`${STEP_HELP[name].label}: a name stands twice. Keep one line for each.`);
  return Object.fromEntries(entries.map(([key, value]) => [key, shape === "bounds" ? splitList(value) : value]));
}

/** Throws a `Refusal` if something is half typed. The key counts only while there is a table to join. */
export function stepsOf(typed: TypedSteps | undefined, joins: boolean): Omit<Steps, "join"> {
  const given = filledSteps(typed).filter(([name]) => joins || name !== "on");
  return Object.fromEntries(given.map(([name, texts]) => [name, valueOf(name, texts)]));
}
