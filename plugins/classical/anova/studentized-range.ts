// The law of the range of k normal means over an independent estimate of their deviation. Both of its integrals have
// smooth integrands that fall off quickly, so the trapezoid rule is good to about ten digits, in the far tail too.
import { normalDensity, normalTail, SMALLEST_P_VALUE } from "nullbench/plugin";
import { logGamma, rootOf } from "nullbench/unstable";
import { studentCritical } from "../laws/sides.js";

const STEP = 1 / 8;
const REACH = 9;
const NEGLIGIBLE = 1e-14;
// Beyond this the tail is below the smallest number.
const WIDEST = 60;

/** The chance that the range of so many standard normal values exceeds `width`. */
function rangeTail(width: number, means: number): number {
  if (width > WIDEST) return 0;
  let total = 0;
  for (let top = width / 2 - REACH; top < width / 2 + REACH; top += STEP) {
    const below = normalTail(-top);
    const farBelow = Math.min(1, normalTail(width - top) / below);
    total -= normalDensity(top) * below ** (means - 1) * Math.expm1((means - 1) * Math.log1p(-farBelow));
  }
  return means * STEP * total;
}

export class StudentizedRange {
  /** `rangeTail` by the logarithm of the width. All pairs and degrees of freedom use one lattice, and so share these. */
  private readonly tails = new Map<number, number>();
  private readonly criticals = new Map<string, number>();

  constructor(private readonly means: number) {}

  private tailAt(logWidth: number): number {
    const tail = this.tails.get(logWidth) ?? rangeTail(Math.exp(logWidth), this.means);
    this.tails.set(logWidth, tail);
    return tail;
  }

  tail(q: number, df: number): number {
    if (q <= 0) return 1;
    const step = 2 ** -Math.ceil(Math.log2(Math.max(16, Math.sqrt(8 * df))));
    const logScale = Math.log(2 * step) + (df / 2) * (Math.log(df / 2) - 1) - logGamma(df / 2);
    const term = (place: number) => {
      const logDeviation = place * step - Math.log(q);
      return Math.exp(logScale + df * (logDeviation - Math.expm1(2 * logDeviation) / 2)) * this.tailAt(place * step);
    };
    const peak = Math.round((Math.log(q) - Math.log1p((q * q) / (2 * df)) / 2) / step);
    let total = term(peak);
    for (const direction of [1, -1]) {
      for (let place = peak + direction, last = Infinity; last > NEGLIGIBLE * total; place += direction)
        total += last = term(place);
    }
    return Math.min(1, Math.max(SMALLEST_P_VALUE, total));
  }

  /** The q beyond which the chance `alpha` lies. */
  critical(alpha: number, df: number): number {
    const key = `${alpha} ${df}`;
    if (!this.criticals.has(key)) {
      const bonferroni = Math.SQRT2 * studentCritical(alpha / (this.means * (this.means - 1)), df);
      const excess = (log: number) => Math.log(this.tail(Math.exp(log), df) / alpha);
      this.criticals.set(key, Math.exp(rootOf(excess, Math.log(bonferroni), 0.05)));
    }
    return this.criticals.get(key)!;
  }
}
