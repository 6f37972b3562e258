import { content } from './content.ts';
import { contentVerify } from './content-verify.ts';
import { getUrl } from './get-url.ts';
import { unarchive } from './unarchive.ts';

export const contentModules = [content, contentVerify, getUrl, unarchive];
