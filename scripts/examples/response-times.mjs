export default function responseTimes(random) {
  const served = (release, split) =>
    Array.from({ length: 3000 }, () => {
      const typical = 200 + (random.uniform() < 0.5 ? -split : split);
      return { release, milliseconds: Math.round(typical + 20 * random.normal()) };
    });
  return { "response-times.csv": [...served("before", 0), ...served("after", 35)] };
}
