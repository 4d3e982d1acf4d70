import type { Kind } from "../ids.ts";
import { WATCH_MS } from "../shared/alarm.ts";
import { RETENTION_MS } from "../shared/record.ts";
import type { Layout } from "../shared/store.ts";

/** An entry is `confirmed` once its task has reported. Until then, a crash may have kept it from ever being stored. */
export const OWNER_LAYOUT: Layout = {
  upgrades: ["ALTER TABLE roster ADD COLUMN confirmed INTEGER NOT NULL DEFAULT 0; UPDATE roster SET confirmed = 1"],
  tables: `
    CREATE TABLE roster (
      position INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, kind TEXT NOT NULL,
      running INTEGER NOT NULL, slots INTEGER NOT NULL, checkAt INTEGER NOT NULL, key TEXT, fingerprint TEXT,
      confirmed INTEGER NOT NULL DEFAULT 0);
    CREATE INDEX rosterByKind ON roster (kind, position);
    CREATE INDEX rosterByCheck ON roster (checkAt);
    CREATE INDEX rosterRunning ON roster (kind) WHERE running;
    CREATE UNIQUE INDEX rosterByKey ON roster (kind, key) WHERE key IS NOT NULL;`,
};

export type Entry = { id: string; kind: Kind };
export type Idempotency = { key: string; fingerprint: string };
/** How many of an owner's other jobs, or other studies, are running, and the slots of the quota that they hold. */
export type Use = { running: number; slots: number };

/** An owner's jobs and studies in order of creation, with the slots of the quota that each holds. */
export class Roster {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  /** `slots` is null for an entry that is not running. A study may be running and hold none. */
  put({ id, kind }: Entry, slots: number | null): void {
    this.#sql.exec(
      `INSERT INTO roster (id, kind, running, slots, checkAt) VALUES (?, ?, ?, ?, ?) ON CONFLICT (id)
       DO UPDATE SET running = excluded.running, slots = excluded.slots, checkAt = excluded.checkAt`,
      id,
      kind,
      Number(slots !== null),
      slots ?? 0,
      Date.now() + (slots === null ? RETENTION_MS + WATCH_MS : WATCH_MS),
    );
  }

  /** An entry's idempotency key goes with it. */
  remove(id: string): void {
    this.#sql.exec("DELETE FROM roster WHERE id = ?", id);
  }

  confirm(id: string): void {
    this.#sql.exec("UPDATE roster SET confirmed = 1 WHERE id = ?", id);
  }

  isConfirmed({ id, kind }: Entry): boolean {
    return (
      this.#sql.exec("SELECT 1 FROM roster WHERE id = ? AND kind = ? AND confirmed", id, kind).toArray().length > 0
    );
  }

  slotsOf(id: string): number {
    return this.#sql.exec<{ slots: number }>("SELECT slots FROM roster WHERE id = ?", id).toArray()[0]?.slots ?? 0;
  }

  useBeside(id: string, kind: Kind): Use {
    const query = `SELECT count(*) AS running, total(slots) AS slots FROM roster INDEXED BY rosterRunning
                   WHERE running AND kind = ? AND id != ?`;
    return this.#sql.exec<Use>(query, kind, id).one();
  }

  findKey(kind: Kind, key: string): { id: string; fingerprint: string } | undefined {
    const query = "SELECT id, fingerprint FROM roster WHERE kind = ? AND key = ?";
    return this.#sql.exec<{ id: string; fingerprint: string }>(query, kind, key).toArray()[0];
  }

  setKey(id: string, { key, fingerprint }: Idempotency): void {
    this.#sql.exec("UPDATE roster SET key = ?, fingerprint = ? WHERE id = ?", key, fingerprint, id);
  }

  page(kind: Kind, before: number, size: number): { id: string; position: number }[] {
    const query = "SELECT id, position FROM roster WHERE kind = ? AND position < ? ORDER BY position DESC LIMIT ?";
    return this.#sql.exec<{ id: string; position: number }>(query, kind, before, size).toArray();
  }

  due(limit: number): (Entry & { running: number })[] {
    const query = "SELECT id, kind, running FROM roster WHERE checkAt <= ? ORDER BY checkAt LIMIT ?";
    return this.#sql.exec<Entry & { running: number }>(query, Date.now(), limit).toArray();
  }

  checkAt(id: string, time: number): void {
    this.#sql.exec("UPDATE roster SET checkAt = ? WHERE id = ?", time, id);
  }

  /** Whether the entry is as `checkAt(id, time)` left it. */
  isUntouched(id: string, time: number): boolean {
    return this.#sql.exec("SELECT 1 FROM roster WHERE id = ? AND checkAt = ?", id, time).toArray().length > 0;
  }

  /** Null when the roster is empty. */
  nextCheck(): number | null {
    return this.#sql.exec<{ time: number | null }>("SELECT min(checkAt) AS time FROM roster").one().time;
  }
}
