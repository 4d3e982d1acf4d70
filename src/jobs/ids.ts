// An id ends in a checksum over its owner, so that a mistyped or foreign id is turned away before any object is woken.

export type Kind = "job" | "study";

export interface Address {
  owner: string;
  id: string;
}

const ID = /^([0-9a-f]{24})([0-9a-f]{8})(-\d{1,6})?$/;

function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export async function digest(text: string): Promise<string> {
  return hex(new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text))));
}

async function checksum(owner: string, stem: string): Promise<string> {
  return (await digest(`${owner}/${stem}`)).slice(0, 8);
}

export async function newId(owner: string): Promise<string> {
  const stem = hex(crypto.getRandomValues(new Uint8Array(12)));
  return stem + (await checksum(owner, stem));
}

/** The id of the job that makes one of a study's runs. */
export function runId(studyId: string, index: number): string {
  return `${studyId}-${index}`;
}

export async function couldExist({ owner, id }: Address): Promise<boolean> {
  const match = ID.exec(id);
  return match !== null && match[2] === (await checksum(owner, match[1]));
}
