import { affineAt, stepMoments } from "../../bond/moments.js";
import type { Model } from "../../model/model.js";
import { total } from "../../numerics/sums.js";
import { crossVariance } from "../correlated/covariance.js";
import { linearAt, type Probe, termLabel, testedStops, zeroRateOfState } from "./probe.js";
import type { Run } from "./run.js";

/** A hundredth of a basis point. */
const MEAN_TOLERANCE = 1e-6;
/** Relative. It is 0.05% of a standard deviation, which no user of the paths would notice. */
const VARIANCE_TOLERANCE = 0.001;
/** Relative. It is a tenth of a standard deviation, as for prices. */
const WIDEST_VARIANCE_ERROR = 0.2;

/** Zero rates are linear in the factors, so their moments follow from the factors' real-world means and covariance. */
export function momentProbes(model: Model, { plan, times, state, tenors, motions }: Run): Probe[] {
  const laws = testedStops(times).map((stop) => {
    const moments = motions.map((motion) => stepMoments(motion, [times[0], times[stop]])[0]);
    const means = moments.map(({ mean }, j) => affineAt(mean, state[j]));
    return { stop, means, variances: moments.map(({ variance }, j) => affineAt(variance, state[j])) };
  });
  return [0, ...tenors].flatMap((tenor) =>
    laws.flatMap(({ stop, means, variances }): Probe[] => {
      const rate = zeroRateOfState(model, times[stop], tenor);
      const mean = linearAt(rate, means);
      const { covariance } = plan.stops[stop];
      const cross = covariance ? crossVariance(covariance, rate.loadings) : { value: 0, doubt: 0 };
      const variance = Math.max(0, total(rate.loadings.map((loading, j) => loading ** 2 * variances[j])) + cross.value);
      const subject = `the ${tenor === 0 ? "short" : `${termLabel(tenor)} zero`} rate at ${termLabel(times[stop])}`;
      return [
        {
          kind: "mean",
          name: `mean of ${subject}`,
          stop,
          tenor,
          exact: mean,
          tolerance: MEAN_TOLERANCE,
          measure: (x) => linearAt(rate, x),
        },
        {
          kind: "variance",
          name: `variance of ${subject}`,
          stop,
          tenor,
          exact: variance,
          tolerance: VARIANCE_TOLERANCE * variance + cross.doubt + MEAN_TOLERANCE ** 2,
          // A target that is in doubt by half of itself can confirm nothing.
          widestError: WIDEST_VARIANCE_ERROR * Math.max(0, variance - 2 * cross.doubt) + MEAN_TOLERANCE ** 2,
          measure: (x) => (linearAt(rate, x) - mean) ** 2,
        },
      ];
    }),
  );
}
