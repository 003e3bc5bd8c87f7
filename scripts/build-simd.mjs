// Compiles src/simd to WebAssembly and writes it as a module that the bundles and the tests both import.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const SOURCES = "src/simd";
const TARGET = "src/numerics/tiles/binary.generated.ts";
// --debug only keeps the functions' names, for profiles.
const FLAGS = [
  ...[
    "--outFile",
    "simd.wasm",
    "--optimizeLevel",
    "3",
    "--shrinkLevel",
    "0",
    "--noAssert",
    "--debug",
    "--runtime",
    "stub",
  ],
  ...["--enable", "simd,threads", "--importMemory", "--sharedMemory", "--noExportMemory"],
  ...["--initialMemory", "16", "--maximumMemory", "65536", "--use", "abort=", "--disableWarning", "112"],
];

export async function buildSimd() {
  const hash = createHash("sha256").update(FLAGS.join(" "));
  for (const name of readdirSync(SOURCES).sort()) hash.update(readFileSync(`${SOURCES}/${name}`));
  const heading = `// Generated from ${SOURCES} (${hash.digest("hex")}).\n`;
  if (existsSync(TARGET) && readFileSync(TARGET, "utf8").startsWith(heading)) return;

  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  const { error } = await asc.main([`${SOURCES}/index.ts`, ...FLAGS], {
    stderr: process.stderr,
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw error;
  writeFileSync(TARGET, `${heading}export const SIMD_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`);
}
