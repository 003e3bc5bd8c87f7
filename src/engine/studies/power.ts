// How often a test rejects on smaller studies, drawn from the user's own data.
import type { Lines } from "../../contract/diagnostics.js";
import { resolveValue } from "../../contract/resolve-options.js";
import { mean } from "../../numerics/vectors.js";
import { Refusal } from "../../refusal.js";
import { warned } from "../../warn.js";
import { formatCount, listed } from "../../wording.js";
import type { Engine, JobControl } from "../jobs.js";
import { makeRuns, requestsFor, runCount, type StudyRequest } from "./conduct.js";
import type { PowerPlan, RunOutcome } from "./jobs.js";
import { commonWarnings, percent, refusalWarnings, stateInterval, tally, usualRefusal } from "./tally.js";
import type { PowerPoint, PowerResult, TestPower } from "./types.js";

export interface PowerRequest extends StudyRequest {
  /** The sizes to try, for most tests in rows per group. Default: up to five, each twice the last, to half the data. */
  readonly rows?: readonly number[];
}

const USUAL_AIM = 0.8;
const DEFAULT_SIZES = { count: 5, smallest: 5, largest: 1000 };

const CAVEAT =
  "This takes the effect seen in these data for the true one. An effect that was noticed because it was large is overstated, and so is its power. The intervals cover only the chance of the draws.";

function askedSizes(given: unknown): number[] | undefined {
  if (given === undefined) return undefined;
  const spec = { type: "integer", min: 1, list: { max: 100 }, default: 1, help: "" } as const;
  return [...new Set([resolveValue("rows", given, spec)].flat() as number[])].sort((a, b) => a - b);
}

function defaultSizes(limit: number): number[] {
  const { count, smallest, largest } = DEFAULT_SIZES;
  const top = Math.min(limit, largest, Math.max(smallest, Math.floor(limit / 2)));
  const halvings = Array.from({ length: count }, (_, step) => Math.round(top / 2 ** step));
  return halvings.filter((size, step) => step === 0 || size >= smallest).reverse();
}

/** Refuses a size that the data do not have. */
function sizeWarnings(sizes: readonly number[], { unit, limit }: PowerPlan): string[] {
  const most = formatCount(limit.size);
  if (sizes[sizes.length - 1] > limit.size) {
    throw new Refusal(
      `No more than ${most} ${unit} can be drawn from ${limit.name}, and --rows asks for ${formatCount(sizes[sizes.length - 1])}. Give sizes up to ${most}.`,
    );
  }
  const large = sizes.filter((size) => 2 * size > limit.size);
  if (large.length === 0) return [];
  return [
    `At ${listed(large.map(formatCount))} ${unit}, the draws share most of the ${most} that there are. They then repeat the answer on the whole data, and the power lies too near 0 or 1.`,
  ];
}

function curveOf(sizes: readonly number[], bySize: readonly RunOutcome[][]): PowerPoint[] {
  return sizes.flatMap((rows, place) => {
    const counts = tally(bySize[place]);
    return counts ? [{ rows, power: counts.rejections / counts.runs, ...counts }] : [];
  });
}

function statePower({ test, unit, curve }: TestPower): string {
  const enough = curve.find((_, place) => curve.slice(place).every(({ power }) => power >= USUAL_AIM));
  const { rows, power, interval } = enough ?? curve[curve.length - 1];
  const figure = `${percent(power)} (95% interval ${stateInterval(interval)})`;
  return enough
    ? `${test} reaches a power of ${figure} with ${formatCount(rows)} ${unit}.`
    : `${test} falls short of ${percent(USUAL_AIM)} power: it has ${figure} with ${formatCount(rows)} ${unit}, the most that were tried.`;
}

function powerChart(tests: readonly TestPower[], alpha: number): Lines {
  const units = listed([...new Set(tests.map(({ unit }) => unit))], "or");
  const along = (curve: readonly PowerPoint[]) => curve.map(({ rows }) => rows);
  return {
    kind: "lines",
    title: "Power against size",
    caption:
      "The share of smaller studies, drawn from these data, in which the test rejects. Each band is a 95% interval. " +
      "With no real effect, a curve would stay near alpha.",
    x: { label: units[0].toUpperCase() + units.slice(1) },
    y: { label: "Power", domain: [0, 1] },
    lines: tests.map(({ test, curve }) => ({
      name: test,
      x: along(curve),
      y: curve.map(({ power }) => power),
      style: "dotted",
    })),
    bands: tests.map(({ test, curve }) => ({
      name: test,
      x: along(curve),
      low: curve.map(({ interval }) => interval[0]),
      high: curve.map(({ interval }) => interval[1]),
    })),
    rules: [
      { axis: "y", value: USUAL_AIM, label: percent(USUAL_AIM) },
      { axis: "y", value: alpha, label: "alpha" },
    ],
  };
}

/** Runs each test `runs` times at each size, on rows drawn from the user's without replacement. */
export async function power(engine: Engine, request: PowerRequest, control: JobControl = {}): Promise<PowerResult> {
  const [runs, asked] = [runCount(request.runs), askedSizes(request.rows)];
  const plans = [];
  for (const own of await requestsFor(engine, request, control))
    plans.push({ ...(await engine.submit("planPower", own, control)), test: own.test, threads: own.threads });
  const sizes = asked ?? defaultSizes(Math.min(...plans.map(({ limit }) => limit.size)));
  const warnings = plans.flatMap((plan) => [...plan.warnings, ...sizeWarnings(sizes, plan)]);

  // The sizes take turns, so that the progress bar moves evenly.
  const variations = Array.from(
    { length: runs * sizes.length },
    (_, item) =>
      ({
        kind: "subsample",
        curtails: true,
        rows: sizes[item % sizes.length],
        run: Math.floor(item / sizes.length),
      }) as const,
  );
  const requests = [];
  for (const { test, material, threads } of plans) {
    const costs = [];
    for (const variation of variations.slice(0, sizes.length))
      costs.push(await engine.submit("costOfRuns", { test, material, variations: [variation] }, control));
    const cost = { seconds: mean(costs.map(({ seconds }) => seconds)), bytes: costs[costs.length - 1].bytes };
    requests.push({ test, material, threads, variations, cost });
  }
  const outcomes = await makeRuns(engine, requests, control);

  const tests = plans.map(({ test, unit, provenance }, place): TestPower => {
    const bySize = sizes.map((rows) => outcomes[place].filter((_, item) => variations[item].rows === rows));
    const curve = curveOf(sizes, bySize);
    if (curve.length === 0) throw new Refusal(`${test} refused every run. ${usualRefusal(bySize[sizes.length - 1])}`);
    warnings.push(
      ...sizes.flatMap((rows, size) => refusalWarnings(test, bySize[size], ` at ${formatCount(rows)} ${unit}`)),
      ...commonWarnings(test, outcomes[place]),
    );
    return { test, unit, curve, provenance };
  });
  const { alpha } = plans[0].material;
  return {
    ...(tests.length === 1 && { curve: tests[0].curve }),
    alpha,
    verdict: tests.map(statePower).join(" "),
    tests,
    ...warned([CAVEAT, ...warnings]),
    diagnostics: request.diagnostics === false ? [] : [powerChart(tests, alpha)],
  };
}
