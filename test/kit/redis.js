// A real redis-server on a free port of the loopback, and processes of the command line to go with it.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "./command-line.js";

const running = new Set();
process.on("exit", () => running.forEach((child) => child.kill("SIGKILL")));

export async function until(condition, seconds = 30) {
  for (const deadline = Date.now() + 1000 * seconds; !(await condition()); await sleep(20))
    if (Date.now() > deadline) throw new Error(`Still not so after ${seconds} seconds: ${condition}`);
}

function start(command, args, settings) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], ...settings });
  running.add(child);
  const handle = {
    stdout: "",
    stderr: "",
    ended: once(child, "close").then(([status]) => {
      running.delete(child);
      return { status, stdout: handle.stdout, stderr: handle.stderr };
    }),
    signal: (signal) => child.kill(signal),
    stop(signal = "SIGKILL") {
      child.kill(signal);
      return handle.ended;
    },
  };
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (text) => (handle[stream] += text));
  return handle;
}

/** `cli` is the command line of another copy. */
export const startNullbench = (args, { cli = `${ROOT}/dist/cli.js`, ...settings } = {}) =>
  start(process.execPath, [cli, ...args], { cwd: ROOT, ...settings });

/** On one thread, and in a folder that holds no data. */
export async function startWorker(url, args = [], settings = {}) {
  const worker = startNullbench(["worker", "--queue", url, "--threads", "1", ...args], { cwd: tmpdir(), ...settings });
  await Promise.race([
    until(() => worker.stderr.includes("is working for")),
    worker.ended.then(({ stderr }) => Promise.reject(new Error(`The worker ended: ${stderr}`))),
  ]);
  return worker;
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** `more` are further settings of the server. */
export async function startRedis({ password = "", port, more = [] } = {}) {
  port ??= await freePort();
  const settings = ["--port", String(port), "--bind", "127.0.0.1", "--save", "", "--requirepass", password];
  const server = start("redis-server", [...settings, ...more], { cwd: tmpdir() });
  await Promise.race([until(() => server.stdout.includes("Ready to accept")), server.ended]);
  const env = { ...process.env, ...(password && { REDISCLI_AUTH: password }) };
  const ask = (...command) =>
    execFileSync("redis-cli", ["-h", "127.0.0.1", "-p", String(port), ...command], { env, encoding: "utf8" }).trim();
  return {
    ...server,
    port,
    url: `redis://${password && `:${encodeURIComponent(password)}@`}127.0.0.1:${port}`,
    ask,
    keys: (pattern) => ask("keys", pattern).split("\n").filter(Boolean),
  };
}
