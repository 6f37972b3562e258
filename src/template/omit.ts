import { randomUUID } from 'node:crypto';

/** The value of the `omit` variable. It is random, so that no text from a host can pass for it. */
export const OMIT = `__omit_place_holder__${randomUUID().replaceAll('-', '')}`;
