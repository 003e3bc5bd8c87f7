// The estimators that multiply the plain average by one factor, 1 - α.

/** All that they need of a group's kernel matrix. */
export interface Moments {
  readonly size: number;
  /** ρ: the mean of all entries, which is the plain average's squared norm. */
  readonly overall: number;
  /** ϱ: the mean of the diagonal. */
  readonly own: number;
}

export type Candidate = {
  /** Null where it is infinite. */
  readonly lambda: number | null;
  readonly shrinkage: number;
  readonly loo: number | null;
};

/** Δ: an estimate of the plain average's expected squared error. */
export const riskOf = ({ size, overall, own }: Moments): number => Math.max(0, own - overall) / (size - 1);

function leaveOneOut({ size, overall, own }: Moments, shrinkage: number): number {
  const kept = 1 - shrinkage;
  const towardsOthers = (size * overall - own) / (size - 1);
  const normOfOthers = (size * (size - 2) * overall + own) / (size - 1) ** 2;
  return Math.max(0, own - 2 * kept * towardsOthers + kept ** 2 * normOfOthers);
}

/** For λ = `noise` / `signal`, where the signal may be 0. */
function byRatio(moments: Moments, noise: number, signal: number): Candidate {
  const lambda = noise === 0 ? 0 : signal > 0 ? noise / signal : null;
  const shrinkage = lambda === null ? 1 : lambda / (1 + lambda);
  return { lambda, shrinkage, loo: leaveOneOut(moments, shrinkage) };
}

export const empirical = (moments: Moments): Candidate => byRatio(moments, 0, 1);

export const bound = (moments: Moments): Candidate => byRatio(moments, riskOf(moments), moments.overall);

/** `squaredDistance` is from the plain average to the point that it is shrunk towards. */
export function boundTowards(moments: Moments, squaredDistance: number): Candidate {
  return { ...byRatio(moments, riskOf(moments), squaredDistance), loo: null };
}

export function regularized(moments: Moments, lambda: number | "auto"): Candidate {
  if (lambda !== "auto") return byRatio(moments, lambda, 1);
  const { size, overall, own } = moments;
  const signal = size * overall - own;
  return byRatio(moments, size * riskOf(moments), signal > 1e-14 * own ? signal : 0);
}
