// The gradient of many bonds A·exp(−B·x), each held from some time on. A ray's weight and moment are linear, so from the
// end of the panel in which they start, all the holdings of one maturity are one ray.

import type { Dynamics } from "../model/model.js";
import { type Complex, plus } from "../numerics/complex.js";
import { lastAtMost } from "../numerics/sorted.js";
import { addPanel, batchesOf, type Gradient, type Ray, terminalsOf } from "./gradient.js";
import { type Grid, propagatorInside } from "./grid.js";
import { spanFor } from "./span.js";

interface Holding {
  readonly from: number;
  readonly maturity: number;
  /** Its value today, and the same weighted by x at the start. */
  worth: number;
  moment: number;
}

interface Bond {
  readonly maturity: number;
  /** The first panel in which it is held, and B at the end of each from there on. */
  readonly first: number;
  readonly terminals: readonly Complex[];
}

type Rays = Map<Bond, Ray>;

function bondOf({ panels, starts }: Grid, from: number, maturity: number): Bond {
  const holder = lastAtMost(starts, maturity);
  const last = starts[holder] === maturity ? holder - 1 : holder;
  // The value at the panel's end that makes B = 0 at the maturity.
  const { base, gain, damping } = propagatorInside(panels[last], maturity);
  const first = lastAtMost(starts, from);
  return {
    maturity,
    first,
    terminals: terminalsOf(panels, first, last, { re: -base / (gain + damping * base), im: 0 }),
  };
}

/** `holdings` are in the order of their starts. */
function follow(gradient: Gradient, dynamics: Dynamics, grid: Grid, holdings: readonly Holding[]): void {
  /** Takes the rays from a time to the end of panel n, and drops those that mature by then. */
  function cross(n: number, from: number, rays: Rays): void {
    const panel = grid.panels[n];
    const whole: Ray[] = [];
    for (const [bond, ray] of rays) {
      ray.B = bond.terminals[n - bond.first];
      if (bond.maturity < panel.to) addPanel(gradient, dynamics, panel, from, bond.maturity, [ray]);
      else whole.push(ray);
      if (bond.maturity <= panel.to) rays.delete(bond);
    }
    if (whole.length > 0) addPanel(gradient, dynamics, panel, from, panel.to, whole);
  }

  const bonds = new Map<number, Bond>();
  const carried: Rays = new Map();
  for (let n = lastAtMost(grid.starts, holdings[0].from), next = 0; next < holdings.length || carried.size > 0; n++) {
    cross(n, grid.panels[n].from, carried);
    while (holdings[next]?.from < grid.panels[n].to) {
      const { from } = holdings[next];
      const fresh: Rays = new Map();
      for (; holdings[next]?.from === from; next++) {
        const { maturity, worth, moment } = holdings[next];
        const bond = bonds.get(maturity) ?? bondOf(grid, from, maturity);
        bonds.set(maturity, bond);
        fresh.set(bond, { weight: { re: worth, im: 0 }, moment: { re: moment, im: 0 }, B: bond.terminals[0] });
      }
      cross(n, from, fresh);
      for (const [bond, ray] of fresh) {
        const known = carried.get(bond);
        carried.set(
          bond,
          known ? { weight: plus(known.weight, ray.weight), moment: plus(known.moment, ray.moment), B: ray.B } : ray,
        );
      }
    }
  }
}

/** Gathers holdings of one factor's bonds. */
export class BondHoldings {
  /** By start, and then by maturity. */
  private readonly holdings = new Map<number, Map<number, Holding>>();

  constructor(private readonly dynamics: Dynamics) {}

  /** `moment` is the worth weighted by x at the start. */
  add(from: number, maturity: number, worth: number, moment: number): void {
    if (!(maturity > from)) return;
    const byMaturity = this.holdings.get(from) ?? new Map<number, Holding>();
    const holding = byMaturity.get(maturity) ?? { from, maturity, worth: 0, moment: 0 };
    holding.worth += worth;
    holding.moment += moment;
    this.holdings.set(from, byMaturity.set(maturity, holding));
  }

  addTo(gradient: Gradient): void {
    const { dynamics } = this;
    const byGrid = new Map<Grid, Holding[]>();
    for (const [from, byMaturity] of [...this.holdings].sort(([a], [b]) => a - b)) {
      const live = [...byMaturity.values()].filter(({ worth, moment }) => worth !== 0 || moment !== 0);
      if (live.length === 0) continue;
      const { grid } = spanFor(
        dynamics,
        from,
        live.reduce((most, { maturity }) => Math.max(most, maturity), 0),
      );
      const known = byGrid.get(grid);
      if (known) for (const holding of live) known.push(holding);
      else byGrid.set(grid, live);
    }
    for (const [grid, holdings] of byGrid)
      for (const batch of batchesOf(holdings, grid.panels.length)) follow(gradient, dynamics, grid, batch);
  }
}
