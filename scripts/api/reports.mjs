import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix, resolve } from "node:path";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";

function configFor(name, types, folder) {
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve("package.json"),
    configObject: {
      projectFolder: resolve("."),
      mainEntryPointFilePath: types,
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            target: "ES2023",
            module: "ESNext",
            moduleResolution: "Bundler",
            types: ["node"],
            skipLibCheck: true,
          },
          files: [types],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: folder,
        reportTempFolder: folder,
        // A type that a public name mentions can break a user, whether it is exported or not.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: "error" } },
        extractorMessageReporting: { default: { logLevel: "none" } },
      },
    },
  });
}

/** API Extractor's report on each entry of the package that promises something, by its path in the repository. Needs dist/types. */
export function surfaceReports() {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const entries = Object.entries(exports)
    .filter(([path, { types }]) => types && path !== "./unstable")
    .map(([path, { types }]) => ({ name: path === "." ? "library" : posix.basename(path), types: resolve(types) }));
  const folder = mkdtempSync(join(tmpdir(), "nullbench-api-"));
  try {
    const configs = entries.map(({ name, types }) => configFor(name, types, folder));
    const compilerState = CompilerState.create(configs[0], {
      additionalEntryPoints: entries.map(({ types }) => types),
    });
    // Its notes on versions and on writing the temporary files tell a maintainer nothing.
    const messageCallback = (message) => (message.handled = message.category === "console");
    return Object.fromEntries(
      entries.map(({ name }, place) => {
        const { succeeded } = Extractor.invoke(configs[place], { localBuild: true, compilerState, messageCallback });
        if (!succeeded) throw new Error(`The types of the entry "${name}" have errors.`);
        return [`api/${name}.api.md`, readFileSync(join(folder, `${name}.api.md`), "utf8")];
      }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
