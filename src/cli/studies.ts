// screen, calibrate and power.
import { type Command, Option } from "commander";
import type { Engine, JobControl } from "../engine/jobs.js";
import type { PluginHost } from "../engine/outside/plugin-host.js";
import type { Built } from "../engine/queue/connection.js";
import { calibrate } from "../engine/studies/calibrate.js";
import { power, type PowerRequest } from "../engine/studies/power.js";
import { screen } from "../engine/studies/screen.js";
import type { Adjustment, CalibrationResult, Each, PowerResult } from "../engine/studies/types.js";
import { splitList } from "../lists.js";
import {
  calibrationTable,
  powerTable,
  rowWarnings,
  screenTable,
  screenText,
  type StudyReport,
  studyText,
} from "../output/study-text.js";
import { Refusal } from "../refusal.js";
import { listed } from "../wording.js";
import { type Flags, once } from "./flags.js";
import { engineFor } from "./plugins.js";
import { addQueueFlag, onChosenEngine } from "./queue.js";
import { checkReportPath, writeReport } from "./report-file.js";
import { addRequestFlags, requestFrom } from "./request.js";
import { print, printJson, tell, tellWarnings, withProgressBar } from "./terminal.js";

export type StudyWriter = (study: StudyReport) => Promise<string>;

const FILES = 'a table, or one for each group; "-" is standard input';
const TESTS = "which test, or several with commas between them";

interface Display<Result> {
  readonly heading: string;
  readonly tableOf: (result: Result) => string[][];
  /** Default: the verdict and the table. */
  readonly textOf?: (result: Result) => string;
}

const ROWS_IN_A_REPORT = 500;

function eachFrom({ eachColumn, eachPair, eachFile, each }: Flags): Each {
  if (eachColumn) return "column";
  if (eachPair) return "pair";
  if (eachFile) return "file";
  if (each !== undefined) return { value: each as string };
  throw new Refusal("Say what to make one test for: --each-column, --each-pair, --each COL or --each-file.");
}

export function addStudyCommands(program: Command, host: PluginHost, built: Built, studyHtml: StudyWriter): void {
  async function conduct<Result extends StudyReport["result"]>(
    flags: Flags,
    ids: readonly string[],
    study: (engine: Engine, control: JobControl) => Promise<Result>,
    { heading, textOf, tableOf }: Display<Result>,
  ): Promise<Result> {
    const report = flags.report as string | undefined;
    if (report !== undefined) await checkReportPath(report);
    const result = await withProgressBar((onProgress) =>
      onChosenEngine(engineFor(host, flags), flags, built, (engine, signal) => study(engine, { onProgress, signal })),
    );
    if (flags.json) printJson(result);
    else print(textOf?.(result) ?? studyText(result.verdict, tableOf(result)));
    tellWarnings(result.warnings);
    if (report === undefined) return result;

    const engine = engineFor(host, flags);
    const tests = await Promise.all([...new Set(ids)].map((id) => engine.submit("describe", id)));
    const summary = listed(tests.map(({ title }) => title));
    await writeReport(report, await studyHtml({ heading, summary, result, table: tableOf(result), tests }));
    tell(`Wrote ${report}`);
    return result;
  }

  function withStudyFlags(command: Command) {
    command
      .option("--report <OUT.html>", "also write the result and its charts as one HTML file", once)
      .option("--json", "print the whole result as JSON");
    return addRequestFlags(addQueueFlag(command));
  }

  const screening = program
    .command("screen")
    .description("run a test for each column, pair, label or file, and adjust the p-values for their number")
    .argument("<test-id>", 'which test; "nullbench list" shows them')
    .argument("<files...>", FILES)
    .addOption(new Option("--each-column", "one test for each variable").conflicts(["each", "eachFile"]))
    .addOption(
      new Option("--each-pair", "one test for each pair of groups or, in a test of independence, of columns").conflicts(
        ["each", "eachColumn", "eachFile"],
      ),
    )
    .option("--versus <NAME>", "with --each-pair: only the pairs that hold this group or column", once)
    .option("--each <COL>", "one test for the rows with each label of this column", once)
    .addOption(new Option("--each-file", "one test for each later file, against the first").conflicts("each"))
    .option("--adjust <holm|bh>", "bound the chance of any false alarm, or their share (default: holm)", once);
  withStudyFlags(screening).action(async (id: string, files: string[], flags: Flags) => {
    const own = {
      each: eachFrom(flags),
      versus: flags.versus as string | undefined,
      adjust: flags.adjust as Adjustment,
    };
    const request = { ...(await requestFrom(id, files, flags)), ...own };
    const result = await conduct(flags, [id], (engine, control) => screen(engine, request, control), {
      heading: "Screen",
      tableOf: (own) => screenTable(own, ROWS_IN_A_REPORT),
      textOf: screenText,
    });
    tellWarnings(rowWarnings(result));
  });

  function addRateAction<Result extends CalibrationResult | PowerResult>(
    command: Command,
    heading: string,
    study: (engine: Engine, request: PowerRequest, control: JobControl) => Promise<Result>,
    tableOf: (result: Result) => string[][],
  ): void {
    command.argument("<test-ids>", TESTS).argument("<files...>", FILES);
    withStudyFlags(command).action(async (ids: string, files: string[], flags: Flags) => {
      // The engine checks the numbers, and takes them as text too.
      const own = { test: splitList(ids), runs: flags.runs as number, rows: flags.rows as number[] };
      const request = { ...(await requestFrom(ids, files, flags)), ...own };
      await conduct(flags, own.test, (engine, control) => study(engine, request, control), { heading, tableOf });
    });
  }

  const calibrating = program
    .command("calibrate")
    .description("make the null hypothesis true on your data, and count a test's false alarms")
    .option("--runs <N>", "how many times to run each test (default: 200)", once);
  addRateAction(calibrating, "False alarms", calibrate, calibrationTable);

  const powering = program
    .command("power")
    .description("draw smaller studies from your data, and count how often a test rejects")
    .option("--rows <N,N>", "the sizes to try, in rows per group (default: up to five, to half of the data)", once)
    .option("--runs <N>", "how many times to run each test at each size (default: 200)", once);
  addRateAction(powering, "Power", power, powerTable);
}
