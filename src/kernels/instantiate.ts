/** Starts a fresh instance of a kernel that the build embedded as base64, and returns its exports. */
export function instantiate<Exports>(base64: string): Exports & { memory: WebAssembly.Memory } {
  const module = new WebAssembly.Module(Buffer.from(base64, 'base64'));
  return new WebAssembly.Instance(module).exports as Exports & { memory: WebAssembly.Memory };
}
