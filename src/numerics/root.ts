const PRECISION = 1e-13;
const MOST_STEPS = 200;

/** Where a falling function crosses 0, by Ridders' method. The search for a bracket leaves `start` in doubling steps. */
export function rootOf(falling: (x: number) => number, start: number, firstStep = 1): number {
  let [near, atNear] = [start, falling(start)];
  let [far, atFar] = [near, atNear];
  for (let step = Math.sign(atNear) * firstStep; atFar * Math.sign(step) > 0 && Number.isFinite(far); step *= 2) {
    [near, atNear] = [far, atFar];
    atFar = falling((far += step));
  }
  for (let round = 0; round < MOST_STEPS && atFar !== 0; round++) {
    const middle = (near + far) / 2;
    const atMiddle = falling(middle);
    const spread = Math.hypot(atMiddle, Math.sqrt(Math.abs(atNear)) * Math.sqrt(Math.abs(atFar)));
    const next = middle + ((middle - near) * Math.sign(atNear) * atMiddle) / spread;
    const atNext = falling(next);
    if (Math.sign(atNext) !== Math.sign(atMiddle)) [near, atNear] = [middle, atMiddle];
    else if (Math.sign(atNext) !== Math.sign(atFar)) [near, atNear] = [far, atFar];
    [far, atFar] = [next, atNext];
    if (Math.abs(far - near) <= PRECISION * (1 + Math.abs(far))) break;
  }
  return far;
}
