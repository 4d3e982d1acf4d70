// The browser may forbid storage, or have no room. The page works without it.

type Area = "localStorage" | "sessionStorage";

export function readStored(area: Area, key: string): string | null {
  try {
    return window[area].getItem(key);
  } catch {
    return null;
  }
}

/** Returns whether it was stored. If not, the older text is gone too, so that it cannot pass for this one. */
export function store(area: Area, key: string, text: string): boolean {
  try {
    window[area].removeItem(key);
    window[area].setItem(key, text);
    return true;
  } catch {
    return false;
  }
}
