/**
 * Bad input from the user. The message names the file, the place, what was expected and what came.
 * The command line prints it without a stack trace and exits with 2.
 */
export class InputError extends Error {
  override name = 'InputError';
}
