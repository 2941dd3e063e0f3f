/**
 * Carries a terminal value b of the Riccati equation back in time:
 *
 *     B(b) = base + gain·b / (1 + damping·b)
 *
 * This is the 2×2 propagator Φ of the linear system, divided by Φ₂₂: base = Φ₁₂/Φ₂₂, damping = Φ₂₁/Φ₂₂ and
 * gain = det Φ/Φ₂₂². All three are non-negative, so a product of any length neither cancels nor needs rescaling.
 */
export interface Propagator {
  readonly base: number;
  readonly gain: number;
  readonly damping: number;
}

export const IDENTITY: Propagator = { base: 0, gain: 1, damping: 0 };

export function propagate({ base, gain, damping }: Propagator, terminal: number): number {
  return base + (gain * terminal) / (1 + damping * terminal);
}

/** Φ(t,T) = Φ(t,u)·Φ(u,T). */
export function compose(earlier: Propagator, later: Propagator): Propagator {
  const inverse = 1 / (1 + earlier.damping * later.base);
  return {
    base: earlier.base + earlier.gain * later.base * inverse,
    gain: earlier.gain * later.gain * inverse * inverse,
    damping: later.damping + earlier.damping * later.gain * inverse,
  };
}
