// The divisive energy search, step by step. It shares only the random streams with the real one.
import { seeded } from "../../kit/data.js";

/** The best candidate of rows in pieces: both of its stretches end where a piece ends. */
function bestCandidate(pieces, { minSize, exponent }) {
  const rows = pieces.flat();
  // corner[i][j] is the sum of the distances from the first i rows to the first j.
  const corner = [new Array(rows.length + 1).fill(0)];
  for (const x of rows) {
    let along = 0;
    const distances = rows.map((y) => x.reduce((total, value, k) => total + (value - y[k]) ** 2, 0) ** (exponent / 2));
    corner.push([0, ...distances.map((distance, j) => corner.at(-1)[j + 1] + (along += distance))]);
  }
  let count = 0;
  const ends = pieces.map(({ length }) => (count += length));
  let best = { score: -Infinity };
  for (const a of ends.filter((end) => end >= minSize)) {
    for (const end of ends.filter((end) => end - a >= minSize)) {
      const b = end - a;
      const between = (corner[a][end] - corner[a][a]) / (a * b);
      const withinY = (corner[end][end] - 2 * corner[a][end] + corner[a][a]) / (b * (b - 1));
      const energy = 2 * between - corner[a][a] / (a * (a - 1)) - withinY;
      const score = ((a * b) / end) * energy;
      if (score > best.score + 1e-9) best = { score, a, effect: energy / (2 * between) };
    }
  }
  return best;
}

function cut(rows, runLength) {
  const count = Math.max(1, Math.floor(rows.length / runLength + 0.5));
  const startOf = (run) => Math.floor((run * rows.length) / count);
  return Array.from({ length: count }, (_, run) => rows.slice(startOf(run), startOf(run + 1)));
}

function scan(rows, start, end, settings) {
  const pieces = cut(rows.slice(start, end), settings.runLength);
  const draws = Array.from({ length: settings.resamples }, (_, draw) => {
    const order = seeded(1)
      .fork(start)
      .fork(end)
      .fork(draw + 1)
      .permutation(pieces.length);
    return bestCandidate(
      Array.from(order, (piece) => pieces[piece]),
      settings,
    ).score;
  });
  const best = bestCandidate(cut(rows.slice(start, end), 1), settings);
  return { start, end, best, draws, statistic: bestCandidate(pieces, settings).score };
}

/** What a run with the seed 1 must give. */
export function plainChanges(rows, given) {
  const settings = { minSize: 10, maxChanges: 10, exponent: 1, runLength: 1, ...given };
  const whole = scan(rows, 0, rows.length, settings);
  const rounds = [];
  let segments = [whole];
  while (rounds.length < settings.maxChanges) {
    const leader = segments.reduce((best, own) => (own.statistic > best.statistic ? own : best));
    const { statistic, start, end, best } = leader;
    if (statistic === -Infinity) break;
    const draws = leader.draws.map((_, draw) => Math.max(...segments.map((segment) => segment.draws[draw])));
    const extreme = draws.filter((draw) => draw >= statistic - 1e-9 || draw === -Infinity).length;
    const pValue = (1 + extreme) / (1 + draws.length);
    rounds.push({ position: start + best.a + 1, step: rounds.length + 1, statistic, pValue });
    if (pValue > 0.05) break;
    const parts = [scan(rows, start, start + best.a, settings), scan(rows, start + best.a, end, settings)];
    segments = [...segments.filter((segment) => segment !== leader), ...parts];
  }
  const changes = rounds.filter(({ pValue }) => pValue <= 0.05).sort((a, b) => a.position - b.position);
  const [{ statistic, pValue, position }] = rounds;
  return { statistic, pValue, effect: { value: whole.best.effect }, details: { best: { position }, changes } };
}
