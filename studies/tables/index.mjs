import { drift } from "./drift.mjs";
import { sizes } from "./sizes.mjs";
import { coverage } from "./coverage.mjs";
import { designs } from "./designs.mjs";
import { estimates } from "./estimates.mjs";
import { landmarks } from "./landmarks.mjs";
import { level } from "./level.mjs";
import { papers } from "./papers.mjs";
import { power } from "./power.mjs";

/** Each has its `cells`, and `write(tallies)`, which gives Markdown. */
export const TABLES = { level, designs, estimates, coverage, sizes, papers, power, landmarks, drift };

/** Puts each table between its marks in the page: `<!-- power -->` and `<!-- /power -->`. */
export function withTables(page, tallies) {
  return page.replace(
    /<!-- (\w+) -->[^]*?<!-- \/\1 -->/g,
    (_, name) => `<!-- ${name} -->\n\n${TABLES[name].write(tallies)}\n\n<!-- /${name} -->`,
  );
}
