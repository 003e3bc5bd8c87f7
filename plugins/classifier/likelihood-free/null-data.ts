import { type NullData, type Samples, sliceRows, stackRows, takeRows, withPooled } from "nullbench/plugin";

/** The signal's rows stay apart: the test must still learn what to look for. */
export function withoutSignal(samples: Samples): NullData<Samples> {
  const [background, signal, observed] = samples.groups.map(({ data }) => data);
  const alike = stackRows(background, observed);
  return {
    method: "the observed rows and the simulated background were shuffled together",
    draw(random) {
      // eslint-disable-next-line no-restricted-syntax -- It makes a data set for calibrate, and the test takes no design.
      const shuffled = takeRows(alike, random.permutation(alike.rows));
      const [first, last] = [sliceRows(shuffled, 0, background.rows), sliceRows(shuffled, background.rows)];
      return withPooled(samples, stackRows(first, signal, last));
    },
  };
}
