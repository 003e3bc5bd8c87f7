import type { JobControl } from "../src/engine/jobs.js";
import { withTimeLeft } from "../src/engine/pace.js";
import { kept, messageOf } from "../src/message.js";
import type { PanelState, Status } from "../src/panel/state.js";
import { Refusal } from "../src/refusal.js";

export type Control = Required<JobControl>;

/** What a job leaves in the state when it ends. */
export type Ending = Partial<PanelState> & Pick<PanelState, "status">;

function failure(error: unknown): Status {
  if (error instanceof Refusal) return { kind: "refused", ...kept(messageOf(error)), place: error.place };
  return { kind: "faulted", message: error instanceof Error ? error.message : String(error) };
}

/** Runs one job at a time. Once a job is replaced or stopped, nothing of it is told. */
export class JobSlot {
  private job?: AbortController;

  constructor(private readonly tell: (ending: Ending) => void) {}

  async start(task: (control: Control) => Promise<Ending>, { quietly = false } = {}): Promise<void> {
    this.stop();
    const { signal } = (this.job = new AbortController());
    const onProgress = withTimeLeft((progress) => {
      if (this.job?.signal === signal && !quietly) this.tell({ status: { kind: "working", progress } });
    });
    onProgress({ stage: "Reading", fraction: 0 });
    const ending = await task({ signal, onProgress }).catch((error: unknown) => ({ status: failure(error) }));
    if (signal.aborted) return;
    this.job = undefined;
    this.tell(ending);
  }

  /** Returns whether there was a job. */
  stop(): boolean {
    const { job } = this;
    this.job = undefined;
    job?.abort();
    return job !== undefined;
  }
}
