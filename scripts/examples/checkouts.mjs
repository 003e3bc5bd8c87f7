export default function checkouts(random) {
  const visit = (page, pace) => ({
    page,
    address_seconds: Math.round(40 * pace * Math.exp(0.3 * random.normal())),
    payment_seconds: Math.round(30 * pace * Math.exp(0.3 * random.normal())),
  });
  return { "checkouts.csv": Array.from({ length: 1000 }, () => [visit("old", 1), visit("new", 0.8)]).flat() };
}
