import { binomialTail } from "./distributions.js";
import { sigmoid } from "./learning/logits.js";
import { rootOf } from "./root.js";

/** The lower end of Clopper and Pearson's interval, as odds. */
export function lowestOdds(wins: number, losses: number, tail: number): number {
  if (wins === 0) return 0;
  return Math.exp(
    rootOf((log) => tail - binomialTail(wins, wins + losses, sigmoid(log)), Math.log(wins / (losses + 1))),
  );
}
