// "nullbench/plugin": what any test may import. A name that is here stays for good, so one that only built-in tests
// need goes into unstable.ts. "npm run api" makes the reference from the three files below: each comment that heads
// a paragraph there is a section's title and its first sentence.
export * from "./core.js";
export * from "./advanced.js";
export * from "./deprecated.js";
