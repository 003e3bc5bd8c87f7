// Asks what a screen, a calibration or a power study is to do.
import * as vscode from "vscode";
import type { TestDescription } from "../src/contract/description.js";
import type { Each } from "../src/engine/studies/types.js";
import { namesIn } from "../src/input/roles.js";
import type { StudyOrder } from "../src/output/finding.js";
import { countsIn, ungrouped } from "../src/panel/counts.js";
import { groupsOf, type PanelState } from "../src/panel/state.js";
import { inert } from "./notices.js";
import { STAY_OPEN } from "./pickers.js";

const DEFAULT_RUNS = { calibrate: 1000, power: 200 };

const ADJUSTMENTS = [
  { label: "Holm", detail: "Keeps the chance of any false alarm at the level.", adjust: "holm" },
  {
    label: "Benjamini-Hochberg",
    detail: "Keeps the share of false alarms among the findings at the level. Finds more.",
    adjust: "bh",
  },
] as const;

export async function askForScreen({ inspected, form }: PanelState): Promise<StudyOrder | undefined> {
  const tables = inspected?.tables ?? [];
  const used = new Set(Object.values(form.roles).flatMap(namesIn));
  const splitters = (tables[0]?.columns ?? []).filter(({ name, levels = [] }) => levels.length > 1 && !used.has(name));
  const { blocks, levels = [] } = form.roles;
  const paired = blocks?.flat() ?? (levels.length > 2 ? levels : groupsOf({ inspected, form })) ?? [];
  const ways: (vscode.QuickPickItem & { each: Each; versus?: string })[] = [
    {
      label: "Each column",
      description: form.roles.blocks
        ? "of the later blocks, against the first block"
        : "of those that are ticked in the form",
      each: "column",
    },
    { label: "Each pair", description: form.roles.blocks ? "of the blocks' columns" : "of the groups", each: "pair" },
    ...(tables.length > 2
      ? [{ label: "Each file", description: `against ${inert(tables[0].name)}`, each: "file" as const }]
      : []),
    ...splitters.map(({ name, levels = [] }) => ({
      label: `Each value of ${inert(name)}`,
      description: `${levels.length} values`,
      each: { value: name },
    })),
    ...(paired.length > 2 ? paired : []).map((versus) => ({
      label: `Each pair with ${inert(versus)}`,
      each: "pair" as const,
      versus,
    })),
  ];
  const way = await vscode.window.showQuickPick(ways, { ...STAY_OPEN, title: "Screen: one test for…" });
  const chosen =
    way &&
    (await vscode.window.showQuickPick(ADJUSTMENTS, {
      ...STAY_OPEN,
      title: "Screen: adjust for the number of tests by…",
    }));
  return chosen && { kind: "screen", each: way.each, versus: way.versus, adjust: chosen.adjust };
}

function oneCount(typed: string): number[] | undefined {
  const counts = countsIn(ungrouped(typed));
  return counts?.length === 1 ? counts : undefined;
}

/** Whole numbers above 0, or nothing if the user backs out. */
async function askForCounts(
  options: vscode.InputBoxOptions,
  read: (typed: string) => number[] | undefined,
  hint: string,
): Promise<number[] | undefined> {
  const validateInput = (typed: string) => (read(typed) ? undefined : hint);
  const typed = await vscode.window.showInputBox({ ...STAY_OPEN, ...options, validateInput });
  return typed === undefined ? undefined : read(typed);
}

export async function askForStudy(
  kind: "calibrate" | "power",
  { test, form }: PanelState,
  catalogue: readonly TestDescription[],
): Promise<StudyOrder | undefined> {
  const title = kind === "power" ? "Estimate power" : "Check false alarms";
  const rolesOf = ({ input }: TestDescription) => input.roles.map(({ name }) => name);
  const needed = test.input.roles.filter(({ name, design }) => !design || namesIn(form.roles[name]).length > 0);
  const takesTheSame = (other: TestDescription) =>
    other.id !== test.id &&
    other.question === test.question &&
    needed.every(({ name }) => rolesOf(other).includes(name));
  const items = [test, ...catalogue.filter(takesTheSame)].map(({ id, title }) => ({
    label: inert(title),
    description: id,
    picked: id === test.id,
  }));
  const placeHolder = "Press Enter, or tick more tests to compare them side by side";
  const picked = await vscode.window.showQuickPick(items, {
    ...STAY_OPEN,
    title,
    placeHolder,
    canPickMany: true,
    matchOnDescription: true,
  });
  if (!picked?.length) return undefined;

  const sizes = {
    title,
    prompt: "Rows per group to try, such as 20, 50. Leave it empty for a few that suit the data.",
  };
  const rows = kind === "power" ? await askForCounts(sizes, countsIn, "Type whole numbers, such as 20, 50.") : [];
  if (!rows) return undefined;
  const count = {
    title,
    prompt: "How many runs? Four times as many halve the interval.",
    value: String(DEFAULT_RUNS[kind]),
  };
  const [runs] = (await askForCounts(count, oneCount, "Type a whole number, such as 200.")) ?? [];
  return runs
    ? { kind, tests: picked.map(({ description }) => description), runs, rows: rows.length > 0 ? rows : undefined }
    : undefined;
}
