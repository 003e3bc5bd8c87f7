// Chatterjee's coefficient, with the variance of his theorem 2.2, which allows for ties in y.
import { normalTail, type Random, randomRanks } from "nullbench/plugin";
import { radixOrder } from "nullbench/unstable";
import type { Coefficient } from "./coefficient.js";

export function xi(x: Float64Array, y: Float64Array, random: Random): Coefficient {
  const n = x.length;
  const [byY, placeInX] = [radixOrder(y), randomRanks(x, random)];
  // The paper's r, in the order of x; and its sums S, Σ w u², Σ (v + (n - i) u)² and Σ w u.
  const atMost = new Float64Array(n);
  let [spread, squares, mixed, plain, running] = [0, 0, 0, 0, 0];
  for (let start = 0, end = 1; start < n; start = end++) {
    while (end < n && y[byY[end]] === y[byY[start]]) end++;
    for (let i = start + 1; i <= end; i++) {
      atMost[placeInX[byY[i - 1]] - 1] = end;
      spread += (n - start) * start;
      squares += (2 * n - 2 * i + 1) * end * end;
      plain += (2 * n - 2 * i + 1) * end;
      mixed += ((running += end) + (n - i) * end) ** 2;
    }
  }
  let jumps = 0;
  for (let at = 1; at < n; at++) jumps += Math.abs(atMost[at] - atMost[at - 1]);
  const value = 1 - (n * jumps) / (2 * spread);
  // A y with two values has exactly 1, and when one of them is rare the sums cancel to rounding.
  const isBinary = new Set(atMost).size === 2;
  const variance = isBinary ? 1 : (n * n * squares - 2 * n * mixed + plain * plain) / spread ** 2;
  return { value, calibration: "asymptotic", pValue: normalTail(value * Math.sqrt(n / variance)) };
}
