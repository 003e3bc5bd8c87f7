import * as vscode from "vscode";
import { byQuestion, originText, QUESTIONS, type TestDescription } from "../src/contract/description.js";
import { SCREEN_REASON } from "../src/engine/advice/screening.js";
import { type Assessed, bestOffers, type Suggestion } from "../src/engine/advice/suggest.js";
import type { SuggestionAfterSteps } from "../src/engine/advice/suggest-steps.js";
import { namesIn } from "../src/input/roles.js";
import type { StudyOrder } from "../src/output/finding.js";
import { wordsFor } from "../src/panel/words.js";
import { Refusal } from "../src/refusal.js";
import { commitsOf, pinnedRevision } from "../src/table/git.js";
import { listed } from "../src/wording.js";
import { requireTrustForGit } from "./analysis-files.js";
import { inert, messageOf } from "./notices.js";

interface Item<Value> extends vscode.QuickPickItem {
  readonly value?: Value;
}

type Assess = (signal: AbortSignal) => Promise<readonly Assessed[]>;

const FILE_FILTERS = {
  "Data files": [
    "csv",
    "tsv",
    "tab",
    "psv",
    "txt",
    "dat",
    "gz",
    "xlsx",
    "parquet",
    "arrow",
    "feather",
    "json",
    "jsonl",
    "ndjson",
    "npy",
    "sav",
  ],
  "All files": ["*"],
};

/** A panel takes the focus back a moment after one list closes, which would close the next. */
export const STAY_OPEN = { ignoreFocusOut: true };

export const heading = (label: string) => ({ label, kind: vscode.QuickPickItemKind.Separator });

/** A list that opens at once, and that `fill` may fill more than once. Its signal is aborted when the list closes. */
function pickLive<Value>(
  texts: Pick<vscode.QuickPick<never>, "title" | "placeholder">,
  fill: (show: (items: Item<Value>[]) => void, signal: AbortSignal) => Promise<void>,
): Promise<Value | undefined> {
  const picker = vscode.window.createQuickPick<Item<Value>>();
  Object.assign(picker, texts, STAY_OPEN, {
    busy: true,
    matchOnDescription: true,
    matchOnDetail: true,
    keepScrollPosition: true,
  });
  const closing = new AbortController();
  return new Promise<Value | undefined>((resolve, reject) => {
    picker.onDidAccept(() => picker.selectedItems.length > 0 && resolve(picker.selectedItems[0].value));
    picker.onDidHide(() => resolve(undefined));
    picker.show();
    const show = (items: Item<Value>[]) => {
      if (closing.signal.aborted) return;
      const [active] = picker.activeItems;
      picker.items = items;
      if (active) picker.activeItems = items.filter(({ value }) => value === active.value);
    };
    fill(show, closing.signal).then(() => closing.signal.aborted || (picker.busy = false), reject);
  }).finally(() => {
    closing.abort();
    picker.dispose();
  });
}

function testItems(tests: readonly TestDescription[], detailOf: (test: TestDescription) => string) {
  return Object.entries(QUESTIONS).flatMap(([question, title]): Item<TestDescription>[] => {
    const items = tests
      .filter((test) => test.question === question)
      // A search passes over the headings, so each item names its question too.
      .map((test) => ({
        value: test,
        label: inert(test.title),
        description: inert(
          [
            test.id,
            ...(test.otherNames ?? []),
            test.family,
            question,
            ...(test.plugin ? [`from ${originText(test.plugin)}`] : []),
          ].join(" · "),
        ),
        detail: detailOf(test),
      }));
    return items.length > 0 ? [heading(title), ...items] : [];
  });
}

/** Asks which test to run on these files. Once they are read, a test that cannot run on them says why. */
export function pickTest(catalogue: Promise<readonly TestDescription[]>, fileNames: readonly string[], assess: Assess) {
  const several = fileNames.length > 1;
  const texts = {
    title: several ? `Compare ${fileNames.join(" with ")}` : `Test ${fileNames[0]}`,
    placeholder: "Pick a test, or search by name, method or question",
  };
  return pickLive<TestDescription>(texts, async (show, signal) => {
    const tests = await catalogue;
    show(testItems(tests, ({ summary }) => inert(summary)));
    // A file that cannot be read is explained in the panel, where that can be mended.
    const assessed = await assess(signal).catch(() => []);
    const obstacles = new Map(assessed.map(({ test, obstacle }) => [test.id, obstacle]));
    const detailOf = (test: TestDescription) => {
      const obstacle = obstacles.get(test.id);
      return obstacle ? `$(circle-slash) Not as it stands: ${inert(wordsFor(test)(obstacle))}` : inert(test.summary);
    };
    show(testItems(tests, detailOf));
  });
}

/** `Do "old" and "new" differ?`, as far as the roles tell. */
function questionOf({ question }: TestDescription, { roles }: Suggestion): string {
  const few = (names: readonly string[]) => listed(names, "and", 3);
  const given = roles.given?.length ? `, allowing for ${few(roles.given)}` : "";
  const design = [
    roles.subject && `, with ${roles.subject} as the subject`,
    roles.strata && `, within each ${few(roles.strata)}`,
    roles.series && `, along ${roles.series}`,
  ]
    .filter(Boolean)
    .join("");
  // Labels that are numbers say nothing without their column's name.
  const { group, levels = [] } = roles;
  const named = levels.every((level) => /^[\d.-]+$/.test(level)) ? `${group} ${few(levels)}` : few(levels);
  const groups = levels.length > 3 ? `the ${levels.length} groups of ${group}` : named;
  if (question === "two-sample" && roles.levels) return `Do ${groups} differ${given}${design}?`;
  if (question !== "independence") return QUESTIONS[question];
  return `Are ${few(namesIn(roles.blocks ?? roles.columns))} related${given}${design}?`;
}

function withBestOffers(first: readonly Suggestion[], assessed: readonly Assessed[], fileNames: readonly string[]) {
  try {
    return [...first, ...bestOffers(assessed, fileNames)];
  } catch (error) {
    if (first.length > 0 && error instanceof Refusal) return first;
    throw error;
  }
}

/** Offers a few analyses that are ready to run, and a way to all the tests. With none, it offers to show what is in the way. */
export function pickSuggestion(
  catalogue: Promise<readonly TestDescription[]>,
  fileNames: readonly string[],
  advise: (signal: AbortSignal) => Promise<{ assessed: readonly Assessed[]; afterSteps: SuggestionAfterSteps[] }>,
) {
  type Choice =
    | (Suggestion & Partial<SuggestionAfterSteps> & { readonly test: TestDescription; readonly order?: StudyOrder })
    | { readonly test: TestDescription; readonly blocked: true }
    | "another";
  const texts = { title: `Analyze ${fileNames.join(" against ")}`, placeholder: "What do you want to know?" };
  return pickLive<Choice>(texts, async (show, signal) => {
    const another = { value: "another" as const, label: "Choose from all tests…" };
    try {
      const { assessed, afterSteps } = await advise(signal);
      const items = withBestOffers(afterSteps, assessed, fileNames).flatMap((offer) => {
        const { test } = assessed.find((entry) => entry.test.id === offer.id)!;
        const origin = test.plugin ? [`from ${originText(test.plugin)}`] : [];
        const description = inert(
          [test.title, ...(offer.options.standardize ? ["standardized"] : []), ...origin].join(" · "),
        );
        const run = { value: { ...offer, test }, label: inert(questionOf(test, offer)), description };
        if (!offer.screen) return { ...run, detail: inert(offer.reason) };
        const { options, ...order } = offer.screen;
        const screen = { ...run.value, options, order: { kind: "screen" as const, ...order } };
        return [
          { ...run, detail: inert(offer.reason) },
          { value: screen, label: "Which columns differ?", description: test.title, detail: SCREEN_REASON },
        ];
      });
      show([...items, heading(""), another]);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const [test] = byQuestion(await catalogue);
      const detail = inert(wordsFor(test)(messageOf(error)));
      show([
        { value: { test, blocked: true }, label: "See what is in the way, and mend it", detail },
        heading(""),
        another,
      ]);
    }
  });
}

export function pickExample(catalogue: Promise<readonly TestDescription[]>) {
  const texts = { title: "Open an example", placeholder: "Pick a test, to see it at work on made-up data" };
  return pickLive<TestDescription>(texts, async (show) => {
    const bundled = (await catalogue).filter(({ example, plugin }) => example && !plugin);
    show(testItems(bundled, ({ example }) => example?.shows ?? ""));
  });
}

/** Gives a commit's hash whatever was picked, so that a result says for good what it was compared with. */
export async function pickRevision(uris: readonly vscode.Uri[]): Promise<string | undefined> {
  if (uris.length !== 1 || uris[0].scheme !== "file")
    throw new Refusal("One saved file can be compared with its git revision. Open or select one.");
  requireTrustForGit();
  const texts = { title: "Compare with a git revision", placeholder: "Pick the earlier version" };
  const picked = await pickLive<string>(texts, async (show) => {
    const commits = await commitsOf(uris[0].fsPath);
    show([
      { value: "HEAD", label: "HEAD", description: "the last commit" },
      { value: "", label: "A branch, a tag or another revision…" },
      heading("Commits that changed the file"),
      ...commits.map(({ hash, date, subject }) => ({
        value: hash,
        label: inert(subject),
        description: `${hash} · ${date}`,
      })),
    ]);
  });
  const box = { ...STAY_OPEN, title: texts.title, prompt: "Such as main, v1.0 or HEAD~3." };
  const revision = picked === "" ? (await vscode.window.showInputBox(box))?.trim() : picked;
  return revision ? pinnedRevision(uris[0].fsPath, revision) : undefined;
}

/** The two files, with the old version first. */
export async function pickOlder(uris: readonly vscode.Uri[]): Promise<vscode.Uri[] | undefined> {
  const items = uris.map((uri, place) => ({
    label: inert(vscode.workspace.asRelativePath(uri)),
    ordered: [uri, uris[1 - place]],
  }));
  return (await vscode.window.showQuickPick(items, { ...STAY_OPEN, title: "Which is the old version?" }))?.ordered;
}

export async function pickFiles(title: string, canSelectMany: boolean, near?: vscode.Uri): Promise<vscode.Uri[]> {
  const defaultUri = near && near.scheme !== "untitled" ? vscode.Uri.joinPath(near, "..") : undefined;
  return (await vscode.window.showOpenDialog({ title, canSelectMany, defaultUri, filters: FILE_FILTERS })) ?? [];
}
