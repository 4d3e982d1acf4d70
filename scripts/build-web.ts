// Bundles src/web into the one data module that the Worker serves its pages from.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { packSite, type SiteFile } from "../src/http/pages/site.ts";

process.chdir(join(import.meta.dirname, ".."));
const OUTPUT = "src/http/pages/build/site.bin";
const STAMP = "build/web.stamp";
const PAGES = { "/": "playground", "/docs": "reference" };
/** The pages, and the folders that they take code from. */
const SOURCES = ["src/web", "src/math", "src/model", "src/report", "src/tables"];
const SWAGGER = "node_modules/swagger-ui-dist";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
};

function digest(...parts: Uint8Array[]): string {
  return createHash("sha256").update(Buffer.concat(parts)).digest("hex").slice(0, 16);
}

function filesIn(folder: string, pattern = /./): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && pattern.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

/** The licences of the packages that `inputs` belong to, which have to travel with their code. */
function licences(inputs: string[]): Buffer {
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const notices = [...folders].sort().flatMap((folder) => {
    const texts = filesIn(folder, /^(LICENSE|NOTICE|swagger-ui-bundle\.js\.LICENSE)/).map((file) => readFileSync(file));
    return [`== ${folder.split("node_modules/").at(-1)} ==`, ...texts];
  });
  return Buffer.from(notices.join("\n\n"));
}

/** By the name that the pages use. */
async function buildAssets(): Promise<Map<string, Uint8Array>> {
  const { build } = await import("esbuild");
  const { outputFiles, metafile } = await build({
    entryPoints: Object.values(PAGES).flatMap((out) =>
      ["main.ts", "style.css"].map((file) => ({ in: `src/web/${out}/${file}`, out })),
    ),
    outdir: "assets",
    format: "esm",
    target: ["chrome111", "firefox115", "safari16.4"],
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  const stray = Object.keys(metafile.inputs).find(
    (path) => !path.includes("node_modules/") && !SOURCES.some((folder) => path.startsWith(`${folder}/`)),
  );
  // Above all a Wasm kernel, which the pages' content security policy refuses.
  if (stray) throw new Error(`A page takes in ${stray}, but may use only ${SOURCES.join(", ")}.`);
  const copied = [`${SWAGGER}/swagger-ui-bundle.js`, "src/web/shared/icon.svg"];
  return new Map([
    ...outputFiles.map(({ path, contents }) => [basename(path), contents] as const),
    ...copied.map((path) => [basename(path), readFileSync(path)] as const),
    ["licenses.txt", licences(Object.keys(metafile.inputs))],
  ]);
}

function siteFile(path: string, extension: string, contents: Uint8Array): SiteFile {
  return { path, type: `${TYPES[extension]}; charset=utf-8`, tag: digest(contents), gzipped: gzipSync(contents) };
}

async function buildSite(): Promise<SiteFile[]> {
  // An asset's address holds its digest, so it can be cached for ever.
  const assets = new Map<string, SiteFile>();
  for (const [name, contents] of await buildAssets()) {
    assets.set(`/assets/${name}`, siteFile(`/assets/${digest(contents)}/${name}`, extname(name), contents));
  }
  const addressOf = (link: string): string => {
    const asset = assets.get(link);
    if (!asset) throw new Error(`A page refers to ${link}, which is not built.`);
    return asset.path;
  };
  const pages = Object.entries(PAGES).map(([path, folder]) => {
    const html = readFileSync(`src/web/${folder}/index.html`, "utf8").replace(/\/assets\/[\w.-]+/g, addressOf);
    return siteFile(path, ".html", Buffer.from(html));
  });
  return [...pages, ...assets.values()];
}

const inputs = [
  import.meta.filename,
  "src/http/pages/site.ts",
  "package-lock.json",
  ...SOURCES.flatMap((folder) => filesIn(folder)),
];
const fingerprint = digest(...inputs.map((path) => readFileSync(path)));
if (!existsSync(OUTPUT) || !existsSync(STAMP) || readFileSync(STAMP, "utf8") !== fingerprint) {
  const site = packSite(await buildSite());
  for (const file of [OUTPUT, STAMP]) mkdirSync(dirname(file), { recursive: true });
  writeFileSync(OUTPUT, site);
  writeFileSync(STAMP, fingerprint);
}
