// Solves a linear, mixed-integer linear or convex quadratic model with HiGHS, one bounded step at a time.
// docs/proofs.md says what is checked, and how.

import { hasTooManyNonzeros } from "../../../model/sizes.ts";
import { type MatrixForm, matrixFormOf } from "../../../model/structure/index.ts";
import type { Part } from "../../schedule/part.ts";
import type { Context } from "../../solver.ts";
import { hearAnswer, offer, settle } from "./answers.ts";
import { branch, cut, explore, relax } from "./branching.ts";
import { findNearest, findRay, shrinkConflict } from "./no-minimum.ts";
import { MOST_ACTIVE_SET_COLUMNS, solveByActiveSet, solveBySegments } from "./quadratic.ts";
import { type Scaled, scale } from "./scaling.ts";
import { passWork } from "./solves.ts";
import type { ExactState, Stage, Step } from "./state.ts";
import { isRounded, withTolerance } from "./tolerance.ts";
import { createTree, wholeModel } from "./tree.ts";

const PHASE = "highs";
/** Finding the form and scaling it take about this many passes over it. */
const SETUP_PASSES = 20;
/** After this many, the model is left to the searches, if they can take it. */
const MOST_TROUBLES = 50;

const STAGES: Record<Exclude<Stage, "offer" | "done">, (step: Step) => void> = {
  // Scaling a large form takes long, so it has a step to itself.
  prepare: ({ state }) => {
    state.stage = "relax";
  },
  relax,
  cut,
  explore,
  branch,
  settle,
  quadratic: solveByActiveSet,
  segments: solveBySegments,
  ray: findRay,
  conflict: shrinkConflict,
  nearest: findNearest,
};

const scaledForms = new WeakMap<MatrixForm, Scaled>();

function formFor({ translation, space }: Context): MatrixForm | null {
  const { model } = translation.problem;
  // The descents find the least of a plain sum of squares to more digits, and that of very many squares sooner.
  const form = !model || space.external || (space.leastSquares && model.rowCount === 0) ? null : matrixFormOf(model);
  const suitsDescents = form?.squares && form.squares.length > MOST_ACTIVE_SET_COLUMNS && !space.exactOnly;
  return !form || suitsDescents || hasTooManyNonzeros(form) ? null : form;
}

function prepare(form: MatrixForm, constraints: number): Scaled {
  const scaled = scale(form);
  return { ...scaled, form: withTolerance(scaled, (row) => row < constraints && isRounded(scaled, row)) };
}

function stepOf(state: ExactState, context: Context): Step {
  const form = formFor(context) as MatrixForm;
  const scaled = scaledForms.get(form) ?? prepare(form, context.space.constraints.length);
  scaledForms.set(form, scaled);
  return { state, context, scaled };
}

export const linearSolver: Part<ExactState> = {
  role: "duty",

  start(context, { count }) {
    const form = count === 0 && context.need !== "finish" ? formFor(context) : null;
    if (!form) return null;
    context.spend(SETUP_PASSES * passWork(form));
    return {
      stage: "prepare",
      began: context.work,
      isWidened: false,
      hasRay: false,
      troubles: 0,
      warm: { basis: null },
      tree: createTree(form),
      part: wholeModel(),
      x: null,
      isSolved: false,
      isRetry: false,
      cutDepth: 0,
      exploring: { work: 0, hasPaid: true, freedom: 1 },
      coarseness: 0,
      proposal: null,
      clash: null,
    };
  },

  ask(state, context, batch) {
    const { stage } = state;
    if (state.hasRay && context.best?.infeasibility === 0) {
      context.prove({ kind: "unbounded" });
      return false;
    }
    if (stage === "done" || (state.troubles > MOST_TROUBLES && !context.space.exactOnly)) return false;
    const step = stepOf(state, context);
    if (stage === "offer") offer(step, batch, PHASE);
    else {
      STAGES[stage](step);
      context.spend(passWork(step.scaled.form) / 4);
      batch.askNothing(PHASE);
    }
    return true;
  },

  tell: (state, context, batch) => hearAnswer(stepOf(state, context), batch),

  // A vertex has all its digits already. A quadratic's minimum may gain a few from the polish.
  endsRun: (context) => context.need === "finish" && !formFor(context)?.squares,
};
