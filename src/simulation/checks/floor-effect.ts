import type { YieldFloor } from "../yield-plan.js";
import { Fan } from "./fan.js";
import { PERCENTILES, type ScenarioFigures } from "./figures.js";

/** What a floor does to each yield at the horizon. */
export interface ScenarioFloorEffect extends YieldFloor {
  /** False if the set has no floor, and this one is only tried. */
  readonly isApplied: boolean;
  readonly rows: readonly {
    readonly tenor: number;
    readonly before: Pick<ScenarioFigures, "mean" | "p1" | "negativeShare">;
    readonly after: Pick<ScenarioFigures, "mean" | "p1" | "negativeShare">;
  }[];
}

/** Mild: it leaves yields above 0.4% alone, and turns −1.6% into 0. */
const TRIAL_FLOOR: YieldFloor = { threshold: 0.004, fraction: 0.2 };

export class FloorTally {
  private readonly fans: (readonly [before: Fan, after: Fan])[];

  constructor(
    private readonly tenors: readonly number[],
    private readonly floor: YieldFloor | undefined,
  ) {
    this.fans = tenors.map(() => [new Fan("tails"), new Fan("tails")]);
  }

  /** One path with no floor: the short rate, and then each tenor's yields. */
  add(path: readonly Float64Array[]): void {
    const { threshold, fraction } = this.floor ?? TRIAL_FLOOR;
    for (const [i, [before, after]] of this.fans.entries()) {
      const value = path[i + 1][path[0].length - 1];
      before.add(value);
      after.add(value < threshold ? threshold + fraction * (value - threshold) : value);
    }
  }

  effect(): ScenarioFloorEffect {
    const tailOf = (fan: Fan): ScenarioFloorEffect["rows"][number]["before"] => {
      const { mean, negativeShare } = fan.row(0, 0);
      return { mean, p1: fan.quantile(PERCENTILES.p1), negativeShare };
    };
    const rows = this.fans.map(([before, after], i) => ({
      tenor: this.tenors[i],
      before: tailOf(before),
      after: tailOf(after),
    }));
    return { ...(this.floor ?? TRIAL_FLOOR), isApplied: this.floor !== undefined, rows };
  }
}
