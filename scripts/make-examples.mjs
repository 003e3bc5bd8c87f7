// Writes examples/data from the seeded recipes in scripts/examples. Run it after a build.
import { readdirSync, writeFileSync } from "node:fs";
import { Random } from "nullbench/plugin";

const cellOf = (value) => (typeof value === "number" ? String(Number(value.toFixed(3))) : value);

for (const recipe of readdirSync("scripts/examples")) {
  const { default: make } = await import(`./examples/${recipe}`);
  // A recipe returns, for each file that it makes, the rows as objects.
  for (const [file, rows] of Object.entries(make(Random.fromSeed(1).fork(recipe)))) {
    const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(cellOf))];
    writeFileSync(`examples/data/${file}`, lines.map((cells) => `${cells.join(",")}\n`).join(""));
  }
}
