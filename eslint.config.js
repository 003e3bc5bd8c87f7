import { readdirSync } from "node:fs";
import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";
import imports from "./scripts/lint/imports.mjs";

// Imports point inward. Each rule below is one thing that a layer may not import.
const outside = (...folders) => ({
  regex: `^(\\.\\./)+(${folders.join("|")})/`,
  message: "Imports point inward: entry -> extension, webview, plugins -> src.",
});
const vscode = { regex: "^vscode$", message: "Only extension/ imports vscode." };
const toolkit = {
  regex: "^@vscode/webview-ui-toolkit",
  message: "One module alone imports the toolkit, so that it can be swapped.",
};
const ownPackage = { regex: "^nullbench", message: "Only plugins import the package by its name." };
const node = { regex: "^node:", message: "This code must not depend on Node." };
const beyondThePluginEntry = {
  regex: "^(?!(nullbench/(plugin|unstable)|jsep|jsonc-parser|ml-matrix)$|\\.)",
  message:
    'A plugin imports "nullbench/plugin", "nullbench/unstable", the files of its family and a few libraries, as an outside one does.',
};

// What the engine settles once, a plugin does not settle again.
const settledByTheEngine = [
  {
    regex: "^nullbench/plugin$",
    importNames: ["permutedSplits", "permutedProducts", "rowDealer", "visitGroupSums"],
    message: "This takes the rows as independent. Make the draws with permutationsOf(context.design, ...).",
  },
  {
    regex: "^nullbench/plugin$",
    importNames: ["scaleColumns", "resolveKernel", "resolveKernelOnSubset", "resolveKernelOnFirstRows"],
    message: "Ask context.geometry for the scaling, the distance and the kernel.",
  },
];
const ownShuffle = {
  // options.shuffle declares an option.
  selector: 'CallExpression > MemberExpression.callee[property.name=/^(shuffle|permutation)$/][object.name!="options"]',
  message:
    "Null draws come from permutationsOf(context.design, ...). If this is no null draw, say why in a comment that disables the rule.",
};

const layer = (files, ...patterns) => ({ files, rules: { "no-restricted-imports": ["error", { patterns }] } });
const outerFolders = outside("entry", "extension", "webview", "plugins");

// Every test has a page. Three ids are also words of the engine: a colour scale, a distance and a sum of squares.
const testIds = readdirSync(new URL("docs/tests", import.meta.url))
  .map((page) => page.replace(/\.md$/, ""))
  .filter((id) => !["README", "sequential", "correlation", "dispersion"].includes(id));
const testId = {
  selector: `Literal[value=/^(${testIds.join("|")})$/]`,
  message: "The engine knows no test by its id. Let the test declare what the host needs to know.",
};

const ownWriting = {
  selector: "ImportSpecifier[imported.name=/^(writeFile|appendFile|copyFile|cp|rename|createWriteStream)(Sync)?$/]",
  message: "Write files through src/write-file.ts, which never leaves a part of one.",
};

// TypeScript's parser refuses a decorator on a function.
const withoutDecorators = {
  preprocess: (text) => [text.replace(/^@inline$/gm, "")],
  postprocess: (messages) => messages.flat(),
};

export default typescript.config(
  { ignores: ["dist", "out", ".editor", "**/*.generated.ts"] },
  js.configs.recommended,
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: globals.node } },
  { files: ["test/**"], languageOptions: { globals: globals.mocha } },
  // These hand functions to a browser.
  {
    files: ["test/editor/**", "scripts/editor/**", "scripts/screenshot.mjs"],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ["**/*.ts"],
    ignores: ["src/simd/**"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  // AssemblyScript has TypeScript's syntax, but types of its own.
  { files: ["src/simd/**/*.ts"], extends: [typescript.configs.recommended], processor: withoutDecorators },
  {
    files: ["src/**/*.ts", "plugins/**/*.ts"],
    rules: {
      "no-console": "error",
      "no-restricted-properties": [
        "error",
        { object: "Math", property: "random", message: "Use the run's seeded stream." },
      ],
    },
  },
  { rules: { eqeqeq: "error", "no-eval": "error", "no-new-func": "error" } },
  { files: ["src/simd/**/*.ts"], rules: { eqeqeq: "off" } },

  { files: ["**/*.ts"], plugins: { imports }, rules: { "imports/no-cycle": "error" } },
  { files: ["{src,extension,webview}/**/*.ts"], rules: { "no-restricted-syntax": ["error", testId, ownWriting] } },
  { files: ["src/write-file.ts"], rules: { "no-restricted-syntax": ["error", testId] } },
  { files: ["src/**/*.ts"], rules: { "imports/layers": "error" } },
  { files: ["plugins/**/*.ts"], rules: { "imports/own-folders": "error" } },
  layer(["src/**/*.ts"], outerFolders, vscode, toolkit, ownPackage),
  layer(["src/{numerics,design,geometry,contract}/**/*.ts"], outerFolders, node, vscode, ownPackage),
  layer(["plugins/**/*.ts"], beyondThePluginEntry, ...settledByTheEngine),
  { files: ["plugins/**/*.ts"], rules: { "no-restricted-syntax": ["error", ownShuffle] } },
  layer(["extension/**/*.ts"], outside("entry", "plugins", "webview"), toolkit, ownPackage),
  layer(["webview/**/*.ts"], outside("entry", "plugins", "extension"), vscode, node, toolkit, ownPackage),
  layer(["webview/**/toolkit.ts"], outside("entry", "plugins", "extension"), vscode, node, ownPackage),
  layer(["entry/**/*.ts"], vscode, toolkit),
);
