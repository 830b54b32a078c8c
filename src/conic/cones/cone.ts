/** Vectors with one entry for each row of the problem. A cone touches only its own rows. */
export interface ConeVectors {
  s: Float64Array;
  z: Float64Array;
  /** The scaled point λ = W⁻ᵀs = W z. */
  lambda: Float64Array;
  /** The scaled directions W⁻ᵀΔs and W Δz. */
  ds: Float64Array;
  dz: Float64Array;
  /** What `centre` writes. */
  correction: Float64Array;
}

/** A symmetric cone with its Nesterov–Todd scaling W. It starts at s = z = e, the cone's identity. */
export interface ScaledCone {
  /** eᵀe */
  readonly degree: number;
  /** Writes s, z and λ. */
  writePoint(): void;
  /** Multiplies the block's columns by W⁻ᵀ. */
  scaleColumns(): void;
  /** The longest step along ds and dz, up to `limit`, that stays in the cone. */
  limitStep(limit: number): number;
  /** Solves λ ∘ correction = target · e − ds ∘ dz, where ∘ is the cone's Jordan product. */
  centre(target: number): void;
  /** Takes the step and scales afresh. False if rounding has put the point outside the cone. */
  advance(step: number): boolean;
}
