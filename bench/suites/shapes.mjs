// Each test's time and memory against its `cost`, on a very wide table and on a very long one. An estimate may be too
// high. One that is far too low lets a job start that cannot end.
import { predict } from "../declarations.mjs";
import { measureProcess, report } from "../harness.mjs";
import { chosenTests, workload } from "../workloads.mjs";

const [MOST_SECONDS, MOST_MEGABYTES] = [0.5, 400];
const WIDE = { rows: 40, columns: [20_000, 5000, 1000, 200] };
const LONG = { fewestRows: 250, mostRows: 1_024_000 };

// What any run may take apart from its cost: a thread's young heap and compiled code, and copying the table to it.
const [THREAD_MEGABYTES, START_SECONDS] = [40, 1];

const isQuick = ({ seconds, megabytes }) => seconds <= MOST_SECONDS && megabytes <= MOST_MEGABYTES;

function wideShape(test) {
  for (const columns of WIDE.columns) {
    const predicted = predict(test.id, workload(test, WIDE.rows, true, columns));
    if (isQuick(predicted)) return { rows: WIDE.rows, columns, predicted };
  }
}

function longShape(test) {
  const columns = test.input.roles.some(({ name }) => name === "blocks") ? 2 : 1;
  const small = workload(test, LONG.fewestRows, true, columns);
  let times = 1;
  while (2 * times * LONG.fewestRows <= LONG.mostRows && isQuick(predict(test.id, small, 2 * times))) times *= 2;
  return { rows: times * LONG.fewestRows, columns, predicted: predict(test.id, small, times) };
}

function check(test, { rows, columns, predicted }) {
  const used = measureProcess("workload-process.mjs", { test: test.id, rows, columns, threads: 1, brief: true });
  const name = `${test.id}, ${rows} x ${columns}`;
  const memory = (THREAD_MEGABYTES + used.megabytes) / (THREAD_MEGABYTES + predicted.megabytes);
  const megabytes = `${Math.round(used.megabytes)} MB for ${Math.round(predicted.megabytes)} MB`;
  report(name, memory, "times the predicted memory", { atMost: 3 }, megabytes);
  const time = used.busySeconds / (START_SECONDS + predicted.seconds);
  const seconds = `${used.busySeconds.toFixed(2)} s for ${predicted.seconds.toFixed(2)} s`;
  report(name, time, "times the predicted time", { atMost: 4 }, seconds);
}

const hasColumns = ({ input }) =>
  input.roles.some(({ name }) => name === "columns" || name === "blocks") &&
  !input.roles.some(({ name }) => name === "ranking");

for (const test of (await chosenTests()).filter(hasColumns)) {
  for (const shapeOf of [wideShape, longShape]) {
    try {
      const shape = shapeOf(test);
      if (shape) check(test, shape);
    } catch (error) {
      // A test may refuse a shape, such as more columns than rows.
      const refusal = /^Refusal: (.*)/m.exec(error.stack)?.[1];
      if (!refusal) throw error;
      console.log(`       ${test.id} refuses this shape: ${refusal}`);
    }
  }
}
