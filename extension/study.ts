// Many runs of the analysis on a desk: a screen, a calibration or a power study. It knows nothing of VS Code.
import type { Engine, JobControl } from "../src/engine/jobs.js";
import { withTimeLeft } from "../src/engine/pace.js";
import type { RunRequest } from "../src/engine/requests.js";
import { calibrate } from "../src/engine/studies/calibrate.js";
import { power } from "../src/engine/studies/power.js";
import { screen } from "../src/engine/studies/screen.js";
import type { Adjustment, Each } from "../src/engine/studies/types.js";
import type { Roles } from "../src/input/types.js";
import type { Finding, Study } from "../src/panel/messages.js";

export type Order =
  | { readonly kind: "screen"; readonly each: Each; readonly adjust: Adjustment }
  | {
      readonly kind: "calibrate" | "power";
      readonly tests: readonly string[];
      readonly runs: number;
      readonly rows?: readonly number[];
    };

/** A form holds every block. To take columns one by one, the first block is what those of the others are set against. */
function rolesFor(each: Each, { roles = {} }: RunRequest): Roles {
  // The form of a test of two groups holds only two of them, and a screen of pairs takes all.
  if (each === "pair" && roles.blocks) return { ...roles, blocks: undefined, columns: roles.blocks.flat() };
  if (each === "pair") return (roles.levels?.length ?? 0) > 2 ? roles : { ...roles, levels: undefined };
  if (each !== "column" || !roles.blocks) return roles;
  return { ...roles, blocks: roles.blocks.slice(0, 1), columns: roles.blocks.slice(1).flat() };
}

async function conduct(engine: Engine, request: RunRequest, order: Order, control: JobControl): Promise<Finding> {
  if (order.kind === "screen") {
    const { kind, each, adjust } = order;
    return {
      kind,
      result: await screen(engine, { ...request, roles: rolesFor(each, request), each, adjust }, control),
    };
  }
  const { kind, tests, runs, rows } = order;
  const many = { ...request, test: tests, runs };
  if (kind === "power") return { kind, result: await power(engine, { ...many, rows }, control) };
  return { kind, result: await calibrate(engine, many, control) };
}

export class StudyRunner {
  study?: Study;
  private job?: AbortController;
  private dataChanged = false;

  constructor(
    private readonly engine: Engine,
    private readonly post: (study: Study | undefined) => void,
  ) {}

  async start(order: Order, requestOf: (control: JobControl) => Promise<RunRequest>): Promise<void> {
    this.close();
    this.dataChanged = false;
    const { signal } = (this.job = new AbortController());
    const show = (state: Study["state"]) => signal.aborted || this.show({ kind: order.kind, state });
    const onProgress = withTimeLeft((progress) => show({ kind: "working", progress }));
    onProgress({ stage: "Reading", fraction: 0 });
    try {
      show(await conduct(this.engine, await requestOf({ signal, onProgress }), order, { signal, onProgress }));
    } catch (error) {
      show({ kind: "failed", message: error instanceof Error ? error.message : String(error) });
    }
  }

  noteDataChange(): void {
    if (this.dataChanged) return;
    this.dataChanged = true;
    if (this.study) this.show(this.study);
  }

  /** Also cancels. */
  close(): void {
    this.job?.abort();
    if (this.study) this.post((this.study = undefined));
  }

  private show(study: Omit<Study, "dataChanged">): void {
    this.post((this.study = { ...study, dataChanged: this.dataChanged }));
  }
}
