// The one loop behind a request, a job's slice and an external objective: ask, evaluate, enter, tell.
// Nothing that it decides depends on where `advance` was stopped, which is what makes resuming exact.

import type { Problem } from "../evaluate/problem.ts";
import { Random } from "../math/random.ts";
import { describeResult, type Result, verdictOf } from "../report/result.ts";
import { algorithmFor } from "../solvers/algorithms.ts";
import { Batch } from "../solvers/batch.ts";
import { type Candidate, compareScores, copyCandidate } from "../solvers/candidate.ts";
import { concludeFromAllPoints } from "../solvers/exact/enumeration.ts";
import { withDefaults } from "../solvers/options.ts";
import type { Algorithm } from "../solvers/solver.ts";
import type { Space } from "../solvers/space.ts";
import { type Checkpoint, readCheckpoint, rescoreBest, writeCheckpoint } from "./checkpoint.ts";
import { Coordinates } from "./coordinates.ts";
import { askDifferences, type Differences, tellDifferences } from "./differences.ts";
import { measureScales, scoreBatch } from "./feasibility.ts";
import { createLedger, enterBatch, forgetConclusions, type Ledger, type StopReason, tallyOf, warn } from "./ledger.ts";
import { answeredPart, type OpenBatch, restoreBatch, saveBatch } from "./open-batch.ts";
import { askOpening, startsOf } from "./opening.ts";
import { type Plan, pointWork } from "./plan.ts";
import { createStint, StintContext } from "./stint.ts";
import { hasReachedGoal, provenVerdict } from "./stopping.ts";
import { type OpenRound, type Trial, takeResult, untoldTrials } from "./trials/open-round.ts";
import { type Asker, hasRunDry } from "./trials/request.ts";
import { Rounds } from "./trials/rounds.ts";
import { ENGINE_VERSION } from "./version.ts";

/** The runner's own work: to set a run up, and for each request of its solver. */
const SETUP_WORK = 50_000;
const BATCH_WORK = 120;
const OUT_OF_WORK =
  "Derivatives and algebra used up the work that this budget allows before its evaluations were spent. A job with a larger maxEvaluations may do more.";
const NO_EXACT_ANSWER =
  "The exact solver ran out of memory, or could not make sure of its answer, and the model is too large for a search. Make it smaller, or bring its coefficients nearer to one another.";

export interface Slice {
  work?: number;
  evaluations?: number;
}

export class Run {
  readonly problem: Problem;
  readonly plan: Plan;
  readonly #algorithm: Algorithm;
  readonly #coordinates: Coordinates;
  readonly #space: Space;
  readonly #batch: Batch;
  readonly #ledger: Ledger;
  readonly #pointWork: number;
  /** Null unless the caller evaluates. */
  readonly #rounds: Rounds | null;
  #engineVersion = ENGINE_VERSION;
  #context: StintContext;
  #open: OpenBatch | null = null;
  #workBeforeStint = SETUP_WORK;

  static start(problem: Problem, plan: Plan): Run {
    return new Run(problem, plan, createLedger(plan.maxEvaluations, plan.stopWhenConverged));
  }

  /** Goes on from `save()`: exactly on the engine version that saved it, and from the archive on any other. */
  static restore(problem: Problem, bytes: Uint8Array): Run {
    const { engineVersion, plan, ledger, open, search } = readCheckpoint(bytes);
    const sameEngine = engineVersion === ENGINE_VERSION;
    const run = new Run(problem, plan, ledger, sameEngine ? search : undefined);
    run.#engineVersion = engineVersion;
    if (open && (sameEngine || open.told)) run.#open = restoreBatch(open, run.#batch);
    // Trials that the caller holds stay open, though the solver that asked for them is gone.
    if (run.#open && !sameEngine) run.#open.listener = ledger.evaluations === 0 ? "opening" : "none";
    if (!sameEngine) rescoreBest(run.#coordinates, ledger);
    if (ledger.stopReason === null) run.#adoptEngine();
    return run;
  }

  private constructor(problem: Problem, plan: Plan, ledger: Ledger, search?: Checkpoint["search"]) {
    this.problem = problem;
    this.plan = plan;
    this.#coordinates = new Coordinates(problem);
    this.#space = this.#coordinates.space;
    this.#algorithm = algorithmFor(this.#space, plan.algorithm, plan.options);
    this.#batch = new Batch(this.#space);
    this.#ledger = ledger;
    this.#pointWork = pointWork(this.#space);
    this.#rounds = this.#space.external ? new Rounds(this.#coordinates, plan, ledger) : null;
    const random = new Random(search?.random ?? `${plan.seed}@${ledger.evaluations}`);
    const stint = search?.stint ?? createStint(ledger, this.#space, plan);
    this.#context = new StintContext(this.#coordinates, plan, random, ledger, stint);
  }

  get stopReason(): StopReason | null {
    return this.#ledger.stopReason;
  }

  /** The caller has trials to evaluate before the run can go on. */
  get waiting(): boolean {
    return this.#space.external && this.#open !== null && this.#open.done < this.#batch.count;
  }

  get evaluations(): number {
    return this.#ledger.evaluations + (this.#open?.done ?? 0);
  }

  get maxEvaluations(): number {
    return this.#ledger.maxEvaluations;
  }

  /** Work units spent. A restored run leaves out its earlier stints. */
  get work(): number {
    return this.#workBeforeStint + this.#context.stint.work + (this.#open?.done ?? 0) * this.#pointWork;
  }

  save(): Uint8Array {
    const { random, stint } = this.#context;
    return writeCheckpoint({
      engineVersion: this.#engineVersion,
      plan: this.#ledger.evaluations === 0 || !stint.solver ? this.plan : { ...this.plan, start: [] },
      ledger: this.#ledger,
      open: this.#open && saveBatch(this.#open, this.#batch, this.#space),
      search: { random: random.save(), stint },
    });
  }

  /** Runs until it stops, waits for the caller, or has spent the slice. It always makes some progress. */
  advance({ work = Number.POSITIVE_INFINITY, evaluations = Number.POSITIVE_INFINITY }: Slice = {}): void {
    const lastWork = this.work + work;
    const lastEvaluation = this.evaluations + evaluations;
    while (this.stopReason === null && !this.waiting) {
      const open = this.#open;
      if (open === null) this.#ask();
      else {
        const affordable = Math.min(
          Math.ceil((lastWork - this.work) / this.#pointWork),
          lastEvaluation - this.evaluations,
        );
        const count = Math.min(this.#batch.count - open.done, Math.max(1, affordable));
        if (count > 0) this.#coordinates.evaluate(this.#batch, open.done, count);
        open.done += count;
        if (open.done === this.#batch.count) this.#close(open);
      }
      if (this.work >= lastWork || this.evaluations >= lastEvaluation) return;
    }
  }

  /** Adds to the budget. The addition is spent by a new solver that starts from the archive, once this one has ended. */
  extend(evaluations: number): void {
    const ledger = this.#ledger;
    ledger.maxEvaluations += evaluations;
    const hasConverged = verdictOf(this.#coordinates, this.plan, ledger) === "converged";
    ledger.stopsWhenConverged = false;
    if (ledger.stopReason !== "budget" && !hasConverged) return;
    ledger.stopReason = null;
    this.#adoptEngine();
    this.#beginStint();
  }

  /** The trials that still lack a value. */
  trials(): Trial[] {
    return untoldTrials(this.#round);
  }

  /** Takes one of `trials()`: its value, null if it failed, and its measured constraints. After the last, `advance` goes on. */
  tell(id: number, value: number | null, measured: readonly number[] = []): void {
    takeResult(this.#round, id, value, measured);
  }

  get #round(): OpenRound {
    return {
      coordinates: this.#coordinates,
      batch: this.#batch,
      open: this.#open,
      firstId: this.#ledger.evaluations + 1,
    };
  }

  /** The result so far; null before the first finite value. */
  result(): Result | null {
    return describeResult(this.#coordinates, this.plan, this.#ledgerSoFar(), this.#engineVersion);
  }

  /** The ledger as it would be if the open batch ended with the points that have values. */
  #ledgerSoFar(): Ledger {
    const open = this.#open;
    if (!open?.done) return this.#ledger;
    const ledger = structuredClone(this.#ledger);
    this.#enter(ledger, answeredPart(open, this.#batch, this.#space));
    return { ...ledger, stopReason: null };
  }

  #ask(): void {
    const context = this.#context;
    const { stint } = context;
    const batch = this.#batch;
    if (this.#ledger.evaluations >= stint.from + stint.budget || stint.work >= stint.allowance)
      this.#endStint("budget");
    else if (this.#rounds && stint.requests.held) this.#open = this.#rounds.deal(context, stint.requests.held, batch);
    else if (hasRunDry(stint.requests)) this.#endStint("exhausted");
    else if (stint.solver === null) this.#askFirst();
    else if (!this.#algorithm.ask(stint.solver.state, context, batch)) this.#endStint("exhausted");
    else if (batch.kind === "nothing") tallyOf(this.#ledger, batch.phase);
    else if (batch.kind === "values") this.#openBatch("solver", null);
    else if (!this.#space.exactDerivatives) this.#openBatch("solver", askDifferences(this.#space, batch));
    else {
      this.#coordinates.confine(Object.assign(batch, { relaxed: true }));
      context.spend(BATCH_WORK + this.#coordinates.differentiate(batch));
      this.#algorithm.tell(stint.solver.state, context, batch);
    }
  }

  #askFirst(): void {
    const starts = this.#ledger.evaluations === 0 ? startsOf(this.#context, this.plan.start) : null;
    if (starts && askOpening(this.#context, this.#batch, this.#algorithm.firstPhase, starts))
      this.#openBatch("opening", null);
    else this.#createSolver(this.#ledger.archive.map(copyCandidate));
  }

  #createSolver(starts: Candidate[]): void {
    if (this.#space.dimension === 0) {
      concludeFromAllPoints(this.#context);
      this.#ledger.stopReason = "exhausted";
      return;
    }
    for (const start of starts) this.#context.keep({ ...start, standing: "passing" });
    const options = withDefaults(this.#algorithm.options, this.plan.options);
    this.#context.stint.solver = { state: this.#algorithm.create(this.#context, options, starts.sort(compareScores)) };
  }

  #openBatch(listener: OpenBatch["listener"], differences: Differences | null): void {
    const batch = this.#batch;
    this.#coordinates.confine(batch);
    if (this.#rounds) {
      this.#rounds.hold(this.#context, batch, { listener, differences });
      this.#rounds.release(this.#context, batch, (asker) => this.#tellListener(asker));
      return;
    }
    const { from, budget, work, allowance } = this.#context.stint;
    const affordable = Math.max(1, Math.ceil((allowance - work) / this.#pointWork));
    const count = Math.min(batch.count, from + budget - this.#ledger.evaluations, affordable);
    this.#open = { listener: count < batch.count ? "none" : listener, differences, done: 0, told: null };
    batch.count = count;
  }

  #close(open: OpenBatch): void {
    const batch = this.#batch;
    const context = this.#context;
    const ledger = this.#ledger;
    const request = context.stint.requests.held;
    this.#open = null;
    context.spend(BATCH_WORK + batch.count * this.#pointWork);
    if (request) this.#rounds?.hear(context, request, batch);
    this.#enter(ledger, batch);
    if (ledger.noise.evidence && !context.noisy) {
      forgetConclusions(ledger);
      this.#beginStint();
    } else if (this.stopReason === null && !request) this.#tellListener(open);
    else if (this.stopReason === null) this.#rounds?.release(context, batch, (asker) => this.#tellListener(asker));
  }

  #tellListener({ listener, differences }: Asker): void {
    const batch = this.#batch;
    const context = this.#context;
    const { stint } = context;
    if (listener === "opening") {
      const starts = startsOf(context, this.plan.start)
        .slice(0, batch.count)
        .map((_, k) => batch.candidate(k));
      this.#createSolver(starts.filter(({ value }) => Number.isFinite(value)));
    } else if (listener === "solver" && stint.solver) {
      const hasConstraints = this.#space.constraints.length > 0 && differences?.kind === "derivatives";
      if (hasConstraints) this.#rounds?.tellDerivatives(context, differences, batch);
      else if (differences) tellDifferences(differences, batch);
      this.#algorithm.tell(stint.solver.state, context, batch);
    }
  }

  #enter(ledger: Ledger, batch: Batch): void {
    const { problem, plan } = this;
    ledger.scales ??= this.#rounds?.measureScales(batch) ?? measureScales(this.#space.constraints, batch);
    scoreBatch(this.#coordinates, this.#space.constraints, ledger.scales, batch);
    // A lucky draw reaches no goal.
    const hasGoal = (plan.target !== null || problem.optimum !== null) && !this.#context.noisy;
    enterBatch(ledger, this.#space, batch, hasGoal ? () => hasReachedGoal(problem, plan, ledger) : null);
  }

  #endStint(reason: StopReason): void {
    const { from, budget } = this.#context.stint;
    if (this.#rounds?.holdsRepeatBeforeClaim(this.#context)) return;
    if (provenVerdict(this.#space, this.plan, this.#ledger)) {
      this.#ledger.stopReason = "exhausted";
      return;
    }
    if (reason === "budget" && this.maxEvaluations > from + budget) {
      this.#beginStint();
      return;
    }
    this.#ledger.stopReason = reason;
    if (reason === "exhausted" && this.#space.exactOnly) warn(this.#ledger, NO_EXACT_ANSWER);
    const isCutShort = reason === "budget" && this.evaluations < this.maxEvaluations;
    if (isCutShort && !this.#ledger.stopsWhenConverged) warn(this.#ledger, OUT_OF_WORK);
  }

  #beginStint(): void {
    const stint = createStint(this.#ledger, this.#space, this.plan);
    this.#workBeforeStint = this.work;
    this.#context = new StintContext(this.#coordinates, this.plan, this.#context.random, this.#ledger, stint);
  }

  #adoptEngine(): void {
    if (this.#engineVersion === ENGINE_VERSION) return;
    const change = `The engine changed from ${this.#engineVersion} to ${ENGINE_VERSION} after ${this.evaluations} evaluations.`;
    warn(this.#ledger, `${change} The search went on from its archive, so its seed will not repeat it.`);
    this.#engineVersion = ENGINE_VERSION;
  }
}
