// Tries the properties of the expression compiler and of proofs on fresh seeds: npm run fuzz -- [SECONDS] [FIRST_SEED]

// Tests carry no type annotations, so they are loaded where the type checker does not follow.
const properties: Record<string, (seed: number) => boolean> = {};
for (const file of ["expression/properties.ts", "exact/bound-properties.ts"]) {
  Object.assign(properties, await import(new URL(`../test/node/${file}`, import.meta.url).href));
}

const MOST_FAILURES = 10;
const seconds = Number(process.argv[2] ?? 180);
const firstSeed = Number(process.argv[3] ?? Date.now());
if (!(seconds > 0) || !Number.isSafeInteger(firstSeed)) {
  console.error("Usage: npm run fuzz -- [SECONDS] [FIRST_SEED]");
  process.exit(2);
}

const tallies = Object.entries(properties).map(([name, holds]) => ({ name, holds, cases: 0, milliseconds: 0 }));
const end = performance.now() + 1000 * seconds;
let failures = 0;
while (performance.now() < end && failures < MOST_FAILURES) {
  // Each property gets an equal share of the time.
  const tally = tallies.reduce((a, b) => (b.milliseconds < a.milliseconds ? b : a));
  const seed = firstSeed + tally.cases++;
  const start = performance.now();
  try {
    tally.holds(seed);
  } catch (error) {
    failures++;
    const { message, cause } = error as Error;
    console.error(`${tally.name}(${seed}): ${message}`, cause ?? "");
  }
  tally.milliseconds += performance.now() - start;
}
for (const { name, cases } of tallies) console.log(`${name}: ${cases} cases from seed ${firstSeed}`);
console.log(`${failures} failed`);
process.exitCode = failures > 0 ? 1 : 0;
