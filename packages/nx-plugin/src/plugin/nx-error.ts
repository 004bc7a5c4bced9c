/** Nx prints the message of a hook's error, and exits 1. A stack would add a hint about --verbose, as for a crash. */
export const toNxError = (message: string): Error => Object.assign(new Error(message), { stack: '' });
