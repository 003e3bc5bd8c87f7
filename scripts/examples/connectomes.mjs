const REGIONS = ["f", "p", "t"].flatMap((lobe) => [1, 2, 3, 4, 5, 6].map((number) => `${lobe}${number}`));
const AFFECTED = new Set(["f1", "f2", "f3", "p1", "p2", "p5", "t3", "t4", "t6"]);

export default function connectomes(random) {
  const scans = (status, count, loss) =>
    Array.from({ length: count }, (_, subject) =>
      REGIONS.flatMap((from, at) =>
        REGIONS.slice(at + 1).map((to) => {
          const mean = (from[0] === to[0] ? 0.6 : 0.3) - (AFFECTED.has(from) && AFFECTED.has(to) ? loss : 0);
          return { status, subject: `${status[0]}${subject + 1}`, from, to, strength: mean + 0.12 * random.normal() };
        }),
      ),
    ).flat();
  return { "connectomes.csv": [...scans("control", 8, 0), ...scans("patient", 6, 0.18)] };
}
