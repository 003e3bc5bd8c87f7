import assert from "node:assert/strict";
import { listTests, run, tableFrom } from "nullbench";
import { bibtexOf } from "../../src/output/paper/bibtex.ts";
import { markdownOf } from "../../src/output/paper/markdown.ts";
import { methodsOf } from "../../src/output/paper/methods.ts";
import { resultsOf } from "../../src/output/paper/results.ts";
import { htmlTable, latexTable, markdownTable } from "../../src/output/paper/tables.ts";

const tests = await listTests();
const energy = tests.find(({ id }) => id === "energy");

describe("the paragraphs of a paper", () => {
  const rows = Array.from({ length: 18 }, (_, row) => ({
    mouse: `m${row}`,
    age: row,
    site: row % 2 ? "north" : "south",
    before: row === 7 ? null : 5 + Math.sin(row),
    after: 7 + Math.cos(row),
  }));
  const settings = { stack: ["before", "after"], conditions: ["age>2"], where: { site: "north" }, transform: "log" };

  it("state the groups, the design, the preparation, the source of the p-value and the software", async () => {
    const result = await run("energy", tableFrom(rows), {
      ...settings,
      roles: { subject: "mouse" },
      alpha: 0.1,
      seed: 4,
      options: { exponent: 0.5 },
    });
    const methods = methodsOf(result, energy);
    for (const part of [
      /groups "before" and "after" of "name" with the energy distance test \(Székely and Rizzo, 2004\)/,
      /subject \("mouse"\)/,
      /stacked.*age>2 and site is "north".*natural logarithms/,
      /to 0\.5, and left the other settings/,
      /from all [\d,]+ arrangements that the design allows.*level was 0\.1.*90% confidence.*Nullbench \d.*seed 4/,
    ])
      assert.match(methods, part);
    assert.match(resultsOf(result, energy), /^We found evidence that .*90% confidence interval -.*test statistic was/);
    assert.match(markdownOf({ result, tests: [energy] }).split("\n")[0], /where site is "north" and age\\>2/);
  });

  it("name the landmarks, and only where they were used", async () => {
    const roles = { group: "site", columns: ["after"] };
    const methodsWith = async (options) => methodsOf(await run("energy", tableFrom(rows), { roles, options }), energy);
    const methods = await methodsWith({ landmarks: 5 });
    assert.match(methods, /Nyström method with 5 randomly chosen landmarks, which captured \d+% .* in 18 random bins/);
    assert.doesNotMatch(methods, /We set/);
    assert.doesNotMatch(await methodsWith({}), /landmark/);
  });

  it("say when the resamples were drawn until the p-value was settled", async () => {
    const result = await run("energy", tableFrom(rows), {
      roles: { group: "site", columns: ["after"] },
      options: { resamples: "auto" },
    });
    assert.match(
      methodsOf(result, energy),
      new RegExp(`${result.details.resamples} random permutations, drawn until it was settled`),
    );
    assert.match(resultsOf(result, energy), /^We found no evidence.*which chance could explain/);
  });
});

describe("BibTeX", () => {
  it("has for every built-in citation the place of publication, and the same authors in full", () => {
    for (const citation of tests.flatMap(({ citation, variants = [] }) => [
      citation,
      ...variants.map((own) => own.citation),
    ])) {
      assert.ok(citation.publication, `${citation.title} is not in the bibliography.`);
      assert.deepEqual(
        citation.publication.authors.map((name) => name.split(",")[0]),
        citation.authors.split(/, | and /),
      );
    }
    assert.match(
      bibtexOf(tests.find(({ id }) => id === "mmd").citation),
      /^@article\{gretton2012kernel,[^]*Gretton, Arthur and[^]*volume = \{13\},\n {2}number = \{25\}/,
    );
  });

  it("makes do with an outside test's three fields, and escapes them", () => {
    assert.equal(
      bibtexOf({ authors: "Székely, van Dyk and Kim", year: 2004, title: "50% of R&D" }),
      "@misc{szekely2004,\n  author = {Székely and {van Dyk} and Kim},\n  title = {{50\\% of R\\&D}},\n  year = {2004}\n}\n",
    );
  });
});

describe("a table for a manuscript", () => {
  const rows = [
    ["a_b", "p"],
    ["[x] & <i>|", 2.5e-9],
    ["\\input{y}", -3],
  ];

  it("keeps a user's text as text, and sets numbers to the right", () => {
    assert.equal(
      latexTable(rows),
      "\\begin{tabular}{lr}\n  \\toprule\n  a\\_b & p \\\\\n  \\midrule\n  {}[x] \\& \\textless{}i\\textgreater{}\\textbar{} & $2.5 \\times 10^{-9}$ \\\\\n" +
        "  \\textbackslash{}input\\{y\\} & $-3$ \\\\\n  \\bottomrule\n\\end{tabular}\n",
    );
    assert.match(htmlTable(rows), /left">\[x\] &#38; &#60;i&#62;\|<\/td><td [^>]*right">2.5e-9</);
    assert.equal(markdownTable(rows).split("\n")[2], "| \\[x\\] \\& \\<i\\>\\| | 2.5e-9 |");
  });
});
