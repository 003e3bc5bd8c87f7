// A length of time, which unlike a time of day can pass 24 hours or be negative.

const CLOCK = String.raw`(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)`;
// Days as pandas, Python and PostgreSQL write them. Their sign does not reach the hours.
const DAYS_IN_WORDS = new RegExp(String.raw`^(-?\d+) days?,? \+?${CLOCK}$`);
// Days as Slurm and .NET write them.
const SIGNED = new RegExp(String.raw`^(-?)(?:(\d{1,3})[-.](?=\d\d:))?${CLOCK}$`);
const ISO = /^(-?)P(?:(\d+)D)?T(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:[.,]\d+)?)S)?$/;

function inSeconds([days = "0", hours = "0", minutes = "0", seconds = "0"]: readonly (string | undefined)[]): number {
  return ((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds.replace(",", "."));
}

/** The seconds of `26:03:04`, `1 days 02:03:04`, `1-02:03:04` or `PT26H3M4S`. */
export function parseDuration(cell: string): number | undefined {
  const worded = DAYS_IN_WORDS.exec(cell);
  if (worded) return inSeconds(worded.slice(1));
  const signed = SIGNED.exec(cell) ?? ISO.exec(cell);
  return signed ? (signed[1] ? -1 : 1) * inSeconds(signed.slice(2)) : undefined;
}

/** The seconds of `37:30` as hours and minutes. Alone it could be a ratio or a score, so its column has to vouch for it. */
export function parseHoursAndMinutes(cell: string): number | undefined {
  const parts = /^(\d+):([0-5]\d)$/.exec(cell);
  return parts ? inSeconds(["0", parts[1], parts[2]]) : undefined;
}
