// The Worker's side of src/cli/serve/disk-service.ts. On Cloudflare there is no disk to look after, and no binding.
import type { JobsEnv } from "./env.ts";

async function askDisk({ DISK }: JobsEnv, method: string, path: string): Promise<string> {
  if (!DISK) return "";
  const response = await DISK.fetch(`http://disk/${path}`, { method });
  if (!response.ok) throw new Error(`The disk's service failed: ${await response.text()}`);
  return response.text();
}

/** Why nothing can be stored, and what to do about it. Empty if all is well. */
export function diskTrouble(env: JobsEnv): Promise<string> {
  return askDisk(env, "GET", "trouble");
}

/** Frees a little of the space that was set aside for a full disk. False if none is left. */
export async function drawOnReserve(env: JobsEnv): Promise<boolean> {
  return (await askDisk(env, "POST", "reserve")) === "true";
}

/** Removes the files of an object that cannot be opened. */
export async function removeFiles(env: JobsEnv, id: DurableObjectId): Promise<void> {
  await askDisk(env, "DELETE", `objects/${id}`);
}
