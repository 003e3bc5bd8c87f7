// ESLint rules that need to know what another file holds.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import ts from "typescript";

const ROOT = resolve(import.meta.dirname, "../..");
const PLUGINS = join(ROOT, "plugins");

const sourceOf = (file) => (existsSync(file) ? readFileSync(file, "utf8") : "");
const targetOf = (file, specifier) => resolve(dirname(file), specifier.replace(/\.js$/, ".ts"));

/** A rule that asks `faultOf(file, target)` about each relative import. */
const ruleOnImports = (faultOf) => ({
  create: (context) => ({
    "ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration"({ source }) {
      if (!source?.value.startsWith(".")) return;
      const message = faultOf(context.filename, targetOf(context.filename, source.value));
      if (message) context.report({ node: source, message });
    },
  }),
});

const knownImports = new Map();

function importsOf(file) {
  if (!knownImports.has(file)) {
    const specifiers = ts.preProcessFile(sourceOf(file)).importedFiles.map(({ fileName }) => fileName);
    const targets = specifiers.filter((name) => name.startsWith(".")).map((name) => targetOf(file, name));
    knownImports.set(file, targets);
  }
  return knownImports.get(file);
}

/** A chain of imports that leads from one file to another, if there is one. Imports of types count too. */
function chainBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = chainBetween(next, to, seen);
    if (rest) return [from, ...rest];
  }
}

function cycleThrough(file, target) {
  const chain = chainBetween(target, file);
  return chain && `This import closes a cycle: ${chain.map((step) => relative(ROOT, step)).join(" -> ")}.`;
}

const declaresTest = (file) => sourceOf(file).includes("export default defineTest(");
const familyOf = (file) => relative(PLUGINS, file).split(sep)[0];

/** The folder or the file of the test that a module belongs to. What a family shares has none. */
function ownerOf(file) {
  for (let folder = dirname(file); folder.startsWith(PLUGINS + sep); folder = dirname(folder)) {
    if (declaresTest(join(folder, "index.ts"))) return folder;
  }
  return declaresTest(file) ? file : undefined;
}

function trespass(file, target) {
  if (familyOf(target) !== familyOf(file)) return 'Beyond its own family, a plugin imports only "nullbench/plugin".';
  const owner = ownerOf(target);
  const listsTheFamily = file === join(PLUGINS, familyOf(file), "index.ts");
  if (!owner || owner === ownerOf(file) || listsTheFamily) return undefined;
  return `This belongs to ${relative(ROOT, owner)}. Move what two tests share into a folder of their family.`;
}

/** The folders of src, lowest first. The files directly in src stand below them all. */
const LAYERS = [
  "simd",
  "numerics",
  "table",
  "design",
  "geometry",
  "input",
  "contract",
  "sdk",
  "engine",
  "output",
  "panel",
  "testing",
  "cli",
];

function folderOf(file) {
  const [top, folder, ...rest] = relative(ROOT, file).split(sep);
  return top === "src" && rest.length > 0 ? folder : undefined;
}

function reachUpwards(file, target) {
  const [own, other] = [file, target].map(folderOf);
  if (own && !LAYERS.includes(own)) return `Give src/${own} its place in LAYERS, in scripts/lint/imports.mjs.`;
  if (LAYERS.indexOf(other) <= LAYERS.indexOf(own)) return undefined;
  return `src/${other} stands above this file. The order, lowest first: ${LAYERS.join(", ")}.`;
}

export default {
  rules: {
    "no-cycle": ruleOnImports(cycleThrough),
    "own-folders": ruleOnImports(trespass),
    layers: ruleOnImports(reachUpwards),
  },
};
