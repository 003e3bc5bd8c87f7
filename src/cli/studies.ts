// screen, calibrate and power.
import { type Command, Option } from "commander";
import type { Engine, JobControl } from "../engine/jobs.js";
import type { Built } from "../engine/queue/connection.js";
import { calibrate } from "../engine/studies/calibrate.js";
import { power, type PowerRequest } from "../engine/studies/power.js";
import { screen } from "../engine/studies/screen.js";
import type { Adjustment, CalibrationResult, Each, PowerResult } from "../engine/studies/types.js";
import { splitList } from "../lists.js";
import type { StudyFinding } from "../output/finding.js";
import { reported, studyReportOf, studyResultText } from "../output/report.js";
import { Refusal } from "../refusal.js";
import { type Flags, once } from "./flags.js";
import { engineFor } from "./plugins.js";
import { addQueueFlag, onChosenEngine } from "./queue.js";
import { checkReportPath, writeReport } from "./report-file.js";
import { addRequestFlags, requestFrom } from "./request.js";
import type { Means } from "./run.js";
import { print, printJson, tellWarnings, withProgressBar } from "./terminal.js";

const FILES = 'a table, or one for each group; "-" is standard input';
const TESTS = "which test, or several with commas between them";

function eachFrom({ eachColumn, eachPair, eachFile, each }: Flags): Each {
  if (eachColumn) return "column";
  if (eachPair) return "pair";
  if (eachFile) return "file";
  if (each !== undefined) return { value: each as string };
  throw new Refusal("Say what to make one test for: --each-column, --each-pair, --each COL or --each-file.");
}

export function addStudyCommands(program: Command, { host, reportHtml }: Means, built: Built): void {
  async function conduct(
    flags: Flags,
    study: (engine: Engine, control: JobControl) => Promise<StudyFinding["result"]>,
  ): Promise<void> {
    const report = flags.report as string | undefined;
    if (report !== undefined) await checkReportPath(report);
    const result = await withProgressBar((onProgress) =>
      onChosenEngine(engineFor(host, flags), flags, built, (engine, signal) => study(engine, { onProgress, signal })),
    );
    if (flags.json) printJson(result);
    else print(studyResultText(result));
    tellWarnings(studyReportOf(result, []).warnings);
    if (report !== undefined)
      await writeReport(report, await reportHtml([await reported(engineFor(host, flags), result)]));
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
    await conduct(flags, (engine, control) => screen(engine, request, control));
  });

  function addRateAction(
    command: Command,
    study: (engine: Engine, request: PowerRequest, control: JobControl) => Promise<CalibrationResult | PowerResult>,
  ): void {
    command.argument("<test-ids>", TESTS).argument("<files...>", FILES);
    withStudyFlags(command).action(async (ids: string, files: string[], flags: Flags) => {
      // The engine checks the numbers, and takes them as text too.
      const own = { test: splitList(ids), runs: flags.runs as number, rows: flags.rows as number[] };
      const request = { ...(await requestFrom(ids, files, flags)), ...own };
      await conduct(flags, (engine, control) => study(engine, request, control));
    });
  }

  const calibrating = program
    .command("calibrate")
    .description("make the null hypothesis true on your data, and count a test's false alarms")
    .option("--runs <N>", "how many times to run each test (default: 200)", once);
  addRateAction(calibrating, calibrate);

  const powering = program
    .command("power")
    .description("draw smaller studies from your data, and count how often a test rejects")
    .option("--rows <N,N>", "the sizes to try, in rows per group (default: up to five, to half of the data)", once)
    .option("--runs <N>", "how many times to run each test at each size (default: 200)", once);
  addRateAction(powering, power);
}
