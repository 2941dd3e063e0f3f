export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const ZERO: Complex = { re: 0, im: 0 };

export const plus = (a: Complex, b: Complex): Complex => ({ re: a.re + b.re, im: a.im + b.im });
export const scale = (a: Complex, factor: number): Complex => ({ re: a.re * factor, im: a.im * factor });
export const times = (a: Complex, b: Complex): Complex => ({
  re: a.re * b.re - a.im * b.im,
  im: a.re * b.im + a.im * b.re,
});

/** For sizes whose squares are within the range of a double. */
export function over(a: Complex, b: Complex): Complex {
  const inverse = 1 / (b.re * b.re + b.im * b.im);
  return { re: (a.re * b.re + a.im * b.im) * inverse, im: (a.im * b.re - a.re * b.im) * inverse };
}

export function exp({ re, im }: Complex): Complex {
  const size = Math.exp(re);
  return { re: size * Math.cos(im), im: size * Math.sin(im) };
}
