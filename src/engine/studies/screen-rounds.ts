// A screen with resamples=auto: how far each row draws, given how many rows there are and how they will be adjusted.
import { asksToStopEarly, mayStopEarly } from "../../contract/auto-resamples.js";
import type { TestDescription } from "../../contract/description.js";
import { benjaminiHochberg } from "../../numerics/multiplicity.js";
import { counted } from "../../wording.js";
import type { Engine, JobControl } from "../jobs.js";
import { makeRuns } from "./conduct.js";
import type { RunOutcome, RunsRequest, ScreenPlan } from "./jobs.js";
import { isAnswered, pValueOf } from "./tally.js";
import type { Adjustment } from "./types.js";

const EXCEEDANCES = 5;
const FIRST_ROUND = 1024;
const GROWTH = 4;

/** The options that stop the draws, which every row's request repeats. Nothing, unless `resamples` is `auto`. */
export function stoppingOptions(
  test: TestDescription,
  { material: { options, alpha }, rows }: ScreenPlan,
  adjust: Adjustment,
) {
  if (!asksToStopEarly(test.options, options) || !mayStopEarly(test.options, options)) return undefined;
  const exceedances = typeof options.exceedances === "number" ? options.exceedances : EXCEEDANCES;
  const enough =
    adjust === "holm" ? Math.ceil((2 * rows.length) / alpha) - 1 : Math.ceil((exceedances * rows.length) / alpha);
  const chosen = Math.min(Math.max(enough, 999), test.options.maxResamples.max!);
  return { exceedances, maxResamples: typeof options.maxResamples === "number" ? options.maxResamples : chosen };
}

const isOpen = (outcome: RunOutcome) => isAnswered(outcome) && outcome.isOpen === true;

/** The open rows that Benjamini and Hochberg's rule does not reject yet. A bound can only fall, so the others may retire. */
function undecided(outcomes: readonly RunOutcome[], alpha: number): number[] {
  const answered = outcomes.flatMap((outcome, place) => (isAnswered(outcome) ? [{ outcome, place }] : []));
  const adjusted = benjaminiHochberg(answered.map(({ outcome }) => pValueOf(outcome)));
  return answered.filter(({ outcome }, at) => isOpen(outcome) && adjusted[at] > alpha).map(({ place }) => place);
}

/**
 * All rows draw a little, and then those that are still open draw more, round after round. So each round has a known
 * number of rows of about equal cost, and its progress and time left can be trusted.
 */
export async function screenInRounds(
  engine: Engine,
  { rows, ...plan }: ScreenPlan & Pick<RunsRequest, "test" | "threads">,
  adjust: Adjustment,
  control: JobControl,
): Promise<RunOutcome[]> {
  const { alpha, options } = plan.material;
  const most = options.maxResamples as number;
  const outcomes: RunOutcome[] = [];
  for (
    let places = [...rows.keys()], after = 0, upTo = FIRST_ROUND;
    places.length > 0;
    [after, upTo] = [upTo, GROWTH * upTo]
  ) {
    if (2 * upTo > most) upTo = most;
    const variations = places.map((place) => ({ kind: "row", request: rows[place].request, upTo, after }) as const);
    const material = { ...plan.material, options: { ...options, resamples: upTo } };
    const cost =
      after > 0
        ? await engine.submit("costOfRuns", { test: plan.test, material, variations: variations.slice(0, 1) }, control)
        : plan.cost;
    const stage =
      after > 0 ? `Resampling further for ${counted(places.length, "test")}` : `Running ${plan.test}, first round`;
    const onProgress: JobControl["onProgress"] = (progress) => control.onProgress?.({ ...progress, stage });
    const [own] = await makeRuns(engine, [{ ...plan, cost, variations }], { ...control, onProgress });
    // A round that is refused, as for its memory, leaves the row with the bound that it had.
    const wentOn = new Map(
      places.flatMap((place, at) => (after === 0 || isAnswered(own[at]) ? [[place, own[at]] as const] : [])),
    );
    for (const [place, outcome] of wentOn) outcomes[place] = outcome;
    const open = adjust === "bh" ? undecided(outcomes, alpha) : places.filter((place) => isOpen(outcomes[place]));
    places = upTo < most ? open.filter((place) => wentOn.has(place)) : [];
  }
  return outcomes;
}
