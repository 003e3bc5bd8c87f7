// The reference of "nullbench/plugin": the sections of its entry, filled from the published types.
import { readFileSync } from "node:fs";
import ts from "typescript";

const [SOURCE, TYPES] = ["src/sdk/index.ts", "dist/types/src/sdk/index.d.ts"];

const TYPE_FLAGS = ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias;

const PREFACE = `# The plugin API

All that \`nullbench/plugin\` exports. [Writing a plugin](writing-a-plugin.md) shows it in use, and most tests need only
the first few sections. \`npm run api\` writes this page from the types.`;

/** Each section starts with a comment of its own, `// Title. Summary.` */
function sectionsOf(source) {
  return source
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

/** Needs dist/types. Throws if a public name has no doc comment. */
export function pluginReference() {
  const program = ts.createProgram([TYPES], { moduleResolution: ts.ModuleResolutionKind.Bundler, types: [] });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(TYPES)));
  const symbols = new Map(exported.map((alias) => [alias.name, checker.getAliasedSymbol(alias)]));
  const sections = sectionsOf(readFileSync(SOURCE, "utf8"));

  const listed = sections.flatMap(({ names }) => names);
  const bare = [...symbols.keys()].filter((name) => !listed.includes(name) || !commentOf(symbols.get(name), checker));
  if (bare.length > 0)
    throw new Error(`Export these by name in ${SOURCE}, each with a doc comment: ${bare.join(", ")}.`);

  const entry = (symbol) => {
    const signatures = symbol.declarations.map((declaration) => signatureOf(declaration, checker));
    return [`### \`${symbol.name}\``, commentOf(symbol, checker), ["```ts", ...signatures, "```"].join("\n")];
  };
  const parts = [
    ...sections.map((section) => ({ ...section, members: section.names.map((name) => symbols.get(name)) })),
    {
      title: "Supporting types",
      summary: "Types that the names above mention. They cannot be imported.",
      members: supportingTypes([...symbols.values()], checker),
    },
  ];
  const link = (title) => `[${title}](#${title.toLowerCase().replaceAll(" ", "-")})`;
  const contents = parts.map(({ title, summary }) => `| ${link(title)} | ${summary} |`);
  return [
    PREFACE,
    ["| Section | What it holds |", "| - | - |", ...contents].join("\n"),
    ...parts.flatMap(({ title, summary, members }) => [`## ${title}`, summary, ...members.flatMap(entry)]),
  ].join("\n\n");
}
