import { uri } from './uri/uri.ts';
import { waitFor } from './wait-for/wait-for.ts';

export const networkModules = [uri, waitFor];
