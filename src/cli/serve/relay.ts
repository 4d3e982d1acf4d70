// workerd notices that a caller has hung up only if the connection is reset, and callers normally just close it. So
// connections pass through this relay, which turns a close into a reset, so that work that nobody waits for stops.
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { Failure } from "../failure.ts";

/** A caller may close its sending half and still read. It gets any answer that comes within this time. */
const HALF_CLOSED_MS = 500;
const SOCKET_OPTIONS = { allowHalfOpen: true, noDelay: true };

export interface Relay {
  port: number;
  /** Connections wait until this has been called. */
  forwardTo(port: number): void;
  close(): void;
}

function join(caller: Socket, port: number): void {
  const server = connect({ port, host: "127.0.0.1", ...SOCKET_OPTIONS });
  const reset = (): unknown => server.destroyed || server.resetAndDestroy();
  caller.pipe(server, { end: false });
  server.pipe(caller, { end: false });
  caller.once("end", () => {
    const timer = setTimeout(reset, HALF_CLOSED_MS);
    server.on("data", () => timer.refresh());
  });
  caller.once("close", reset);
  // Whatever the caller still sends is thrown away, so that it goes on to read the answer.
  const hangUp = (): unknown => caller.end().resume();
  server
    .once("end", hangUp)
    .once("close", hangUp)
    .on("error", () => {});
}

export async function openRelay(host: string, port: number): Promise<Relay> {
  let forwardTo: Relay["forwardTo"] = () => {};
  const target = new Promise<number>((resolve) => {
    forwardTo = resolve;
  });
  const listener = createServer(SOCKET_OPTIONS, async (caller) => {
    caller.on("error", () => {});
    const serverPort = await target;
    if (!caller.destroyed) join(caller, serverPort);
  });
  // `*` and brackets are workerd's spellings of an address.
  const address = host === "*" ? undefined : host.replace(/^\[(.*)\]$/, "$1");
  await once(listener.listen({ host: address, port, backlog: 4096 }), "listening").catch(
    (error: NodeJS.ErrnoException) => {
      const cause =
        error.code === "EADDRINUSE" ? "The address is already in use. Choose another --port." : error.message;
      throw new Failure(`Could not serve on ${host}:${port}. ${cause}`);
    },
  );
  return { port: (listener.address() as AddressInfo).port, forwardTo, close: () => listener.close() };
}
