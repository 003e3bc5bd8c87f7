// Needs redis-server, so `npm test` leaves it out.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createServer } from "node:tls";
import { calibrate, readTable } from "nullbench";
import { nullbench, ROOT } from "../kit/command-line.js";
import { temporaryFolder } from "../kit/folder.js";
import { freePort, startNullbench, startRedis, startWorker, until } from "../kit/redis.js";
import { pluginSource } from "../kit/study-plugins.js";

const PASSWORD = "s3cret/p@ss";
const SECRET = /s3cret/;
const BEARINGS = ["examples/data/bearings.csv", "--group", "line"];
const PAIRED = "examples/data/pressures.csv --stack before,after --subject row --align --transform rank".split(" ");
const QUICK = ["calibrate", "energy", ...BEARINGS, "--runs", "20", "--set", "resamples=19"];

// It sleeps, so that there is a midway on any machine, and tells each run on standard error.
const SLOW = pluginSource(
  "slow",
  `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
   console.log("one run");
   return { statistic: x.data.values[0], pValue: 1 - random.uniform(), details: {} };`,
);

describe("a study on a queue", () => {
  const folder = temporaryFolder();
  let redis, plugin, slowStudy, expected;
  let started = [];
  const keep = (process) => (started.push(process), process);
  const worker = async (args = [], settings) => keep(await startWorker(redis.url, args, settings));
  const slowWorker = () => worker(["--plugin", plugin]);
  const submit = (args, url = redis.url) => keep(startNullbench([...args, "--queue", url]));
  const runsOf = (worker) => worker.stderr.split("one run").length - 1;
  const leftovers = () => redis.keys("nullbench:*").filter((key) => /:(data|part|results):|[0-9a-f]{32}-/.test(key));

  async function refusal(process, pattern) {
    const since = performance.now();
    const { status, stdout, stderr } = await process.ended;
    assert.deepEqual([status, stdout], [2, ""], stderr);
    assert.match(stderr, pattern);
    assert.doesNotMatch(stderr, SECRET);
    assert.doesNotMatch(stderr, /\n +at /);
    assert.ok(performance.now() - since < 15_000);
  }

  before(async () => {
    redis = await startRedis({ password: PASSWORD });
    plugin = folder.write("slow.mjs", SLOW);
    slowStudy = ["calibrate", "slow", ...BEARINGS, "--runs", "64", "--plugin", plugin, "--json"];
    expected = (await nullbench(slowStudy)).stdout;
  });
  afterEach(async () => {
    for (const { stderr } of await Promise.all(started.map((process) => process.stop())))
      assert.doesNotMatch(stderr, SECRET);
    started = [];
    redis.ask("flushall");
  });
  after(() => redis.stop());

  it("gives the bytes of a local one with two workers, sends the data once, and cleans up", async () => {
    await Promise.all([worker(), worker()]);
    folder.write("model.json", '{ "weights": [1], "means": [[0]], "covariances": [[[1]]] }');
    const rows = Array.from({ length: 60 }, (_, row) => `${"ab"[row % 2]},${Math.sin(row * row)}`);
    const sites = folder.write("sites.csv", ["site,x", ...rows].join("\n"));
    for (const study of [
      ["calibrate", "mmd,energy", ...BEARINGS, "--runs", "30", "--set", "resamples=19"],
      ["power", "mmd", ...BEARINGS, "--runs", "10", "--rows", "1,10", "--set", "resamples=19"],
      ["power", "energy", ...PAIRED, "--runs", "10", "--rows", "8", "--set", "resamples=19"],
      ["screen", "energy", ...BEARINGS, "--each-column", "--set", "resamples=auto"],
      ["screen", "ksd", sites, "--each", "site", "--set", "model=gaussian-mixture", "--set", "modelFile=model.json"],
    ]) {
      redis.ask("config", "resetstat");
      const [local, queued] = await Promise.all([nullbench([...study, "--json"]), submit([...study, "--json"]).ended]);
      assert.equal(local.status, 0, local.stderr);
      assert.deepEqual(queued, local);
      assert.match(redis.ask("info", "commandstats"), /cmdstat_rename:calls=1,/);
      await until(() => leftovers().length === 0, 3);
    }

    const table = await readTable(join(ROOT, BEARINGS[0]));
    const settings = { roles: { group: "line" }, options: { resamples: 19 }, runs: 10 };
    const queued = await calibrate("mmd", table, { ...settings, queue: redis.url });
    assert.equal(JSON.stringify(queued), JSON.stringify(await calibrate("mmd", table, settings)));
  });

  it("gives the same bytes when a worker is killed midway", async () => {
    const [doomed, other] = await Promise.all([slowWorker(), slowWorker()]);
    const study = submit(slowStudy);
    await until(() => runsOf(doomed) >= 5);
    await doomed.stop();
    assert.equal((await study.ended).stdout, expected);
    assert.ok(runsOf(other) < 64);
    // If it died between saving a result and ending that job, the job goes only once its lock has run out.
    await until(() => leftovers().length === 0);
  });

  it("reuses the finished runs after the command is killed, or stopped", async () => {
    const only = await slowWorker();
    const stopped = submit(slowStudy);
    await until(() => runsOf(only) >= 5);
    assert.equal((await stopped.stop("SIGINT")).status, 130);
    await until(() => redis.keys("nullbench:*-*").filter((key) => /[0-9a-f]{32}-/.test(key)).length === 0, 3);
    assert.ok(runsOf(only) < 40, "Ctrl-C takes back the jobs that wait.");

    const killed = submit(slowStudy);
    await until(() => runsOf(only) >= 45);
    await killed.stop();
    const { stdout, stderr } = await submit(slowStudy).ended;
    assert.equal(stdout, expected);
    assert.match(stderr, /slow: reusing [4-6]\d of 64 runs/);
    assert.equal(runsOf(only), 64);
    assert.equal((await only.stop("SIGTERM")).status, 0);
    assert.deepEqual(leftovers(), []);
  });

  it("serves two equal studies at once", async () => {
    await slowWorker();
    const studies = await Promise.all([submit(slowStudy).ended, submit(slowStudy).ended]);
    for (const { stdout } of studies) assert.equal(stdout, expected);
  });

  it("tells when no worker is there, has the plugin, or is of this version", async () => {
    const copy = join(folder.path, "other");
    cpSync(join(ROOT, "dist"), join(copy, "dist"), { recursive: true });
    cpSync(join(ROOT, "package.json"), join(copy, "package.json"));
    appendFileSync(join(copy, "dist/worker.js"), "// Another version.\n");
    const cli = join(copy, "dist/cli.js");
    // Each in a database of its own.
    for (const started of await Promise.all([
      startWorker(`${redis.url}/1`),
      startWorker(`${redis.url}/2`, [], { cli }),
    ]))
      keep(started);
    await Promise.all([
      refusal(submit(QUICK), /No worker is listening at redis:\/\/127.0.0.1:\d+\. Start "nullbench worker"/),
      refusal(submit(slowStudy, `${redis.url}/1`), /No worker at .* has the plugin slow.* same --plugin/),
      refusal(submit(QUICK, `${redis.url}/2`), /refuse the jobs of this version/),
    ]);
    assert.deepEqual(leftovers(), []);

    rmSync(join(copy, "dist/queue"), { recursive: true });
    assert.equal((await keep(startNullbench(QUICK, { cli })).ended).status, 0, "Only --queue loads BullMQ.");
    await refusal(keep(startNullbench([...QUICK, "--queue", redis.url], { cli })), /comes without the queue/);
  });

  it("gives no job to a worker whose arithmetic differs", async () => {
    const otherNode = folder.write(
      "other-node.cjs",
      "const { pow } = Math; Math.pow = (x, y) => pow(x, y) * (1 + 2e-16);",
    );
    await worker([], { env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(otherNode)}` } });
    await refusal(submit(QUICK), /run Node v\d+.*arithmetic gives other last digits.*same Node/);
  });

  it("leaves no key that stays for ever when the command and the worker are both killed", async () => {
    const stuck = folder.write(
      "stuck.mjs",
      pluginSource(
        "stuck",
        'console.log("one run"); for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);',
      ),
    );
    const only = await worker(["--plugin", stuck]);
    const study = submit(["calibrate", "stuck", ...BEARINGS, "--plugin", stuck]);
    await until(() => runsOf(only) > 0);
    const lasting = () => {
      const script =
        'local found = {} for _, key in ipairs(redis.call("keys", "*")) do if redis.call("ttl", key) == -1 then table.insert(found, key) end end return found';
      return redis.ask("eval", script, "0");
    };
    await until(() => lasting() === "", 5);
    await Promise.all([study.stop(), only.stop()]);
    assert.ok(leftovers().length > 50);
    assert.equal(lasting(), "");
  });

  it("refuses a node of a cluster and a replica, in one message", async () => {
    const ofCluster = ["--cluster-enabled", "yes", "--cluster-port", String(await freePort())];
    const cluster = keep(await startRedis({ more: [...ofCluster, "--dir", folder.path] }));
    const primary = keep(await startRedis({ more: ["--dir", folder.path] }));
    const replica = keep(
      await startRedis({ more: ["--replicaof", "127.0.0.1", String(primary.port), "--dir", folder.path] }),
    );
    await Promise.all([
      refusal(submit(["worker"], cluster.url), /^Redis at \S+ is a node of a cluster.*\n$/),
      refusal(submit(QUICK, `${cluster.url}/1`), /is a node of a cluster/),
      refusal(submit(["worker"], replica.url), /is a read-only replica/),
    ]);
  });

  describe("over TLS", () => {
    let key, cert, env;
    before(() => {
      [key, cert] = ["key.pem", "cert.pem"].map((name) => join(folder.path, name));
      const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost";
      execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", cert], { stdio: "pipe" });
      env = { ...process.env, NODE_EXTRA_CA_CERTS: cert };
    });
    const trusting = (url) => keep(startNullbench([...QUICK, "--queue", url], { env }));

    it("gives the same bytes, and refuses a certificate of another authority or name", async () => {
      const port = await freePort();
      const files = ["--tls-cert-file", cert, "--tls-key-file", key];
      keep(await startRedis({ more: ["--tls-port", String(port), "--tls-auth-clients", "no", ...files] }));
      const url = `rediss://localhost:${port}`;
      keep(await startWorker(url, [], { env }));
      assert.deepEqual(await trusting(url).ended, await nullbench(QUICK));
      await refusal(submit(QUICK, url), /certificate .* is not trusted .*NODE_EXTRA_CA_CERTS/);
      await refusal(trusting(`rediss://127.0.0.1:${port}`), /is not trusted \(ERR_TLS_CERT_ALTNAME_INVALID/);
    });

    it("sends the server's name", async () => {
      const names = [];
      const server = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) => {
        names.push(socket.servername);
        socket.destroy();
      });
      await once(server.listen(0, "127.0.0.1"), "listening");
      await trusting(`rediss://localhost:${server.address().port}`).ended;
      server.close();
      assert.deepEqual(names, ["localhost"]);
    });
  });

  it("passes on a plugin's fault", async () => {
    const broken = folder.write("broken.mjs", pluginSource("broken", 'throw new TypeError("no luck");'));
    await worker(["--plugin", broken]);
    await refusal(
      submit(["calibrate", "broken", ...BEARINGS, "--plugin", broken]),
      /broken.* failed: TypeError: no luck/,
    );
    await until(() => leftovers().length === 0, 3);
  });

  it("tells when Redis goes down, is down or is silent, and its workers wait for it", async () => {
    const own = keep(await startRedis({ password: PASSWORD }));
    const waiting = keep(await startWorker(own.url, ["--plugin", plugin]));
    const study = submit(slowStudy, own.url);
    await until(() => runsOf(waiting) >= 3);
    await own.stop();
    await Promise.all([
      refusal(study, /failed during the study/),
      refusal(submit(QUICK, own.url), /cannot be reached \(ECONNREFUSED\)/),
      refusal(submit(["worker"], own.url), /cannot be reached/),
    ]);

    keep(await startRedis({ password: PASSWORD, port: own.port }));
    redis.signal("SIGSTOP");
    const [again] = await Promise.all([
      submit(QUICK, own.url).ended,
      refusal(submit(QUICK), /no answer in 4 seconds/),
    ]).finally(() => redis.signal("SIGCONT"));
    assert.equal(again.status, 0, again.stderr);
    assert.match(waiting.stderr, /Lost Redis[^]*is back/);
  });

  it("never prints a password, right or wrong", async () => {
    const address = `127.0.0.1:${redis.port}`;
    await Promise.all([
      refusal(submit(QUICK, `redis://:s3cret-not@${address}`), /wants another password/),
      refusal(submit(QUICK, `redis://:${PASSWORD}@${address}`), /--queue takes an address/),
      refusal(submit(QUICK, `${redis.url}/99`), /DB index/),
      refusal(submit([...QUICK, "--queue", `${redis.url}/1`]), /given twice/),
      refusal(keep(startNullbench(["run", "mmd", ...BEARINGS, `--queue=${redis.url}`])), /unknown option/),
    ]);
    keep(await startWorker(`redis://${address}`, [], { env: { ...process.env, NULLBENCH_QUEUE_PASSWORD: PASSWORD } }));
  });
});
