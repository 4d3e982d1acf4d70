import { joinBytes } from "./bytes.ts";
import { decodeStored } from "./damage.ts";

/** A row may hold 2 MB. */
const PART_BYTES = 1 << 20;

const TABLES = `
  CREATE TABLE record (id INTEGER PRIMARY KEY, format INTEGER NOT NULL, json TEXT NOT NULL);
  CREATE TABLE blobs (name TEXT NOT NULL, part INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (name, part));`;

export interface Layout {
  /** The tables of the current format. */
  tables: string;
  /** The SQL that takes format 1 to 2, then 2 to 3, and so on. Add one with any change to the record or the tables. */
  upgrades: string[];
}

/** An object's storage: one small record, and named blobs of any size. Nothing is written before `create`. */
export class Store<Stored> {
  readonly sql: SqlStorage;
  readonly #storage: DurableObjectStorage;
  readonly #layout: Layout;
  readonly #format: number;

  constructor(storage: DurableObjectStorage, layout: Layout) {
    this.sql = storage.sql;
    this.#storage = storage;
    this.#layout = layout;
    this.#format = 1 + layout.upgrades.length;
  }

  /** Everything that `work` writes is kept, or nothing is. */
  atomically<Value>(work: () => Value): Value {
    return this.#storage.transactionSync(work);
  }

  create(record: Stored, texts: Iterable<[name: string, text: string]> = []): void {
    this.atomically(() => {
      this.sql.exec(TABLES + this.#layout.tables);
      this.write(record);
      for (const [name, text] of texts) this.writeText(name, text);
    });
  }

  read(): Stored | null {
    const rows = this.#recordRows();
    if (rows === null) return null;
    const [row] = rows;
    const record = decodeStored((): Stored => {
      if (row.format >= 1 && row.format <= this.#format) return JSON.parse(row.json);
      throw new Error(`The object was stored in format ${row.format}; this release reads up to ${this.#format}.`);
    });
    if (row.format < this.#format) {
      this.atomically(() => {
        for (const upgrade of this.#layout.upgrades.slice(row.format - 1)) this.sql.exec(upgrade);
        this.write(record);
      });
    }
    return record;
  }

  write(record: Stored): void {
    this.sql.exec("INSERT OR REPLACE INTO record VALUES (1, ?, ?)", this.#format, JSON.stringify(record));
  }

  readBlob(name: string): Uint8Array | null {
    const query = "SELECT bytes FROM blobs WHERE name = ? ORDER BY part";
    const parts = Array.from(this.sql.exec<{ bytes: ArrayBuffer }>(query, name), ({ bytes }) => new Uint8Array(bytes));
    return parts.length > 1 ? joinBytes(parts) : (parts[0] ?? null);
  }

  writeBlob(name: string, bytes: Uint8Array): void {
    const upsert = "INSERT INTO blobs VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET bytes = excluded.bytes";
    let part = 0;
    for (let at = 0; at < bytes.length; at += PART_BYTES) {
      this.sql.exec(upsert, name, part++, bytes.subarray(at, at + PART_BYTES));
    }
    this.sql.exec("DELETE FROM blobs WHERE name = ? AND part >= ?", name, part);
  }

  /** Empty where nothing was written. */
  readText(name: string): string {
    return new TextDecoder().decode(this.readBlob(name) ?? new Uint8Array());
  }

  writeText(name: string, text: string): void {
    this.writeBlob(name, new TextEncoder().encode(text));
  }

  dropBlobs(): void {
    this.sql.exec("DELETE FROM blobs");
  }

  /** Null before `create`. */
  #recordRows(): { format: number; json: string }[] | null {
    try {
      return this.sql.exec<{ format: number; json: string }>("SELECT format, json FROM record").toArray();
    } catch (error) {
      if (/no such table/.test(String(error))) return null;
      throw error;
    }
  }
}
