// Moves the locations and the bandwidth uphill on the training rows' criterion.
import { clamp, columnScales, type Context, extent, type ScoredPoints } from "nullbench/plugin";
import { minimize } from "../../fitting/lbfgs.js";
import { criterionGradient, criterionOf } from "./criterion.js";
import type { Pass, Probe } from "./features.js";
import type { Method } from "./options.js";
import { Region } from "./region.js";

const STAGE = "Tuning the locations";

/** The starting bandwidths to try, as powers of 2 by which the median's square is multiplied. */
const START_EXPONENTS = [-3, -1.5, 0, 1.5, 3];
const MOST_BANDWIDTH_FACTOR = 10;
const MOST_DEVIATIONS = 10;
const LEAST_GAIN = 1e-4;

export interface Tuning {
  readonly probe: Probe;
  readonly initialBandwidth: number;
  /** The criterion at the start and after each step. */
  readonly path: readonly number[];
}

function bestStart(train: ScoredPoints, atMedian: Probe, { bandwidth, regularizer }: Method, pass: Pass) {
  const bandwidths =
    bandwidth === "median" ? START_EXPONENTS.map((exponent) => atMedian.bandwidth * 2 ** (exponent / 2)) : [bandwidth];
  return bandwidths
    .map((bandwidth) => ({ ...atMedian, bandwidth }))
    .map((probe) => ({ probe, criterion: criterionOf(train, probe, regularizer, pass) }))
    .reduce((best, next) => (next.criterion > best.criterion ? next : best));
}

type Ranges = Region["ranges"];
type Tools = Pick<Context, "threads" | "progress">;

/** Bounds on the search's variables: each coordinate's move in starting bandwidths, then the bandwidth's log ratio. */
function boundsOf(ranges: Ranges, start: Probe, median: number, isFixed: boolean): [number, number][] {
  const moves = Array.from(start.locations.values, (place, at) =>
    extent([0, ...ranges[at % ranges.length].map((end) => (end - place) / start.bandwidth)]),
  );
  const [centre, reach] = [Math.log(median / start.bandwidth), Math.log(MOST_BANDWIDTH_FACTOR)];
  return [...moves, isFixed ? [0, 0] : [centre - reach, centre + reach]];
}

function climb(
  train: ScoredPoints,
  atMedian: Probe,
  ranges: Ranges,
  method: Method,
  { threads, progress }: Tools,
): Tuning {
  const pass = { threads, stage: STAGE };
  const { probe: start, criterion: initial } = bestStart(train, atMedian, method, pass);
  const bounds = boundsOf(ranges, start, atMedian.bandwidth, method.bandwidth !== "median");
  const last = bounds.length - 1;

  const probeAt = (point: Float64Array): Probe => {
    const inside = point.map((value, at) => clamp(value, ...bounds[at]));
    const values = start.locations.values.map((place, at) => place + start.bandwidth * inside[at]);
    return { ...start, bandwidth: start.bandwidth * Math.exp(inside[last]), locations: { ...start.locations, values } };
  };
  const objective = (point: Float64Array) => {
    const probe = probeAt(point);
    const { criterion, byLocation, byBandwidth } = criterionGradient(train, probe, method.regularizer, pass);
    const gradient = point.map((value, at) => {
      const [low, high] = bounds[at];
      if (low === high || value < low || value > high) return 0;
      return at === last ? -byBandwidth * probe.bandwidth : -byLocation[at] * start.bandwidth;
    });
    return { value: -criterion, gradient };
  };

  const path = [initial];
  const { point } = minimize(objective, new Float64Array(bounds.length), {
    mostSteps: method.maxIterations,
    progress: (done) => progress(STAGE, done),
    afterStep({ value }, before) {
      path.push(-value);
      return before.value - value < LEAST_GAIN * Math.max(1, Math.abs(value));
    },
  });
  return { probe: probeAt(point), initialBandwidth: start.bandwidth, path };
}

function climbWithin(region: Region, train: ScoredPoints, atMedian: Probe, method: Method, tools: Tools): Tuning {
  const start = { ...atMedian, locations: region.confine(atMedian.locations) };
  const boxed = climb(train, start, region.ranges, method, tools);
  // The columns' ranges alone leave empty corners and gaps.
  const probe = { ...boxed.probe, locations: region.confine(boxed.probe.locations) };
  const criterion = criterionOf(train, probe, method.regularizer, { threads: tools.threads, stage: STAGE });
  const [initial] = boxed.path;
  if (criterion > initial) return { ...boxed, probe, path: boxed.path.with(-1, criterion) };
  return { ...boxed, probe: { ...start, bandwidth: boxed.initialBandwidth }, path: [initial] };
}

/**
 * `atMedian` holds the starting locations, and the training rows' median distance as its bandwidth. The paper's search
 * comes first, and stands if it ends among the rows. Otherwise it is made again, and held there.
 */
export function tune(train: ScoredPoints, atMedian: Probe, method: Method, tools: Tools): Tuning {
  const region = new Region(train.points);
  const { deviations } = columnScales(train.points);
  const roomy = region.ranges.map(([low, high], k) => {
    const room = MOST_DEVIATIONS * deviations[k];
    return [low - room, high + room] as const;
  });
  const free = climb(train, atMedian, roomy, method, tools);
  const { locations } = free.probe;
  const isUsers = method.table && method.maxIterations === 0;
  return isUsers || region.confine(locations) === locations
    ? free
    : climbWithin(region, train, atMedian, method, tools);
}
