// The folder of --persist-to: what can be wrong with it, and the space that it sets aside for a full disk.
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { Failure } from "../failure.ts";
import { classFolder } from "./workerd-config.ts";

/** Even reading or deleting a job writes a little, so this much is kept for that in a file; less on a tiny disk. */
const RESERVE_BYTES = 16 * 2 ** 20;
/** The disk counts as full with less free space than this share of the reserve. A draw frees only half as much, so jobs keep waiting. */
const FULL_SHARE = 1 / 8;
const PROBE = new Uint8Array(4096);
const SQLITE_HEADER = "SQLite format 3\0";
/** workerd keeps the times of a class's alarms in this database. */
const ALARMS = "metadata.sqlite";
const CLASSES = ["Job", "Study", "Owner"] as const;
type ClassName = (typeof CLASSES)[number];

const FULL =
  "The disk that holds the state folder is full. Free some space, or delete jobs or studies; jobs then go on.";
const FORBIDDEN = "The server's user may not write to the state folder. Change its owner or its permissions.";
const NO_FOLDER = "A file stands where the state folder, or a folder in it, should be. Move that file away.";
const CAUSES: Record<string, string> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EROFS: "The state folder is on a read-only file system. Mount it writable, or copy the folder to one that is.",
  EACCES: FORBIDDEN,
  EPERM: FORBIDDEN,
  EEXIST: NO_FOLDER,
  ENOTDIR: NO_FOLDER,
};

function causeOf(error: unknown): string {
  const { code = "" } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? `The state folder cannot be written: ${code}.`;
}

/** Level by level, because a recursive mkdir reports a read-only file system as a missing folder. */
function makeFolder(path: string): void {
  if (fs.existsSync(path)) return;
  makeFolder(dirname(path));
  fs.mkdirSync(path);
}

function removeDatabase(file: string): void {
  for (const suffix of ["-wal", "-shm", ""]) fs.rmSync(file + suffix, { force: true });
}

function isDamaged(database: string): boolean {
  const header = fs.existsSync(database) ? fs.readFileSync(database).toString("latin1", 0, SQLITE_HEADER.length) : "";
  return header !== "" && header !== SQLITE_HEADER;
}

export class StateFolder {
  readonly path: string;
  /** Where workerd keeps the Durable Objects. */
  readonly objects: string;
  readonly #reserve: string;
  readonly #reserveBytes: number;

  /** Creates the folder if need be. Throws a Failure that names what is wrong with it. */
  constructor(path: string) {
    this.path = path;
    this.objects = join(path, "do");
    this.#reserve = join(path, "reserve");
    try {
      const folders = CLASSES.map((name) => this.#folderOf(name));
      for (const folder of folders) makeFolder(folder);
      const files = folders.flatMap((folder) => fs.readdirSync(folder).map((name) => join(folder, name)));
      // A running server's files come and go.
      for (const entry of [path, ...folders, ...files])
        if (fs.existsSync(entry)) fs.accessSync(entry, fs.constants.W_OK);
      const { blocks, bsize } = fs.statfsSync(path);
      this.#reserveBytes = Math.min(RESERVE_BYTES, Math.floor((blocks * bsize) / 4));
    } catch (error) {
      throw new Failure(`Cannot use ${(error as NodeJS.ErrnoException).path ?? path}. ${causeOf(error)}`);
    }
  }

  /** Why nothing can be stored, and what to do about it. Empty if all is well. It names no path, since callers see it. */
  trouble(): string {
    try {
      const probe = join(this.path, "probe");
      fs.writeFileSync(probe, PROBE);
      fs.rmSync(probe);
      return this.#freeBytes() < FULL_SHARE * this.#reserveBytes ? FULL : "";
    } catch (error) {
      return causeOf(error);
    }
  }

  /** Fills the reserve from at most half of the free space, with random bytes that no file system can compress. */
  refillReserve(): void {
    try {
      const missing = this.#reserveBytes - this.#heldBytes();
      const spare = Math.floor(this.#freeBytes() / 2 - FULL_SHARE * this.#reserveBytes);
      if (missing > 0 && spare > 0) fs.appendFileSync(this.#reserve, randomBytes(Math.min(missing, spare)));
    } catch {
      // `trouble` reports the cause.
    }
  }

  /** Frees a little of the reserve. False if none is left. */
  drawOnReserve(): boolean {
    try {
      const held = this.#heldBytes();
      fs.truncateSync(this.#reserve, Math.max(0, held - Math.ceil((FULL_SHARE * this.#reserveBytes) / 2)));
      return held > 0;
    } catch {
      return false;
    }
  }

  /** The ids of a class's objects. */
  idsOf(className: ClassName): string[] {
    return fs.readdirSync(this.#folderOf(className)).flatMap((name) => /^[0-9a-f]{64}(?=\.sqlite$)/.exec(name) ?? []);
  }

  removeTask(id: string): void {
    for (const name of ["Job", "Study"] as const) removeDatabase(join(this.#folderOf(name), `${id}.sqlite`));
  }

  /** Removes what a repair rebuilds: the times of the alarms, and any owner's list that is no database. */
  removeRebuildable(): void {
    const lists = this.idsOf("Owner").map((id) => join(this.#folderOf("Owner"), `${id}.sqlite`));
    for (const file of [...this.#alarmFiles(), ...lists.filter(isDamaged)]) removeDatabase(file);
  }

  /** Why workerd may have failed to start on this folder. */
  explainFailedStart(): string {
    const damaged = this.#alarmFiles().find(isDamaged);
    const mend = "start once with --repair, which rebuilds the alarms and keeps every job.";
    if (damaged) return `${damaged} is damaged. It holds no results, so ${mend}`;
    return `workerd could not start on ${this.path}. ${this.trouble() || `If SQLite reports damage above, ${mend}`}`;
  }

  #folderOf(className: ClassName): string {
    return join(this.objects, classFolder(className));
  }

  #alarmFiles(): string[] {
    return CLASSES.map((name) => join(this.#folderOf(name), ALARMS));
  }

  #freeBytes(): number {
    const { bavail, bfree, bsize } = fs.statfsSync(this.path);
    return bsize * (process.getuid?.() === 0 ? bfree : bavail);
  }

  #heldBytes(): number {
    return fs.statSync(this.#reserve, { throwIfNoEntry: false })?.size ?? 0;
  }
}
