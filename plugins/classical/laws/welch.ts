/** What a t-test needs to know of one group. */
export interface Moments {
  readonly size: number;
  readonly mean: number;
  readonly deviation: number;
}

/** A difference of means, and the t law of its error. */
export interface Contrast {
  readonly difference: number;
  readonly error: number;
  readonly df: number;
}

/** With each group's own variance, and Satterthwaite's degrees of freedom. */
export function welchContrast(x: Moments, y: Moments): Contrast {
  const [errorX, errorY] = [x, y].map(({ deviation, size }) => deviation / Math.sqrt(size));
  const error = Math.hypot(errorX, errorY);
  const df = 1 / ((errorX / error) ** 4 / (x.size - 1) + (errorY / error) ** 4 / (y.size - 1));
  return { difference: x.mean - y.mean, error, df };
}
