// The time that is left, from the pace so far.
import { formatDuration } from "../wording.js";
import type { Progress } from "./jobs.js";

// The first moments go into starting threads and compiling, and say little of the rest.
const MEASURED_SECONDS = 2;

/** Passes each report on, with `secondsLeft` once its stage has lasted long enough to tell. `now` gives milliseconds. */
export function withTimeLeft(report: (progress: Progress) => void, now = () => performance.now()) {
  let start: (Progress & { readonly time: number }) | undefined;
  return (progress: Progress): void => {
    const { stage, fraction } = progress;
    if (start?.stage !== stage || fraction < start.fraction) start = { ...progress, time: now() };
    const [seconds, done] = [(now() - start.time) / 1000, fraction - start.fraction];
    const secondsLeft =
      seconds >= MEASURED_SECONDS && done > 0
        ? (seconds * (1 - fraction)) / done
        : (progress.secondsLeft ?? start.secondsLeft);
    report({ stage, fraction, ...(secondsLeft !== undefined && { secondsLeft }) });
  };
}

/** `about 3 minutes left`, or nothing if that is unknown. */
export const timeLeftText = ({ secondsLeft }: Progress): string =>
  secondsLeft === undefined ? "" : `about ${formatDuration(secondsLeft)} left`;

/** `40%, about 3 minutes left`, as far as either is known. */
export const progressText = (progress: Progress): string =>
  [progress.fraction > 0 && `${Math.floor(100 * progress.fraction)}%`, timeLeftText(progress)]
    .filter(Boolean)
    .join(", ");
