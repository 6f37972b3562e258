const SIGNALS = 'HUP INT PIPE TERM XFSZ';

/** Makes a signal end a script by way of its EXIT trap, which no later signal cuts short. */
export const EXIT_ON_SIGNAL = `trap 'trap "" ${SIGNALS}; exit 1' ${SIGNALS}`;
