/** One step of a block. src/kernels/waveform-steps.ts says what each kind does. */
export class Step {
  kind: i32;
  row: usize;
  operand: usize;
  re: f32;
  im: f32;
}

export const STEP: usize = offsetof<Step>();

export function stepAt(address: usize): Step {
  return changetype<Step>(address);
}
