import { content } from './content.ts';
import { getUrl } from './get-url.ts';
import { unarchive } from './unarchive.ts';

export const contentModules = [content, getUrl, unarchive];
