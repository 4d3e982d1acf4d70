// workerd's own configuration, in Cap'n Proto. A wrangler.json cannot bind a Worker to another local process.
import { readdirSync } from "node:fs";
import { extname } from "node:path";
import type { WorkerConfig } from "./config.ts";

const MODULE_TYPES: Record<string, string> = { ".js": "esModule", ".wasm": "wasm", ".bin": "data" };

export interface Wiring {
  /** The folder of the Worker's bundle. */
  bundle: string;
  worker: WorkerConfig;
  computeProcesses: number;
  rateLimit?: number;
  repair?: boolean;
  /** The other processes listen on loopback, and answer only a caller who knows this. */
  secret: string;
}

/** Settings reach workerd in its environment, so that no key is written to a file or shown in a list of processes. */
export function settingsEnvironment({ vars }: WorkerConfig): Record<string, string> {
  return Object.fromEntries(Object.entries(vars).map(([name, value]) => [`IPOG_VAR_${name}`, value]));
}

/** Where a class keeps its objects, under `do/`. The name also seeds their ids, so it is part of the stored format. */
export function classFolder(className: string): string {
  return `ipog-${className}`;
}

function code({ bundle, worker: { main, compatibility_date, compatibility_flags = [] } }: Wiring): string {
  const others = readdirSync(bundle).filter((name) => name !== main && extname(name) in MODULE_TYPES);
  const modules = [main, ...others].map(
    (name) => `(name = "${name}", ${MODULE_TYPES[extname(name)]} = embed "/${name}")`,
  );
  const flags = JSON.stringify(compatibility_flags);
  return `modules = [${modules}], compatibilityDate = "${compatibility_date}", compatibilityFlags = ${flags}`;
}

function config(services: string[], sockets: string[]): string {
  return `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [${services}], sockets = [${sockets}]);`;
}

/** A compute process runs the same bundle, with no storage and no settings. */
export function computeConfig(wiring: Wiring): string {
  const service = `(name = "ipog", entrypoint = "Compute")`;
  const socket = `(name = "http", http = (capnpConnectHost = "${wiring.secret}"), service = ${service})`;
  return config([`(name = "ipog", worker = (${code(wiring)}))`], [socket]);
}

/** The main process answers requests and holds all storage. Addresses and the folder are given on its command line. */
export function mainConfig(wiring: Wiring): string {
  const { worker, computeProcesses, rateLimit, repair, secret } = wiring;
  const objects = worker.durable_objects.bindings;
  const settings = Object.keys(worker.vars).filter((name) => worker.vars[name] !== "");
  const bindings = [
    ...settings.map((name) => `(name = "${name}", fromEnvironment = "IPOG_VAR_${name}")`),
    ...objects.map(({ name, class_name }) => `(name = "${name}", durableObjectNamespace = "${class_name}")`),
    `(name = "DISK", service = "disk")`,
  ];
  const services = [
    `(name = "storage", disk = (writable = true))`,
    `(name = "disk", external = (http = (injectRequestHeaders = [(name = "X-Secret", value = "${secret}")])))`,
  ];
  const sockets = [`(name = "http", service = "ipog")`];
  for (let k = 0; k < computeProcesses; k++) {
    bindings.push(`(name = "COMPUTE_${k}", service = "compute-${k}")`);
    services.push(`(name = "compute-${k}", external = (http = (capnpConnectHost = "${secret}")))`);
  }
  if (rateLimit) {
    const props = JSON.stringify(JSON.stringify({ namespace: "1", limit: rateLimit, period: 10 }));
    const module = `(name = "ratelimit.js", bundled = "/workerd/ratelimit.js")`;
    bindings.push(
      `(name = "RATE_LIMITER", service = (name = "limiter", entrypoint = "RateLimit", props = (json = ${props})))`,
    );
    services.push(`(name = "limiter", worker = (modules = [${module}], compatibilityDate = "2026-01-01"))`);
  }
  if (repair)
    sockets.push(`(name = "repair", address = "127.0.0.1:0", service = (name = "ipog", entrypoint = "Repair"))`);
  const namespaces = objects.map(
    ({ class_name }) => `(className = "${class_name}", uniqueKey = "${classFolder(class_name)}", enableSql = true)`,
  );
  const storage = `durableObjectNamespaces = [${namespaces}], durableObjectStorage = (localDisk = "storage")`;
  return config(
    [`(name = "ipog", worker = (${code(wiring)}, bindings = [${bindings}], ${storage}))`, ...services],
    sockets,
  );
}
