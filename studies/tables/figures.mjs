// Tallies as estimates with intervals, and as Markdown.
const Z = 1.959964;

export const NOT_RUN = "not run";

/** The share or mean among the runs that were answered, and its interval: Wilson's for a share. */
export function estimateOf({ runs, refused = 0, sum, squares }, z = Z) {
  const count = runs - refused;
  const value = sum / count;
  if (squares !== undefined) {
    const half = z * Math.sqrt((squares / count - value ** 2) / (count - 1));
    return { value, low: value - half, high: value + half };
  }
  const pull = z ** 2 / count;
  const centre = (value + pull / 2) / (1 + pull);
  const half = (z * Math.sqrt((value * (1 - value) + pull / 4) / count)) / (1 + pull);
  return { value, low: Math.max(0, centre - half), high: Math.min(1, centre + half) };
}

export const settingsOf = (options) => Object.entries(options).map(([name, value]) => `${name}=${value}`);

export const code = (words) => words.map((word) => `\`${word}\``).join(" ");

export function markdownTable(header, rows) {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export const covers = ([low, high], truth) => (low ?? -Infinity) <= truth && truth <= (high ?? Infinity);

/** In percent, and in bold if chance does not explain its lying below 95. */
export function coverageOf(tally) {
  if (!tally) return NOT_RUN;
  const { value, high } = estimateOf(tally);
  return high < 0.95 ? `**${(100 * value).toFixed(1)}**` : (100 * value).toFixed(1);
}
