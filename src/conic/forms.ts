/**
 * A list of sparse linear forms with complex coefficients in real unknowns. Form i has the terms
 * from starts[i] up to starts[i + 1]. Unknown 0 always equals 1, and so carries the constant.
 */
export interface Forms {
  starts: number[];
  unknown: number[];
  re: number[];
  im: number[];
}

/** Where each unknown last stood in a list of terms. Stale entries are recognised on use. */
let places = new Int32Array(256);

/** Builds forms one after another, merging the terms of one unknown. */
export class FormWriter {
  readonly forms: Forms = { starts: [0], unknown: [], re: [], im: [] };
  private start = 0;

  addTerm(unknown: number, re: number, im: number): void {
    if (re === 0 && im === 0) return;
    if (unknown >= places.length) {
      const wider = new Int32Array(2 * unknown);
      wider.set(places);
      places = wider;
    }
    const { forms } = this;
    const place = places[unknown];
    if (place >= this.start && place < forms.unknown.length && forms.unknown[place] === unknown) {
      forms.re[place] += re;
      forms.im[place] += im;
    } else {
      places[unknown] = forms.unknown.push(unknown) - 1;
      forms.re.push(re);
      forms.im.push(im);
    }
  }

  /** Adds (re + i·im) times one form of `source`, which is first conjugated if `conjugate`. */
  addForm(source: Forms, index: number, re = 1, im = 0, conjugate = false): void {
    for (let t = source.starts[index]; t < source.starts[index + 1]; t++) {
      const a = source.re[t];
      const b = conjugate ? -source.im[t] : source.im[t];
      this.addTerm(source.unknown[t], re * a - im * b, re * b + im * a);
    }
  }

  /** Adds the product of a form of `constants`, which has no unknowns, and a form of `source`. */
  addProduct(constants: Forms, at: number, source: Forms, index: number): void {
    const t = constants.starts[at];
    if (t < constants.starts[at + 1]) this.addForm(source, index, constants.re[t], constants.im[t]);
  }

  endForm(): void {
    this.start = this.forms.unknown.length;
    this.forms.starts.push(this.start);
  }
}

/** The largest real or imaginary part of any coefficient. NaN if one of them is. */
export function largestCoefficient({ re, im }: Forms): number {
  let largest = 0;
  for (let t = 0; t < re.length; t++) largest = Math.max(largest, Math.abs(re[t]), Math.abs(im[t]));
  return largest;
}
