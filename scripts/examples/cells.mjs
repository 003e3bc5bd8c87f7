export default function cells(random) {
  const measured = (culture, count, response = 0) =>
    Array.from({ length: count }, () => ({
      culture,
      marker_a: 6 + 4 * response + random.normal(),
      marker_b: 5 + 3 * response + random.normal(),
      marker_c: 7 + random.normal(),
      marker_d: 4 + random.normal(),
    }));
  const treated = random.shuffle([...measured("treated", 160), ...measured("treated", 40, 1)]);
  return { "cells.csv": [...measured("control", 200), ...treated] };
}
