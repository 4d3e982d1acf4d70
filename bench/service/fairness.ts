import { setTimeout as sleep } from "node:timers/promises";
import { HEAVY_CALL, KEYS, SMALL_CALL, send, startLoad } from "../../test/support/calls.ts";
import type { Server } from "../../test/support/server.ts";
import { type Finding, serve, timed, under } from "./section.ts";

const TRIES = 10;

async function slowest(server: Server, key: string, body: object, status: number): Promise<number> {
  let longest = 0;
  for (let k = 0; k < TRIES; k++) {
    const [time, answer] = await timed(() => send(server, "/v1/optimize", { key, body }));
    if (answer.status !== status) throw new Error(`Expected ${status}, got ${JSON.stringify(answer.body)}`);
    longest = Math.max(longest, time);
    await sleep(100 * Math.random());
  }
  return longest;
}

async function besideHeavyCalls(server: Server, name: string): Promise<Finding[]> {
  const heavy = startLoad(server, 8, HEAVY_CALL);
  const other = await slowest(server, "bob", SMALL_CALL, 200);
  const own = await slowest(server, "ann", SMALL_CALL, 200);
  const refusal = await slowest(server, "ann", { ...HEAVY_CALL, maxEvaluations: 1e9 }, 422);
  if (heavy.answers.length > 4) throw new Error("The heavy calls ended too soon to be in the way.");
  const unanswered = 8 - heavy.answers.length;
  const [dropping] = await timed(async () => {
    await heavy.hangUp();
    // A call may end in the very moment of the hang-up, so every ending counts.
    const ended = (): number => server.output().split('"path":"/v1/optimize"').length - 1;
    while (ended() < 8 + 3 * TRIES) await sleep(10);
  });
  return [
    under(`${name}: another key's small call`, other, 1000),
    under(`${name}: the same key's small call`, own, 1000),
    under(`${name}: a 422`, refusal, 1000),
    {
      what: `${name}: from hanging up ${unanswered} calls until all have stopped`,
      measured: `${dropping.toFixed(0)} ms`,
    },
  ];
}

export async function fairness(): Promise<Finding[]> {
  return [
    ...(await serve({ vars: KEYS, workers: 1 }, (_, server) => besideHeavyCalls(server, "1 worker"))),
    ...(await serve({ vars: KEYS, workers: 2 }, (_, server) => besideHeavyCalls(server, "2 workers"))),
  ];
}
