/** The reserved words of MATLAB, and then those that Octave adds. */
const KEYWORDS = new Set(
  (
    'break case catch classdef continue else elseif end for function global if otherwise parfor ' +
    'persistent return spmd switch try while do until unwind_protect unwind_protect_cleanup ' +
    'end_try_catch end_unwind_protect endarguments endclassdef endenumeration endevents endfor ' +
    'endfunction endif endmethods endparfor endproperties endspmd endswitch endwhile'
  ).split(' '),
);

/** Hands out names of letters, digits and underscores, each once. */
export class VariableNames {
  private readonly taken = new Set<string>();

  /** @param forMatlab `end` becomes `xEnd`, as matlab.lang.makeValidName has it. */
  constructor(private readonly forMatlab: boolean) {}

  take(wanted: string): string {
    const plain = wanted
      .replace(/\W+/g, '_')
      .replace(/^(?![A-Za-z])/, 'x')
      .slice(0, 58);
    const reserved = this.forMatlab && KEYWORDS.has(plain);
    const stem = reserved ? `x${plain[0].toUpperCase()}${plain.slice(1)}` : plain;
    let name = stem;
    for (let i = 2; this.taken.has(name); i++) name = `${stem}_${i}`;
    this.taken.add(name);
    return name;
  }
}
