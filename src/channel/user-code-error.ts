/** A function from a user's script threw, or returned something unusable. `cause` says what. */
export class UserCodeError extends Error {
  override name = 'UserCodeError';
}
