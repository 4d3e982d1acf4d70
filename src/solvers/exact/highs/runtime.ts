// The host of HiGHS's Wasm module: its memory, its clock and its one file.
//
// The module counts the instructions that it runs (scripts/highs/meter.ts), and that count is the only clock it sees.
// So its time limit is a limit on work, and stops it at the same place on every machine. Each session begins with the
// memory as it was after start-up, so that nothing leaks and no session can tell what came before it.
import compile from "#highs";

/** Measured by bench/linear, over simplex, branch-and-cut and quadratic solves. */
const WORK_PER_FUEL = 0.09;
/** Restoring the memory. */
const SESSION_WORK = 100_000;
/** HiGHS may have this much of an isolate's 128 MB. */
const MOST_BYTES = 92 << 20;
/** Wasm memory never shrinks, so an instance that has grown past this is left to the garbage collector between sessions. */
const KEPT_BYTES = 32 << 20;
const GROWTH_BYTES = 1 << 20;
/** The stack lies between the static data and the heap, and needs no restoring. */
const STACK_BYTES = 4 << 20;
const PAGE_BYTES = 1 << 16;
const FULL_TANK = 1e15;
const FILE_DESCRIPTOR = 3;

type Call = (...parameters: number[]) => number;
type Exports = Record<`Highs_${string}`, Call> &
  Record<"initialise" | "malloc" | "free" | "emscripten_stack_get_current" | "emscripten_stack_restore", Call> & {
    readonly wasmMemory: WebAssembly.Memory;
    readonly fuel: { value: bigint };
  };

/** HiGHS ran out of memory, overran its work or met an error of its own. */
export class HighsFailure extends Error {}

let module: WebAssembly.Module | undefined;
let idle: Runtime | WeakRef<Runtime> | undefined;

export class Runtime {
  readonly api: Exports;
  /** What HiGHS reads, whichever file it opens. */
  file: Uint8Array = new Uint8Array();
  /** Gets what HiGHS prints. */
  hear: ((bytes: Uint8Array) => void) | null = null;
  #filePosition = 0;
  readonly #stackTop: number;
  readonly #fresh: { statics: Uint8Array; heap: Uint8Array };
  /** The fuel that the session has had. */
  #filled = 0;

  private constructor() {
    module ??= compile();
    this.api = new WebAssembly.Instance(module, { host: this.#imports() }).exports as unknown as Exports;
    this.api.fuel.value = BigInt(FULL_TANK);
    this.api.initialise();
    this.#stackTop = this.api.emscripten_stack_get_current();
    // A block too large for any gap ends past all that start-up has allocated.
    const heapEnd = this.api.malloc(PAGE_BYTES) + 2 * PAGE_BYTES;
    const statics = this.bytes.slice(0, this.#stackTop - STACK_BYTES);
    this.#fresh = { statics, heap: this.bytes.slice(this.#stackTop, heapEnd) };
  }

  /** Lends out a runtime whose memory is as new. */
  static session<Result>(use: (runtime: Runtime) => Result): Result {
    const runtime = (idle instanceof WeakRef ? idle.deref() : idle) ?? new Runtime();
    idle = undefined;
    runtime.#reset();
    try {
      return use(runtime);
    } finally {
      runtime.file = new Uint8Array();
      runtime.hear = null;
      idle = runtime.buffer.byteLength <= KEPT_BYTES ? runtime : new WeakRef(runtime);
    }
  }

  /** It is replaced whenever the memory grows. */
  get buffer(): ArrayBuffer {
    return this.api.wasmMemory.buffer;
  }

  get bytes(): Uint8Array {
    return new Uint8Array(this.buffer);
  }

  /** The work units of this session so far. */
  get work(): number {
    return SESSION_WORK + Math.round((this.#filled - Number(this.api.fuel.value)) * WORK_PER_FUEL);
  }

  /** Makes HiGHS trap once it has done this much more work. */
  allow(work: number): void {
    const fuel = Math.min(FULL_TANK, Math.ceil(work / WORK_PER_FUEL));
    this.#filled += fuel - Number(this.api.fuel.value);
    this.api.fuel.value = BigInt(fuel);
  }

  #reset(): void {
    this.bytes.set(this.#fresh.statics);
    this.bytes.set(this.#fresh.heap, this.#stackTop);
    this.api.fuel.value = BigInt(FULL_TANK);
    this.api.emscripten_stack_restore(this.#stackTop);
    this.api.fuel.value = BigInt(FULL_TANK);
    this.#filled = FULL_TANK;
  }

  #imports(): Record<string, (...parameters: never[]) => unknown> {
    const view = (): DataView => new DataView(this.buffer);
    const fail = (): never => {
      throw new HighsFailure("HiGHS gave up.");
    };
    const succeed = (): number => 0;
    /** Goes through a list of buffers, and writes how many bytes were moved. */
    const transfer =
      (move: (address: number, size: number) => number) => (_: number, list: number, count: number, total: number) => {
        let moved = 0;
        for (let at = list; at < list + 8 * count; at += 8) {
          moved += move(view().getUint32(at, true), view().getUint32(at + 4, true));
        }
        view().setUint32(total, moved, true);
        return 0;
      };
    return {
      cxa_throw: fail,
      abort_js: fail,
      exit: fail,
      proc_exit: fail,
      emscripten_runtime_keepalive_clear: succeed,
      setitimer_js: succeed,
      tzset_js: succeed,
      environ_get: succeed,
      environ_sizes_get: (count: number, size: number) => {
        for (const address of [count, size]) view().setUint32(address, 0, true);
        return 0;
      },
      emscripten_get_now: () => this.work / 1e6,
      emscripten_date_now: () => this.work / 1e6,
      clock_time_get: (_clock: number, _precision: bigint, time: number) => {
        view().setBigInt64(time, BigInt(this.work), true);
        return 0;
      },
      emscripten_resize_heap: (wanted: number) => {
        if (wanted >>> 0 > MOST_BYTES) fail();
        const size = Math.min(wanted + GROWTH_BYTES, MOST_BYTES);
        this.api.wasmMemory.grow(Math.ceil((size - this.buffer.byteLength) / PAGE_BYTES));
        return 1;
      },
      syscall_openat: () => {
        this.#filePosition = 0;
        return FILE_DESCRIPTOR;
      },
      syscall_fcntl64: succeed,
      syscall_ioctl: succeed,
      fd_close: succeed,
      fd_seek: (_: number, offset: bigint, whence: number, result: number) => {
        this.#filePosition = Number(offset) + [0, this.#filePosition, this.file.length][whence];
        view().setBigInt64(result, BigInt(this.#filePosition), true);
        return 0;
      },
      fd_read: transfer((address, size) => {
        const chunk = this.file.subarray(this.#filePosition, this.#filePosition + size);
        this.bytes.set(chunk, address);
        this.#filePosition += chunk.length;
        return chunk.length;
      }),
      fd_write: transfer((address, size) => {
        this.hear?.(this.bytes.subarray(address, address + size));
        return size;
      }),
    };
  }
}
