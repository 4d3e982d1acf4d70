// A verdict in plain words, for the command and the playground alike.
import type { Result } from "./result.ts";

export interface VerdictWords {
  /** One or two words. */
  headline: string;
  explanation: string;
}

type Judged = Pick<Result, "verdict" | "bound" | "conflict" | "stopReason"> & {
  best: Pick<Result["best"], "feasible" | "error">;
};

function explainUnsettled({ stopReason, best }: Judged): VerdictWords {
  if (stopReason === null) return { headline: "Unfinished", explanation: "The run has not ended." };
  if (!best.feasible) {
    return { headline: "Unsettled", explanation: "No feasible point was found, though one may exist." };
  }
  if (stopReason === "target") {
    const goal = best.error === 0 ? "the optimum that was stated" : "the target";
    return { headline: "Target reached", explanation: `The run stopped at ${goal}. A better point is not ruled out.` };
  }
  return { headline: "Unsettled", explanation: "A better point may exist, and a larger budget may well find it." };
}

function explain(result: Judged): VerdictWords {
  switch (result.verdict) {
    case "optimal":
      return { headline: "Optimal", explanation: "This is proven, to within the gap tolerance." };
    case "infeasible": {
      const clash =
        result.conflict.length > 0 ? ` These cannot hold within the bounds: ${result.conflict.join("; ")}.` : "";
      return { headline: "Infeasible", explanation: `It is proven that no point meets the constraints.${clash}` };
    }
    case "unbounded":
      return {
        headline: "Unbounded",
        explanation: "The objective improves without limit. A bound or a constraint may be missing.",
      };
    case "converged":
      return {
        headline: "Converged",
        explanation: "Independent restarts kept arriving at this value. That is not a proof.",
      };
    default:
      return explainUnsettled(result);
  }
}

export function describeVerdict(result: Judged, formatNumber: (value: number) => string): VerdictWords {
  const { headline, explanation } = explain(result);
  const bound = typeof result.bound === "number" ? ` No feasible point beats ${formatNumber(result.bound)}.` : "";
  return { headline, explanation: explanation + bound };
}
