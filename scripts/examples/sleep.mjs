export default function sleep(random) {
  const nights = Array.from({ length: 160 }, () => {
    const [coffee, screen] = [random.integer(6), 5 * random.uniform()];
    return {
      coffee_cups: coffee,
      screen_hours: screen,
      exercise_hours: 2 * random.uniform(),
      sleep_hours: 8 - 0.06 * coffee ** 2 + 0.6 * random.normal(),
      wakings: Math.max(0, Math.round(0.6 * screen + 0.9 * random.normal())),
    };
  });
  return { "sleep.csv": nights };
}
