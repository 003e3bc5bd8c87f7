import { type Context, fairCoinCdf } from "nullbench/plugin";
import { lowestOdds } from "nullbench/unstable";
import { chooseCalibration } from "../laws/calibration.js";
import { sidedInterval, sidedPValue } from "../laws/sides.js";
import { curvePValue } from "./independent.js";
import { type Counts, type Finding, oddsRatio, type Settings, ZERO_CELL } from "./table.js";

/** Each subject's table has one count in each row. */
export function mcNemar(subjects: Iterable<Counts>, settings: Settings, { warn }: Pick<Context, "warn">): Finding {
  const { alternative, method, correction } = settings;
  let [u, v] = [0, 0];
  for (const [[inX], [inY]] of subjects) {
    u += Number(inX > inY);
    v += Number(inY > inX);
  }
  const added = u * v === 0 ? 0.5 : 0;
  if (added > 0) warn(ZERO_CELL);
  const interval = sidedInterval(settings, (side, tail) =>
    side < 0 ? lowestOdds(u, v, tail) : v === 0 ? null : 1 / lowestOdds(v, u, tail),
  );
  const effect = oddsRatio("Paired odds ratio", (u + added) / (v + added), interval);

  const ways = method === "auto" ? (["exact", "asymptotic"] as const) : (["asymptotic"] as const);
  const calibration = chooseCalibration(
    settings.calibration,
    ways,
    `McNemar's ${method === "auto" ? "" : "chi-squared "}test`,
  );
  const discordant = [u, v];
  if (calibration === "exact") {
    const pValue = sidedPValue(alternative, { less: fairCoinCdf(u, u + v), greater: fairCoinCdf(v, u + v) });
    return { statistic: u, pValue, effect, details: { method: "mcnemar", calibration, discordant } };
  }
  const statistic = u === v ? 0 : (Math.abs(u - v) - Number(correction)) ** 2 / (u + v);
  const pValue = u + v === 0 ? 1 : curvePValue(statistic, 1, u - v, alternative);
  return { statistic, pValue, effect, details: { method: "chi-squared", calibration, df: 1, discordant } };
}
