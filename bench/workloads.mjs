// Data of any size for each kind of input, with nothing in them to find.
import { listTests, tableFrom } from "nullbench";
import { Random } from "nullbench/plugin";
import { normalData } from "./harness.mjs";

const COLUMNS = 20;
const ITEMS = 6;
const NODES = 20;

/** Options without which a test does not run. */
const NEEDED = { mesoscale: { rows: ["n0", "n1", "n2", "n3", "n4"] } };

const BRIEF = { resamples: 19, steps: 3, epochs: 2 };

function tableOf(rows, cellsOf) {
  const random = Random.fromSeed(rows);
  const records = Array.from({ length: rows }, (_, row) => cellsOf(random, row));
  const names = Object.keys(records[0]);
  return {
    table: tableFrom(Object.fromEntries(names.map((name) => [name, records.map((record) => record[name])]))),
    roles: Object.fromEntries(names.map((name) => [name, name])),
  };
}

const some = (random, count, size, prefix) => Array.from(random.sample(count, size), (index) => `${prefix}${index}`);
const coin = (random) => ["a", "b"][random.integer(2)];

function dataFor({ id, input }, rows, columns = COLUMNS) {
  const role = (wanted) => input.roles.find(({ name }) => name === wanted);
  if (role("network")) {
    const pairs = Array.from({ length: NODES }, (_, to) => Array.from({ length: to }, (_, from) => [from, to])).flat();
    // A network for each ten rows.
    return tableOf((rows / 10) * pairs.length, (random, row) => {
      const [network, [from, to]] = [Math.floor(row / pairs.length), pairs[row % pairs.length]];
      return {
        group: "ab"[network % 2],
        network: `s${network}`,
        from: `n${from}`,
        to: `n${to}`,
        weight: random.normal(),
      };
    });
  }
  if (role("from")) {
    return tableOf(rows, (random) => {
      const [from, to] = some(random, NODES, 2, "n");
      return { from, to, time: random.uniform() };
    });
  }
  if (role("time")) return tableOf(rows, (random) => ({ group: coin(random), time: random.uniform() }));
  if (role("ranking"))
    return tableOf(rows, (random) => ({ group: coin(random), ranking: some(random, ITEMS, 5, "i").join(">") }));
  if (role("winner")) {
    return tableOf(rows, (random) => {
      const [winner, loser] = some(random, ITEMS, 2, "i");
      return { group: coin(random), winner, loser };
    });
  }
  if (id === "checkerboard") {
    const ratings = (random) => Object.fromEntries([..."abcd"].map((name) => [name, 1 + random.integer(5)]));
    return { table: tableOf(rows, ratings).table, roles: {} };
  }
  if (role("columns")?.as === "labels")
    return {
      table: tableOf(rows, (random) => ({ group: coin(random), outcome: coin(random) })).table,
      roles: { group: "group" },
    };
  const { atATime } = role("columns") ?? {};
  const { table, names } = normalData(rows, atATime ?? columns, 0, role("levels")?.count.min);
  if (role("group")) return { table, roles: role("levels").count.max === 1 ? {} : { group: "group" } };
  // The tests of columns, as opposed to blocks, get four.
  if (input.roles[0].name === "columns") return { table, roles: { columns: names.slice(0, 4) } };
  return { table, roles: { blocks: [names.slice(0, columns / 2), names.slice(columns / 2)] } };
}

/** `{ table, roles, options }` for a test's description. `brief` cuts the resamples and the training short. */
export function workload(test, rows, brief = false, columns) {
  const cuts = Object.entries(brief ? BRIEF : {}).filter(([name]) => name in test.options);
  return {
    ...dataFor(test, rows, columns),
    options: { ...(NEEDED[test.id] ?? test.simulation), ...Object.fromEntries(cuts) },
  };
}

/** Every test, or those in NULLBENCH_TESTS, such as "mmd,energy". */
export async function chosenTests() {
  return (await listTests()).filter(({ id }) => process.env.NULLBENCH_TESTS?.split(",").includes(id) ?? true);
}
