import { modprobe } from './modprobe.ts';
import { sysctl } from './sysctl.ts';

export const systemModules = [sysctl, modprobe];
