// The saved analyses that say what they expect, as tests in VS Code's Testing view.
import * as vscode from "vscode";
import type { Engine } from "../src/engine/jobs.js";
import { checkSaved } from "../src/output/saved/checks.js";
import { EXPECTED } from "../src/output/saved/expectation.js";
import type { Saved } from "../src/output/saved/format.js";
import { requireTrustForGit } from "./analysis-files.js";
import { inert, messageOf, showFault } from "./notices.js";
import { savedEntries } from "./saved-files.js";

function vet({ request }: Saved): void {
  if (request.against !== undefined) requireTrustForGit();
}

export class ChecksView implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController("nullbench", "Nullbench checks");
  private turn = 0;

  /** `open` shows the result that a saved analysis gives now. */
  constructor(
    private readonly engine: Engine,
    private readonly open: (home: vscode.Uri) => Promise<void>,
  ) {
    this.controller.resolveHandler = this.controller.refreshHandler = () => this.refresh();
    this.controller.createRunProfile("Check", vscode.TestRunProfileKind.Run, (...asked) => this.run(...asked), true);
  }

  async refresh(): Promise<void> {
    const [turn, entries] = [++this.turn, await savedEntries()];
    if (turn !== this.turn) return;
    const items = entries.flatMap(({ home, label, saved: { expect } }) => {
      if (!expect) return [];
      const id = home.toString();
      const item = this.controller.items.get(id) ?? this.controller.createTestItem(id, "", home);
      return Object.assign(item, { label: inert(label), description: `expects ${EXPECTED[expect]}` });
    });
    this.controller.items.replace(items);
  }

  dispose(): void {
    this.controller.dispose();
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const [run, job] = [this.controller.createTestRun(request), new AbortController()];
    token.onCancellationRequested(() => job.abort());
    const all = request.include ?? [...this.controller.items].map(([, item]) => item);
    const items = all.filter((item) => !request.exclude?.includes(item));
    for (const item of items) run.enqueued(item);
    let firstFailure: vscode.Uri | undefined;
    for (const item of items) {
      if (job.signal.aborted) break;
      if (await this.fails(item, run, job.signal)) firstFailure ??= item.uri;
    }
    run.end();
    if (firstFailure) await this.open(firstFailure).catch(showFault);
  }

  private async fails(item: vscode.TestItem, run: vscode.TestRun, signal: AbortSignal): Promise<boolean> {
    run.started(item);
    try {
      const { status, message, warnings, seconds } = await checkSaved(this.engine, item.uri!.fsPath, { signal }, vet);
      // The output goes to a terminal, which would obey control characters in a column's name.
      const lines = [message, ...warnings].map((line) => `${line.replace(/\p{Cc}/gu, " ")}\r\n`);
      run.appendOutput(lines.join(""), undefined, item);
      if (status === "passed") run.passed(item, 1000 * seconds);
      else if (status === "skipped") run.skipped(item);
      else run[status === "failed" ? "failed" : "errored"](item, new vscode.TestMessage(message), 1000 * seconds);
      return status === "failed";
    } catch (error) {
      if (signal.aborted) run.skipped(item);
      else run.errored(item, new vscode.TestMessage(messageOf(error)));
      return false;
    }
  }
}
