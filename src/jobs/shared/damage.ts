// An error loses its class on the way from an object to its caller, so damage is recognised by its message.
const PREFIX = "Stored data cannot be read";
const DAMAGE = new RegExp(`${PREFIX}|SQLITE_(CORRUPT|NOTADB)|no such (table|column)`);

/** Runs `decode` on stored data, and marks its error as damage. */
export function decodeStored<Value>(decode: () => Value): Value {
  try {
    return decode();
  } catch (error) {
    throw new Error(`${PREFIX}: ${(error as Error).message}`);
  }
}

export function showsDamage(error: unknown): boolean {
  return DAMAGE.test(String(error));
}

export function showsDiskTrouble(error: unknown): boolean {
  return /SQLITE_(FULL|IOERR|READONLY|CANTOPEN)/.test(String(error));
}

/** All that workerd tells of an object whose file it could not open, whatever the cause. */
export function showsFailedOpen(error: unknown): boolean {
  return /internal error; reference/.test(String(error));
}
