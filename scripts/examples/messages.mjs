const DAY = 86_400_000;
const START = Date.UTC(2025, 2, 3);

export default function messages(random) {
  const days = Array.from({ length: 800 }, () => 28 * random.uniform()).sort((a, b) => a - b);
  const rows = days.map((day) => {
    const sender = random.integer(20);
    // The teams are the even and the odd numbers.
    const withinTeam = day >= 14 && day < 21 && random.uniform() < 0.7;
    const recipient = (sender + (withinTeam ? 2 * (1 + random.integer(9)) : 1 + random.integer(19))) % 20;
    return {
      sender: `p${sender + 1}`,
      recipient: `p${recipient + 1}`,
      sent: new Date(START + day * DAY).toISOString().slice(0, 16),
    };
  });
  return { "messages.csv": rows };
}
