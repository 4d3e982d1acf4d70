// The list of the owner's jobs. It calls the service only while it is open.
import type { ProblemSpec } from "../../../model/spec.ts";
import { describeVerdict } from "../../../report/wording.ts";
import type { RunRequest } from "../../../run/index.ts";
import type { JobView } from "../../../schema/job.ts";
import { asCallError, call } from "../api.ts";
import { byId, element, setText } from "../dom.ts";
import { formatCount, formatNumber } from "../format.ts";
import { applyControl, type ControlButton, cancel, pauseOrResume, showControls } from "./controls.ts";
import { jobLink, jobPath } from "./follow.ts";
import { showPill } from "./status.ts";

const PAGE_SIZE = 8;
/** While a listed job is running. */
const REFRESH_MS = 2000;
const LONGEST_TITLE = 200;
const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

interface Row {
  item: HTMLElement;
  show(job: JobView): void;
}

const card = byId<HTMLDetailsElement>("jobs-card");
const list = byId("jobs");
/** By id. A row is updated in place, so that its buttons keep the focus. */
let rows = new Map<string, Row>();
/** The tokens that led to the page shown. */
const trail: string[] = [];
let nextToken: string | null = null;
let refreshing = new AbortController();
let onControl = (): void => {};

function titleOf(problem: ProblemSpec): string {
  if (problem.kind === "cec2013") return `CEC2013 F${problem.function}, dimension ${problem.dimension}`;
  if (problem.kind === "external") return `Your own code of ${problem.variables.map(({ name }) => name).join(", ")}`;
  return problem.kind === "fit" ? problem.model : problem.expression;
}

function describeJob({ createdAt, evaluations, result }: JobView): string {
  const verdict = result?.stopReason && describeVerdict(result, formatNumber).headline;
  const best = result && `best ${formatNumber(result.best.value, 7)}`;
  const parts = [TIME.format(new Date(createdAt)), verdict, best, `${formatCount(evaluations)} evaluations`];
  return parts.filter(Boolean).join(" · ");
}

function showTrouble(error: unknown): void {
  setText(byId("jobs-notice"), asCallError(error).message);
}

function makeRow(job: JobView): Row {
  const link = element("a", { href: jobLink(job.id) }, job.id);
  call<RunRequest>(jobPath(job.id, "request")).then(
    ({ problem }) => setText(link, titleOf(problem).slice(0, LONGEST_TITLE)),
    // The id will do as a title.
    () => {},
  );
  const [pill, facts] = [element("span", { className: "pill" }), element("p", { className: "hint" })];
  const buttons = [pauseOrResume, cancel].map((controlOf): ControlButton => {
    const button = element("button", { type: "button", className: "quiet" });
    button.addEventListener("click", () =>
      applyControl(job, controlOf(job)).then(() => {
        onControl();
        refreshJobs();
      }, showTrouble),
    );
    return [button, controlOf];
  });
  const controls = element("div", { className: "joined" }, pill, ...buttons.map(([button]) => button));
  return {
    item: element("li", {}, element("div", {}, link, facts), controls),
    show(latest) {
      job = latest;
      showPill(pill, job.status);
      setText(facts, describeJob(job));
      showControls(buttons, job, link);
    },
  };
}

function showJobs(jobs: JobView[]): void {
  rows = new Map(jobs.map((job) => [job.id, rows.get(job.id) ?? makeRow(job)]));
  for (const job of jobs) rows.get(job.id)?.show(job);
  const items = Array.from(rows.values(), ({ item }) => item);
  const isSame = items.length === list.childElementCount && items.every((item, k) => item === list.children[k]);
  if (!isSame) list.replaceChildren(...items);
  byId("no-jobs").hidden = jobs.length > 0;
  byId("newer-jobs").hidden = trail.length === 0;
  byId("older-jobs").hidden = nextToken === null;
  setText(byId("jobs-notice"), "");
}

export async function refreshJobs(): Promise<void> {
  refreshing.abort();
  if (!card.open) return;
  refreshing = new AbortController();
  const { signal } = refreshing;
  const query = new URLSearchParams({ pageSize: String(PAGE_SIZE), pageToken: trail.at(-1) ?? "" });
  try {
    const page = await call<{ jobs: JobView[]; nextPageToken: string | null }>(`/v1/jobs?${query}`, undefined, signal);
    nextToken = page.nextPageToken;
    showJobs(page.jobs);
    if (page.jobs.some(({ status }) => status === "running"))
      setTimeout(() => signal.aborted || refreshJobs(), REFRESH_MS);
  } catch (error) {
    if (!signal.aborted) showTrouble(error);
  }
}

/** `afterControl` is called once a job has been paused, resumed or cancelled from the list. */
export function setUpJobs(afterControl: () => void): void {
  onControl = afterControl;
  card.addEventListener("toggle", refreshJobs);
  byId("older-jobs").addEventListener("click", () => {
    if (nextToken !== null && nextToken !== trail.at(-1)) trail.push(nextToken);
    refreshJobs();
  });
  byId("newer-jobs").addEventListener("click", () => {
    trail.pop();
    refreshJobs();
  });
}
