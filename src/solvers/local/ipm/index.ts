export { localSearch } from "./local-search.ts";
export { type LocalSearch, restartLocalSearch, startLocalSearch } from "./search-state.ts";
