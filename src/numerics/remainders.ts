// What is left of a Taylor series after its first terms, without the cancellation of subtracting them.

/** (e^x − 1 − x)/x². */
export function expRemainder(x: number): number {
  // Beyond 0.5 the subtraction loses about two bits at most. Up to there, 16 terms reach rounding.
  if (Math.abs(x) > 0.5) return (Math.expm1(x) - x) / (x * x);
  let sum = 1;
  for (let n = 17; n > 2; n--) sum = 1 + (sum * x) / n;
  return sum / 2;
}

/** (−log(1 − x) − x)/x². */
export function logRemainder(x: number): number {
  // Beyond 0.25 the subtraction loses about three bits at most. Up to there, 10 terms in y² reach rounding.
  if (Math.abs(x) > 0.25) return (-Math.log1p(-x) - x) / (x * x);
  // −log(1 − x) = 2·artanh(y), and 2y − x = xy.
  const y = x / (2 - x);
  let sum = 0;
  for (let n = 21; n >= 3; n -= 2) sum = sum * y * y + 1 / n;
  return (1 + (2 * y * sum) / (2 - x)) / (2 - x);
}
