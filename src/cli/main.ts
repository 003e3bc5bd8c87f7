import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import type { PluginHost } from "../engine/outside/plugin-host.js";
import type { Built } from "../engine/queue/connection.js";
import { blameShortage } from "../engine/threads/shortage.js";
import { descriptionText, listText } from "../output/catalogue.js";
import { inspectionText } from "../output/inspection.js";
import { Refusal } from "../refusal.js";
import { whyUnwritten } from "../write-file.js";
import { addDriftCommand } from "./drift.js";
import { addReadingFlags, dataFrom, type Flags, readingFrom } from "./flags.js";
import { addAuthorCommands, addPluginFlag, engineFor } from "./plugins.js";
import { addWorkerCommand, Stopped } from "./queue.js";
import { addRunCommand, type Means } from "./run.js";
import { addSuggestCommand } from "./suggest.js";
import { print, printJson, tell, tellWarnings, withoutPasswords, withProgressBar } from "./terminal.js";

const FAULT = 1;
const UNUSABLE = 2;

const EPILOGUE = `
Examples:
  nullbench run mmd trial.csv --group arm --set standardize=true --report trial.html
  nullbench run energy before.csv after.csv --json
  nullbench run hsic survey.csv --block age,income --block score

Exit status: 0 it ran; 2 the request or the data cannot be used; 3 the answer that --fail-on-reject or
--fail-unless-reject fails on, or a failed check; 1 a fault of ours.`;

function addLookUpCommands(program: Command, host: PluginHost): void {
  addPluginFlag(program.command("list"))
    .description("list the tests")
    .option("--json", "print them as JSON")
    .action(async (flags: Flags) => {
      const tests = await engineFor(host, flags).submit("catalogue", null);
      if (flags.json)
        printJson(tests.map(({ id, title, family, question, plugin }) => ({ id, title, family, question, plugin })));
      else print(listText(tests));
    });

  addPluginFlag(program.command("describe"))
    .description("show when to use a test, its input and its options")
    .argument("<test-id>")
    .option("--json", "print its declaration as JSON")
    .action(async (id: string, flags: Flags) => {
      const test = await engineFor(host, flags).submit("describe", id);
      if (flags.json) printJson(test);
      else print(descriptionText(test));
    });

  const inspect = program
    .command("inspect")
    .description("show how a file is read: its dialect, its columns and its first rows")
    .argument("<file>", 'a table; "-" is standard input')
    .option("--json", "print it as JSON");
  addReadingFlags(inspect).action(async (file: string, flags: Flags) => {
    const reading = readingFrom(flags);
    const data = await dataFrom([{ path: file }], reading);
    const {
      tables: [summary],
    } = await withProgressBar((onProgress) =>
      engineFor(host, flags).submit("inspect", { data, reading }, { onProgress }),
    );
    if (flags.json) printJson(summary);
    else print(inspectionText(summary));
    tellWarnings(summary.warnings);
  });
}

function statusAfter(thrown: unknown): number {
  const error = thrown instanceof Error ? blameShortage(thrown) : thrown;
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : UNUSABLE;
  if (error instanceof Stopped) return error.status;
  if (error instanceof Refusal) {
    tell(error.message);
    return UNUSABLE;
  }
  tell(`Nullbench ${version} failed. This is a fault of ours, not of your data; please report it.`);
  tell(error instanceof Error ? (error.stack ?? error.message) : String(error));
  return FAULT;
}

/** The command goes on to write its files when its output has nowhere to go. */
function outliveOutput(): void {
  const ignore = () => {};
  process.stderr.on("error", ignore);
  process.stdout.on("error", ignore).once("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may stop listening early.
    if (error.code === "EPIPE") return;
    tell(`Standard output cannot be written: ${whyUnwritten(error)}. Send it somewhere else.`);
    // At the very end, since it outranks whatever status the answer would give.
    process.once("exit", () => (process.exitCode = UNUSABLE));
  });
}

export interface Parts extends Means {
  /** The folder of this copy of Nullbench. */
  readonly root: string;
  readonly built: Built;
}

export async function main(args: readonly string[], { root, built, ...means }: Parts): Promise<void> {
  const { host } = means;
  outliveOutput();
  const program = new Command("nullbench")
    .description("Modern statistical tests for CSV files.")
    .version(version)
    .addHelpText("after", EPILOGUE)
    .showHelpAfterError("Add --help to see what is allowed.")
    .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
    .exitOverride();
  addRunCommand(program, means);
  addSuggestCommand(program, host);
  addDriftCommand(program, means);
  // These bring the distribution functions, which would slow down the start of every plain run.
  if (args[0] !== "run") {
    (await import("./studies.js")).addStudyCommands(program, means, built);
    (await import("./saved.js")).addSavedCommands(program, means);
  }
  addWorkerCommand(program, host, built);
  addLookUpCommands(program, host);
  addAuthorCommands(program, host, root);
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    process.exitCode = statusAfter(error);
  }
}
