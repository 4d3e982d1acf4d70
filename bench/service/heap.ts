// The Worker's isolate, seen through workerd's inspector.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

interface Usage {
  usedSize: number;
  embedderHeapUsedSize: number;
  backingStorageSize: number;
}

export class Heap {
  readonly #url: string;
  readonly #socket: WebSocket;
  /** The most bytes seen after a collection, and the most seen before one. */
  readonly peak = { live: 0, withGarbage: 0 };
  #id = 0;

  static async watch(url: string, inspectorPort: number): Promise<Heap> {
    const socket = new WebSocket(`ws://127.0.0.1:${inspectorPort}/ipog`);
    await once(socket, "open");
    return new Heap(url, socket);
  }

  private constructor(url: string, socket: WebSocket) {
    this.#url = url;
    this.#socket = socket;
  }

  async sample(): Promise<void> {
    this.peak.withGarbage = Math.max(this.peak.withGarbage, await this.#bytes());
    // The collection is a task, which an idle isolate runs only on its next request.
    const collected = this.#send("HeapProfiler.collectGarbage").then(() => true);
    while (!(await Promise.race([collected, sleep(200, false)]))) await (await fetch(`${this.#url}/health`)).text();
    this.peak.live = Math.max(this.peak.live, await this.#bytes());
  }

  close(): void {
    this.#socket.close();
  }

  async #bytes(): Promise<number> {
    const usage = (await this.#send("Runtime.getHeapUsage")) as Usage;
    return usage.usedSize + usage.embedderHeapUsedSize + usage.backingStorageSize;
  }

  async #send(method: string): Promise<unknown> {
    const id = ++this.#id;
    this.#socket.send(JSON.stringify({ id, method }));
    for (;;) {
      const [event] = await once(this.#socket, "message");
      const message = JSON.parse(event.data);
      if (message.id === id) return message.result;
    }
  }
}
