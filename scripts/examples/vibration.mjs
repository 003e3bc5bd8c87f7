export default function vibration(random) {
  const steady = () => random.normal();
  // Two humps, with the mean and the variance of the steady reading.
  const rattling = () => (random.integer(2) === 0 ? -0.96 : 0.96) + 0.28 * random.normal();
  const readings = (state, axial) =>
    Array.from({ length: 300 }, () => ({
      state,
      radial: steady(),
      axial: axial(),
      vertical: steady(),
      housing: steady(),
      mount: steady(),
    }));
  return { "vibration.csv": [...readings("sound", steady), ...readings("loose", rattling)] };
}
