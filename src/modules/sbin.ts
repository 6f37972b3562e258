import { sh } from '../base/shell-words.ts';

/** A call of a program that is in sbin, which many logins do not have on their PATH. */
export const sbin = (...words: string[]) => sh`PATH=$PATH:/usr/sbin:/sbin ${words}`;
