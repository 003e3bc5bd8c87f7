// The reference of "nullbench/plugin": the sections of its source files, filled from the published types.
import { readFileSync } from "node:fs";
import ts from "typescript";

const TYPES = "dist/types/src/sdk/index.d.ts";

const TYPE_FLAGS = ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias;

const PAGES = [
  {
    path: "docs/plugin-api.md",
    sources: ["src/sdk/core.ts"],
    preface: `# The plugin API

The core of \`nullbench/plugin\`, which is all that most tests need. [Writing a plugin](writing-a-plugin.md) shows it in
use. The other names of that module are [advanced or deprecated](plugin-api-advanced.md), and so are most types that
are mentioned here without an entry. \`npm run api\` writes this page from the types.`,
  },
  {
    path: "docs/plugin-api-advanced.md",
    sources: ["src/sdk/advanced.ts", "src/sdk/deprecated.ts"],
    preface: `# The plugin API: advanced and deprecated names

What \`nullbench/plugin\` exports beyond [its core](plugin-api.md): the pieces from which the built-in tests are made.
They too keep working in every later release. \`npm run api\` writes this page from the types.`,
    listsSupportingTypes: true,
  },
];

/** Each section starts with a comment of its own, `// Title. Summary.` */
function sectionsOf(path) {
  return readFileSync(path, "utf8")
    .replace(/\/\*\*.*\*\//g, "")
    .split("\n\n")
    .slice(1)
    .map((text) => {
      const [, title, summary] = /^\/\/ (.*?)\. (.*)/.exec(text);
      const names = [...text.matchAll(/\{([^}]*)\}/g)].flatMap(([, list]) => list.match(/\w+(?=\s*(,|$))/g));
      return { title, summary, names };
    });
}

const commentOf = (symbol, checker) => ts.displayPartsToString(symbol.getDocumentationComment(checker));

/** As an author would write it. A member that stands for a function is spelled out, with that function's comment. */
function signatureOf(declaration, checker) {
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  let text = statement.getText();
  for (const member of declaration.type?.members ?? []) {
    if (!member.type || !ts.isTypeQueryNode(member.type)) continue;
    const type = checker.getTypeAtLocation(member.type);
    const call = type.symbol.valueDeclaration.getText().replace(/^.*?function \w+/, member.name.getText());
    text = text.replace(member.getText(), () => `/** ${commentOf(type.symbol, checker)} */\n${call}`);
  }
  return text
    .replace(/^(export )?(declare )?/, "")
    .replace(/import\("[^"]*"\)\./g, "")
    .replace(/(^ *\/\*\*(?:(?!\*\/)[^])*\*\/\n)?^ *(private |#private).*\n/gm, "");
}

/** The types of this package that public names mention, but that are not exported themselves. */
function supportingTypes(exported, checker) {
  const reached = new Set(exported);
  const visit = (node) => {
    let symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (symbol && symbol.flags & ts.SymbolFlags.Alias) symbol = checker.getAliasedSymbol(symbol);
    const isOurs = symbol?.declarations?.[0].getSourceFile().fileName.includes("dist/types/");
    if (isOurs && symbol.flags & (TYPE_FLAGS | ts.SymbolFlags.Function)) reached.add(symbol);
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) symbol.declarations.forEach(visit);
  return [...reached]
    .filter((symbol) => !exported.includes(symbol) && symbol.flags & TYPE_FLAGS)
    .sort((a, b) => a.name.localeCompare(b.name, "en"));
}

function pageOf(preface, parts, entryOf) {
  const link = (title) => `[${title}](#${title.toLowerCase().replaceAll(" ", "-")})`;
  const contents = parts.map(({ title, summary }) => `| ${link(title)} | ${summary} |`);
  return [
    preface,
    ["| Section | What it holds |", "| - | - |", ...contents].join("\n"),
    ...parts.flatMap(({ title, summary, members }) => [`## ${title}`, summary, ...members.flatMap(entryOf)]),
  ].join("\n\n");
}

/** The pages, by their paths. Needs dist/types. Throws if a public name has no doc comment. */
export function pluginReference() {
  const program = ts.createProgram([TYPES], { moduleResolution: ts.ModuleResolutionKind.Bundler, types: [] });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(TYPES)));
  const aliases = new Map(exported.map((alias) => [alias.name, alias]));
  const symbols = new Map(exported.map((alias) => [alias.name, checker.getAliasedSymbol(alias)]));

  const listed = PAGES.flatMap(({ sources }) => sources.flatMap(sectionsOf)).flatMap(({ names }) => names);
  const bare = [...symbols.keys()].filter((name) => !listed.includes(name) || !commentOf(symbols.get(name), checker));
  if (bare.length > 0) throw new Error(`Export these by name in src/sdk, each with a doc comment: ${bare.join(", ")}.`);

  const entryOf = (symbol) => {
    const tags = [symbol, aliases.get(symbol.name)].flatMap((named) => named?.getJsDocTags(checker) ?? []);
    const deprecation = tags.find(({ name }) => name === "deprecated");
    const signatures = symbol.declarations.map((declaration) => signatureOf(declaration, checker));
    return [
      `### \`${symbol.name}\``,
      commentOf(symbol, checker),
      ...(deprecation ? [`**Deprecated.** ${ts.displayPartsToString(deprecation.text)}`] : []),
      ["```ts", ...signatures, "```"].join("\n"),
    ];
  };
  const supporting = {
    title: "Supporting types",
    summary: "Types that the exported names mention. They cannot be imported.",
    members: supportingTypes([...symbols.values()], checker),
  };
  return Object.fromEntries(
    PAGES.map(({ path, sources, preface, listsSupportingTypes }) => {
      const parts = sources
        .flatMap(sectionsOf)
        .map((section) => ({ ...section, members: section.names.map((name) => symbols.get(name)) }));
      return [path, pageOf(preface, listsSupportingTypes ? [...parts, supporting] : parts, entryOf)];
    }),
  );
}
