export { localSearch } from "./local-search.ts";
export { type LocalSearch, type LocalSettings, restartLocalSearch, startLocalSearch } from "./search-state.ts";
