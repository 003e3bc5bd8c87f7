const HOLES = [
  [10, 10],
  [30, 10],
  [10, 30],
  [30, 30],
];

export default function drillHoles(random) {
  const drilled = (machine, scatterAtLastHole) =>
    Array.from({ length: 300 }, () => {
      const [x, y] = HOLES[random.integer(HOLES.length)];
      const scatter = x === 30 && y === 30 ? scatterAtLastHole : 1;
      return { machine, x_mm: x + scatter * random.normal(), y_mm: y + scatter * random.normal() };
    });
  return { "drill-holes.csv": [...drilled("new", 1), ...drilled("worn", 3)] };
}
