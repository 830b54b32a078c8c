/** Apart from the executor, so that checking a flag does not load the simulator. */
export const MAX_WORKERS = 1024;
