export { randomSearch as ipogMvmoPaper } from "../random-search.ts";
