import { text } from '../types.ts';

/** What the account tools rewrite. */
export const DATABASES = ['/etc/passwd', '/etc/shadow', '/etc/group', '/etc/gshadow'];

/** An option with its value, or nothing. */
export const option = (name: string, value: string | number | undefined) =>
  value === undefined ? [] : [name, String(value)];

export const switchIf = (name: string, isOn: boolean) => (isOn ? [name] : []);

export const accountName = () =>
  text().refine((name) => /^[^-:,\n][^:,\n]*$/.test(name), 'must not be empty, start with -, or hold : or ,');
