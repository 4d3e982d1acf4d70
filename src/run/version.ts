/** A seed repeats within one engine version. Raise it with any change to results, work units or a solver's state. */
export const ENGINE_VERSION = "0.3.0";
