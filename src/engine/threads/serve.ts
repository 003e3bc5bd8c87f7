// The worker's side of the engine.
import { parentPort } from "node:worker_threads";
import { tableIfUnchanged } from "../../table/read.js";
import { assessAll } from "../advice/assess.js";
import { inspect } from "../advice/inspect.js";
import { offerSteps } from "../advice/step-offers.js";
import { checkDrift } from "../drift/check-drift.js";
import type { Jobs } from "../jobs.js";
import { describeTest, type Registry } from "../registry.js";
import { analyse, preparedFor } from "../run/analyse.js";
import type { Host } from "../run/host.js";
import { loadTables, prepareTables, readAll } from "../run/tables.js";
import { costOfRuns, planCalibration, planPower, planScreen } from "../studies/worker/plans.js";
import { runsHandler } from "../studies/worker/runs.js";
import { type FromWorker, packError, type ToWorker } from "./messages.js";
import { helpThrough, Team } from "./team.js";

const PROGRESS_MILLISECONDS = 50;

// WebAssembly memory never shrinks, and an idle thread collects no garbage.
const HEAVY_BYTES = 1 << 26;

type Handlers = {
  [Kind in keyof Jobs]: (
    request: Jobs[Kind]["request"],
    host: Host,
  ) => Jobs[Kind]["answer"] | Promise<Jobs[Kind]["answer"]>;
};

function handlersFor(registry: Registry): Handlers {
  return {
    catalogue: () => registry.all().map(describeTest),
    describe: (id) => describeTest(registry.find(id)),
    async read({ data, reading, earlier = [] }, host) {
      const fresh = await Promise.all(data.map((item, at) => tableIfUnchanged(item, earlier.at(at))));
      return loadTables(fresh, reading, host);
    },
    async prepare(request, host) {
      const warnings = new Set<string>();
      const warn = (message: string) => void warnings.add(message);
      const { tables, roles } = prepareTables(await readAll(request, host, warn), request, { warn });
      return { tables, roles, warnings: [...warnings] };
    },
    preparedFor: (request, host) => preparedFor(registry.find(request.test), request, host),
    offerSteps: ({ tables, neighbours }) => offerSteps(tables, neighbours),
    inspect: (request, host) =>
      inspect(request.test === undefined ? undefined : registry.find(request.test), request, host),
    assess({ tables, roles, test }, host) {
      for (const { rows, columns } of tables) host.noteMemory(8 * rows * columns.length);
      return assessAll(test === undefined ? registry.all() : [registry.find(test)], tables, roles);
    },
    run: (request, host) => analyse(registry.find(request.test), request, host),
    drift: (request, host) => checkDrift(registry.all(), request, host),
    planScreen: (request, host) => planScreen(registry.find(request.test), request, host),
    planCalibration: (request, host) => planCalibration(registry.find(request.test), request, host),
    planPower: (request, host) => planPower(registry.find(request.test), request, host),
    costOfRuns: (request) => costOfRuns(registry.find(request.test), request),
    runs: runsHandler(registry),
  };
}

/** Makes this worker thread answer the engine's jobs with the given tests. */
export function serve(registry: Registry): void {
  const port = parentPort;
  if (!port) throw new Error("serve must be called in a worker thread.");
  const handlers = handlersFor(registry);
  const send = (message: FromWorker) => port.postMessage(message, message.type === "recruit" ? message.ports : []);

  async function lead(kind: keyof Jobs, request: unknown): Promise<void> {
    let team: Team | undefined;
    let bytesUsed = 0;
    let reportedAt = -Infinity;
    const stages = new Set<string>();
    const host: Host = {
      progress(stage, fraction) {
        // A new stage is always told: it may be long before the next report.
        if (stages.has(stage) && performance.now() - reportedAt < PROGRESS_MILLISECONDS) return;
        stages.add(stage);
        reportedAt = performance.now();
        send({ type: "progress", progress: { stage, fraction } });
      },
      noteMemory: (bytes) => void (bytesUsed += bytes),
      startThreads: (count) => (team = new Team(count - 1, (ports) => send({ type: "recruit", ports }), host.progress)),
    };
    try {
      const answer = await handlers[kind](request as never, host);
      send({ type: "answer", answer, heavy: bytesUsed > HEAVY_BYTES });
    } catch (error) {
      send({ type: "failure", error: packError(error), heavy: bytesUsed > HEAVY_BYTES });
    } finally {
      team?.dismiss();
    }
  }

  port.on("message", (message: ToWorker) => {
    if (message.type === "help") helpThrough(message.port);
    else void lead(message.kind, message.request);
  });
}
