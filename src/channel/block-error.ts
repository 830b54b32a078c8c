/** A block cannot be simulated or measured. The run stops there, and tells how to replay it. */
export class BlockError extends Error {
  override name = 'BlockError';
}

/** A function from a user's script threw, or returned something unusable. `cause` says what. */
export class UserCodeError extends BlockError {
  override name = 'UserCodeError';
}
