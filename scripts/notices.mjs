// The bundles hold other people's code, whose licences ask that their texts travel with it.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

/** `bundles` are esbuild's results, with their metafiles. */
export function writeNotices(bundles, file) {
  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((input) => /^[^:]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const packagesByText = new Map();
  for (const folder of [...folders].sort()) {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const files = readdirSync(folder).filter((entry) => /^(licen[cs]e|notice)/i.test(entry));
    const text =
      files.map((entry) => readFileSync(`${folder}/${entry}`, "utf8").trim()).join("\n\n") || `Licence: ${license}`;
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), name]);
  }
  const sections = [...packagesByText].map(([text, names]) => `${names.join("\n")}\n\n${text}\n`);
  writeFileSync(file, ["Nullbench includes these packages.\n", ...sections].join(`\n${"=".repeat(80)}\n`));
}
